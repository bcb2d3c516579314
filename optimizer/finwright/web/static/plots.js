// What loads after the numbers: the plot against one key, and then the report's pictures.

import { button, make } from "./dom.js";
import { withUnit } from "./draft.js";
import { Latest, ask } from "./server.js";

const PAUSE = 500; // ms without a change; drawing them would slow the numbers down

export class Plots {
  #latest = new Latest();
  #timer = 0;
  #input = null;
  #body = null;

  // `use(path, value)` puts a value of the plot into the model.
  constructor(view, use) {
    this.use = use;
    this.trend = view.querySelector(".trend");
    this.pictures = view.querySelector(".pictures");
    this.part = (selector) => this.trend.querySelector(selector);
    this.ends = [this.part(".low"), this.part(".high")];
    for (const end of this.ends) end.onchange = () => this.load(this.#body, 0);
    this.part(".close").onclick = () => {
      document.getElementsByName(this.#input.path.join("."))[0]?.focus();
      this.#closeTrend();
    };
  }

  reset() {
    this.#closeTrend();
    this.pictures.replaceChildren();
  }

  stop() {
    clearTimeout(this.#timer);
    this.#latest.stop();
    for (const old of [this.trend, ...this.pictures.children]) old.classList.add("old");
  }

  plot(words, input, body) {
    this.#input = input;
    for (const end of this.ends) end.value = "";
    this.part("h2").textContent = `Against ${words.toLowerCase()}`;
    this.part(".end-unit").textContent = input.unit ?? "";
    this.#showTrend({ sentence: "Plotting …" });
    this.trend.hidden = false;
    this.trend.focus({ preventScroll: true });
    this.trend.scrollIntoView({ block: "start" });
    this.load(body, 0);
  }

  load(body, pause = PAUSE) {
    this.stop();
    this.#body = body;
    const task = async (signal) => {
      if (this.#input) await this.#loadTrend(signal);
      await this.#loadPictures(signal);
    };
    const fail = (message) => this.pictures.replaceChildren(make("p", {}, message));
    this.#timer = setTimeout(() => this.#latest.run(task, fail), pause);
  }

  async #loadTrend(signal) {
    const input = this.#input;
    const [low, high] = this.ends.map((end) => withUnit(end.value.trim(), input));
    const found = await ask("trend", { ...this.#body, path: input.path, low, high }, signal).catch(
      (error) => ({ sentence: error.message, ends: input.unit === undefined ? [] : ["", ""] }),
    );
    signal.throwIfAborted();
    this.#showTrend(found);
    this.trend.classList.remove("old");
  }

  #showTrend({ sentence, image, ends = [], offers = [] }) {
    const path = this.#input?.path;
    this.part(".sentence").textContent = sentence;
    Object.assign(this.part("img"), { hidden: !image, alt: sentence }, image && { src: image });
    this.part(".ends").hidden = !ends.length;
    ends.forEach((end, at) => (this.ends[at].placeholder = end));
    this.part(".offers").replaceChildren(
      ...offers.map(({ value, text }) =>
        button(`Use ${text}`, () => (this.trend.focus({ preventScroll: true }), this.use(path, value))),
      ),
    );
  }

  #closeTrend() {
    this.#input = null;
    this.trend.hidden = true;
  }

  async #loadPictures(signal) {
    const shown = this.pictures.children;
    for (let number = 0, count = 1; number < count; number++) {
      const found = await ask("picture", { ...this.#body, number }, signal);
      signal.throwIfAborted();
      count = found.count;
      while (shown.length > count) shown[count].remove();
      if (!found.image) return;
      const image = make("img", { src: found.image, alt: found.caption });
      const figure = make("figure", {}, image, make("figcaption", { className: "aside" }, found.caption));
      if (shown[number]) shown[number].replaceWith(figure);
      else this.pictures.append(figure);
    }
  }
}
