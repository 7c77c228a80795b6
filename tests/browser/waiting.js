// Keeps the tests in step with the page, so that no result depends on the speed of the machine.
//
// The page updates over several tasks, draws in later frames, and gets its figures from workers. It is watched from
// outside, through the browser's own timers, frames, file readers and workers.

/** Generous, because a debug build on a busy machine is slow. No test measures time. */
export const TIMEOUT_MS = Number(process.env.TIMEOUT_MS ?? 300_000);

/**
 * Runs in the page before its own script, so it may use nothing from this file.
 *
 * The second method's cross-check costs far more than an answer, so `crossCheck` says when it runs: "always", as for a
 * user; "to settle", only while a test waits for the page to settle; or "never", for fine steps, where it takes seconds.
 * So does the verdict, and `verdict` is "always"; "if needed", by `advised`, by settling, by what is on show or by a bound that
 * waits for it; or "held".
 */
export function watchWork({ crossCheck = "always", verdict = crossCheck === "always" ? "always" : "if needed" } = {}) {
  /** Longer timers are pauses, as for typing or saving, and the page does not stand still for them. */
  const BRIEF_MS = 250;
  /** Timers this long fade a notice or give a worker up for dead. They run only when a test lets them. */
  const HELD_MS = 5_000;
  const { setTimeout, clearTimeout, requestAnimationFrame, cancelAnimationFrame } = globalThis;
  const [timers, held, frames, readers, workers] = [new Map(), new Map(), new Set(), new Set(), new Map()];
  /** For each worker, the order that it has not been given yet. */
  const deferred = new Map();
  let isSettling = false;
  /** The same, for the verdict's next slice. */
  const slices = new Map();
  let [isAdvising, isBoundWaiting] = [false, false];
  /** These show the verdict, or are worked out only after it. */
  const NEEDS_VERDICT = "body:is([data-view=finance], [data-view=compare]), .study[aria-busy=true], .report-page";
  const mayAdvise = () => verdict === "always" || (verdict === "if needed" && (isAdvising || isBoundWaiting || document.querySelector(NEEDS_VERDICT)));
  const releaseSlices = () => slices.size > 0 && mayAdvise() && slices.forEach((send, worker) => slices.delete(worker) && send());
  new MutationObserver(releaseSlices).observe(document, { subtree: true, childList: true, attributeFilter: ["data-view", "aria-busy"] });

  globalThis.setTimeout = (run, ms = 0, ...details) => {
    const id = setTimeout(() => timers.delete(id) && run(...details), ms);
    if (ms >= HELD_MS) held.set(id, run);
    else timers.set(id, ms > BRIEF_MS ? "pause" : "timer");
    return id;
  };
  globalThis.clearTimeout = (id) => {
    timers.delete(id);
    held.delete(id);
    clearTimeout(id);
  };
  globalThis.requestAnimationFrame = (run) => {
    const id = requestAnimationFrame((time) => frames.delete(id) && run(time));
    frames.add(id);
    return id;
  };
  globalThis.cancelAnimationFrame = (id) => {
    frames.delete(id);
    cancelAnimationFrame(id);
  };
  globalThis.FileReader = class extends FileReader {
    readAsArrayBuffer(file) {
      readers.add(this);
      this.addEventListener("loadend", () => readers.delete(this));
      super.readAsArrayBuffer(file);
    }
  };
  // A worker owes one reply on starting and one for each job, as in src/web/workers/message.rs.
  globalThis.Worker = class extends Worker {
    constructor(...details) {
      super(...details);
      workers.set(this, ["worker"]);
      this.addEventListener("message", ({ data }) => data === "Started" || Object.hasOwn(data, "Part") || workers.get(this)?.shift());
      this.addEventListener("message", ({ data }) => {
        isBoundWaiting = data.Done?.stage ? data.Done.stage === "Found" : isBoundWaiting;
        releaseSlices();
      });
    }
    postMessage(message, ...details) {
      const send = () => {
        if (message.job) workers.get(this)?.push(message.job);
        super.postMessage(message, ...details);
      };
      if (message.job === "check" && crossCheck !== "always" && !isSettling) deferred.set(this, send);
      else if (message.job === "recommend" && !mayAdvise()) slices.set(this, send);
      else return send();
      queueMicrotask(() => this.dispatchEvent(new MessageEvent("message", { data: "Started" })));
    }
    terminate() {
      deferred.delete(this);
      slices.delete(this);
      workers.delete(this);
      super.terminate();
    }
  };

  const inHand = () => [
    ...(document.querySelector("#startup:not([role=alert])") ? ["start"] : []),
    ...timers.values(),
    ...[...frames].map(() => "frame"),
    ...[...readers].map(() => "file"),
    ...[...workers.values()].flat(),
  ];
  globalThis.work = {
    /** Ends once a whole frame has passed with nothing in hand, since a frame may itself report a resize. */
    async ends({ except, state, advise, timeoutMs }) {
      const deadline = performance.now() + timeoutMs;
      const awaited = () => [
        ...inHand().filter((kind) => !except.includes(kind)),
        ...(state && document.body.dataset.state !== state ? [`${state}, but is ${document.body.dataset.state}`] : []),
      ];
      isSettling = crossCheck === "to settle" && !except.includes("check");
      if (isSettling) deferred.forEach((send, worker) => deferred.delete(worker) && send());
      isAdvising = advise;
      releaseSlices();
      for (;;) {
        const before = awaited();
        if (before.length > 0 && performance.now() > deadline) throw new Error(`The page still waits for: ${before}`);
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        if (before.length + awaited().length === 0) break;
      }
      isSettling = isAdvising = false;
    },
    setVerdict(when) {
      verdict = when;
      releaseSlices();
    },
    isHolding: () => held.size > 0,
    runHeld: () => [...held].forEach(([id, run]) => held.delete(id) && run()),
  };
}

const waitFor = (page, wanted) => page.evaluate((wanted) => globalThis.work.ends(wanted), { timeoutMs: TIMEOUT_MS, ...wanted });

/**
 * Waits until the page shows all that follows from what was done to it, in the given `state` if there is one.
 * The second method's check is slow and changes only its own line, so it may still be running.
 */
export const caughtUp = (page, state) => waitFor(page, { except: ["pause", "check"], state });

/** Waits until the newest input's best case is painted. */
export const solved = (page) => caughtUp(page, "solved");

/** Waits until the newest input has its verdict too. */
export const advised = (page) => waitFor(page, { except: ["pause", "check"], state: "solved", advise: true });

/** Changes when the verdict is worked out, as in `watchWork`. */
export const setVerdict = (page, when) => page.evaluate((when) => globalThis.work.setVerdict(when), when);

/** Waits until nothing on the page will change again by itself. */
export const settled = (page) => waitFor(page, { except: [], advise: true });

/** Lets the page's long timers run out, once it has one. */
export async function passTime(page) {
  await page.waitForFunction(() => globalThis.work.isHolding());
  await page.evaluate(() => globalThis.work.runHeld());
}

const ACTIONS = ["blur", "check", "click", "dragTo", "fill", "hover", "press", "scrollIntoViewIfNeeded", "selectOption", "tap", "uncheck"];
const READINGS = [
  ...["allInnerTexts", "allTextContents", "boundingBox", "count", "elementHandle", "evaluate", "evaluateAll", "getAttribute"],
  ...["innerText", "inputValue", "isChecked", "isDisabled", "isHidden", "isVisible", "screenshot", "textContent"],
];

function waitBefore(object, methods, pageOf) {
  for (const name of methods) {
    const method = object[name];
    object[name] = async function (...details) {
      await caughtUp(pageOf(this));
      return method.apply(this, details);
    };
  }
}

let areLocatorsPaced = false;

/** Makes each action and each reading on a Playwright page wait until it has caught up, so that no test can forget to. */
export function pace(page) {
  waitBefore(page, ["reload"], () => page);
  waitBefore(page.keyboard, ["press", "type"], () => page);
  if (areLocatorsPaced) return;
  waitBefore(Object.getPrototypeOf(page.locator("html")), [...ACTIONS, ...READINGS], (locator) => locator.page());
  areLocatorsPaced = true;
}
