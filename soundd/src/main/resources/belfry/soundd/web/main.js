// Joins the link, the player and the parts of the page.

import { addBells, mergeHistory, recentNames } from "./bells.js";
import { bindLevel } from "./controls.js";
import { find, refreshTimes, setText } from "./dom.js";
import { bindJobs } from "./jobs.js";
import { Link } from "./link.js";
import { PagedList } from "./lists.js";
import { machineRow } from "./machines.js";
import { notifyOf, startNotifications } from "./notifications.js";
import { Player } from "./player.js";
import { answerDialog, assignmentRow, soundRow } from "./sounds.js";
import { describe } from "./status.js";
import { recall, remember } from "./storage.js";
import { showInTab } from "./tab.js";

const NOTICE_MILLIS = 8000;
const secret = location.hash.slice(1);
const listenButton = find("#listen", HTMLButtonElement);

/** @type {import("./status.js").State} */
const state = {
  link: secret ? "connecting" : "incomplete",
  host: "",
  full: false,
  wanted: recall("sessionStorage", "listen"),
  player: new Player(tellListening),
  listening: false,
  master: undefined,
  fault: "",
};

/** The daemon's wall clock minus ours. */
let clockOffset = 0;

/** @type {import("./link.js").Jobs} */
let jobs = { rows: [], total: 0, waiting: 0 };

let noticeTimer = 0;

/** @type {import("./link.js").Excerpt<import("./link.js").Machine> | undefined} */
let shownMachines;

const { player } = state;

/** Whether the daemon was last told, on this connection, that we listen. */
let toldReady = false;

const link = new Link(secret, {
  message: receive,
  sound: play,
  missed: () => player.noteLate(true),
  broken,
});
const showMaster = bindLevel(find("#master", HTMLElement), "", "all", link);
const linkIfFull = () => (state.full ? link : undefined);
const showJobs = bindJobs(linkIfFull);

/** @type {PagedList<import("./link.js").Machine>} */
const machines = new PagedList(
  "machines",
  (machine) => machineRow(machine, linkIfFull(), () => Date.now() + clockOffset),
  tellView,
);

/** @type {PagedList<import("./link.js").Sound>} */
const sounds = new PagedList(
  "sounds",
  (sound) => soundRow(sound, linkIfFull(), suggestions),
  tellView,
);

/** @type {PagedList<import("./link.js").Assigned>} */
const assignments = new PagedList(
  "assignments",
  (assigned) => assignmentRow(assigned, linkIfFull()),
  tellView,
);

function suggestions() {
  return {
    names: recentNames(),
    machines: (shownMachines?.rows ?? []).filter((machine) => machine.id).map(({ name }) => name),
  };
}

/** @param {import("./link.js").Message} message */
function receive(message) {
  switch (message.type) {
    case "welcome":
      Object.assign(state, {
        link: "open",
        host: message.body.host,
        full: message.body.full,
        fault: "",
      });
      toldReady = false;
      clockOffset = message.body.unixMillis - Date.now();
      tellListening();
      tellView();
      break;
    case "history":
      mergeHistory(message.body);
      return;
    case "bells":
      addBells(message.body);
      return;
    case "jobs":
      jobs = message.body;
      showJobs(jobs);
      notifyOf(jobs.rows);
      break;
    case "listening":
      state.listening = message.body;
      break;
    case "master":
      state.master = message.body;
      showMaster(message.body);
      break;
    case "machines":
      shownMachines = message.body;
      machines.show(message.body);
      break;
    case "assignments":
      assignments.show(message.body);
      break;
    case "sounds":
      sounds.show(message.body);
      break;
    case "fault":
      state.fault = message.body;
      break;
    case "notice":
      if (!answerDialog(message.body)) showNotice(message.body.text, message.body.failed);
      break;
  }
  showState();
}

/**
 * @param {number} stamp
 * @param {number} offset
 * @param {Int16Array} samples
 */
async function play(stamp, offset, samples) {
  if (await player.play(offset, samples)) link.send({ type: "playing", stamp });
}

/** @param {import("./link.js").Break} why */
function broken(why) {
  Object.assign(state, { link: why, listening: false });
  if (why === "refused") {
    player.close();
    jobs = { rows: [], total: 0, waiting: 0 };
  } else player.silence();
  showState();
}

function tellListening() {
  if (state.link === "open" && toldReady !== player.ready) {
    toldReady = player.ready;
    link.send({ type: "listen", on: toldReady });
  }
  showState();
}

function tellView() {
  if (state.link !== "open") return;
  link.send(
    document.hidden
      ? { type: "hide" }
      : {
          type: "show",
          machines: machines.query,
          assignments: assignments.query,
          sounds: sounds.query,
        },
  );
}

/**
 * @param {string} text
 * @param {boolean} failed
 */
function showNotice(text, failed) {
  find("#notice", HTMLElement).classList.toggle("failed", failed);
  setText("#notice", text);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => setText("#notice", ""), NOTICE_MILLIS);
}

function showState() {
  const { headline, advice, troubled } = describe(state);
  const admitted = state.host !== "" && state.link !== "refused";
  const room = find("#room", HTMLElement);
  setText("#host", admitted ? state.host : "");
  setText("#headline", headline);
  setText("#advice", advice);
  find("#speaker", HTMLElement).classList.toggle("troubled", troubled);
  find("#master", HTMLElement).hidden = !(state.link === "open" && state.full && state.master);
  listenButton.hidden = state.link === "incomplete" || state.link === "refused";
  listenButton.classList.toggle("wanted", player.ready);
  listenButton.classList.toggle("heard", player.ready && state.listening);
  setText("#listen", player.ready ? "Stop listening" : "Listen");
  room.hidden = !admitted;
  room.classList.toggle("stale", state.link !== "open");
  for (const id of ["#jobs", "#machines", "#assignments", "#sounds"])
    find(id, HTMLElement).inert = state.link !== "open";
  showInTab(state, jobs);
}

listenButton.onclick = () => {
  const wanted = !player.ready;
  if (wanted) player.open();
  else player.close();
  state.wanted = false;
  tellListening();
  // Set this only after the redraw above, or the page would complain in the moment that the browser
  // takes to start its sound.
  state.wanted = wanted;
  remember("sessionStorage", "listen", wanted);
  setTimeout(showState, 1000);
};

document.addEventListener("visibilitychange", () => {
  tellView();
  showState();
  refreshTimes();
});
addEventListener("hashchange", () => location.reload());

// The plots and the dates move on even while no report comes.
setInterval(() => {
  if (shownMachines) machines.show(shownMachines);
  refreshTimes();
}, 60000);

// Hold a lock for ever, since a browser does not freeze a hidden tab that holds one.
navigator.locks?.request("belfry", { mode: "shared" }, () => new Promise(() => {}));

startNotifications((problem) => showNotice(problem, true));
showState();
if (secret) link.connect();
