// The playground's form, and the link that holds its settings. Python checks their values.
import { abridged, drafts } from "./drafts.js";
import { html } from "./elements.js";
import * as kept from "./kept.js";

export const choices = JSON.parse(document.getElementById("pg").dataset.choices);
export const form = document.getElementById("pg-form");
const field = name => form.elements[name];
const options = names => Object.entries(names).map(([value, name]) => html("option", { value }, name));

const PLAIN = ["f", "g", "penalty", "population", "generations", "seed"];
export const FORMULAS = ["f", "g", "box"];
const PARTS = [
  ["Role", { r1: "the head", r2: "the tail", r3: "the base" }],
  ["Score", { fdc: "by FDC", fc: "by FC", fdb: "by FDB", fitness: "by fitness" }],
  ["Reference", { 1: "reference: the best", 2: "reference: any of the best three" }],
];
const RULES = /^(r[123]-(fdc|fc|fdb|fitness)-[12](,(?=r)|(@\d+)?$))+$/;

const example = name => (Object.hasOwn(choices.examples, name) ? choices.examples[name] : null);
export const defaults = problem =>
  ({ problem, ...choices.usual, ...(example(problem) ?? choices.examples.turbine).settings });

function readRules(side) {
  const box = document.getElementById(`pg-rules-${side}`);
  const rules = [...box.querySelectorAll(".pg-rule")]
    .map(row => [...row.querySelectorAll("select")].map(part => part.value).join("-"));
  const epoch = box.querySelector("input")?.value ?? "1";
  return rules.join(",") + (epoch === "1" ? "" : `@${epoch}`);
}

function showRules(side, text) {
  const box = document.getElementById(`pg-rules-${side}`);
  const [listed, epoch = "1"] = text.split("@"), rules = listed.split(",");
  const button = (words, change) => Object.assign(html("button", { type: "button" }, words), {
    onclick() {
      const [now, turn = "1"] = readRules(side).split("@");
      showRules(side, `${change(now.split(",")).join(",")}@${turn}`);
      box.querySelector(":scope > :last-child button").focus();
      box.dispatchEvent(new Event("change", { bubbles: true }));
    },
  });
  const rows = rules.map((rule, k) => html("div", { class: "fdc-row pg-rule" }, "A guide replaces",
    ...PARTS.map(([name, values], part) => Object.assign(
      html("select", { "aria-label": `${name} of rule ${k + 1}` }, ...options(values)),
      { value: rule.split("-")[part] })),
    rules.length > 1 ? button("Remove", all => all.filter((_, j) => j !== k)) : ""));
  const turn = html("label", {}, "Generations in each rule’s turn ", html("input", { type: "number", min: 1, value: epoch }));
  box.replaceChildren(html("legend", {}, `The rules of method ${side.toUpperCase()}`), ...rows,
    html("div", { class: "fdc-row" }, button("Add a rule", all => [...all, "r2-fc-1"]), rules.length > 1 ? turn : ""));
}

const problems = drafts("problems", () => kept.recall("problem"), (a, b) => FORMULAS.every(name => a[name] === b[name]));
const typed = html("optgroup", { label: "Problems that you typed" });
const problemOf = ({ f, g, box, penalty, population, generations }) => ({ f, g, box, penalty, population, generations });

// `own`: the settings that go with the reader's own formulas, kept while they look at an example.
// `shown`: the problem as it stood before the latest edit.
let last, shown, [own] = problems.newestFirst();

function listProblems() {
  typed.replaceChildren(...problems.newestFirst().map(draft => Object.assign(
    html("option", { value: "own" }, abridged(`${draft.f} on [${draft.box}], ${draft.g.split("\n").join(", ")}`)), { draft })));
  typed.hidden = !typed.children.length;
}

function unfold() {
  for (const side of "ab") document.getElementById(`pg-rules-${side}`).hidden = field(side).value !== "own";
  const chosen = example(field("problem").value);
  document.getElementById("pg-story").textContent = chosen?.story ?? "";
  shown = problemOf(read());
  if (chosen) return;
  document.getElementById("pg-formulas").open = true;
  own = shown;
}

export function read() {
  const method = side => (field(side).value === "own" ? readRules(side) : field(side).value);
  return {
    ...Object.fromEntries(["problem", ...PLAIN].map(name => [name, field(name).value])),
    box: [...field("box")].map(end => end.value).join(","), a: method("a"), b: method("b"),
  };
}

// Fills in the form, and returns the names of any settings that it cannot hold.
export function show(settings) {
  for (const name of ["problem", ...PLAIN]) field(name).value = settings[name];
  if (!field("problem").value) field("problem").value = "turbine";
  field("box").forEach((end, k) => (end.value = settings.box.split(",")[k] ?? ""));
  for (const side of "ab") {
    const own = RULES.test(settings[side]);
    field(side).value = own ? "own" : settings[side];
    if (!field(side).value) field(side).value = choices.usual[side];
    showRules(side, own ? settings[side] : "r1-fdc-1");
  }
  last = field("problem").value;
  unfold();
  return Object.entries(read())
    .filter(([name, value]) => value !== settings[name].replace(/@1$/, "")).map(([name]) => name);
}

export function fromLink() {
  const given = new URLSearchParams(location.search), settings = defaults(given.get("problem") ?? "turbine");
  const usual = { ...settings };
  for (const name in settings) settings[name] = given.get(name) ?? settings[name];
  if (FORMULAS.some(name => settings[name] !== usual[name])) settings.problem = "own";
  return settings;
}

// Only what differs from the problem's own settings, so that links stay short.
export function query(settings) {
  const usual = { ...defaults(settings.problem), problem: "turbine" };
  return String(new URLSearchParams(Object.entries(settings).filter(([name, value]) => value !== usual[name])));
}

const titles = Object.fromEntries(Object.entries(choices.examples).map(([name, { title }]) => [name, title]));
field("problem").append(...options({ ...titles, own: "Type your own…" }), typed);
listProblems();
field("a").append(...options({ ...choices.methods, own: "Own rules…" }));
field("b").append(...options({ none: "No race", ...choices.methods, own: "Own rules…" }));

form.addEventListener("input", ({ target }) => {
  const before = last === "own" ? shown : {};
  if (!(FORMULAS.includes(target.name) || (target.name in shown && problems.find(before)))) return;
  last = field("problem").value = "own";
  unfold();
  problems.revise(before, own);
  listProblems();
});
form.addEventListener("change", ({ target }) => {
  if (target.name === "problem") {
    // Methods and a seed that the reader chose stay. The rest suit the problem.
    const now = read(), before = defaults(last);
    const chosen = ["a", "b", "seed"].filter(name => now[name] !== before[name]).map(name => [name, now[name]]);
    show(target.value === "own" ? { ...now, ...(target.selectedOptions[0].draft ?? own) } : { ...defaults(target.value), ...Object.fromEntries(chosen) });
  }
  unfold();
});
