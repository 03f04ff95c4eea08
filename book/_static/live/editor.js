// An editor for Python, made of CodeMirror, with a key that runs it.
import { defaultKeymap, history, historyKeymap, indentLess, indentMore, isolateHistory } from "../codemirror/codemirror-commands.js";
import { pythonLanguage } from "../codemirror/codemirror-lang-python.js";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "../codemirror/codemirror-language.js";
import { EditorState } from "../codemirror/codemirror-state.js";
import { Decoration, EditorView, keymap, lineNumbers } from "../codemirror/codemirror-view.js";
import { classHighlighter } from "../codemirror/lezer-highlight.js";
import { html } from "./elements.js";

export const KEYS = "Shift+Enter runs it. Tab indents; Esc and then Tab moves on.";

// A line that wraps goes on to the right of its own start, so that blocks still look like blocks.
const hangingIndent = EditorView.decorations.compute(["doc"], ({ doc }) =>
  Decoration.set(Array.from({ length: doc.lines }, (_, k) => {
    const { from, text } = doc.line(k + 1);
    const style = `--hang: ${Math.min(text.match(/^ */)[0].length, 16) + 2}ch`;
    return Decoration.line({ attributes: { style } }).range(from);
  })));

// `area` has the code as its `value`, and fires "input" when the reader changes it.
export function editor(label, run, code = "") {
  const element = html("div", { class: "fdc-editor" });
  const area = Object.defineProperty(new EventTarget(), "value", { get: () => view.state.doc.toString() });
  let editing = false; // until the reader types or clicks, Tab passes straight through
  let setting = false;
  const extensions = [
    pythonLanguage, syntaxHighlighting(classHighlighter), bracketMatching(), lineNumbers(),
    indentUnit.of("    "), indentOnInput(), history(), EditorView.lineWrapping, hangingIndent,
    EditorView.contentAttributes.of({ "aria-label": label, "aria-description": KEYS, tabindex: "0" }),
    EditorView.domEventObservers({
      pointerup: () => (editing = true),
      blur: () => (editing = false),
      keydown: ({ key }) => key === "Tab" || key === "Shift" || (editing = key !== "Escape"),
    }),
    keymap.of([
      ...["Shift-Enter", "Mod-Enter"].map(key => ({ key, run: () => (run(), true) })),
      { key: "Tab", run: () => editing && indentMore(view), shift: () => editing && indentLess(view) },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.updateListener.of(({ docChanged }) => docChanged && !setting && area.dispatchEvent(new Event("input"))),
  ];
  const view = new EditorView({ parent: element, doc: code, extensions });

  // Puts in other code, as one step that Undo takes back.
  function set(insert) {
    if (insert === area.value) return;
    setting = true;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations: isolateHistory.of("full") });
    setting = false;
  }

  // Puts in other code, and leaves Undo no way back to what was there.
  const reset = doc => view.setState(EditorState.create({ doc, extensions }));

  return { area, element, set, reset, focus: () => view.focus() };
}
