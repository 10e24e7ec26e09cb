// The connection to the daemon. It reconnects by itself, and drops sound that has come late.

/**
 * What the daemon sends. Its records of the same names say what each field means.
 * @typedef {{id: string, time: number, name: string, phrase: string, kind: string, where: string,
 *   title: string, result: string, played: boolean}} BellRow
 * @typedef {{rows: BellRow[], skipped: number}} Batch
 * @typedef {{id: string, machine: string, state: string, time: number, phrase: string, where: string,
 *   brief: boolean}} Job
 * @typedef {{rows: Job[], total: number, waiting: number}} Jobs
 * @typedef {{volume: number, muted: boolean, mutedMinutes: number}} Level
 * @typedef {Level & {output: string, onPages: boolean, listening: number, inQuietHours: boolean, inCall: boolean}} Master
 * @typedef {Level & {id: string, name: string, unpaired: boolean, connected: boolean, lastSeen: number,
 *   bellsByMinute: Record<string, number>, roomsPeak: number}} Machine
 * @typedef {{name: string, source: string, usedBy: string}} Sound
 * @typedef {{id: string, name: string, machine: string, sound: string}} Assigned
 * @typedef {{command: string, text: string, failed: boolean}} Notice
 * @typedef {{type: "beat", body: number}
 *   | {type: "welcome", body: {host: string, full: boolean, unixMillis: number}}
 *   | {type: "listening", body: boolean}
 *   | {type: "history" | "bells", body: Batch}
 *   | {type: "jobs", body: Jobs}
 *   | {type: "master", body: Master}
 *   | {type: "machines", body: Excerpt<Machine>}
 *   | {type: "assignments", body: Excerpt<Assigned>}
 *   | {type: "sounds", body: Excerpt<Sound>}
 *   | {type: "fault", body: string}
 *   | {type: "notice", body: Notice}} Message
 */

/**
 * @template T
 * @typedef {{total: number, matching: number, first: number, rowsAtOnce: number, rows: T[]}} Excerpt
 */

/**
 * "blocked" is a server that gives files but no WebSocket.
 * @typedef {"lost" | "blocked" | "crowded" | "refused"} Break
 * @typedef {object} Listener
 * @property {(message: Message) => void} message
 * @property {(stamp: number, offset: number, samples: Int16Array) => void} sound
 * @property {() => void} missed a piece of sound came too late to be played
 * @property {(why: Break) => void} broken
 */

const WRONG_SECRET = 4001;
const TOO_MANY = 4002;

/** The size of a piece's header. SoundPieces.java describes the layout. */
const HEADER_BYTES = 16;
const LATE_MILLIS = 1000;

/**
 * The link counts as lost after this long, since the daemon sends a heartbeat every two seconds.
 */
const SILENCE_MILLIS = 5000;

/** How far the two clocks may drift apart between heartbeats. Real clocks drift far less. */
const DRIFT_MILLIS = 2;

export class Link {
  /** @type {WebSocket | undefined} */
  #socket;

  /** Our clock minus the daemon's, judged by the message that came fastest. */
  #clockGap = Infinity;

  #timer = 0;
  #failures = 0;
  #secret;
  #listener;

  /**
   * @param {string} secret
   * @param {Listener} listener
   */
  constructor(secret, listener) {
    this.#secret = secret;
    this.#listener = listener;
  }

  /** Browsers delay a WebSocket more each time that it fails, so a plain request goes first. */
  async connect() {
    const limit = new AbortController();
    this.#after(SILENCE_MILLIS, () => limit.abort());
    const answer = await fetch("icon.svg", { cache: "no-store", signal: limit.signal }).catch(
      () => undefined,
    );
    if (answer?.ok) this.#open();
    else this.#break("lost");
  }

  /**
   * Sends a message. With no connection it is dropped, so that nothing happens long after it
   * was asked for.
   * @param {{type: string} & Record<string, unknown>} message
   */
  send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #open() {
    const socket = new WebSocket(new URL("socket", location.href).href.replace(/^http/, "ws"));
    let opened = false;
    this.#socket = socket;
    this.#clockGap = Infinity;
    this.#after(SILENCE_MILLIS, () => this.#break("lost"));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      opened = true;
      this.send({ type: "hello", secret: this.#secret });
    };
    socket.onmessage = ({ data }) => this.#receive(data);
    socket.onclose = ({ code }) => {
      if (code === WRONG_SECRET) this.#break("refused");
      else if (code === TOO_MANY) this.#break("crowded");
      else this.#break(opened ? "lost" : "blocked");
    };
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    this.#failures = 0;
    this.#after(SILENCE_MILLIS, () => this.#break("lost"));
    if (data instanceof ArrayBuffer) {
      const [stamp, offset] = new Float64Array(data, 0, 2);
      if (this.#isFresh(stamp))
        this.#listener.sound(stamp, offset, new Int16Array(data, HEADER_BYTES));
      else this.#listener.missed();
      return;
    }
    /** @type {Message} */
    const message = JSON.parse(data);
    if (message.type !== "beat") this.#listener.message(message);
    else if (this.#isFresh(message.body)) {
      this.#clockGap += DRIFT_MILLIS;
      this.send({ type: "beat", stamp: message.body });
    }
  }

  /**
   * Whether a message came in time. If it is late, all that waits behind it is late too, so the
   * link starts anew. This uses the wall clock, which runs on while the machine sleeps.
   * @param {number} stamp in microseconds, on the daemon's clock
   */
  #isFresh(stamp) {
    const gap = Date.now() - stamp / 1000;
    this.#clockGap = Math.min(this.#clockGap, gap);
    const fresh = gap - this.#clockGap < LATE_MILLIS;
    if (!fresh) this.#break("lost");
    return fresh;
  }

  /** @param {Break} why */
  #break(why) {
    if (this.#socket) {
      this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
      this.#socket.close();
      this.#socket = undefined;
    }
    clearTimeout(this.#timer);
    if (why !== "refused") this.#after(this.#failures++ === 0 ? 100 : 1000, () => this.connect());
    this.#listener.broken(why);
  }

  /**
   * A hidden tab delays a long chain of timers by a minute. These are set from network events, which
   * start no chain.
   * @param {number} millis
   * @param {() => void} task
   */
  #after(millis, task) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(task, millis);
  }
}
