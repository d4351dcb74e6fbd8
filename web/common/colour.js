// Colour scales that keep their order in grey and for colour-blind readers.

/** @typedef {[number, number, number]} Rgb */

/** Pale for low and deep blue for high, after ColorBrewer's YlGnBu. @type {Rgb[]} */
const SEQUENTIAL = [
  [255, 255, 217],
  [199, 233, 180],
  [65, 182, 196],
  [34, 94, 168],
  [8, 29, 88],
];

/** Purple below the middle and orange above it, after ColorBrewer's PuOr. @type {Rgb[]} */
const DIVERGING = [
  [84, 39, 136],
  [178, 171, 210],
  [247, 247, 247],
  [253, 184, 99],
  [179, 88, 6],
];

/** @typedef {{ fill: string, ink: string }} Shade A colour, and one for text on it. */

/** @param {Rgb[]} stops @param {number} share @returns {Shade} */
function blend(stops, share) {
  const place = Math.min(Math.max(share || 0, 0), 1) * (stops.length - 1);
  const below = Math.min(Math.floor(place), stops.length - 2);
  const [red, green, blue] = stops[below].map((low, channel) =>
    Math.round(low + (stops[below + 1][channel] - low) * (place - below)),
  );
  const light = 0.299 * red + 0.587 * green + 0.114 * blue > 128;
  return { fill: `rgb(${red},${green},${blue})`, ink: light ? "#111" : "#fff" };
}

/** @param {number} share From 0 to 1. */
export function sequential(share) {
  return blend(SEQUENTIAL, share);
}

/** @param {number} share From 0 to 1, with 0.5 neutral. */
export function diverging(share) {
  return blend(DIVERGING, share);
}
