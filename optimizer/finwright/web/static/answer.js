// What follows every change: the verdict, the main figures, the gauges, the warnings and the drawings.

import { assign, make, patch, statusClass } from "./dom.js";
import { ProductView } from "./product.js";
import { Sketch } from "./sketch.js";

export class Answer {
  sketch = new Sketch();
  #headlines = make("dl", { className: "headlines" });
  #gauges = make("div", { className: "gauges" });
  #warnings = make("ul", { className: "warnings" });

  // `choose(path)` takes the table of a wall that is clicked in the three-dimensional view.
  constructor(view, choose) {
    this.view = view;
    this.product = new ProductView(choose);
    [this.verdict, this.brief, this.results, this.element] = [".verdict", ".brief", ".results", ".answer"].map(
      (selector) => view.querySelector(selector),
    );
    const drawings = make("div", { className: "drawings" }, this.product.element, this.sketch.element);
    this.element.append(this.#headlines, this.#gauges, this.#warnings, drawings);
    this.brief.onclick = () => this.verdict.scrollIntoView();
  }

  // "current", "waiting" for a newer answer, or "stale" because of an error. Only a current answer
  // looks valid.
  set state(state) {
    this.view.dataset.state = state;
    this.view.querySelector(".outputs").ariaBusy = String(state === "waiting");
  }

  say(status, sentence, brief = sentence) {
    this.verdict.querySelector("button")?.remove();
    assign(this.verdict, { textContent: sentence });
    assign(this.brief, { textContent: brief });
    this.verdict.className = `verdict ${statusClass(status)}`;
    this.brief.className = `brief ${statusClass(status)}`;
    this.brief.ariaLabel = `${brief} Go to the results.`;
  }

  refuse(message, ...buttons) {
    this.state = "stale";
    this.say("refused", message);
    this.verdict.append(...buttons);
  }

  reset() {
    this.results.hidden = true;
    this.sketch.reset();
    this.product.reset();
    this.say("no limit", "Working …");
  }

  show(answer) {
    this.results.hidden = false;
    this.element.hidden = !answer;
    if (!answer) return;
    patch(
      this.#headlines,
      answer.headlines.map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value))),
    );
    this.#gauges.replaceChildren(...answer.gauges.map(gauge));
    patch(this.#warnings, answer.warnings.map((text) => make("li", {}, text)));
    this.sketch.show(answer.sketch);
  }
}

function gauge({ name, status, text, start, at, error, limit, limit_text }) {
  const mark = (className, from, size = null) => {
    const element = make("span", { className });
    element.style.left = `${100 * from}%`;
    if (size !== null) element.style.width = `${100 * size}%`;
    return element;
  };
  const track = make("div", { className: "track" }, mark("bar", 0, at));
  if (error) track.append(mark("doubt", at - error, 2 * error));
  if (limit !== null) track.append(mark("limit", limit));
  const ends = make("div", { className: "ends" }, make("span", {}, start), make("span", {}, limit_text));
  ends.style.minWidth = `${100 * (limit ?? 0)}%`;
  const title = make("div", {}, `${name}: `, make("strong", {}, text));
  return make("div", { className: `gauge ${statusClass(status)}` }, title, track, ends);
}
