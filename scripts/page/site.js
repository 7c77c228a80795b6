// Lays out the two forms of the page from the compiled module and www/: the hosted site and the single file.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";
import { catalogues, compiled as compiledLanguage } from "../translation/catalogues.js";
import { sources } from "../translation/sources.js";
import { page } from "./html.js";

/**
 * @typedef {object} Compiled
 * @property {string} template index.html
 * @property {string} glue wasm-bindgen's JavaScript
 * @property {Buffer} module
 * @property {string} backgroundGlue
 * @property {Buffer} backgroundModule The program for all work but the answer.
 * @property {string} notices
 * @property {boolean} release
 */

const NOTICES = "NOTICES.txt";
const SERVICE_WORKER = "service-worker.js";

/** @param {string[]} path */
const www = (...path) => readFileSync(join(import.meta.dirname, "../../www", ...path));
/** @param {string} folder */
const listing = (folder) => readdirSync(join(import.meta.dirname, "../../www", folder)).filter((name) => !name.startsWith(".")).sort();

/** @param {Compiled} compiled */
function styles({ release }) {
  const entryPoints = [join(import.meta.dirname, "../../www/styles/index.css")];
  return buildSync({ entryPoints, bundle: true, minify: release, write: false }).outputFiles[0].text;
}

/** @param {Compiled} compiled */
function script({ glue, backgroundGlue, release }) {
  const entryPoints = [join(import.meta.dirname, "../../www/start.js")];
  const start = buildSync({ entryPoints, bundle: true, alias: { "stream/web": join(import.meta.dirname, "streams.js") }, write: false }).outputFiles[0].text;
  // The glue is a function, so that its text can be handed to each worker.
  const glues = `function metersideGlue(){${glue};return wasm_bindgen}\nfunction metersideBackgroundGlue(){${backgroundGlue};return wasm_bindgen}`;
  return transformSync(`${glues}\n${start}`, { minify: release }).code;
}

/** @param {(string | Buffer)[]} contents */
const digest = (...contents) => contents.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex").slice(0, 16);

/**
 * A quarter smaller than a host's gzip makes it. Node.js has no xz, and Python does.
 * @param {Buffer} input
 */
function xz(input) {
  const filters = "[dict(id=lzma.FILTER_LZMA2, preset=9, dict_size=1 << 22, lc=4, pb=0)]";
  const program = `import lzma, sys; sys.stdout.buffer.write(lzma.compress(sys.stdin.buffer.read(), check=lzma.CHECK_CRC32, filters=${filters}))`;
  return execFileSync("python3", ["-c", program], { input, maxBuffer: Infinity });
}

/**
 * Each language's compiled file by name, and what start.js is told of them.
 * @param {boolean} isPacked With xz.
 */
function translations(isPacked) {
  const early = sources().filter(({ file }) => file === "www/start.js");
  /** @type {Record<string, string | Buffer>} */
  const files = {};
  /** @type {typeof metersideBuild.languages} */
  const languages = {};
  for (const catalogue of catalogues()) {
    const { code, headers, forms } = catalogue;
    const text = compiledLanguage(catalogue);
    const file = `${code}-${digest(text)}.json${isPacked ? ".xz" : ""}`;
    files[file] = isPacked ? xz(Buffer.from(text)) : text;
    languages[code] = { name: headers["X-Language-Name"], file, early: Object.fromEntries(early.map(({ english }) => [english, forms.get(english)?.[0] ?? english])) };
  }
  return { files, languages };
}

/**
 * @param {Partial<typeof metersideBuild>} build
 * @param {string | Buffer} code
 */
const withBuild = (build, code) => `"use strict";const metersideBuild=${JSON.stringify(build)};\n${code}`;

/**
 * @param {Compiled} compiled
 * @returns {Record<string, string | Buffer>} Each file by name. All are in one folder and refer to each other relatively.
 */
export function hostedSite(compiled) {
  // Named for its contents, so that no cache can pair a page with another version's module.
  const module = `meterside-${digest(compiled.module)}.wasm${compiled.release ? ".xz" : ""}`;
  const backgroundModule = `background-${digest(compiled.backgroundModule)}.wasm`;
  const { files, languages } = translations(compiled.release);
  const assets = {
    ...files,
    [module]: compiled.release ? xz(compiled.module) : compiled.module,
    [backgroundModule]: compiled.backgroundModule,
    [NOTICES]: compiled.notices,
    "manifest.webmanifest": www("manifest.webmanifest"),
    ...Object.fromEntries(listing("icons").map((name) => [name, www("icons", name)])),
  };
  const parts = { template: compiled.template, script: script(compiled), styles: styles(compiled) };
  const links = `<link rel="manifest" href="manifest.webmanifest">
<link rel="icon" href="icon.svg" type="image/svg+xml">
<link rel="apple-touch-icon" href="icon-192.png">`;
  /** @param {string} version */
  const index = (version) => {
    const build = { version, module, backgroundModule, notices: NOTICES, languages, serviceWorker: SERVICE_WORKER };
    return page({ ...parts, script: withBuild(build, parts.script), hosted: true, links });
  };
  const version = digest(index(""), www(SERVICE_WORKER), ...Object.values(assets));
  return {
    ...assets,
    "index.html": index(version),
    [SERVICE_WORKER]: withBuild({ version, files: ["index.html", ...Object.keys(assets)] }, www(SERVICE_WORKER)),
  };
}

/** @param {Compiled} compiled */
export function singleFile(compiled) {
  const { files, languages } = translations(false);
  const build = { module: "meterside.wasm", backgroundModule: "background.wasm", notices: NOTICES, languages };
  const embedded = { [build.module]: compiled.module, [build.backgroundModule]: compiled.backgroundModule, [NOTICES]: compiled.notices, ...files };
  /** @type {(name: string, contents: string | Buffer) => string} */
  const embed = (name, contents) => {
    const packed = gzipSync(contents, { level: compiled.release ? 9 : 1 }).toString("base64");
    return `<script type="application/gzip" id="${name}">${packed}</script>\n`;
  };
  return page({
    template: compiled.template,
    script: withBuild(build, script(compiled)),
    styles: styles(compiled),
    hosted: false,
    links: `<link rel="icon" href="data:image/svg+xml;base64,${www("icons", "icon.svg").toString("base64")}">`,
    data: Object.entries(embedded).map(([name, contents]) => embed(name, contents)).join(""),
  });
}
