// Draws the shapes of a sketch. Text keeps its size, whatever the scale.

import { make, makeSvg } from "./dom.js";

const PADDING = { x: 34, top: 12, bottom: 34 }; // px
const OFFSET = 11; // px, from a part to its dimension line

export class Sketch {
  #svg = makeSvg("svg", { role: "img" });
  #legend = make("div", { className: "legend" });
  #caption = make("div", { className: "aside" });
  #frame = make("div", {}, this.#svg);
  #size = { width: 0 };
  #scale = 0;
  #shown = null;
  element = make("figure", { className: "sketch" }, this.#frame, make("figcaption", {}, this.#legend, this.#caption));

  constructor() {
    new ResizeObserver(([{ contentRect }]) => {
      this.#size = contentRect;
      if (this.#shown) this.#draw();
    }).observe(this.#frame);
  }

  reset() {
    this.#scale = 0;
  }

  show(sketch) {
    this.#shown = sketch;
    this.#svg.ariaLabel = this.#caption.textContent = sketch.caption;
    const looks = new Map(sketch.shapes.filter((shape) => shape[2]).map(([, look, label]) => [label, look]));
    this.#legend.replaceChildren(
      ...[...looks].map(([label, look]) => {
        const patch = makeSvg("rect", { x: 1, y: 1, width: 10, height: 10, class: `look-${look}` });
        return make("span", {}, makeSvg("svg", { viewBox: "0 0 12 12", "aria-hidden": "true" }, patch), label);
      }),
    );
    this.#draw();
  }

  #draw() {
    const { shapes, dimensions, notes } = this.#shown;
    const place = this.#fit([...shapes.flatMap(([points]) => points), ...notes.map(([at]) => at)]);
    if (!place) return;
    this.#svg.replaceChildren(
      ...shapes.map(([points, look]) =>
        makeSvg(look === "line" ? "polyline" : "polygon", { points: points.flatMap(place).map((px) => px.toFixed(1)).join(" "), class: `look-${look}` }),
      ),
      ...dimensions.flatMap(([start, end, text]) => dimension(place(start), place(end), text)),
      ...notes.map(([at, text, anchor]) => {
        const [x, y] = place(at);
        return makeSvg("text", { x, y, "text-anchor": anchor }, text);
      }),
    );
  }

  // The scale stays for as long as the sketch fits well, so that a longer part looks longer.
  #fit(points) {
    const { width, height } = this.#size;
    if (!width) return null;
    const [[left, right], [low, high]] = [0, 1].map((axis) =>
      points.reduce(([a, b], p) => [Math.min(a, p[axis]), Math.max(b, p[axis])], [Infinity, -Infinity]),
    );
    const room = height - PADDING.top - PADDING.bottom;
    const most = Math.min((width - 2 * PADDING.x) / (right - left), room / (high - low));
    this.#scale = this.#scale ? Math.min(Math.max(this.#scale, 0.6 * most), most) : 0.92 * most;
    const scale = this.#scale;
    return ([x, y]) => [
      width / 2 + scale * (x - (left + right) / 2),
      PADDING.top + room / 2 - scale * (y - (low + high) / 2),
    ];
  }
}

function dimension([ax, ay], [bx, by], text) {
  const turn = Math.atan2(by - ay, bx - ax);
  const half = Math.hypot(bx - ax, by - ay) / 2;
  const transform = `translate(${(ax + bx) / 2} ${(ay + by) / 2}) rotate(${(turn * 180) / Math.PI})`;
  const d = `M${-half} 4v${OFFSET}M${half} 4v${OFFSET}M${-half} ${OFFSET}H${half}`;
  const upright = turn > 1 ? " rotate(180)" : "";
  return [
    makeSvg("path", { d, transform, class: "dimension" }),
    makeSvg("text", { transform: `${transform} translate(0 ${OFFSET + 11})${upright}`, "text-anchor": "middle" }, text),
  ];
}
