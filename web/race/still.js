import { svg } from "../common/dom.js";
import { placed, saveStill } from "../common/still.js";
import { fitted } from "../common/text.js";
import { legend } from "../decision/standing.js";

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
