// A model or a question is a list of [path, value], in the order of its file.

export const idOf = (path) => JSON.stringify(path);
export const isWithin = (path, start) => start.every((name, at) => path[at] === name);

export function withValue(entries, path, value) {
  const at = entries.findIndex(([own]) => idOf(own) === idOf(path));
  if (value === "") return without(entries, path);
  return at < 0 ? [...entries, [path, value]] : entries.with(at, [path, value]);
}

export function without(entries, path) {
  return entries.filter(([own]) => !isWithin(own, path));
}

export function renamed(entries, path, name) {
  const moved = (own) => (isWithin(own, path) ? own.with(path.length - 1, name) : own);
  return entries.map(([own, value]) => [moved(own), value]);
}

export function has(entries, path) {
  return entries.some(([own]) => isWithin(own, path));
}

// A number with no unit of its own is in the unit that stands beside its field.
export function withUnit(text, input) {
  const bare = text.replace(/\s*(°|º|deg|degrees)$/i, "");
  const isBare = /^[^\p{L}"'″′”’°]+([eE][-+]?\d+)?$/u.test(bare);
  return input.unit && !input.is_own_unit && isBare ? `${bare} ${input.unit}` : text;
}
