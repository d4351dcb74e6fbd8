// The page of `vecgame review --html`.

import { fill, html, range } from "../common/dom.js";
import { baseName, counted, fixed } from "../common/format.js";
import { NumberReader } from "../common/numbers.js";
import { pageData, showPage, unpack } from "../common/page.js";
import { placed, saveStill } from "../common/still.js";
import { card, menu, tiles, warningsCard } from "../common/widgets.js";
import { speedLine } from "../map/speed_line.js";
import { Player } from "../race/player.js";
import { nameCars, readScenery } from "../race/run.js";
import { TrackMap } from "../track/map.js";
import { profile } from "../track/profile.js";
import { readShape } from "../track/shape.js";
import {
  decisionsCard,
  incidentsCard,
  lapsCard,
  lossesCard,
  sensorsCard,
  statusesCard,
} from "./tables.js";

/** @type {import("../track/shape.js").TrackData & { review: import("./tables.js").Review, pieces: { number: number, time: number, moments: string }[], run?: { scenery: import("../race/run.js").Run["scenery"], replay: import("../race/run.js").ReplayData } }} */
const data = pageData();
const { review } = data;
const shape = await readShape(data);
const map = new TrackMap(data, shape);
const charts = html("div");

/** @param {NonNullable<typeof data.run>} run */
async function playback(run) {
  nameCars(["car"]);
  const remark = (/** @type {number} */ time) =>
    review.decisions.findLast((each) => each.time <= time)?.reason ?? "";
  const made = new Player(await readScenery(run), () => ({
    name: baseName(review.log),
    outcome: "The run, as the car saw it",
    remark,
  }));
  await made.show({ number: 0, figures: [], replays: [run.replay] });
  return made;
}
const player = data.run && (await playback(data.run));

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
  const { points, time, s, speed, error, grip, lost } = pieces[k];
  const mark = {
    point: (/** @type {number | undefined} */ sample) => map.mark(sample),
    also: (/** @type {number} */ sample) => `, ${fixed(time[sample], 2)} s into the run`,
  };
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
  if (player) player.goTo(moment);
  else map.view.element.scrollIntoView({ block: "nearest" });
}

/** Rings a place on the lap that is on show. @param {number} place */
function showPlace(place) {
  map.mark(
    Math.max(
      pieces[chooser.selectedIndex].s.findLastIndex((s) => s <= place),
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
  html("button", { onclick: save }, "Save lap"),
);
const meaning = `s is the distance along the centre line from the finish line. Time is lost against the ${review.reference}, so the car loses most where that curve is steepest. The error is how far it is to the left of ${review.tracking_error.from}.`;
showPage(
  review.log,
  `${fixed(review.duration, 1)} s · ${counted(review.laps.length, "whole lap")}`,
  incidentsCard(review, goTo),
  warningsCard(review.warnings),
  player?.element,
  player?.charts,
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
    lossesCard(review, showPlace),
    sensorsCard(review),
  ),
  statusesCard(review, goTo),
  decisionsCard(review, goTo),
);
