// The workbook from the Save menu, recomputed by another engine and held to the command line.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { assertNear, download, openPage, recommendByCommand, sizeByCommand } from "./harness.js";
import { example, fixture, openScenario, pick, shownVerdict } from "./page.js";
import { Spreadsheet } from "./spreadsheet.js";

const HALF_A_CENT = 0.005;
const MONEY_SHEETS = ["Summary", "Assumptions", "Cash flow", "Loan and tax"];

/** An office with a quote, whose size a change of the terms cannot move. */
function office(name, { battery, finance, ...rest } = {}) {
  return {
    format: 1,
    name,
    year: 2025,
    step_minutes: 60,
    load_kw: { generate: { building: "office", scale_to: { annual_kwh: 400000 } } },
    tariff: { energy_per_kwh: 0.1, demand_per_kw: 30 },
    battery: { power_kw: 20, energy_kwh: 50, cost_per_kw: 300, cost_per_kwh: 250, charge_efficiency: 0.95, discharge_efficiency: 0.95, minimum_charge: 0.1, ...battery },
    finance: { years: 15, discount_rate: 0.06, ...finance },
    ...rest,
  };
}

/** Downloads a scenario's workbook. Each of its formulas must give the value that is stored with it. */
async function workbookOf(t, scenario) {
  const page = await openPage(t, { crossCheck: "never" });
  await openScenario(page, scenario);
  await shownVerdict(page);
  const { name, bytes } = await download(page, () => pick(page, "Save", "Workbook (XLSX)"));
  assert.match(name, /-workbook-estimate\.xlsx$/);
  if (process.env.SCREENSHOTS) writeFileSync(join(process.env.SCREENSHOTS, name), bytes);
  const book = new Spreadsheet(bytes);
  assert.ok(book.formulas.length > 100);
  for (const { place, formula, stored } of book.formulas) {
    const value = book.at(place);
    assert.ok(value === stored || Math.abs(value - stored) < 1e-4, `${formula} gives ${value}, and ${stored} is stored`);
  }
  return book;
}

function assertMeasures(book, scenario) {
  const { npv, irr, simple_payback_years } = recommendByCommand(scenario).finance;
  assertNear(book.get("net_present_value"), npv, HALF_A_CENT);
  for (const [name, wanted, words] of [["rate_of_return", irr, "No rate"], ["payback_years", simple_payback_years, "Never"]]) {
    if (wanted === null) assert.equal(book.get(name), words);
    else assertNear(book.get(name), wanted, 1e-5);
  }
}

function assertBills(book, scenario) {
  const { without_battery, with_battery } = sizeByCommand(scenario);
  const bill = (year) => year.energy_cost + year.demand_cost + year.fixed_cost - year.export_credit;
  assertNear(book.get("bills_before"), bill(without_battery), HALF_A_CENT);
  assertNear(book.get("bills_after"), bill(with_battery), HALF_A_CENT);
}

test("a plain workbook gives Meterside's NPV and bills, and follows each change as Meterside does", async (t) => {
  let scenario = office("Plain");
  const book = await workbookOf(t, scenario);
  assert.deepEqual(book.titles, [...MONEY_SHEETS, "Bills", "Bill lines"]);
  assertMeasures(book, scenario);
  assertBills(book, scenario);
  assert.equal(book.get("npv_difference"), 0);

  const doubled = Object.fromEntries(["demand_saving", "energy_saving"].map((name) => [name, 2 * book.get(name)]));
  // The cells that are typed in, and the same change to the scenario. Each is laid over the last.
  const changes = [
    [{ discount_rate: 0.09, electricity_escalation: 0.03 }, { finance: { discount_rate: 0.09, electricity_escalation: 0.03 } }],
    [{ cost_per_kwh: 4000, fade_per_year: 0.02 }, { battery: { cost_per_kwh: 4000, fade_per_year: 0.02 } }],
    [{ cost_per_kwh: 400, ...doubled }, { battery: { cost_per_kwh: 400 }, tariff: { energy_per_kwh: 0.2, demand_per_kw: 60 } }],
    [{ loan_share: 0.5, loan_rate: 0.04, loan_years: 20 }, { finance: { loan: { share: 0.5, rate: 0.04, years: 20 } } }],
    [{ tax_rate: 0.3, depreciation_years: 0, tax_credit: 0.2 }, { finance: { income_tax: { rate: 0.3 }, tax_credit: 0.2 } }],
    [{ loan_rate: 0, grant_offered: 1e6 }, { finance: { loan: { share: 0.5, rate: 0, years: 20 }, grant: 1e6 } }],
  ];
  for (const [cells, sections] of changes) {
    const before = book.get("net_present_value");
    for (const [name, value] of Object.entries(cells)) book.set(name, value);
    for (const [key, fields] of Object.entries(sections)) scenario = { ...scenario, [key]: { ...scenario[key], ...fields } };
    assertMeasures(book, scenario);
    assert.ok(Math.abs(book.get("net_present_value") - before) > 100);
  }
});

test("a full deal on a tiered tariff with exports, in which users' text stays text", async (t) => {
  const { solar, tariff, export: exports } = JSON.parse(fixture("bill-and-deal.json"));
  tariff.demand_charges[0].name = "=2+2";
  const scenario = office("=1+1 <Deal>", {
    currency: '";@',
    solar,
    tariff,
    export: exports,
    battery: {
      installation_cost: 2000,
      om_per_kw_year: 8,
      wear_cost_per_kwh: 0.01,
      fade_per_year: 0.02,
      replacement: { year: 6, cost_per_kwh: 40 },
      later_replacements: [{ year: 11, cost_per_kw: 50, cost_per_kwh: 10 }],
    },
    finance: {
      electricity_escalation: 0.02,
      upkeep_escalation: 0.025,
      grant: 3000,
      tax_credit: 0.3,
      salvage_share: 0.05,
      loan: { share: 0.7, rate: 0.07, years: 7 },
      income_tax: { rate: 0.26, depreciation: "macrs" },
    },
  });
  const book = await workbookOf(t, scenario);
  assertMeasures(book, scenario);
  assertBills(book, scenario);
  for (const text of [scenario.name, "=2+2", scenario.currency]) assert.ok(book.texts.includes(text), text);
  assert.ok(book.texts.some((text) => text.includes("tier 2")));
  assert.doesNotMatch(book.styles, /;@/);
});

test("a growing load has a sheet of its own", async (t) => {
  const { solar, export: exports } = example("school");
  const scenario = office("Growing", { solar, export: exports, load_growth: 0.02, finance: { years: 10, electricity_escalation: 0.03 } });
  const book = await workbookOf(t, scenario);
  assert.deepEqual(book.titles, [...MONEY_SHEETS, "Load growth", "Bills", "Bill lines"]);
  assert.ok(book.texts.includes("Export credit"));
  assertMeasures(book, scenario);
  assertBills(book, scenario);
});

test("an off-grid site has fuel in place of bills", async (t) => {
  const scenario = example("village");
  Object.assign(scenario.battery, { power_kw: 80, energy_kwh: 300 });
  const book = await workbookOf(t, scenario);
  assert.deepEqual(book.titles, [...MONEY_SHEETS, "Fuel"]);
  assertMeasures(book, scenario);
  const { without_battery, with_battery } = sizeByCommand(scenario);
  assertNear(book.get("running_before"), without_battery.total_cost, HALF_A_CENT);
  assertNear(book.get("running_after"), with_battery.total_cost, HALF_A_CENT);
});
