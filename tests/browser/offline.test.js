// The single file, the hosted site without a network, updates, and the content security policy.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { appendFileSync, copyFileSync, cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test, { after } from "node:test";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/page/server.js";
import { DIST, meterside, openPage, scratch, shownNpv, sizeByCommand, solved, useWholeChromium } from "./harness.js";
import { shownVerdict, slideAndKeep } from "./page.js";

useWholeChromium();

const FOLDER = "tools/battery sizing";
const exampleNpv = Math.round(sizeByCommand(JSON.parse(meterside("example"))).npv);

/** The single file alone in a folder, as on a USB stick. */
function singleFileUrl() {
  const copy = join(mkdtempSync(join(scratch, "stick-")), "Meterside (copy).html");
  copyFileSync(join(DIST, "meterside.html"), copy);
  return pathToFileURL(copy).href;
}

// Hosts outlive the pages on them, which would otherwise report a refused connection.
const hosts = [];
after(() => hosts.forEach((server) => server.close()));

/** A host with a copy of the site in a sub-folder. */
async function host() {
  const root = mkdtempSync(join(scratch, "host-"));
  cpSync(DIST, join(root, FOLDER), { recursive: true });
  const server = await serve(root);
  hosts.push(server);
  return { ...server, root, folder: join(root, FOLDER), url: new URL(`${FOLDER}/`, server.url).href };
}

async function visit(t, site, options) {
  const page = await openPage(t, { url: site.url, serviceWorkers: "allow", ...options });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return page;
}

/** Makes the battery cheaper, and returns the new NPV. */
async function changePrice(page) {
  await slideAndKeep(page, "Battery price", 60);
  const npv = await shownNpv(page);
  assert.ok(npv > exampleNpv);
  return npv;
}

const versionOf = (page) => page.evaluate("metersideBuild.version");

/** Turns the site in `folder` into another version with another module, as a new upload would. */
function publish(folder, version) {
  const [page, worker] = ["index.html", "service-worker.js"].map((name) => readFileSync(join(folder, name), "utf8"));
  const [oldVersion, oldModule] = [worker.match(/"version":"(\w+)"/)[1], worker.match(/meterside-\w+\.wasm(\.xz)?/)[0]];
  const module = oldModule.replace(/-\w+/, `-${version}`);
  renameSync(join(folder, oldModule), join(folder, module));
  // The padding that xz allows, or in a debug build an empty custom section.
  appendFileSync(join(folder, module), Buffer.from(module.endsWith(".xz") ? [0, 0, 0, 0] : [0, 1, 0]));
  const renewed = (text) => text.replaceAll(oldModule, module).replaceAll(oldVersion, version);
  const hash = (html) => createHash("sha256").update(html.match(/<script>(.*)<\/script>/s)[1]).digest("base64");
  writeFileSync(join(folder, "index.html"), renewed(page).replace(hash(page), hash(renewed(page))));
  writeFileSync(join(folder, "service-worker.js"), renewed(worker));
  return { module, oldPage: page };
}

test("the single file works in full from file:// with the network off", async (t) => {
  const page = await openPage(t, { url: singleFileUrl(), offline: true, crossCheck: "always" });
  assert.equal(await shownNpv(page), exampleNpv);
  assert.ok(page.workers().length > 0);
  assert.match(await shownVerdict(page), /^(Buy|Marginal|Do not buy)\b.+likely/);
  await page.locator(".chart-stage[data-drawn]").first().waitFor();

  const npv = await changePrice(page);
  await page.reload();
  assert.equal(await shownNpv(page), npv);

  const notices = await page.evaluate(() => globalThis.metersideNotices());
  assert.match(notices, /^minilp \d/m);
  assert.equal(notices, readFileSync(join(DIST, "NOTICES.txt"), "utf8"));
});

test("after one visit, the site in a sub-folder reloads with its host gone", async (t) => {
  const site = await host();
  const page = await visit(t, site);
  assert.deepEqual(site.requests.filter((path) => !path.startsWith(`/${FOLDER}/`)), []);
  site.close();
  await page.context().setOffline(true);

  await page.reload();
  assert.equal(await shownNpv(page), exampleNpv);
  const npv = await changePrice(page);
  await page.goto(`${site.url}index.html?from=newsletter`);
  assert.equal(await shownNpv(page), npv);
  assert.match(await page.evaluate(() => globalThis.metersideNotices()), /MIT License/);
});

test("the browser would install the site as an app", async (t) => {
  const site = await host();
  const page = await visit(t, site);
  const browser = await page.context().newCDPSession(page);
  const { errors, manifest } = await browser.send("Page.getAppManifest");
  assert.deepEqual(errors, []);
  assert.deepEqual([manifest.startUrl, manifest.scope], [site.url, site.url]);
  // Every test profile is a private one.
  const { installabilityErrors } = await browser.send("Page.getInstallabilityErrors");
  assert.deepEqual(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"), []);
  const widthOf = async (src) => (await createImageBitmap(await (await fetch(src)).blob())).width;
  assert.deepEqual([await page.evaluate(widthOf, "icon-192.png"), await page.evaluate(widthOf, "icon-512.png")], [192, 512]);
});

test("an update waits for the user, keeps their work, and leaves another tab working", async (t) => {
  const site = await host();
  const page = await visit(t, site);
  const [oldVersion, npv] = [await versionOf(page), await changePrice(page)];
  publish(site.folder, "second");

  await page.reload();
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  const accept = (tab) => Promise.all([tab.waitForEvent("load"), tab.getByRole("button", { name: "Reload" }).click()]);
  await page.getByText("A new version is ready").waitFor();
  const other = await page.context().newPage();
  await other.goto(site.url);
  await solved(other);
  assert.deepEqual([await versionOf(page), await versionOf(other)], [oldVersion, oldVersion]);

  site.close();
  await accept(page);
  assert.equal(await versionOf(page), "second");
  assert.equal(await shownNpv(page), npv);
  assert.deepEqual(await page.evaluate(() => caches.keys()), [`meterside ${site.url} second`]);

  // The old tab can still start workers of its own version, and follows when its user says so.
  const firstWord = () => new Promise((done) => (globalThis.metersideSpawnWorker().onmessage = ({ data }) => done(data)));
  assert.equal(await other.evaluate(firstWord), "Ready");
  await accept(other);
  assert.equal(await versionOf(other), "second");
  await solved(other);
});

for (const [name, spoil] of Object.entries({
  "its module": (folder, { module }) => rmSync(join(folder, module)),
  "its page": (folder, { oldPage }) => writeFileSync(join(folder, "index.html"), oldPage),
})) {
  test(`an upload that still lacks ${name} is not taken`, async (t) => {
    const site = await host();
    const page = await visit(t, site, { allowErrors: /is not on the host|404/ });
    const version = await versionOf(page);
    spoil(site.folder, publish(site.folder, "partial"));

    const outcome = await page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      return new Promise((done) => (installing.onstatechange = () => done(installing.state)));
    });
    assert.equal(outcome, "redundant");
    await page.reload();
    assert.equal(await shownNpv(page), exampleNpv);
    assert.equal(await versionOf(page), version);
  });
}

test("a missing module is explained", async (t) => {
  const site = await host();
  rmSync(join(site.folder, publish(site.folder, "broken").module));
  const page = await openPage(t, { url: site.url, wait: false, allowErrors: /404/ });
  assert.match(await page.getByRole("alert").textContent(), /could not start.*meterside-broken\.wasm/);
});

for (const form of ["hosted site", "single file"]) {
  test(`the ${form}'s policy blocks every kind of outside request`, async (t) => {
    const outside = await serve(scratch);
    t.after(outside.close);
    const url = form === "single file" ? singleFileUrl() : undefined;
    const page = await openPage(t, { url, allowErrors: new RegExp(`Content Security Policy|${outside.url}`) });

    const fetches = (address) => fetch(address, { mode: "no-cors" }).then(() => "sent", () => "blocked");
    assert.equal(await page.evaluate(fetches, outside.url), "blocked");
    assert.equal(await page.workers()[0].evaluate(fetches, outside.url), "blocked");

    await page.evaluate((address) => {
      globalThis.blocked = new Set();
      document.addEventListener("securitypolicyviolation", (event) => globalThis.blocked.add(event.effectiveDirective));
      const add = (tag, properties) => document.body.appendChild(Object.assign(document.createElement(tag), properties));
      add("img", { src: address });
      add("script", { src: address });
      add("link", { rel: "stylesheet", href: address });
      add("iframe", { src: address });
      add("button").setAttribute("onclick", "document.title = 'ran'");
      document.body.lastChild.click();
    }, outside.url);
    const directives = ["img-src", "script-src-elem", "style-src-elem", "frame-src", "script-src-attr"];
    await page.waitForFunction((expected) => expected.every((name) => globalThis.blocked.has(name)), directives);
    assert.notEqual(await page.title(), "ran");
    assert.deepEqual(outside.requests, []);

    // The server does notice a request that is really made.
    await fetch(outside.url);
    assert.deepEqual(outside.requests, ["/"]);
  });
}
