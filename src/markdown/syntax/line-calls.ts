import type { StateBlock } from 'markdown-it';
import { asCallToken, lineIn } from '../calls/calls.ts';
import { parseIncludeLine, withOneLineIncludes } from '../calls/include-lines.ts';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const TOC = /^(?:\[\[_?toc_?\]\]|\[TOC\])$/i;
const SCISSORS = /^-+8<-+$/;
const MAX_LISTED = 100;

/** The line that ends the list of files which a line of `--8<--` starts. */
function endOfList(state: StateBlock, first: number, limit: number): number | null {
  for (let line = first + 1; line < Math.min(limit, first + MAX_LISTED); line++) {
    const text = state.getLines(line, line + 1, 0, false).trim();
    if (SCISSORS.test(text)) return line;
    // Anything but a path means that the scissors only decorate some text.
    if (!/^(?:$|;|\S.*\.\w+(?::[\w:,-]*)?$)/.test(text)) break;
  }
  return null;
}

function readLineCalls(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const first = lineStartingWith(state, line, '-<[{');
  const last = first !== null && SCISSORS.test(first) ? endOfList(state, line, limit) : line;
  if (first === null || last === null) return false;
  const lines = last === line ? [first] : withOneLineIncludes(state.getLines(line, last + 1, 0, false)).split('\n');
  const calls = lines.flatMap((each) => {
    const typed = each.trim();
    const [name, args] = TOC.test(typed) ? ['toc', {}] : ['include', parseIncludeLine(typed)];
    return args ? { name, args, source: null, typed: [typed, ''] as const, line: lineIn(state, line) } : [];
  });
  if (silent || calls.length === 0) return calls.length > 0;
  for (const call of calls) asCallToken(state.push('', '', 0), call, '').map = [line, last + 1];
  state.line = last + 1;
  return true;
}

/** The includes `--8<-- "file"`, `<<< file`, `{* file *}` and `{!file!}`, and the tables of contents `[[toc]]` and `[TOC]`. */
export const lineCalls: Construct = {
  name: 'components',
  mayBeIn: ({ text }) =>
    ['<-', '<<< ', 'TOC', '[toc', '[_toc', '{* ', '{!'].some((start) => text.includes(start)) &&
    /8<-|<<< |TOC|toc_?\]|\{\* |\{!/.test(text),
  startsAt: { block: '-<[{' },
  use: (md) => md.block.ruler.after('fence', 'line_calls', readLineCalls, INTERRUPTS),
};
