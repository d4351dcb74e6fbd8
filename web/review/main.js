// The page of `vecgame review --html`.

import { fill, html, range } from "../common/dom.js";
import { baseName, counted, fixed } from "../common/format.js";
import { NumberReader } from "../common/numbers.js";
import { pageData, showPage, unpack } from "../common/page.js";
import { placed, saveStill } from "../common/still.js";
import { card, menu, tiles, warningsCard } from "../common/widgets.js";
import { speedLine } from "../map/speed_line.js";
import { TrackMap } from "../track/map.js";
import { profile } from "../track/profile.js";
import { readShape } from "../track/shape.js";
import { decisionsCard, lapsCard, lossesCard, sensorsCard, statusesCard } from "./tables.js";

/** @type {import("../track/shape.js").TrackData & { review: import("./tables.js").Review, pieces: { number: number, time: number, moments: string }[] }} */
const data = pageData();
const { review } = data;
const shape = await readShape(data);
const map = new TrackMap(data, shape);
const charts = html("div");

/** A whole lap, or a piece of one. */
const pieces = await Promise.all(
  data.pieces.map(async ({ number, time: duration, moments }) => {
    const numbers = new NumberReader(await unpack(moments));
    const points = numbers.line();
    const [time, s, speed, error, grip, lost] = range(6).map(() => numbers.series());
    return { number, duration, points, time, s, speed, error, grip, lost };
  }),
);
const names = pieces.map(({ number, duration, time }) =>
  number > 0
    ? `Lap ${number}: ${fixed(duration, 2)} s`
    : `Part of a lap, from ${fixed(time[0], 1)} s`,
);
const chooser = menu("Lap", names, 0, show);

/** @param {number} k */
function show(k) {
  const { points, s, speed, error, grip, lost } = pieces[k];
  const mark = (/** @type {number | undefined} */ sample) => map.mark(sample);
  const percent = (/** @type {number[]} */ values) => [values.map((value) => 100 * value)];
  chooser.selectedIndex = k;
  map.show(speedLine(points, speed));
  fill(
    charts,
    profile(s, [lost], "time lost (s)", mark),
    profile(s, [speed], "speed (m/s)", mark),
    profile(s, percent(error), "error, left (cm)", mark),
    profile(s, percent(grip), "grip used (%)", mark),
  );
}

/** Shows the lap that holds a moment, and rings the car. @param {number} moment */
function goTo(moment) {
  const k = Math.max(
    pieces.findLastIndex(({ time }) => time[0] <= moment + 0.002),
    0,
  );
  show(k);
  map.mark(
    Math.max(
      pieces[k].time.findLastIndex((time) => time <= moment),
      0,
    ),
  );
  map.view.element.scrollIntoView({ block: "nearest" });
}

const best = review.laps.toSorted((a, b) => a.time - b.time)[0];
const slowness = (/** @type {(typeof pieces)[number]} */ { number, duration }) =>
  best ? Number(number !== best.number) : -duration;
show(pieces.indexOf(pieces.toSorted((a, b) => slowness(a) - slowness(b))[0]));

const save = () =>
  saveStill(
    `${baseName(review.log)}, ${names[chooser.selectedIndex]}`,
    ...map.view.size,
    placed(map.view.picture, 0, 0),
  );
const seconds = (/** @type {number | null | undefined} */ time) =>
  time ? `${fixed(time, 2)} s` : "none";
const heading = html(
  "div",
  { class: "bar" },
  tiles([
    ["Best lap", seconds(best?.time)],
    [
      review.reference === "race line" ? "The race line's" : "Laps",
      review.reference === "race line" ? seconds(review.reference_time) : `${review.laps.length}`,
    ],
    ["Usual error", `${fixed(100 * (review.tracking_error.median ?? 0), 1)} cm`],
    ["Usual grip used", `${fixed(100 * (review.grip_used.median ?? 0), 0)} %`],
  ]),
  html("span", { class: "rest" }, chooser),
  html("button", { onclick: save }, "Save SVG"),
);
const meaning = `s is the distance along the track from the finish line. Time is lost against the ${review.reference}, so the car loses most where that curve is steepest. The error is how far it is to the left of ${review.tracking_error.from}.`;
showPage(
  review.log,
  `${fixed(review.duration, 1)} s · ${counted(review.laps.length, "whole lap")}`,
  warningsCard(review.warnings),
  html(
    "div",
    { class: "track" },
    html("section", { class: "card", "aria-label": "Map" }, heading, map.view.element),
    card("Along the lap", charts, html("p", { class: "note" }, meaning)),
  ),
  html(
    "div",
    { class: "findings" },
    lapsCard(review, goTo),
    lossesCard(review),
    sensorsCard(review),
  ),
  statusesCard(review, goTo),
  decisionsCard(review, goTo),
);
