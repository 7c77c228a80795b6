// The parts of the benchmark that run in the browser. Each is sent as text, so it may use nothing from this file.

/** Runs before the page's own script. */
export function watchPage() {
  const nextPaintedAnswer = async () => {
    await new Promise((done) => {
      const observer = new MutationObserver(() => document.body.dataset.state === "solved" && done(observer.disconnect()));
      observer.observe(document, { subtree: true, attributeFilter: ["data-state"] });
    });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now();
  };

  const nextPaintedVerdict = async () => {
    await new Promise((done) => {
      const isShown = () => document.querySelector(".answer .verdict-label");
      const observer = new MutationObserver(() => isShown() && done(observer.disconnect()));
      observer.observe(document, { subtree: true, attributeFilter: ["data-verdict"] });
    });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now();
  };

  /** @type {Set<Worker>} */
  const workers = new Set();
  globalThis.benchmark = {
    firstAnswer: nextPaintedAnswer(),
    firstVerdict: nextPaintedVerdict(),
    longTasksMs: [],
    lastSolve: { roundTripMs: NaN, solveMs: NaN },
    nextPaintedAnswer,
    nextPaintedVerdict,
    move(slider, stops) {
      const before = slider.value;
      slider.stepUp(stops);
      // At the end of its range, a move would change nothing and never be answered.
      if (slider.value === before) slider.stepDown(stops);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    },
    stopWorkers() {
      for (const worker of workers) worker.terminate();
    },
  };
  new PerformanceObserver((tasks) => {
    globalThis.benchmark.longTasksMs.push(...tasks.getEntries().map((task) => task.duration));
  }).observe({ type: "longtask", buffered: true });

  globalThis.Worker = class extends Worker {
    #solveSentAt = NaN;

    /** @param {string | URL} url */
    constructor(url) {
      super(url);
      workers.add(this);
      // The first listener, so the round trip ends before the page draws.
      this.addEventListener("message", ({ data }) => {
        if (!data.Done || Number.isNaN(this.#solveSentAt)) return;
        const roundTripMs = performance.now() - this.#solveSentAt;
        globalThis.benchmark.lastSolve = { roundTripMs, solveMs: 1000 * data.Done.answer.solve_seconds };
      });
    }

    /** @type {(message: any, transfer?: any) => void} */
    postMessage = (message, transfer) => {
      this.#solveSentAt = message.job === "solve" ? performance.now() : NaN;
      super.postMessage(message, transfer);
    };
  };
}

/**
 * @param {HTMLInputElement} slider
 * @param {number} stops
 */
export async function moveSlider(slider, stops) {
  const [painted, movedAt] = [globalThis.benchmark.nextPaintedAnswer(), performance.now()];
  globalThis.benchmark.move(slider, stops);
  return { repaintMs: (await painted) - movedAt, ...globalThis.benchmark.lastSolve };
}

/**
 * The milliseconds from a move until its own verdict is painted.
 * @param {HTMLInputElement} slider
 * @param {number} stops
 */
export async function moveToVerdict(slider, stops) {
  const [painted, movedAt] = [globalThis.benchmark.nextPaintedVerdict(), performance.now()];
  globalThis.benchmark.move(slider, stops);
  return (await painted) - movedAt;
}

/**
 * The milliseconds from a move until a best case is painted for it, which may be a first look.
 * @param {HTMLInputElement} slider
 * @param {number} stops
 */
export async function moveToBestCase(slider, stops) {
  const changed = new Promise((done) => {
    const observer = new MutationObserver(() => done(observer.disconnect()));
    observer.observe(/** @type {Element} */ (document.querySelector(".answer .best-case")), { childList: true });
  });
  const movedAt = performance.now();
  globalThis.benchmark.move(slider, stops);
  await changed;
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - movedAt;
}

/**
 * Solves the scenario at each fuel price in turn, and resolves with the last one's figures.
 * @param {{scenario: string, fuelPrices: (number | null)[]}} solves Its JSON. A price of null leaves its own.
 * @returns {Promise<{npv: number, solve_seconds: number}>}
 */
export function solveInNewWorker({ scenario, fuelPrices }) {
  const [worker, left] = [globalThis.metersideSpawnWorker(), [...fuelPrices]];
  const next = () => {
    const price = left.shift();
    if (price === null) return scenario;
    const own = JSON.parse(scenario);
    return JSON.stringify({ ...own, generators: { ...own.generators, fuel_price: price } });
  };
  return new Promise((resolve, reject) => {
    worker.onerror = (error) => reject(new Error(error.message));
    worker.onmessage = ({ data }) => {
      const { Done, Failed } = data;
      const conventions = { decimal_mark: ".", thousands_mark: ",", currency_follows: false };
      if (Failed) reject(new Error(JSON.stringify(Failed)));
      if (Done && left.length === 0) resolve({ npv: Done.answer.npv, solve_seconds: Done.answer.solve_seconds });
      else if (Done || data === "Ready") worker.postMessage({ job: "solve", outline: next(), series: [], conventions, input: "Final" });
    };
  });
}
