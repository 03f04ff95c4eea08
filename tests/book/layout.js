// The faults in a page's layout at the window's present width.
async () => {
  const all = selector => [...document.querySelectorAll(selector)];
  const faults = [], root = document.documentElement;
  const report = (fault, found) => faults.push(...found.slice(0, 8).map(e => `${fault}: ${e.textContent.trim().slice(0, 60)}`));
  const boxes = all("article figure, .fdc-table > [role=region], .pst-scrollable-table-container");
  const sizes = () => boxes.map(box => `${box.scrollWidth} ${box.scrollHeight}`);

  // The page is at rest when five frames in a row are alike. No screenshot can show that.
  let before, alike = 0;
  for (let frame = 0; frame < 30 && alike < 5; frame++) {
    await new Promise(requestAnimationFrame);
    const now = `${root.scrollHeight} ${sizes()}`;
    [before, alike] = [now, now === before ? alike + 1 : 1];
  }
  if (alike < 5) faults.push("the page does not come to rest");
  // A box is marked as wide by its size. If the mark changed that size, some width would flicker.
  const marked = sizes(), swap = () => boxes.forEach(box => box.classList.toggle("fdc-wide"));
  swap();
  const swapped = sizes();
  swap();
  report("its mark changes its size", boxes.filter((_, k) => marked[k] !== swapped[k]));

  const width = root.clientWidth;
  const scrolls = box =>
    box && box.tagName !== "ARTICLE" &&
    (/auto|scroll/.test(getComputedStyle(box).overflowX) || scrolls(box.parentElement));
  if (root.scrollWidth > width) faults.push(`overflow: the page is ${root.scrollWidth} px wide`);
  report("overflow", all("article *:not(svg *, mjx-container *, pre *)")
    .filter(e => e.getBoundingClientRect().right > width + 1 && !scrolls(e.parentElement)));
  const cut = box => box.scrollWidth > box.clientWidth + 1;
  if (width >= 1260) report("a listing does not fit", all(".fdc-beside pre").filter(cut));
  report("cut without a word", boxes.filter(box => cut(box) && !box.previousElementSibling?.matches(".fdc-more")));

  report("it covers its links", all(".fdc-files").filter(line => line.checkVisibility() &&
    line.getBoundingClientRect().top < line.previousElementSibling.getBoundingClientRect().bottom - 1)
    .map(line => line.previousElementSibling));

  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  for (let text; (text = texts.nextNode()); ) {
    for (const { 0: number, index } of text.data.matchAll(/\b\d[\d.]*e[-−+]\d+/g)) {
      if (text.parentElement.closest("pre, style, svg, .math, .fdc-editor")) continue;
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + number.length);
      if (new Set([...range.getClientRects()].map(part => part.top)).size > 1) faults.push(`broken number: ${number}`);
    }
  }
  return faults;
}
