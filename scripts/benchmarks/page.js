// Measures the page in dist/ in Chromium, and prints JSON.
//
//     node scripts/benchmarks/page.js [--moves 1000]     the page: first answer, sliders, long tasks, memory
//     node scripts/benchmarks/page.js SCENARIO...        each scenario, with inline arrays, solved in a worker

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { launchChromium } from "../page/browsers.js";
import { serve } from "../page/server.js";
import { moveSlider, solveInNewWorker, watchPage } from "./in-page.js";

/** @typedef {import("playwright-core").Page} Page */

const SLIDERS = ["Battery price", "Diesel price", "Demand charge", "Solar size", "Discount rate"];
const SOLVES_OF_EACH_SCENARIO = 5;
const MEGABYTE = 1e6;

/** @type {(values: number[], share: number) => number} */
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
/** @param {number[]} values */
const spread = (values) => ({ median: quantile(values, 0.5), p95: quantile(values, 0.95) });

/** @param {Page | import("playwright-core").Worker} thread */
const memoryMb = async (thread) => Number(await /** @type {Page} */ (thread).evaluate("metersideMemory.buffer.byteLength")) / MEGABYTE;

/**
 * Drags each slider in turn to and fro, a few stops a move.
 * @param {Page} page
 * @param {number} moves
 */
async function measurePage(page, moves) {
  const [answerWorker] = page.workers();
  const firstAnswerMs = await page.evaluate(() => globalThis.benchmark.firstAnswer);
  const tasksAtStart = await page.evaluate(() => globalThis.benchmark.longTasksMs.splice(0));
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
  const tasksWhileMoving = await page.evaluate(() => globalThis.benchmark.longTasksMs);
  return {
    first_answer_ms: firstAnswerMs,
    // The browser reports only tasks over 50 ms, so 0 means that there were none.
    longest_task_ms: { at_start: Math.max(0, ...tasksAtStart), while_moving: Math.max(0, ...tasksWhileMoving) },
    sliders,
    memory,
  };
}

/**
 * Each solve has a new worker, which knows nothing of the last. The browser does keep its compiled code.
 * @param {Page} page
 * @param {string} file
 */
async function measureScenario(page, file) {
  const runs = [];
  for (let run = 0; run < SOLVES_OF_EACH_SCENARIO; run++) {
    const [worker, answer] = await Promise.all([page.waitForEvent("worker"), page.evaluate(solveInNewWorker, readFileSync(file, "utf8"))]);
    runs.push({ ...answer, memory: await memoryMb(worker) });
    await worker.evaluate("setTimeout(close)");
  }
  const seconds = runs.map((run) => run.solve_seconds);
  return { file, solve_seconds: quantile(seconds, 0.5), first_solve_seconds: seconds[0], npv: runs[0].npv, memory_mb: runs[0].memory };
}

const { values, positionals: files } = parseArgs({ options: { moves: { type: "string", default: "1000" } }, allowPositionals: true });
const server = await serve(process.env.METERSIDE_DIST ?? join(import.meta.dirname, "../../dist"));
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(watchPage);
  await page.goto(server.url);
  await page.locator("body[data-state=solved]").waitFor({ timeout: 120_000 });

  /** @type {Record<string, unknown>} */
  const results = { browser: `Chromium ${browser.version()}` };
  if (files.length) {
    // The page's background work starts its workers a moment after the answer.
    await page.waitForTimeout(2000);
    await page.evaluate(() => globalThis.benchmark.stopWorkers());
    const scenarios = [];
    for (const file of files) scenarios.push(await measureScenario(page, file));
    results.scenarios = scenarios;
  } else {
    Object.assign(results, await measurePage(page, Number(values.moves)));
  }
  console.log(JSON.stringify(results, (_, value) => (typeof value === "number" ? Number(value.toFixed(4)) : value), 2));
} finally {
  await browser.close();
  server.close();
}
