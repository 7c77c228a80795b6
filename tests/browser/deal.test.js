// Riders and real bills, the loan and tax, load growth, an existing battery and published prices.

import assert from "node:assert/strict";
import { join } from "node:path";
import test from "node:test";
import { assertAccessible, assertFitsWidth, assertNear, numberIn, openPage, screenshots, shownNpv, sizeByCommand, solved } from "./harness.js";
import { button, enter, field, fixture, openScenario, savedScenario, showSection, showView, shownVerdict } from "./page.js";

const open = (t) => openPage(t, { crossCheck: "never" });
const unfold = (page, name) => page.getByText(name, { exact: true }).click();
const turnOn = (page, name) => page.getByRole("switch", { name }).check();

async function looksRight(page, name, locator) {
  await assertAccessible(page);
  await assertFitsWidth(page);
  await screenshots(page, name, locator);
}

/** The saved scenario, once the page is seen to give the command's NPV for it. */
async function agreed(page) {
  const scenario = await savedScenario(page);
  const answer = sizeByCommand(scenario);
  assertNear(await shownNpv(page), answer.npv);
  return { scenario, answer };
}

test("riders, kVA and the utility's peak reach the bill, which is held against real ones", async (t) => {
  const page = await open(t);
  await showSection(page, "tariff");
  assert.equal(await button(page, "Add a rider or tax").count(), 0);
  await unfold(page, "Riders, taxes, holidays and other terms");
  await button(page, "Add a rider or tax").click();
  await enter(page, "tariff.riders[0].name", "<b>Tribal tax</b>");
  await enter(page, "tariff.riders[0].share", 5);
  await enter(page, "tariff.power_factor", 0.9);
  assert.equal(await field(page, "tariff.demand_per_kw").locator(".unit").innerText(), "$/kVA");
  await button(page, "Add a charge at the utility's peak").click();
  await enter(page, "tariff.demand_charges[0].price_per_kw", 20);
  await button(page, "Add a date").click();
  await looksRight(page, "tariff-terms");
  const { scenario, answer } = await agreed(page);
  assert.deepEqual(scenario.tariff.riders, [{ name: "<b>Tribal tax</b>", share: 0.05 }]);
  assert.deepEqual([scenario.tariff.demand_per_kw, scenario.tariff.demand_charges[0].dates.map(({ month }) => month)], [7, [7, 8]]);

  await showView(page, "costs");
  const january = await page.getByRole("table", { name: "January: Without battery" }).innerText();
  assert.match(january, /<b>Tribal tax<\/b>, on energy/);
  assert.match(january, /kVA/);
  await unfold(page, "Check against your real bills");
  const ours = answer.without_battery.bill.months[1].lines.reduce((sum, { amount }) => sum + amount, 0);
  await enter(page, "actual_bills[1]", Math.round(ours) + 4000);
  await solved(page);
  const february = page.getByRole("table", { name: "Real bills beside ours" }).getByRole("row", { name: /^Feb/ });
  assertNear(numberIn((await february.getByRole("cell").last().innerText()).split("(")[0]), -4000);
  await page.getByText("Look for a missing rider or tax").first().waitFor();
  await looksRight(page, "real-bills");
});

test("net metering starts with a true-up, which can be moved or dropped", async (t) => {
  const page = await open(t);
  await showSection(page, "export");
  await page.getByLabel("Exports earn").selectOption("The retail price (net metering)");
  assert.equal((await savedScenario(page)).export.true_up_month, 12);
  await page.getByLabel("True-up month").selectOption("April");
  assert.equal((await savedScenario(page)).export.true_up_month, 4);
  await page.getByLabel("True-up month").selectOption("None: settled as one year");
  assert.equal((await savedScenario(page)).export.true_up_month, undefined);
});

test("a loan, tax, growth and an existing battery stay folded until asked for, and reach the cash flow", async (t) => {
  const page = await open(t);
  await showSection(page, "finance");
  assert.equal(await field(page, "finance.salvage_share").isVisible(), false);
  await unfold(page, "A loan, income tax, salvage and rising upkeep");
  await turnOn(page, "Part of the price is borrowed");
  await enter(page, "finance.loan.years", 4);
  await turnOn(page, "The owner pays income tax");
  await page.getByLabel("Depreciation", { exact: true }).selectOption("Straight line");
  await enter(page, "finance.income_tax.depreciation_years", 5);
  await enter(page, "finance.salvage_share", 10);
  await looksRight(page, "finance-deal");

  await showSection(page, "load");
  await unfold(page, "If the load will grow");
  await enter(page, "load_growth", 2);
  await showSection(page, "battery");
  await unfold(page, "An existing battery, or charging from solar only");
  await turnOn(page, "The site already has a battery");
  await enter(page, "battery.existing.power_kw", 20);
  await enter(page, "battery.existing.energy_kwh", 30);
  await turnOn(page, "The battery is replaced during the project");
  await enter(page, "battery.replacement.cost_per_kwh", 10);
  await button(page, "Add another replacement").click();
  await looksRight(page, "battery-deal");
  const { scenario, answer } = await agreed(page);
  assert.deepEqual(scenario.finance.income_tax, { rate: 0.21, depreciation: "straight_line", depreciation_years: 5 });
  assert.deepEqual([scenario.load_growth, scenario.battery.later_replacements[0].year, answer.later_years.length], [0.02, 10, 2]);

  await showView(page, "finance");
  await button(page, "In the best case").click();
  assert.match(await page.getByRole("table", { name: "Cash flow" }).locator("thead").innerText(), /Salvage\s+Loan\s+Income tax/);
  const lean = page.locator(".measures .figure", { hasText: "Cash first below zero" }).locator(".value");
  assert.equal(await lean.innerText(), `Year ${answer.finance.first_negative_cash_year}`);
  assert.match(await page.getByRole("table", { name: "As the load changes" }).innerText(), /As today/);
  await looksRight(page, "cash-flow-deal");
});

test("published prices are credited, and give way to typed ones", async (t) => {
  const page = await open(t);
  await showSection(page, "battery");
  const prices = page.getByLabel("Source of the prices");
  await prices.selectOption("Over 400 kW (2025)");
  await page.locator(".published-prices").getByText("Annual Technology Baseline of 2025").waitFor();
  const { battery } = await savedScenario(page);
  assert.deepEqual([battery.cost_per_kw, battery.cost_per_kwh, battery.om_per_kw_year], [520, 262, 13]);
  await enter(page, "battery.cost_per_kwh", 300);
  assert.equal(await prices.evaluate((list) => list.selectedOptions[0].text), "As typed below");
});

test("the report holds the whole deal", async (t) => {
  const page = await open(t);
  const scenario = JSON.parse(fixture("bill-and-deal.json"));
  // A quote at hourly steps, so that the verdict is quick and there is a cash flow.
  Object.assign(scenario, { step_minutes: 60, battery: { ...scenario.battery, power_kw: 30, energy_kwh: 80 } });
  await openScenario(page, scenario);
  await shownVerdict(page);
  await button(page, "Report").click();
  await page.locator(".report-tools[data-complete]").waitFor();
  const text = await page.locator(".annex").innerText();
  const expected = [/The real bills beside ours/, /As the load changes/, /Cash first below zero/, /Share borrowed\s+70/, /22 Jul, 16:00–18:30/, /Sales tax/, /True-up month\s+April/, /Charge no faster than solar/];
  assert.deepEqual(expected.filter((part) => !part.test(text)), []);
  assert.equal(text.match(/Look for a missing rider or tax/g).length, 1);
  if (process.env.SCREENSHOTS) await page.pdf({ format: "A4", path: join(process.env.SCREENSHOTS, "report-deal.pdf") });
});
