// The latest bells, newest first.

import { find, fromTemplate, setText, timeText } from "./dom.js";

const KEPT = 100;
const MARKS = new Map([
  ["done", "✓"],
  ["failed", "✕"],
  ["attention", "!"],
]);

const list = find("#bells ol", HTMLElement);

/** @type {string[]} */
let names = [];

/** The commands that have rung lately, the latest first. */
export const recentNames = () => names;

export function clearBells() {
  list.replaceChildren();
}

/**
 * Returns the rows that were added. Delayed news comes twice, and its second row replaces the first.
 * @param {import("./link.js").Batch} batch
 */
export function addBells({ rows, skipped }) {
  if (skipped > 0) {
    const gap = document.createElement("li");
    gap.className = "faint";
    gap.textContent = `${skipped} more rang too fast to show`;
    list.prepend(gap);
  }
  const added = [];
  for (const row of rows) {
    const pending = row.id && list.querySelector(`[data-id="${row.id}"]`);
    if (pending) {
      pending.replaceWith(toElement(row));
    } else {
      list.prepend(toElement(row));
      added.push(row);
    }
  }
  while (list.children.length > KEPT) list.lastElementChild?.remove();
  list.hidden = list.children.length === 0;
  find("#bells .empty", HTMLElement).hidden = !list.hidden;
  names = [...new Set([...rows.map((row) => row.name).reverse(), ...names])]
    .filter(Boolean)
    .slice(0, 20);
  return added;
}

/** @param {import("./link.js").BellRow} row */
function toElement(row) {
  const element = fromTemplate("bell");
  element.setAttribute("data-id", row.id);
  element.className = `${row.kind} ${row.played ? "" : "silent"}`;
  setText(".mark", MARKS.get(row.kind) ?? "·", element);
  setText(".name", row.phrase, element);
  setText(".where", row.where, element);
  setText(".title", row.title, element);
  setText(".result", row.result, element);
  setText("time", timeText(row.time), element);
  return element;
}
