import type { Script } from 'node:vm';
import { lazy } from './collections.ts';
import { loadLibrary } from './libraries.ts';

const KEY = 'gen.stoppable';
const script = lazy(
  (): Script => new (loadLibrary<typeof import('node:vm')>('node:vm').Script)(`globalThis[Symbol.for('${KEY}')]()`),
);

/** Runs synchronous work that a timeout or Ctrl+C can stop. Then it throws, and the work's `finally` blocks do not run. */
export function runStoppable<Result>(
  work: () => Result,
  options: { timeout?: number; breakOnSigint?: boolean },
): Result {
  Object.assign(globalThis, { [Symbol.for(KEY)]: work });
  try {
    return script().runInThisContext({ ...options, displayErrors: false });
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(KEY));
  }
}
