// The chart widget and the results that it draws, held to the command line.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { assertAccessible, assertFitsWidth, download, meterside, numberIn, openPage, scratchFile, screenshots, sizeByCommand, solved } from "./harness.js";
import { button, example, openScenario, showView, slide } from "./page.js";

const GRID_BLUE = { light: [0x1f, 0x78, 0xbd], dark: [0x3f, 0x8f, 0xdb] };

const chart = (page, title) => page.locator(".chart").filter({ has: page.getByRole("heading", { name: title }) });

/** The chart's stage, once it is drawn and in view. */
async function stage(page, title) {
  const found = chart(page, title).locator(".chart-stage[data-drawn]");
  await found.scrollIntoViewIfNeeded();
  return found;
}

/** Waits until much of the chart is painted in `colour`. */
async function painted(page, title, colour) {
  const canvas = await (await stage(page, title)).locator("canvas").elementHandle();
  await page.waitForFunction(
    ([canvas, colour]) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((_, at) => at % 4 === 0 && colour.every((channel, offset) => data[at + offset] === channel)).length > 1000;
    },
    [canvas, colour],
    { polling: 200 },
  );
}

/** A table's rows as objects, by their first cell. */
async function rowsOf(scope) {
  await scope.locator("tbody tr").first().waitFor();
  const [header, ...rows] = await scope.locator("tr").evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  return Object.fromEntries(rows.map((row) => [row[0], Object.fromEntries(row.map((cell, at) => [header[at], cell]))]));
}

async function dataOf(page, title) {
  await chart(page, title).getByText("Data as a table").click();
  return rowsOf(chart(page, title));
}

function assertShows(text, value) {
  assert.ok(Math.abs(numberIn(text) - value) <= Math.max(1, 1e-3 * Math.abs(value)), `${text} is not ${value}`);
}

test("costs, peaks and operation are the command line's", async (t) => {
  const [page, answer] = [await openPage(t), sizeByCommand(example())];
  const { without_battery: before, with_battery: after } = answer;
  const yearly = await rowsOf(page.getByRole("group", { name: "Yearly costs" }));
  assertShows(yearly["Demand charges"]["Without battery"], before.demand_cost);
  assertShows(yearly.Total["With battery"], after.total_cost);
  assertShows(yearly.Total.Saving, before.total_cost - after.total_cost);

  await showView(page, "costs");
  assert.equal(await page.locator(".chart table").count(), 0);
  const months = await dataOf(page, "Monthly costs by kind");
  assertShows(months.July["Generator fuel, Without battery"], before.months[6].fuel_cost);
  assertShows(months.March["Demand charges, With battery"], after.months[2].demand_cost);
  assertShows((await dataOf(page, "Monthly peaks")).August["With battery"], after.bill.months[7].peak_kw);
  await assertAccessible(page);

  await showView(page, "operation");
  const year = await rowsOf(page.getByRole("group", { name: "The year's operation" }));
  assertShows(year["Fuel burned (gal)"]["With battery"], after.operation.fuel_burned);
  assertShows(year["Generator run time (hours)"]["Without battery"], before.operation.run_hours);
  assertShows(year["Generator starts"]["With battery"], after.operation.starts);
  assertShows(year["Solar curtailed (kWh)"].Change, after.operation.curtailed_kwh - before.operation.curtailed_kwh);
  assertShows(year["CO₂ from fuel (tonnes)"]["With battery"], after.operation.fuel_co2_kg / 1000);
  await assertAccessible(page);
  await screenshots(page, "day-by-day");
});

test("a chart is sharp, and follows the theme and the width", async (t) => {
  const page = await openPage(t, { deviceScaleFactor: 2 });
  const sizes = async (title) => (await stage(page, title)).evaluate((stage) => ({ pixels: stage.firstChild.width, width: stage.clientWidth, font: parseFloat(getComputedStyle(stage).fontSize) }));
  await painted(page, "Monthly costs", GRID_BLUE.light);
  const wide = await sizes("Monthly costs");
  assert.ok(Math.abs(wide.pixels - 2 * wide.width) <= 2);

  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  await painted(page, "Monthly costs", GRID_BLUE.dark);
  const narrow = await sizes("Monthly costs");
  assert.ok(narrow.width < 360 && Math.abs(narrow.pixels - 2 * narrow.width) <= 2);
  await showView(page, "operation");
  await dataOf(page, "Where the power comes from");
  await assertFitsWidth(page);
});

test("values show on hover and by keyboard, follow a slider, and save as a picture", async (t) => {
  const [page, answer] = [await openPage(t), sizeByCommand(example())];
  const [plot, tip] = [await stage(page, "Monthly costs"), chart(page, "Monthly costs").locator(".chart-tip")];
  const { width, height } = await plot.boundingBox();
  await plot.hover({ position: { x: width - 5, y: height - 60 } });
  assertShows((await tip.innerText()).match(/^December\nWithout battery\n(.*)/)[1], answer.without_battery.months[11].total_cost);
  await page.mouse.move(0, 0);
  await tip.waitFor({ state: "hidden" });

  for (const key of ["Home", "ArrowRight"]) await plot.press(key);
  assert.match(await plot.locator("[aria-live]").textContent(), /^February: Without battery \$[\d,]+, Fixed charges \$250/);
  await assertAccessible(page);
  await plot.press("Escape");
  await tip.waitFor({ state: "hidden" });

  const fuel = async () => numberIn((await rowsOf(chart(page, "Monthly costs"))).July["Generator fuel, Without battery"]);
  await dataOf(page, "Monthly costs");
  const before = await fuel();
  await slide(page, "Fuel price", 200);
  await solved(page);
  assert.ok(Math.abs((await fuel()) - 2 * before) <= 2);

  const { name, bytes } = await download(page, () => chart(page, "Monthly costs").getByRole("button", { name: "Save as PNG" }).click());
  assert.deepEqual([name, bytes.toString("latin1", 1, 4), bytes.readUInt32BE(16)], ["monthly-costs-by-kind-best-case.png", "PNG", 2000]);
});

test("the map of the year leads to a day's dispatch, by keyboard and by mouse", async (t) => {
  const page = await openPage(t);
  const schedule = scratchFile("schedule.csv", "");
  meterside("size", scratchFile("hospital.json", meterside("example")), "--schedule", schedule);
  const loadAtNoon = Number(readFileSync(schedule, "utf8").match(/^2017-06-05 12:00,([\d.]+)/m)[1]);
  await showView(page, "operation");
  const [map, date] = [await stage(page, "Every hour of the year"), page.getByLabel("Date")];
  for (const key of ["Home", ...Array(22).fill("PageDown"), "ArrowRight", "Enter"]) await map.press(key);
  assert.equal(await date.inputValue(), "2017-06-05");
  const day = await dataOf(page, "Where the power comes from");
  assert.equal(Object.keys(day).length, 24);
  const noon = day["Mon 5 June, 12:00"];
  assertShows(noon.Load, loadAtNoon);
  const flows = Object.entries(noon).filter(([name, text]) => text.endsWith("kW") && !["Load", "Solar curtailed"].includes(name));
  assert.ok(Math.abs(flows.reduce((sum, [, text]) => sum + numberIn(text), 0) - loadAtNoon) < 3);
  assert.deepEqual([noon, day["Mon 5 June, 17:00"]].map((row) => row["Islanded (off the grid)"]), ["Yes", "No"]);

  await button(page, "Week").click();
  await button(page, "Without battery").click();
  await chart(page, "The battery's charge").waitFor({ state: "hidden" });
  await chart(page, "comes from, without battery").getByRole("spinbutton", { name: "Page" }).fill("99");
  await page.keyboard.press("Enter");
  await page.getByRole("rowheader", { name: "Sun 11 June, 23:00" }).waitFor();

  const { width, height } = await map.boundingBox();
  await map.click({ position: { x: width - 1, y: height - 100 } });
  assert.equal(await date.inputValue(), "2017-12-31");
  await page.locator(".period").getByRole("button", { name: "Later" }).click();
  await page.locator(".period").getByRole("button", { name: "Earlier" }).click();
  assert.equal(await date.inputValue(), "2017-12-30");
});

test("on a phone, a tap reads a value and a tap on the reading picks it", async (t) => {
  const page = await openPage(t, { width: 390, height: 800, hasTouch: true, isMobile: true });
  await showView(page, "operation");
  const [map, date] = [await stage(page, "Every hour of the year"), page.getByLabel("Date")];
  const [before, { height }] = [await date.inputValue(), await map.boundingBox()];
  await map.tap({ position: { x: 55, y: height - 100 } });
  assert.match(await map.locator(".chart-tip").innerText(), /January, \d\d:00\nGrid power\n[\d,.]+\skW/);
  assert.equal(await date.inputValue(), before);
  await assertFitsWidth(page);
  await map.locator(".chart-prompt").tap();
  assert.match(await date.inputValue(), /^2017-01/);
});

test("a site with no grid has no peaks, and one that buys nothing has one case", async (t) => {
  const page = await openPage(t);
  const scenario = example("village");
  scenario.battery.cost_per_kwh = 1e5;
  delete scenario.solar.expansion;
  await openScenario(page, scenario);
  await page.getByText("known in advance: no battery").waitFor();
  assert.deepEqual(Object.keys((await rowsOf(page.getByRole("group", { name: "Yearly costs" }))).Total), ["Cost", "Without battery"]);
  await showView(page, "costs");
  await stage(page, "Monthly costs");
  assert.equal(await page.getByRole("heading", { name: "Monthly peaks" }).count(), 0);
  await showView(page, "operation");
  await stage(page, "comes from, without battery");
  assert.equal(await page.getByRole("button", { name: "With battery", exact: true }).count(), 0);
});

test("a chart has its name before it is drawn", async (t) => {
  const page = await openPage(t, { beforeLoad: () => (globalThis.requestAnimationFrame = () => 0) });
  const canvas = page.locator(".chart:not([hidden]) canvas").first();
  assert.match(await canvas.getAttribute("aria-label"), /^Chart: /);
  assert.equal(await page.locator(".chart-stage[data-drawn]").count(), 0);
});
