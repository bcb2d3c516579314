// One key of a form: its label, its inputs, a slider, and its error.

import { assign, button, make, makeSvg } from "./dom.js";
import { withUnit } from "./draft.js";

let count = 0;

export class Field {
  // `on.change(path, value)` takes a typed value, and `on.plot(field, input)` asks for a plot.
  constructor(field, on) {
    const id = `field-${count++}`;
    this.error = make("p", { className: "error", id: `${id}-error` });
    const help = make("small", { id: `${id}-help` }, field.help);
    const label = make("label", { htmlFor: `${id}-0` }, field.label);
    this.element = make("div", { className: "field" }, make("div", { className: "name" }, label, help));
    this.element.classList.toggle("wide", field.inputs.length > 1 || field.inputs[0].type === "lines");
    this.inputs = field.inputs.map((input, at) => new Input(field, input, `${id}-${at}`, on));
    for (const { control } of this.inputs) {
      control.setAttribute("aria-describedby", `${help.id} ${this.error.id}`);
    }
    const values = make("div", { className: "values" }, ...this.inputs.map((input) => input.element));
    this.element.append(values, this.inputs[0].slider, this.error);
  }

  update(field) {
    const described = JSON.stringify(field.inputs);
    if (described === this.described) return;
    this.described = described;
    field.inputs.forEach((input, at) => this.inputs[at].update(input));
  }

  showError(message) {
    assign(this.error, { textContent: message });
    for (const { control } of this.inputs) assign(control, { ariaInvalid: message ? "true" : null });
  }
}

class Input {
  constructor(field, input, id, on) {
    const words = [field.label, input.side?.toLowerCase()].filter(Boolean).join(", ");
    const control = (this.control = makeControl(input));
    Object.assign(control, { id, name: input.path.join("."), value: input.text });
    if (input.side) control.ariaLabel = words;
    this.unit = make("span", { className: "unit" }, input.unit ?? "");
    const box = make("span", { className: "box" }, control, this.unit);
    if (input.type === "text" && input.options.length) {
      const options = input.options.map((value) => make("option", { value }));
      box.append(make("datalist", { id: `${id}-names` }, ...options));
      control.setAttribute("list", `${id}-names`);
    }
    this.element = make("div", { className: "value" }, box);
    if (input.side) this.element.prepend(make("small", {}, input.side));
    if (input.plot) this.element.append(plotButton(words, () => on.plot(words, input)));

    this.slider = make("input", { type: "range", hidden: true, ariaLabel: `${words}, slider` });
    this.slider.dataset.key = control.name;
    const typed = () => {
      this.#showUnit();
      const text = control.value.trim();
      // Without an end of line, one pair would be taken for the name of a file.
      on.change(input.path, text && input.type === "lines" ? `${text}\n` : withUnit(text, input));
    };
    control.addEventListener("input", typed);
    this.slider.addEventListener("input", () => {
      control.value = this.slider.value;
      typed();
    });
  }

  update(input) {
    const { control, slider } = this;
    if (input.default !== null) this.#showDefault(input);
    // A value that gave way to another key is gone from the model.
    if (!input.text && document.activeElement !== control) control.value = "";
    this.#showUnit();
    // It stays through a bad value, so that the form does not jump while someone types.
    const isGone = !input.text && input.default !== null && document.activeElement !== control;
    if (!input.slider) return void (slider.hidden ||= isGone);
    const { low, high, step, value } = input.slider;
    const isHeld = document.activeElement === slider;
    const isInside = value > Number(slider.min) && value < Number(slider.max);
    if (slider.hidden || !(isHeld || isInside)) Object.assign(slider, { min: low, max: high, step });
    if (slider.hidden || !isHeld) slider.value = value;
    slider.ariaValueText = `${input.text || input.default} ${input.unit}`;
    slider.hidden = false;
  }

  #showDefault({ type, default: text }) {
    if (type === "choice") assign(this.control.options[0], { textContent: text ? `(${text})` : "–" });
    else this.control.placeholder = this.control.title = text;
  }

  #showUnit() {
    const text = this.control.value.trim() || this.control.placeholder || "";
    this.unit.hidden = /[^\d\s.,/+±%eE-]/.test(text);
  }
}

function makeControl(input) {
  if (input.type === "lines") return make("textarea", { rows: 3, spellcheck: false });
  if (input.type === "text") {
    return make("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false });
  }
  const names = new Set(["", ...input.options, input.text]);
  return make("select", {}, ...[...names].map((value) => make("option", { value }, value)));
}

function plotButton(words, onclick) {
  const line = makeSvg("path", { d: "M2 2v12h12M4.5 4c1 5 3 7 5 6.5s3-2 4-4.5" });
  const plot = button(makeSvg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, line), onclick, "plot");
  plot.ariaLabel = plot.title = `Plot against ${words.toLowerCase()}`;
  return plot;
}
