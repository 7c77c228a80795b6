// Puts the script, the styles and a content security policy into index.html.

import { createHash } from "node:crypto";

/** @param {string} text */
const allow = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/**
 * @param {object} parts
 * @param {string} parts.template index.html, as Trunk leaves it.
 * @param {string} parts.script
 * @param {string} parts.styles
 * @param {boolean} parts.hosted Whether the page may fetch from its own origin. Otherwise it may fetch nothing.
 * @param {string} parts.links Tags for the head.
 * @param {string} [parts.data] Tags that the script reads.
 */
export function page({ template, script, styles, hosted, links, data = "" }) {
  const self = hosted ? ["'self'"] : [];
  const policy = Object.entries({
    "default-src": [],
    "script-src": [allow(script), "'wasm-unsafe-eval'"],
    "style-src": [allow(styles)],
    "img-src": [...self, "data:", "blob:"],
    "worker-src": [...self, "blob:"],
    "connect-src": self,
    "manifest-src": self,
    "base-uri": [],
    "form-action": [],
  }).map(([directive, sources]) => `${directive} ${sources.join(" ") || "'none'"}`);

  /** @type {[RegExp, (tag: string) => string][]} */
  const insertions = [
    [/<\/body>/i, (tag) => `${data}<script>${script}</script>\n${tag}`],
    [/<\/head>/i, (tag) => `${links}\n<style>${styles}</style>\n${tag}`],
    [/<meta charset[^>]*>/i, (tag) => `${tag}\n<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`],
  ];
  return insertions.reduce((html, [place, insert]) => {
    if (!place.test(html)) throw new Error(`index.html has nothing that matches ${place}`);
    return html.replace(place, insert);
  }, template);
}
