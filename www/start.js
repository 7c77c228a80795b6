// Starts the page: compiles the one WebAssembly module, which then serves the page and all its workers.

import { offerUpdates } from "./updates.js";

/**
 * A worker's whole script. It is sent as text, so it may use nothing from this file.
 * @param {typeof metersideGlue} glue
 */
function startWorker(glue) {
  // The module is the first message and starts synchronously, so Rust is listening before the second arrives.
  addEventListener("message", ({ data }) => (globalThis.metersideMemory = glue().initSync({ module: data }).memory), { once: true });
}

/**
 * A file of the build: from the host or, in the single file, from the element that holds it gzipped.
 * @param {string} name
 * @returns {Promise<Response>}
 */
async function open(name) {
  const embedded = document.getElementById(name);
  if (embedded) {
    const text = atob(embedded.textContent ?? "");
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  }
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} could not be fetched (status ${response.status})`);
  return response;
}

async function start() {
  // Not every static host knows WebAssembly's media type.
  const { body } = await open(metersideBuild.module);
  const module = await WebAssembly.compileStreaming(new Response(body, { headers: { "Content-Type": "application/wasm" } }));

  // Only a classic worker from a Blob runs from file://. It also cannot be of another version than the page.
  const script = new Blob([`"use strict";(${startWorker})(${metersideGlue})`], { type: "text/javascript" });
  const scriptUrl = URL.createObjectURL(script);
  globalThis.metersideSpawnWorker = () => {
    const worker = new Worker(scriptUrl);
    worker.postMessage(module);
    return worker;
  };
  globalThis.metersideNotices = async () => (await open(metersideBuild.notices)).text();

  globalThis.metersideMemory = (await metersideGlue()({ module_or_path: module })).memory;
  if (metersideBuild.serviceWorker) offerUpdates(metersideBuild.serviceWorker);
}

start().catch((error) => {
  const message = document.getElementById("startup") ?? document.body.appendChild(document.createElement("p"));
  message.setAttribute("role", "alert");
  message.textContent = `Meterside could not start. Reload the page, or open it in a current browser. The cause: ${error}`;
  console.error(error);
});
