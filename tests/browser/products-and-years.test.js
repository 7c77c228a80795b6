// The list of products and quotes, and meter files of several years.

import assert from "node:assert/strict";
import test from "node:test";

import { clinicKw } from "./data-files.js";
import { assertAccessible, assertFitsWidth, openPage, screenshots, solved } from "./harness.js";
import { button, enter, field, fixture, openScenario, pick, savedScenario, showSection, upload } from "./page.js";
import { settled } from "./waiting.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const product = (index, name) => `battery.products[${index}].${name}`;

/** Hourly readings of 2021 to 2023, a tenth higher each year, and too irregular to compress into a link. */
function threeYears() {
  const rows = Array.from({ length: 3 * 8760 }, (_, hour) => {
    const time = new Date(Date.UTC(2021, 0, 1, hour));
    const kw = clinicKw(time) * (10 + time.getUTCFullYear() - 2021) + Math.sin(hour * hour);
    return [time.toISOString().slice(0, 16), Number(kw.toFixed(3))];
  });
  const year = (index) => rows.slice(8760 * index, 8760 * (index + 1)).map(([, kw]) => kw);
  return { csv: ["Start,kW", ...rows].join("\n"), years: [0, 1, 2].map(year) };
}

test("products are folded away, then added, mended and removed", async (t) => {
  const page = await openPage(t);
  await showSection(page, "battery");
  const [fold, add] = [page.locator('[data-path="battery.products"]'), button(page, "Add a product or quote")];
  assert.equal(await add.isVisible(), false);
  await screenshots(page, "products-folded");
  await fold.locator("summary").click();
  await add.click();
  await field(page, product(0, "name")).locator("input:focus").waitFor();
  const cabinet = { name: MARKUP, power_kw: 125, energy_kwh: 250, price: 70000, installation_cost: 9000, max_units: 4 };
  for (const [name, value] of Object.entries(cabinet)) await enter(page, product(0, name), value);
  await add.click();
  await field(page, product(1, "name")).locator("input:focus").waitFor();

  await enter(page, product(1, "power_kw"), -5);
  await enter(page, product(1, "max_units"), 1.5);
  await field(page, product(1, "power_kw")).getByText(/at least/).waitFor();
  await field(page, product(1, "max_units")).getByText(/whole number/).waitFor();
  const second = page.getByRole("group", { name: "Product 2" });
  assert.equal(await second.getByLabel("Power of each").getAttribute("aria-invalid"), "true");
  await assertAccessible(page);
  await screenshots(page, "products", fold);
  await page.setViewportSize({ width: 360, height: 700 });
  await assertFitsWidth(page);

  await button(page, "Remove product 2").click();
  await solved(page);
  assert.equal(await page.locator(":focus").innerText(), "Add a product or quote");
  assert.deepEqual((await savedScenario(page)).battery.products, [cabinet]);
  assert.equal(await page.locator('img[src="x"]').count(), 0);
  await button(page, "Remove product 1").click();
  assert.equal((await savedScenario(page)).battery.products, undefined);
});

test("a saved scenario shows its products, and the report lists them and its years briefly", async (t) => {
  const [page, scenario] = [await openPage(t), JSON.parse(fixture("products-and-years.json"))];
  await openScenario(page, scenario);
  await showSection(page, "battery");
  assert.ok(await page.getByRole("group", { name: "Product 2" }).isVisible());

  await pick(page, "Save", "Link");
  const other = await openPage(t, { hash: new URL(await page.getByRole("textbox", { name: "Link" }).inputValue()).hash });
  const opened = await savedScenario(other);
  assert.deepEqual([opened.load_kw, opened.battery.products], [scenario.load_kw, scenario.battery.products]);

  await button(other, "Report").click();
  const row = async (path) => (await other.locator(`[data-assumption="${path}"]`).innerText()).replaceAll(/\s+/g, " ");
  assert.equal(await row("battery.products[0]"), "Product 1 Cabinet: 2 kW, 5 kWh, $1,500 each, $200 to install, at most 3");
  assert.match(await row("load_kw.other_years[0]"), /^Further year 1 From 2022-01-01, 8,760 values as given: mean 4\.3\d*, highest 8[.0]*$/);
});

test("every year of a long file survives an edit, undo, a reload and a file", async (t) => {
  const [page, { csv, years }] = [await openPage(t), threeYears()];
  await showSection(page, "load");
  await button(page, "Import meter data…").click();
  await upload(button(page, "Choose a file"), "three-years.csv", csv);
  await page.getByRole("dialog").getByText(/2 more years/).waitFor();
  await screenshots(page, "years-dialog", page.getByRole("dialog"));
  await page.getByRole("button", { name: /^Use this/ }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  assert.equal(await page.locator(".series .figure", { hasText: "Years of readings" }).locator(".value").innerText(), "3");
  await screenshots(page, "years", page.locator(".series"));

  const savedYears = async () => {
    const { values, other_years } = (await savedScenario(page)).load_kw;
    return [values, other_years];
  };
  const wanted = [years[2], [{ start: "2022-01-01", values: years[1] }, { start: "2021-01-01", values: years[0] }]];
  await button(page, "Estimate from bills").click();
  await button(page, "Undo").click();
  await showSection(page, "battery");
  await enter(page, "battery.cost_per_kwh", 300);
  assert.deepEqual(await savedYears(), wanted);
  await settled(page);
  await page.reload();
  await solved(page);
  assert.deepEqual(await savedYears(), wanted);
  await pick(page, "Save", "Link");
  await page.getByText(/too much uploaded data to fit in a link/).waitFor();
});
