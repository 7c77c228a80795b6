// Solves an LP file with the WebAssembly build of HiGHS, and prints JSON: node highs.js MODEL.lp SECONDS

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** @typedef {{ solve(model: string, options: object): { Status: string, ObjectiveValue: number } }} Highs */

const [file, seconds] = process.argv.slice(2);
/** @type {Highs} */
const highs = await createRequire(import.meta.url)("highs")();
const model = readFileSync(file, "utf8");

// `solve` also parses the model and the solution. A run with no time to solve measures that part.
/** @param {number} limit */
function timed(limit) {
  const started = performance.now();
  const { Status, ObjectiveValue } = highs.solve(model, { time_limit: limit, mip_rel_gap: 1e-5 });
  return { seconds: (performance.now() - started) / 1000, status: Status, objective: ObjectiveValue };
}
const solved = timed(Number(seconds));
const memory_mb = process.resourceUsage().maxRSS / 1000;
console.log(JSON.stringify({ ...solved, seconds: solved.seconds - timed(0).seconds, memory_mb }));
