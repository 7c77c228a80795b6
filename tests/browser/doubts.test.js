// The ways to fool yourself: a number read wrongly, a wrong currency or price, a starting figure, an unfinished report.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, assertNear, meterside, openPage, scratchFile, screenshots, shownNpv, sizeByCommand, solved } from "./harness.js";
import { answer, button, enter, example, field, openReport, openScenario, pick, printedPages, savedScenario, showSection, showView, slide, upload } from "./page.js";
import { assertNumbersWhole } from "./reading.js";
import { setVerdict, settled } from "./waiting.js";

const typed = (page, path) => field(page, path).locator("input").inputValue();
const loud = (page) => page.locator(".answer .callout").allInnerTexts();

for (const [locale, ambiguous, echo, shown] of [
  ["es-CO", 5600, "Se leyó como 5600. Si quiso decir 5,6, escríbalo así.", "92,7"],
  ["en-US", 5.6, "Read as about 5.6. For thousands, write 5600.", "92.7"],
  ["de-DE", 5600, "Read as 5600. If you meant 5,6, write that.", "92,7"],
]) {
  test(`numbers are read as in ${locale}, and one with two readings is echoed`, async (t) => {
    const page = await openPage(t, { locale });
    await showSection(page, "battery");
    assert.equal(await typed(page, "battery.charge_efficiency"), shown);
    await enter(page, "battery.cost_per_kw", "5.600");
    await enter(page, "battery.installation_cost", "1.920.000");
    assert.equal(await field(page, "battery.cost_per_kw").locator(".read-as").innerText(), echo);
    assert.equal(await field(page, "battery.installation_cost").locator(".read-as").innerText(), "");
    await page.reload();
    await showSection(page, "battery");
    assert.equal(Number((await typed(page, "battery.cost_per_kw")).replace(",", ".")), ambiguous);
    assert.equal(await typed(page, "battery.installation_cost"), "1920000");
  });
}

test("a change of currency converts every sum, the study's prices and later defaults too", async (t) => {
  const page = await openPage(t);
  const before = await shownNpv(page);
  await showSection(page, "site");
  await button(page, "Change the currency…").click();
  await button(page, "Convert").click();
  assert.equal(await page.getByLabel("New symbol").getAttribute("aria-invalid"), "true");
  await answer(page, "New symbol", "KSh");
  await answer(page, "One US dollar in it", 130);
  await button(page, "Convert").click();
  assertNear(Number((await page.getByTestId("npv").innerText()).replace(/\D/g, "")) / 130, before, 10);
  await showSection(page, "solar");
  await page.getByRole("switch", { name: "Consider buying more solar" }).check();
  const { lost_load_per_kwh, study, solar, tariff } = await savedScenario(page);
  assert.deepEqual([lost_load_per_kwh, study.price_sets[0].cost_per_kw, tariff.demand_per_kw, solar.expansion.cost_per_kw], [1300, 13_780, 910, 234_000]);
});

test("lost load that is cheaper than fuel, and a price in cents, are the loudest things on the page", async (t) => {
  const [page, village] = [await openPage(t, { crossCheck: "always" }), example("village")];
  Object.assign(village.battery, { cost_per_kw: 1_400_000, cost_per_kwh: 1_920_000 });
  village.generators.fuel_price = 5600;
  await openScenario(page, { ...village, name: "Half in pesos", currency: "COP" });
  await solved(page);
  assert.match((await loud(page))[0], /^Going without power is priced at COP\s1,000 a kWh, which is less than the COP\s1,6\d\d of fuel/);
  const check = page.locator("[data-check=agrees]");
  assert.equal(await check.evaluate((line) => getComputedStyle(line, "::before").display), "none", "no green tick");
  await screenshots(page, "cheap-lost-load", page.locator(".answer"));

  await pick(page, "Open", /San Carlos/);
  await showSection(page, "tariff");
  await enter(page, "tariff.energy_per_kwh", "7.18");
  await solved(page);
  assert.match((await loud(page))[0], /^The average price of a kWh from the grid is \$7\.18, and over \$1\.50 is very rare/);
});

test("a small sum is said quietly", async (t) => {
  const [page, scenario] = [await openPage(t), example()];
  // With no generator, one short night outage sheds a little load, at a low price.
  Object.assign(scenario, { name: "One outage", generators: undefined, lost_load_per_kwh: 0.04, islanding: [{ outage: { start: "2017-01-10 02:00", hours: 1 } }] });
  scenario.battery.cost_per_kwh = 100;
  assert.match(sizeByCommand(scenario).warnings.join(), /Load goes unserved/);
  await openScenario(page, scenario);
  await page.locator(".answer .minor-warning").getByText(/Load goes unserved/).waitFor();
  assert.deepEqual(await loud(page), []);
  assert.doesNotMatch(await page.locator(".marks").innerText(), /not cash/);
});

test("starting figures stay with the scenario, everywhere, until each is replaced or confirmed", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  const warning = (figures) => `Still our starting figures, not yours: ${figures}.`;
  await button(page, "Your own site").click();
  await page.getByRole("dialog").getByText("More about the site").click();
  await page.getByLabel("Time step").selectOption("60 minutes");
  await button(page, "Next: supply").click();
  await answer(page, "Solar panels installed", 50);
  await button(page, "Close").click();
  await page.reload();
  await solved(page);
  const all = warning("the energy used, the price of energy, the demand charge, the sunshine, the battery's prices");
  assert.deepEqual(await loud(page), [all]);
  assert.ok(meterside("size", scratchFile("new.json", JSON.stringify(await savedScenario(page)))).replace(/\s+/g, " ").includes(all));
  await assertAccessible(page);
  await screenshots(page, "starting-figures");
  const report = await openReport(page);
  assert.equal(await report.getByText(all).count(), 2, "in the brief and in the annex");
  assert.doesNotMatch(await report.innerText(), /figures are as entered/);
  await button(page, "Back").click();

  await button(page, "Change: The price of energy").click();
  await page.locator("input:focus").fill("0.2");
  await showView(page, "summary");
  for (const name of ["The energy used", "The demand charge", "The sunshine"]) await button(page, `Confirm: ${name}`).click();
  await solved(page);
  assert.deepEqual(await loud(page), [warning("the battery's prices")]);
  await button(page, "Confirm: The battery's prices").click();
  await solved(page);
  assert.deepEqual(await loud(page), []);
});

test("the report rounds its prices, lists imported ones, and keeps numbers whole on a phone", async (t) => {
  const [page, scenario] = [await openPage(t, { width: 360, crossCheck: "never" }), example()];
  scenario.tariff.price_series = Array.from({ length: 8760 }, (_, hour) => (hour % 24 === 17 ? 0.0412 : 0.0004));
  await openScenario(page, { ...scenario, name: "Quoted" });
  await button(page, "Value a quote").click();
  for (const [label, text] of [["Power", 300], ["Capacity", 700], ["Price, installed", 592_761]]) await answer(page.getByRole("dialog"), label, text);
  await button(page, "Value this battery").click();
  await assertNumbersWhole(page);
  const report = await openReport(page);
  const assumed = (path) => report.locator(`[data-assumption="${path}"] dd`).innerText();
  assert.equal(await assumed("battery.cost_per_kwh"), "$728/kWh");
  assert.match(await assumed("tariff.price_series"), /^8,760 imported prices a kWh: mean \$0\.0021, from \$0\.0004 to \$0\.0412$/);
  await assertNumbersWhole(page);
  for (const part of await report.locator(".brief, .annex > section:has(.report-verdict), .annex .report-block:has(.table)").all()) {
    const text = await part.innerText();
    if (text.includes("NPV")) assert.match(text, /(measured|is) against/, text.slice(0, 80));
  }
});

test("a brief with a long name, a what-if and every kind of warning still takes one sheet, in Spanish", async (t) => {
  const [page, scenario] = [await openPage(t, { locale: "es-ES", crossCheck: "never" }), example()];
  const name = "Centro de salud ".repeat(12).trim();
  Object.assign(scenario, { name, generators: undefined, starting_figures: [{ figure: "demand_charge", value: 7 }], byline: { author: name.slice(0, 80) } });
  Object.assign(scenario.battery, { power_kw: 300, energy_kwh: 900 });
  Object.assign(scenario.finance, { grant: 50_000, loan: { share: 0.8, rate: 0.05, years: 10 } });
  scenario.tariff.energy_per_kwh = 7.18;
  await button(page.locator(".toolbar"), "Abrir").click();
  await upload(button(page, "Archivo de escenario…"), "largo.json", JSON.stringify(scenario));
  await slide(page, "Precio de la batería", 60);
  await button(page, "Informe").click();
  await page.locator(".report-tools[data-brief-complete]").evaluate((tools) => tools.toggleAttribute("data-brief-only", true));
  assert.equal(await page.locator(".brief .callout").count(), 5);
  assert.equal(await printedPages(page, "fullest-brief", "Letter"), 1);
});

test("nothing is printed until it is worked out", async (t) => {
  const page = await openPage(t, { verdict: "held", beforeLoad: () => (globalThis.print = () => (globalThis.prints = (globalThis.prints ?? 0) + 1)) });
  await button(page, "Report").click();
  await button(page, "Print with the annex").click();
  await page.getByText("It prints as soon as it is worked out").waitFor();
  assert.equal(await page.evaluate(() => globalThis.prints), undefined);
  // The browser's own Print cannot be held back.
  await page.emulateMedia({ media: "print" });
  assert.match(await page.locator(".report").innerText(), /^Parts that were still being worked out are left off\.[^\n]+$/);
  await page.emulateMedia({ media: null });

  await setVerdict(page, "always");
  await settled(page);
  assert.equal(await page.evaluate(() => globalThis.prints), 1);
  assert.doesNotMatch(await page.locator(".report").innerText(), /Not yet worked out|Working out/);
  await answer(page, "Date", "For the March meeting");
  assert.ok((await printedPages(page, "dated")) > 3, "editing the heading leaves the report as it is");
  assert.equal(await page.locator(".byline .printed").last().textContent(), "For the March meeting");
});
