// The little that most sites have: bills with dates, figures from behind solar, part of a year, a town's name.

import assert from "node:assert/strict";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { clinicKw, stepsOf2023 } from "./data-files.js";
import { DIST, assertAccessible, assertFitsWidth, assertNear, openPage, screenshots, shownNpv, sizeByCommand, solved } from "./harness.js";
import { button, choosePlace, enter, field, savedScenario, showSection, upload } from "./page.js";

const BILLS = "load_kw.generate.scale_to";
const QUESTION = "Are the load's figures before or after solar?";
const AFTER = { label: "After: what we buy from the grid" };
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** What the command line finds with no battery for the scenario on the page, whose NPV it must share. */
async function todayByCommand(page) {
  const [npv, scenario] = [await shownNpv(page), await savedScenario(page)];
  const answer = sizeByCommand(scenario);
  assertNear(npv, answer.npv);
  return { scenario, ...answer.without_battery.operation };
}

async function importMeter(page, headings, times, row) {
  const rows = times.map((time) => `${time.toISOString().slice(0, 16)},${row(time)}`);
  await page.getByRole("button", { name: /^Import meter/ }).click();
  await upload(button(page, "Choose a file"), "meter.csv", [`Start,${headings}`, ...rows].join("\n"));
  await page.getByRole("button", { name: /^Use this/ }).click();
}

/** Opens the guide on a new site with 150 kW of solar, at the step that asks about it. */
async function newSiteWithSolar(page) {
  await button(page, "Your own site").click();
  await button(page, "Next: supply").click();
  await enter(page, "solar.capacity_kw", 150);
  return page.getByRole("dialog", { name: "Your own site" });
}

test("mid-month bills from behind solar are pasted with their dates, and come back", async (t) => {
  const page = await openPage(t, { width: 390, crossCheck: "never" });
  const guide = await newSiteWithSolar(page);
  await guide.getByLabel(QUESTION).selectOption(AFTER);
  await choosePlace(page, "madrid", "Madrid, Spain");
  await screenshots(page, "behind-solar", guide);
  await guide.getByRole("navigation", { name: "Steps" }).getByRole("button", { name: /Bills/ }).click();
  const day = (month, date) => new Date(Date.UTC(2022, month, date)).toLocaleDateString("en-GB", { timeZone: "UTC" });
  const kwh = Array.from({ length: 12 }, (_, bill) => 40_000 + 400 * bill);
  const rows = kwh.map((own, bill) => [day(bill + 5, 15), day(bill + 6, 14), own, 150, 900].join("\t"));
  await guide.getByText("Paste from a spreadsheet").click();
  await guide.getByLabel("Twelve rows").fill(["From\tTo\tImport kWh\tPeak kW\tExport kWh", ...rows].join("\n"));
  await button(page, "Use these figures").click();
  await guide.getByText(/The load was metered after 150.kW of solar/).waitFor();
  assert.equal(await field(page, `${BILLS}.read_dates[0]`).locator("input").inputValue(), "2023-01-14");
  await assertAccessible(page);
  assert.ok(await guide.evaluate((dialog) => dialog.scrollWidth <= dialog.clientWidth));

  await enter(page, `${BILLS}.read_dates[2]`, "2023-02-16");
  await guide.getByText(/covers 2 days/).waitFor();
  await enter(page, `${BILLS}.read_dates[2]`, "2023-03-14");
  await page.keyboard.press("Escape");
  await showSection(page, "load");
  await screenshots(page, "dated-bills");
  const today = await todayByCommand(page);
  assertNear(today.imported_kwh, sum(kwh), 50);
  assertNear(today.exported_kwh + today.curtailed_kwh, 12 * 900, 20);
  assert.equal(today.scenario.load_kw.generate.ragged, true);
});

test("a meter's exports are kept, and its solar is not counted twice", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  await newSiteWithSolar(page);
  await page.keyboard.press("Escape");
  await showSection(page, "load");
  const times = stepsOf2023(60);
  const netKw = (time) => clinicKw(time) - Math.max(0, 120 - 25 * Math.abs(time.getUTCHours() - 12));
  const [bought, sold] = [1, -1].map((sign) => (time) => Math.max(0, sign * netKw(time)));
  await importMeter(page, "Import kWh,Export kWh", times, (time) => `${bought(time)},${sold(time)}`);
  await page.getByLabel(QUESTION).selectOption(AFTER);
  await page.getByText(/The load was metered after 150.kW of solar/).waitFor();
  await assertAccessible(page);
  await screenshots(page, "meter-behind-solar");
  const today = await todayByCommand(page);
  assertNear(today.imported_kwh, sum(times.map(bought)));
  assertNear(today.exported_kwh + today.curtailed_kwh, sum(times.map(sold)));
});

test("five hourly weeks make a year, which takes short peaks and twelve bills", async (t) => {
  const page = await openPage(t, { width: 390, crossCheck: "never" });
  await button(page, "Your own site").click();
  await page.keyboard.press("Escape");
  await showSection(page, "load");
  await importMeter(page, "Load (kW)", stepsOf2023(60).slice(24 * 59, 24 * 94), clinicKw);
  await page.getByText(/Only 35 days were measured/).waitFor();
  await page.getByText(/cover part of a year/).waitFor();
  await page.getByRole("switch", { name: /^Add the short peaks/ }).check();
  await solved(page);
  await screenshots(page, "part-year");
  const alone = await todayByCommand(page);
  assert.deepEqual([alone.scenario.step_minutes, alone.scenario.load_kw.ragged], [15, true]);

  await page.getByRole("switch", { name: /^Scale it/ }).check();
  const january = Number(await field(page, "load_kw.scale_to.monthly_kwh[0]").locator("input").inputValue());
  await enter(page, "load_kw.scale_to.monthly_kwh[0]", january + 10_000);
  await assertFitsWidth(page);
  await assertAccessible(page);
  assertNear((await todayByCommand(page)).load_kwh, alone.load_kwh + 10_000, 10);
  await page.getByText(/^Estimate: /).first().waitFor();
});

test("the single file finds sunshine by name and by position with the network off", async (t) => {
  const page = await openPage(t, { url: pathToFileURL(join(DIST, "meterside.html")).href, offline: true });
  await showSection(page, "solar");
  const [search, source] = [page.getByLabel("Town, or latitude and longitude"), page.locator(".place-source")];
  await search.fill("Qqqq");
  await page.getByText(/No place is listed as/).waitFor();
  await search.fill("Portland");
  await button(page, "Portland, Oregon, United States").waitFor();
  await assertAccessible(page);
  await screenshots(page, "places", page.locator(".place-search"));
  await search.fill("1.5° S, 36.82° E");
  await search.press("Enter");
  await source.getByText(/Nairobi, Kenya, 24.km from the site/).waitFor();

  await enter(page, "solar.output_per_kw.generate.latitude", -4);
  await enter(page, "solar.output_per_kw.generate.longitude", 39.6);
  await source.getByText(/That is far/).waitFor();
  await button(page, "Use the nearest place").click();
  await source.getByText(/Mombasa, Kenya/).waitFor();
  const { generate } = (await todayByCommand(page)).scenario.solar.output_per_kw;
  assert.deepEqual([generate.latitude, generate.utc_offset_hours], [-4, 3]);
});
