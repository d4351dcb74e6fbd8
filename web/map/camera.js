import { extent } from "../common/chart.js";

/** @typedef {import("../common/numbers.js").Point} Point */

/** Maps the ground on to a picture, at one scale in every direction. */
export class Camera {
  /**
   * @param {Point} size The picture's, in pixels.
   * @param {Point} centre The place in the middle of the picture.
   * @param {number} scale Pixels to a unit of length.
   * @param {number} angle The direction that points to the right.
   */
  constructor(size, centre, scale, angle = 0) {
    this.size = size;
    this.centre = centre;
    this.scale = scale;
    this.angle = angle;
    this.cos = Math.cos(angle);
    this.sin = Math.sin(angle);
  }

  /**
   * The camera that sees all the points, with `room` on the ground and `margin` in pixels to spare.
   * @param {Point} size
   * @param {Point[]} points
   */
  static fitting(size, points, { angle = 0, room = 0, margin = 0 }) {
    const turned = new Camera([0, 0], points[0], 1, angle);
    const places = points.map(turned.project);
    const [across, down] = [0, 1].map((axis) => extent(places.map((place) => place[axis])));
    const scales = [across, down].map(
      ([least, most], axis) => Math.max(size[axis] - 2 * margin, 1) / (most - least + 2 * room),
    );
    const centre = turned.ground([(across[0] + across[1]) / 2, (down[0] + down[1]) / 2]);
    return new Camera(size, centre, Math.min(...scales), angle);
  }

  /** @type {(point: Point) => Point} */
  project = ([x, y]) => {
    const [dx, dy] = [(x - this.centre[0]) * this.scale, (y - this.centre[1]) * this.scale];
    return [
      this.size[0] / 2 + dx * this.cos + dy * this.sin,
      this.size[1] / 2 + dx * this.sin - dy * this.cos,
    ];
  };

  /** The inverse of `project`. @param {Point} place @returns {Point} */
  ground([x, y]) {
    const [dx, dy] = [(x - this.size[0] / 2) / this.scale, (y - this.size[1] / 2) / this.scale];
    return [
      this.centre[0] + dx * this.cos + dy * this.sin,
      this.centre[1] + dx * this.sin - dy * this.cos,
    ];
  }

  /** A bit for each side of the picture that a place lies well beyond. @param {Point} place */
  beyond([x, y], margin = 12) {
    const [right, bottom] = [this.size[0] + margin, this.size[1] + margin];
    return (
      (x < -margin ? 1 : 0) | (x > right ? 2 : 0) | (y < -margin ? 4 : 0) | (y > bottom ? 8 : 0)
    );
  }

  /** Equal for cameras that draw the same picture. */
  get key() {
    return [this.size, this.centre, this.scale, this.angle].join();
  }
}
