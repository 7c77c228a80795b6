// Generators of several sizes, and wind.

import assert from "node:assert/strict";
import test from "node:test";

import { assertAccessible, assertFitsWidth, assertNear, numberIn, openPage, screenshots, shownNpv, sizeByCommand, solved } from "./harness.js";
import { button, enter, example, field, openScenario, savedScenario, showSection, showView, slide, upload } from "./page.js";

const MARKUP = "<img src=x onerror=alert(1)>";

test("a second size of generator is added, mended, put on gas and removed", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  const site = { ...example("school"), name: "School", backup: { fuel_tank: 100 } };
  await openScenario(page, { ...site, battery: { ...site.battery, power_kw: 50, energy_kwh: 100 } });
  await showSection(page, "generators");
  await page.getByRole("switch", { name: "gas generators" }).check();
  assert.equal(await page.locator(".inputs .field:visible").count(), 6, "a switch and five fields");
  await screenshots(page, "one-group");

  await button(page, "Add generators of another size").click();
  await field(page, "generators[1].name").locator("input:focus").waitFor();
  const second = page.getByRole("group", { name: "Group 2" });
  await second.getByLabel("Fuel and its unit").selectOption("Diesel, litres");
  assert.equal(await field(page, "generators[1].fuel_price").locator(".unit").innerText(), "$/L");
  assert.equal(await field(page, "generators[0].fuel_price").locator(".unit").innerText(), "$/gal");
  await second.getByText("Upkeep and starts").click();
  await button(second, "Use a usual upkeep").click();
  await enter(page, "generators[1].minimum_run_hours", 99);
  await field(page, "generators[1].minimum_run_hours").getByText("Must be from 0 to 24").waitFor();
  assert.equal(await page.locator('[aria-invalid="true"]').count(), 1);
  await screenshots(page, "two-groups");
  await assertAccessible(page);
  await enter(page, "generators[1].minimum_run_hours", 0);

  await button(page, "Remove group 1").click();
  const { generators, backup } = await savedScenario(page);
  assert.deepEqual([generators.rated_kw, generators.fuel_curve, generators.om_per_run_hour], [125, "typical", 3.75]);
  assertNear(backup.fuel_tank, 378.54, 0.01);
  await page.getByLabel("Fuel and its unit").selectOption("Gas, therms");
  await page.getByText("Enter that fuel's price").waitFor();
  assert.equal((await savedScenario(page)).backup.fuel_tank, undefined);
});

test("a slider on the village shows a rough answer, says so, and then the command's", async (t) => {
  const [page, village] = [await openPage(t), example("village")];
  await openScenario(page, village);
  const before = await shownNpv(page);
  await page.evaluate(() => {
    const answer = document.querySelector(".answer");
    const shown = () => ({
      isRough: answer.querySelector(".marks").textContent.includes("Rough first look"),
      npv: answer.querySelector("[data-testid=npv]").textContent,
      state: document.body.dataset.state,
    });
    globalThis.seen = [];
    new MutationObserver(() => globalThis.seen.push(shown())).observe(answer.querySelector(".best-case"), { childList: true });
  });
  const slider = page.getByRole("slider", { name: "Fuel price" });
  await slider.press("PageUp");
  const refined = await shownNpv(page);

  const [rough, last] = await page.evaluate(() => globalThis.seen);
  assert.deepEqual([rough.isRough, rough.state, last.isRough], [true, "solving", false]);
  assert.ok(before < numberIn(rough.npv) && numberIn(rough.npv) <= refined, `${before}, ${rough.npv}, ${refined}`);
  await button(page, "Make these my figures").click();
  assertNear(refined, sizeByCommand(await savedScenario(page)).npv);
});

test("a picture that is saved during a rough answer says so", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  await openScenario(page, example("village"));
  await showView(page, "operation");
  await solved(page);
  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    globalThis.pictures = [];
    const savePicture = () => {
      const words = [];
      CanvasRenderingContext2D.prototype.fillText = (text) => words.push(text);
      document.querySelector("[aria-label^='Save as PNG']").click();
      CanvasRenderingContext2D.prototype.fillText = fillText;
      globalThis.pictures.push(words.join(" "));
    };
    new MutationObserver(savePicture).observe(document.querySelector(".answer .best-case"), { childList: true });
  });
  await page.getByRole("slider", { name: "Fuel price" }).press("PageUp");
  await solved(page);
  const saysRough = (await page.evaluate(() => globalThis.pictures)).map((words) => words.includes("Rough first look"));
  assert.deepEqual([saysRough[0], saysRough.at(-1)], [true, false]);
});

test("the far-north village follows its sliders and a mast's log, and shows each group", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  const village = example("arctic");
  village.generators[1].name = MARKUP;
  await openScenario(page, { ...village, battery: { ...village.battery, power_kw: 200, energy_kwh: 300 } });
  await slide(page, "Fuel price", 150);
  await slide(page, "Wind size", 80);
  await button(page, "Make these my figures").click();
  const scenario = await savedScenario(page);
  assert.deepEqual([scenario.wind.capacity_kw, ...scenario.generators.map((group) => group.fuel_price)], [400, 2.4, 2.4]);
  const answer = sizeByCommand(scenario);
  assertNear(await shownNpv(page), answer.npv);

  await showView(page, "operation");
  const small = page.getByRole("row", { name: `${MARKUP}, with battery` }).getByRole("cell");
  assertNear(await small.first().innerText(), answer.with_battery.operation.generators[1].run_hours);
  const wind = page.getByRole("row", { name: "Wind used (kWh)" }).getByRole("cell");
  assertNear(await wind.nth(1).innerText(), answer.with_battery.operation.wind_used_kwh);

  await showSection(page, "wind");
  await button(page, "Import speeds or weather…").click();
  const hours = Array.from({ length: 8760 }, (_, hour) => `${new Date(Date.UTC(2025, 0, 1, hour)).toISOString().slice(0, 16)},${hour % 24}`);
  await upload(button(page, "Choose a file"), "mast.csv", ["Time,Wind speed", ...hours].join("\n"));
  await button(page, "knots").click();
  await page.getByText("5.9 m/s", { exact: true }).waitFor();
  await button(page, "Use this wind record").click();
  await solved(page);
  assertNear((await savedScenario(page)).wind.speed_m_s.values[18], 9.26, 1e-9);
  await assertFitsWidth(page);
});
