// What to change in a design that does not hold. It is asked for after the numbers, since it is slower.

import { button, make } from "./dom.js";
import { Latest, ask } from "./server.js";

const PAUSE = 400; // ms without a change

export class Changes {
  #latest = new Latest();
  #timer = 0;
  #list = make("ul");
  #applied = make("p", { className: "applied" });

  // `use(entries)` puts other entries in the place of the model's.
  constructor(element, use) {
    Object.assign(this, { element, use });
    element.append(this.#applied, make("h2", {}, "What to change"), this.#list);
  }

  stop() {
    clearTimeout(this.#timer);
    this.#latest.stop();
    this.#list.classList.add("old");
    this.#list.inert = true;
  }

  // A change by hand ends the offer to undo, which would undo that change too.
  forget() {
    this.#applied.replaceChildren();
  }

  load(body, status) {
    const isNeeded = ["fails", "marginal", "uncertain"].includes(status);
    this.element.classList.toggle("needed", isNeeded);
    if (!isNeeded) return this.#list.replaceChildren();
    if (!this.#list.firstChild) this.#say("Trying changes …");
    const task = async (signal) => {
      const found = await ask("advise", body, signal);
      if (!signal.aborted) this.#show(found, body.model);
    };
    this.#timer = setTimeout(() => this.#latest.run(task, (message) => this.#say(message)), PAUSE);
  }

  #say(text) {
    this.#list.replaceChildren(make("li", { className: "aside" }, text));
    this.#list.classList.remove("old");
  }

  #show({ changes, notes }, before) {
    const row = ({ name, text, gives, status, model }) => {
      const apply = button("Apply", () => this.#apply(text, model, before), name === "plan" ? "primary" : "");
      apply.ariaLabel = `Apply: ${name}`;
      return make("li", {}, apply, make("span", {}, text), make("strong", { className: status }, gives));
    };
    this.#list.replaceChildren(...changes.map(row), ...notes.map((text) => make("li", { className: "aside" }, text)));
    this.#list.classList.remove("old");
    this.#list.inert = false;
  }

  #apply(text, model, before) {
    const undo = button("Undo", () => (this.forget(), this.use(before)));
    this.use(model);
    this.#applied.replaceChildren(undo, make("span", {}, `Applied. ${text}`));
    undo.focus();
  }
}
