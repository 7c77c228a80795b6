// The licence, and the notices of every crate that Cargo.lock puts into the WebAssembly module.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{name: string, version: string, license: string, authors: string[], manifest_path: string}} Crate */

const TARGET = "wasm32-unknown-unknown";
const RULE = "-".repeat(78);

/** @param {string[]} args */
const cargo = (...args) => execFileSync("cargo", [...args, "--locked", "--features=web"], { encoding: "utf8", maxBuffer: Infinity });

/** @returns {Crate[]} */
function linkedCrates() {
  const tree = cargo("tree", `--target=${TARGET}`, "--edges=normal,no-proc-macro", "--prefix=none", "--color=never");
  // The first line is Meterside itself.
  const linked = new Set(tree.split("\n").slice(1).map((line) => line.split(" ", 2).join(" ")));
  /** @type {Crate[]} */
  const all = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${TARGET}`)).packages;
  return all.filter(({ name, version }) => linked.has(`${name} v${version}`));
}

/**
 * The licence texts that a crate ships. Where it offers MIT as a choice, that is the one taken.
 * @param {Crate} crate
 */
function licenceTexts({ name, license, authors, manifest_path }) {
  const folder = dirname(manifest_path);
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(entry.name))
    .map((entry) => entry.name);
  const mit = license.includes(" AND ") ? [] : files.filter((file) => /mit/i.test(file));
  const texts = (mit.length ? mit : files).map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r", "").trim());
  if (texts.length) return texts;
  if (!/\b(MIT|Apache-2\.0)\b/.test(license)) throw new Error(`${name} ships no text of its licence, ${license}`);
  const holders = authors.map((author) => author.replace(/\s*<.*>/, "")).join(", ") || `the authors of ${name}`;
  return [`Copyright (c) ${holders}. Used under the terms of its licence, whose text is above.`];
}

export function notices() {
  /** @type {Map<string, string[]>} */
  const cratesByText = new Map();
  for (const crate of linkedCrates()) {
    for (const text of licenceTexts(crate)) {
      cratesByText.set(text, [...(cratesByText.get(text) ?? []), `${crate.name} ${crate.version} (${crate.license})`]);
    }
  }
  const sections = [
    "Meterside is offered under the MIT licence or the Apache License 2.0, at your choice.",
    readFileSync("LICENSE-MIT", "utf8").trim(),
    readFileSync("LICENSE-APACHE", "utf8").trimEnd(),
    "Its places and their sunshine are worked out from: GeoNames (geonames.org), under Creative Commons Attribution 4.0\n" +
      "(creativecommons.org/licenses/by/4.0), selected and respelt; NASA Surface meteorology and Solar Energy 6.0; and\nNREL's TMY3.",
    "It unpacks itself with xz-decompress (MIT). That is based on xzwasm, copyright Steve Sanderson (MIT), and contains\n" +
      "walloc, copyright 2020 Igalia, S.L. (MIT), and xz-embedded by Lasse Collin and Igor Pavlov (public domain).",
    "It contains the Rust standard library (MIT OR Apache-2.0, copyright The Rust Project Contributors),\nand these crates.",
    ...[...cratesByText].map(([text, crates]) => `${crates.join("\n")}\n\n${text}`),
  ];
  return `${sections.join(`\n\n${RULE}\n\n`)}\n`;
}
