import type { MarkdownIt, Token } from 'markdown-it';
import { matchFrom } from '../base/regexp.ts';
import { countLineEnds } from '../source/files/decode.ts';
import type { Edit, ParseEnv, PlacedBlock, RawSource, TextRange } from './construct.ts';

const RAW_CODE = /<(pre|code|script|style|textarea)[\s>]|<(div)\s[^<>]{0,200}\bmermaid\b|`+|\\[`<]|\n[ \t]*\n/gi;

/** Adds the code spans and raw HTML code elements of a range to `code`. A span cannot outlast its paragraph. */
function addInlineCode(text: string, [start, end]: TextRange, code: TextRange[]): void {
  const part = text.slice(start, end);
  const marks = [...part.matchAll(RAW_CODE)];
  // For each run of backticks, the next one of its length in the same paragraph.
  const closers = new Map<number, number>();
  const later = new Map<string, number>();
  for (const { 0: mark, index } of marks.toReversed()) {
    if (mark[0] === '\n') later.clear();
    else if (mark[0] === '`') {
      if (later.has(mark)) closers.set(index, (later.get(mark) as number) + mark.length);
      later.set(mark, index);
    }
  }
  const unclosed = new Set<string>();
  let position = 0;
  for (const { 1: tag, 2: div, index } of marks) {
    if (index < position) continue;
    const name = tag ?? div;
    let closing = closers.get(index) ?? -1;
    if (name !== undefined && !unclosed.has(name)) {
      closing = part.indexOf(`</${name}`, index);
      if (closing < 0) unclosed.add(name);
    }
    if (closing < 0) continue;
    code.push([start + index, start + closing]);
    position = closing;
  }
}

/** The blocks of a text, at any depth. */
export function blocksIn(text: string, md: MarkdownIt, env: ParseEnv): PlacedBlock[] {
  const tokens: Token[] = [];
  md.block.parse(text, md, { ...env, notes: [] }, tokens);
  const lineStarts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) lineStarts.push(end + 1);
  const offsetOf = (line: number): number => lineStarts[line] ?? text.length;
  return tokens.flatMap((token) =>
    token.map ? { token, start: offsetOf(token.map[0]), end: offsetOf(token.map[1]) } : [],
  );
}

/** The ranges of a text that are code. */
export function codeRangesIn(text: string, blocks: readonly PlacedBlock[]): TextRange[] {
  const code: TextRange[] = [];
  let position = 0;
  for (const { token, start, end } of blocks) {
    if (token.type !== 'fence' && token.type !== 'code_block') continue;
    addInlineCode(text, [position, start], code);
    code.push([start, end]);
    position = end;
  }
  addInlineCode(text, [position, text.length], code);
  return code;
}

/** The matches of a global pattern that do not start inside code. */
export function matchesOutsideCode({ text, code }: RawSource, pattern: RegExp): RegExpExecArray[] {
  const matches = [...text.matchAll(pattern)];
  const ranges = matches.length > 0 ? code() : [];
  let next = 0;
  return matches.filter(({ index }) => {
    while ((ranges[next]?.[1] ?? Number.POSITIVE_INFINITY) <= index) next++;
    return (ranges[next]?.[0] ?? Number.POSITIVE_INFINITY) > index;
  });
}

/** Extends a range to whole lines if it is alone on them. A leftover blank line would split a list or a table. */
function widened(text: string, [start, end]: TextRange): TextRange {
  const before = /(?:^|\n)([ \t>]*)$/.exec(text.slice(Math.max(0, start - 100), start))?.[1];
  const after = matchFrom(/[ \t]*(?:(\n|$)|)/y, text, end) as RegExpExecArray;
  const endsLine = after[1] !== undefined;
  if (before !== undefined) return [endsLine ? start - before.length : start, end + after[0].length];
  const spaces = / *$/.exec(text.slice(Math.max(0, start - 9), start))?.[0] ?? '';
  return [endsLine ? start - spaces.length : start, end];
}

/** Sorts and widens ranges, and merges those that overlap. */
export function mergeCuts(text: string, ranges: readonly TextRange[]): TextRange[] {
  const cuts: TextRange[] = [];
  for (const range of ranges.toSorted((left, right) => left[0] - right[0])) {
    const [start, end] = widened(text, range);
    const last = cuts.at(-1);
    if (last && start <= last[1]) cuts[cuts.length - 1] = [last[0], Math.max(last[1], end)];
    else cuts.push([start, end]);
  }
  return cuts;
}

/** Applies edits to a text. An edit with no replacement deletes its range. */
export function without(text: string, cuts: readonly Edit[]): string {
  return [...cuts, [text.length]]
    .map(([start], index) => text.slice(cuts[index - 1]?.[1] ?? 0, start) + (cuts[index]?.[2] ?? ''))
    .join('');
}

/** For each line that remains after the cuts, the number of lines removed before it. */
export function linesCutBefore(text: string, cuts: readonly Edit[]): number[] {
  const counts: number[] = [];
  let position = 0;
  let removed = 0;
  // A line that starts with a replacement, such as a call of several lines, is where that started.
  let beforeLine: number | null = null;
  for (const [start, end, replacement] of [...cuts, [text.length, text.length] as Edit]) {
    for (let left = countLineEnds(text, position, start); left > 0; left--) {
      counts.push(beforeLine ?? removed);
      beforeLine = null;
    }
    if (replacement && (start === 0 || text[start - 1] === '\n')) beforeLine ??= removed;
    removed += countLineEnds(text, start, end);
    position = end;
  }
  return [...counts, beforeLine ?? removed];
}
