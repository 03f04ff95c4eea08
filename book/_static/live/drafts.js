// The problems and the scores that a reader has typed in the playground, kept in this browser.
import * as kept from "./kept.js";

// `name` is the list's key. `first` gives the one draft, if any, that an earlier release kept.
export function drafts(name, first, same) {
  let unsaved = null; // the list, if the browser refuses to store it
  const all = () => unsaved ?? kept.recall(name) ?? [first()].filter(Boolean);

  // An edit replaces only the draft that it began from. One of an example or a link adds a draft.
  function revise(before, after) {
    const list = all(), at = list.findLastIndex(draft => same(draft, before));
    const revised = [...list.filter((_, k) => k !== at), after];
    kept.store(name, revised);
    unsaved = JSON.stringify(kept.recall(name)) === JSON.stringify(revised) ? null : revised;
  }

  const newestFirst = () => all().toReversed().filter((draft, k, list) => list.findIndex(other => same(other, draft)) === k);
  return { revise, newestFirst, find: like => all().findLast(draft => same(draft, like)) };
}

// Short enough for a line of a menu.
export const abridged = text => (text.length > 70 ? `${text.slice(0, 69)}…` : text);
