// The page of `vecgame search --html`.

import { html } from "../common/dom.js";
import { baseName, counted, significant, whole } from "../common/format.js";
import { pageData, showPage } from "../common/page.js";
import { table } from "../common/table.js";
import { card, commandLine, warningsCard } from "../common/widgets.js";
import { Player } from "../race/player.js";
import { describer, readScenery } from "../race/run.js";
import { boundaryCard } from "./boundary.js";

/** @typedef {{ race: number, start: number, score: number, command: string, settings: Record<string, unknown> }} Found */

/**
 * @typedef {object} Search
 * @property {string} study
 * @property {string} goal
 * @property {number} races
 * @property {number} failures
 * @property {string[]} warnings
 * @property {{ name: string, count: number, worst: Found[] }[]} kinds
 * @property {import("./boundary.js").Points} points
 * @property {string} unit Of length.
 * @property {Found[]} watched The worst failure, and any success that is most like it.
 * @property {import("../race/run.js").Run} [run] Their replays.
 */

/** @type {Search} */
const search = pageData();

/** @type {Record<string, string>} */
const SCORES = {
  contact: "the least gap between the bodies",
  off_track: "the least distance to an edge",
  no_pass: "the lead at the end, beyond what a pass needs",
};

/** @param {{ race: number, score: number, command: string }} found */
function describe({ race, score, command }) {
  const text = `Row ${whole(race)} of the search scores ${significant(score, 3)} ${search.unit}: ${SCORES[search.goal]}.`;
  return [html("p", { class: "note" }, text), commandLine(command)];
}

function kindsCard() {
  const ranked = [...search.kinds].sort((a, b) => a.worst[0].score - b.worst[0].score);
  const kinds = ranked.map(({ name, count, worst }, k) =>
    html(
      "details",
      { open: k === 0 },
      html("summary", {}, `${whole(count)} × ${name}`),
      worst.flatMap(describe),
    ),
  );
  return card(
    "Failures, the worst kind first",
    ...kinds,
    kinds.length === 0 && html("p", {}, "None was found."),
  );
}

/** @param {Found[]} pair */
function differences(pair) {
  const settings = pair.map(
    ({ start, settings }) => new Map(Object.entries({ ...settings, "race number": start })),
  );
  const value = (/** @type {number} */ side) => (/** @type {string} */ key) =>
    `${settings[side].get(key)}`;
  const differing = [...settings[0].keys()].filter((key) => value(0)(key) !== value(1)(key));
  const columns = [
    { title: "Differs in", cell: (/** @type {string} */ key) => key, text: true },
    { title: "This failure", cell: value(0) },
    { title: "The nearest success", cell: value(1) },
  ];
  return table("Differences", columns, differing);
}

async function worstCards() {
  const { watched, run } = search;
  if (watched.length === 0) return [];
  const player = run && new Player(await readScenery(run), describer(run));
  if (run) await player?.show(run.races[0]);
  return [
    card("The worst failure", ...describe(watched[0]), watched.length > 1 && differences(watched)),
    player?.element,
  ];
}

showPage(
  `Search ${baseName(search.study)}`,
  `${whole(search.failures)} of ${counted(search.races, "race")} ended in ${search.goal.replace("_", " ")}`,
  warningsCard(search.warnings),
  ...(await worstCards()),
  kindsCard(),
  boundaryCard(search.points, search.unit, describe),
);
