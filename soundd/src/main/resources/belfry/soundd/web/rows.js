// The rows of a list that changes while someone may be using it.

/**
 * @template T
 * @typedef {{element: HTMLElement, show: (item: T) => void}} Row
 */

/**
 * A row stays the same element, so the keyboard keeps its place. While the pointer is over the list,
 * no row moves: one that has gone leaves a gap, and new ones come last. So a click lands on what it
 * was aimed at.
 * @template T
 */
export class Rows {
  /** @type {Map<string, Row<T>>} */
  #rows = new Map();

  /** @type {T[]} */
  #items = [];

  #isHeld = false;
  #releaseTimer = 0;
  #list;
  #keyOf;
  #makeRow;

  /**
   * @param {HTMLElement} list
   * @param {(item: T) => string} keyOf
   * @param {(item: T) => Row<T>} makeRow
   * @param {number} restMillis a pointer that has been still for this long is not being aimed
   */
  constructor(list, keyOf, makeRow, restMillis) {
    this.#list = list;
    this.#keyOf = keyOf;
    this.#makeRow = makeRow;
    list.onpointerenter = list.onpointermove = () => this.#hold(restMillis);
    // A finger leaves before its tap becomes a click.
    list.onpointerleave = () => this.#hold(100);
  }

  /** @param {T[]} items */
  show(items) {
    this.#items = items;
    const keys = items.map(this.#keyOf);
    for (const [key, { element }] of this.#rows) {
      element.style.visibility = keys.includes(key) ? "" : "hidden";
      if (keys.includes(key) || this.#isHeld) continue;
      element.remove();
      this.#rows.delete(key);
    }
    const elements = items.map((item) => this.#showRow(item));
    if (!this.#isHeld) this.#arrange(elements);
  }

  /** Lets the rows move, even under the pointer. */
  release() {
    this.#isHeld = false;
    this.show(this.#items);
  }

  /** @param {number} millis */
  #hold(millis) {
    this.#isHeld = true;
    clearTimeout(this.#releaseTimer);
    this.#releaseTimer = setTimeout(() => this.release(), millis);
  }

  /** @param {T} item */
  #showRow(item) {
    const row = this.#rows.get(this.#keyOf(item)) ?? this.#makeRow(item);
    this.#rows.set(this.#keyOf(item), row);
    row.show(item);
    if (!row.element.isConnected) this.#list.append(row.element);
    return row.element;
  }

  /**
   * The row that has the focus is never moved, since that would take the focus away.
   * @param {HTMLElement[]} elements
   */
  #arrange(elements) {
    if (elements.every((element, at) => this.#list.children[at] === element)) return;
    const inUse = elements.findIndex((element) => element.contains(document.activeElement));
    if (inUse < 0) this.#list.append(...elements);
    else {
      elements[inUse].before(...elements.slice(0, inUse));
      elements[inUse].after(...elements.slice(inUse + 1));
    }
  }
}
