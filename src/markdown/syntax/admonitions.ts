import type { StateBlock } from 'markdown-it';
import { readCallArguments } from '../calls/arguments.ts';
import { CALLOUT_KINDS } from '../calls/callout-kinds.ts';
import { pushBlockCall, pushTabs } from '../calls/calls.ts';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const ADMONITION = /^(!!!|\?\?\?\+?) ?([a-z][\w-]*)(?: +(.+))?$/i;
const QUOTED_TITLE = /^((?:[\w-]+ +){0,3})(["'])(.*)\2$/;
/** These place the block on the page. Any other words without quotes are its title. */
const MODIFIERS = /^(?:(?:inline|end|annotate)(?: +|$))+$/;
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
  const [, sign, name = '', rest = ''] = ADMONITION.exec(lineStartingWith(state, line, '!?') ?? '') ?? [];
  if (sign === undefined) return false;
  const [, classes, , quoted] = QUOTED_TITLE.exec(rest) ?? [];
  // One lower-case word is only an argument, as in `!!! callout tip`.
  const isUnquoted = quoted === undefined && rest !== '' && !MODIFIERS.test(rest) && !/^[a-z][\w-]*$/.test(rest);
  const [words, title] = isUnquoted
    ? [/^[\w -]+$/.test(rest) ? rest : '', rest]
    : [classes ?? rest.replace(MODIFIERS, ''), quoted];
  const body = bodyBelow(state, line, limit);
  // `!!! Really` may be prose.
  if (
    body.end === line + 1 &&
    quoted === undefined &&
    !(isUnquoted && !/^\p{Ll}/u.test(rest) && CALLOUT_KINDS.has(name.toLowerCase()))
  )
    return false;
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
  pushTabs(state, first, () => {
    let [line, end] = [first, first];
    for (let title = titleAt(line); title !== undefined; title = titleAt(line)) {
      if (line > first && lineStartingWith(state, line, '=')?.startsWith('===!')) break;
      const body = bodyBelow(state, line, limit);
      pushBlockCall(state, { name: 'tab', args: { 0: title }, typed: null }, { title, line, ...body });
      end = body.end;
      line = state.skipEmptyLines(end);
    }
    return end;
  });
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
