// Starts a deck of slides. Without reveal.js, the slides stay one below another.

const LARGEST_TYPE = 54;
const SMALLEST_TYPE = 26; // pixels, on a slide that is 1080 high

/** Shrink a slide's type until all of it fits, since a chapter's table or box may grow. */
function fit(body) {
  for (let size = LARGEST_TYPE; size >= SMALLEST_TYPE; size -= 2) {
    body.style.fontSize = `${size}px`;
    if (body.scrollHeight <= body.clientHeight && body.scrollWidth <= body.clientWidth) return;
  }
}

addEventListener("load", async () => {
  await MathJax.startup.promise;
  document.body.getBoundingClientRect(); // a layout, so that the fonts of the maths are asked for
  await document.fonts.ready;
  document.querySelectorAll(".body").forEach(fit);
  if (!window.Reveal) return;

  document.querySelector(".opening").append(document.querySelector("nav"));
  document.querySelector("main").classList.add("reveal");
  await Reveal.initialize({
    width: 1920,
    height: 1080,
    margin: 0,
    center: false,
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    pdfMaxPagesPerSlide: 1,
    plugins: [RevealNotes],
  });
  Reveal.on("pdf-ready", () => print());
});

addEventListener("click", ({ target, detail: byMouse }) => {
  if (target.closest("figure :is(img, svg)")) target.closest(".body").classList.toggle("enlarged");
  // A figure's control would otherwise keep the arrow keys from the deck.
  if (byMouse && target.closest(".fdc-bar")) setTimeout(() => document.activeElement.blur());
});
