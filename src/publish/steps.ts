/** Work that is mostly synchronous. It yields a promise to wait for it, or nothing to allow a pause. */
export type Steps = Generator<Promise<unknown> | undefined, void, unknown>;

/** Runs one synchronous slice of some steps. */
export type SliceRunner = <Result>(slice: () => Result) => Result | Promise<Result>;

/** How steps are run. */
interface StepOptions {
  runSlice?: SliceRunner | undefined;
  /** The length of a slice. */
  milliseconds?: number | undefined;
  /** Once it is aborted, no further slice is run. */
  signal?: AbortSignal;
}

/** Runs steps to their end. A yielded promise's value is passed back in, and its error is thrown in. */
export async function runSteps(steps: Steps, options: StepOptions = {}): Promise<void> {
  const { runSlice = (slice) => slice(), milliseconds = 100, signal } = options;
  let resume = (): ReturnType<Steps['next']> => steps.next();
  for (;;) {
    const step = await runSlice(() => {
      signal?.throwIfAborted();
      const end = performance.now() + milliseconds;
      let last = resume();
      while (!last.done && !last.value && performance.now() < end) last = steps.next();
      return last;
    });
    if (step.done) return;
    try {
      const value = await step.value;
      resume = () => steps.next(value);
    } catch (thrown) {
      resume = () => steps.throw(thrown);
    }
  }
}
