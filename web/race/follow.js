// The camera that follows the cars. It depends on the step alone, so scrubbing and playing agree,
// and it moves smoothly because it looks ahead in the recording.

import { Camera } from "../map/camera.js";
import { distance } from "../map/road.js";

/** @typedef {import("../common/numbers.js").Point} Point */

const SAMPLES = 25;

/** The least stretch of road in view, in lengths of a car. */
const LEAST_REACH = 9;

/**
 * Turned so that the car runs from left to right.
 * @param {import("./replay.js").Replay} replay
 * @param {import("./run.js").Scenery} scenery
 * @param {Point} size
 * @param {{ car: number, step: number, back: number, ahead: number }} shot What to keep in view.
 */
export function followingCamera(replay, { road, bodies }, size, { car, step, back, ahead }) {
  const stretch = (/** @type {number} */ of) =>
    replay.states(of, step - back, step + ahead, SAMPLES);
  const own = stretch(car);
  const angle = own.reduce((sum, state) => sum + state.heading, 0) / SAMPLES;
  const places = own.map((state) => state.place);

  const { place, heading, speed } = replay.state(car, step);
  const least = LEAST_REACH * bodies[car].length;
  /** @type {(from: Point, direction: number, length: number) => Point} */
  const onward = ([x, y], direction, length) => [
    x + length * Math.cos(direction),
    y + length * Math.sin(direction),
  ];
  const end = own[SAMPLES - 1];
  const pastTheEnd = Math.max(step + ahead - replay.steps, 0) * replay.timeStep * end.speed;
  places.push(onward(end.place, end.heading, pastTheEnd));
  places.push(onward(place, heading, least / 2), onward(place, angle, -least / 2));

  // Another car slips out of the picture as it drops away, rather than shrinking everything.
  const reach = Math.max(speed * (back + ahead) * replay.timeStep, least);
  for (const other of replay.cars.filter((each) => each !== car)) {
    const gap = distance(place, replay.state(other, step).place);
    const pull = Math.min(Math.max(2 - (gap / reach) * (replay.cars.length > 2 ? 3 : 1), 0), 1);
    for (const [x, y] of stretch(other).map((state) => state.place)) {
      places.push([place[0] + pull * (x - place[0]), place[1] + pull * (y - place[1])]);
    }
  }
  return Camera.fitting(size, places, { angle, room: 0.6 * road.width, margin: 8 });
}
