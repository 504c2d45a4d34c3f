import type { StateBlock } from 'markdown-it';
import { readCallArguments } from '../calls/arguments.ts';
import { asCallToken, lineIn, pushBlockCall } from '../calls/calls.ts';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const ADMONITION = /^(!!!|\?\?\?\+?) ?([a-z][\w-]*)((?: [\w-]+){0,3})(?: +"(.*)")?$/i;
const TAB = /^===[!+]{0,2} +"(.*)"$/;

/** The end and the indentation of the indented body below a line. */
function bodyBelow(state: StateBlock, line: number, limit: number): { end: number; indent: number } {
  const own = state.sCount[line] as number;
  const first = state.skipEmptyLines(line + 1);
  const indent = Math.max(own + 2, Math.min(own + 4, state.sCount[first] ?? 0));
  let end = line + 1;
  for (let next = first; next < limit && (state.isEmpty(next) || (state.sCount[next] as number) >= indent); next++) {
    if (!state.isEmpty(next)) end = next + 1;
  }
  return { end, indent };
}

function readAdmonition(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const [, sign, name = '', words = '', title] = ADMONITION.exec(lineStartingWith(state, line, '!?') ?? '') ?? [];
  if (sign === undefined) return false;
  const body = bodyBelow(state, line, limit);
  // `!!! Really` may be prose.
  if (body.end === line + 1 && title === undefined) return false;
  if (silent) return true;
  const args = readCallArguments(words);
  if (sign !== '!!!') Object.assign(args, { collapsible: true, open: sign.endsWith('+') });
  if (title) args[0] ??= title;
  pushBlockCall(state, { name, args, typed: null }, { title: title ?? '', line, ...body });
  state.line = body.end;
  return true;
}

/** A run of `=== "Title"` blocks is one call of `tabs`. `===!` starts the next run. */
function readTabs(state: StateBlock, first: number, limit: number, silent: boolean): boolean {
  const titleAt = (line: number): string | undefined =>
    line < limit && state.sCount[line] === state.sCount[first]
      ? TAB.exec(lineStartingWith(state, line, '=') ?? '')?.[1]
      : undefined;
  if (titleAt(first) === undefined) return false;
  if (silent) return true;
  const tabs = { name: 'tabs', args: {}, source: '', typed: null, line: lineIn(state, first) };
  asCallToken(state.push('', '', 1), tabs, '');
  let [line, end] = [first, first];
  for (let title = titleAt(line); title !== undefined; title = titleAt(line)) {
    if (line > first && lineStartingWith(state, line, '=')?.startsWith('===!')) break;
    const body = bodyBelow(state, line, limit);
    pushBlockCall(state, { name: 'tab', args: { 0: title }, typed: null }, { title, line, ...body });
    end = body.end;
    line = state.skipEmptyLines(end);
  }
  tabs.source = state.getLines(first, end, state.blkIndent, false);
  asCallToken(state.push('', '', -1), tabs, '/');
  state.line = end;
  return true;
}

/** Admonitions: `!!! name "Title"`, the collapsible `???`, and `=== "Tab"`, each with an indented body. */
export const admonitions: Construct = {
  name: 'components',
  mayBeIn: ({ text }) =>
    text.includes('!!!') || text.includes('???') || (text.includes('===') && /===[!+]{0,2} +"/.test(text)),
  startsAt: { block: '!?=' },
  use(md) {
    md.block.ruler.after('fence', 'admonitions', readAdmonition, INTERRUPTS);
    md.block.ruler.after('fence', 'tabs', readTabs, INTERRUPTS);
  },
};
