// What-ifs are kept apart from facts, and pins keep either.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, assertNear, download, openPage, recommendByCommand, screenshots, shownNpv, sizeByCommand, solved } from "./harness.js";
import { answer, button, chooseFile, enter, example, field, pick, savedScenario, showSection, showView, shownVerdict, slide } from "./page.js";
import { settled } from "./waiting.js";

const cheap = (share = 0.4) => {
  const scenario = example();
  Object.assign(scenario.battery, { cost_per_kwh: 408 * share, cost_per_kw: 156 * share });
  return scenario;
};

test("Reset leaves what was typed in the guide as it is", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  const guide = page.getByRole("dialog");
  await button(page, "Your own site").click();
  await button(page, "Next: supply").click();
  await answer(guide, "Solar panels installed", 100);
  await answer(guide, "Solar panels installed", 150);
  await guide.getByRole("button", { name: /Battery$/ }).click();
  await enter(page, "finance.discount_rate", 7);
  await button(page, "See the full answer").click();
  await button(page, "Reset").click();
  await slide(page, "Solar size", 200);
  assert.equal(await page.getByRole("slider", { name: "Solar size" }).getAttribute("aria-valuetext"), "300\u00a0kW");
  await button(page, "Reset").click();
  const { solar, finance } = await savedScenario(page);
  assert.deepEqual([solar.capacity_kw, finance.discount_rate], [150, 0.07]);
});

test("a slider changes neither the inputs, the saved file nor what a reload brings, until it is asked to", async (t) => {
  const page = await openPage(t);
  const [own, before] = [await savedScenario(page), await shownNpv(page)];
  await slide(page, "Fuel price", 200);
  const doubled = await shownNpv(page);
  assert.ok(doubled > before);
  assert.deepEqual(await savedScenario(page), own);
  await page.getByText("Only your own figures are kept, not the sliders.").waitFor();
  assert.match((await download(page, () => pick(page, "Save", "Bills, best case"))).name, /-what-if-/);
  await showSection(page, "generators");
  assert.equal(await field(page, "generators.fuel_price").locator("input").inputValue(), "3.42");
  await page.locator(".answer").getByText(/This is a what-if, not the site's own figures: Fuel price \+100\s%\./).waitFor();
  await button(page, "Back to my figures").click();
  assert.equal(await shownNpv(page), before);
  await button(page, "Undo").click();
  assert.equal(await shownNpv(page), doubled);
  await page.reload();
  assert.equal(await shownNpv(page), before);

  await slide(page, "Fuel price", 200);
  await button(page, "Make these my figures").click();
  assert.equal(await page.getByRole("slider", { name: "Fuel price" }).inputValue(), "100");
  await page.reload();
  assert.equal(await shownNpv(page), doubled);
  assert.equal((await savedScenario(page)).generators.fuel_price, 6.84);
});

test("before stands beside after, even if a slider moved first, and a battery can be kept", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  const cells = async () => (await settled(page), page.locator(".before-and-after tbody tr").allInnerTexts());
  const label = { buy: "Buy", marginal: "Marginal", do_not_buy: "Do not buy" };
  await slide(page, "Battery price", 40);
  const [own, asked] = [example(), cheap()].map(recommendByCommand);
  assert.notEqual(own.verdict, asked.verdict);
  assert.equal((await cells())[0], `Verdict\t${label[own.verdict]}\t${label[asked.verdict]}`);
  await assertAccessible(page);
  await screenshots(page, "what-if");

  await page.getByLabel("Keep this battery").check();
  await slide(page, "Battery price", 150);
  const kept = cheap(1.5);
  Object.assign(kept.battery, { power_kw: asked.battery.power_kw, energy_kwh: asked.battery.energy_kwh });
  assert.equal(await shownVerdict(page), recommendByCommand(kept).summary);
  assertNear(await shownNpv(page), sizeByCommand(kept).npv, 10);
  assert.equal((await savedScenario(page)).battery.power_kw, undefined);
  await page.getByLabel("Keep this battery").uncheck();
  assert.match(await shownVerdict(page), /^Do not buy a battery: no size/);
});

test("pins have names of their own, and travel in the saved file", async (t) => {
  const page = await openPage(t, { verdict: "held" });
  const names = async (page) => (await showView(page, "compare"), page.locator(".pin-name input").evaluateAll((inputs) => inputs.map((input) => input.value)));
  const site = example().name;
  await button(page, "Pin to compare").click();
  await slide(page, "Fuel price", 200);
  await button(page, "Pin to compare").click();
  await button(page, "Reset").click();
  await showSection(page, "finance");
  await enter(page, "finance.years", 12);
  await showView(page, "summary");
  await button(page, "Pin to compare").click();
  assert.deepEqual(await names(page), [site, `${site}: Fuel price +100\u00a0%`, `${site} (2)`]);
  await answer(page, "Name of A", "<b>Ten years");
  await page.reload();
  await solved(page);
  const renamed = await names(page);
  assert.deepEqual(renamed, ["<b>Ten years", `${site}: Fuel price +100\u00a0%`, `${site} (2)`]);

  const saved = await savedScenario(page);
  assert.deepEqual(saved.pins[0], { name: "<b>Ten years", finance: { years: 10 } });
  assertNear(await shownNpv(page), sizeByCommand(saved).npv, 10);
  const elsewhere = await openPage(t, { verdict: "held" });
  await chooseFile(elsewhere, JSON.stringify(saved));
  assert.deepEqual(await names(elsewhere), renamed);
  await elsewhere.getByRole("row", { name: /fuel price 3.42 6.84 3.42/ }).waitFor();
  await screenshots(elsewhere, "pins");
});
