// The product in three dimensions. A ray through each pixel finds the nearest solid, so no order of
// drawing is needed, and a click can tell which solid it met. x points right, y up, z to the viewer.

import { make } from "./dom.js";

const LIGHTS = [0.78, 1, 0.9]; // of a face that looks along each axis
const KEYS = { ArrowLeft: [0.15, 0], ArrowRight: [-0.15, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] };
const SHARP_AFTER = 150; // ms without a change; until then it is drawn with fewer pixels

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
  element = make("figure", { className: "product" }, this.#canvas, make("figcaption", {}, this.#scale, this.#caption));

  // `choose(path)` takes the table of the wall that was clicked.
  constructor(choose = null) {
    const canvas = this.#canvas;
    this.choose = choose;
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
    this.#turn = null;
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
    if (!this.#scene || !canvas.clientWidth) return;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.ceil(side * density));
    const { image, pieces } = render(this.#scene, viewFrom(...this.#turn), width, height);
    Object.assign(canvas, { width, height }).getContext("2d").putImageData(image, 0, 0);
    this.#pieces = pieces;
  }
}

// The viewer's right, up and backward directions.
function viewFrom(yaw, pitch) {
  const [s, c, sp, cp] = [Math.sin(yaw), Math.cos(yaw), Math.sin(pitch), Math.cos(pitch)];
  return [[c, 0, -s], [-sp * s, cp, -sp * c], [cp * s, sp, cp * c].map((part) => part || 1e-9)];
}

// The least and the greatest place of a brick along a direction.
function extent(low, high, direction) {
  const end = (pick) => direction.reduce((sum, part, k) => sum + pick(part * low[k], part * high[k]), 0);
  return [end(Math.min), end(Math.max)];
}

function render({ items, pieces: shown }, [right, up, way], width, height) {
  const seen = items.map(([low, high]) => [extent(low, high, right), extent(low, high, up)]);
  const [[left, end], [bottom, top]] = [0, 1].map((k) =>
    seen.reduce(([a, b], each) => [Math.min(a, each[k][0]), Math.max(b, each[k][1])], [Infinity, -Infinity]),
  );
  const pixel = 1.04 * Math.max((end - left) / width, (top - bottom) / height);
  const [x0, y0] = [(left + end - width * pixel) / 2, (bottom + top + height * pixel) / 2];
  const depth = new Float32Array(width * height).fill(-1e9);
  const light = new Float32Array(width * height);
  const pieces = new Int16Array(width * height).fill(-1);
  const [start, found] = [[0, 0, 0], { distance: 0, light: 0 }];
  items.forEach((item, number) => {
    const [xs, ys] = seen[number];
    for (let row = Math.ceil((y0 - ys[1]) / pixel); row <= (y0 - ys[0]) / pixel; row++) {
      for (let column = Math.ceil((xs[0] - x0) / pixel); column <= (xs[1] - x0) / pixel; column++) {
        for (let k = 0; k < 3; k++) start[k] = (x0 + column * pixel) * right[k] + (y0 - row * pixel) * up[k];
        const at = row * width + column;
        if (!hit(item, start, way, found) || found.distance <= depth[at]) continue;
        depth[at] = found.distance;
        light[at] = found.light;
        pieces[at] = item[2];
      }
    }
  });
  const differs = (a, b) =>
    pieces[a] !== pieces[b] || Math.abs(light[a] - light[b]) > 0.07 || Math.abs(depth[a] - depth[b]) > 8 * pixel;
  const image = new ImageData(width, height);
  for (let at = width; at < pieces.length; at++) {
    const isEdge = differs(at, at - 1) || differs(at, at - width);
    if (pieces[at] < 0 && !isEdge) continue;
    const colour = shown[pieces[at]]?.colour ?? [128, 128, 128];
    for (let k = 0; k < 3; k++) image.data[4 * at + k] = colour[k] * (isEdge ? 0.5 : light[at]);
    image.data[4 * at + 3] = 255;
  }
  return { image, pieces };
}

// Where a ray leaves a brick or a cylinder toward the viewer, and the light of that face.
function hit([low, high, , roundAlong], start, way, found) {
  let [near, far] = [Infinity, -Infinity];
  for (let k = 0; k < 3; k++) {
    const a = (low[k] - start[k]) / way[k];
    const b = (high[k] - start[k]) / way[k];
    far = Math.max(far, Math.min(a, b));
    if (Math.max(a, b) >= near) continue;
    near = Math.max(a, b);
    found.light = LIGHTS[k];
  }
  if (roundAlong >= 0) {
    const [i, j] = [(roundAlong + 1) % 3, (roundAlong + 2) % 3];
    const radius = (high[i] - low[i]) / 2;
    const [x, y, run] = [start[i] - low[i] - radius, start[j] - low[j] - radius, way[i] ** 2 + way[j] ** 2];
    const closest = -(x * way[i] + y * way[j]) / run;
    const half = Math.sqrt(Math.max(radius ** 2 - x * x - y * y + run * closest ** 2, 0) / run);
    if (closest + half < near) {
      near = closest + half;
      found.light = LIGHTS[j] + (LIGHTS[i] - LIGHTS[j]) * ((x + near * way[i]) / radius) ** 2;
    }
    far = Math.max(far, closest - half);
  }
  found.distance = near;
  return near > far;
}
