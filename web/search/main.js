// The page of `vecgame search --html`.

import { html } from "../common/dom.js";
import { baseName, counted, significant, whole } from "../common/format.js";
import { pageData, showPage } from "../common/page.js";
import { table } from "../common/table.js";
import { card, commandLine, warningsCard } from "../common/widgets.js";
import { Player } from "../race/player.js";
import { readScenery } from "../race/run.js";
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
 * @property {[Found, Found]} [pair] A failure, and the success that is most like it.
 * @property {import("../race/run.js").Run} [run] Their replays.
 */

/** @type {Search} */
const search = pageData();

function kindsCard() {
  const kinds = search.kinds.map(({ name, count, worst }, k) =>
    html(
      "details",
      { open: k === 0 },
      html("summary", {}, `${whole(count)} × ${name}`),
      worst
        .map(({ race, score, command }) => [
          html("p", { class: "note" }, `Race ${whole(race)}, score ${significant(score, 3)}`),
          commandLine(command),
        ])
        .flat(),
    ),
  );
  return card("Failures", ...kinds, kinds.length === 0 && html("p", {}, "None was found."));
}

/** @param {[Found, Found]} pair */
async function pairCard(pair) {
  const settings = pair.map(
    ({ start, settings }) => new Map(Object.entries({ ...settings, "race number": start })),
  );
  const value = (/** @type {number} */ side) => (/** @type {string} */ key) =>
    `${settings[side].get(key)}`;
  const differing = [...settings[0].keys()].filter((key) => value(0)(key) !== value(1)(key));
  const columns = [
    { title: "Differs in", cell: (/** @type {string} */ key) => key, text: true },
    { title: "Failure (left)", cell: value(0) },
    { title: "Success (right)", cell: value(1) },
  ];
  const player = search.run && new Player(search.run, await readScenery(search.run), false);
  await player?.show(player.run.races[0]);
  return [
    card("The nearest failure and success", table("Differences", columns, differing)),
    player?.element,
  ];
}

showPage(
  `Search ${baseName(search.study)}`,
  `${whole(search.failures)} of ${counted(search.races, "race")} ended in ${search.goal.replace("_", " ")}`,
  warningsCard(search.warnings),
  kindsCard(),
  boundaryCard(search.points),
  ...(search.pair ? await pairCard(search.pair) : []),
);
