// What a user does on the page.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, download, meterside, scratchFile, solved } from "./harness.js";
import { advised } from "./waiting.js";

export const example = (name = "hospital") => JSON.parse(meterside("example", name));
export const fixture = (name) => readFileSync(join(ROOT, "tests/fixtures", name), "utf8");
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const field = (page, path) => page.locator(`.field[data-path="${path}"]`);

/** Presses the question that the view is under, and then the view if it is not that question's first. */
export async function showView(page, id) {
  const question = page.locator(`nav.tabs [data-views~=${id}]`);
  await question.click();
  if (!(await question.getAttribute("data-views")).startsWith(id)) await page.locator(`nav.subtabs [data-view=${id}]`).click();
}

export async function showSection(page, id) {
  await showView(page, "inputs");
  await page.locator(`[data-section=${id}]`).click();
}

/** Types in the field for a scenario path, and leaves it. */
export async function enter(page, path, text) {
  const input = field(page, path).locator("input");
  await input.fill(String(text));
  await input.blur();
}

/** Searches for a town in the solar section, and takes the place of that name. */
export async function choosePlace(page, query, name) {
  await page.getByLabel("Town, or latitude and longitude").fill(query);
  await button(page, name).click();
  await page.locator(".place-source").getByText(name).waitFor();
}

export async function pick(page, menu, item) {
  await page.locator(".toolbar").getByRole("button", { name: menu, exact: true }).click();
  await page.locator(".menu:popover-open").getByRole("button", { name: item }).click();
}

/** Presses `control`, and gives a file to the chooser that it opens. */
export async function upload(control, name, contents) {
  const [chooser] = await Promise.all([control.page().waitForEvent("filechooser"), control.click()]);
  await chooser.setFiles(scratchFile(name, contents));
}

export async function chooseFile(page, contents) {
  await button(page.locator(".toolbar"), "Open").click();
  await upload(button(page, "Scenario file…"), "opened.json", contents);
}

/** Opens a scenario whose name differs from that of the one in hand. */
export async function openScenario(page, scenario) {
  await chooseFile(page, JSON.stringify(scenario));
  await page.getByRole("heading", { name: scenario.name, level: 1, exact: true }).waitFor();
}

export async function savedScenario(page) {
  return JSON.parse((await download(page, () => pick(page, "Save", "Scenario file"))).bytes);
}

export async function slide(page, name, position) {
  await page.getByRole("slider", { name }).fill(String(position));
  await solved(page);
}

/** Moves a slider, and makes its figures the scenario's own. */
export async function slideAndKeep(page, name, position) {
  await slide(page, name, position);
  await button(page, "Make these my figures").click();
}

/** Pastes text in an input, as from a spreadsheet. */
export const paste = (input, text) =>
  input.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);

/** Types in the input with this label, and leaves it. */
export async function answer(scope, label, text) {
  const input = scope.getByLabel(label, { exact: true });
  await input.fill(String(text));
  await input.blur();
}

/** Opens the report, and waits until all of it is worked out. */
export async function openReport(page, label = "Report") {
  await button(page, label).click();
  await page.locator(".report-tools[data-complete]").waitFor();
  return page.locator(".report");
}

/** Prints the page and counts its sheets. With SCREENSHOTS set, the PDF is kept. */
export async function printedPages(page, name, format = "A4") {
  const path = process.env.SCREENSHOTS && join(process.env.SCREENSHOTS, `${name}.pdf`);
  const pdf = await page.pdf({ format, path });
  return pdf.toString("latin1").match(/\/Type \/Page\b/g).length;
}

/** The verdict's sentence, once it has arrived. */
export async function shownVerdict(page) {
  await advised(page);
  return page.locator(".answer .headline").innerText();
}

/** An hourly load with an afternoon peak, and too irregular to compress into a link. */
export const meteredLoad = () =>
  Array.from({ length: 8760 }, (_, hour) => Number((900 + (hour % 24 === 17 ? 500 : 0) + 90 * Math.sin(hour * hour)).toFixed(3)));
