// The service worker through which a phone shows notifications. It brings the page to the front when
// one is tapped, and does nothing else.

const worker = /** @type {any} */ (self);

worker.onnotificationclick = (/** @type {any} */ event) => {
  event.notification.close();
  const pages = worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  event.waitUntil(pages.then((/** @type {any[]} */ found) => found[0]?.focus()));
};
