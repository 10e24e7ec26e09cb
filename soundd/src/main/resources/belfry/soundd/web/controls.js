// A volume slider and a mute button, for the master or for one machine.

import { find, setText } from "./dom.js";

/** A slider that was just moved is not put back by a report that was already on its way. */
const HOLD_MILLIS = 1000;

/**
 * A change is sent after this pause, since a held key moves a slider far more often than
 * the daemon should store it.
 */
const SEND_MILLIS = 100;

/** @param {import("./link.js").Level} level */
export function mutedText({ mutedMinutes }) {
  return mutedMinutes > 0 ? `muted for ${mutedMinutes} min` : "muted";
}

/**
 * Returns what shows a new level.
 * @param {HTMLElement} controls
 * @param {string} machine empty for the master
 * @param {string} name what the mute button says that it mutes
 * @param {import("./link.js").Link} link
 */
export function bindLevel(controls, machine, name, link) {
  const mute = find("button", HTMLButtonElement, controls);
  const showVolume = bindSlider(controls, (volume) =>
    link.send({ type: "volume", machine, volume }),
  );
  return (/** @type {import("./link.js").Level} */ { volume, muted }) => {
    const verb = muted ? "Unmute" : "Mute";
    mute.onclick = () => link.send({ type: verb.toLowerCase(), machine });
    mute.classList.toggle("primary", muted);
    mute.setAttribute("aria-label", `${verb} ${name}`);
    setText("button", verb, controls);
    showVolume(volume);
  };
}

/**
 * Returns what shows the volume that the daemon reports.
 * @param {HTMLElement} controls
 * @param {(volume: number) => void} send
 */
function bindSlider(controls, send) {
  const slider = find("input", HTMLInputElement, controls);
  let reported = "";
  let held = false;
  let isScrolling = false;
  let holdTimer = 0;
  let sendTimer = 0;
  const show = () => {
    if (!held) slider.value = reported;
    setText(".level", slider.value, controls);
  };
  const release = () => {
    clearTimeout(holdTimer);
    holdTimer = setTimeout(() => {
      held = false;
      show();
    }, HOLD_MILLIS);
  };
  slider.oninput = () => {
    held = !isScrolling;
    clearTimeout(holdTimer);
    show();
  };
  slider.onchange = () => {
    if (isScrolling) return;
    clearTimeout(sendTimer);
    sendTimer = setTimeout(() => send(slider.valueAsNumber), SEND_MILLIS);
    release();
  };
  // A drag that ends where it began fires no change event, so the slider is released here too.
  slider.onpointerup = slider.onblur = release;
  // A finger moves the slider as it lands. If it then scrolls the page, the browser cancels the
  // pointer, but still reports that move as a change when the finger lifts.
  slider.onpointercancel = () => {
    isScrolling = true;
    held = false;
    show();
  };
  const endScroll = () => {
    isScrolling = false;
  };
  slider.onpointerdown = endScroll;
  slider.addEventListener("touchend", () => setTimeout(endScroll));
  return (/** @type {number} */ volume) => {
    reported = String(volume);
    show();
  };
}
