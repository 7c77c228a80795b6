// Orders a module's functions so that like ones are neighbours. gzip looks back only 32 kB for repeats, so this
// takes about a tenth off the download, and changes nothing that the module does.

/** Functions are alike by the runs of this many bytes that they share. */
const RUN_BYTES = 6;
/** A run that more functions have than this is near at hand in any order. */
const COMMON_RUN_FUNCTIONS = 200;
/** A function's pull on those like it fades over this many bytes after it. */
const FADE_BYTES = 16000;
const HEADER_BYTES = 8;
const [CUSTOM_SECTION, CODE_SECTION, FUNCTION_NAMES] = [0, 10, 1];

/**
 * WebAssembly's number of any length at `at`, and the place after it.
 * @param {Buffer} bytes
 * @param {number} at
 */
function readNumber(bytes, at) {
  let value = 0;
  for (let shift = 0; ; shift += 7) {
    const byte = bytes[at++];
    value |= (byte & 127) << shift;
    if (byte < 128) return [value, at];
  }
}

/** @type {(value: number) => number[]} */
const number = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...number(value >> 7)]);
/** @type {(bytes: number[]) => number[]} */
const sized = (bytes) => number(bytes.length).concat(bytes);
/** @param {string} words */
const text = (words) => sized([...Buffer.from(words)]);

/** @param {Buffer} module */
function* sections(module) {
  for (let at = HEADER_BYTES; at < module.length; ) {
    const [size, start] = readNumber(module, at + 1);
    yield { id: module[at], whole: module.subarray(at, start + size), contents: module.subarray(start, start + size) };
    at = start + size;
  }
}

/** @param {Buffer} code */
function* functionBodies(code) {
  for (let [, at] = readNumber(code, 0); at < code.length; ) {
    const [size, start] = readNumber(code, at);
    at = start + size;
    yield code.subarray(start, at);
  }
}

/**
 * A hash of each different run.
 * @param {Buffer} body
 */
function runsOf(body) {
  const runs = new Set();
  for (let at = 0; at + RUN_BYTES <= body.length; at++) {
    let hash = 0;
    for (let byte = 0; byte < RUN_BYTES; byte++) hash = Math.imul(hash ^ body[at + byte], 0x9e3779b1);
    runs.add(hash >> 1);
  }
  return runs;
}

/**
 * The place of each function. Each in turn is the one that shares most with those just before it.
 * @param {Buffer[]} bodies
 */
function places(bodies) {
  const runs = bodies.map(runsOf);
  /** @type {Map<number, number[]>} */
  const holders = new Map();
  runs.forEach((own, index) => own.forEach((run) => holders.get(run)?.push(index) ?? holders.set(run, [index])));

  const [pull, placed, left] = [new Float64Array(bodies.length), new Uint32Array(bodies.length), [...bodies.keys()]];
  /** @param {number} index */
  const likeness = (index) => pull[index] / (runs[index].size + 1);
  for (let place = 0; place < bodies.length; place++) {
    const next = left.reduce((best, index) => (likeness(index) > likeness(best) ? index : best));
    left.splice(left.indexOf(next), 1);
    placed[next] = place;
    const fade = Math.exp(-bodies[next].length / FADE_BYTES);
    for (const index of left) pull[index] *= fade;
    for (const run of runs[next]) {
      const sharing = holders.get(run) ?? [];
      if (sharing.length <= COMMON_RUN_FUNCTIONS) for (const index of sharing) pull[index] += 1 / sharing.length;
    }
  }
  return [...placed];
}

/**
 * The module with each function named for its place, ready for wasm-opt's `--reorder-functions-by-name`.
 * @param {Buffer<ArrayBuffer>} module
 */
export function namedInOrder(module) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(module)).filter(({ kind }) => kind === "function").length;
  const isNames = (/** @type {{ id: number, contents: Buffer }} */ { id, contents }) =>
    id === CUSTOM_SECTION && text("name").every((byte, at) => contents[at] === byte);
  const kept = [...sections(module)].filter((section) => !isNames(section));
  const bodies = kept.filter(({ id }) => id === CODE_SECTION).flatMap(({ contents }) => [...functionBodies(contents)]);
  const digits = String(bodies.length).length;
  const names = places(bodies).flatMap((place, index) => [...number(imported + index), ...text(`f${String(place).padStart(digits, "0")}`)]);
  const section = [CUSTOM_SECTION].concat(sized([...text("name"), FUNCTION_NAMES].concat(sized(number(bodies.length).concat(names)))));
  return Buffer.concat([module.subarray(0, HEADER_BYTES), ...kept.map(({ whole }) => whole), Buffer.from(section)]);
}
