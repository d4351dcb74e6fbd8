import { html } from "../common/dom.js";
import { fixed, titled, whole } from "../common/format.js";
import { table } from "../common/table.js";
import { card } from "../common/widgets.js";
import { OUTCOMES, OUTCOME_TITLES, percent } from "./data.js";

/** @typedef {import("./data.js").Study} Study */
/** @typedef {import("./data.js").Group} Group */
/** @typedef {import("./data.js").Difference} Difference */
/** @template Row @typedef {import("../common/table.js").Column<Row>} Column */

const COUNTS = ["passes", "collisions", "attacker_off_track", "defender_off_track"];
const MEANS = ["attacker_lead_share", "attacker_laps", "defender_laps", "adjusted_share"];

export const REPEATS =
  "A pairing that repeats the same few races has no interval: read its distinct races.";

/** @param {string} text */
export function note(text) {
  return html("p", { class: "note" }, text);
}

/**
 * The columns that name the two cars.
 * @template Row
 * @param {(row: Row, car: "attacker" | "defender") => string} name
 * @returns {Column<Row>[]}
 */
export function carColumns(name) {
  return /** @type {const} */ (["attacker", "defender"]).map((car) => {
    const cell = (/** @type {Row} */ row) => name(row, car);
    return { title: titled(car), cell, order: cell, text: true };
  });
}

/**
 * A column for each outcome, of a figure beside its interval.
 * @template Row
 * @param {(row: Row) => Record<import("./data.js").Outcome, import("./data.js").Estimate>} estimates
 * @param {(row: Row) => boolean} supported Whether the races bear an interval.
 * @param {boolean} signed
 * @returns {Column<Row>[]}
 */
function estimateColumns(estimates, supported, signed) {
  return OUTCOMES.map((outcome) => ({
    title: OUTCOME_TITLES[outcome],
    order: (row) => estimates(row)[outcome].value,
    cell(row) {
      const { value, low, high } = estimates(row)[outcome];
      if (!supported(row)) return `${signed && value > 0 ? "+" : ""}${percent(value)}`;
      const tag = signed && (low > 0 || high < 0) ? "strong" : "span";
      const figure = html(tag, {}, signed && value > 0 && "+", percent(value));
      const interval = html("span", { class: "interval" }, `${percent(low)} to ${percent(high)}`);
      return html("span", { class: "estimate" }, figure, " ", interval);
    },
  }));
}

/** @param {Study} study */
export function ratesCard({ groups }) {
  /** @type {Column<Group>[]} */
  const columns = [
    ...carColumns((/** @type {Group} */ group, car) => group[car]),
    ...estimateColumns(
      (/** @type {Group} */ group) => group.rates,
      (group) => group.independent,
      false,
    ),
    {
      title: "Distinct races",
      cell: ({ distinct }) => whole(distinct) + (distinct < 10_000 ? "" : "+"),
    },
  ];
  return card(
    "Rates",
    table("Rates", columns, groups),
    note(
      `Per cent of each pairing's ${whole(groups[0].races)} races` +
        (groups.some((group) => group.independent) ? ", with 95 % confidence intervals" : "") +
        ". A clean pass has no contact and stays on the track.",
    ),
    groups.some((group) => !group.independent) && note(REPEATS),
  );
}

/** @param {Study} study */
export function differencesCard({ groups, differences }) {
  if (differences.length === 0) return null;
  const supported = (/** @type {Difference} */ row) =>
    groups[row.group].independent && groups[row.baseline].independent;
  /** @type {Column<Difference>[]} */
  const columns = [
    ...carColumns((/** @type {Difference} */ row, car) => {
      const [name, baseline] = [groups[row.group][car], groups[row.baseline][car]];
      return name === baseline ? name : `${name} − ${baseline}`;
    }),
    ...estimateColumns((/** @type {Difference} */ row) => row, supported, true),
  ];
  return card(
    "Differences on the same starts",
    table("Differences", columns, differences),
    note(
      differences.some(supported)
        ? "Percentage points, with 95 % confidence intervals. Bold if the interval leaves out 0."
        : "Percentage points.",
    ),
    !differences.every(supported) &&
      note(
        "A difference with no interval is of races that repeat, and says nothing of chance either way.",
      ),
  );
}

/** @param {Study} study */
export function duelsCard({ duels }) {
  if (duels.length === 0) return null;
  /** @type {Column<Study["duels"][number]>[]} */
  const columns = [
    { title: "Driver", cell: ({ driver }) => driver, text: true },
    { title: "Against", cell: ({ against }) => against, text: true },
    { title: "Wins", cell: ({ wins }) => whole(wins) },
    { title: "Losses", cell: ({ losses }) => whole(losses) },
    { title: "Gained more ground", cell: (duel) => whole(duel.gained_more) },
    { title: "Gained less", cell: (duel) => whole(duel.gained_less) },
  ];
  return card(
    "Duels",
    table("Duels", columns, duels),
    note("Each attacks from the same start, and wins if it alone passes cleanly."),
  );
}

/** @param {Study} study */
export function totalsCard({ groups }) {
  /** @type {Column<Group>[]} */
  const figures = [...COUNTS, ...MEANS].map((key) => ({
    title: titled(key),
    order: ({ totals }) => totals[key],
    cell: ({ totals }) => (COUNTS.includes(key) ? whole(totals[key]) : fixed(totals[key], 3)),
  }));
  const cars = carColumns((/** @type {Group} */ group, car) => group[car]);
  return card(
    "Totals",
    table("Totals", [...cars, ...figures], groups),
    note(
      "Counts are summed over the races; shares and laps are means. On the ring a collision is the paper's count: the centres come near, and the bodies need not touch. So a driver can have collisions and no contact.",
    ),
  );
}
