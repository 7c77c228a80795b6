/** What `watchPage` keeps in the page. */
declare var benchmark: {
  /** Milliseconds from opening the page to the paint of its first answer. */
  firstAnswer: Promise<number>;
  /** The same, to its first verdict. */
  firstVerdict: Promise<number>;
  longTasksMs: number[];
  lastSolve: { roundTripMs: number; solveMs: number };
  /** Resolves with the time just after the next answer is painted. */
  nextPaintedAnswer(): Promise<number>;
  nextPaintedVerdict(): Promise<number>;
  move(slider: HTMLInputElement, stops: number): void;
  /** Ends the page's own workers, so that they take no time from the one measured. */
  stopWorkers(): void;
};
