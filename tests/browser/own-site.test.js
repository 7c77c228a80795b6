// Profiles from bills and sunshine, and the guide that leads a newcomer through a site.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { assertAccessible, assertFitsWidth, download, meterside, openPage, scratch, scratchFile, screenshots, shownNpv, sizeByCommand, solved } from "./harness.js";
import { answer, button, choosePlace, enter, example, field, paste, pick, savedScenario, showSection } from "./page.js";
import { caughtUp } from "./waiting.js";

const BILLS = "load_kw.generate.scale_to";
const SUN = "solar.output_per_kw.generate";
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const KWH = MONTHS.map((_, month) => 40_000 + 1_100 * month);
const PEAKS = MONTHS.map((_, month) => 140.5 + 3 * month);

/** From July to June, as a German spreadsheet copies them. */
function germanBills() {
  const rows = MONTHS.map((name, month) => [name, KWH[month].toLocaleString("de"), PEAKS[month].toLocaleString("de")].join("\t"));
  return ["Monat\tkWh\tkW", ...rows.slice(6), ...rows.slice(0, 6)].join("\r\n");
}

const choose = (page, label, option) => page.getByLabel(label, { exact: true }).selectOption({ label: option });

async function assertSameAsCommand(page) {
  const npv = await shownNpv(page);
  const scenario = await savedScenario(page);
  assert.equal(npv, Math.round(sizeByCommand(scenario).npv));
  return scenario;
}

test("the guide leads from twelve bills to an answer with nothing of the hospital in it", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  const guide = page.getByRole("dialog", { name: "Your own site" });
  await button(page, "Your own site").click();
  await enter(page, "name", "Riverside clinic");
  await choose(page, "Kind of building", "Clinic");
  await guide.getByText("Paste from a spreadsheet").click();
  await guide.getByLabel("Twelve rows").fill(germanBills());
  await button(page, "Use these figures").click();
  await guide.getByText("The first row is taken as July.").waitFor();
  await button(page, "Next: supply").click();

  await answer(guide, "Solar panels installed", 100);
  await choosePlace(page, "Toronto", "Toronto, Canada");
  await button(page, "Not sure: use the US average").click();
  assert.equal(await guide.getByLabel("For how long, on average?").inputValue(), "4.7");
  await answer(guide, "How often does the power go out?", "often");
  await button(page, "Next: tariff").click();
  await caughtUp(page, "invalid");
  await button(page, "Back").click();
  assert.equal(await guide.getByLabel("How often does the power go out?").inputValue(), "often");
  await guide.getByText(/^Must be a number/).first().waitFor();
  await answer(guide, "How often does the power go out?", "");
  await button(page, "Next: tariff").click();
  await enter(page, "tariff.demand_per_kw", "18");
  await button(page, "Next: battery").click();

  const [doubts, starting] = [guide.locator(".callout.warning ul:not(.starting-figures) li"), guide.locator(".starting-figures span")];
  assert.deepEqual(await doubts.allTextContents(), [
    "Say whether the load's figures are before or after solar, or the solar may be counted twice. Go to supply",
    "If your clocks change in summer, set daylight saving: it moves the sun against the load. Go to bills",
  ]);
  assert.deepEqual(await starting.allTextContents(), ["The price of energy", "The battery's prices"]);
  await button(page, "Go to bills").click();
  await choose(page, "Daylight saving", "North America");
  await guide.getByRole("button", { name: /Battery$/ }).click();
  await button(guide, "Change: The price of energy").click();
  await page.locator("input:focus").fill("0.15");
  await guide.getByRole("button", { name: /Battery$/ }).click();
  await guide.locator(".guide-answer").getByText("Estimate").waitFor();
  assert.deepEqual([await doubts.count(), await starting.count()], [1, 1]);
  await button(page, "See the full answer").click();

  await page.getByText("Estimate: generated load and solar").waitFor();
  const site = await assertSameAsCommand(page);
  assert.deepEqual(site.load_kw.generate.scale_to, { monthly_kwh: KWH, monthly_peak_kw: PEAKS });
  assert.deepEqual([site.name, site.load_kw.generate.building, site.solar.output_per_kw.generate.latitude], ["Riverside clinic", "clinic", 43.65]);
  assert.deepEqual([site.generators, site.islanding, site.grid], [undefined, [], { connected: true }]);
});

test("the guide works by keyboard on a phone, and resumes where it was closed", async (t) => {
  const page = await openPage(t, { width: 360, height: 740, crossCheck: "never" });
  const focused = (text) => page.locator("h3:focus", { hasText: text }).waitFor();
  await button(page, "Your own site").press("Enter");
  await focused("How much electricity");
  await choose(page, "What you know", "The year's total");
  await enter(page, `${BILLS}.annual_kwh`, "-5000");
  await caughtUp(page, "invalid");
  await button(page, "Next: supply").press("Enter");
  await focused("What else supplies it");
  await page.keyboard.press("Escape");

  await button(page, "Your own site").press("Enter");
  await focused("What else supplies it");
  await button(page, "Back").press("Enter");
  await focused("How much electricity");
  assert.equal(await field(page, `${BILLS}.annual_kwh`).locator("input").inputValue(), "-5000");
  await choose(page, "What you know", "Twelve monthly bills");
  await field(page, `${BILLS}.monthly_kwh[11]`).waitFor();
  assert.ok(await page.getByRole("dialog").evaluate((dialog) => dialog.scrollWidth <= dialog.clientWidth));
  await page.getByRole("button", { name: /Battery$/ }).press("Enter");
  await page.getByRole("dialog").getByText("There is no answer until these are mended").waitFor();
  await page.getByRole("dialog").getByText(/^January energy, kWh \(Load\): must be/).waitFor();
  await assertAccessible(page);

  await page.getByRole("navigation", { name: "Steps" }).getByRole("button").first().press("Enter");
  await button(page, "Start again").press("Enter");
  await solved(page);
  await assertFitsWidth(page);
});

test("bills paste into the table as one undo step, and a bad paste or peak changes nothing else", async (t) => {
  const page = await openPage(t);
  const before = await shownNpv(page);
  await showSection(page, "load");
  const january = field(page, `${BILLS}.monthly_kwh[0]`).locator("input");
  await paste(january, "1\t2\n3\t4");
  await page.getByText("Nothing was changed: twelve rows of figures are needed, and this has 2.").waitFor();
  assert.equal(await january.inputValue(), "391200");

  await paste(january, germanBills());
  await page.getByText("In all: 552,600 kWh a year").waitFor();
  await enter(page, `${BILLS}.monthly_peak_kw[2]`, "14");
  await field(page, `${BILLS}.monthly_peak_kw[2]`).getByText(/March's peak of 14 kW is below the month's average/).waitFor();
  await assertAccessible(page);
  await screenshots(page, "bills");
  await enter(page, `${BILLS}.monthly_peak_kw[2]`, "");
  assert.equal((await assertSameAsCommand(page)).load_kw.generate.scale_to.monthly_peak_kw[2], null);

  for (let step = 0; step < 3; step++) await button(page, "Undo").click();
  await page.getByText("In all: 6,862,600 kWh a year").waitFor();
  assert.equal(await shownNpv(page), before);
});

test("solar is restated between output and sunshine, and a wrong latitude is caught", async (t) => {
  const page = await openPage(t);
  const before = await shownNpv(page);
  await showSection(page, "solar");
  await choose(page, "What you know", "Sunshine on level ground");
  const june = field(page, `${SUN}.monthly_sunshine_kwh_per_m2_day[5]`);
  // Safford's weather file has 8.14.
  assert.ok(Math.abs(Number(await june.locator("input").inputValue()) - 8.14) < 0.3);
  assert.ok(Math.abs((await shownNpv(page)) / before - 1) < 0.01);
  await screenshots(page, "sunshine");

  await enter(page, `${SUN}.latitude`, "-32.8");
  await june.getByText(/more than a cloudless June gives here/).waitFor();
  await page.getByText("The load is set to the other hemisphere").waitFor();
  await assertAccessible(page);
  await choosePlace(page, "Lodwar", "Lodwar, Kenya");
  await choose(page, "Mounting", "Tracking the sun");
  await assertSameAsCommand(page);
});

test("the page generates the same year as the command line", async (t) => {
  const page = await openPage(t);
  await pick(page, "Open", /School/);
  await page.getByRole("heading", { name: /invented/, level: 1 }).waitFor();
  await solved(page);
  const ours = await download(page, () => pick(page, "Save", "Schedule, best case"));
  const path = `${scratch}/schedule.csv`;
  meterside("size", scratchFile("school.json", JSON.stringify(example("school"))), "--schedule", path);
  const profiles = (text) => text.trim().split(/\r?\n/).slice(1).map((row) => row.split(",").slice(0, 4).join());
  assert.equal(profiles(String(ours.bytes)).length, 8760);
  assert.deepEqual(profiles(String(ours.bytes)), profiles(readFileSync(path, "utf8")));
});
