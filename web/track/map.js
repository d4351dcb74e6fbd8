import { extent, polyline } from "../common/chart.js";
import { fill, svg } from "../common/dom.js";
import { fixed } from "../common/format.js";
import { mapAxes, wholeMap, withinAxes } from "../map/measures.js";
import { Framing, MapView } from "../map/view.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {import("../map/camera.js").Camera} Camera */

/** Points are dotted when they lie at least this many pixels apart. */
const DOT_SPACING = 7;
const LEAST_CLOSE_ZOOM = 3;

/** The road, its centre line and points, its start, and the places of its warnings. */
export class TrackMap {
  #framing = new Framing(() => this.#draw());
  #cursor = svg("g");
  /** @type {number | undefined} */
  #marked;
  /** The place of the warning that was last asked for. @type {Point | undefined} */
  #shown;
  view = new MapView("The track", this.#framing);

  /** @param {import("./shape.js").TrackData} track @param {import("./shape.js").Shape} shape */
  constructor(track, shape) {
    this.track = track;
    this.shape = shape;
    /** @type {import("../map/speed_line.js").SpeedLine | undefined} */
    this.line = shape.line;
  }

  /** Draws this path in place of the centre line. @param {import("../map/speed_line.js").SpeedLine} line */
  show(line) {
    this.line = line;
    this.mark(undefined);
    this.#draw();
  }

  /** Zooms in on a place. @param {Point} point */
  closeOn(point) {
    const whole = this.#wholeTrack();
    const [x, y] = whole.project(point);
    const zoom = Math.min(...whole.size) / (12 * this.shape.road.width * whole.scale);
    this.#shown = point;
    this.#framing.set(Math.max(zoom, LEAST_CLOSE_ZOOM), [
      x - whole.size[0] / 2,
      y - whole.size[1] / 2,
    ]);
    this.view.element.scrollIntoView({ block: "nearest" });
  }

  /** Rings one point of the centre line, or none. @param {number | undefined} sample */
  mark(sample) {
    this.#marked = sample;
    if (sample === undefined || this.view.size[0] === 0) return fill(this.#cursor);
    const [cx, cy] = this.#framing
      .applyTo(this.#wholeTrack())
      .project((this.line?.points ?? this.shape.centre)[sample]);
    fill(this.#cursor, svg("circle", { class: "cursor", cx, cy, r: 7 }));
  }

  #wholeTrack() {
    const projected = this.track.projection ? [this.track.projection.point] : [];
    const points = [...this.shape.road.points, ...this.shape.backdrop.points, ...projected];
    return wholeMap(this.view.size, points);
  }

  /** @param {Camera} camera */
  #centreLine(camera) {
    const { points, length, closed } = this.track;
    const places = this.shape.centre.map(camera.project);
    const dotted = places.length === points && (length / points) * camera.scale >= DOT_SPACING;
    const dots = dotted ? places.filter((place) => !camera.beyond(place)) : [];
    return [
      svg("path", { class: "centre", d: polyline(places) + (closed ? "z" : "") }),
      svg("path", { class: "dots", d: dots.map((place) => `${polyline([place])}h0.1`).join("") }),
    ];
  }

  /** A line across the road, and an arrow the way that it runs. @param {Camera} camera */
  #start(camera) {
    const [[x, y], next] = this.shape.centre.slice(0, 2).map(camera.project);
    const degrees = (Math.atan2(next[1] - y, next[0] - x) * 180) / Math.PI;
    const half = Math.max((this.shape.width[0] * camera.scale) / 2, 7);
    const d = `M0 ${-half}V${half}M0 0H24m-7 -5l7 5l-7 5`;
    const [dx, dy] = [Math.sin((degrees * Math.PI) / 180), -Math.cos((degrees * Math.PI) / 180)];
    return [
      svg("path", { class: "start", d, transform: `translate(${x} ${y}) rotate(${degrees})` }),
      svg(
        "text",
        { class: "middle", x: x + dx * (half + 18), y: y + dy * (half + 10) + 4 },
        "start",
      ),
    ];
  }

  /** Leaves out a standing start, and the stop at the end of an open road.
   * @param {Camera} camera @param {import("../map/speed_line.js").SpeedLine} line */
  #slowest(camera, { points, speed }) {
    const from = speed.findIndex((each, k) => speed[k + 1] < each);
    const to = speed.findLastIndex((each, k) => speed[k - 1] < each);
    const looped = this.track.closed && Math.min(speed[0], speed[speed.length - 1]) > 0.5;
    if (!looped && !(from >= 0 && to > from)) return [];
    const part = looped ? speed : speed.slice(from, to);
    const k = speed.indexOf(extent(part)[0], looped ? 0 : from);
    const [cx, cy] = camera.project(points[k]);
    const side = cx > camera.size[0] / 2 ? -1 : 1;
    return [
      svg("circle", { class: "slowest", cx, cy, r: 5 }),
      svg(
        "text",
        { class: `readout-text ${side < 0 ? "end" : ""}`, x: cx + 9 * side, y: cy - 6 },
        `slowest: ${fixed(speed[k], 1)} m/s`,
      ),
    ];
  }

  /** @param {Camera} camera */
  #warnings(camera) {
    return this.track.warnings.map(({ message, where }, k) => {
      if (!where) return false;
      const [x, y] = camera.project(where);
      return svg(
        "g",
        { class: "warning", transform: `translate(${x} ${y})` },
        svg("title", {}, message),
        where === this.#shown && svg("circle", { class: "leak", r: 26 }),
        svg("path", { d: "M0 0L-7 -12A9 9 0 1 1 7 -12Z" }),
        svg("text", { class: "title middle", y: -14, fill: "#111" }, k + 1),
      );
    });
  }

  /** @param {Camera} camera */
  #projection(camera) {
    if (!this.track.projection) return [];
    const [point, foot] = [this.track.projection.point, this.track.projection.foot].map(
      camera.project,
    );
    return [
      svg("path", { class: "projection", d: polyline([point, foot]) }),
      svg("circle", { class: "projection", cx: point[0], cy: point[1], r: 3.5 }),
    ];
  }

  #draw() {
    if (this.view.size[0] === 0) return;
    const camera = this.#framing.applyTo(this.#wholeTrack());
    const { line } = this;
    const { map } = this.track.backdrop;
    fill(
      this.view.picture,
      mapAxes(camera, "m"),
      withinAxes(camera, [
        ...(map ? [] : this.shape.road.draw(camera)),
        ...this.shape.backdrop.draw(camera),
        ...(map && !line ? [svg("g", { class: "over-map" }, this.shape.road.draw(camera))] : []),
        ...this.shape.zones(camera),
        ...(line ? line.draw(camera) : this.#centreLine(camera)),
        ...(line ? this.#slowest(camera, line) : []),
        ...this.#start(camera),
        ...this.#projection(camera),
        ...this.#warnings(camera),
        this.#cursor,
      ]),
      line?.legend(),
    );
    this.mark(this.#marked);
  }
}
