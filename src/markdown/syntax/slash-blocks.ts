import type { StateBlock } from 'markdown-it';
import { type Data, setValue } from '../../source/fields.ts';
import { plainValue } from '../calls/arguments.ts';
import { pushBlockCall, pushTabs } from '../calls/calls.ts';
import { fencedBlockAt } from '../calls/fenced-blocks.ts';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';

const OPENING = /^((\/{3,}) *([a-z][\w-]*) *(?:\||$)) *(.*)$/;
const OPTION = /^([a-z][\w-]*): +(["']?)(.*)\2$/;

interface SlashBlock {
  name: string;
  args: Data;
  typed: [opening: string, closing: string];
  title: string;
  line: number;
  start: number;
  end: number;
}

/** The block that a line opens. The indented `key: value` lines directly below it are its arguments. */
function blockAt(state: StateBlock, line: number, limit: number): SlashBlock | null {
  const [, opening, fence = '', name = '', title = ''] = OPENING.exec(lineStartingWith(state, line, '/') ?? '') ?? [];
  const end = opening === undefined ? undefined : fencedBlockAt(state, '/', line, limit)?.end;
  if (opening === undefined || end === undefined) return null;
  const args: Data = title === '' ? {} : { 0: title };
  let start = line + 1;
  for (; start < end && (state.sCount[start] as number) >= (state.sCount[line] as number) + 4; start++) {
    const [, key, , value = ''] = OPTION.exec(state.getLines(start, start + 1, 0, false).trim()) ?? [];
    if (key === undefined) break;
    setValue(args, key, plainValue(value.replace(/^True$/, 'true')));
  }
  return { name, args, typed: [opening, fence], title, line, start, end };
}

function pushBlock(state: StateBlock, { name, args, typed, ...place }: SlashBlock): void {
  pushBlockCall(state, { name, args, typed }, { ...place, indent: state.sCount[place.line] as number });
  state.line = place.end + 1;
}

/** A run of `/// tab` blocks is one call of `tabs`. The argument `new` starts the next run. */
function readBlock(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const first = blockAt(state, line, limit);
  if (!first || silent) return first !== null;
  if (first.name !== 'tab') pushBlock(state, first);
  else
    pushTabs(state, line, () => {
      let tab: SlashBlock | null = first;
      do {
        pushBlock(state, tab);
        const next = state.skipEmptyLines(state.line);
        tab = next < limit && state.sCount[next] === state.sCount[line] ? blockAt(state, next, limit) : null;
      } while (tab?.name === 'tab' && tab.args.new !== true);
      return state.line;
    });
  return true;
}

/** `/// name | Title`, a body, and `///`. */
export const slashBlocks: Construct = {
  name: 'components',
  mayBeIn: ({ text }) => text.includes('///') && /\/\/\/ *[a-z][\w-]* *(?:\||$)/m.test(text),
  startsAt: { block: '/' },
  use: (md) => md.block.ruler.after('fence', 'slash_blocks', readBlock, INTERRUPTS),
};
