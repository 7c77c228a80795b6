// Finds the browsers that the tests and the benchmark drive.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** @param {string[]} names */
const onPath = (...names) => names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));

const CANDIDATES = {
  chromium: [
    process.env.CHROMIUM,
    ...onPath("chromium", "chromium-browser", "google-chrome"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    chromium.executablePath(),
  ],
  firefox: [process.env.FIREFOX, ...onPath("firefox-esr", "firefox"), "/Applications/Firefox.app/Contents/MacOS/firefox"],
};

/** @param {keyof typeof CANDIDATES} name */
export function browserPath(name) {
  const path = CANDIDATES[name].find((candidate) => candidate && existsSync(candidate));
  if (!path) throw new Error(`${name} was not found: run scripts/setup, or set ${name.toUpperCase()} to its path`);
  return path;
}

export const launchChromium = () => chromium.launch({ executablePath: browserPath("chromium") });

/** Chromium's engine without the browser's own windows, which is quicker. Where it is not installed, the whole Chromium. */
export function launchHeadlessShell() {
  const executablePath = process.env.CHROMIUM ? undefined : onPath("chromium-headless-shell").find(existsSync);
  return executablePath ? chromium.launch({ executablePath }) : launchChromium();
}
