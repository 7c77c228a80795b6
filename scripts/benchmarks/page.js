// Measures the page in dist/ in Chromium, and prints JSON.
//
//     node scripts/benchmarks/page.js [--moves 1000]     the page: first answer and verdict, sliders, views, long tasks, memory
//     node scripts/benchmarks/page.js --examples         only the sliders of each example
//     node scripts/benchmarks/page.js SCENARIO...        each scenario, with inline arrays, solved in a worker
//     node scripts/benchmarks/page.js --memory SCENARIO  a worker's memory, as it solves one with generators again and again

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { launchChromium } from "../page/browsers.js";
import { serve } from "../page/server.js";
import { moveSlider, moveToBestCase, moveToVerdict, solveInNewWorker, watchPage } from "./in-page.js";

/** @typedef {import("playwright-core").Page} Page */

const SLIDERS = ["Battery price", "Fuel price", "Demand charge", "Solar size", "Discount rate"];
/** These leave the simulated years as they are. */
const MONEY_SLIDERS = ["Battery price", "Discount rate"];
const MOVES_TO_VERDICT = 80;
const EXAMPLES = [/hospital/i, /school/i, /off-grid village/i, /north/i];
/** For each slider of each example. */
const EXAMPLE_MOVES = 40;
const EXAMPLE_VERDICTS = 5;
const SOLVES_OF_EACH_SCENARIO = 5;
const SOLVES_FOR_MEMORY = [10, 40, 160];
const OPENINGS = 15;
/** A browser that is itself still starting competes with the page for the processor. */
const BROWSER_START_MS = 2000;
/** The page's background work starts its workers a moment after the answer. */
const BACKGROUND_START_MS = 2000;
const MEGABYTE = 1e6;

/** @type {(values: number[], share: number) => number} */
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
/** @param {number[]} values */
const spread = (values) => ({ median: quantile(values, 0.5), p95: quantile(values, 0.95) });

/** @param {Page | import("playwright-core").Worker} thread */
const memoryMb = async (thread) => Number(await /** @type {Page} */ (thread).evaluate("metersideMemory.buffer.byteLength")) / MEGABYTE;

/**
 * Opens the page in a new browser, which has nothing cached, and measures it from its first answer on.
 * @template Result
 * @param {string} url
 * @param {(page: Page) => Promise<Result>} measure
 */
async function withPage(url, measure) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.addInitScript(watchPage);
    await page.waitForTimeout(BROWSER_START_MS);
    await page.goto(url);
    await page.evaluate(() => globalThis.benchmark.firstAnswer);
    return { browser: `Chromium ${browser.version()}`, ...(await measure(page)) };
  } finally {
    await browser.close();
  }
}

/**
 * The browser reports only tasks over 50 ms, so 0 means that there were none. Each is counted once.
 * @param {Page} page
 */
const longestTaskMs = (page) => page.evaluate(() => Math.max(0, ...globalThis.benchmark.longTasksMs.splice(0)));

/** @param {Page} page */
async function measureOpening(page) {
  await page.waitForTimeout(BACKGROUND_START_MS);
  return { first_answer_ms: await page.evaluate(() => globalThis.benchmark.firstAnswer), longest_task_ms: await longestTaskMs(page) };
}

/**
 * Drags each slider in turn to and fro, a few stops a move.
 * @param {Page} page
 * @param {number} moves
 */
async function measureSliders(page, moves) {
  const [answerWorker] = page.workers();
  await measureOpening(page);
  const sliders = [];
  const memory = [];
  let solves = 0;
  for (const name of SLIDERS) {
    const slider = page.getByRole("slider", { name });
    const timings = [];
    for (let move = 1; move <= moves / SLIDERS.length; move++) {
      const stops = move % 40 < 10 || move % 40 >= 30 ? 3 : -3;
      timings.push(await slider.evaluate(moveSlider, stops));
    }
    solves += timings.length;
    sliders.push({
      name,
      move_to_repaint_ms: spread(timings.map(({ repaintMs }) => repaintMs)),
      worker_round_trip_ms: spread(timings.map(({ roundTripMs }) => roundTripMs)),
      solve_ms: spread(timings.map(({ solveMs }) => solveMs)),
    });
    // A solve that is overtaken for too long is ended with its worker.
    const worker = page.workers().includes(answerWorker) ? await memoryMb(answerWorker) : null;
    memory.push({ solves, page_mb: await memoryMb(page), worker_mb: worker });
  }
  return { longest_task_while_moving_ms: await longestTaskMs(page), sliders, memory };
}

/** @param {Page} page */
async function measureFirstVerdict(page) {
  return { first_verdict_ms: await page.evaluate(() => globalThis.benchmark.firstVerdict) };
}

/**
 * Drags as `measureSliders` does, but waits for each move's verdict. New ground needs new runs, which p95 shows.
 * @param {Page} page
 */
async function measureVerdicts(page) {
  await measureFirstVerdict(page);
  const verdicts = [];
  for (const name of MONEY_SLIDERS) {
    const slider = page.getByRole("slider", { name });
    const timingsMs = [];
    for (let move = 1; move <= MOVES_TO_VERDICT; move++) {
      timingsMs.push(await slider.evaluate(moveToVerdict, move % 40 < 10 || move % 40 >= 30 ? 3 : -3));
    }
    verdicts.push({ name, move_to_verdict_ms: { ...spread(timingsMs), most: Math.max(...timingsMs) } });
  }
  return { verdicts };
}

/**
 * Opens an example, drags each of its sliders, and then waits for the verdict of a few single moves.
 * @param {Page} page
 * @param {RegExp} name
 */
async function measureExample(page, name) {
  await page.locator(".toolbar").getByRole("button", { name: "Open", exact: true }).click();
  await page.locator(".menu:popover-open").getByRole("button", { name }).click();
  await page.waitForTimeout(BACKGROUND_START_MS);
  await page.locator(".answer .verdict-label").waitFor();
  const sliders = [];
  for (const slider of await page.getByRole("slider", { disabled: false }).all()) {
    const home = await slider.inputValue();
    const [repaintsMs, verdictsMs] = /** @type {number[][]} */ ([[], []]);
    for (let move = 1; move <= EXAMPLE_MOVES; move++) repaintsMs.push(await slider.evaluate(moveToBestCase, move <= 10 || move > 30 ? 3 : -3));
    for (let move = 1; move <= EXAMPLE_VERDICTS; move++) verdictsMs.push(await slider.evaluate(moveToVerdict, 3));
    const label = (await slider.ariaSnapshot()).split('"')[1];
    sliders.push({ name: label, move_to_repaint_ms: spread(repaintsMs), move_to_verdict_ms: quantile(verdictsMs, 0.5) });
    await slider.fill(home);
    await page.waitForTimeout(BACKGROUND_START_MS);
  }
  return { name: await page.getByRole("heading", { level: 1 }).textContent(), sliders };
}

/** @param {string} url */
async function measureExamples(url) {
  const examples = [];
  for (const name of EXAMPLES) examples.push(await withPage(url, (page) => measureExample(page, name)));
  return { examples };
}

/**
 * Shows each view for the first time, lets its figures arrive, and drags a slider in it if it has one.
 * @param {Page} page
 */
async function measureViews(page) {
  await measureOpening(page);
  const views = [];
  const questions = await page.locator("nav [data-views]").evaluateAll((tabs) => tabs.map((tab) => tab.getAttribute("data-views") ?? ""));
  const tabs = questions.flatMap((ids) => ids.split(" ").map((id, place) => page.locator(place === 0 ? `[data-views="${ids}"]` : `nav [data-view=${id}]`)));
  for (const tab of tabs) {
    await tab.click();
    await page.waitForTimeout(BACKGROUND_START_MS);
    const [slider, showMs] = [page.getByRole("slider", { name: SLIDERS[0] }), await longestTaskMs(page)];
    const repaintsMs = [];
    const moves = (await slider.isVisible()) ? 20 : 0;
    for (let move = 0; move < moves; move++) repaintsMs.push((await slider.evaluate(moveSlider, move < 10 ? -3 : 3)).repaintMs);
    const longest = { on_showing: showMs, while_moving: await longestTaskMs(page) };
    views.push({ name: await page.locator("body").getAttribute("data-view"), move_to_repaint_ms: spread(repaintsMs), longest_task_ms: longest });
  }
  return { views };
}

/** @param {Page} page */
async function stopThePage(page) {
  await page.waitForTimeout(BACKGROUND_START_MS);
  await page.evaluate(() => globalThis.benchmark.stopWorkers());
}

/**
 * Solves the scenario at each fuel price in one new worker, and reads its memory after the last.
 * @param {Page} page
 * @param {string} file
 * @param {(number | null)[]} fuelPrices Null leaves its own.
 */
async function solveInWorker(page, file, fuelPrices = [null]) {
  const solves = { scenario: readFileSync(file, "utf8"), fuelPrices };
  const [worker, answer] = await Promise.all([page.waitForEvent("worker"), page.evaluate(solveInNewWorker, solves)]);
  const memory = await memoryMb(worker);
  await worker.evaluate("setTimeout(close)");
  return { ...answer, memory };
}

/**
 * A worker's memory after some solves, and after more. Each has another fuel price, so that no cut serves again.
 * @param {Page} page
 * @param {string} file
 */
async function measureMemory(page, file) {
  await stopThePage(page);
  /** @type {(_: unknown, solve: number) => number} */
  const dearer = (_, solve) => 3 + solve / 100;
  const memory = [];
  for (const solves of SOLVES_FOR_MEMORY) memory.push({ solves, mb: (await solveInWorker(page, file, Array.from({ length: solves }, dearer))).memory });
  return { memory };
}

/**
 * Each solve has a new worker, which knows nothing of the last. The browser does keep its compiled code.
 * @param {Page} page
 * @param {string} file
 */
async function measureScenario(page, file) {
  const runs = [];
  for (let run = 0; run < SOLVES_OF_EACH_SCENARIO; run++) runs.push(await solveInWorker(page, file));
  const seconds = runs.map((run) => run.solve_seconds);
  return { file, solve_seconds: quantile(seconds, 0.5), first_solve_seconds: seconds[0], npv: runs[0].npv, memory_mb: runs[0].memory };
}

/**
 * @param {Page} page
 * @param {string[]} files
 */
async function measureScenarios(page, files) {
  await stopThePage(page);
  const scenarios = [];
  for (const file of files) scenarios.push(await measureScenario(page, file));
  return { scenarios };
}

/**
 * @param {string} url
 * @param {number} moves
 */
async function measurePage(url, moves) {
  const openings = [];
  for (let opening = 0; opening < OPENINGS; opening++) openings.push(await withPage(url, measureOpening));
  const firstVerdictsMs = [];
  for (let opening = 0; opening < OPENINGS; opening++) firstVerdictsMs.push((await withPage(url, measureFirstVerdict)).first_verdict_ms);
  return {
    first_answer_ms: spread(openings.map((opening) => opening.first_answer_ms)),
    first_verdict_ms: spread(firstVerdictsMs),
    longest_task_of_each_opening_ms: openings.map((opening) => opening.longest_task_ms),
    ...(await withPage(url, (page) => measureSliders(page, moves))),
    ...(await withPage(url, measureVerdicts)),
    ...(await withPage(url, measureViews)),
    ...(await measureExamples(url)),
  };
}

const { values, positionals: files } = parseArgs({
  options: { moves: { type: "string", default: "1000" }, examples: { type: "boolean" }, memory: { type: "boolean" } },
  allowPositionals: true,
});
const server = await serve(process.env.METERSIDE_DIST ?? join(import.meta.dirname, "../../dist"));
try {
  const ofPage = () => (values.examples ? measureExamples(server.url) : measurePage(server.url, Number(values.moves)));
  /** @type {(page: Page) => Promise<object>} */
  const ofFiles = (page) => (values.memory ? measureMemory(page, files[0]) : measureScenarios(page, files));
  const results = await (files.length ? withPage(server.url, ofFiles) : ofPage());
  console.log(JSON.stringify(results, (_, value) => (typeof value === "number" ? Number(value.toFixed(4)) : value), 2));
} finally {
  server.close();
}
