import type { StateBlock } from 'markdown-it';
import { getOrInsert } from '../../base/collections.ts';
import { readCallArguments, withFlags } from '../calls/arguments.ts';
import { pushBlockCall } from '../calls/calls.ts';
import { addHint, type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const FENCE_LINE = /^(?:[ \t>]|[-*+] |\d+[.)] ){0,200}(?:(:{3,})(.*)|(`{3,}|~{3,})(.*))$/;
// `name`, `name[Title]`, `{name}` and `{.name}`
const OPENING =
  /^:{3,} *(?:([a-z][\w-]*)(?:\[(.*)\])?(?![^\s{])|\{([a-z][\w-]*)\}|\{ *\.(?:callout-)?([\w-]+)([^{}]*)\})(.*?)(?: +:+)?$/i;
const NAMED_AT_END = /(?:(?:^|\s+)[\w-]+=(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s"']+))+$/;

const closersByState = new WeakMap<StateBlock, Map<number, number>>();

/** Maps the opening line of each `:::` block to its closing line. A longer fence also closes shorter ones inside. */
function closersIn(text: string): Map<number, number> {
  const closers = new Map<number, number>();
  const open: { line: number; length: number }[] = [];
  let codeFence = '';
  for (const [line, typed] of text.split('\n').entries()) {
    const [, colons, rest = '', ticks, info = ''] = FENCE_LINE.exec(typed) ?? [];
    if (ticks !== undefined) {
      if (codeFence === '') codeFence = ticks[0] === '`' && info.includes('`') ? '' : ticks;
      else if (ticks.startsWith(codeFence) && info.trim() === '') codeFence = '';
    } else if (colons !== undefined && codeFence === '') {
      if (rest.trim() !== '') open.push({ line, length: colons.length });
      else {
        const same = open.slice(-10).findLastIndex(({ length }) => length === colons.length);
        if (same >= 0) open.length -= Math.min(open.length, 10) - same - 1;
        const opener = open.pop();
        if (opener) closers.set(opener.line, line);
      }
    }
  }
  return closers;
}

function readContainer(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const typed = lineStartingWith(state, line, ':');
  const match = typed !== null && typed.length < 2000 ? OPENING.exec(typed) : null;
  if (!match) return false;
  const name = match[1] ?? match[3] ?? match[4] ?? '';
  const end = getOrInsert(closersByState, state, () => closersIn(state.src)).get(line);
  if (end === undefined || end >= limit) {
    const message = `this "::: ${name}" is never closed, and shows as typed. End it with a line of :::.`;
    if (!silent) addHint(state.env, 'unclosed-syntax', line, message);
    return false;
  }
  if (silent) return true;
  const [, words = '', braced = ''] = /^(.*?)(?:\{([^{}]*)\})?$/.exec(match[6]?.trim() ?? '') ?? [];
  const args = { ...readCallArguments(words), ...withFlags(readCallArguments(`${match[5] ?? ''} ${braced}`)) };
  const unnamed = words.trim().replace(NAMED_AT_END, '');
  const title = match[2] ?? unnamed.replace(/^"(.*)"$/, '$1');
  pushBlockCall(state, { name, args, typed: null }, { title, line, end, indent: Math.max(state.blkIndent, 0) });
  state.line = end + 1;
  return true;
}

/** `::: name`, a body, and `:::`. */
export const containers: Construct = {
  name: 'components',
  mayBeIn: ({ text }) => text.includes(':::'),
  startsAt: { block: ':' },
  // After `fence`, so that a plugin for the same syntax takes precedence.
  use: (md) => md.block.ruler.after('fence', 'containers', readContainer, INTERRUPTS),
};
