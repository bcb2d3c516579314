// The product in three dimensions. It can be turned, and a click can tell which solid it met.

import { make } from "./dom.js";

const KEYS = { ArrowLeft: [0.15, 0], ArrowRight: [-0.15, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] };
const SHARP_AFTER = 400; // ms without a change; until then it is drawn with fewer pixels

export class ProductView {
  #canvas = make("canvas", { tabIndex: 0, role: "img" });
  #ends = [make("span"), make("span")];
  #scale = make("div", { className: "scale" }, this.#ends[0], make("i"), this.#ends[1]);
  #caption = make("div", { className: "aside" });
  #scene = null;
  #turn = null; // the viewer's yaw and pitch
  #pieces = new Int16Array();
  #drag = null;
  #timer = 0;
  #renderer = new Worker("render.js", { type: "module" });
  #isRendering = false;
  #waiting = null; // the density of the picture that is wanted next
  element = make("figure", { className: "product" }, this.#canvas, make("figcaption", {}, this.#scale, this.#caption));

  // `choose(path)` takes the table of the wall that was clicked.
  constructor(choose = null) {
    const canvas = this.#canvas;
    this.choose = choose;
    this.#renderer.onmessage = ({ data }) => this.#paint(data);
    new ResizeObserver(() => this.#redraw()).observe(canvas);
    canvas.onpointerdown = (event) => {
      this.#drag = { x: event.clientX, y: event.clientY, way: 0 };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => (this.#drag ? this.#follow(event) : this.#point(event));
    canvas.onpointercancel = () => (this.#drag = null);
    canvas.onpointerup = (event) => {
      const table = this.#drag?.way < 4 && this.#pieceAt(event)?.table;
      this.#drag = null;
      if (table) this.choose?.(table);
    };
    canvas.onkeydown = (event) => {
      if (!KEYS[event.key]) return;
      event.preventDefault();
      this.#turnBy(...KEYS[event.key]);
    };
  }

  reset() {
    this.#scene = this.#turn = null;
    this.#canvas.width = 0; // this clears it
    this.#caption.textContent = "";
  }

  show(scene) {
    this.#scene = scene;
    this.element.hidden = !scene;
    if (!scene) return;
    this.#turn ??= scene.turn;
    const hint = this.choose && scene.pieces.some((piece) => piece.table) ? " Click a wall to change it." : "";
    this.#canvas.ariaLabel = this.#caption.textContent = `${scene.caption} Drag to turn it.${hint}`;
    this.#ends.forEach((end, at) => (end.textContent = scene.scale[at]));
    const colours = scene.colours.map((colour) => `rgb(${colour})`);
    this.#scale.querySelector("i").style.background = `linear-gradient(to right, ${colours})`;
    this.#redraw();
  }

  #follow({ clientX: x, clientY: y }) {
    const [across, down] = [x - this.#drag.x, y - this.#drag.y];
    this.#drag = { x, y, way: this.#drag.way + Math.hypot(across, down) };
    this.#turnBy(-across / 120, down / 120);
  }

  #turnBy(yaw, pitch) {
    if (!this.#scene) return;
    this.#turn = [this.#turn[0] + yaw, Math.max(-1.4, Math.min(1.4, this.#turn[1] + pitch))];
    this.#redraw();
  }

  #point(event) {
    const piece = this.#pieceAt(event);
    this.#canvas.title = piece?.label ?? "";
    this.#canvas.style.cursor = piece?.table && this.choose ? "pointer" : "grab";
  }

  #pieceAt({ offsetX, offsetY }) {
    const { width, clientWidth } = this.#canvas;
    const [column, row] = [offsetX, offsetY].map((at) => Math.floor((at * width) / clientWidth));
    return this.#scene?.pieces[this.#pieces[row * width + column]];
  }

  #redraw() {
    clearTimeout(this.#timer);
    this.#draw(0.75);
    this.#timer = setTimeout(() => this.#draw(2), SHARP_AFTER);
  }

  #draw(density) {
    const canvas = this.#canvas;
    this.#waiting = this.#isRendering ? density : null;
    if (this.#isRendering || !this.#scene || !canvas.clientWidth) return;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.ceil(side * density));
    this.#isRendering = true;
    this.#renderer.postMessage({ scene: this.#scene, turn: this.#turn, width, height });
  }

  #paint({ image, pieces }) {
    const { width, height } = image;
    this.#isRendering = false;
    // A picture of a product that has been closed since is dropped.
    if (this.#scene) Object.assign(this.#canvas, { width, height }).getContext("2d").putImageData(image, 0, 0);
    this.#pieces = pieces;
    if (this.#waiting) this.#draw(this.#waiting);
  }
}
