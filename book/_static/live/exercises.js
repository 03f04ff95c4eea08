// Gives an editor to each answer cell, example and open exercise that the build marked.
import { box, boxes, source } from "./box.js";
import { KEYS } from "./editor.js";
import { html } from "./elements.js";
import { progress } from "./progress.js";
import * as python from "./python.js";
import * as work from "./work.js";

const OPEN = "# This exercise has no check. Work here, and print what you find.\n";
const checksIn = cell => [...source(cell).matchAll(/\bcheck\(\s*["']([\w.]+)/g)].map(match => match[1]);

// A place for an answer in words. Nothing checks it, but it goes into the hand-in.
function words(name, question) {
  const id = `${work.PAGE}:${name}`;
  const area = html("textarea", { "aria-label": `Your answer in words to ${question}` });
  const paper = html("pre", { class: "fdc-paper" });
  const place = html("details", { class: "fdc-words fdc-ui" }, html("summary", {}, "Answer in words"), area, paper);
  function show() {
    // What a loaded file replaced is kept below it, since no button here could bring it back.
    const earlier = work.read("earlier", id) ?? [];
    const join = (text, more) => (more.includes(text) ? more : text.includes(more) ? text : `${text}\n\n${more}`);
    const text = earlier.reduce(join, work.read("answer", id) ?? "");
    if (earlier.length) {
      work.write("answer", id, text);
      work.write("earlier", id, null);
    }
    if (area.value !== text) area.value = text;
    paper.textContent = text;
    place.classList.toggle("fdc-changed", text !== "");
    place.open ||= text !== "";
  }
  area.oninput = () => {
    work.write("answer", id, area.value || null);
    show();
  };
  work.changes.addEventListener("replace", show);
  show();
  return place;
}

// Each exercise, with the cells in which it is answered.
const exercises = [];
for (const element of document.querySelectorAll("article div.exercise, article div.cell:not(.solution .cell)")) {
  if (element.matches(".exercise")) exercises.push({ element, answers: [] });
  else if (checksIn(element).length) exercises.at(-1)?.answers.push(element);
}
const names = exercises.flatMap(({ element, answers }) => [element.id, `${element.id}-words`, ...answers.map(cell => checksIn(cell).at(-1))]);
work.changes.addEventListener("replace", () => work.adopt(names));
work.adopt(names);

// An example is known by its code, so that a change to the book cannot put an edit in another's place.
document.querySelectorAll(".cell.fdc-live-example").forEach((cell, k) => {
  box(cell, { name: `example-${work.digest(source(cell))}`, label: `Example ${k + 1}`, original: source(cell), example: true });
});
for (const { element, answers } of exercises) {
  const question = element.querySelector(".caption-number")?.textContent.trim() ?? "the exercise";
  (answers.at(-1) ?? element).after(words(`${element.id}-words`, question));
  if (element.matches(".fdc-live-open")) box(element, { name: element.id, label: `Your work on ${question}`, original: OPEN });
  for (const cell of answers.filter(cell => cell.matches(".fdc-live"))) {
    box(cell, { name: checksIn(cell).at(-1), label: `Your answer to ${question}`, original: source(cell), checks: checksIn(cell) });
  }
}
document.querySelector("article > section:last-of-type").append(progress([...boxes.values()], exercises.map(({ element }) => `${element.id}-words`)));
document.querySelector(".fdc-live-note[data-for=fdc-live]").textContent =
  `You can change the code in any box that has a button, and it sees the names defined above it. ${KEYS} ` +
  `The first run fetches Python (${python.SIZE}).`;
