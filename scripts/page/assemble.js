// Trunk's last step: replaces its modules and glue with the hosted site, the single file and, in a release, the zip.

import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { notices } from "./notices.js";
import { hostedSite, singleFile } from "./site.js";

const { TRUNK_STAGING_DIR: staging, TRUNK_PROFILE: profile } = process.env;
if (!staging) throw new Error("Trunk runs this step: use scripts/build");
const release = profile === "release";
/** For a village on a slow connection. */
const MOST_FIRST_BYTES = 1e6;

/** @param {string} name */
const staged = (name) => join(staging, name);
/** @param {string} name */
function take(name) {
  const contents = readFileSync(staged(name));
  rmSync(staged(name));
  return contents;
}

// Inlining a function into its only caller saves bytes, but costs more of them once compressed. Functions with like
// names are alike, and compress better side by side.
const SHRINK = ["-O2", "--one-caller-inline-max-function-size=0", "--reorder-functions-by-name"];

/** @type {(module: string, passes: string[]) => Promise<unknown>} */
const wasmOpt = (module, passes) => promisify(execFile)(process.execPath, ["node_modules/binaryen/bin/wasm-opt", ...passes, "--strip-debug", module, "-o", module]);
// Nobody waits for the background module, and half a minute of shrinking would take only 1 % off its download.
if (release) await Promise.all([wasmOpt(staged("page_bg.wasm"), SHRINK), wasmOpt(staged("worker_bg.wasm"), [])]);

const compiled = {
  template: String(take("index.html")),
  glue: String(take("page.js")),
  module: take("page_bg.wasm"),
  backgroundGlue: String(take("worker.js")),
  backgroundModule: take("worker_bg.wasm"),
  notices: notices(),
  release,
};
const [hosted, single] = [hostedSite(compiled), singleFile(compiled)];
const files = { ...hosted, "meterside.html": single };
for (const [name, contents] of Object.entries(files)) writeFileSync(staged(name), contents);

if (release) {
  const entries = Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents)]);
  // A fixed date keeps the zip the same from build to build.
  writeFileSync(staged("meterside.zip"), zipSync(Object.fromEntries(entries), { mtime: new Date(2020, 0, 1) }));

  /** @param {RegExp} names What the largest of these files takes to fetch, from a host that gzips. */
  const fetched = (names) => Math.max(...entries.filter(([name]) => names.test(String(name))).map(([, contents]) => gzipSync(contents).length));
  /** @param {number} bytes */
  const size = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
  const english = fetched(/^index\.html$/) + fetched(/^meterside-/);
  const translated = english + fetched(/\.json\.xz$/);
  console.log(`Before the first answer: ${size(english)}, or ${size(translated)} translated. The single file: ${size(single.length)}.`);
  if (translated >= MOST_FIRST_BYTES) throw new Error(`The first answer must need under ${size(MOST_FIRST_BYTES)}`);
}
