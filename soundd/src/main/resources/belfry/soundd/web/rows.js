// The rows of a list that changes while someone may be using it.

/**
 * @template T
 * @typedef {{element: HTMLElement, show: (item: T) => void}} Row
 */

/**
 * A row stays the same element, so the keyboard keeps its place. While the pointer is over the list,
 * the rows keep their order and new ones come last, so a click lands on what it was aimed at.
 * @template T
 */
export class Rows {
  /** @type {Map<string, Row<T>>} */
  #rows = new Map();

  /** @type {T[]} */
  #items = [];

  #isPointedAt = false;
  #list;
  #keyOf;
  #makeRow;

  /**
   * @param {HTMLElement} list
   * @param {(item: T) => string} keyOf
   * @param {(item: T) => Row<T>} makeRow
   */
  constructor(list, keyOf, makeRow) {
    this.#list = list;
    this.#keyOf = keyOf;
    this.#makeRow = makeRow;
    list.onpointerenter = () => {
      this.#isPointedAt = true;
    };
    list.onpointerleave = () => {
      this.#isPointedAt = false;
      // A finger leaves before its tap becomes a click.
      setTimeout(() => this.show(this.#items), 100);
    };
  }

  /**
   * @param {T[]} items
   * @param {"keep" | "remove" | "rearrange"} [ifPointedAt] what then becomes of the rows that are not
   *   among the items, or that the order is to change all the same
   */
  show(items, ifPointedAt = "remove") {
    this.#items = items;
    const isHeld = this.#isPointedAt && ifPointedAt !== "rearrange";
    const keys = items.map(this.#keyOf);
    for (const [key, row] of this.#rows) {
      if (keys.includes(key) || (isHeld && ifPointedAt === "keep")) continue;
      row.element.remove();
      this.#rows.delete(key);
    }
    const elements = items.map((item) => this.#showRow(item));
    if (!isHeld) this.#arrange(elements);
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
