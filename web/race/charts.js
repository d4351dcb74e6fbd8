// The followed car's race in charts: its speed round the lap, and how far it was off its plan.

import { html, range } from "../common/dom.js";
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
  return profile(
    places,
    [latest, ...laps.slice(1)],
    `speed (${unit}/s)`,
    () => {},
    `s, along the centre line (${unit})`,
  );
}

/** @param {import("./replay.js").Replay} replay @param {number} car @param {string} unit */
export function carCharts(replay, car, unit) {
  const beliefs = replay.beliefs[car];
  const times = beliefs.map(({ step }) => step * replay.timeStep);
  const errors = beliefs.map(({ trackingError }) => 100 * trackingError);
  const charts = [
    speedsByPlace(replay, car, unit),
    beliefs.length > 0
      ? profile(times, [errors], "left of its plan (cm)", () => {}, "time (s)")
      : null,
  ].filter(Boolean);
  const title = `The ${carName(car)}’s speed on its last laps (the latest in blue)${beliefs.length > 0 ? ", and its tracking error" : ""}`;
  return charts.length > 0 ? [html("h2", {}, title), html("div", { class: "charts" }, charts)] : [];
}
