// What is wrong with the slide that a deck is showing.
() => {
  const slide = Reveal.getCurrentSlide();
  const faults = [];
  for (const box of [slide, ...slide.querySelectorAll("h2, .body")]) {
    const [wide, tall] = [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight];
    if (wide > 0 || tall > 0) faults.push(`overflow: ${box.tagName} by ${wide} × ${tall} px`);
  }
  for (const image of slide.querySelectorAll("img")) {
    if (!image.src || !image.naturalWidth) faults.push(`broken image: ${image.alt}`);
  }
  const errors = slide.querySelectorAll("mjx-merror, mjx-mtext[style*=red]");
  if (errors.length || /\\[([]|\$/.test(slide.innerText)) faults.push("unrendered maths");
  if (!slide.querySelector(".notes")?.textContent.trim()) faults.push("no notes");
  return faults;
};
