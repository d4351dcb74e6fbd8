// Draws the cars, where they have been, and what happened to them there.

import { extent, polyline } from "../common/chart.js";
import { range, svg } from "../common/dom.js";
import { significant } from "../common/format.js";
import { speedLine } from "../map/speed_line.js";
import { EVENTS, eventSign, isDecision } from "./events.js";
import { carClass, carName } from "./run.js";

/** @typedef {import("./replay.js").Replay} Replay */
/** @typedef {import("../map/camera.js").Camera} Camera */
/** @typedef {import("./run.js").Body} Body */
/** @typedef {ReturnType<Replay["state"]>} State */
/** @typedef {NonNullable<ReturnType<import("./account.js").Account["view"]>>} View */

const MOST_TRAIL_POINTS = 400;

/** A car shorter than this many pixels gets a ring, by which to find it. */
const SMALL_CAR = 9;
/** In pixels. */
const LABEL = { height: 13, letter: 7 };

/** @param {Camera} camera @param {Pick<State, "place" | "heading">} state @param {Body} body @param {string} kind */
function carShape(camera, { place, heading }, body, kind) {
  const [x, y] = camera.project(place);
  const [length, width] = [body.length * camera.scale, body.width * camera.scale];
  const degrees = ((camera.angle - heading) * 180) / Math.PI;
  const nose = polyline([
    [0.12 * length, -0.32 * width],
    [0.36 * length, 0],
    [0.12 * length, 0.32 * width],
  ]);
  return svg(
    "g",
    {
      class: kind,
      transform: `translate(${x.toFixed(2)} ${y.toFixed(2)}) rotate(${degrees.toFixed(2)})`,
    },
    svg("rect", { x: -length / 2, y: -width / 2, width: length, height: width }),
    length >= SMALL_CAR ? svg("path", { d: `${nose}z` }) : svg("circle", { r: 7 }),
  );
}

/** Two cars have their labels on opposite sides, so that they never meet. A field's are above.
 * @param {Camera} camera @param {State[]} states @param {Body[]} bodies */
function labelPlaces(camera, states, bodies) {
  const places = states.map((state) => camera.project(state.place));
  const upper = places.length < 2 || places[0][1] <= places[1][1] ? 0 : 1;
  return places.map(([x, y], car) => {
    const turn = states[car].heading - camera.angle;
    const { length, width } = bodies[car];
    const height = Math.abs(Math.sin(turn)) * length + Math.abs(Math.cos(turn)) * width;
    const clear = Math.max((height * camera.scale) / 2, 7) + 5;
    return {
      x: x.toFixed(1),
      y: (car === upper || places.length > 2 ? y - clear : y + clear + 9).toFixed(1),
    };
  });
}

/** Text that stays legible over lines. @param {string} kind @param {{ x: string, y: string }} at @param {string} text */
function label(kind, at, text) {
  return ["backing", kind].map((layer) =>
    svg("text", { class: `label middle ${layer}`, ...at }, text),
  );
}

/** In a crowd a label that would lie on another is left out, but never the followed car's.
 * @param {Camera} camera @param {Replay} replay @param {Body[]} bodies @param {number} step @param {number} followed */
export function drawCars(camera, replay, bodies, step, followed) {
  const states = replay.cars.map((car) => replay.state(car, step));
  const places = labelPlaces(camera, states, bodies);
  const labelled = [followed];
  for (const car of replay.cars) {
    const apart = (/** @type {number} */ other) =>
      Math.abs(+places[car].y - +places[other].y) > LABEL.height ||
      Math.abs(+places[car].x - +places[other].x) >
        (LABEL.letter * (carName(car) + carName(other)).length) / 2;
    if (labelled.every(apart)) labelled.push(car);
  }
  return [
    ...replay.cars
      .toReversed()
      .map((car) => carShape(camera, states[car], bodies[car], `car ${carClass(car)}`)),
    ...labelled
      .toSorted((a, b) => a - b)
      .flatMap((car) => label(carClass(car), places[car], carName(car))),
  ];
}

/** @param {Camera} camera @param {import("./run.js").Obstacle[]} obstacles @param {number} step */
export function drawObstacles(camera, obstacles, step) {
  return obstacles
    .filter(({ lastStep }) => step <= lastStep)
    .map((box) => carShape(camera, box, box, "obstacle"));
}

/** Where one car's pilot takes the cars to be. The ring round each is two deviations of its doubt.
 * @param {Camera} camera @param {View} view @param {Body} own @param {Body} other */
export function drawBeliefs(camera, { bodies }, own, other) {
  return bodies.flatMap((believed, k) => {
    const [cx, cy] = camera.project(believed.place).map((value) => value.toFixed(2));
    return [
      carShape(camera, believed, k === 0 ? own : other, "believed"),
      svg("circle", { class: "doubt", cx, cy, r: (2 * believed.error * camera.scale).toFixed(2) }),
    ];
  });
}

/** Both cars at some earlier steps, each with how long ago that was.
 * @param {Camera} camera @param {Replay} replay @param {Body[]} bodies @param {number} step @param {number[]} ago In seconds. */
export function drawGhosts(camera, replay, bodies, step, ago) {
  return ago.flatMap((seconds) => {
    const then = step - seconds / replay.timeStep;
    if (then < 0) return [];
    const states = replay.cars.map((car) => replay.state(car, then));
    const places = labelPlaces(camera, states, bodies);
    const legible = bodies[0].length * camera.scale >= SMALL_CAR;
    return replay.cars.flatMap((car) => [
      carShape(camera, states[car], bodies[car], `ghost ${carClass(car)}`),
      ...(legible ? label(carClass(car), places[car], `${significant(-seconds)} s`) : []),
    ]);
  });
}

/** The samples are at fixed steps, or a trail would shimmer as it grew.
 * @param {number} from @param {number} to */
export function trailSteps(from, to) {
  const stride = 2 ** Math.max(Math.ceil(Math.log2((to - from) / MOST_TRAIL_POINTS)), 0);
  const first = Math.ceil(Math.max(from, 0) / stride);
  const count = Math.max(Math.floor(to / stride) - first + 1, 0);
  return [...range(count).map((k) => (first + k) * stride), to];
}

/** @param {Camera} camera @param {Replay} replay @param {number[]} steps */
export function drawTrails(camera, replay, steps) {
  return replay.cars.toReversed().map((car) => {
    const places = steps.map((step) => camera.project(replay.state(car, step).place));
    return svg("path", { class: `trail ${carClass(car)}`, d: polyline(places) });
  });
}

/** One car's trail, in the colours of all its speeds. @param {Replay} replay @param {number} car @param {number[]} steps */
export function speedTrail(replay, car, steps) {
  const states = steps.map((step) => replay.state(car, step));
  return speedLine(
    states.map(({ place }) => place),
    states.map(({ speed }) => speed),
    extent(replay.motions[car].speed),
  );
}

/** @param {Camera} camera @param {import("../common/numbers.js").Point[]} path @param {"plan" | "stop"} kind */
export function drawPath(camera, path, kind) {
  const places = path.map(camera.project);
  return [
    svg("path", { class: `trajectory ${kind}`, d: polyline(places) }),
    svg("path", {
      class: `tip ${kind}`,
      d: places.length > 0 && `${polyline(places.slice(-1))}h.1`,
    }),
  ];
}

/** @param {Camera} camera @param {View} view */
export function drawEchoes(camera, { echoes }) {
  const places = echoes.map(camera.project).filter((place) => !camera.beyond(place));
  return svg("path", {
    class: "echoes",
    d: places.map((place) => `${polyline([place])}h.1`).join(""),
  });
}

/** Marks the places of passes, contacts and trips off the track.
 * @param {Camera} camera @param {Replay} replay @param {number} from @param {number} to */
export function drawEvents(camera, replay, from, to) {
  return replay.events
    .filter(({ kind, step }) => !isDecision(kind) && kind !== "guard" && step >= from && step <= to)
    .map(({ kind, step, car }) => {
      const sign = eventSign(kind, ...camera.project(replay.state(car, step).place));
      sign.append(svg("title", {}, EVENTS[kind].name));
      return sign;
    });
}
