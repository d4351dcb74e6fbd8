// Draws the trajectories that each car chose among.

import { polyline } from "../common/chart.js";
import { svg } from "../common/dom.js";
import { STANDING_ORDER, standingOf } from "../decision/standing.js";
import { carClass } from "./run.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {import("../map/camera.js").Camera} Camera */
/** @typedef {import("./log.js").Entry} Entry */

/** A Catmull-Rom spline through a path's few points. @param {Camera} camera @param {Point[]} path */
function spline(camera, path) {
  const places = path.map(camera.project);
  if (places.length < 3) return polyline(places);
  /** Beyond an end, the path carries on as a parabola. @type {(ends: Point[]) => number[]} */
  const beyond = ([a, b, c]) => [0, 1].map((axis) => 3 * (a[axis] - b[axis]) + c[axis]);
  const all = [beyond(places), ...places, beyond(places.toReversed())];
  const handle = (/** @type {number} */ k, /** @type {number} */ pull) =>
    [0, 1].map((axis) =>
      (all[k][axis] + (pull * (all[k + 1][axis] - all[k - 1][axis])) / 6).toFixed(1),
    );
  const curves = places
    .slice(1)
    .map((_, k) => `C${handle(k + 1, 1)} ${handle(k + 2, -1)} ${handle(k + 2, 0)}`);
  return `M${handle(1, 0)}${curves.join("")}`;
}

/**
 * Paths of one kind as one element, which is quicker to draw. Candidates that differ only in speed
 * lie on one line, so each ends in a dot.
 * @param {Camera} camera @param {Point[][]} paths @param {string} kind */
function trajectories(camera, paths, kind) {
  const drawn = paths.filter((path) => path.length > 0);
  if (drawn.length === 0) return [];
  const tips = drawn.map((path) => `${polyline([camera.project(path[path.length - 1])])}h0.1`);
  return [
    svg("path", {
      class: `trajectory ${kind}`,
      d: drawn.map((path) => spline(camera, path)).join(""),
    }),
    svg("path", { class: `tip ${kind}`, d: tips.join("") }),
  ];
}

/** @param {Camera} camera @param {Entry} entry */
function ownFan(camera, { decision, rowPaths }) {
  const standings = decision.rows.map(standingOf);
  return STANDING_ORDER.toReversed().flatMap((standing) =>
    trajectories(
      camera,
      rowPaths.filter((_, row) => standings[row] === standing),
      standing,
    ),
  );
}

/** @param {Camera} camera @param {Entry} entry */
function foreseenFan(camera, { decision, columnPaths }) {
  return [
    ...trajectories(camera, columnPaths, "foreseen"),
    ...trajectories(camera, [columnPaths[decision.column]], "expected"),
  ];
}

/**
 * Each car's fan from its own latest decision. A car that plays no game gets the fan that the
 * other foresaw for it. A field shows only the followed car's.
 * @param {Camera} camera
 * @param {(Entry | undefined)[]} entries For each car.
 * @param {number} focus The car whose fan is on top.
 */
export function drawCandidates(camera, entries, focus) {
  return (entries.length !== 2 ? [focus] : [1 - focus, focus]).map((car) => {
    const [own, other] = [entries[car], entries.length === 2 && entries[1 - car]];
    const fan = own ? ownFan(camera, own) : other && foreseenFan(camera, other);
    return svg("g", { class: `fan ${carClass(car)} ${car === focus ? "" : "behind"}` }, fan);
  });
}

/** The trajectories of the row and the column that the reader points at.
 * @param {Camera} camera @param {Entry | undefined} entry @param {import("../decision/decision.js").Pointed} pointed */
export function drawPointed(camera, entry, { row, column }) {
  if (!entry || row === undefined || row >= entry.rowPaths.length) return [];
  /** @type {(path: Point[] | undefined, kind: string) => SVGElement[]} */
  const lit = (path = [], kind) => [
    svg("path", { class: "glow", d: spline(camera, path) }),
    ...trajectories(camera, [path], `${kind} pointed`),
  ];
  return [
    ...lit(entry.columnPaths[column ?? entry.decision.column], "reply"),
    ...lit(entry.rowPaths[row], standingOf(entry.decision.rows[row])),
  ];
}
