import js from "@eslint/js";
import globals from "globals";

// Declared in www/globals.d.ts.
const fromBuild = { metersideBuild: "readonly", metersideGlue: "readonly", metersideBackgroundGlue: "readonly" };

export default [
  { ignores: ["dist", "**/target"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["www/**"], languageOptions: { globals: { ...globals.browser, ...fromBuild } } },
  // Tests and benchmarks run in Node.js, and hand functions to the browser.
  { files: ["scripts/**", "tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
