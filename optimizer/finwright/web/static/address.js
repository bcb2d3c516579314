// The page's state is kept after the # of its address, which a browser never sends anywhere.
// Bookmarks hold it, so every later release must read format 1.

const FORMAT = 1;
const PAUSE = 400; // ms; browsers refuse more than about three changes of the address in a second
let writtenAt = -Infinity;
let timer = 0;
let pending = null;

export function readAddress() {
  if (location.hash.length < 2) return null;
  let state;
  try {
    state = JSON.parse(decodeURIComponent(location.hash.slice(1)));
  } catch {
    throw new Error("The address is cut short or changed, so its design cannot be read.");
  }
  if (state?.format !== FORMAT) {
    throw new Error("The address is not of a format that this finwright reads. Upgrade finwright.");
  }
  const isEntries = (list) => Array.isArray(list) && list.every((entry) => Array.isArray(entry?.[0]));
  if (![state.question, state.model ?? [], state.pinned ?? []].every(isEntries)) {
    throw new Error("The address holds no design that can be read.");
  }
  return { ...state, name: String(state.name ?? "") };
}

// A change of the address would slow the numbers down. So it waits for them, or else for a pause.
export function saveAddress(state) {
  pending = addressOf(state);
  clearTimeout(timer);
  timer = setTimeout(flush, PAUSE);
}

export function flushAfterPaint() {
  requestAnimationFrame(() => setTimeout(() => performance.now() - writtenAt > PAUSE && flush()));
}

// As a new step of the browser's history, so that Back returns to the state before it.
export function pushAddress(state) {
  flush();
  history.pushState(null, "", addressOf(state));
}

export function flush() {
  if (!pending) return;
  history.replaceState(null, "", pending);
  writtenAt = performance.now();
  pending = null;
}

export function forgetPending() {
  pending = null;
}

function addressOf(state) {
  return `#${encodeURIComponent(JSON.stringify({ ...state, format: FORMAT }))}`;
}
