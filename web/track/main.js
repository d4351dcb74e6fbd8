// The page of `vecgame track --html`, and of `vecgame line --html`.

import { html } from "../common/dom.js";
import { baseName, counted, fixed, significant, whole } from "../common/format.js";
import { pageData, showPage } from "../common/page.js";
import { saveStill, placed } from "../common/still.js";
import { card, tiles } from "../common/widgets.js";
import { TrackMap } from "./map.js";
import { profile } from "./profile.js";
import { readShape } from "./shape.js";

/** @type {import("./shape.js").TrackData} */
const track = pageData();
const shape = await readShape(track);
const map = new TrackMap(track, shape);

function figures() {
  if (track.line) {
    return tiles([
      ["Lap time", `${fixed(track.line.lapTime, 2)} s`],
      ["Length", `${fixed(track.line.length, 1)} m`],
    ]);
  }
  /** @type {[string, string][]} */
  const list = [
    ["Points", whole(track.points)],
    ["Road", track.closed ? "closed" : "open"],
    ["Length", `${fixed(track.length, 1)} m`],
    ["Least width", `${significant(track.minWidth, 3)} m`],
    [
      "Least radius",
      track.minRadius === null ? "straight" : `${significant(track.minRadius, 3)} m`,
    ],
  ];
  if (track.projection) {
    list.push(["Projected s", `${fixed(track.projection.s, 3)} m`]);
    list.push(["Offset to the left", `${fixed(track.projection.offset, 3)} m`]);
  }
  return tiles(list);
}

function warnings() {
  if (track.warningCount === 0) return html("p", { class: "note" }, "None.");
  const entries = track.warnings.map(({ message, where }) =>
    html(
      "li",
      {},
      message,
      " ",
      where && html("button", { onclick: () => map.closeOn(where) }, "Show"),
    ),
  );
  const more = track.warningCount - entries.length;
  const rest =
    more > 0 && html("p", { class: "note" }, `And ${whole(more)} more: --json lists them all.`);
  return html("div", { class: "warnings" }, html("ol", {}, entries), rest);
}

function save() {
  saveStill(baseName(track.name), ...map.view.size, placed(map.view.picture, 0, 0));
}

const heading = html(
  "div",
  { class: "bar" },
  figures(),
  html("button", { class: "rest", onclick: save }, "Save SVG"),
);
const mark = { point: (/** @type {number | undefined} */ sample) => map.mark(sample) };
showPage(
  track.name,
  `${shape.line ? "the race line" : "as it was read"} · ${counted(track.warningCount, "warning")}`,
  html(
    "div",
    { class: "track" },
    html("section", { class: "card", "aria-label": "Map" }, heading, map.view.element),
    html(
      "div",
      { class: "beside" },
      card("Warnings", warnings()),
      shape.line
        ? card("Along the line", profile(shape.line.s, [shape.line.speed], "speed (m/s)", mark))
        : card(
            "Along the centre line",
            profile(shape.s, [shape.width], "width (m)", mark),
            profile(shape.s, [shape.curvature], "curvature, left (1/m)", mark),
          ),
    ),
  ),
);
