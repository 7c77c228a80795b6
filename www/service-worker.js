// Serves one whole version of the site from a cache, so that it reloads offline and never mixes versions.
// A newer version waits until the page asks it to take over, or until every tab has closed.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Copies in other folders of the same host share the cache storage.
const cachePrefix = `meterside ${scope} `;
const cacheName = cachePrefix + metersideBuild.version;

/** @param {string} name */
async function download(name) {
  const response = await fetch(name, { cache: "no-cache" });
  // A host caught halfway through an upload may still hold another version's page, or answer every path with it.
  const isPage = response.headers.get("Content-Type")?.startsWith("text/html") ?? false;
  const belongs = name === "index.html" ? (await response.clone().text()).includes(metersideBuild.version) : !isPage;
  if (!response.ok || !belongs) throw new Error(`${name} of version ${metersideBuild.version} is not on the host`);
  // A copy, because a browser refuses to show a stored response that was once redirected.
  return { name, response: new Response(await response.blob(), { headers: response.headers }) };
}

async function store() {
  const files = await Promise.all(metersideBuild.files.map(download));
  const cache = await caches.open(cacheName);
  await Promise.all(files.map(({ name, response }) => cache.put(name, response)));
}

async function takeOver() {
  const older = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function respond(request) {
  const address = request.url.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  return (await caches.match(address, { cacheName, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("message", (event) => event.data === "take-over" && worker.skipWaiting());
worker.addEventListener("fetch", (event) => event.request.method === "GET" && event.respondWith(respond(event.request)));
