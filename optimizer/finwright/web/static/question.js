// The first view: from watts, a limit and a space to the simplest cooling.

import { button, make, table } from "./dom.js";
import { Editor } from "./editor.js";
import { Latest, ask } from "./server.js";

const PAUSE = 350; // ms; a search takes a second or more, so it waits for the end of a number

export class QuestionView extends Editor {
  #search = new Latest();
  #timer = 0;

  // `adjust(name, entries)` opens a model.
  constructor(state, adjust) {
    super("question", "question", state);
    this.adjust = adjust;
  }

  interrupt() {
    clearTimeout(this.#timer);
    this.#search.stop();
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

  #show({ status, lead, title, rows, notes, ways, answer }) {
    const part = (selector) => this.view.querySelector(selector);
    this.answer.state = "current";
    this.answer.say(status, lead);
    this.answer.sketch.reset();
    this.answer.show(answer);
    part(".title").textContent = title;
    part(".rows").replaceChildren(table(rows));
    part(".notes").replaceChildren(...notes.map((text) => make("li", {}, text)));
    this.shown = ways.find((way) => way.shown);
    part(".ways").replaceChildren(
      ...ways.map(({ label, model, shown }) =>
        button(`Adjust ${label.toLowerCase()}`, () => this.adjust(label, model), shown ? "primary" : ""),
      ),
    );
  }
}
