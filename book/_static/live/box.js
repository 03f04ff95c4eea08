// One editor of a chapter, with its buttons and what its code last gave.
import { editor } from "./editor.js";
import { html } from "./elements.js";
import * as python from "./python.js";
import * as work from "./work.js";

export const boxes = new Map(); // by the element of the page that each belongs to
export const source = cell => cell.querySelector(".cell_input pre")?.textContent.trimEnd() ?? "";
const cells = [...document.querySelectorAll("article div.cell:not(.solution .cell)")];

const SAY = {
  loop: "Stopped. If it would not end, look for a loop with no way out.",
  waited: "Stopped before it began.",
  edited: "This passes only with your changes to an example above. A hand-in is marked with the book’s examples, so copy what you need into this box.",
  asPrinted: "This is what the book’s code gives. It does not follow your change to the code above.",
};

// What to show of a run, as paragraphs. `checks` are those that the exercise sets.
function report({ printed, error, verdicts = [], values }, checks) {
  const said = verdicts.map(({ kind, text, label }) => ({ kind, text: verdicts.length > 1 ? `${label}: ${text}` : text }));
  const last = name => verdicts.findLast(verdict => verdict.name === name);
  const missing = checks.find(name => !last(name));
  if (error) said.push({ kind: "error", text: error });
  else if (missing) said.push({ kind: "blank", text: `Your answer was not checked. End with check("${missing}", your answer).` });
  else if (values) said.push({ kind: "values", text: values });
  else if (!said.length && !printed) said.push({ kind: "blank", text: "It ran, and printed nothing. The cells below can use its names." });
  return { said, solved: checks.every(name => last(name)?.kind === "right") };
}

// Runs `code` below the cells that are above `element`, as they now stand.
async function runBelow(element, code, checks, print) {
  const above = cells
    .filter(cell => cell.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING)
    .map(cell => ({ ...boxes.get(cell), original: source(cell), folded: /\btag_hide/.test(cell.className) }))
    .map(cell => ({ ...cell, answer: cell.cell ? work.read("answer", cell.cell) : null }));
  const folded = above.flatMap((cell, k) => (cell.folded ? [k] : []));
  const ask = (text, print) => python.ask("cell", { code, above: above.map(text), folded }, print);
  const reply = await ask(cell => cell.answer ?? cell.original, print);
  const outcome = report(reply, checks);
  reply.used?.forEach(k => (above[k].used = true));
  if (checks.length && outcome.solved && above.some(cell => cell.used && cell.example && cell.answer !== null)) {
    const asMarked = await ask(cell => (cell.example ? null : cell.answer) ?? cell.original);
    outcome.solved = report(asMarked, checks).solved;
    if (!outcome.solved) outcome.said.push({ kind: "blank", text: SAY.edited });
  }
  return { ...outcome, basis: work.basis(reply.names ?? [], above.filter(cell => cell.cell)) };
}

// The page cannot redo the book's tables and figures, so it says which ones an edit has left behind.
function noteOutputsAsPrinted() {
  const edited = [...boxes].filter(([, box]) => box.example && box.code() !== box.original);
  const after = edited.map(([cell]) => `fdc-after-${cell.className.match(/\bfdc-cell-(\d+)/)?.[1]}`);
  for (const cell of cells) {
    const output = cell.querySelector(".cell_output"), note = cell.querySelector(".fdc-as-printed");
    if (!after.some(name => cell.classList.contains(name))) note?.remove();
    else if (!note) output?.prepend(html("p", { class: "fdc-as-printed" }, SAY.asPrinted));
  }
}

function refreshAll() {
  boxes.forEach(box => box.refresh());
  noteOutputsAsPrinted();
}

export function box(element, { name, label, original, checks = [], example = false }) {
  const id = `${work.PAGE}:${name}`;
  const code = editor(label, run, work.read("answer", id) ?? original);
  const button = (words, onclick) => Object.assign(html("button", { type: "button" }, words), { onclick });
  const start = button(checks.length ? "Check" : "Run", run);
  const stop = button("Stop", () => python.stop());
  const reset = button("Start again", () => change(() => work.replace(id, null)));
  const back = button("Bring my code back", () => change(bringBack));
  const bar = html("progress", { hidden: "", "aria-label": "Loading Python" });
  const line = html("span", { class: "fdc-aside", role: "status" });
  const output = html("div", { class: "fdc-output", "aria-live": "polite" });
  const paper = html("pre", { class: "fdc-paper" }); // an editor draws only the lines on the screen
  const kind = checks.length ? { class: "fdc-answer", "data-check": name } : { class: "fdc-example" };
  const frame = html("div", kind, code.element, paper, html("div", { class: "fdc-row" }, start, stop, reset, back, bar, line), output);
  const paragraphs = said => said.map(({ kind, text }) => html("p", { "data-kind": kind }, text.trimEnd()));
  let running = false, shown = null; // the code whose output is shown, and its basis

  function refresh() {
    const now = code.area.value, changed = now !== original, mark = work.markOf(id);
    const current = result => result?.code === now && work.holds(result.basis);
    if (!running && !current(shown) && mark && (current(mark) || !output.hasChildNodes())) {
      output.replaceChildren(...paragraphs(mark.said));
      shown = mark;
    }
    const stale = !running && shown !== null && !current(shown), edited = shown?.code !== now;
    // A tick goes with its answer and its basis. What went wrong stays, dimmed, to be worked from.
    for (const tick of output.querySelectorAll("[data-kind=right]")) {
      tick.dataset.text ??= tick.textContent;
      tick.hidden = stale && edited;
      const text = stale ? tick.dataset.text.replace(/✓ Right\./, edited ? "" : "It was right.") : tick.dataset.text;
      if (tick.textContent !== text) tick.textContent = text;
    }
    output.classList.toggle("fdc-stale", stale);
    output.dataset.since = edited ? "Before your last change:" : `Code above has changed, so press ${start.textContent} again. Before that:`;
    for (const part of [frame, element]) part.classList.toggle("fdc-changed", changed);
    element.classList.toggle("fdc-superseded", checks.length > 0 || changed || output.hasChildNodes() || running);
    if (paper.textContent !== now) paper.textContent = now;
    start.setAttribute("aria-disabled", running);
    if (!running && document.activeElement === stop) start.focus();
    stop.hidden = !running;
    reset.hidden = !changed;
    back.hidden = !work.read("earlier", id)?.length;
    if (running) return;
    let note = changed && !python.state.wanted ? `The first run fetches Python (${python.SIZE}).` : "";
    if (changed && !work.allSaved()) note = "This browser will not keep your code. Save your work at the end of the page.";
    if (line.textContent !== note) line.textContent = note;
  }

  function reload() {
    code.set(work.read("answer", id) ?? original);
    refreshAll();
  }

  function change(action) {
    action();
    if (!running) output.replaceChildren();
    shown = null;
    reload();
    start.focus();
  }

  // Pressed again and again, it goes round all the code that the cell has held.
  function bringBack() {
    const earlier = work.read("earlier", id), now = work.read("answer", id);
    work.write("answer", id, earlier.pop());
    work.write("earlier", id, now === null ? earlier : [now, ...earlier]);
  }

  async function run() {
    if (running) return;
    const given = code.area.value, printed = html("p", { "data-kind": "printed" });
    const print = text => {
      if (!printed.isConnected) output.append(printed);
      printed.append(text);
    };
    running = true;
    output.replaceChildren();
    refresh();
    let outcome;
    try {
      await python.load(bar, line);
      line.textContent = python.busy() ? "It runs when the box before it has finished…" : "Running…";
      outcome = await runBelow(element, given, checks, print);
      if (checks.length) work.write("mark", id, { code: given, ...outcome });
    } catch (error) {
      const stopped = { kind: "blank", text: error.begun ? SAY.loop : SAY.waited };
      outcome = { said: [error instanceof python.Stopped ? stopped : { kind: "error", text: error.message }] };
    }
    output.append(...paragraphs(outcome.said));
    running = false;
    shown = { code: given, basis: outcome.basis };
    refreshAll();
  }

  code.area.addEventListener("input", () => {
    work.write("answer", id, code.area.value === original ? null : code.area.value);
    refreshAll();
  });
  work.changes.addEventListener("replace", reload);
  start.classList.add("fdc-primary");
  frame.classList.add("fdc-ui");
  if (element.matches(".exercise")) element.after(frame);
  else {
    element.before(frame);
    element.classList.add("fdc-edited-here");
  }
  boxes.set(element, { cell: id, name, code: () => code.area.value, original, example, refresh });
  refresh();
  noteOutputsAsPrinted();
}
