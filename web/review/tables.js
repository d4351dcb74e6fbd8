// A review's lists, from what src/report/review_report.cpp wrote.

import { html } from "../common/dom.js";
import { counted, fixed, whole } from "../common/format.js";
import { table } from "../common/table.js";
import { card } from "../common/widgets.js";

/** @typedef {number | null} Figure */
/** @typedef {(moment: number) => void} GoTo */
/** @template Row @typedef {import("../common/table.js").Column<Row>} Column */

/**
 * @typedef {object} Review
 * @property {string} log
 * @property {number} duration
 * @property {boolean} knows_walls
 * @property {string} reference
 * @property {Figure} reference_time
 * @property {{ from: string, median: Figure }} tracking_error
 * @property {{ median: Figure }} grip_used
 * @property {string[]} warnings
 * @property {{ kind: string, touch: boolean, time: number, began: number, s: Figure, what: string, cause: string, why: string }[]} incidents
 * @property {{ number: number, start: number, time: number, lost: number, sectors: number[] }[]} laps
 * @property {{ from: number, to: number, seconds: number }[]} losses
 * @property {{ status: string, cause: string, time: number, duration: number, s: Figure }[]} statuses
 * @property {{ name: string, rate: Figure, longest_gap: Figure, delay: Figure, delay_p99: Figure }[]} sensors
 * @property {{ time: number, s: Figure, move: string, reason: string }[]} decisions
 * @property {number} decision_count
 */

const [LOSSES_LISTED, LEAST_LOSS] = [6, 0.005];

/** @template Row @param {string} title @param {(row: Row) => Figure} of @returns {Column<Row>} */
function figures(title, of, decimals = 2, factor = 1) {
  const cell = (/** @type {Row} */ row) => {
    const value = of(row);
    return value === null ? "–" : fixed(factor * value, decimals);
  };
  return { title, cell, order: (row) => of(row) ?? -Infinity };
}

/** @param {GoTo} goTo @returns {Column<{ time: number, s: Figure }>[]} */
function whenAndWhere(goTo) {
  const button = (/** @type {number} */ time) =>
    html("button", { onclick: () => goTo(time) }, fixed(time, 2));
  return [
    { title: "Time (s)", cell: ({ time }) => button(time), order: ({ time }) => time },
    figures("s (m)", ({ s }) => s, 1),
  ];
}

/** @param {string} text */
function prose(text) {
  return html("span", { class: "prose" }, text);
}

/** Touches come first, and the guard, which acts often in traffic, is folded away.
 * @param {Review} review @param {GoTo} goTo */
export function incidentsCard({ incidents, knows_walls }, goTo) {
  const entry = (
    /** @type {Review["incidents"][number]} */ { time, began, s, what, cause, why, touch },
  ) =>
    html(
      "li",
      { class: touch && "touch" },
      html(
        "button",
        { onclick: () => goTo(began), title: "Play from where the trouble began" },
        `${fixed(time, 2)} s`,
      ),
      html(
        "span",
        {},
        html("strong", {}, `It ${what}`),
        s !== null && `, at s = ${fixed(s, 1)} m`,
        `. Likeliest cause: ${cause}. ${why}`,
      ),
    );
  const list = (/** @type {Review["incidents"]} */ some) =>
    html("ol", { class: "incidents" }, some.map(entry));
  const guarded = incidents.filter(({ kind }) => kind === "guard");
  const rest = incidents
    .filter(({ kind }) => kind !== "guard")
    .sort((a, b) => Number(b.touch) - Number(a.touch));
  return card(
    "What went wrong",
    rest.length > 0
      ? list(rest)
      : html(
          "p",
          {},
          knows_walls
            ? "Nothing: no touch, slide, near miss or fault."
            : "No slide or knock shows. To find touches of the walls, give the track.",
        ),
    guarded.length > 0 &&
      html(
        "details",
        {},
        html("summary", {}, `The guard braked ${counted(guarded.length, "time")}`),
        list(guarded),
      ),
  );
}

/** @param {Review} review @param {GoTo} goTo */
export function lapsCard({ laps }, goTo) {
  if (laps.length === 0)
    return card("Laps", html("p", {}, "No lap runs from the finish line to the finish line."));
  /** @type {Column<Review["laps"][number]>[]} */
  const columns = [
    {
      title: "Lap",
      cell: ({ number, start }) => html("button", { onclick: () => goTo(start) }, number),
    },
    figures("Time (s)", ({ time }) => time),
    figures("Lost (s)", ({ lost }) => lost),
  ];
  laps[0].sectors.forEach((_, k) =>
    columns.push(figures(`Sector ${k + 1} (s)`, ({ sectors }) => sectors[k])),
  );
  return card("Laps", table("Laps", columns, laps));
}

/** @param {Review} review @param {(s: number) => void} show */
export function lossesCard({ losses }, show) {
  const worst = losses
    .filter(({ seconds }) => seconds >= LEAST_LOSS)
    .toSorted((a, b) => b.seconds - a.seconds)
    .slice(0, LOSSES_LISTED);
  /** @type {Column<Review["losses"][number]>[]} */
  const columns = [
    figures("From s (m)", ({ from }) => from, 1),
    figures("To (m)", ({ to }) => to, 1),
    figures("Lost (s)", ({ seconds }) => seconds),
    { title: "Place", cell: () => html("button", {}, "Show") },
  ];
  return (
    worst.length > 0 &&
    card(
      "Where a usual lap loses most",
      table("Losses", columns, worst, ({ from, to }) => ({ onclick: () => show((from + to) / 2) })),
    )
  );
}

/** @param {Review} review */
export function sensorsCard({ sensors }) {
  /** @type {Column<Review["sensors"][number]>[]} */
  const columns = [
    { title: "Source", cell: ({ name }) => name, text: true },
    figures("A second", ({ rate }) => rate, 1),
    figures("Longest gap (ms)", ({ longest_gap }) => longest_gap, 0, 1000),
    figures("Usual delay (ms)", ({ delay }) => delay, 0, 1000),
    figures("99 % within (ms)", ({ delay_p99 }) => delay_p99, 0, 1000),
  ];
  return card("Readings", table("Readings", columns, sensors));
}

/** @param {Review} review @param {GoTo} goTo */
export function statusesCard({ statuses }, goTo) {
  if (statuses.length === 0) return false;
  const others = statuses.filter(({ status }) => status !== "ok");
  /** @type {Column<Review["statuses"][number]>[]} */
  const columns = [
    ...whenAndWhere(goTo),
    figures("Lasted (s)", ({ duration }) => duration),
    { title: "Status", cell: ({ status }) => status, order: ({ status }) => status, text: true },
    { title: "Cause", cell: ({ cause }) => prose(cause), text: true },
  ];
  return card(
    "Statuses",
    others.length > 0 ? table("Statuses", columns, others) : html("p", {}, "It was ok throughout."),
  );
}

/** @param {Review} review @param {GoTo} goTo */
export function decisionsCard({ decisions, decision_count }, goTo) {
  if (decisions.length === 0) return false;
  /** @type {Column<Review["decisions"][number]>[]} */
  const columns = [
    ...whenAndWhere(goTo),
    { title: "Move", cell: ({ move }) => move, order: ({ move }) => move, text: true },
    { title: "Why", cell: ({ reason }) => prose(reason), text: true },
  ];
  const cut =
    decisions.length < decision_count
      ? ` These are the last ${whole(decisions.length)}; --json has all.`
      : "";
  return card(
    "Decisions",
    html("p", { class: "note" }, `Each holds until the next.${cut}`),
    table("Decisions", columns, decisions),
  );
}
