// The main flow in Firefox, which is driven over WebDriver BiDi.

import assert from "node:assert/strict";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { browserPath } from "../../scripts/page/browsers.js";
import { serve } from "../../scripts/page/server.js";
import { DIST, meterside, numberIn, recommendByCommand, sizeByCommand } from "./harness.js";
import { TIMEOUT_MS, advised, solved, watchWork } from "./waiting.js";

async function assertAnswers(page, scenario) {
  await solved(page);
  const shown = numberIn(await page.$eval("[data-testid=npv]", (npv) => npv.textContent));
  assert.equal(shown, Math.round(sizeByCommand(scenario).npv));
}

async function mainFlow(page) {
  const scenario = JSON.parse(meterside("example"));
  await assertAnswers(page, scenario);
  await page.waitForSelector(".chart-stage[data-drawn]");
  await advised(page);
  assert.equal(await page.$eval(".headline", (line) => line.innerText), recommendByCommand(scenario).summary);

  await page.locator("nav.tabs [data-views=inputs]").click();
  await solved(page);
  await page.locator("[data-section=battery]").click();
  await solved(page);
  await page.locator("[data-path='battery.cost_per_kwh'] input").fill("250");
  await page.keyboard.press("Tab");
  scenario.battery.cost_per_kwh = 250;
  await assertAnswers(page, scenario);

  await page.reload();
  await assertAnswers(page, scenario);
}

test("Firefox", async (t) => {
  const server = await serve(DIST);
  t.after(server.close);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: browserPath("firefox"), timeout: TIMEOUT_MS });
  t.after(() => browser.close());

  const forms = { "hosted site": server.url, "single file": pathToFileURL(join(DIST, "meterside.html")).href };
  for (const [form, url] of Object.entries(forms)) {
    await t.test(`the ${form} gives the command line's answers`, async () => {
      const page = await browser.newPage();
      page.setDefaultTimeout(TIMEOUT_MS);
      const faults = [];
      page.on("pageerror", (error) => faults.push(String(error)));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      await page.setViewport({ width: 1440, height: 900 });
      await page.evaluateOnNewDocument(watchWork, { verdict: "if needed" });
      await page.goto(url);
      await mainFlow(page);
      assert.deepEqual(faults, []);
      await page.close();
    });
  }
});
