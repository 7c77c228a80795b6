// Brings each file in locales/ up to date with the English: new text is added, empty, and text that has gone is dropped.
// With a language's code and its own name, as in `fr Français`, it starts that language too.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { po } from "gettext-parser";
import { LOCALES, catalogues } from "./catalogues.js";
import { keyOf, sources } from "./sources.js";

/** @param {import("./catalogues.js").Catalogue} catalogue */
function update({ code, headers, forms }) {
  const pluralCount = Number(headers["Plural-Forms"].match(/nplurals=(\d+)/)?.[1]);
  const entries = sources().map((source) => {
    const { english, plural, context, file } = source;
    const count = plural ? pluralCount : 1;
    const known = forms.get(keyOf(source));
    const msgstr = known?.length === count ? known : Array(count).fill("");
    return { msgid: english, msgid_plural: plural, msgctxt: context, msgstr, comments: { reference: file } };
  });
  /** @type {Record<string, Record<string, (typeof entries)[number]>>} */
  const translations = {};
  for (const entry of entries) (translations[entry.msgctxt ?? ""] ??= {})[entry.msgid] = entry;
  const text = po.compile({ charset: "utf-8", headers, translations }, { foldLength: 0 });
  writeFileSync(join(LOCALES, `${code}.po`), text);
  console.log(`locales/${code}.po: ${entries.filter(({ msgstr }) => !msgstr[0]).length} of ${entries.length} to translate`);
}

const [code, name] = process.argv.slice(2);
const known = catalogues();
if (code && name && !known.some((own) => own.code === code)) {
  const headers = { Language: code, "X-Language-Name": name, "Content-Type": "text/plain; charset=utf-8", "Plural-Forms": "nplurals=2; plural=(n != 1);" };
  known.push({ code, headers, forms: new Map() });
}
known.forEach(update);
