// The latest bells, newest first.

import { find, fromTemplate, setMark, setText, setTime } from "./dom.js";

const KEPT = 100;

const list = find("#bells ol", HTMLElement);

/** @type {string[]} */
let names = [];

let latestTime = 0;

/** The commands that have rung lately, the latest first. */
export const recentNames = () => names;

/**
 * Adds the bells that rang while the page was away. Its own rows stay, since a daemon that has been
 * restarted remembers less.
 * @param {import("./link.js").Batch} history
 */
export function mergeHistory({ rows, skipped }) {
  addBells({ rows: rows.filter((row) => row.time > latestTime), skipped });
}

/**
 * Delayed news comes twice, and its second row replaces the first.
 * @param {import("./link.js").Batch} batch
 */
export function addBells({ rows, skipped }) {
  if (skipped > 0) {
    const gap = document.createElement("li");
    gap.className = "faint";
    gap.textContent = `${skipped} more rang too fast to show`;
    list.prepend(gap);
  }
  for (const row of rows) {
    latestTime = row.time;
    const pending = row.id && list.querySelector(`[data-id="${row.id}"]`);
    if (pending) pending.replaceWith(toElement(row));
    else list.prepend(toElement(row));
  }
  while (list.children.length > KEPT) list.lastElementChild?.remove();
  list.hidden = list.children.length === 0;
  find("#bells .empty", HTMLElement).hidden = !list.hidden;
  names = [...new Set([...rows.map((row) => row.name).reverse(), ...names])]
    .filter(Boolean)
    .slice(0, 20);
}

/** @param {import("./link.js").BellRow} row */
function toElement(row) {
  const element = fromTemplate("bell");
  element.setAttribute("data-id", row.id);
  element.className = `${row.kind} ${row.played ? "" : "silent"}`;
  setMark(row.kind, element);
  setText(".name", row.phrase, element);
  setText(".where", row.where, element);
  setText(".title", row.title, element);
  setText(".result", row.result, element);
  setTime(row.time, element);
  return element;
}
