// SVG neither wraps nor cuts text, so these measure it first.

const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/** One for each style, because changing a font is slow. @type {Map<string, CanvasRenderingContext2D>} */
const rulers = new Map();

/** @param {string} style */
function newRuler(style) {
  const ruler = /** @type {CanvasRenderingContext2D} */ (
    document.createElement("canvas").getContext("2d")
  );
  ruler.font = `${style} ${FONT}`;
  rulers.set(style, ruler);
  return ruler;
}

/** @param {string} text @param {string} style A CSS font's weight and size. */
export function textWidth(text, style = "12px") {
  const ruler = rulers.get(style) ?? newRuler(style);
  return ruler.measureText(text).width;
}

/** The text, cut short with an ellipsis if it is too wide. @param {string} text @param {number} width */
export function fitted(text, width, style = "12px") {
  if (textWidth(text, style) <= width) return text;
  const letters = [...text].slice(0, Math.max(Math.ceil(width / 3), 1));
  while (letters.length > 1 && textWidth(`${letters.join("")}…`, style) > width) letters.pop();
  return `${letters.join("")}…`;
}

/** The text in lines no wider than `width`. @param {string} text @param {number} width */
export function wrapped(text, width, style = "12px") {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, style) <= width) lines[lines.length - 1] = longer;
    else lines.push(fitted(word, width, style));
  }
  return lines;
}
