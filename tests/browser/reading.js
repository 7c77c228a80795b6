// Checks on the text of whatever the page shows.

import assert from "node:assert/strict";
import { settled } from "./waiting.js";

/** Words that are common in the English, and are no words of Spanish. */
const ENGLISH = /\b(the|and|of|with|without|from|for|is|are|your|each|per|years?|hours?|days?|month|battery|price|load|grid|fuel|charge|energy|power|demand|saving|likely|best|january|august|december|jan|apr|aug|dec|mon|sat)\b/i;

/** All text that holds an English word: on the page, in its drawings, and for screen readers. */
export async function englishLeftIn(page) {
  await settled(page);
  const texts = await page.evaluate(() => {
    const found = [];
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      if (!walker.currentNode.parentElement.closest("script, noscript, [lang=en]")) found.push(walker.currentNode.data);
    }
    for (const name of ["aria-label", "aria-valuetext", "placeholder", "title"]) {
      found.push(...[...document.querySelectorAll(`[${name}]`)].map((element) => element.getAttribute(name)));
    }
    return [...found, ...(globalThis.drawnText ?? [])];
  });
  // A long title in quotation marks is cited as it was published.
  return [...new Set(texts)].filter((text) => ENGLISH.test(text.replace(/[“"][^”"]{40,}[”"]/g, "")));
}

/** Runs in the page, and keeps the text that is drawn on its canvases. */
export function watchCanvasText() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  globalThis.drawnText = new Set();
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    globalThis.drawnText.add(text);
    fillText.call(this, text, ...place);
  };
}

/** Fails if a number, with its sign and its currency, runs over two lines. */
export async function assertNumbersWhole(page) {
  await settled(page);
  const broken = await page.evaluate(() => {
    const found = [];
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.parentElement.closest("script, .visually-hidden")) continue;
      for (const { 0: number, index } of node.data.matchAll(/(?:(?<!\w)[-−]\u2060?)?(?:\$|[A-Z]{3}\s)?\d[\d.,]*\d/g)) {
        const range = new Range();
        range.setStart(node, index);
        range.setEnd(node, index + number.length);
        if (new Set([...range.getClientRects()].map(({ top }) => Math.round(top))).size > 1) found.push(`${number} in ${node.parentElement.outerHTML.slice(0, 200)}`);
      }
    }
    return found;
  });
  assert.deepEqual(broken, []);
}
