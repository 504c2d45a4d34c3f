import { extensionOf } from '../../base/locations.ts';
import type { Data } from '../../source/fields.ts';

const BRACES = /^\{\{ ?#(?:rustdoc_include|include|playground) +([^{}]+?) *\}\}$/;
const SCISSORS = /^-+8<-+ +(["'])(.+)\1$/;
const ARROWS = /^<<< +(\S[^#{[]*?)(?:#([\w-]+))?(?: *\{([^{}]*)\})?(?: *\[(.*)\])?$/;

/** `a.rs`, `a.rs:2`, `a.rs:2:10`, `a.rs::10` and `a.rs:region`. `:2` is one line, or with `isOpenEnded` all from there. */
function withLines(typed: string, isOpenEnded: boolean): Data {
  const [, path, first = '', last] = /^([^:]*)(?::([^:]*)(?::(\d*))?)?$/.exec(typed) ?? [];
  if (path === undefined || (first === '' && last === undefined)) return { 0: path ?? typed };
  return /^\d*$/.test(first)
    ? { 0: path, lines: `${first}-${last ?? (isOpenEnded ? '' : first)}` }
    : { 0: path, region: first };
}

/** The arguments of the `include` that a line is, in one of the three spellings that name a file. */
export function includeIn(line: string): Data | null {
  if (line.length > 500) return null;
  const braces = BRACES.exec(line)?.[1];
  if (braces !== undefined) return withLines(braces.replace(/(\.rs) .*/, '$1'), false);
  const scissors = SCISSORS.exec(line)?.[2];
  if (scissors !== undefined) return withLines(scissors, true);
  const [, path, region, options = '', title] = ARROWS.exec(line) ?? [];
  if (path === undefined || !/\.\w+$|\//.test(path)) return null;
  const language = /[a-z][\w+#]*/i.exec(options)?.[0] ?? extensionOf(path).slice(1);
  return { 0: path, language, mark: /[\d,-]+/.exec(options)?.[0], region, title };
}
