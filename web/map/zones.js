// Stretches of the lap that are driven in their own way.

import { polyline } from "../common/chart.js";
import { svg } from "../common/dom.js";
import { significant } from "../common/format.js";
import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";

/** @typedef {{ name: string, outline: string, gripShare: number, speedLimit: number | null, room: number, passing: boolean }} ZoneData */
/** @typedef {Awaited<ReturnType<typeof readZones>>} Zones */

/** @param {ZoneData} zone */
function terms({ gripShare, speedLimit, room, passing }) {
  return [
    gripShare > 0 && `${significant(100 * gripShare, 3)} % grip`,
    speedLimit !== null && `${significant(speedLimit, 3)} m/s`,
    room > 0 && `+${significant(room, 2)} m`,
    !passing && "no passing",
  ].filter(Boolean);
}

/** @param {ZoneData[]} list */
export async function readZones(list) {
  const outlines = await Promise.all(
    list.map(async ({ outline }) => new NumberReader(await unpack(outline)).line()),
  );
  /** @param {import("./camera.js").Camera} camera */
  return (camera) =>
    list.map((zone, k) => {
      const places = outlines[k].map(camera.project);
      const [x, y] = places[Math.floor((3 * places.length) / 4)];
      const label = [zone.name, terms(zone).join(", ")].filter(Boolean).join(": ");
      return svg(
        "g",
        { class: "zone" },
        svg("path", { d: `${polyline(places)}z` }),
        svg("text", { class: "middle", x, y: y + 4 }, label),
      );
    });
}
