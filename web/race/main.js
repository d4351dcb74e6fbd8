// The page of `vecgame race --html`.

import { baseName, counted } from "../common/format.js";
import { pageData, showPage } from "../common/page.js";
import { menu, warningsCard } from "../common/widgets.js";
import { Player } from "./player.js";
import { outcomes, racesCard, totalsCard } from "./results.js";
import { describer, readScenery } from "./run.js";

/** @type {import("./run.js").Run} */
const run = pageData();
const many = run.raceCount > 1;
const replayed = run.races.filter((race) => race.replays);
const raceNames = replayed.map((race) => `Race ${race.number}: ${outcomes(run, race)}`);
const first = Math.max(
  replayed.findIndex(({ number }) => number === history.state?.race),
  0,
);
const raceMenu = menu("Race", raceNames, first, (k) => player.show(replayed[k]));
const player = new Player(await readScenery(run), describer(run), many && raceMenu);

/** @param {import("./run.js").Race} race */
async function watch(race) {
  raceMenu.selectedIndex = replayed.indexOf(race);
  await player.show(race);
  scrollTo({ top: 0 });
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}

await player.show(replayed[first]);
const races = many ? counted(run.raceCount, "race") : `race ${replayed[0].number}`;
showPage(
  run.track ? `${run.scenario} on ${baseName(run.track)}` : run.scenario,
  `${races} · seed ${run.seed}`,
  player.element,
  player.charts,
  warningsCard(run.warnings),
  totalsCard(run),
  many && racesCard(run, watch),
);
