// Every view and every section of the inputs, for everyone: axe-core, a narrow phone, a projector and the keyboard.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, assertFitsWidth, download, openPage, screenshots, shownNpv, solved } from "./harness.js";
import { button, enter, example, openScenario, showSection, showView, upload } from "./page.js";
import { advised, passTime } from "./waiting.js";

const ids = (page, kind) => page.locator(`nav [data-${kind}]`).evaluateAll((links, kind) => links.flatMap((link) => link.dataset[kind].split(" ")), kind);

for (const [width, colorScheme] of [[1440, "light"], [360, "dark"]]) {
  test(`every view is accessible and fits at ${width} px, ${colorScheme}`, async (t) => {
    const page = await openPage(t, { width, colorScheme });
    assert.equal(await page.locator("html").getAttribute("data-theme"), colorScheme);
    const inspect = (name, show) =>
      t.test(name, async () => {
        await show();
        await page.locator(".view .card").first().waitFor();
        await assertAccessible(page);
        assert.equal(await page.locator("[aria-busy=true], .chart-stage:visible:not([data-drawn])").count(), 0, "all has arrived");
        await assertFitsWidth(page);
      });
    for (const id of await ids(page, "views")) await inspect(id, () => showView(page, id));
    await showView(page, "inputs");
    for (const id of await ids(page, "section")) await inspect(`inputs: ${id}`, () => showSection(page, id));
    await inspect("menu", () => button(page.locator(".toolbar"), "Open").click());
    await page.keyboard.press("Escape");
    await inspect("present", () => button(page, "Present").click());
  });
}

test("the presentation is in large type and fits a projector without scrolling", async (t) => {
  const page = await openPage(t, { width: 1920, height: 1080 });
  await button(page, "Present").click();
  await advised(page);
  await page.getByText("What to do next").waitFor();
  const measure = () => [document.documentElement.scrollHeight, parseFloat(getComputedStyle(document.querySelector(".headline")).fontSize)];
  const [height, type] = await page.locator("html").evaluate(measure);
  assert.ok(height <= 1080 && type >= 28, `${height} px high, in ${type} px type`);
  await page.keyboard.press("Escape");
  await page.locator("nav.tabs").waitFor();
});

test("a warning and a notice leave a small projector's sliders in sight", async (t) => {
  const page = await openPage(t, { width: 1280, height: 720 });
  await openScenario(page, { ...example(), name: "No generators", generators: undefined });
  await button(page, "Present").click();
  await advised(page);
  await button(page, "Pin to compare").click();
  const [warning, notice, sliders] = await Promise.all([".warnings", ".notices", ".what-if"].map((part) => page.locator(part).boundingBox()));
  assert.ok([warning, notice].every(({ y, height }) => height > 0 && y + height <= sliders.y));
  const height = await page.locator("html").evaluate((root) => root.scrollHeight);
  assert.ok(height <= 720, `${height} px high`);
  await passTime(page);
  assert.equal(await page.locator(".notices").innerText(), "");
});

test("a notice stands inside an open dialog, and outlasts it", async (t) => {
  const page = await openPage(t, { crossCheck: "never" });
  await button(page, "Your own site").click();
  await enter(page, "name", "Clinic");
  await page.getByRole("button", { name: /Tariff$/ }).click();
  await upload(button(page, "Import a URDB rate…"), "notes.json", "not a rate");
  await page.getByRole("dialog").getByText("notes.json was not imported").waitFor();
  await assertAccessible(page);
  await screenshots(page, "notice-in-dialog", page.getByRole("dialog"));
  await button(page, "Close").click();
  await page.locator(".app").getByText("notes.json was not imported").waitFor();
});

test("a chosen theme outlasts a reload", async (t) => {
  const page = await openPage(t, { colorScheme: "light" });
  await button(page, "Dark colours").click();
  await page.reload();
  await page.locator("html[data-theme=dark]").waitFor();
});

test("the main flow works by keyboard alone", async (t) => {
  const page = await openPage(t);
  const reach = async (target) => {
    for (let presses = 0; presses < 150; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    assert.fail(`Tab never reaches ${target}`);
  };
  const press = async (target, key = "Enter") => {
    await reach(target);
    await page.keyboard.press(key);
  };
  const before = await shownNpv(page);
  await press(button(page, "net present value"));
  assert.match(await page.locator(".tip:popover-open").innerText(), /in today's money/);
  await page.keyboard.press("Escape");
  await press(page.getByRole("slider", { name: "Battery price" }), "PageDown");
  const cheaper = await shownNpv(page);
  assert.ok(cheaper > before);

  await press(button(page, "Inputs"));
  await press(page.locator("[data-section=finance]"));
  await reach(page.getByLabel("Life of the project"));
  await page.keyboard.type("15\n");
  assert.ok((await shownNpv(page)) > cheaper);
  await press(button(page, "Save"));
  const file = await download(page, () => press(page.getByRole("button", { name: "Scenario file (JSON)" })));
  assert.equal(JSON.parse(file.bytes).finance.years, 15);
  await page.keyboard.press("Control+Z");
  await solved(page);
  assert.equal(await page.getByLabel("Life of the project").inputValue(), "10");
});
