// What the reader has done, kept in this browser. A cell is known as "page:name", and has
//   answer:  its code, if that differs from the book's;
//   mark:    the code that was last checked, what was said of it, and its basis (see `basis`);
//   earlier: the code that "Start again" or a loaded file replaced, oldest first.
// Answers in words, and the student's name, are cells too.
export const ROOT = new URL("../../", import.meta.url);
export const PAGE = decodeURI(location.pathname.slice(ROOT.pathname.length)).replace(/\.html$/, "");
const FORMAT = "fdc-agde work 1";

const isText = value => typeof value === "string";
const isBasis = basis => Array.isArray(basis?.names) && Array.isArray(basis.cells) && basis.cells.every(above => isText(above?.cell));
const SOUND = {
  answer: isText,
  mark: mark => isText(mark?.code) && Array.isArray(mark.said) && mark.said.every(said => isText(said?.kind) && isText(said.text))
    && (mark.basis === undefined || isBasis(mark.basis)),
  earlier: list => Array.isArray(list) && list.every(isText),
};

const prefix = part => `fdc-${part}:${ROOT.pathname}`;
const unsaved = new Map(); // what the browser refused to store, until the page is left
export const allSaved = () => unsaved.size === 0;

export function read(part, cell) {
  const key = prefix(part) + cell;
  try {
    const text = unsaved.has(key) ? unsaved.get(key) : localStorage.getItem(key);
    const value = part === "answer" ? text : JSON.parse(text);
    return SOUND[part](value) ? value : null;
  } catch {
    return null;
  }
}

export function write(part, cell, value) {
  const key = prefix(part) + cell;
  const text = value === null || part === "answer" ? value : JSON.stringify(value);
  try {
    if (text === null) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
  changes.dispatchEvent(new Event("change"));
}

// Fires "change" after any writing, and "replace" if that did not come from this page's editors.
export const changes = new EventTarget();
const replaced = () => ["replace", "change"].forEach(kind => changes.dispatchEvent(new Event(kind)));
addEventListener("storage", replaced);
addEventListener("pageshow", ({ persisted }) => persisted && replaced());

export const digest = text => [...text].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) >>> 0, 0).toString(36);
const mentions = (code, names) => (code.match(/[\p{L}\d_]+/gu) ?? []).some(word => names.includes(word));

// What a result rests on: the names that it read, and the state of each editor above it.
// `above` has each one's `cell`, its `answer` and the book's `original`, and whether it was `used`.
export const basis = (names, above) => ({
  names,
  cells: above.map(({ cell, answer, original, used }) => (
    { cell, sum: digest(answer ?? ""), matters: used || (answer !== null && mentions(original, names)) })),
});

// False once an editor that the result rests on has changed, or another has come to use its names.
export const holds = basis => !basis || basis.cells.every(({ cell, sum, matters }) => {
  const answer = read("answer", cell) ?? "";
  return digest(answer) === sum || !(matters || mentions(answer, basis.names));
});

// A mark is shown only with the code that earned it, and counts only while its basis holds.
export function markOf(cell) {
  const mark = read("mark", cell);
  return mark && mark.code === read("answer", cell) ? mark : null;
}

export const solved = cell => markOf(cell)?.solved === true && holds(markOf(cell).basis);

// Puts other code in a cell, and keeps what was there.
export function replace(cell, code) {
  const earlier = [...(read("earlier", cell) ?? []), read("answer", cell)];
  write("earlier", cell, [...new Set(earlier)].filter(old => old !== null && old !== code));
  write("answer", cell, code);
}

// Every cell that has any work, with its parts.
export function everything() {
  const keys = [...unsaved.keys()], cells = {};
  try {
    keys.push(...Object.keys(localStorage));
  } catch {
    // then all of the work is in `unsaved`
  }
  for (const part of Object.keys(SOUND)) {
    for (const key of keys.filter(key => key.startsWith(prefix(part)))) {
      const cell = key.slice(prefix(part).length), value = read(part, cell);
      if (value !== null) (cells[cell] ??= {})[part] = value;
    }
  }
  return cells;
}

// Work follows an exercise that the book has moved to this page. No two pages share such a name.
export function adopt(names) {
  for (const [old, { answer, mark, earlier = [] }] of Object.entries(everything())) {
    const name = old.slice(old.indexOf(":") + 1), cell = `${PAGE}:${name}`;
    if (old === cell || !names.includes(name)) continue;
    const taken = read("answer", cell) !== null;
    const others = [...earlier, ...(taken && answer !== undefined ? [answer] : []), ...(read("earlier", cell) ?? [])];
    write("earlier", cell, [...new Set(others)]);
    if (!taken) {
      write("answer", cell, answer ?? null);
      write("mark", cell, mark ?? null);
    }
    if (allSaved()) for (const part of Object.keys(SOUND)) write(part, old, null);
  }
}

export const toFile = () => JSON.stringify({ format: FORMAT, cells: everything() }, null, 1);

// Takes in a whole file or none of it, and returns the number of its answers.
export function fromFile(text) {
  let cells;
  try {
    const file = JSON.parse(text);
    cells = Object.entries(file.format === FORMAT ? file.cells : null);
    if (!cells.every(([, parts]) => Object.entries(parts).every(([part, value]) => SOUND[part](value)))) throw new Error();
  } catch {
    throw new Error("That is not a file made by “Save all my work”, or it is damaged. Nothing was changed.");
  }
  for (const [cell, { answer, mark, earlier = [] }] of cells) {
    write("earlier", cell, [...new Set([...earlier, ...(read("earlier", cell) ?? [])])]);
    if (answer === undefined) continue;
    replace(cell, answer);
    if (mark?.code === answer) write("mark", cell, mark);
  }
  replaced();
  return cells.filter(([cell, parts]) => parts.answer !== undefined && !cell.startsWith("student:")).length;
}
