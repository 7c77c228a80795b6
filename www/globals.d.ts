// What the build puts in front of start.js and service-worker.js.

/** Runs wasm-bindgen's glue, and returns its function that instantiates the module and calls Rust's `main`. */
type Glue = () => {
  (options: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
  initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
};
declare const metersideGlue: Glue;
declare const metersideBackgroundGlue: Glue;
/** This build's version and the names of its files. */
declare const metersideBuild: {
  version: string;
  module: string;
  backgroundModule: string;
  notices: string;
  /** By code, all but English. `early` is the text of start.js. */
  languages: Record<string, { name: string; file: string; early: Record<string, string> }>;
  /** The single file has none. */
  serviceWorker?: string;
  /** All that the service worker stores. */
  files: string[];
};

// What start.js gives to Rust.

/** Starts a worker for the answer, or for the background jobs. It sends a message once it is ready. */
declare var metersideSpawnWorker: (isBackground?: boolean) => Worker;
/** See locale.js. */
declare var metersideLocale: {
  languages(): string;
  choose(code: string): Promise<void>;
  translation(): string;
  numberMarks(): string;
  dateText(time: number, hasClock: boolean): string;
};
/** The licence and the third-party notices. */
declare var metersideNotices: () => Promise<string>;
/** Switches to the newer version and reloads. Set just before the window's `meterside-update` event. */
declare var metersideApplyUpdate: (() => void) | undefined;

/** The module's memory in this page or worker, for the benchmark to measure. */
declare var metersideMemory: WebAssembly.Memory;
