// Trunk's last step: replaces its modules and glue with the hosted site, the single file and, in a release, the zip.

import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { notices } from "./notices.js";
import { namedInOrder } from "./order.js";
import { hostedSite, singleFile } from "./site.js";

const { TRUNK_STAGING_DIR: staging, TRUNK_PROFILE: profile } = process.env;
if (!staging) throw new Error("Trunk runs this step: use scripts/build");
const release = profile === "release";

/** @param {string} name */
const staged = (name) => join(staging, name);
/** @param {string} name */
function take(name) {
  const contents = readFileSync(staged(name));
  rmSync(staged(name));
  return contents;
}

// Inlining a function into its only caller saves bytes, but costs more of them after gzip.
const WASM_OPT = ["-O2", "--one-caller-inline-max-function-size=0", "--reorder-functions-by-name", "--strip-debug"];

/** @param {string} module */
function optimise(module) {
  writeFileSync(module, namedInOrder(readFileSync(module)));
  return promisify(execFile)(process.execPath, ["node_modules/binaryen/bin/wasm-opt", ...WASM_OPT, module, "-o", module]);
}
if (release) await Promise.all(["page_bg.wasm", "worker_bg.wasm"].map(staged).map(optimise));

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

  /** @param {(string | Buffer)[]} parts */
  const size = (...parts) => `${(parts.reduce((sum, part) => sum + Buffer.byteLength(part), 0) / 1e6).toFixed(2)} MB`;
  const first = [hosted["index.html"], compiled.module];
  const [gzip, brotli] = [first.map((part) => gzipSync(part, { level: 9 })), first.map((part) => brotliCompressSync(part))];
  console.log(`Before the first answer: ${size(...gzip)} with gzip, ${size(...brotli)} with Brotli. The single file: ${size(single)}.`);
}
