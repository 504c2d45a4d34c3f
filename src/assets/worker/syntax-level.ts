import { acorn } from '../../base/libraries.ts';

/** The minifier introduces no syntax that is newer than the last of these. */
const EDITIONS = [5, 2015, 2016, 2017, 2018, 2019, 2020] as const;

function parses(code: string, ecmaVersion: (typeof EDITIONS)[number], sourceType: 'script' | 'module'): boolean {
  try {
    acorn().parse(code, { ecmaVersion, sourceType, allowHashBang: true });
    return true;
  } catch {
    return false;
  }
}

/** The oldest edition of JavaScript that some code is written in, as a `target` for esbuild. */
export function targetOf(code: string): string {
  const edition = EDITIONS.find((each) => parses(code, each, 'script') || (each > 5 && parses(code, each, 'module')));
  return edition === undefined ? 'esnext' : `es${edition}`;
}
