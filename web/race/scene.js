// The picture of one race at one moment.

import { roundStep } from "../common/chart.js";
import { range, svg } from "../common/dom.js";
import { mapAxes, scaleBar, wholeMap, withinAxes } from "../map/measures.js";
import { drawCandidates, drawPointed } from "./candidates.js";
import {
  drawBeliefs,
  drawCars,
  drawEvents,
  drawGhosts,
  drawObstacles,
  drawTrails,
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
 * @property {number} car The one that is followed, and whose decisions are shown.
 * @property {import("../map/view.js").Framing} framing
 */

const GHOSTS = 4;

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
  #drawRoad(camera) {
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

  /** @param {Camera} camera @param {number} clockStep @param {import("../decision/decision.js").Pointed} pointed */
  draw(camera, clockStep, pointed) {
    const { replay, scenery, sight } = this;
    const step = Math.min(clockStep, replay.steps);

    const entries = replay.logs.map((log) => log.at(step));
    const ages = this.#ghostAges();
    const recent = Math.max(
      3 * replay.horizons[sight.car],
      (1.5 * (ages[0] ?? 0)) / replay.timeStep,
    );
    const since = sight.following ? step - recent : 0;
    const content = [
      ...this.#drawRoad(camera),
      ...drawObstacles(camera, scenery.obstacles, step),
      ...drawTrails(camera, replay, since, step),
      svg(
        "g",
        { class: pointed.row !== undefined && "dimmed" },
        sight.candidates && drawCandidates(camera, entries, sight.car),
      ),
      ...drawPointed(camera, entries[sight.car], pointed),
      ...drawGhosts(camera, replay, scenery.bodies, step, ages),
      ...drawEvents(camera, replay, since, step),
      ...drawCars(camera, replay, scenery.bodies, step),
      ...(sight.beliefs ? drawBeliefs(camera, replay, scenery.bodies, step, sight.car) : []),
    ];
    if (!sight.following) return [mapAxes(camera, scenery.unit), withinAxes(camera, content)];
    const places = replay.cars.map((car) => replay.state(car, step).place);
    return [...content, scaleBar(camera, scenery.unit), this.#inset(places, camera.size)];
  }
}
