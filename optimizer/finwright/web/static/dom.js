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

// Screen readers repeat a text each time that it is set.
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function notify(text, ...buttons) {
  const notice = document.getElementById("notice");
  notice.hidden = !text;
  notice.replaceChildren(make("span", {}, text), ...buttons, button("Close", () => notify("")));
}

export function statusClass(status) {
  return status.replace(" ", "-");
}
