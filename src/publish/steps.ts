/** Work that is mostly synchronous. It yields a promise to wait for it, or nothing to allow a pause. */
export type Steps = Generator<Promise<unknown> | undefined, void, unknown>;

/** Runs one synchronous slice of some steps. */
export type SliceRunner = <Result>(slice: () => Result) => Result | Promise<Result>;

const SLICE_MILLISECONDS = 100;

/** Runs steps to their end. A yielded promise's value is passed back in, and its error is thrown in. */
export async function runSteps(steps: Steps, runSlice: SliceRunner = (slice) => slice()): Promise<void> {
  let resume = (): ReturnType<Steps['next']> => steps.next();
  for (;;) {
    const step = await runSlice(() => {
      const end = performance.now() + SLICE_MILLISECONDS;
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
