// The verdict: held to the command line, never stale, and first in every view. No test fixes its figures.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { assertAccessible, assertFitsWidth, assertNear, download, meterside, numberIn, openPage, recommendByCommand, scratchFile, screenshots, shownNpv, solved } from "./harness.js";
import { button, enter, example, field, openScenario, pick, showSection, showView, shownVerdict, slide } from "./page.js";
import { advised, caughtUp, setVerdict } from "./waiting.js";

/** The words that only a verdict's figures come with. */
const VERDICT = /likely NPV (is|of)|Likely -?\$|\bBuy\b|Marginal|Do not buy/;

const state = (page) => page.locator(".answer .verdict").getAttribute("data-verdict");
const shownText = (page) => page.locator("body").innerText();
const row = (page, table, name) =>
  page.getByRole("table", { name: table }).getByRole("row").filter({ has: page.getByRole("rowheader", { name, exact: true }) }).getByRole("cell").allTextContents();

async function saved(page, item) {
  const { bytes } = await download(page, () => pick(page, "Save", item).then(() => advised(page)));
  return bytes.toString();
}

const savedAdvice = async (page) => JSON.parse(await saved(page, "Recommendation (JSON)"));

/** The hospital with a fixed size, whose only price is `installation_cost`. */
function quote(name, installation_cost) {
  const scenario = example();
  return { ...scenario, name, battery: { ...scenario.battery, power_kw: 150, energy_kwh: 200, cost_per_kw: 0, cost_per_kwh: 0, installation_cost } };
}

/** Counts the verdict's workers and slices, and notes each value of its progress bar. The next `deaths` slices are fatal. */
function beforeLoad() {
  const spy = (globalThis.spy = { workers: new Set(), slices: 0, progress: [], deaths: 0 });
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message.job !== "recommend") return postMessage.call(this, message, ...rest);
    if (spy.deaths-- > 0) return setTimeout(() => this.dispatchEvent(new ErrorEvent("error")));
    spy.workers.add(this);
    spy.slices++;
    spy.progress.push(document.querySelector(".verdict progress")?.value);
    return postMessage.call(this, message, ...rest);
  };
}

test("the verdict is the command line's, also after sliders have moved", async (t) => {
  const [page, scenario] = [await openPage(t), example()];
  const assertSameAsCommand = async () => {
    const [expected, sentence, advice] = [recommendByCommand(scenario), await shownVerdict(page), await savedAdvice(page)];
    assert.deepEqual([sentence, await state(page)], [expected.summary, expected.verdict]);
    assert.deepEqual(Object.keys(advice), Object.keys(expected));
    for (const part of ["summary", "rules", "battery", "evidence"]) assert.deepEqual(advice[part], expected[part]);
    for (const npv of ["npv", "npv_low", "npv_high"]) assertNear(advice[npv], expected[npv]);
    assertNear(await shownNpv(page), expected.best_case.npv, 10);
  };
  await assertSameAsCommand();
  assert.match(await page.locator(".practice").innerText(), /^Running 2 generators.+against running 3/);

  // The first move needs new runs, and the others use them again.
  for (const [name, position] of [["Demand charge", 200], ["Battery price", 70], ["Discount rate", 6]]) {
    await slide(page, name, position);
    await advised(page);
  }
  Object.assign(scenario.battery, { cost_per_kwh: 285.6, cost_per_kw: 109.2 });
  [scenario.tariff.demand_per_kw, scenario.finance.discount_rate] = [14, 0.06];
  await assertSameAsCommand();
});

test("the best case comes first, the verdict shows its progress, and one worker keeps its years", async (t) => {
  const page = await openPage(t, { beforeLoad });
  const spied = () => page.evaluate(() => ({ ...globalThis.spy, workers: globalThis.spy.workers.size }));
  assert.ok((await shownNpv(page)) > 0);
  await page.getByRole("progressbar", { name: "Progress towards the verdict" }).waitFor();
  assert.doesNotMatch(await shownText(page), VERDICT);

  const first = await shownVerdict(page);
  const { progress } = await spied();
  assert.deepEqual(progress, progress.toSorted((a, b) => a - b));
  assert.ok(progress[0] === 0 && progress.at(-1) > 0 && progress.at(-1) < 1, String(progress));

  await slide(page, "Battery price", 60);
  assert.notEqual(await shownVerdict(page), first);
  const { slices } = await spied();
  await slide(page, "Battery price", 100);
  assert.equal(await shownVerdict(page), first);
  const after = await spied();
  assert.deepEqual([after.workers, after.slices], [1, slices + 1]);
});

test("no verdict is shown, pinned, printed or saved for earlier inputs", async (t) => {
  const page = await openPage(t);
  await openScenario(page, quote("Cheap", 1000));
  assert.match(await shownVerdict(page), /^Buy/);
  await button(page, "Pin to compare").click();
  await setVerdict(page, "held");

  // Before the page can next be painted.
  const atOnce = await page.getByRole("slider", { name: "Discount rate" }).evaluate(async (slider) => {
    slider.stepUp(20);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise(requestAnimationFrame);
    // The verdict on the site's own figures stays beside the sliders, under that heading.
    return document.body.innerText.replace(/Your figures\tWhat if\nVerdict\tBuy\t…/, "");
  });
  assert.doesNotMatch(atOnce, VERDICT);
  assert.doesNotMatch(atOnce, /\(likely\)/);
  await solved(page);
  await showView(page, "finance");
  assert.doesNotMatch(await page.locator(".view").innerText(), /\d/);
  await button(page, "Pin to compare").click();
  await showView(page, "compare");
  assert.deepEqual(await row(page, "Verdicts", "Verdict"), ["Buy", "…", "…"]);
  await button(page, "Report").click();
  assert.doesNotMatch(await shownText(page), VERDICT);
  assert.equal(await page.locator(".report-tools[data-complete]").count(), 0);
  await button(page, "Back").click();

  // The file is asked for while only the old verdict exists.
  const { bytes } = await download(page, () => pick(page, "Save", "Recommendation (JSON)").then(() => setVerdict(page, "if needed")));
  assert.equal(JSON.parse(bytes).summary, await shownVerdict(page));
  const [before, pinned, now] = await row(page, "Verdicts", "Likely NPV");
  assert.ok(pinned === now && numberIn(now) < numberIn(before), `${before}, ${pinned}, ${now}`);

  await showSection(page, "battery");
  const whileTyping = await field(page, "battery.installation_cost").locator("input").evaluate(async (input) => {
    input.value = "9";
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise(requestAnimationFrame);
    return document.body.innerText;
  });
  assert.doesNotMatch(whileTyping, VERDICT);
  await enter(page, "battery.installation_cost", "a lot");
  await caughtUp(page, "invalid");
  assert.equal(await state(page), "absent");
  assert.doesNotMatch(await shownText(page), VERDICT);
  await pick(page, "Save", "Cash flow, likely");
  assert.match(await page.locator(".notices").innerText(), /These inputs have no answer yet/);
});

test("a quote that pays only with foresight is not to be bought", async (t) => {
  const [page, free] = [await openPage(t), recommendByCommand(quote("Free", 0))];
  assert.ok(free.best_case.npv > free.npv);
  await button(page, "Value a quote").click();
  for (const [name, value] of [["Power", 150], ["Capacity", 200], ["Price", Math.round((free.npv + free.best_case.npv) / 2)]]) {
    await page.getByRole("textbox", { name }).fill(String(value));
  }
  await page.keyboard.press("Enter");
  assert.ok((await shownNpv(page)) > 0);
  assert.doesNotMatch(await page.locator(".answer").innerText(), /\bpays\b/);
  assert.match(await shownVerdict(page), /^Do not buy a battery of 150\skW and 200\skWh/);
});

for (const [width, colorScheme] of [[1440, "light"], [360, "dark"]]) {
  test(`each verdict leads Summary, a tab, Present, Compare and the report at ${width} px, and moves nothing`, async (t) => {
    const [page, free] = [await openPage(t, { width, colorScheme, crossCheck: "never" }), recommendByCommand(quote("Free", 0))];
    const places = () => page.locator(".sentence, .answer .status, .what-if").evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().top + scrollY));
    const prices = { buy: free.npv_low / 2, marginal: (free.npv_low + free.npv) / 2, do_not_buy: (free.npv + free.npv_high) / 2 };
    const inspect = async (name) => {
      await assertAccessible(page);
      await assertFitsWidth(page);
      await screenshots(page, name);
    };
    for (const [verdict, price] of Object.entries(prices)) {
      await openScenario(page, quote(verdict, Math.round(price)));
      await solved(page);
      const before = await places();
      const sentence = await shownVerdict(page);
      assert.deepEqual([await state(page), await places()], [verdict, before]);

      const [likely, low, high] = sentence.match(/-?\$[\d,]*\d/g).slice(1);
      const range = page.getByRole("img", { name: `Likely NPV ${likely}, in a range of ${low} to ${high}.` });
      assert.equal(await range.locator(".loss").count(), verdict === "buy" ? 0 : 1);
      const [zero, mark] = [await range.locator(".zero").boundingBox(), await range.locator(".likely").boundingBox()];
      assert.equal(mark.x > zero.x, verdict !== "do_not_buy");
      await inspect(`verdict-${verdict}`);
      await button(page, "Pin to compare").click();
    }

    const sentence = await shownVerdict(page);
    await page.reload();
    await showView(page, "compare");
    assert.equal(await shownVerdict(page), sentence);
    assert.deepEqual(await row(page, "Verdicts", "Verdict"), ["Buy", "Marginal", "Do not buy", "Do not buy"]);
    assert.ok(sentence.includes((await row(page, "Verdicts", "Range"))[2]));
    await inspect("verdict-compare");
    await button(page, "Present").click();
    assert.equal(await shownVerdict(page), sentence);
    assert.ok(await page.locator(".range").isVisible());
    await page.keyboard.press("Escape");
    await button(page, "Report").click();
    assert.equal(await page.locator(".report h2").first().innerText(), sentence);
    assert.ok(await page.locator(".brief .range").isVisible());
  });
}

test("the cash flow, the schedule and the vendor's rules are the recommendation's", async (t) => {
  const [page, scenario] = [await openPage(t, { permissions: ["clipboard-read", "clipboard-write"] }), quote("Clinic", 50_000)];
  const written = scratchFile("schedule.csv", "");
  const advice = JSON.parse(meterside("recommend", scratchFile("quote.json", JSON.stringify(scenario)), "--json", "--schedule", written));
  await openScenario(page, scenario);
  assert.equal(await saved(page, "Schedule, as recommended"), readFileSync(written, "utf8"));
  const years = (await saved(page, "Cash flow, likely")).trimEnd().split(/\r?\n/).map((line) => line.split(","));
  assertNear(Number(years.at(-1)[years[0].indexOf("cumulative_discounted")]), advice.npv);
  const [saving, payback] = await page.locator(".worth .value").allTextContents();
  assertNear(saving, advice.finance.yearly_saving, 0.005 * advice.finance.yearly_saving);
  assertNear(payback, advice.finance.simple_payback_years, 0.05);

  await page.getByText("How to run it: for the vendor").click();
  assert.deepEqual(await page.locator(".vendor ol li").allTextContents(), advice.rules);
  assertNear((await row(page, "Monthly targets", "July"))[1], advice.monthly_targets[6].target_kw);
  const text = (await download(page, () => button(page, "Save as text").click())).bytes.toString();
  assert.ok(text.includes(`\n1. ${advice.rules[0]}\n`) && text.includes("Clinic: a battery of 150 kW") && !text.includes("$"), text);
  await button(page, "Copy the rules").click();
  await page.getByText("Copied.").waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), text);
  await page.getByText("What this rests on").click();
  assert.match(await page.locator(".basis").innerText(), /plausible years[^]+return to their starting charge each month/);

  await showView(page, "finance");
  assertNear((await row(page, "Cash flow", "10")).at(-1), advice.npv);
  await button(page, "In the best case").click();
  assertNear((await row(page, "Cash flow", "10")).at(-1), advice.best_case.npv, 10);
  await button(page, "Report").click();
  assertNear((await row(page, "Cash flow", "10")).at(-1), advice.npv);
  assert.deepEqual(await page.locator(".report-vendor ol li").allTextContents(), advice.rules);
});

test("listed products are ranked, and their names stay text", async (t) => {
  const [page, scenario] = [await openPage(t, { width: 360, crossCheck: "never" }), example()];
  const product = (name, price) => ({ name, power_kw: 100, energy_kwh: 150, price, max_units: 1 });
  scenario.battery.products = [product("Dear", 900_000), product("<img src=x> kWh range", 1000)];
  await openScenario(page, { ...scenario, name: "Products" });
  assert.match(await shownVerdict(page), /^Buy 1 × <img src=x> kWh range \(100\skW, 150\skWh\) for \$1,000/);
  assert.deepEqual(await page.locator(".products tbody th").allTextContents(), ["<img src=x> kWh range", "Dear"]);
  assert.equal(await page.locator("img").count(), 0);
  await assertAccessible(page);
  await assertFitsWidth(page);
  await screenshots(page, "verdict-products");
});

test("a verdict whose worker keeps dying says so, leaves the best case, and can be tried again", async (t) => {
  const page = await openPage(t, { beforeLoad });
  await openScenario(page, quote("Cheap", 1000));
  await solved(page);
  await page.evaluate(() => (globalThis.spy.deaths = 2));
  assert.match(await shownVerdict(page), /^The verdict could not be worked out.+stopped twice/);
  assert.ok((await shownNpv(page)) > 0);
  await button(page, "Try the verdict again").click();
  assert.match(await shownVerdict(page), /^Buy/);
});
