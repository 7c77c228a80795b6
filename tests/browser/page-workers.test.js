// The page's workers: what they are sent, and what happens when they lag or die.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, assertNear, openPage, shownNpv, sizeByCommand, solved } from "./harness.js";
import { button, example, meteredLoad, openScenario, slide } from "./page.js";
import { advised, caughtUp, passTime } from "./waiting.js";

/** Records the orders to solve. The next `deaths` of them kill their worker, and while `stall` is set they hang. */
function beforeLoad() {
  const spy = (globalThis.spy = { orders: [], deaths: 0, stall: false, ended: 0 });
  const { postMessage, terminate } = Worker.prototype;
  Worker.prototype.terminate = function () {
    spy.ended += this.solves ? 1 : 0;
    terminate.call(this);
  };
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message.job !== "solve") return postMessage.call(this, message, ...rest);
    this.solves = true;
    spy.orders.push(message.series.map((series) => series?.constructor.name ?? "kept"));
    const emit = (event) => setTimeout(() => this.dispatchEvent(event));
    if (spy.deaths-- > 0) return emit(new ErrorEvent("error"));
    if (!spy.stall) return postMessage.call(this, message, ...rest);
    for (const data of ["Started", { Part: { round: 1, month: 5 } }]) emit(new MessageEvent("message", { data }));
  };
}

const set = (page, settings) => page.evaluate((settings) => Object.assign(globalThis.spy, settings), settings);
const move = (page, position) => page.getByRole("slider", { name: "Battery price" }).fill(String(position));

test("a year of data is sent once, as a typed array", async (t) => {
  const page = await openPage(t, { beforeLoad });
  await openScenario(page, { ...example(), name: "Metered", load_kw: meteredLoad() });
  await solved(page);
  await slide(page, "Battery price", 90);
  assert.deepEqual(await page.evaluate(() => globalThis.spy.orders), [[], ["Float64Array"], ["kept"]]);
});

test("a bound is tightened after the verdict, which then follows the better answer that this finds", async (t) => {
  const recordJobs = () => {
    const [jobs, { postMessage }] = [(globalThis.jobs = []), Worker.prototype];
    Worker.prototype.postMessage = function (message, ...rest) {
      const job = message.job === "solve" ? message.input : message.job;
      if (["Found", "Final", "recommend"].includes(job) && job !== jobs.at(-1)) jobs.push(job);
      postMessage.call(this, message, ...rest);
    };
  };
  const [page, village] = [await openPage(t, { beforeLoad: recordJobs }), example("arctic")];
  // At this price, a lead betters the size that is found first.
  village.battery.cost_per_kwh = 800;
  await openScenario(page, village);
  await advised(page);
  assert.deepEqual(await page.evaluate(() => globalThis.jobs.slice(-4)), ["Found", "recommend", "Final", "recommend"]);
  assertNear(await shownNpv(page), sizeByCommand(village).npv);
});

test("a dead worker is restarted with a message, and one that dies again is given up on", async (t) => {
  const page = await openPage(t, { beforeLoad });
  const before = await shownNpv(page);
  await set(page, { deaths: 1 });
  await move(page, 50);
  assert.ok((await shownNpv(page)) > before);
  await page.getByText("stopped unexpectedly and was restarted").waitFor();

  await set(page, { deaths: 2 });
  await move(page, 100);
  await page.getByText("stopped twice").waitFor();
  await button(page, "Try again").click();
  assert.equal(await shownNpv(page), before);
});

test("a worker that ends without a word is noticed", async (t) => {
  const page = await openPage(t, { beforeLoad });
  const before = await shownNpv(page);
  const [worker] = page.workers();
  await Promise.all([new Promise((done) => worker.once("close", done)), worker.evaluate(() => void setTimeout(() => globalThis.close()))]);
  await move(page, 50);
  await page.waitForFunction(() => globalThis.spy.orders.length === 2);
  await passTime(page);
  await page.getByText("stopped unexpectedly and was restarted").waitFor();
  assert.ok((await shownNpv(page)) > before);
});

test("a long solve shows its month, can be cancelled, and gives way to newer input", async (t) => {
  const page = await openPage(t, { beforeLoad });
  const before = await shownNpv(page);
  await set(page, { stall: true });
  await move(page, 50);
  await page.getByText("pass 2, June").waitFor();
  await button(page, "Cancel").click();
  await caughtUp(page, "cancelled");
  await page.waitForFunction(() => globalThis.spy.ended === 1);
  await assertAccessible(page);

  await button(page, "Solve again").click();
  await page.getByText("pass 2, June").waitFor();
  await set(page, { stall: false });
  await move(page, 120);
  assert.ok((await shownNpv(page)) < before);
});
