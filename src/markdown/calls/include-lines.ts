import { extensionOf } from '../../base/locations.ts';
import type { Data } from '../../source/fields.ts';

const BRACES = /^\{\{ ?#(?:rustdoc_include|include|playground) +([^{}]+?) *\}\}$/;
const SNIPPET = /^-+8<-+ +(["'])(.+)\1$/;
const STARRED = /^\{\* +(\S+)((?: +(?:ln|hl|title)\[[^\]]*\])*) +\*\}$/;
const BANGS = /^\{!>? *([\w./-]+\.\w+) *!\}$/;
const SNIPPET_BLOCK = /^([ \t]*)-+8<-+[ \t]*\n((?:(?![ \t]*-+8<-)[^\n]*\n){1,100})[ \t]*-+8<-+[ \t]*$/gm;
const ARROWS = /^<<< +(\S[^#{[]*?)(?:#([\w-]+))?(?: *\{([^{}]*)\})?(?: *\[(.*)\])?$/;

/** Parses `a.rs`, `a.rs:2:10`, `a.rs::10` and `a.rs:region`. `a.rs:2` is line 2, or with `isOpenEnded` 2 onwards. */
function withLines(typed: string, isOpenEnded: boolean): Data {
  const [, path, first = '', last] = /^([^:]*)(?::([^:]*)(?::(\d*))?)?$/.exec(typed) ?? [];
  if (path === undefined || (first === '' && last === undefined)) return { 0: path ?? typed };
  return /^\d*$/.test(first)
    ? { 0: path, lines: `${first}-${last ?? (isOpenEnded ? '' : first)}` }
    : { 0: path, region: first };
}

/** Parses the options of `{* a.py ln[1:4,9] hl[3] *}`. `hl` counts the lines of the file, and `mark` those shown. */
function withStarredOptions(path: string, options: string): Data {
  const [lines, marked, title] = ['ln', 'hl', 'title'].map(
    (name) => new RegExp(String.raw`${name}\["?(.*?)"?\]`).exec(options)?.[1],
  );
  const numbersIn = (ranges = ''): number[] =>
    [...ranges.matchAll(/(\d{1,4})(?::(\d{1,4}))?/g)].flatMap(([, first, last = first]) =>
      Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => Number(first) + index),
    );
  const shown = numbersIn(lines);
  const mark = numbersIn(marked).map((line) => (lines === undefined ? line : shown.indexOf(line) + 1));
  return { 0: path, lines, mark: mark.filter(Boolean).join(), title };
}

/** Rewrites each list of files between two lines of `--8<--` as one include for each file. `;` disables a line. */
export function withOneLineIncludes(text: string): string {
  return text.replace(SNIPPET_BLOCK, (_, indent: string, list: string) => {
    const paths = list.split('\n').map((line) => line.trim());
    return paths.flatMap((path) => (path === '' || path[0] === ';' ? [] : `${indent}--8<-- "${path}"`)).join('\n');
  });
}

/** Parses `{{#include file}}`, `--8<-- "file"`, `{* file *}`, `{!file!}` or `<<< file` into the arguments of `include`. */
export function parseIncludeLine(line: string): Data | null {
  if (line.length > 500) return null;
  const braces = BRACES.exec(line)?.[1];
  if (braces !== undefined) return withLines(braces.replace(/(\.rs) .*/, '$1'), false);
  const snippet = SNIPPET.exec(line)?.[2];
  if (snippet !== undefined) return withLines(snippet, true);
  const banged = BANGS.exec(line)?.[1];
  if (banged !== undefined) return { 0: banged };
  const [, starred, rest = ''] = STARRED.exec(line) ?? [];
  if (starred !== undefined) return /\.\w+$/.test(starred) ? withStarredOptions(starred, rest) : null;
  const [, path, region, options = '', title] = ARROWS.exec(line) ?? [];
  if (path === undefined || !/\.\w+$|\//.test(path)) return null;
  const language = /[a-z][\w+#]*/i.exec(options)?.[0] ?? extensionOf(path).slice(1);
  return { 0: path, language, mark: /[\d,-]+/.exec(options)?.[0], region, title };
}
