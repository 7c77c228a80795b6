// Work survives files, links, reloads, other tabs and a browser that will not store it.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, download, openPage, shownNpv, solved } from "./harness.js";
import { button, chooseFile, enter, example, meteredLoad, openScenario, pick, savedScenario, showSection, showView, slideAndKeep } from "./page.js";
import { settled } from "./waiting.js";

async function link(page) {
  await pick(page, "Save", "Link");
  const address = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await assertAccessible(page);
  await page.keyboard.press("Escape");
  return address;
}

async function rename(page, name) {
  await showSection(page, "site");
  await enter(page, "name", name);
}

async function earlierWork(page) {
  await pick(page, "Open", "Earlier work");
  return page.locator("dialog .earlier strong").allInnerTexts();
}

test("uploaded data survives a file and a reload, and is too large for a link", async (t) => {
  const [page, load] = [await openPage(t), meteredLoad()];
  await openScenario(page, { ...example(), name: "Metered", load_kw: load });
  await slideAndKeep(page, "Battery price", 60);
  const [npv, saved] = [await shownNpv(page), await savedScenario(page)];
  assert.deepEqual([saved.load_kw, saved.battery.cost_per_kwh], [load, 244.8]);

  await page.reload();
  assert.ok(Math.abs((await shownNpv(page)) - npv) <= 1e-4 * npv);
  await pick(page, "Save", "Link");
  const offered = await download(page, () => button(page, "Save the scenario as a file").click());
  assert.deepEqual([offered.name, JSON.parse(offered.bytes)], ["metered.json", saved]);
});

test("a link carries the scenario, and neither a link nor an example destroys work", async (t) => {
  const sender = await openPage(t);
  await slideAndKeep(sender, "Fuel price", 200);
  await rename(sender, "Sent");
  const [address, sent] = [await link(sender), await savedScenario(sender)];

  const page = await openPage(t);
  await rename(page, "Mine");
  await solved(page);
  await page.goto("about:blank");
  await page.goto(address);
  await solved(page);
  assert.deepEqual(await savedScenario(page), sent);
  await rename(page, "Sent, then changed");
  await page.reload();
  await page.getByRole("heading", { name: "Sent, then changed" }).waitFor();

  await pick(page, "Open", "San Carlos");
  assert.deepEqual(await earlierWork(page), ["Sent, then changed", "Mine"]);
  await assertAccessible(page);
  await page.getByRole("group", { name: "Mine" }).getByRole("button", { name: "Open" }).click();
  await page.getByRole("heading", { name: "Mine" }).waitFor();
});

test("a damaged link or a wrong file is refused, and changes nothing", async (t) => {
  const page = await openPage(t);
  await rename(page, "Mine");
  await page.goto((await link(page)).slice(0, -20));
  await page.getByText(/link was not opened: it is cut short/).waitFor();
  await chooseFile(page, JSON.stringify({ ...example(), batery: {} }));
  await page.getByText(/opened\.json was not opened: .*batery/).waitFor();
  assert.equal(await page.locator("h1").innerText(), "Mine");
});

test("reloads and later visits leave no earlier work behind", async (t) => {
  const page = await openPage(t);
  for (const name of ["One", "Two"]) {
    await rename(page, name);
    await page.reload();
  }
  const url = page.url();
  await settled(page);
  await page.evaluate(() => sessionStorage.clear());
  await page.goto("about:blank");
  await page.goto(url);
  assert.equal(await page.locator("h1").innerText(), "Two");
  await rename(page, "Three");
  await pick(page, "Open", "San Carlos");
  await rename(page, "Four");
  await page.reload();
  await rename(page, "Five");
  assert.deepEqual(await earlierWork(page), ["Three"]);
});

test("two tabs each keep their own work", async (t) => {
  const first = await openPage(t);
  await rename(first, "First");
  await settled(first);
  const second = await first.context().newPage();
  await second.goto(first.url());
  await rename(second, "Second");
  for (const [page, name] of [[second, "Second"], [first, "First"], [second, "Second"]]) {
    await page.reload();
    assert.equal(await page.locator("h1").innerText(), name);
  }
});

for (const [cause, beforeLoad] of Object.entries({
  "is full": () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  },
  blocks: () => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(globalThis, name, {
        get() {
          throw new DOMException("Denied", "SecurityError");
        },
      });
    }
  },
})) {
  test(`a browser whose storage ${cause === "blocks" ? "is blocked" : cause} is reported, and the page goes on`, async (t) => {
    const page = await openPage(t, { beforeLoad });
    await rename(page, "Mine");
    await page.getByText(new RegExp(`${cause}.+will not survive a reload`)).waitFor();
    await pick(page, "Open", "San Carlos");
    await solved(page);
    assert.deepEqual(await earlierWork(page), ["Mine"]);
  });
}

test("work stored by the first release still opens", async (t) => {
  const page = await openPage(t);
  const outline = JSON.stringify({ ...example(), name: "Stored", load_kw: [0] });
  const series = Buffer.from(Float64Array.from(meteredLoad()).buffer).toString("base64");
  await page.evaluate((items) => Object.assign(localStorage, items), {
    "meterside.1.current": "meterside.1.work.a",
    "meterside.1.work.a": JSON.stringify({ saved_at: 1, outline, series: ["meterside.1.series.b"] }),
    "meterside.1.series.b": series,
  });
  await page.reload();
  assert.deepEqual((await savedScenario(page)).load_kw, meteredLoad());
});

test("a name that looks like markup stays text", async (t) => {
  const [page, name] = [await openPage(t), "<img src=x onerror=alert(1)>"];
  await openScenario(page, { ...example(), name, currency: "<b>" });
  await solved(page);
  await button(page, "Pin to compare").click();
  for (const view of ["summary", "inputs", "compare"]) {
    await showView(page, view);
    assert.equal(await page.locator("img, b").count(), 0);
  }
  assert.equal(await page.getByLabel("Name of A").inputValue(), name);
  assert.match(await page.getByTestId("npv").innerText(), /^<b>\d/);
  await pick(page, "Open", "San Carlos");
  assert.deepEqual(await earlierWork(page), [name]);
});
