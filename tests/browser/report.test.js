// The report and the CSV files.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { assertAccessible, assertFitsWidth, download, meterside, numberIn, openPage, scratchFile, screenshots, shownNpv, sizeByCommand } from "./harness.js";
import { button, enter, example, field, fixture, openReport, openScenario, pick, printedPages, savedScenario, showSection, shownVerdict, slide } from "./page.js";
import { caughtUp, settled } from "./waiting.js";

const MARKUP = "<img src=x onerror=alert(1)>";

async function savedCsv(page, item) {
  const { name, bytes } = await download(page, () => pick(page, "Save", item));
  assert.match(name, /^[\w-]+-estimate\.csv$/);
  return bytes.toString().trimEnd().split("\n").map((line) => line.split(","));
}

function pathsIn(value, path = "") {
  if (value?.constructor !== Object) return [path];
  return Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, path ? `${path}.${key}` : key));
}

test("the report gives the answer, its charts and its basis on a few pages", async (t) => {
  const page = await openPage(t, { colorScheme: "dark" });
  // Cheap enough that something is bought, so that every part is there.
  await slide(page, "Battery price", 30);
  const [npv, sentence] = [await page.getByTestId("npv").innerText(), await shownVerdict(page)];
  const report = await openReport(page);
  assert.equal(await report.locator(".report-verdict").innerText(), sentence);
  const text = await report.innerText();
  for (const part of [npv, "Estimate: this rests on generated load and solar", "The best-case size, run with no foresight", "Load (estimate)", "Method and limits"]) {
    assert.ok(text.includes(part), part);
  }
  assert.equal(await report.locator("svg:visible").count(), 6);
  assert.match(await report.locator('[data-assumption="finance.discount_rate"]').innerText(), /^Discount rate\s3\s%/);
  await assertAccessible(page);
  await screenshots(page, "report");
  await settled(page);
  for (const format of ["A4", "Letter"]) {
    const pages = await printedPages(page, `report-${format}`, format);
    assert.ok(pages >= 3 && pages <= 8, `${pages} pages of ${format}`);
  }
  await page.setViewportSize({ width: 360, height: 700 });
  await assertFitsWidth(page);

  await page.keyboard.press("Escape");
  await report.waitFor({ state: "detached" });
  assert.equal(await page.locator(":focus").innerText(), "Report");
});

test("the report lists every value of the scenario", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  const named = (name) => ({ ...JSON.parse(fixture(`${name}.json`)), name });
  // Prices have a table of their own, and notes stand with the data sources.
  const isElsewhere = (path) => /^format$|^tariff\.(energy_periods|demand_charges|urdb)|\.notes$/.test(path);
  for (const scenario of [example("school"), example("village"), named("format-1"), named("format-1-urdb")]) {
    await openScenario(page, scenario);
    const wanted = pathsIn(await savedScenario(page)).filter((path) => !isElsewhere(path));
    await openReport(page);
    const listed = await page.locator("[data-assumption]").evaluateAll((rows) => rows.map((row) => row.dataset.assumption));
    assert.deepEqual(wanted.filter((path) => !listed.some((row) => row === path || row.startsWith(`${path}[`))), []);
    const prices = page.getByRole("group", { name: "The tariff's prices" });
    assert.equal(await prices.count(), scenario.tariff ? 1 : 0);
    for (const { name } of scenario.tariff?.energy_periods ?? []) assert.ok((await prices.innerText()).includes(name), name);
    await settled(page);
    assert.ok((await printedPages(page, `report-${scenario.name.replaceAll(/\W+/g, "-")}`)) <= 10);
    await button(page, "Back").click();
  }
});

test("the report is of the newest inputs, and is refused while they are wrong", async (t) => {
  const [page, scenario] = [await openPage(t), example()];
  await showSection(page, "battery");
  await enter(page, "battery.cost_per_kwh", "much");
  await caughtUp(page, "invalid");
  await button(page, "Report").click();
  await page.getByText("These inputs have no answer yet").waitFor();
  assert.equal(await page.locator(".report").count(), 0);
  await button(page, "Dismiss").click();
  await pick(page, "Save", "Price study");
  assert.match(await page.locator(".notices").innerText(), /These inputs have no answer yet/);

  await field(page, "battery.cost_per_kwh").locator("input").fill("300");
  scenario.battery.cost_per_kwh = 300;
  const sentence = await (await openReport(page)).locator(".report-sentence").innerText();
  assert.ok(Math.abs(numberIn(sentence.split("NPV of")[1]) - sizeByCommand(scenario).npv) <= 10, sentence);
});

test("the CSV files hold the schedule, the bills and the cash flow", async (t) => {
  const [page, answer] = [await openPage(t), sizeByCommand(example())];
  const column = ([header, ...rows], name) => rows.map((row) => Number(row[header.indexOf(name)]));
  const sum = (values) => values.reduce((total, value) => total + value);
  const assertNear = (value, wanted) => assert.ok(Math.abs(value - wanted) <= 1 + 1e-4 * wanted, `${value} is not ${wanted}`);

  const written = scratchFile("schedule.csv", "");
  meterside("size", scratchFile("hospital.json", meterside("example")), "--schedule", written);
  const schedule = await savedCsv(page, "Schedule, best case");
  assert.deepEqual([schedule.length, schedule[0].join()], [8761, readFileSync(written, "utf8").split("\n")[0]]);
  assertNear(sum(column(schedule, "grid_kw")), answer.with_battery.operation.imported_kwh);
  assertNear(sum(column(await savedCsv(page, "Schedule, no battery"), "grid_kw")), answer.without_battery.operation.imported_kwh);

  const billed = (year) => year.energy_cost + year.demand_cost + year.fixed_cost;
  assertNear(sum(column(await savedCsv(page, "Bills"), "amount")), billed(answer.without_battery) + billed(answer.with_battery));
  assertNear(sum(column(await savedCsv(page, "Cash flow, best case"), "discounted")), await shownNpv(page));
});

test("names that look like markup or formulas stay text in charts, the report and the CSV", async (t) => {
  const [page, scenario] = [await openPage(t), example()];
  Object.assign(scenario, { name: MARKUP, currency: "<img>" });
  scenario.tariff = { energy_periods: [{ name: "=1+1", price_per_kwh: 0.07 }], demand_charges: [{ name: `${MARKUP} €`, price_per_kw: 7 }] };
  await openScenario(page, scenario);
  await page.locator(".chart-stage[data-drawn]").first().press("Home");
  assert.match(await page.locator(".chart-tip:visible").innerText(), /<img>\d/);

  const bills = await savedCsv(page, "Bills");
  assert.equal(bills[0][0], "\ufeffcase");
  assert.deepEqual([...new Set(bills.slice(1).map((row) => row[3]))], ["'=1+1", `${MARKUP} €`]);

  const report = await openReport(page);
  assert.equal(await report.locator("h1").innerText(), MARKUP);
  await report.getByRole("rowheader", { name: "=1+1" }).waitFor();
  assert.ok((await report.locator("svg text").allTextContents()).some((label) => label.includes("Cost (<img>)")));
  assert.equal(await page.locator("img").count(), 0);
});
