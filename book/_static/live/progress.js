// The panel that ends a chapter: what is solved, and the ways to take the work away.
import { html } from "./elements.js";
import { filledIn, STUDENT } from "./handin.js";
import * as work from "./work.js";

const NOTEBOOK = new URL(`_sources/${work.PAGE}.ipynb`, work.ROOT);

async function fetchJSON(address) {
  const response = await fetch(address, { cache: "no-cache" });
  if (!response.ok) throw new Error(`the site answered ${response.status}`);
  return response.json();
}

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function field([words, cell]) {
  const input = html("input", { type: "text", autocomplete: "off" });
  const show = () => (input.value = work.read("answer", cell) ?? "");
  input.oninput = () => work.write("answer", cell, input.value || null);
  work.changes.addEventListener("replace", show);
  show();
  return html("label", {}, words, input);
}

// What the reader wrote on this page in a box that the book has since changed or dropped.
function leftovers(names) {
  const place = html("details");
  function show() {
    const cells = Object.entries(work.everything())
      .filter(([cell]) => cell.startsWith(`${work.PAGE}:`) && !names.includes(cell.slice(work.PAGE.length + 1)));
    const texts = cells.flatMap(([, { answer, earlier = [] }]) => [answer, ...earlier]).filter(Boolean);
    place.replaceChildren(html("summary", {}, "Your code from an earlier version of this chapter"), ...texts.map(text => html("pre", {}, text)));
    place.hidden = !texts.length;
  }
  work.changes.addEventListener("replace", show);
  show();
  return place;
}

async function showCounts(summary, list) {
  const course = await fetchJSON(new URL("course.json", import.meta.url));
  const links = [...document.querySelectorAll(".bd-docs-nav a.reference")];
  for (const chapter of course) {
    const href = new URL(`${chapter.page}.html`, work.ROOT).href;
    chapter.count = html("span");
    chapter.badge = html("span", { class: "fdc-badge" });
    list.append(html("li", {}, html("a", { href }, chapter.title), chapter.count));
    const here = link => chapter.page === work.PAGE && link.getAttribute("href") === "#";
    links.find(link => link.href === href || here(link))?.append(chapter.badge);
  }
  const total = key => course.reduce((sum, chapter) => sum + chapter[key].length, 0);
  function count() {
    for (const chapter of course) {
      chapter.solved = chapter.exercises.filter(name => work.solved(`${chapter.page}:${name}`));
      chapter.count.textContent = `${chapter.solved.length} of ${chapter.exercises.length}`;
      chapter.badge.textContent = chapter.solved.length ? `✓ ${chapter.count.textContent}` : "";
    }
    const here = course.find(chapter => chapter.page === work.PAGE);
    summary.textContent = `Solved: ${here ? `${here.count.textContent} in this chapter, and ` : ""}${total("solved")} of ${total("exercises")} in the course`;
  }
  work.changes.addEventListener("change", count);
  count();
}

// `wordy` has the names of the places for answers in words.
export function progress(boxes, wordy) {
  const status = html("p", { role: "status", class: "fdc-aside" });
  const summary = html("summary", { class: "fdc-solved" }, "Solved"), list = html("ul");
  const file = html("input", { type: "file", accept: ".json", hidden: "" });
  const button = (words, onclick) => Object.assign(html("button", { type: "button" }, words), { onclick });

  async function handIn() {
    try {
      download(NOTEBOOK.pathname.split("/").at(-1), filledIn(await fetchJSON(NOTEBOOK), boxes, wordy));
      status.textContent = "The notebook has your name and your answers, and no solutions. Hand it in as it is.";
    } catch (error) {
      status.textContent = `The notebook could not be made: ${error.message}.`;
      status.scrollIntoView({ block: "center" });
    }
  }

  file.onchange = async () => {
    try {
      const count = work.fromFile(await file.files[0].text());
      status.textContent = `Loaded ${count} ${count === 1 ? "answer" : "answers"}, and ran nothing. Where one replaced yours, “Bring my code back” undoes that.`;
    } catch (error) {
      status.textContent = error.message;
    }
    file.value = "";
  };
  // Every other link to the notebook gives the reader's code too, once there is some.
  document.addEventListener("click", event => {
    const written = () => boxes.some(box => box.code() !== box.original) || wordy.some(name => work.read("answer", `${work.PAGE}:${name}`));
    if (event.target.closest("a")?.href !== NOTEBOOK.href || !written()) return;
    event.preventDefault();
    handIn();
  });
  showCounts(summary, list).catch(error => (summary.textContent = `The list of exercises could not be loaded: ${error.message}.`));
  return html("section", { class: "fdc-progress fdc-ui", "aria-label": "Your work" },
    html("p", {}, html("strong", {}, "Your work"), " stays in this browser, which may delete it: Safari does so after about a week without a visit. Save it to a file when you stop for the day."),
    html("details", {}, summary, list, html("p", { class: "fdc-aside" }, "This counts the exercises that are checked in the page.")),
    leftovers([...boxes.map(box => box.name), ...wordy]),
    html("div", { class: "fdc-row" }, ...Object.entries(STUDENT).map(field)),
    html("div", { class: "fdc-row" },
      button("Download this chapter with my answers", handIn),
      button("Save all my work", () => download("fdc-work.json", work.toFile())),
      button("Load saved work", () => file.click()), file),
    status);
}
