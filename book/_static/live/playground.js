// The playground: hands the reader's settings to Python, and its recording to the stage.
import { abridged, drafts } from "./drafts.js";
import { editor } from "./editor.js";
import { html } from "./elements.js";
import * as kept from "./kept.js";
import * as python from "./python.js";
import { Race } from "./race.js";
import * as settings from "./settings.js";
import * as stage from "./stage.js";

const part = name => document.getElementById(`pg-${name}`);
const { choices, form, FORMULAS } = settings;
const code = editor("The score function", runWithScore);
// `stranger`: the score came with a link, so nothing runs until the reader accepts or drops it.
// `asking`: the settings that Python is at work on. `written`: the score before the latest edit.
// `linked`: a link's score, which is stored only if the reader edits it or runs it.
let latest = 0, busy = false, stranger = false, asking = null, written = "", linked = null;
const scores = drafts("scores", () => kept.recall("score") && { text: kept.recall("score"), stranger: false },
  (a, b) => a.text === b.text);

const edited = () => (code.area.value.trim() === choices.score ? "" : code.area.value.trim());
// The one source of what runs and of what the link holds.
const onScreen = () => ({ ...settings.read(), score: edited() });
const link = () => {
  const query = settings.query(onScreen());
  return `${location.origin}${location.pathname}${query && "?"}${query}`;
};
const remember = address => kept.inHistory({ given: onScreen(), stranger }, address);
const say = (where, kind, words) => words && part(`${where}-said`).append(html("p", { "data-kind": kind }, words.trimEnd()));
const unsay = () => ["settings", "score"].forEach(where => part(`${where}-said`).replaceChildren());
const cost = () => (python.state.wanted ? "" : ` That fetches Python (${python.SIZE}), once.`);
const NO_SCORE = "Classic DE and AGDE use no score. To try yours, choose a case as method A.";
const scoreIsIdle = () => edited() && ["de", "agde"].includes(settings.read().a);

function status(words, working = false) {
  busy = working;
  part("status").textContent = words;
  part("score-status").textContent = edited() && !stranger ? words : "";
  for (const button of ["stop", "score-stop"]) part(button).setAttribute("aria-disabled", !working);
  const stale = part("stage").classList.contains("pg-stale");
  part("run").classList.toggle("fdc-primary", stale);
  part("python").disabled = working || stale;
  if (part("python").disabled) showScript(false);
}

function outOfDate(words) {
  stage.pause();
  part("stage").classList.add("pg-stale");
  status(words);
}

function showScript(shown) {
  part("script").hidden = !shown;
  part("python").ariaExpanded = shown;
}

function finish(race, words) {
  const results = race.lanes.map(lane => `# ${lane.result}`).join("\n");
  part("script").querySelector("pre").textContent = `${race.script}\n\n# In the page, the fittest members ended on:\n${results}\n`;
  status(words);
}

// Gets a race from `ask`, a generation at a time, unless a later one overtakes it.
async function record(ask, mine, { start, reveal }) {
  let race, printed = "";
  do {
    const reply = await ask(race ? "generation" : "begin");
    if (mine !== latest) return null;
    if (reply.printed && printed.length < 2000) {
      printed += reply.printed;
      part("score-said").replaceChildren();
      say("score", "printed", printed.slice(0, 2000));
    }
    if (reply.error) {
      const inScore = edited() && reply.in !== "settings";
      say(inScore ? "score" : "settings", inScore ? "error" : "wrong", reply.error);
      if (inScore) part("score").open = true;
      outOfDate(inScore ? "The run failed: see the message under the score." : "");
      return null;
    }
    if (!race) race = new Race(reply);
    else {
      race.add(reply);
      if (race.recorded > race.size) continue;
      part("stage").classList.remove("pg-stale");
      stage.show(race, { start });
      if (reveal) stage.reveal();
    }
  } while (race.recorded < race.length);
  stage.draw();
  return race;
}

// Gives up the run in hand. Our own code always comes back, but the reader's score may not.
function abandon() {
  latest++;
  if (asking?.score) python.stop();
  asking = null;
}

// The settings have changed, and have not been run.
function wait() {
  abandon();
  forgetCopies();
  outOfDate(stranger
    ? "This link has its own score. Read it below, and then run it or go back to the usual one."
    : `Press Run to see these settings.${cost()}`);
}

async function run(reveal) {
  wait();
  remember(link());
  if (stranger) {
    part("score").open = true;
    return reveal && part("score").scrollIntoView({ block: "start", behavior: "instant" });
  }
  const mine = latest, given = onScreen();
  unsay();
  if (scoreIsIdle()) say("settings", "blank", NO_SCORE);
  try {
    status(python.state.ready ? "" : `Loading Python (${python.SIZE})…`, true);
    await python.load(part("progress"), part("status"));
    if (mine !== latest) return busy || wait();
    status("Running…", true);
    asking = given;
    const race = await record(name => python.ask(name, given), mine, { start: true, reveal });
    if (race) finish(race, `Done: ${race.budget.toLocaleString("en-GB")} evaluations${race.lanes[1] ? " each" : ""}.`);
  } catch (error) {
    if (mine !== latest) return;
    outOfDate("");
    say(given.score ? "score" : "settings", "wrong", error.message);
  } finally {
    if (mine === latest) asking = null;
  }
}

function changed() {
  if (python.state.wanted) return run(false);
  wait();
  remember(link());
}

function runWithScore() {
  if (busy) return stage.reveal();
  if (edited()) scores.revise({ text: written }, { text: written, stranger: false });
  if (linked?.text === written) linked = null;
  setScore(code.area.value, false);
  if (!scoreIsIdle()) return run(true);
  unsay();
  say("score", "wrong", NO_SCORE);
}

function setScore(text, fromLink) {
  if (code.area.value !== text || stranger) code.reset(text); // Undo must not reach a link's code
  written = edited();
  stranger = fromLink && Boolean(written);
  if (stranger && !scores.find({ text: written })) linked = { text: written, stranger };
  part("stranger").hidden = !stranger;
  listScores();
}

// Offers every score that is not on the screen, each by its first line that is not the usual one's.
function listScores() {
  const others = [...scores.newestFirst(), linked].filter(draft => draft && draft.text !== written);
  const name = ({ text, stranger }) => (stranger ? "From a link: " : "")
    + (text.split("\n").find(line => !choices.score.includes(line)) ?? text).trim();
  part("scores").replaceChildren(html("option", {}, "Bring a score back…"),
    ...others.map(draft => Object.assign(html("option", {}, abridged(name(draft))), { draft })));
  part("scores").disabled = !others.length;
}

function bringBack({ text, stranger }) {
  setScore(text, stranger);
  unsay();
  wait();
  remember(link());
}

async function copy(what, words, byHand) {
  const note = part(`${what}-copied`);
  forgetCopies(); // the clipboard holds one thing
  try {
    await navigator.clipboard.writeText(words);
    note.textContent = "Copied.";
  } catch {
    note.textContent = `This browser would not copy it. ${byHand}`;
  }
  note.scrollIntoView({ block: "nearest", behavior: "instant" });
}

const forgetCopies = () => ["link", "python"].forEach(what => part(`${what}-copied`).replaceChildren());

// The usual race was recorded when the book was built, so it needs no Python here.
async function replayOpening() {
  const mine = ++latest;
  const replies = await (await fetch(new URL(`../python/${choices.opening}`, import.meta.url))).json();
  const race = await record(() => replies.shift(), mine, {});
  if (race) finish(race, `Play shows a recorded race. To make your own, change a setting and press Run.${cost()}`);
}

function stop() {
  abandon();
  if (!python.state.ready) python.stop();
  outOfDate("Stopped.");
}

// Fills in the page from this entry of the browser's history, or else from its link.
function restore() {
  const { given = settings.fromLink(), stranger: unseen = scores.find({ text: given.score })?.stranger ?? true } = history.state ?? {};
  const unread = settings.show(given);
  unsay();
  if (unread.length) say("settings", "wrong", `Some of the link could not be read. Check these: ${unread.join(", ")}.`);
  setScore(given.score || choices.score, unseen);
  if (edited()) part("score").open = true;
}

// Leaving a changed field starts a run, so the click or the Enter that left it finds one going.
form.onsubmit = event => {
  event.preventDefault();
  if (busy) stage.reveal();
  else run(true);
};
part("stop").onclick = part("score-stop").onclick = () => busy && stop();
// A run scrolls the page, so the second half of a double click would land on something else.
let first;
addEventListener("click", event => {
  if (event.detail < 2) first = event.target;
  else if (first?.matches("#pg-run, #pg-score-run")) {
    event.preventDefault();
    event.stopPropagation();
  }
}, true);
form.addEventListener("change", ({ target }) => {
  if (target.name === "problem") history.pushState(null, ""); // so that Back finds the last one
  // Typed formulas wait for Run: a half-made problem would only give errors.
  if (!FORMULAS.includes(target.name)) changed();
});
// The address follows only when a field is left, or the browser would list every keystroke.
form.addEventListener("input", ({ target }) => {
  if (target.matches("select")) return;
  wait();
  remember();
});
for (const typedIn of [form, code.element]) typedIn.addEventListener("focusout", () => remember(link()));
code.area.addEventListener("input", () => {
  if (edited()) scores.revise({ text: written }, { text: edited(), stranger });
  // Undo can bring a link's code back even to an emptied editor, so the warning outlasts that.
  written = edited();
  listScores();
  wait();
  remember();
});
part("score-run").onclick = runWithScore;
part("score-reset").onclick = () => (code.area.value === choices.score && !stranger) || bringBack({ text: choices.score });
part("scores").onchange = ({ target }) => bringBack(target.selectedOptions[0].draft);
part("link").onclick = () => copy("link", link(), "The link is in the address bar.");
addEventListener("popstate", () => {
  // A jump to a heading changes no setting.
  if (settings.query(history.state?.given ?? settings.fromLink()) === settings.query(onScreen())) return remember();
  restore();
  wait();
});
part("python").onclick = () => showScript(part("script").hidden);
part("copy").onclick = () => copy("python", part("script").querySelector("pre").textContent, "Select it above, and copy it by hand.");

part("score-tools").before(code.element);
restore();
part("absent").classList.add("fdc-replaced");
part("stage").hidden = true;
document.getElementById("pg").hidden = false;
if (settings.query(onScreen())) wait();
else replayOpening().catch(wait);
