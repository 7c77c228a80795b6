// Reads the gettext files in locales/, and compiles each to what src/present/wording/language.rs takes.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { po } from "gettext-parser";
import { ROOT, keyOf } from "./sources.js";

/**
 * @typedef {object} Catalogue
 * @property {string} code As in `es`.
 * @property {Record<string, string>} headers
 * @property {Map<string, string[]>} forms By `keyOf`. Those that are empty or marked fuzzy are left out.
 */

export const LOCALES = join(ROOT, "locales");
/** Every plural rule repeats with each hundred after the first. */
const COUNTS_LISTED = 200;
const [FNV_OFFSET, FNV_PRIME] = [0x811c9dc5, 0x01000193];
/** As `Subject.Variant`. The page looks a message up by this alone. */
const MESSAGE_ID = /^([A-Z]\w+\.[\w.]+)\x04.*/s; // eslint-disable-line no-control-regex

/** @returns {Catalogue[]} */
export function catalogues() {
  const files = readdirSync(LOCALES).filter((name) => name.endsWith(".po")).sort();
  return files.map((name) => {
    const { headers, translations } = po.parse(readFileSync(join(LOCALES, name)));
    const entries = Object.values(translations).flatMap((context) => Object.values(context));
    const done = entries.filter(({ msgid, msgstr, comments }) => msgid && msgstr.every(Boolean) && !comments?.flag?.includes("fuzzy"));
    const forms = new Map(done.map(({ msgid, msgctxt, msgstr }) => [keyOf({ english: msgid, context: msgctxt }), msgstr]));
    return { code: name.replace(/\.po$/, ""), headers: headers ?? {}, forms };
  });
}

/**
 * The form that each count takes, from 0.
 * @param {Catalogue} catalogue
 * @returns {number[]}
 */
export function pluralForms({ code, headers }) {
  // The rule is an expression in C, and with only these signs it is the same in JavaScript.
  const rule = headers["Plural-Forms"]?.match(/plural=([n\d\s<>=!?:&|%()]+);?$/)?.[1];
  if (!rule) throw new Error(`locales/${code}.po has no rule in its Plural-Forms header`);
  const formOf = new Function("n", `return Number(${rule})`);
  return Array.from({ length: COUNTS_LISTED }, (_, count) => formOf(count));
}

/**
 * The 32-bit FNV-1a hash of `key`, which spares the file the English. The page works out the same.
 * @param {string} key
 */
const hashed = (key) => Buffer.from(key).reduce((hash, byte) => Math.imul(hash ^ byte, FNV_PRIME) >>> 0, FNV_OFFSET).toString(16);

/** @param {Catalogue} catalogue */
export function compiled(catalogue) {
  const entries = Object.fromEntries([...catalogue.forms].map(([key, forms]) => [hashed(key.replace(MESSAGE_ID, "$1")), forms]));
  if (Object.keys(entries).length < catalogue.forms.size) throw new Error(`Two phrases of locales/${catalogue.code}.po have one hash: reword the newer`);
  return JSON.stringify({ pluralForms: pluralForms(catalogue), entries });
}
