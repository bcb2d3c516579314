// Draws a scene, on a thread of its own so that no number waits for it. A ray through each pixel finds
// the nearest solid, so no order of drawing is needed. x points right, y up, z to the viewer.

const LIGHTS = [0.78, 1, 0.9]; // of a face that looks along each axis
const OUTLINE = [128, 128, 128];

// The reply has the image, and the number of the piece at each pixel.
onmessage = ({ data: { scene, turn, width, height } }) => {
  const { image, pieces } = render(scene, viewFrom(...turn), width, height);
  postMessage({ image, pieces }, [image.data.buffer, pieces.buffer]);
};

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
  items.forEach(([low, high, piece, roundAlong], number) => {
    const [xs, ys] = seen[number];
    for (let row = Math.ceil((y0 - ys[1]) / pixel); row <= (y0 - ys[0]) / pixel; row++) {
      for (let column = Math.ceil((xs[0] - x0) / pixel); column <= (xs[1] - x0) / pixel; column++) {
        for (let k = 0; k < 3; k++) start[k] = (x0 + column * pixel) * right[k] + (y0 - row * pixel) * up[k];
        const at = row * width + column;
        if (!hit(low, high, roundAlong, start, way, found) || found.distance <= depth[at]) continue;
        depth[at] = found.distance;
        light[at] = found.light;
        pieces[at] = piece;
      }
    }
  });
  const differs = (a, b) =>
    pieces[a] !== pieces[b] || Math.abs(light[a] - light[b]) > 0.07 || Math.abs(depth[a] - depth[b]) > 8 * pixel;
  const rgba = new Uint8ClampedArray(4 * width * height);
  for (let at = width; at < pieces.length; at++) {
    const isEdge = differs(at, at - 1) || differs(at, at - width);
    if (pieces[at] < 0 && !isEdge) continue;
    const colour = shown[pieces[at]]?.colour ?? OUTLINE;
    for (let k = 0; k < 3; k++) rgba[4 * at + k] = colour[k] * (isEdge ? 0.5 : light[at]);
    rgba[4 * at + 3] = 255;
  }
  return { image: new ImageData(rgba, width, height), pieces };
}

// Where a ray leaves a brick or a cylinder toward the viewer, and the light of that face.
function hit(low, high, roundAlong, start, way, found) {
  let near = Infinity;
  let far = -Infinity;
  for (let k = 0; k < 3; k++) {
    const a = (low[k] - start[k]) / way[k];
    const b = (high[k] - start[k]) / way[k];
    far = Math.max(far, Math.min(a, b));
    if (Math.max(a, b) >= near) continue;
    near = Math.max(a, b);
    found.light = LIGHTS[k];
  }
  if (roundAlong >= 0) {
    const i = (roundAlong + 1) % 3;
    const j = (roundAlong + 2) % 3;
    const radius = (high[i] - low[i]) / 2;
    const x = start[i] - low[i] - radius;
    const y = start[j] - low[j] - radius;
    const run = way[i] ** 2 + way[j] ** 2;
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
