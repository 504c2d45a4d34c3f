import type { StateBlock, StateInline, Token } from 'markdown-it';
import type { Construct } from '../construct.ts';

const MORE = /<!--[ \t]*more[ \t]*-->/iy;

/** The rendered form of the `<!--more-->` that ends the excerpt. */
export const MORE_MARKER = '\0more\0';

function moreEndAt(text: string, position: number): number {
  MORE.lastIndex = position;
  return text.charCodeAt(position) === 0x3c && MORE.test(text) ? MORE.lastIndex : -1;
}

function readMoreLine(state: StateBlock, line: number, lastLine: number, silent: boolean): boolean {
  const end = moreEndAt(state.src, (state.bMarks[line] as number) + (state.tShift[line] as number));
  if (end < 0 || (state.sCount[line] as number) - state.blkIndent >= 4) return false;
  const isAlone = state.skipSpaces(end) >= (state.eMarks[line] as number);
  if (!isAlone && state.env.hasMore) return false;
  if (silent) return true;
  state.env.hasMore = true;
  state.push('more', '', 0);
  if (isAlone) state.line = line + 1;
  else {
    // Text after the first marker starts the next block.
    state.tShift[line] = state.skipSpaces(end) - (state.bMarks[line] as number);
    state.md.block.tokenize(state, line, lastLine);
  }
  return true;
}

function readMoreInline(state: StateInline, silent: boolean): boolean {
  const end = moreEndAt(state.src, state.pos);
  if (end < 0 || end > state.posMax) return false;
  if (!silent) state.push('more', '', 0);
  state.pos = end;
  return true;
}

/** `<!--more-->` is its own token, so that it also works with raw HTML disabled. */
export const moreMarker: Construct = {
  startsAt: { inline: '<', block: '<' },
  use(md) {
    md.block.ruler.before('html_block', 'more', readMoreLine, { alt: ['paragraph', 'reference', 'blockquote'] });
    md.inline.ruler.before('autolink', 'more', readMoreInline);
    md.renderer.rules.more = (tokens, index) => ((tokens[index] as Token).markup === MORE_MARKER ? MORE_MARKER : '');
  },
};
