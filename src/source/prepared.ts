import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { once } from './collections.ts';
import { hashOf } from './hash.ts';
import { IS_REHEARSAL, PREPARED_FOLDER } from './package.ts';

const LOCATION = join(PREPARED_FOLDER, 'results.json');

const results = once((): Record<string, string> => {
  if (IS_REHEARSAL) process.once('exit', () => writeFileSync(LOCATION, JSON.stringify(results())));
  try {
    return JSON.parse(readFileSync(LOCATION, 'utf8'));
  } catch {
    return {};
  }
});

/**
 * What `compute` gives for an input, unless the rehearsal met the very same input.
 * So the built-in theme's templates and assets are compiled and minified once, along with gen.
 */
export function prepared(input: string, compute: () => string): string {
  const key = hashOf(input);
  const result = results()[key] ?? compute();
  if (IS_REHEARSAL) results()[key] = result;
  return result;
}
