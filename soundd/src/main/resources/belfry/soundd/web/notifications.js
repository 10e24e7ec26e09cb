// Tells of each new question or failure, by a notification and to a screen reader.
// A notification closes when its jobs have ended.

import { find, setText } from "./dom.js";
import { isAlert, keyOf } from "./jobs.js";
import { recall, remember } from "./storage.js";

/**
 * The least time between two alerts, so that a flood does not take over a screen reader or the
 * desktop.
 */
const GAP_MILLIS = 3000;

const notify = find("#notify", HTMLInputElement);
const canNotify = isSecureContext && "Notification" in window;

/**
 * The open notifications, each with the keys of the jobs that it tells of.
 * @type {Set<{keys: string[], shown: Promise<Notification | undefined>}>}
 */
const open = new Set();

/** @type {import("./link.js").Job[]} */
let alerts = [];

/**
 * The keys of the alerts that need no telling. It is absent until the first list has come.
 * @type {Set<string> | undefined}
 */
let told;

let isPausing = false;

/** @type {(problem: string) => void} */
let complain = () => {};

/** @param {(problem: string) => void} onProblem */
export function startNotifications(onProblem) {
  complain = onProblem;
  notify.checked =
    canNotify && Notification.permission === "granted" && recall("localStorage", "notify");
  notify.onchange = async () => {
    if (notify.checked && !(canNotify && (await Notification.requestPermission()) === "granted")) {
      notify.checked = false;
      complain(
        canNotify
          ? "The browser does not allow this site's notifications."
          : "Notifications need https or localhost, and a browser that has them.",
      );
    }
    remember("localStorage", "notify", notify.checked);
  };
}

/** @param {import("./link.js").Job[]} jobs the most urgent first */
export function notifyOf(jobs) {
  alerts = jobs.filter(isAlert);
  const keys = new Set(alerts.map(keyOf));
  // What was waiting when the page was opened is in plain sight.
  told = told ? new Set([...told].filter((key) => keys.has(key))) : keys;
  for (const one of open) {
    if (one.keys.some((key) => keys.has(key))) continue;
    one.shown.then((notification) => notification?.close());
    open.delete(one);
  }
  tellIfDue();
}

/** Of the alerts that came together, it names the most urgent and counts the rest. */
function tellIfDue() {
  const fresh = alerts.filter((job) => !told?.has(keyOf(job)));
  if (isPausing || fresh.length === 0) return;
  told = new Set(alerts.map(keyOf));
  const [job] = fresh;
  const body = job.where + (fresh.length > 1 ? `, and ${fresh.length - 1} more` : "");
  // Clear it first, or a screen reader would not read the same words again.
  setText("#spoken", "");
  setText("#spoken", `${job.phrase}, ${body}`);
  if (notify.checked && (document.hidden || !document.hasFocus())) {
    const options = { body, tag: keyOf(job), icon: "alert.svg", silent: true };
    const failed = () => void complain("This browser could not show a notification.");
    open.add({ keys: fresh.map(keyOf), shown: show(job.phrase, options).catch(failed) });
  }
  isPausing = true;
  setTimeout(() => {
    isPausing = false;
    tellIfDue();
  }, GAP_MILLIS);
}

/**
 * @param {string} title
 * @param {NotificationOptions} options
 */
async function show(title, options) {
  try {
    const notification = new Notification(title, options);
    notification.onclick = () => focus();
    return notification;
  } catch {
    // Chrome on Android lets only a service worker show one.
    await navigator.serviceWorker.register(workerUrl());
    const worker = await navigator.serviceWorker.ready;
    await worker.showNotification(title, options);
    return (await worker.getNotifications({ tag: options.tag }))[0];
  }
}

/** The page's security policy takes a script's address only from a policy of Trusted Types. */
function workerUrl() {
  const { trustedTypes } = /** @type {any} */ (window);
  const policy = { createScriptURL: () => "worker.js" };
  return (trustedTypes?.createPolicy("worker", policy) ?? policy).createScriptURL("");
}
