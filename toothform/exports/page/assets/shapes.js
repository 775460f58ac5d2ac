// Poses, motions and contours. A pose [a, b, x, y] multiplies by a + ib, then adds x + iy.
// Arcs are flattened here in double precision, because a canvas loses micrometres when zoomed.

const TAU = 2 * Math.PI;
const turned = (angle, x = 0, y = 0) => [Math.cos(angle), Math.sin(angle), x, y];
const place = ([a, b, x, y], u, v) => [a * u - b * v + x, b * u + a * v + y];
const after = (p, q) => [p[0] * q[0] - p[1] * q[1], p[1] * q[0] + p[0] * q[1], ...place(p, q[2], q[3])];
const wrapped = (value, start, length) => start + ((((value - start) % length) + length) % length);

function inverse([a, b, x, y]) {
  const square = a * a + b * b;
  return after([a / square, -b / square, 0, 0], [1, 0, -x, -y]);
}

/** The pose at an input angle of what lies `ahead` radians round the part, or along its track. */
function poseOf(motion, tracks, turn, ahead = 0) {
  if (motion.track === undefined) {
    const axis = place(turned(motion.orbit * turn, ...motion.center), ...motion.throw);
    return turned(motion.angle + motion.spin * turn + ahead, ...axis);
  }
  const { start, length, angles, shifts } = tracks[motion.track];
  const along = wrapped(motion.offset + ahead + motion.rate * turn - start, 0, length);
  const at = (along / length) * (angles.length - 1);
  const index = Math.min(Math.floor(at), angles.length - 2);
  const blend = (list, i, step) => list[i] + (list[i + step] - list[i]) * (at - index);
  const shift = [1, 0, blend(shifts, 2 * index, 2), blend(shifts, 2 * index + 1, 2)];
  return after(turned(blend(angles, index, 1) + motion.spin * turn), shift);
}

/** Builds paths in pixels about the middle of a view, skipping the detail that is out of sight. */
class Tracer {
  constructor(view, sight) {
    this.view = view;
    this.sight = sight;
    this.scale = Math.hypot(view[0], view[1]);
    this.path = new Path2D();
  }

  /** `poseAt(angle)` places the pitch that lies at that angle on the part. */
  contour({ center, count, vertices, bulges, radius }, poseAt, bent) {
    if (bent && radius) return this.bentCircle(radius, poseAt);
    const middle = 2 * Math.floor(vertices.length / 4);
    let size = 0;
    for (let i = 0; i < vertices.length; i += 2) {
      size = Math.max(size, Math.hypot(vertices[i] - vertices[middle], vertices[i + 1] - vertices[middle + 1]));
    }
    const [x, y] = place([poseAt(0)[0], poseAt(0)[1], 0, 0], ...center);
    const moved = after(this.view, [1, 0, x, y]);
    for (let k = 0; k < count; k++) {
      const pose = after(moved, poseAt((TAU * k) / count));
      let from = place(pose, vertices[0], vertices[1]);
      if (k === 0) this.path.moveTo(...from);
      const distance = Math.hypot(...place(pose, vertices[middle], vertices[middle + 1]));
      const hidden = distance > this.sight + 1.5 * size * this.scale;
      for (let i = hidden ? bulges.length - 1 : 0; i < bulges.length; i++) {
        const to = place(pose, vertices[2 * i + 2], vertices[2 * i + 3]);
        this.arc(from, to, hidden ? 0 : bulges[i]);
        from = to;
      }
    }
    this.path.closePath();
  }

  circle(pose, radius) {
    const [left, right] = [-radius, radius].map((x) => place(after(this.view, pose), x, 0));
    this.path.moveTo(...left);
    this.arc(left, right, 1);
    this.arc(right, left, 1);
    this.path.closePath();
  }

  bentCircle(radius, poseAt) {
    for (let k = 0; k < 720; k++) {
      const point = place(after(this.view, poseAt((TAU * k) / 720)), radius, 0);
      this.path[k ? "lineTo" : "moveTo"](...point);
    }
    this.path.closePath();
  }

  arc(from, to, bulge) {
    const dx = to[0] - from[0], dy = to[1] - from[1], chord = Math.hypot(dx, dy);
    const middle = [(from[0] + to[0] + bulge * dy) / 2, (from[1] + to[1] - bulge * dx) / 2];
    if (Math.abs(bulge) * chord < 0.3 || Math.hypot(...middle) > this.sight + chord) {
      this.path.lineTo(...to);
      return;
    }
    const half = bulge / (1 + Math.sqrt(1 + bulge * bulge));
    this.arc(from, middle, half);
    this.arc(middle, to, half);
  }
}
