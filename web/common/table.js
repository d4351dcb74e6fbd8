import { fill, html, onResize } from "./dom.js";
import { explained, meaningsIn } from "./terms.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => import("./dom.js").Child} cell
 * @property {(row: Row) => number | string} [order] Lets the reader sort by this column.
 * @property {boolean} [text] Set flush left, unlike numbers.
 */

/**
 * A table that scrolls inside its box. `attributes` gives those of each row's element.
 * @template Row
 * @param {string} label What a screen reader calls it.
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {(row: Row) => import("./dom.js").Attributes} attributes
 */
export function table(label, columns, rows, attributes = () => ({})) {
  const lines = rows.map((row) => {
    const cells = columns.map(({ cell, text }) => html("td", { class: text && "text" }, cell(row)));
    return { row, element: html("tr", attributes(row), cells) };
  });
  const body = html(
    "tbody",
    {},
    lines.map((line) => line.element),
  );

  /** @param {HTMLElement} head @param {(row: Row) => number | string} order */
  function sortBy(head, order) {
    const sign = head.getAttribute("aria-sort") === "descending" ? 1 : -1;
    for (const other of heads) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const keyed = lines.map(({ row, element }) => ({ key: order(row), element }));
    keyed.sort((a, b) => sign * (Number(a.key > b.key) - Number(a.key < b.key)));
    fill(
      body,
      keyed.map((line) => line.element),
    );
  }

  const heads = columns.map(({ title, order, text }) => {
    const head = html("th", { scope: "col", class: text && "text" });
    const sort = order && { onclick: () => sortBy(head, order), title: meaningsIn(title) || false };
    fill(head, sort ? html("button", sort, title) : explained(title));
    return head;
  });
  const content = [html("thead", {}, html("tr", {}, heads)), body];
  const box = html("div", { class: "table" }, html("table", { "aria-label": label }, content));
  onResize(box, () => box.classList.toggle("wide-table", box.scrollWidth > box.clientWidth + 1));
  return box;
}
