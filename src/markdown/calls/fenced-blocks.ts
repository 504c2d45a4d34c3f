import type { StateBlock } from 'markdown-it';
import { getOrInsert } from '../../base/collections.ts';

/** A block between two lines of `:::` or of `///`. */
export interface FencedBlock {
  /** Its closing line. */
  end: number;
  /** The lines directly inside it that start a tab: `== Title` or `@tab Title`. */
  tabs: { line: number; title: string }[];
}

const MARKED_LINE =
  /^(?:[ \t>]|[-*+] |\d+[.)] ){0,200}(?:(:{3,}|\/{3,})(.*)|(`{3,}|~{3,})(.*)|(?:={2,3}|@tab(?::active)?) +([^"\s].*))$/;

const blocksByState = new WeakMap<StateBlock, Map<string, Map<number, FencedBlock>>>();

/** Maps the opening line of each block to the block. A longer fence also closes shorter ones inside. */
function blocksIn(text: string, sign: string): Map<number, FencedBlock> {
  const blocks = new Map<number, FencedBlock>();
  const open: { line: number; length: number; tabs: FencedBlock['tabs'] }[] = [];
  let codeFence = '';
  for (const [line, typed] of text.split('\n').entries()) {
    const [, fence, rest = '', ticks, info = '', title] = MARKED_LINE.exec(typed) ?? [];
    if (ticks !== undefined) {
      if (codeFence === '') codeFence = ticks[0] === '`' && info.includes('`') ? '' : ticks;
      else if (ticks.startsWith(codeFence) && info.trim() === '') codeFence = '';
    } else if (codeFence !== '') continue;
    if (title !== undefined) open.at(-1)?.tabs.push({ line, title: title.trim() });
    if (fence?.[0] !== sign) continue;
    if (rest.trim() !== '') open.push({ line, length: fence.length, tabs: [] });
    else {
      const same = open.slice(-10).findLastIndex(({ length }) => length === fence.length);
      if (same >= 0) open.length -= Math.min(open.length, 10) - same - 1;
      const opener = open.pop();
      if (opener) blocks.set(opener.line, { end: line, tabs: opener.tabs });
    }
  }
  return blocks;
}

/** The block that a line opens with a fence of `sign`. Undefined unless it is closed before the line `limit`. */
export function fencedBlockAt(
  state: StateBlock,
  sign: ':' | '/',
  line: number,
  limit: number,
): FencedBlock | undefined {
  const bySign = getOrInsert(blocksByState, state, () => new Map<string, Map<number, FencedBlock>>());
  const block = getOrInsert(bySign, sign, () => blocksIn(state.src, sign)).get(line);
  return block && block.end < limit ? block : undefined;
}
