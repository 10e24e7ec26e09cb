// Says in plain words whether bells are heard here, and if not, why.

import { mutedText } from "./controls.js";

/**
 * @typedef {object} State
 * @property {"connecting" | "open" | "incomplete" | import("./link.js").Break} link
 * @property {string} host
 * @property {boolean} full the link may change things, and take the sound over
 * @property {boolean} wanted Listen has been clicked in this tab, perhaps before a reload
 * @property {import("./player.js").Player} player
 * @property {boolean} listening the daemon sends us its sound
 * @property {import("./link.js").Master | undefined} master
 * @property {string} fault
 * @typedef {{headline: string, advice: string, troubled: boolean}} Words
 */

const UNLINKED = {
  incomplete: [
    "This link is not whole",
    "It lacks the secret after its #. Run bellctl web for the whole link.",
  ],
  refused: [
    "This link is not valid",
    "It was replaced, or mistyped. Run bellctl web for the present one.",
  ],
  lost: [
    "Not connected, so no bell sounds here",
    "The page keeps trying. Is Belfry running, and the ssh tunnel if you use one?",
  ],
  blocked: [
    "Not connected, so no bell sounds here",
    "The page loads, but its WebSocket is refused. A proxy must pass that on, and soundd.conf may need the proxy's link as web-url.",
  ],
  crowded: [
    "Too many pages are open",
    "Close another page that has this link. This one keeps trying.",
  ],
};

/**
 * @param {State} state
 * @returns {Words}
 */
export function describe(state) {
  const { link, master, host, player } = state;
  if (link === "connecting") return calm("Connecting…", "");
  if (link !== "open") return troubled(UNLINKED[link][0], UNLINKED[link][1]);
  if (state.wanted && !player.ready && player.deviceFailed)
    return troubled(
      "The browser has lost its sound device",
      "Once that is back, restart the browser, or click Listen and try a sound.",
    );
  if (state.wanted && !player.ready)
    return troubled(
      "The browser is holding the sound back",
      "It needs a click after each reload. Click Listen, and check that this site may play sound.",
    );
  if (state.fault) return troubled(`${host} has a problem`, state.fault);
  if (!master) return calm("Connecting…", "");
  const held = whySilent(master);
  if (held) return calm(held[0], state.full ? held[1] : "No bell sounds meanwhile.");
  if (state.listening && player.deviceFailed)
    return troubled(
      "Bells may not be heard here",
      "The browser lost its sound device earlier. If the next bell is silent, restart the browser.",
    );
  if (state.listening && player.brokenUp)
    return troubled(
      "The last bell was broken up or lost",
      "It came too late. The link must carry 1.6 Mbit/s, with no long pause.",
    );
  if (state.listening && state.full) {
    if (!master.onPages)
      return calm("Taking the sound over…", `${host} is still busy with its own sound device.`);
    const others = master.listening - 1;
    return calm(
      "Bells sound here",
      others > 0
        ? `They also sound on ${others} other ${others > 1 ? "pages" : "page"}.`
        : "This tab may go to the background.",
    );
  }
  if (!master.output) {
    return troubled(
      "Nobody hears the bells",
      state.full
        ? `${host} has no sound output. Click Listen to hear them here.`
        : "There is no copy to hear until a speaker or the owner's page plays them.",
    );
  }
  if (state.listening) return calm("You hear a copy of the bells", "This link can change nothing.");
  return calm(
    master.listening > 0 ? "Bells sound on another page" : `Bells sound on ${host}`,
    !state.full
      ? "Click Listen to hear a copy."
      : `Click Listen to hear them here ${master.listening > 0 ? "too" : "instead"}.`,
  );
}

/** @param {import("./link.js").Master} master */
function whySilent(master) {
  if (master.muted) return [`All bells are ${mutedText(master)}`, "Click Unmute to hear them."];
  if (master.volume === 0) return ["The master volume is 0", "Turn it up to hear bells."];
  if (master.inQuietHours) return ["These are quiet hours", "Bells are dropped until they end."];
  if (master.inCall)
    return ["A call is on", "Bells are dropped while a program there records from a microphone."];
  return undefined;
}

/** @type {(headline: string, advice: string) => Words} */
const calm = (headline, advice) => ({ headline, advice, troubled: false });

/** @type {(headline: string, advice: string) => Words} */
const troubled = (headline, advice) => ({ headline, advice, troubled: true });
