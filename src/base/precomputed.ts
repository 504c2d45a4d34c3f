import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lazy } from './collections.ts';
import { hashOf } from './hash.ts';
import { IS_WARM_UP_BUILD, PRECOMPUTED_FOLDER } from './package.ts';

const LOCATION = join(PRECOMPUTED_FOLDER, 'results.json');

const results = lazy((): Record<string, string> => {
  if (IS_WARM_UP_BUILD) process.once('exit', () => writeFileSync(LOCATION, JSON.stringify(results())));
  try {
    return JSON.parse(readFileSync(LOCATION, 'utf8'));
  } catch {
    return {};
  }
});

/**
 * Returns the warm-up build's result for this exact input, or else calls `compute`.
 * This way the built-in theme's templates and assets are compiled and minified only once, when gen is compiled.
 */
export function precomputed(input: string, compute: () => string): string {
  const key = hashOf(input);
  const result = results()[key] ?? compute();
  if (IS_WARM_UP_BUILD) results()[key] = result;
  return result;
}
