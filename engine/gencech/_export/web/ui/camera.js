// Where the scene lies in a pane. The view is orthographic, and in the plane it looks straight down.

import { along, minus } from "../engine/witnesses.js";

export class Camera {
  /** @param {number} dimension */
  constructor(dimension) {
    this.middle = Array(dimension).fill(0);
    this.scale = 1; // Pixels to a unit of length.
    this.width = this.height = 1;
    this.around = this.above = 0;
    /** @type {number[][]} The directions to the right, up, and towards the eye. */
    this.axes = [
      [1, 0],
      [0, 1],
    ];
    /** @type {import("../engine/meeting.js").Ball[] | null} While set, these stay in sight. */
    this.fitted = null;
    if (dimension === 3) this.turn(0.49, 0.42);
  }

  /**
   * @param {number} around
   * @param {number} above
   */
  turn(around, above) {
    this.around += around;
    this.above = Math.min(Math.max(this.above + above, -1.57), 1.57);
    const [c, s] = [Math.cos(this.around), Math.sin(this.around)];
    const [flat, rise] = [Math.cos(this.above), Math.sin(this.above)];
    this.axes = [
      [c, s, 0],
      [-s * rise, c * rise, flat],
      [s * flat, -c * flat, rise],
    ];
  }

  /** @param {number[]} point */
  pixelOf(point) {
    const [right, up] = this.axes;
    let x = 0,
      y = 0;
    for (let axis = 0; axis < right.length; axis++) {
      const offset = point[axis] - this.middle[axis];
      x += offset * right[axis];
      y += offset * up[axis];
    }
    return [this.width / 2 + this.scale * x, this.height / 2 - this.scale * y];
  }

  /**
   * The point under a pixel that is as deep as another.
   * @param {number[]} pixel
   * @param {number[]} [beside]
   */
  pointAt(pixel, beside = this.middle) {
    const [x, y] = minus(pixel, this.pixelOf(beside));
    return along(along(beside, x / this.scale, this.axes[0]), -y / this.scale, this.axes[1]);
  }

  /** @param {number[]} shift In pixels. */
  pan([x, y]) {
    this.middle = this.pointAt([this.width / 2 - x, this.height / 2 - y]);
    this.fitted = null;
  }

  /**
   * @param {number} factor
   * @param {number[]} [pixel] It stays where it is.
   */
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const point = this.pointAt(pixel);
    this.scale = Math.min(Math.max(this.scale * factor, 1e-100), 1e100);
    this.pan(minus(pixel, this.pixelOf(point)));
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    [this.width, this.height] = [Math.max(width, 1), Math.max(height, 1)];
    if (this.fitted) this.fit(this.fitted);
  }

  /** @param {import("../engine/meeting.js").Ball[]} balls */
  fit(balls) {
    const bounds = this.middle.map((_, axis) => [
      balls.reduce((low, ball) => Math.min(low, ball.center[axis] - ball.radius), Infinity),
      balls.reduce((high, ball) => Math.max(high, ball.center[axis] + ball.radius), -Infinity),
    ]);
    this.middle = bounds.map(([low, high]) => (low + high) / 2);
    let [across, up] = bounds.map(([low, high]) => high - low);
    if (this.middle.length === 3) {
      across = up =
        2 * Math.max(...balls.map((x) => Math.hypot(...minus(x.center, this.middle)) + x.radius));
    }
    const scale = 0.86 * Math.min(this.width / across, this.height / up);
    this.scale = Number.isFinite(scale) ? scale : this.height / 4;
    this.fitted = balls;
  }
}
