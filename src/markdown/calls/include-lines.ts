import { extensionOf } from '../../base/locations.ts';
import type { Data } from '../../source/fields.ts';

const BRACES = /^\{\{ ?#(?:rustdoc_include|include|playground) +([^{}]+?) *\}\}$/;
const SNIPPET = /^-+8<-+ +(["'])(.+)\1$/;
const ARROWS = /^<<< +(\S[^#{[]*?)(?:#([\w-]+))?(?: *\{([^{}]*)\})?(?: *\[(.*)\])?$/;

/** Parses `a.rs`, `a.rs:2:10`, `a.rs::10` and `a.rs:region`. `a.rs:2` is line 2, or with `isOpenEnded` 2 onwards. */
function withLines(typed: string, isOpenEnded: boolean): Data {
  const [, path, first = '', last] = /^([^:]*)(?::([^:]*)(?::(\d*))?)?$/.exec(typed) ?? [];
  if (path === undefined || (first === '' && last === undefined)) return { 0: path ?? typed };
  return /^\d*$/.test(first)
    ? { 0: path, lines: `${first}-${last ?? (isOpenEnded ? '' : first)}` }
    : { 0: path, region: first };
}

/** Parses `{{#include file}}`, `--8<-- "file"` or `<<< file` into the arguments of `include`. */
export function parseIncludeLine(line: string): Data | null {
  if (line.length > 500) return null;
  const braces = BRACES.exec(line)?.[1];
  if (braces !== undefined) return withLines(braces.replace(/(\.rs) .*/, '$1'), false);
  const snippet = SNIPPET.exec(line)?.[2];
  if (snippet !== undefined) return withLines(snippet, true);
  const [, path, region, options = '', title] = ARROWS.exec(line) ?? [];
  if (path === undefined || !/\.\w+$|\//.test(path)) return null;
  const language = /[a-z][\w+#]*/i.exec(options)?.[0] ?? extensionOf(path).slice(1);
  return { 0: path, language, mark: /[\d,-]+/.exec(options)?.[0], region, title };
}
