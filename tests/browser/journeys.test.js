// Four users, each from start to finish.

import assert from "node:assert/strict";
import test from "node:test";
import { clinicKw, stepsOf2023 } from "./data-files.js";
import { assertAccessible, assertFitsWidth, assertNear, numberIn, openPage, recommendByCommand, screenshots, sizeByCommand } from "./harness.js";
import { answer, button, enter, example, field, openReport, openScenario, paste, pick, printedPages, savedScenario, showSection, shownVerdict, slide, upload } from "./page.js";
import { assertNumbersWhole, englishLeftIn } from "./reading.js";
import { advised, settled } from "./waiting.js";

const KWH = [21400, 19800, 18900, 17600, 19300, 24800, 29700, 30400, 26100, 20200, 19500, 21900];
const PEAKS = [92, 88, 86, 90, 104, 128, 141, 143, 131, 102, 89, 94];
const BRIEF_PARTS = ["It uses", "Today it has", "Fuel saved a year", "How long the lights stay on", "The assumptions that matter most", "What to do next"];

/** Counts real clicks, and what the page asks to print. The browser's own dialog would end at once. */
function watchUser() {
  globalThis.user = { clicks: 0, prints: 0 };
  addEventListener("pointerdown", () => globalThis.user.clicks++, true);
  addEventListener("change", ({ target }) => (globalThis.user.clicks += target.matches("select")), true);
  globalThis.print = () => globalThis.user.prints++;
}

/** Presses the button that prints the brief alone, which must take one sheet of either size. */
async function assertPrintsOnePage(page, name, label = "Print the brief") {
  await button(page, label).click();
  await page.waitForFunction(() => globalThis.user.prints > 0);
  const { clicks } = await page.evaluate(() => globalThis.user);
  for (const format of ["Letter", "A4"]) {
    // Each printing ends by showing the annex again.
    await page.locator(".report-tools").evaluate((tools) => tools.toggleAttribute("data-brief-only", true));
    assert.equal(await printedPages(page, name, format), 1, format);
  }
  return clicks;
}

test("a clinic with bills behind solar and two unequal generators prints its brief in ten clicks", async (t) => {
  const page = await openPage(t, { crossCheck: "never", beforeLoad: watchUser });
  const guide = page.getByRole("dialog", { name: "Your own site" });
  const leave = async (step, next) => {
    await assertAccessible(page);
    await screenshots(page, `guide-${step}`, guide);
    await button(page, next).click();
  };
  await button(page, "Your own site").click();
  await enter(page, "name", "Riverside clinic");
  await guide.getByLabel("Kind of building").selectOption("Clinic");
  await paste(field(page, "load_kw.generate.scale_to.monthly_kwh[0]").locator("input"), KWH.map((kwh, month) => `${kwh}\t${PEAKS[month]}`).join("\n"));
  await leave("bills", "Next: supply");

  await answer(guide, "Solar panels installed", 40);
  await guide.getByLabel("Town, or latitude and longitude").fill("Albuquerque");
  await guide.getByRole("button", { name: /^Albuquerque/ }).first().click();
  await guide.getByLabel("Are the load's figures before or after solar?").selectOption({ index: 1 });
  await answer(guide, "How often does the power go out?", 24);
  await answer(guide, "For how long, on average?", 3);
  await answer(guide, "Generator 1", 120);
  await answer(guide, "Generator 2", 50);
  await answer(guide, "Price of diesel", "4.10");
  await leave("supply", "Next: tariff");

  await enter(page, "tariff.energy_per_kwh", "0.11");
  await enter(page, "tariff.demand_per_kw", 24);
  await leave("tariff", "Next: battery");
  assert.deepEqual(await guide.locator(".starting-figures span").allTextContents(), ["The battery's prices"]);
  await leave("battery", "See the brief");

  await page.getByLabel("Author").fill("Facilities office");
  assert.ok((await assertPrintsOnePage(page, "clinic-brief")) <= 10);
  const text = await page.locator(".brief").innerText();
  for (const part of [...BRIEF_PARTS, "40 kW of solar; 1 generator of 120 kW; 1 generator of 50 kW", "Cash a year", "Still our starting figures, not yours: the battery's prices."]) {
    assert.ok(text.includes(part), part);
  }
  assert.equal(await page.locator(".brief-risks tbody tr").count(), 3);
  await screenshots(page, "clinic-brief", page.locator(".brief"));

  const verdict = await page.locator(".brief-verdict").innerText();
  await button(page, "Back").click();
  await screenshots(page, "clinic-summary");
  const site = await savedScenario(page);
  assert.deepEqual(site.load_kw.generate.scale_to, { monthly_kwh: KWH, monthly_peak_kw: PEAKS });
  assert.deepEqual(site.generators.map(({ rated_kw, fuel_curve, fuel_price }) => [rated_kw, fuel_curve, fuel_price]), [[120, "typical", 4.1], [50, "typical", 4.1]]);
  assert.deepEqual([site.solar.load_is, site.islanding[0].random.count, site.byline.author], ["after_solar", 24, "Facilities office"]);
  assert.equal(verdict, recommendByCommand(site).summary);
});

test("an engineer brings a meter file, a URDB rate and a quote for one or two cabinets", async (t) => {
  const page = await openPage(t, { crossCheck: "never", beforeLoad: watchUser });
  const guide = page.getByRole("dialog", { name: "Your own site" });
  await button(page, "Your own site").click();
  await enter(page, "name", "Mill Street works");
  await guide.getByRole("button", { name: /^Import meter/ }).click();
  const readings = stepsOf2023(30).map((time, step) => [time.toISOString().slice(0, 16), (clinicKw(time) + 9 * Math.sin(step * step)).toFixed(1)]);
  await upload(button(page, "Choose a file"), "meter.csv", ["Start,kW", ...readings].join("\n"));
  await page.getByRole("button", { name: /^Use this/ }).click();
  await guide.getByRole("button", { name: /Tariff$/ }).click();
  const hours = (period) => Array.from({ length: 12 }, () => Array.from({ length: 24 }, (_, hour) => period(hour)));
  const rate = {
    utility: "Example Power",
    name: "General service",
    energyratestructure: [[{ rate: 0.0713 }], [{ rate: 0.3192 }]],
    energyweekdayschedule: hours((hour) => Number(hour >= 12 && hour < 17)),
    energyweekendschedule: hours(() => 0),
    flatdemandstructure: [[{ rate: 26.5 }]],
    fixedchargefirstmeter: 93,
  };
  await upload(button(page, "Import a URDB rate…"), "rate.json", JSON.stringify(rate));
  await button(page, "Use this rate").click();
  await button(page, "Next: battery").click();
  await button(page, "See the full answer").click();

  await showSection(page, "battery");
  await page.locator('[data-path="battery.products"] summary').click();
  await button(page, "Add a product or quote").click();
  const cabinet = { name: "Cabinet 30", power_kw: 30, energy_kwh: 64, price: "24,500", installation_cost: "6,000", max_units: 2 };
  for (const [name, value] of Object.entries(cabinet)) await enter(page, `battery.products[0].${name}`, value);
  const verdict = await shownVerdict(page);
  assert.match(verdict, /[12] × Cabinet 30/);
  assert.equal(verdict, recommendByCommand(await savedScenario(page)).summary);

  const report = await openReport(page);
  assert.doesNotMatch(await report.innerText(), /starting figures/);
  const assumptions = await report.locator("section", { has: page.locator(".report-assumptions") }).innerText();
  for (const price of ["$0.0713", "$0.3192", "$26.50", "$93", "$24,500"]) assert.ok(assumptions.includes(price), price);
  await screenshots(page, "cabinets-brief", page.locator(".brief"));
  await settled(page);
  assert.ok((await printedPages(page, "cabinets-report")) <= 10);
  await assertPrintsOnePage(page, "cabinets-brief");
});

test("a council sees the whole brief at 1280 by 720, and asks what if", async (t) => {
  const page = await openPage(t, { width: 1280, height: 720, crossCheck: "never" });
  const assertFits = async (name, parts = BRIEF_PARTS) => {
    await settled(page);
    const text = await page.locator("main").innerText();
    for (const part of parts) assert.ok(text.includes(part), part);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
    const excess = await page.evaluate(() => document.documentElement.scrollHeight - innerHeight);
    assert.ok(excess <= 0, `${name} is ${excess} px too tall`);
  };
  await button(page, "Present").click();
  await assertFits("present-hospital");
  await slide(page, "Battery price", 40);
  await assertFits("present-cheaper");
  assert.match(await page.locator(".before-and-after").innerText(), /With your figures: /);
  await assertAccessible(page);
  if (process.env.SCREENSHOTS) await page.pdf({ path: `${process.env.SCREENSHOTS}/present.pdf`, landscape: true });

  // A site that buys for its outages has the most to say.
  await button(page, "Stop presenting").click();
  const { generators, ...unpowered } = example();
  assert.ok(generators);
  await openScenario(page, { ...unpowered, name: "No generators", finance: { ...unpowered.finance, grant: 50_000, loan: { share: 0.8, rate: 0.05, years: 10 } } });
  await button(page, "Present").click();
  await assertFits("present-warnings");
  assert.match(await page.locator(".answer .warnings").innerText(), /Shed load is what pays/);
  await button(page, "Language: EN").click();
  await button(page, "Español").click();
  await button(page, "Idioma: ES").waitFor({ state: "attached" });
  await assertFits("present-spanish", ["Consume", "Qué hacer ahora"]);
});

test("the village, in Spanish and pesos, on a phone", async (t) => {
  const page = await openPage(t, { width: 390, height: 844, locale: "es-CO", crossCheck: "never", beforeLoad: watchUser });
  await pick(page, "Abrir", /sin red|aislad/i);
  await showSection(page, "site");
  const firstInput = await page.locator(".inputs input").first().boundingBox();
  assert.ok(firstInput.y + firstInput.height < 844 / 2 + 50, `the first input is at ${firstInput.y} px`);
  await button(page, "Cambiar la moneda…").click();
  await answer(page, "Nuevo símbolo", "COP");
  await answer(page, "Valor de un dólar de EE. UU.", "4.000");
  await page.getByText("Se leyó como 4000.").waitFor();
  await assertAccessible(page);
  await screenshots(page, "pueblo-moneda", page.getByRole("dialog"));
  await button(page, "Convertir").click();
  await assertFitsWidth(page);
  await screenshots(page, "pueblo-datos");
  assert.equal(await field(page, "lost_load_per_kwh").locator("input").inputValue(), "4000000");

  await page.locator("nav.tabs [data-views=summary]").click();
  await advised(page);
  assert.match(await page.locator(".answer .headline").innerText(), /^Comprar una batería .+ por COP\s[\d.]+: el VPN probable/);
  const shown = await page.getByTestId("npv").innerText();
  const inDollars = sizeByCommand(example("village")).npv;
  assertNear(numberIn(shown.replace(/^COP\s/, "").replaceAll(".", "")) / 4000, inDollars, 0.002 * inDollars);
  assert.equal(await page.locator(".answer .callout").count(), 0, "nothing is shed, and no price is unusual");
  await assertFitsWidth(page);
  await assertNumbersWhole(page);
  await assertAccessible(page);
  await screenshots(page, "pueblo-resumen");

  await openReport(page, "Informe");
  await assertFitsWidth(page);
  await assertNumbersWhole(page);
  await assertAccessible(page);
  assert.deepEqual(await englishLeftIn(page), []);
  assert.match(await page.getByLabel("Fecha").getAttribute("placeholder"), /^\d+ de [a-z]+ de \d{4}$/);
  await screenshots(page, "pueblo-informe", page.locator(".brief"));
  assert.ok((await printedPages(page, "pueblo-informe")) <= 10);
  await assertPrintsOnePage(page, "pueblo-resumen", "Imprimir resumen");
});
