import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getOrInsert } from './collections.ts';
import { hashOf } from './hash.ts';
import { IS_WARM_UP_BUILD, PRECOMPUTED_FOLDER } from './package.ts';

const files = new Map<string, Record<string, string>>();

function resultsIn(name: string): Record<string, string> {
  return getOrInsert(files, name, () => {
    const location = join(PRECOMPUTED_FOLDER, `${name}.json`);
    if (IS_WARM_UP_BUILD) process.once('exit', () => writeFileSync(location, JSON.stringify(resultsIn(name))));
    try {
      return JSON.parse(readFileSync(location, 'utf8'));
    } catch {
      return {};
    }
  });
}

/**
 * Returns the warm-up build's result for this exact input, or else calls `compute`.
 * This way the built-in theme's templates and assets are compiled and minified only once, when gen is compiled.
 * Results that few builds need go into a `file` of their own.
 */
export function precomputed(input: string, compute: () => string, file = 'results'): string {
  const key = hashOf(input);
  const result = resultsIn(file)[key] ?? compute();
  if (IS_WARM_UP_BUILD) resultsIn(file)[key] = result;
  return result;
}
