// Shrink wide tables and equations to the printed page, and list whatever is still cut off.
() => {
  const SMALLEST = 0.55;
  const OVERHANG = 4; // pixels by which an italic letter may lean out of its box
  const excess = box => box.scrollWidth - box.clientWidth;
  const boxes = ".fdc-table > [role=region], .pst-scrollable-table-container, div.math";
  for (const box of document.querySelectorAll(boxes)) {
    const content = box.querySelector("table, mjx-container");
    for (let zoom = 0.97; content && excess(box) > 0 && zoom >= SMALLEST; zoom -= 0.03) {
      content.style.zoom = zoom;
    }
  }
  const edge = document.documentElement.clientWidth + 1;
  const blocks = `${boxes}, pre, table, img, .fdc-control, span.math, .cell_output .output`;
  return [...document.querySelectorAll(blocks)]
    .filter(box => excess(box) > OVERHANG || box.getBoundingClientRect().right > edge)
    .map(box => `${box.closest(".fdc-chapter").id}: ${box.textContent.trim().slice(0, 70)}`);
}
