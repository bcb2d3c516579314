// Elements are made only here, and their children are text or elements. Nothing is read as HTML.

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function makeSvg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function button(text, onclick, className = "") {
  return make("button", { type: "button", onclick, className }, text);
}

// With `align`, one of < and > for each column, the first row is the header.
export function table(rows, align = "") {
  const cell = (tag, text, column) =>
    make(tag, { className: align[column] === ">" ? "number" : "" }, text);
  const lines = rows.map((row, at) =>
    make("tr", {}, ...row.map((text, i) => cell((align ? at : i) ? "td" : "th", text, i))),
  );
  return make("div", { className: "scroll" }, make("table", { className: align ? "" : "pairs" }, ...lines));
}

// Sets only what differs, since even the same value makes a browser lay the page out again.
export function assign(element, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (element[name] !== value) element[name] = value;
  }
}

// Replaces the children, but keeps those of the old ones that are equal to the new.
export function patch(element, children) {
  children.forEach((child, at) => {
    const old = element.childNodes[at];
    if (!old) return element.append(child);
    if (old.isEqualNode(child)) return;
    const isAlike = child.hasChildNodes() && old.cloneNode().isEqualNode(child.cloneNode());
    if (isAlike) patch(old, [...child.childNodes]);
    else old.replaceWith(child);
  });
  while (element.childNodes.length > children.length) element.lastChild.remove();
}

export function notify(text, ...buttons) {
  const notice = document.getElementById("notice");
  notice.hidden = !text;
  notice.replaceChildren(make("span", {}, text), ...buttons, button("Close", () => notify("")));
}

export function statusClass(status) {
  return status.replace(" ", "-");
}
