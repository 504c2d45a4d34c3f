import type { StateBlock } from 'markdown-it';
import { asCallToken, lineIn } from '../calls/calls.ts';
import { parseIncludeLine } from '../calls/include-lines.ts';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const TOC = /^(?:\[\[_?toc_?\]\]|\[TOC\])$/i;

function readLineCall(state: StateBlock, line: number, _limit: number, silent: boolean): boolean {
  const typed = lineStartingWith(state, line, '-<[');
  if (typed === null) return false;
  const [name, args] = TOC.test(typed) ? ['toc', {}] : ['include', parseIncludeLine(typed)];
  if (args === null) return false;
  if (silent) return true;
  const call = { name, args, source: null, typed: [typed, ''] as const, line: lineIn(state, line) };
  asCallToken(state.push('', '', 0), call, '').map = [line, line + 1];
  state.line = line + 1;
  return true;
}

/** One-line calls: the includes `--8<-- "file"` and `<<< file`, and the tables of contents `[[toc]]` and `[TOC]`. */
export const lineCalls: Construct = {
  name: 'components',
  mayBeIn: ({ text }) =>
    ['<-', '<<< ', 'TOC', '[toc', '[_toc'].some((start) => text.includes(start)) && /8<-|<<< |TOC|toc_?\]/.test(text),
  startsAt: { block: '-<[' },
  use: (md) => md.block.ruler.after('fence', 'line_calls', readLineCall, INTERRUPTS),
};
