// Choices that outlast a reload. A browser that blocks cookies throws at any use of its storage, and
// then they are simply not kept.

/**
 * @param {"localStorage" | "sessionStorage"} storage
 * @param {string} name
 */
export function recall(storage, name) {
  try {
    return window[storage].getItem(name) === "true";
  } catch {
    return false;
  }
}

/**
 * @param {"localStorage" | "sessionStorage"} storage
 * @param {string} name
 * @param {boolean} value
 */
export function remember(storage, name, value) {
  try {
    window[storage].setItem(name, String(value));
  } catch {}
}
