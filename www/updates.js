// Registers the service worker, and tells the page when a newer version is ready. Only the user switches to it.

/** @param {ServiceWorker} next */
function announce(next) {
  globalThis.metersideApplyUpdate = () => {
    // Another tab may have switched already.
    if (next.state !== "installed") return location.reload();
    next.addEventListener("statechange", () => location.reload(), { once: true });
    next.postMessage("take-over");
  };
  dispatchEvent(new Event("meterside-update"));
}

/** @param {string} script The service worker's address. */
export async function offerUpdates(script) {
  // Plain HTTP, some private windows and blocked storage allow no service worker. The page then works only online.
  const registration = await Promise.resolve()
    .then(() => navigator.serviceWorker.register(script))
    .catch(() => undefined);
  if (!registration) return;

  const watch = () => {
    const next = registration.installing;
    // On a first visit there is no older version to replace.
    if (!next || !registration.active) return;
    next.addEventListener("statechange", () => next.state === "installed" && announce(next));
  };
  if (registration.waiting && registration.active) announce(registration.waiting);
  registration.addEventListener("updatefound", watch);
  watch();
}
