// An .xlsx file in IronCalc, a spreadsheet engine that shares no code with Meterside. It is given the formulas, and
// never the values that are stored with them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Model, initSync } from "@ironcalc/wasm";
import { strFromU8, unzipSync } from "fflate";

initSync({ module: readFileSync(new URL("wasm_bg.wasm", import.meta.resolve("@ironcalc/wasm"))) });

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const unescaped = (xml) => xml.replace(/&(\w+);/g, (_, name) => ENTITIES[name]);
const all = (xml, pattern) => [...xml.matchAll(pattern)].map((match) => match.slice(1).map((part) => part && unescaped(part)));
const columnNumber = (letters) => [...letters].reduce((number, letter) => 26 * number + parseInt(letter, 36) - 9, 0);
const numberOrText = (text) => (text === "" || Number.isNaN(Number(text)) ? text : Number(text));

export class Spreadsheet {
  #model = new Model("workbook", "en", "UTC", "en");
  #names = new Map();
  /** Each cell that has a formula, with the value stored beside it. */
  formulas = [];

  constructor(bytes) {
    const files = unzipSync(bytes);
    const part = (path) => strFromU8(files[`xl/${path}.xml`]);
    this.titles = all(part("workbook"), /<sheet name="(.*?)"/g).flat();
    this.texts = all(part("sharedStrings"), /<t(?: [^>]*)?>(.*?)<\/t>/gs).flat();
    this.styles = part("styles");

    this.#model.pauseEvaluation();
    for (const [sheet, title] of this.titles.entries()) {
      if (sheet > 0) this.#model.newSheet();
      this.#model.renameSheet(sheet, title);
    }
    for (const [name, address] of all(part("workbook"), /<definedName name="(\w+)">(.*?)</g)) {
      this.#model.newDefinedName(name, undefined, address);
      const [, title, column, row] = address.match(/^'(.*)'!\$(\w+)\$(\d+)/);
      this.#names.set(name, [this.titles.indexOf(title), Number(row), columnNumber(column)]);
    }
    for (const sheet of this.titles.keys()) this.#fill(sheet, part(`worksheets/sheet${sheet + 1}`));
    this.#model.resumeEvaluation();
    this.#model.evaluate();
  }

  #fill(sheet, xml) {
    for (const [column, row, attributes, formula, stored] of all(xml, /<c r="([A-Z]+)(\d+)"([^>]*)>(?:<f>(.*?)<\/f>)?<v>(.*?)<\/v>/g)) {
      if (attributes.includes('t="s"')) continue;
      const place = [sheet, Number(row), columnNumber(column)];
      this.#model.setUserInput(...place, formula ? `=${formula}` : stored);
      if (formula) this.formulas.push({ place, formula, stored: numberOrText(stored) });
    }
  }

  #place(name) {
    return this.#names.get(name) ?? assert.fail(`no cell is named ${name}`);
  }

  /** What the engine makes of a cell: a number, or else its text. */
  at([sheet, row, column]) {
    this.#model.updateRangeStyle({ sheet, row, column, width: 1, height: 1 }, "num_fmt", "0.000000");
    return numberOrText(this.#model.getFormattedCellValue(sheet, row, column));
  }

  get(name) {
    return this.at(this.#place(name));
  }

  /** Types in a named cell. */
  set(name, value) {
    this.#model.setUserInput(...this.#place(name), String(value));
  }
}
