// The first view: from watts, a limit and a space to the simplest cooling.

import { button, make, statusClass, table } from "./dom.js";
import { has } from "./draft.js";
import { Editor } from "./editor.js";
import { Latest, ask } from "./server.js";

const PAUSE = 350; // ms; a search takes a second or more, so it waits for the end of a number

export class QuestionView extends Editor {
  #search = new Latest();
  #timer = 0;

  // `adjust(name, entries)` opens a model. `examples` has a first question for a sink and for a box.
  constructor(state, adjust, examples) {
    super("question", "question", state);
    this.adjust = adjust;
    this.subjects = [...this.view.querySelectorAll(".subjects button")];
    const asked = { ...examples };
    for (const choice of this.subjects) {
      choice.onclick = () => {
        asked[this.#subject] = this.entries;
        this.answer.reset();
        this.restructure(asked[choice.value]);
      };
    }
  }

  get #subject() {
    return has(this.entries, ["box"]) ? "box" : "sink";
  }

  interrupt() {
    clearTimeout(this.#timer);
    this.#search.stop();
    this.shown = null;
    for (const choice of this.subjects) choice.ariaPressed = String(choice.value === this.#subject);
  }

  accept() {
    const search = async (signal) => {
      this.answer.say("no limit", "Searching …");
      const found = await ask("design", this.body, signal);
      if (!signal.aborted) this.#show(found);
    };
    const run = () => this.#search.run(search, (message) => this.answer.refuse(message));
    this.#timer = setTimeout(run, this.answer.results.hidden ? 0 : PAUSE);
  }

  #show({ status, lead, title, rows, notes, ways, answer, scene }) {
    const part = (selector) => this.view.querySelector(selector);
    this.answer.state = "current";
    this.answer.say(status, lead);
    this.answer.sketch.reset();
    this.answer.show(answer);
    this.answer.product.show(scene);
    part(".title").textContent = title;
    part(".rows").replaceChildren(table(rows));
    part(".notes").replaceChildren(...notes.map((text) => make("li", {}, text)));
    this.shown = ways.find((way) => way.shown);
    part(".ways").replaceChildren(...ways.map((way) => this.#card(way)));
  }

  #card({ label, model, shown, status, gives, mass, detail }) {
    const adjust = button("Adjust", () => this.adjust(label, model), shown ? "primary" : "");
    adjust.ariaLabel = `Adjust ${label.toLowerCase()}`;
    return make(
      "div",
      { className: `way ${statusClass(status)}` },
      make("h3", {}, label),
      make("strong", {}, gives),
      make("small", {}, [mass, detail].filter(Boolean).join(", ")),
      adjust,
    );
  }
}
