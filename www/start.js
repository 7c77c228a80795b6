// Starts the page: compiles its WebAssembly programs, each once, and hands them to the workers.

import { XzReadableStream } from "xz-decompress";
import { offerLanguages, preferredLanguage } from "./locale.js";
import { offerUpdates } from "./updates.js";

/**
 * A worker's whole script. It is sent as text, so it may use nothing from this file.
 * @param {Glue} glue
 */
function startWorker(glue) {
  // The module is the first message. Rust says when it is listening for more.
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
  return name.endsWith(".xz") && response.body ? new Response(new XzReadableStream(response.body)) : response;
}

/** @param {string} name */
async function compile(name) {
  // Not every static host knows WebAssembly's media type.
  const { body } = await open(name);
  return WebAssembly.compileStreaming(new Response(body, { headers: { "Content-Type": "application/wasm" } }));
}

/**
 * What starts workers on one program. A module that could not be fetched is tried again for the next worker.
 * @param {Glue} glue
 * @param {() => Promise<WebAssembly.Module>} load
 */
function spawner(glue, load) {
  // Only a classic worker from a Blob runs from file://. It also cannot be of another version than the page.
  const script = URL.createObjectURL(new Blob([`"use strict";(${startWorker})(${glue})`], { type: "text/javascript" }));
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let loading;
  return () => {
    const worker = new Worker(script);
    (loading ??= load()).then(
      (module) => worker.postMessage(module),
      () => {
        loading = undefined;
        worker.dispatchEvent(new Event("error"));
      },
    );
    return worker;
  };
}

function isStored() {
  try {
    return Boolean(navigator.serviceWorker.controller);
  } catch {
    // Plain HTTP and blocked storage have no service worker to ask.
    return false;
  }
}

/**
 * Text that is shown before the language's file arrives. The build copies its translations into the page.
 * @param {string} english
 */
const t = (english) => metersideBuild.languages[preferredLanguage()]?.early[english] ?? english;

async function start() {
  document.getElementById("startup")?.replaceChildren(t("Starting Meterside…"));
  const [module] = await Promise.all([compile(metersideBuild.module), offerLanguages(open)]);
  const answer = spawner(metersideGlue, async () => module);
  const background = spawner(metersideBackgroundGlue, () => compile(metersideBuild.backgroundModule));
  globalThis.metersideSpawnWorker = (isBackground) => (isBackground ? background() : answer());
  globalThis.metersideNotices = async () => (await open(metersideBuild.notices)).text();

  globalThis.metersideMemory = (await metersideGlue()({ module_or_path: module })).memory;
  // On a first visit the service worker downloads the whole site, which can wait for the first answer.
  const { serviceWorker } = metersideBuild;
  if (serviceWorker) setTimeout(() => offerUpdates(serviceWorker), isStored() ? 0 : 1000);
}

start().catch((error) => {
  const message = document.getElementById("startup") ?? document.body.appendChild(document.createElement("p"));
  message.setAttribute("role", "alert");
  message.textContent = `${t("Meterside could not start. Reload the page, or open it in a current browser. The cause:")} ${error}`;
  console.error(error);
});
