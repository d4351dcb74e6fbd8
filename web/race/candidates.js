// Draws the trajectories that each car chose among.

import { polyline } from "../common/chart.js";
import { svg } from "../common/dom.js";
import { backToFront, standingOf } from "../decision/standing.js";
import { CARS } from "./run.js";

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

/** Candidates that differ only in speed lie on one line, so each ends in a dot.
 * @param {Camera} camera @param {Point[]} path @param {string} kind @param {number} position */
function trajectory(camera, path, kind, position) {
  if (path.length === 0) return [];
  const [cx, cy] = camera.project(path[path.length - 1]).map((value) => value.toFixed(1));
  return [
    svg("path", {
      class: `trajectory ${kind}`,
      d: spline(camera, path),
      "data-position": position,
    }),
    svg("circle", { class: `tip ${kind}`, cx, cy, r: kind.includes("played") ? 3.2 : 2 }),
  ];
}

/**
 * Each car's fan from its own latest decision. A car that plays no game gets the fan that the
 * other expected of it.
 * @param {Camera} camera
 * @param {(Entry | undefined)[]} entries For each car.
 * @param {number} focus The car whose fan is on top.
 */
export function drawCandidates(camera, entries, focus) {
  return [1 - focus, focus].map((car) => {
    const [own, other] = [entries[car], entries[1 - car]];
    const chosen =
      own &&
      backToFront(own.decision.rows).flatMap(({ position, standing }) =>
        trajectory(camera, own.rowPaths[position], standing, position),
      );
    const expected = () =>
      other?.columnPaths.flatMap((path, j) =>
        trajectory(camera, path, j === other.decision.column ? "foreseen expected" : "foreseen", j),
      );
    return svg(
      "g",
      { class: `fan ${CARS[car]} ${car === focus ? "" : "behind"}` },
      chosen ?? expected(),
    );
  });
}

/** The trajectories of the row and the column that the reader points at.
 * @param {Camera} camera @param {Entry | undefined} entry @param {import("../decision/decision.js").Pointed} pointed */
export function drawPointed(camera, entry, { row, column }) {
  if (!entry || row === undefined || row >= entry.rowPaths.length) return [];
  /** @type {(path: Point[] | undefined, kind: string, position: number) => SVGElement[]} */
  const lit = (path = [], kind, position) => [
    svg("path", { class: "glow", d: spline(camera, path) }),
    ...trajectory(camera, path, `${kind} pointed`, position),
  ];
  const reply = column ?? entry.decision.column;
  return [
    ...lit(entry.columnPaths[reply], "reply", reply),
    ...lit(entry.rowPaths[row], standingOf(entry.decision.rows[row]), row),
  ];
}
