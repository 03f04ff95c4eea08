// The page's one Python. Nothing is fetched until the first request.
const runtime = JSON.parse(document.querySelector("script[data-runtime]").dataset.runtime);
export const SIZE = `${Math.round(runtime.bytes / 1e6)} MB`;

// `begun`: the request was running, and not just waiting for Python or for its turn.
export class Stopped extends Error {
  begun = false;
}

const waiting = new Map();
const watchers = new Set();
let worker, starting, count = 0;

// `ready`: it can answer at once. `wanted`: the reader has agreed to the download.
export const state = { ready: false, wanted: false };

function send(name, argument, print) {
  return new Promise((resolve, reject) => {
    waiting.set(++count, { resolve, reject, print });
    worker.postMessage({ id: count, name, argument });
  });
}

async function start() {
  state.wanted = true;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const fail = cause => stop(new Error(state.ready
    ? `Python stopped (${cause}). Try again to restart it.`
    : `Python could not be loaded (${cause}). Check your connection, and try again.`));
  worker.onerror = event => fail(event.message ?? "its script did not start");
  worker.onmessage = ({ data }) => {
    if ("failure" in data) return fail(data.failure);
    if ("progress" in data) return watchers.forEach(watch => watch(data.progress));
    if ("printed" in data) return waiting.get(data.id)?.print?.(data.printed);
    waiting.get(data.id)?.resolve(data.reply && JSON.parse(data.reply));
    waiting.delete(data.id);
  };
  await send("start", runtime);
  state.ready = true;
}

// Ends whatever is running, an endless loop included. The next request starts Python again.
export function stop(reason) {
  let begun = state.ready; // Python takes the requests in turn, so only the first has begun
  worker?.terminate();
  worker = starting = undefined;
  state.ready = false;
  for (const request of waiting.values()) {
    request.reject(reason ?? Object.assign(new Stopped(), { begun }));
    begun = false;
  }
  waiting.clear();
}

export const busy = () => waiting.size > 0;

// Starts Python if need be, showing how far it is in a <progress> and a line of text.
export async function load(bar, line) {
  if (state.ready) return;
  const watch = share => {
    const words = share < 1 ? `Fetching Python (${SIZE})…` : "Starting Python…";
    if (line.textContent !== words) line.textContent = words;
    if (share < 1) bar.value = share;
    else bar.removeAttribute("value");
  };
  watch(0);
  watchers.add(watch);
  bar.hidden = false;
  try {
    await (starting ??= start());
  } finally {
    watchers.delete(watch);
    bar.hidden = true;
  }
}

// `print` is given whatever a cell prints, as it comes.
export const ask = (name, argument, print) =>
  state.ready ? send(name, argument, print) : Promise.reject(new Stopped());
