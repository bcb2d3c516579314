// The page's state is kept after the # of its address, which a browser never sends anywhere.
// Bookmarks hold it, so every later release must read format 1.

const FORMAT = 1;
// A change of the address slows the next numbers down, and browsers allow only about three in a second.
const PAUSE = 400; // ms without a change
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

export function saveAddress(state) {
  pending = addressOf(state);
  clearTimeout(timer);
  timer = setTimeout(flush, PAUSE);
}

// As a new step of the browser's history, so that Back returns to the state before it.
export function pushAddress(state) {
  flush();
  history.pushState(null, "", addressOf(state));
}

export function flush() {
  if (pending) history.replaceState(null, "", pending);
  pending = null;
}

export function forgetPending() {
  pending = null;
}

function addressOf(state) {
  return `#${encodeURIComponent(JSON.stringify({ ...state, format: FORMAT }))}`;
}
