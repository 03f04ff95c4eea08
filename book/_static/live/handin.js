// The chapter's notebook with the reader's work in it. booktools/handin.py names its places.
import * as work from "./work.js";

export const STUDENT = { Name: "student:name", Identifier: "student:identifier" };

const text = cell => [cell.source].flat().join("");

// Code as Markdown shows it, in a fence longer than any that it holds.
function fenced(code) {
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(run => run.length)) + 1);
  return `${fence}python\n${code}\n${fence}`;
}

// `wordy` has the names of the places for answers in words.
export function filledIn(book, boxes, wordy) {
  const found = cell => {
    if (!cell) throw new Error("the book has changed since this page was opened, so reload it");
    return cell;
  };
  const place = id => found(book.cells.find(cell => cell.id === id));
  for (const box of boxes.filter(box => box.code() !== box.original)) {
    if (box.example) {
      // The book's example stays, since the cells below it may not run with another.
      const example = found(book.cells.find(cell => cell.cell_type === "code" && text(cell).trim() === box.original.trim()));
      const source = `*Your version of that example, which is not run:*\n\n${fenced(box.code())}`;
      book.cells.splice(book.cells.indexOf(example) + 1, 0, { cell_type: "markdown", id: `mine-${example.id}`, metadata: {}, source });
    } else Object.assign(place(box.name.replace(".", "-")), { source: box.code(), outputs: [], execution_count: null });
  }
  for (const name of wordy) {
    const words = work.read("answer", `${work.PAGE}:${name}`);
    if (words) place(name).source = `${text(place(name))}\n\n${words}`;
  }
  const student = book.cells.find(cell => cell.id === "student");
  if (student) student.source = Object.entries(STUDENT).map(([field, cell]) => `${field}: ${work.read("answer", cell) ?? ""}`).join("\n\n");
  book.cells = book.cells.filter(cell => !cell.metadata.tags?.includes("solution"));
  return JSON.stringify(book, null, 1);
}
