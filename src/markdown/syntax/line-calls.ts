import type { StateBlock } from 'markdown-it';
import { pushLineCall } from '../calls/calls.ts';
import { includeIn } from '../calls/include-lines.ts';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const TOC = /^(?:\[\[_?toc_?\]\]|\[TOC\])$/i;

function readLineCall(state: StateBlock, line: number, _limit: number, silent: boolean): boolean {
  const typed = lineStartingWith(state, line, '-<[');
  const args = typed === null ? null : TOC.test(typed) ? {} : includeIn(typed);
  if (typed === null || args === null) return false;
  if (!silent) pushLineCall(state, line, TOC.test(typed) ? 'toc' : 'include', args, typed);
  return true;
}

/** Calls that are a line of their own: `--8<-- "file"` and `<<< file` include, and `[[toc]]` and `[TOC]` list the headings. */
export const lineCalls: Construct = {
  name: 'components',
  mayBeIn: ({ text }) =>
    ['<-', '<<< ', 'TOC', '[toc', '[_toc'].some((start) => text.includes(start)) && /8<-|<<< |TOC|toc_?\]/.test(text),
  startsAt: { block: '-<[' },
  use: (md) => md.block.ruler.after('fence', 'line_calls', readLineCall, INTERRUPTS),
};
