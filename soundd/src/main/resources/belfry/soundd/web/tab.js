// The tab's title and icon, which are all that shows of a page in the background.

import { find } from "./dom.js";
import { isAlert } from "./jobs.js";

/**
 * @param {import("./status.js").State} state
 * @param {import("./link.js").Jobs} jobs
 */
export function showInTab(state, jobs) {
  const trouble = troubleOf(state);
  // Chrome's Memory Saver spares a tab that changes its title while it is in the background.
  const listening = state.listening && document.hidden ? "Listening" : "";
  const name = state.host && state.link !== "refused" ? `Belfry on ${state.host}` : "Belfry";
  document.title = [trouble, newsOf(jobs), listening, name].filter(Boolean).join(" – ");

  const icon = trouble ? "deaf.svg" : jobs.rows.some(isAlert) ? "alert.svg" : "icon.svg";
  const link = find("#icon", HTMLLinkElement);
  if (link.getAttribute("href") !== icon) link.setAttribute("href", icon);
}

/** @param {import("./status.js").State} state */
function troubleOf({ wanted, listening, link, player }) {
  if (wanted && !(listening && player.ready)) return "Not listening";
  return link === "open" || link === "connecting" ? "" : "Not connected";
}

/**
 * How many jobs wait, and the most urgent of them.
 * @param {import("./link.js").Jobs} jobs
 */
function newsOf({ rows, waiting }) {
  return waiting > 0 ? `(${waiting}) ${rows[0].phrase}` : "";
}
