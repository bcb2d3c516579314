// The second view: one model, whose results follow each change.

import { pushAddress, saveAddress } from "./address.js";
import { Changes } from "./changes.js";
import { Comparison } from "./compare.js";
import { button, make, notify, patch, table } from "./dom.js";
import { withValue } from "./draft.js";
import { Editor } from "./editor.js";
import { Plots } from "./plots.js";
import { Latest, ask, request } from "./server.js";

const FILES = { ".toml": "Model", ".html": "Report", ".dxf": "DXF", ".step": "STEP", ".stl": "STL", ".svg": "SVG", ".lib": "SPICE" };

export class ModelView extends Editor {
  #scenes = new Latest();

  constructor(state) {
    super("model", "solve", state);
    const part = (this.part = (selector) => this.view.querySelector(selector));
    this.plots = new Plots(this.view, (path, value) =>
      this.restructure(withValue(this.entries, path, value), null, [path]),
    );
    this.comparison = new Comparison(part(".compare"), {
      restore: () => this.restructure(state.pinned),
      unpin: () => this.#pin(null),
    });
    this.changes = new Changes(part(".changes"), (entries) => this.restructure(entries));
    part(".naming input").oninput = ({ target }) => {
      state.name = target.value.trim() || "design";
      this.#showName();
      saveAddress(state);
    };
    part(".pin").onclick = () => this.#pin(this.entries);
    part(".skip").onclick = () => part(".outputs").focus();
    this.downloads = Object.entries(FILES).map(([suffix, label]) => {
      const element = button(label, () => this.#download(suffix, element));
      element.ariaLabel = `Download ${label}`;
      return [suffix, element];
    });
    part(".downloads").append("Download ", ...this.downloads.map(([, element]) => element));
  }

  open() {
    this.part(".naming input").value = this.state.name;
    this.#showName();
    this.changes.forget();
    this.part(".about").textContent = this.state.about ?? "";
    this.plots.reset();
    this.comparison.pin(this.state.pinned, this.state.units);
    super.open();
  }

  close() {
    this.#scenes.stop();
    super.close();
  }

  change(path, value) {
    this.changes.forget();
    super.change(path, value);
  }

  interrupt() {
    this.plots.stop();
    this.changes.stop();
  }

  preview({ answer }) {
    const warnings = answer.warnings.length ? " Read the warnings." : "";
    this.answer.say(answer.status, answer.sentence, answer.sentence + warnings);
    this.answer.show(answer);
    this.comparison.show(answer);
    this.#loadScene();
  }

  accept(reply) {
    const { tables, exports } = reply.answer;
    this.answer.state = "current";
    this.preview(reply);
    patch(
      this.part(".tables"),
      tables.map(({ title, rows, align, note }) =>
        make("div", { className: align.length > 3 ? "across" : "" }, make("h3", {}, title), table(rows, align), make("p", { className: "aside" }, note)),
      ),
    );
    for (const [suffix, element] of this.downloads) {
      element.hidden = ![".toml", ".html", ...exports].includes(suffix);
    }
    this.plots.load(this.body);
    this.changes.load(this.body, reply.answer.status);
  }

  plot(words, input) {
    if (this.view.dataset.state === "stale") notify("Correct the error first. Then this can be plotted.");
    else this.plots.plot(words, input, this.body);
  }

  // It is asked for after the numbers, so that they do not wait for it. The form reports any error.
  #loadScene() {
    const task = async (signal) => {
      const { scene } = await ask("scene", this.body, signal);
      if (!signal.aborted) this.answer.product.show(scene);
    };
    this.#scenes.run(task, () => this.answer.product.show(null));
  }

  #showName() {
    this.part("#model-title").textContent = this.state.name;
    document.title = `${this.state.name} – finwright`;
  }

  #pin(entries) {
    this.state.pinned = entries;
    pushAddress(this.state);
    this.comparison.pin(entries, this.state.units);
    this.part(".pin").focus();
  }

  async #download(suffix, element) {
    const name = this.state.name.replace(/[^\p{L}\d]+/gu, "-").replace(/^-|-$/g, "").toLowerCase() || "design";
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    try {
      const response = await request("download", { ...this.body, suffix, name: this.state.name });
      const href = URL.createObjectURL(await response.blob());
      make("a", { href, download: name + suffix }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      notify(error.message);
    }
    element.ariaBusy = null;
  }
}
