// Shrink wide tables and equations to the printed page, and list whatever is still cut off.
() => {
  const SMALLEST = 0.55;
  const wide = box => box.scrollWidth > box.clientWidth + 1;
  const scrollers = ".fdc-table > [role=region], .pst-scrollable-table-container, div.math";
  for (const box of document.querySelectorAll(scrollers)) {
    const content = box.querySelector("table, mjx-container");
    for (let zoom = 0.97; content && wide(box) && zoom >= SMALLEST; zoom -= 0.03) {
      content.style.zoom = zoom;
    }
  }
  const edge = document.documentElement.clientWidth + 1;
  const blocks = `${scrollers}, pre, table, img, .fdc-control, span.math, .cell_output .output`;
  return [...document.querySelectorAll(blocks)]
    .filter(box => wide(box) || box.getBoundingClientRect().right > edge)
    .map(box => `${box.closest(".fdc-chapter").id}: ${box.textContent.trim().slice(0, 70)}`);
}
