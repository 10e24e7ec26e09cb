// Joins the link, the player and the parts of the page.

import { alertOf, setTitle, startAlerts } from "./alerts.js";
import { addBells, clearBells, recentNames } from "./bells.js";
import { bindLevel } from "./controls.js";
import { find, setText } from "./dom.js";
import { Link } from "./link.js";
import { PagedList } from "./lists.js";
import { machineRow } from "./machines.js";
import { Player } from "./player.js";
import { soundRow } from "./sounds.js";
import { describe } from "./status.js";

const NOTICE_MILLIS = 6000;
const secret = location.hash.slice(1);
const listenButton = find("#listen", HTMLButtonElement);

/** @type {import("./status.js").State} */
const state = {
  link: secret ? "connecting" : "incomplete",
  host: "",
  full: false,
  wanted: false,
  player: new Player(tellListening),
  listening: false,
  master: undefined,
  fault: "",
};

/** The daemon's wall clock minus ours. */
let clockOffset = 0;

/** The time of the latest bell that we were sent. */
let lastRung = Infinity;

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
const showMaster = bindLevel(find("#master", HTMLElement), "", link);
const linkIfFull = () => (state.full ? link : undefined);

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

function suggestions() {
  return {
    names: recentNames(),
    machines: (shownMachines?.rows ?? []).map((machine) => machine.id).filter(Boolean),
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
      clearBells();
      showBells(
        message.body,
        message.body.rows.filter((row) => row.time > lastRung),
      );
      break;
    case "bells":
      showBells(message.body, message.body.rows);
      return;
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
    case "sounds":
      sounds.show(message.body);
      break;
    case "fault":
      state.fault = message.body;
      break;
    case "notice":
      showNotice(message.body.text, message.body.failed);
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
  if (why === "refused") player.close();
  else player.silence();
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
      : { type: "show", machines: machines.query, sounds: sounds.query },
  );
}

/**
 * @param {import("./link.js").Batch} batch
 * @param {import("./link.js").BellRow[]} news
 */
function showBells(batch, news) {
  const added = addBells(batch);
  alertOf(
    news.filter((row) => added.includes(row)),
    batch.skippedAlerts,
  );
  lastRung = batch.rows.at(-1)?.time ?? (Number.isFinite(lastRung) ? lastRung : 0);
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
  listenButton.setAttribute("aria-pressed", String(player.ready));
  room.hidden = !admitted;
  room.classList.toggle("stale", state.link !== "open");
  for (const id of ["#machines", "#sounds"]) find(id, HTMLElement).inert = state.link !== "open";
  const deaf = state.wanted && !(player.ready && state.link === "open");
  setTitle(`${deaf ? "Not listening – " : ""}Belfry${admitted ? ` on ${state.host}` : ""}`);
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
  setTimeout(showState, 1000);
};

document.addEventListener("visibilitychange", tellView);
addEventListener("hashchange", () => location.reload());

// The plots move on even while no report comes.
setInterval(() => shownMachines && machines.show(shownMachines), 60000);

// Hold a lock for ever, since a browser does not freeze a hidden tab that holds one.
navigator.locks?.request("belfry", { mode: "shared" }, () => new Promise(() => {}));

startAlerts((problem) => showNotice(problem, true));
showState();
if (secret) link.connect();
