// The picture of one race at one moment.

import { roundStep } from "../common/chart.js";
import { range, svg } from "../common/dom.js";
import { mapAxes, scaleBar, wholeMap, withinAxes } from "../map/measures.js";
import { distance } from "../map/road.js";
import { drawCandidates, drawPointed } from "./candidates.js";
import {
  drawBeliefs,
  drawCars,
  drawEchoes,
  drawEvents,
  drawGhosts,
  drawObstacles,
  drawPath,
  drawTrails,
  speedTrail,
  trailSteps,
} from "./cars.js";
import { followingCamera } from "./follow.js";
import { trackInset } from "./inset.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {import("../map/camera.js").Camera} Camera */

/**
 * What the reader has chosen to see.
 * @typedef {object} Sight
 * @property {boolean} following
 * @property {boolean} candidates
 * @property {boolean} ghosts
 * @property {boolean} beliefs
 * @property {boolean} echoes
 * @property {number} car The one that is followed, and whose decisions are shown.
 * @property {import("../map/view.js").Framing} framing
 */

const GHOSTS = 4;
/** In pixels. */
const POINTER_REACH = 16;

export class Scene {
  /** @type {{ key: string, camera: Camera } | undefined} */
  #whole;
  /** @type {{ key: string, nodes: SVGElement[] } | undefined} */
  #road;
  #inset;

  /** @param {import("./replay.js").Replay} replay @param {import("./run.js").Scenery} scenery @param {Sight} sight */
  constructor(replay, scenery, sight) {
    this.replay = replay;
    this.scenery = scenery;
    this.sight = sight;
    this.#inset = trackInset(scenery.road);
  }

  /** The defender, or the attacker where that is alone. */
  get #rival() {
    return Math.min(1, this.scenery.bodies.length - 1);
  }

  /** How many seconds ago each ghost stood where it is drawn: far enough not to overlap. */
  #ghostAges() {
    if (!this.sight.ghosts) return [];
    const speeds = this.replay
      .states(this.#rival, 0, this.replay.steps, 50)
      .map((state) => state.speed);
    const pace = speeds.reduce((sum, speed) => sum + speed) / speeds.length;
    const seconds = Math.min((2.8 * this.scenery.bodies[this.#rival].length) / pace, 10);
    const interval = Number(seconds.toPrecision(1));
    return range(GHOSTS).map((k) => (GHOSTS - k) * interval);
  }

  /** The camera that suits this race alone. @param {Point} size @param {number} clockStep */
  camera(size, clockStep) {
    const { replay, scenery, sight } = this;
    const step = Math.min(clockStep, replay.steps);
    if (!sight.following) {
      if (this.#whole?.key !== `${size}`) {
        const driven = replay.cars.flatMap((car) => replay.states(car, 0, replay.steps, 200));
        const points = [...scenery.road.points, ...driven.map((state) => state.place)];
        this.#whole = { key: `${size}`, camera: wholeMap(size, points) };
      }
      return this.#whole.camera;
    }
    const horizon = replay.horizons[sight.car];
    const { made } = replay.logs[sight.car];
    const held = made > 0 ? Math.min(replay.steps / made, horizon) : 0;
    const back = Math.max(held, horizon / 8, (this.#ghostAges()[0] ?? 0) / replay.timeStep);
    const ahead = sight.candidates ? horizon : horizon / 8;
    return followingCamera(replay, scenery, size, { car: sight.car, step, back, ahead });
  }

  /** @param {Camera} camera */
  drawRoad(camera) {
    if (this.#road?.key !== camera.key) {
      const { road, bodies, zones } = this.scenery;
      const postSpacing = this.sight.following ? roundStep(3 * bodies[0].length) : 0;
      this.#road = {
        key: camera.key,
        nodes: [...road.draw(camera, postSpacing), ...zones(camera)],
      };
    }
    return this.#road.nodes;
  }

  /** The steps of the trails that are on show. @param {number} step */
  #trail(step) {
    const { replay, sight } = this;
    const recent = Math.max(
      3 * replay.horizons[sight.car],
      (1.5 * (this.#ghostAges()[0] ?? 0)) / replay.timeStep,
    );
    return trailSteps(sight.following ? step - recent : 0, step);
  }

  /** The step at which the followed car's trail passes a place of the picture, if it does.
   * @param {Camera} camera @param {number} clockStep @param {Point} place */
  stepNear(camera, clockStep, place) {
    const { replay, sight } = this;
    let [nearest, least] = [/** @type {number | undefined} */ (undefined), POINTER_REACH];
    for (const step of this.#trail(Math.min(clockStep, replay.steps))) {
      const apart = distance(camera.project(replay.state(sight.car, step).place), place);
      if (apart <= least) [nearest, least] = [step, apart];
    }
    return nearest;
  }

  /** All that moves, but for the trails. @param {Camera} camera @param {number} step
   * @param {import("../decision/decision.js").Pointed} pointed */
  drawMoment(camera, step, pointed = {}) {
    const { replay, scenery, sight } = this;
    const entries = replay.cars.map((car) => replay.freshDecision(car, step));
    const view = replay.accounts[sight.car]?.view(step);
    const [own, other] = [
      scenery.bodies[sight.car],
      sight.car === 0 ? scenery.other : scenery.bodies[0],
    ];
    return [
      ...drawObstacles(camera, scenery.obstacles, step),
      ...(sight.echoes && view ? [drawEchoes(camera, view)] : []),
      svg(
        "g",
        { class: pointed.row !== undefined && "dimmed" },
        sight.candidates && drawCandidates(camera, entries, sight.car),
      ),
      ...(view && sight.candidates && !entries[sight.car]
        ? drawPath(camera, view.plan, "plan")
        : []),
      ...(view && sight.candidates ? drawPath(camera, view.stop, "stop") : []),
      ...drawPointed(camera, replay.logs[sight.car].at(step), pointed),
      ...drawGhosts(camera, replay, scenery.bodies, step, this.#ghostAges()),
      ...drawCars(camera, replay, scenery.bodies, step, sight.car),
      ...(sight.beliefs && view ? drawBeliefs(camera, view, own, other) : []),
    ];
  }

  /** @param {Camera} camera @param {number} clockStep @param {import("../decision/decision.js").Pointed} pointed */
  draw(camera, clockStep, pointed) {
    const { replay, scenery, sight } = this;
    const step = Math.min(clockStep, replay.steps);
    const steps = this.#trail(step);
    const speeds = speedTrail(replay, sight.car, steps);
    const content = [
      ...this.drawRoad(camera),
      ...drawTrails(camera, replay, steps),
      ...speeds.draw(camera, "speed-trail"),
      ...drawEvents(camera, replay, steps[0], step),
      ...this.drawMoment(camera, step, pointed),
    ];
    const key = speeds.legend(Math.max(camera.size[0] / 2 - 60, 115), scenery.unit);
    if (!sight.following)
      return [mapAxes(camera, scenery.unit), withinAxes(camera, content), ...key];
    const places = replay.cars.map((car) => replay.state(car, step).place);
    return [...content, scaleBar(camera, scenery.unit), this.#inset(places, camera.size), ...key];
  }
}
