// The groups and fields that finwright describes. They are kept between answers, so that nothing
// moves under the pointer or loses the focus.

import { assign, button, make } from "./dom.js";
import { idOf } from "./draft.js";
import { Field } from "./field.js";

export class Form {
  #fields = new Map();
  #groups = new Map();

  // Beside those of a Field, `on` has add(path), remove(path) and rename(path, name).
  constructor(element, on) {
    this.element = element;
    this.on = on;
  }

  clear() {
    this.#fields.clear();
    this.#groups.clear();
    this.element.replaceChildren();
  }

  update(groups) {
    groups.forEach((group) => this.#group(group, this.element));
  }

  showErrors(errors) {
    const messages = new Map(errors.map(({ path, message }) => [idOf(path), message]));
    for (const [id, field] of this.#fields) {
      field.showError(messages.get(id) ?? "");
      if (messages.has(id)) unfold(field.element);
    }
    // Someone who is typing keeps their place, since the verdict shows the error too.
    const [first] = errors;
    const isTyping = this.element.contains(document.activeElement) && document.activeElement.value;
    if (first && !isTyping) this.#fields.get(idOf(first.path))?.element.scrollIntoView({ block: "center" });
  }

  reveal(path) {
    const element = (this.#fields.get(idOf(path)) ?? this.#groups.get(idOf(path)))?.element;
    const control = element?.querySelector("input, select, textarea");
    if (!control) return;
    unfold(control);
    control.focus({ preventScroll: true });
    control.scrollIntoView({ block: "center" });
  }

  #group(group, parent) {
    const id = idOf(group.path);
    if (!this.#groups.has(id)) {
      this.#groups.set(id, this.#makeGroup(group));
      parent.append(this.#groups.get(id).element);
    }
    const { front, more, folded, inner, remove } = this.#groups.get(id);
    let next = null;
    for (const described of group.fields.toReversed()) {
      const key = idOf(described.path);
      const isNew = !this.#fields.has(key);
      if (isNew) this.#fields.set(key, new Field(described, this.on));
      const field = this.#fields.get(key);
      field.update(described);
      const isMovable = field.element.parentNode !== front && !field.element.matches(":focus-within");
      if (isMovable && (described.common || (isNew && described.given))) {
        front.insertBefore(field.element, next);
      } else if (isNew) {
        folded.prepend(field.element);
      }
      if (field.element.parentNode === front) next = field.element;
    }
    assign(more, { hidden: !folded.firstChild });
    if (remove) assign(remove, { hidden: !group.given });
    group.groups.forEach((child) => this.#group(child, inner));
  }

  #makeGroup(group) {
    const { path } = group;
    const [front, folded, inner] = [make("div"), make("div"), make("div")];
    const more = make("details", { className: "more" }, make("summary", {}, "More settings"), folded);
    const parts = { front, more, folded, inner };
    if (!path.length) return { ...parts, element: make("div", { className: "group" }, front, more) };
    const element = make("details", { className: "group", open: group.given || group.main });
    if (!group.main) {
      parts.remove = button("Remove", () => this.on.remove(path), "quiet");
      parts.remove.ariaLabel = `Remove ${group.entry ? path.at(-1) : group.title}`;
    }
    const title = make("summary", {}, make("h3", {}, group.entry ? path.at(-1) : group.title));
    const about = group.entry ? this.#name(path) : make("small", {}, group.main ? "" : group.help);
    element.append(title, make("div", { className: "about" }, about, parts.remove ?? ""), front, more, inner);
    if (group.named) element.append(button(`Add a ${path[0].slice(0, -1)}`, () => this.on.add(path)));
    return { ...parts, element };
  }

  #name(path) {
    const input = make("input", { type: "text", value: path.at(-1), spellcheck: false });
    input.addEventListener("change", () => {
      if (!this.on.rename(path, input.value.trim())) input.value = path.at(-1);
    });
    return make("label", {}, "Name ", input);
  }
}

function unfold(element) {
  for (let at = element.closest("details"); at; at = at.parentNode.closest("details")) at.open = true;
}
