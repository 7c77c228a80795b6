// Finds all the English that a language must translate: the messages, and the phrases in the code.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * @typedef {object} Source
 * @property {string} english
 * @property {string} [plural] Where it depends on a count, `english` is the singular.
 * @property {string} [context] A message's id, or what tells two phrases apart.
 * @property {string} file
 */

export const ROOT = join(import.meta.dirname, "../..");
const MESSAGES = "src/present/wording/english.txt";
const LITERAL = String.raw`"((?:[^"\\]|\\[^])*)"`;
const PHRASE = new RegExp(String.raw`\b(?:(?:t|later|tr!)\(\s*${LITERAL}|(t_in|plural!)\(\s*${LITERAL},\s*${LITERAL})`, "g");

/** @param {string} literal As written in Rust. */
const unescaped = (literal) =>
  literal.replace(/\\(?:\n\s*|u\{(\w+)\}|(.))/g, (_, code, letter) => (code ? String.fromCodePoint(parseInt(code, 16)) : letter === "n" ? "\n" : (letter ?? "")));

/** The files that may show text, each without its comments and tests. */
function code() {
  const rust = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" }).map((name) => `src/${name.replaceAll("\\", "/")}`);
  const files = [...rust.filter((name) => /^src\/(web|present)\/.*\.rs$/.test(name) && !name.includes("tests")).sort(), "www/start.js"];
  /** @param {string} text */
  const bare = (text) => text.split("#[cfg(test)]\nmod tests {")[0].replace(/^\s*\/\/.*$/gm, "");
  return files.map((file) => ({ file, text: bare(readFileSync(join(ROOT, file), "utf8")) }));
}

/** @returns {Source[]} */
function phrases() {
  return code().flatMap(({ file, text }) =>
    [...text.matchAll(PHRASE)].map(([, plain, call, first, second]) => {
      if (!call) return { english: unescaped(plain), file };
      return call === "t_in" ? { english: unescaped(second), context: first, file } : { english: unescaped(first), plural: unescaped(second), file };
    }),
  );
}

/** @returns {Source[]} */
function messages() {
  const lines = readFileSync(join(ROOT, MESSAGES), "utf8").replace(/^#.*\n/gm, "").replace(/\n +/g, " ").split("\n");
  /** @type {Map<string, Source>} */
  const found = new Map();
  let subject = "";
  for (const line of lines) {
    subject = line.match(/^\[(\w+)\]$/)?.[1] ?? subject;
    const [, name, singular, english] = line.match(/^([\w.]+?)(\.one\.\w+)? = (.*)$/) ?? [];
    if (!name) continue;
    const context = `${subject}.${name}`;
    const other = found.get(context)?.english;
    found.set(context, { english, context, file: MESSAGES, ...(singular && { plural: other }) });
  }
  return [...found.values()];
}

/** @param {{ english: string, context?: string }} source */
export const keyOf = ({ english, context }) => (context ? `${context}\x04${english}` : english);

/** Each once, in the order of the code. */
export function sources() {
  /** @type {Map<string, Source>} */
  const distinct = new Map();
  for (const source of [...phrases(), ...messages()]) {
    if (!distinct.has(keyOf(source)) || source.plural) distinct.set(keyOf(source), source);
  }
  return [...distinct.values()];
}

/** Every literal in the code that is not marked for translation. */
export function unmarked() {
  const literals = (/** @type {string} */ text) => [...text.replace(PHRASE, "").replaceAll(`'"'`, "").matchAll(new RegExp(LITERAL, "g"))];
  return code().flatMap(({ file, text }) => literals(text).map(([, literal]) => ({ file, literal: unescaped(literal) })));
}
