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
 * What `compute` gives for an input, unless the warm-up build met the very same input.
 * So the built-in theme's templates and assets are compiled and minified once, along with gen.
 */
export function precomputed(input: string, compute: () => string): string {
  const key = hashOf(input);
  const result = results()[key] ?? compute();
  if (IS_WARM_UP_BUILD) results()[key] = result;
  return result;
}
