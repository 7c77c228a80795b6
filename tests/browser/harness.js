// What the browser tests share. They drive the page in dist/, so run scripts/build (or scripts/build --dev) first.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { launchChromium, launchHeadlessShell } from "../../scripts/page/browsers.js";
import { serve } from "../../scripts/page/server.js";
import { TIMEOUT_MS, pace, settled, solved, watchWork } from "./waiting.js";

export { solved };
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = join(ROOT, "dist");
const AXE_SOURCE = readFileSync(join(ROOT, "node_modules/axe-core/axe.min.js"), "utf8");

/** A folder that is removed after the file's tests. */
export const scratch = mkdtempSync(join(tmpdir(), "meterside-"));

// One browser and one server for all the tests of a file.
let browser, server;
after(async () => {
  await (await browser)?.close();
  (await server)?.close();
  rmSync(scratch, { recursive: true });
});

let launch = launchHeadlessShell;
/** For a file that tests what only the whole of Chromium has, such as installing an app. */
export function useWholeChromium() {
  launch = launchChromium;
}

/**
 * Opens the page in a fresh profile and waits for its first answer. When test `t` ends, it fails if the page threw,
 * logged an error that `allowErrors` does not match, or made a request to another origin.
 * `crossCheck` and `verdict` go to `watchWork`, and other options go to Playwright's `newContext`.
 */
export async function openPage(t, { url, hash = "", width = 1440, height = 900, wait = true, allowErrors, beforeLoad, crossCheck = "to settle", verdict, ...options } = {}) {
  url ??= (await (server ??= serve(DIST))).url;
  const context = await (await (browser ??= launch())).newContext({
    viewport: { width, height },
    serviceWorkers: "block",
    reducedMotion: "reduce",
    ...options,
  });
  context.setDefaultTimeout(TIMEOUT_MS);

  const faults = [];
  const report = (fault) => allowErrors?.test(fault) || faults.push(fault);
  context.on("console", (message) => message.type() === "error" && report(message.text()));
  context.on("weberror", (error) => report(String(error.error().stack)));
  context.on("request", (request) => {
    const own = ["blob:", "data:", new URL(".", url).href].some((start) => request.url().startsWith(start));
    if (!own) report(`outside request: ${request.url()}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });

  context.on("page", pace);
  await context.addInitScript(watchWork, { crossCheck, verdict });
  if (beforeLoad) await context.addInitScript(beforeLoad);
  const page = await context.newPage();
  await page.goto(url + hash);
  if (wait) await solved(page).catch((error) => assert.fail([error.message, ...faults].join("\n")));
  return page;
}

/** The first number in a text such as "−$1,234". */
export function numberIn(text) {
  const [, sign, digits] = text.match(/([-−]?)[^\d\s]*(\d[\d,]*\.?\d*)/) ?? assert.fail(`no number in "${text}"`);
  return Number(digits.replaceAll(",", "")) * (sign ? -1 : 1);
}

/** The best case's NPV, as the page shows it once it is solved. */
export async function shownNpv(page) {
  await solved(page);
  if ((await page.locator(".sentence").textContent()).endsWith(": no battery.")) return 0;
  return numberIn(await page.getByTestId("npv").textContent());
}

/** Fails on any axe-core violation in what the page shows once it has settled. */
export async function assertAccessible(page) {
  await settled(page);
  if (!(await page.evaluate(() => "axe" in globalThis))) await page.evaluate(AXE_SOURCE);
  const lines = await page.evaluate(async () => {
    // Every rule runs, but describing each element that passes would take longer than the rules do.
    const { violations } = await globalThis.axe.run({ rules: { "target-size": { enabled: true } }, resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
  });
  assert.deepEqual(lines, []);
}

/** Fails if the page scrolls sideways. */
export async function assertFitsWidth(page) {
  await settled(page);
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  assert.ok(excess <= 0, `the page is ${excess} px wider than its window`);
}

/** Fails unless the number in `shown`, a text or a number, is within `tolerance` of `wanted`. */
export function assertNear(shown, wanted, tolerance = 1) {
  const value = typeof shown === "string" ? numberIn(shown) : shown;
  assert.ok(Math.abs(value - wanted) <= tolerance, `${shown} is not ${wanted}`);
}

/** With SCREENSHOTS set to a folder, saves the page (or one locator in it) wide and narrow, light and dark. */
export async function screenshots(page, name, locator) {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  const viewport = page.viewportSize();
  for (const width of [1440, 390]) {
    for (const colorScheme of ["light", "dark"]) {
      await page.setViewportSize({ width, height: viewport.height });
      await page.emulateMedia({ colorScheme });
      await settled(page);
      const path = join(folder, `${name}-${width}-${colorScheme}.png`);
      await (locator ? locator.screenshot({ path }) : page.screenshot({ path, fullPage: true }));
    }
  }
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme: null });
}

/** Runs `action`, and returns the name and bytes of the file that it downloads. */
export async function download(page, action) {
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** Writes a file in the scratch folder and returns its path. */
export function scratchFile(name, contents) {
  const path = join(scratch, name);
  writeFileSync(path, contents);
  return path;
}

/** Runs the command line (METERSIDE, or else the debug build) and returns its output. */
export function meterside(...args) {
  const binary = process.env.METERSIDE ?? join(ROOT, "target/debug/meterside");
  return execFileSync(binary, args, { encoding: "utf8", maxBuffer: Infinity });
}

/** The command line's answer to a scenario object. */
export function sizeByCommand(scenario) {
  return JSON.parse(meterside("size", scratchFile("scenario.json", JSON.stringify(scenario)), "--json"));
}

const recommendations = new Map();

/** The command line's recommendation for a scenario object. It takes a while, so each is asked for once. */
export function recommendByCommand(scenario) {
  const json = JSON.stringify(scenario);
  if (!recommendations.has(json)) recommendations.set(json, JSON.parse(meterside("recommend", scratchFile("scenario.json", json), "--json")));
  return recommendations.get(json);
}
