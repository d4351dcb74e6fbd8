// The followed car's race in charts: its speed round the lap, and its own account in time.

import { html, range } from "../common/dom.js";
import { table } from "../common/table.js";
import { profile } from "../track/profile.js";
import { carName } from "./run.js";

const [SAMPLES, LAPS_SHOWN] = [300, 3];

/** A curve for each of the last few laps, the latest first.
 * @param {import("./replay.js").Replay} replay @param {number} car @param {string} unit */
function speedsByPlace(replay, car, unit) {
  const { s, speed } = replay.motions[car];
  if (s.length === 0) return null;
  const length = replay.lapLength || s[s.length - 1];
  const places = range(SAMPLES).map((k) => (length * k) / SAMPLES);
  const last = replay.lapLength > 0 ? Math.floor(s[s.length - 1] / length) : 0;
  const laps = range(LAPS_SHOWN).map((back) =>
    places.map((place) => {
      const k = s.findIndex((along) => along >= (last - back) * length + place);
      return k > 0 ? speed[k] : NaN;
    }),
  );
  // Where the last lap is unfinished, the one before stands in for it.
  const latest = places.map((_, k) => laps.map((lap) => lap[k]).find(Number.isFinite) ?? NaN);
  return profile(places, [latest, ...laps.slice(1)], `speed (${unit}/s)`);
}

/** Pressing on a chart goes to that moment.
 * @param {import("./account.js").Account} account @param {import("./clock.js").Clock} clock */
function accountCharts({ series, data }, clock) {
  const times = series.step.map((step) => step * clock.timeStep);
  const chart = (
    /** @type {number[]} */ values,
    /** @type {number} */ factor,
    /** @type {string} */ title,
  ) =>
    profile(times, [values.map((value) => factor * value)], title, {
      across: "time (s)",
      pick: (k) => clock.stopAt(series.step[k]),
    });
  if (times.length === 0) return [];
  return [
    data.piloted && chart(series.error, 100, "left of its plan (cm)"),
    chart(series.slip, 180 / Math.PI, "slip (°)"),
    data.hasGaps && chart(series.gap, 100, "gap to the walls (cm)"),
    data.piloted && chart(series.grip, 100, "grip trusted (%)"),
  ];
}

/** @param {import("./replay.js").Replay} replay */
function placesTable(replay) {
  const count = (/** @type {string} */ kind) => (/** @type {number} */ car) =>
    replay.events.filter(
      (each) =>
        each.kind === kind && (each.car === car || (kind === "contact" && each.other === car)),
    ).length;
  const order = replay.order(replay.steps);
  return table(
    "Places",
    [
      { title: "Place", cell: (/** @type {number} */ car) => order.indexOf(car) + 1 },
      { title: "Car", cell: carName, text: true },
      { title: "Driver", cell: (car) => replay.drivers[car], text: true },
      { title: "Started", cell: (car) => replay.order(0).indexOf(car) + 1 },
      { title: "Passes", cell: count("pass") },
      { title: "Contacts", cell: count("contact") },
    ],
    order,
  );
}

/** @param {import("./replay.js").Replay} replay @param {number} car @param {string} unit @param {import("./clock.js").Clock} clock */
export function carCharts(replay, car, unit, clock) {
  const account = replay.accounts[car];
  const speeds = replay.drivers[car] !== "" && speedsByPlace(replay, car, unit);
  const charts = [speeds, ...(account ? accountCharts(account, clock) : [])].filter(Boolean);
  const title = speeds
    ? `The ${carName(car)}’s speed on its last laps (the latest in blue)${account ? ", and what its pilot made of the race" : ""}`
    : "Through the run";
  return [
    ...(replay.cars.length > 2 ? [html("h2", {}, "Places at the end"), placesTable(replay)] : []),
    ...(charts.length > 0 ? [html("h2", {}, title), html("div", { class: "charts" }, charts)] : []),
  ];
}
