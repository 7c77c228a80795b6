// Each language's file against the English, and the page in Spanish.

import assert from "node:assert/strict";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { catalogues, pluralForms } from "../../scripts/translation/catalogues.js";
import { keyOf, sources, unmarked } from "../../scripts/translation/sources.js";
import { DIST, assertAccessible, assertFitsWidth, download, openPage, recommendByCommand, screenshots, solved } from "./harness.js";
import { button, enter, example, field, fixture, openReport, pick, showSection, showView, slide, upload } from "./page.js";
import { englishLeftIn, watchCanvasText } from "./reading.js";
import { settled } from "./waiting.js";

/** The values that a text takes, with their styles, and whether it marks a term. */
const fieldsOf = (text) => [...new Set(text.replaceAll(":capitalised}", "}").match(/\{[a-z$][^}]*\}|^\[|(?<=\s)\[(?=\p{L})/gu))].sort();

for (const catalogue of catalogues()) {
  test(`${catalogue.code}.po has every message and phrase, with the same fields, and no others`, () => {
    const [all, formCount] = [sources(), Math.max(...pluralForms(catalogue)) + 1];
    assert.ok(all.length > 2000);
    const faults = all.flatMap((source) => {
      const forms = catalogue.forms.get(keyOf(source)) ?? [];
      if (forms.length !== (source.plural ? formCount : 1)) return [`missing: ${source.english}`];
      const wanted = fieldsOf(source.plural ?? source.english);
      // A singular may spell its count out.
      const fits = (form, index) => (index === forms.length - 1 ? String(fieldsOf(form)) === String(wanted) : fieldsOf(form).every((name) => wanted.includes(name)));
      return forms.every(fits) ? [] : [`other fields: ${source.english}`];
    });
    assert.deepEqual(faults, [], "run `node scripts/translation/update.js`, and translate what it adds");
    assert.equal(catalogue.forms.size, all.length);
  });
}

test("no English in the page's code is left unmarked", () => {
  const looksEnglish = /^[A-Z][a-z]+(?![\w.])|\b[a-z]{2,} [a-z]{2,}\b/;
  /** Keys, names that are no words of ours, and text that is matched or written for programs. */
  const isForPrograms = ({ file, literal }) =>
    /^(Enter|Escape|Home|End|Meterside|Columns|Schedule|Paper|expected .*|.*\bauto auto\b.*|the new site is valid)$/.test(literal) ||
    /^(write|read|import|find|series|pinned) [a-z]+$/.test(literal) ||
    /^[\w.[\]=:()>, -]*[[=:][^ ]/.test(literal) ||
    file.endsWith(".js");
  assert.deepEqual(unmarked().filter((found) => looksEnglish.test(found.literal) && !isForPrograms(found)), []);
});

test("every view, section and dialog is in Spanish", async (t) => {
  const page = await openPage(t, { locale: "es-MX", crossCheck: "never", beforeLoad: watchCanvasText });
  assert.equal(await page.locator("html").getAttribute("lang"), "es");
  await page.getByText("Esta traducción la hizo un modelo de lenguaje").waitFor();
  const left = new Set();
  const read = async () => (await englishLeftIn(page)).forEach((text) => left.add(text));
  await slide(page, "Precio de la batería", 40);
  await button(page, "Fijar y comparar").click();
  for (const view of ["summary", "costs", "finance", "operation", "backup", "explore", "study", "compare"]) {
    await showView(page, view);
    await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    await read();
    await assertFitsWidth(page);
    await screenshots(page, `es-${view}`);
  }
  await showView(page, "inputs");
  for (const section of await page.locator("[data-section]").evaluateAll((links) => links.map((link) => link.dataset.section))) {
    await showSection(page, section);
    await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    await read();
  }
  await openReport(page, "Informe");
  await read();
  await button(page, "Atrás").click();
  await button(page, "Su propio sitio").click();
  for (const step of await page.locator(".steps button").all()) {
    await step.click();
    await read();
  }
  await assertAccessible(page);
  assert.deepEqual([...left], []);
});

test("the language is switched with nothing lost, in the single file too, and files for programs stay in English", async (t) => {
  const page = await openPage(t, { url: pathToFileURL(join(DIST, "meterside.html")).href, locale: "en-ZA", crossCheck: "never", verdict: "always" });
  await showSection(page, "battery");
  await enter(page, "battery.cost_per_kw", "about 150");
  await button(page, "Language: EN").click();
  await button(page, "Español").click();
  await button(page, "Idioma: ES").waitFor();
  assert.equal(await field(page, "battery.cost_per_kw").locator("input").inputValue(), "about 150");
  assert.match(await field(page, "battery.cost_per_kw").innerText(), /número/);
  assert.equal(await page.locator(".app").count(), 1);
  await enter(page, "battery.cost_per_kw", 156);
  await page.reload();
  await solved(page);

  const advice = JSON.parse((await download(page, () => pick(page, "Guardar", "Recomendación"))).bytes);
  const wanted = recommendByCommand(example());
  assert.deepEqual([advice.summary, advice.notes], [wanted.summary, wanted.notes]);
  const bills = String((await download(page, () => pick(page, "Guardar", "Facturas"))).bytes);
  assert.match(bills, /^case,month,[^]+January.+\d\.\d/);

  await button(page.locator(".toolbar"), "Abrir").click();
  await upload(button(page, "Archivo de escenario…"), "nuevo.json", fixture("format-1.json").replace('"format": 1', '"format": 9'));
  await page.getByText(/formato 9/).waitFor();
  await button(page, "Idioma: ES").click();
  await button(page, "English").click();
  await button(page, "Your own site").waitFor();
  await settled(page);
});
