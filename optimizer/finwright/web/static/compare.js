// The pinned design beside the present one: their figures, and the inputs that differ.

import { button, make, notify, table } from "./dom.js";
import { Latest, ask } from "./server.js";

export class Comparison {
  #latest = new Latest();
  #table = make("div");
  #pinned = null;
  #present = null;

  constructor(element, on) {
    this.element = element;
    const actions = [button("Return to the pinned design", on.restore), button("Unpin", on.unpin)];
    element.append(
      make("h2", {}, "Compared with the pinned design"),
      this.#table,
      make("div", { className: "actions" }, ...actions),
    );
  }

  pin(model, units) {
    this.#latest.stop();
    this.#pinned = null;
    this.element.hidden = true;
    if (!model) return;
    const solve = async (signal) => {
      const { answer, errors } = await ask("solve", { model, units }, signal);
      if (!answer) throw new Error(errors[0].message);
      this.#pinned = answer;
      if (this.#present) this.show(this.#present);
    };
    this.#latest.run(solve, (message) => notify(`The pinned design cannot be solved. ${message}`));
  }

  show(answer) {
    this.#present = answer;
    if (!this.#pinned) return;
    const both = (rowsOf) => {
      const [before, now] = [this.#pinned, answer].map((each) => new Map(rowsOf(each)));
      const names = new Set([...before.keys(), ...now.keys()]);
      return [...names].map((name) => [name, before.get(name) ?? "–", now.get(name) ?? "–"]);
    };
    const figures = both((each) => [["Verdict", each.status], ...each.headlines, ["Warnings", `${each.warnings.length}`]]);
    const changes = both((each) => each.inputs).filter(([, before, now]) => before !== now);
    this.#table.replaceChildren(table([["", "Pinned", "Now"], ...figures, ...changes], "<>>"));
    this.element.hidden = false;
  }
}
