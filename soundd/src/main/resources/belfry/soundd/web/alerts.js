// Tells of a failure or a question: in the tab's title and icon, by a notification, and to a screen reader.

import { find, setText } from "./dom.js";

/**
 * The least time between two alerts, so that a flood does not take over a screen reader or the
 * desktop.
 */
const GAP_MILLIS = 3000;

const notify = find("#notify", HTMLInputElement);
const canNotify = isSecureContext && "Notification" in window;
let unseen = 0;
let latest = "";
let title = "Belfry";
let toldAt = -Infinity;
let tellTimer = 0;

/** @param {(problem: string) => void} complain */
export function startAlerts(complain) {
  notify.checked = canNotify && Notification.permission === "granted" && recall();
  notify.onchange = async () => {
    if (notify.checked && !(canNotify && (await Notification.requestPermission()) === "granted")) {
      notify.checked = false;
      complain(
        canNotify
          ? "The browser does not allow this site's notifications."
          : "Notifications need https or localhost, and a browser that has them.",
      );
    }
    localStorage.setItem("notify", String(notify.checked));
  };
  addEventListener("focus", showUnseen);
  document.addEventListener("visibilitychange", showUnseen);
}

/** @param {string} text what the tab is called while nothing is unseen */
export function setTitle(text) {
  title = text;
  showUnseen();
}

/**
 * @param {import("./link.js").BellRow[]} rows oldest first
 * @param {number} skipped more alerts, which came too fast to be sent
 */
export function alertOf(rows, skipped) {
  const alerts = rows.filter((row) => row.alert);
  const last = alerts.at(-1);
  if (!last) return;
  unseen += alerts.length + skipped;
  latest = last.phrase;
  showUnseen();
  clearTimeout(tellTimer);
  const wait = toldAt + GAP_MILLIS - performance.now();
  if (wait > 0) tellTimer = setTimeout(() => tell(last), wait);
  else tell(last);
}

/** @param {import("./link.js").BellRow} row */
function tell(row) {
  toldAt = performance.now();
  // Clear it first, or a screen reader would not read the same words again.
  setText("#spoken", "");
  setText("#spoken", `${row.phrase}, ${row.where}`);
  if (notify.checked && unseen > 0) {
    const shown = new Notification(row.phrase, {
      body: row.where,
      icon: "alert.svg",
      silent: true,
    });
    shown.onclick = () => focus();
  }
}

function showUnseen() {
  if (!document.hidden && document.hasFocus()) unseen = 0;
  document.title = unseen > 0 ? `(${unseen}) ${latest} – ${title}` : title;
  const icon = unseen > 0 ? "alert.svg" : "icon.svg";
  const link = find("#icon", HTMLLinkElement);
  if (link.getAttribute("href") !== icon) link.setAttribute("href", icon);
}

/** A browser that blocks cookies throws at any use of its storage. */
function recall() {
  try {
    return localStorage.getItem("notify") === "true";
  } catch {
    return false;
  }
}
