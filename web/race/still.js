import { range, svg } from "../common/dom.js";
import { placed, saveStill } from "../common/still.js";
import { fitted, wrapped } from "../common/text.js";
import { plainly } from "../decision/reason.js";
import { legend } from "../decision/standing.js";
import { Camera } from "../map/camera.js";

const [MARGIN, HEADING] = [10, 22];

/**
 * Saves the scenes as they stand, side by side, with their captions and the key.
 * @param {import("./lane.js").Lane[]} lanes
 * @param {string} name
 * @param {string} time
 */
export function saveScenes(lanes, name, time) {
  const [width, height] = lanes[0].view.size;
  const total = MARGIN + lanes.length * (width + MARGIN);
  const top = MARGIN + HEADING;
  const scenes = lanes.flatMap(({ caption, view }, k) => {
    const x = MARGIN + k * (width + MARGIN);
    return [
      svg("text", { class: "title", x, y: top - 8 }, fitted(caption, width - 70, "bold 12px")),
      svg("text", { class: "end", x: x + width, y: top - 8 }, `at ${time}`),
      placed(view.picture, x, top),
      svg("rect", { class: "axis", x, y: top, width, height }),
    ];
  });
  const key = lanes[0].sight.candidates && legend(total - 2 * MARGIN, "lines");
  const bottom = top + height + (key ? key.height.baseVal.value + 4 : 0);
  saveStill(
    `${name}, ${time}`,
    total,
    bottom + MARGIN,
    ...scenes,
    key && placed(key, MARGIN, top + height + 6),
  );
}

const FILM = {
  seconds: 6,
  framesPerSecond: 10,
  slowing: 1.6,
  width: 760,
  height: 380,
  caption: 46,
};

/**
 * Saves the next few seconds as one SVG that shows its frames in turn, each with its sentence.
 * @param {import("./lane.js").Lane} lane
 * @param {string} name
 */
export function saveFilm({ replay, scene, sight, clock }, name) {
  const { seconds, framesPerSecond, slowing, width, height, caption } = FILM;
  const length = Math.min(seconds / replay.timeStep, replay.steps);
  const first = Math.min(clock.step, replay.steps - length);
  const count = seconds * framesPerSecond;
  const places = replay.states(sight.car, first, first + length, count).map(({ place }) => place);
  const camera = Camera.fitting([width, height], places, { room: 0.6 * scene.scenery.road.width });
  const frames = range(count).map((k) => {
    const step = Math.round(first + (k * length) / count);
    const entry = replay.logs[sight.car].at(step);
    const lines = entry ? wrapped(plainly(entry.decision), width - 2 * MARGIN) : [];
    return svg(
      "g",
      { display: k > 0 && "none" },
      svg("animate", {
        attributeName: "display",
        values: "none;inline;none",
        keyTimes: `0;${(k / count).toFixed(4)};${((k + 1) / count).toFixed(4)}`,
        calcMode: "discrete",
        dur: `${(slowing * length * replay.timeStep).toFixed(1)}s`,
        repeatCount: "indefinite",
      }),
      scene.drawMoment(camera, step),
      svg("rect", { y: height, width, height: caption, fill: "#fff" }),
      lines.map((line, row) => svg("text", { x: MARGIN, y: height + 18 + 16 * row }, line)),
    );
  });
  const road = scene.drawRoad(camera).map((node) => node.cloneNode(true));
  saveStill(`${name}, film`, width, height + caption, ...road, ...frames);
}
