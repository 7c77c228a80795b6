// Format 1 on the page: its links open for good, and each of its fields can be edited.

import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, assertFitsWidth, openPage } from "./harness.js";
import { fixture, openScenario, savedScenario, showSection, showView } from "./page.js";

/** Each plain value in a scenario, with its path. */
function leaves(value, path = "") {
  if (value === null) return [];
  if (typeof value !== "object") return [[path, value]];
  const join = (key) => (Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key);
  return Object.entries(value).flatMap(([key, inner]) => leaves(inner, join(key)));
}

for (const name of ["format-1", "format-1-urdb"]) {
  test(`the committed link to ${name} opens with every value`, async (t) => {
    const page = await openPage(t, { hash: fixture(`${name}.link`).trim(), wait: false });
    const opened = new Map(leaves(await savedScenario(page)));
    const lost = leaves(JSON.parse(fixture(`${name}.json`))).filter(([path, value]) => opened.get(path) !== value);
    assert.deepEqual(lost, []);
  });
}

for (const name of ["format-1", "format-1-urdb", "format-1-files"]) {
  test(`every field of ${name} has an editor, which is accessible and fits a phone`, async (t) => {
    const [page, scenario] = [await openPage(t, { width: 360, crossCheck: "never" }), JSON.parse(fixture(`${name}.json`))];
    await openScenario(page, scenario);
    await showView(page, "inputs");
    const named = (kind) => page.locator(`.inputs [data-${kind}]`).evaluateAll((all, kind) => all.map((one) => one.dataset[kind]), kind);
    const [editors, switches] = [[], ["format"]];
    for (const section of await named("section")) {
      await showSection(page, section);
      for (const folded = page.locator(".inputs details:not([open], .chart *) > summary"); (await folded.count()) > 0; ) {
        await folded.first().click();
      }
      await assertAccessible(page);
      await assertFitsWidth(page);
      editors.push(...(await named("path")));
      switches.push(...(await named("switch")));
    }
    const hasEditor = (path) => switches.includes(path) || editors.some((own) => path === own || [".", "["].some((mark) => path.startsWith(own + mark)));
    const paths = leaves(scenario).map(([path]) => path);
    assert.deepEqual(paths.filter((path) => !hasEditor(path)), []);
  });
}
