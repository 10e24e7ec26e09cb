// Plays the daemon's pieces of sound end to end, and lets the device sleep between bells.
// Times are frames on the audio context's clock.

const RATE = 48000;
const REST_MILLIS = 2000;

/** A sound that the browser has not begun by then would be stale. */
const WAKE_MILLIS = 1200;

/** The pause after a piece that came too late, so that the next ones do not. */
const CATCH_UP = 0.2 * RATE;

const MAX_QUEUED = 1.2 * RATE;

export class Player {
  /** Whether the browser lets us play sound, as far as we know. */
  ready = false;

  /** The browser has lost its device. Chromium may then play to nothing, even from a new context. */
  deviceFailed = false;

  /** Whether a piece of the latest run of sound came too late. */
  brokenUp = false;

  /** @type {AudioContext | undefined} */
  #context;

  /** @type {Set<AudioBufferSourceNode>} */
  #sources = new Set();

  /**
   * Where the run that is playing began.
   * @type {number | undefined}
   */
  #run;

  #end = 0;
  #restTimer = 0;
  #changed;

  /** @param {() => void} changed is called when one of the three above has changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * Makes a new audio context, since Safari may never resume an old one.
   * A browser allows this only in a click's handler.
   */
  open() {
    this.close();
    const context = new AudioContext({ sampleRate: RATE });
    this.#context = context;
    context.onstatechange = () => {
      if (context.state !== "suspended") this.#setReady(context.state === "running");
    };
    context.addEventListener("error", () => {
      this.deviceFailed = true;
      this.#setReady(false);
      this.#changed();
    });
    context.resume().then(
      () => context === this.#context && this.#setReady(true),
      () => {},
    );
  }

  close() {
    this.silence();
    clearTimeout(this.#restTimer);
    if (this.#context) {
      this.#context.onstatechange = null;
      this.#context.close();
    }
    this.#context = undefined;
    this.ready = false;
  }

  /** @param {boolean} late */
  noteLate(late) {
    if (late === this.brokenUp) return;
    this.brokenUp = late;
    this.#changed();
  }

  silence() {
    for (const source of this.#sources) source.stop();
    this.#sources.clear();
    this.#run = undefined;
    this.#end = 0;
  }

  /**
   * Resolves to whether it is being played.
   * @param {number} offset how many frames of its run come before it
   * @param {Int16Array} samples in stereo
   */
  async play(offset, samples) {
    const context = this.#context;
    if (!context || !this.ready) return false;
    // Make the buffer first, so that no time passes between choosing the start and setting it.
    const buffer = samples.length > 0 ? toBuffer(context, samples) : undefined;
    const start = this.#place(context, offset);
    if (buffer) this.#schedule(context, start, buffer);
    this.#restLater(context);
    const limit = setTimeout(() => context === this.#context && this.#setReady(false), WAKE_MILLIS);
    await context.resume().catch(() => this.#setReady(false));
    clearTimeout(limit);
    return this.ready;
  }

  /**
   * @param {AudioContext} context
   * @param {number} offset
   */
  #place(context, offset) {
    // If the browser has already passed a start time, it plays the piece later, over the next one.
    // So leave a margin. Firefox does not tell how far ahead it works, so there we guess.
    const margin = context.state === "running" ? context.baseLatency || 0.05 : 0.003;
    const soonest = Math.ceil((context.currentTime + margin) * RATE);
    if (this.#end > soonest + MAX_QUEUED) this.silence();
    if (offset === 0) {
      this.#run = Math.max(soonest, this.#end);
      this.noteLate(false);
    }
    if (this.#run === undefined || this.#run + offset < soonest) {
      if (this.#run !== undefined) this.noteLate(true);
      this.#run = soonest + CATCH_UP - offset;
    }
    return this.#run + offset;
  }

  /**
   * @param {AudioContext} context
   * @param {number} start
   * @param {AudioBuffer} buffer
   */
  #schedule(context, start, buffer) {
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.onended = () => this.#sources.delete(source);
    source.start(start / RATE);
    this.#sources.add(source);
    this.#end = start + buffer.length;
  }

  /** @param {AudioContext} context */
  #restLater(context) {
    const queuedMillis = Math.max(0, 1000 * (this.#end / RATE - context.currentTime));
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => {
      this.silence();
      context.suspend();
    }, queuedMillis + REST_MILLIS);
  }

  /** @param {boolean} ready */
  #setReady(ready) {
    if (ready === this.ready || !this.#context) return;
    this.ready = ready;
    this.silence();
    // If the browser forbids sound, a call to resume stays pending. The context then starts as soon
    // as sound is allowed, which tells us.
    if (ready) this.#restLater(this.#context);
    else {
      clearTimeout(this.#restTimer);
      this.#context.resume().catch(() => {});
    }
    this.#changed();
  }
}

/**
 * @param {AudioContext} context
 * @param {Int16Array} samples in stereo
 */
function toBuffer(context, samples) {
  const buffer = context.createBuffer(2, samples.length / 2, RATE);
  for (const side of [0, 1]) {
    const channel = buffer.getChannelData(side);
    for (let i = 0; i < channel.length; i++) channel[i] = samples[2 * i + side] / 32768;
  }
  return buffer;
}
