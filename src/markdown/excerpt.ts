import type { MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';
import { encode } from '../source/slab.ts';
import type { Document } from './document.ts';

const MORE = /<!--[ \t]*more[ \t]*-->/iy;
const MORE_MARK = '\0more\0';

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

/** Reads `<!--more-->` into a token of its own, so that it also works where raw HTML is off. */
export function useMoreMarker(md: MarkdownIt): void {
  md.block.ruler.before('html_block', 'more', readMoreLine, { alt: ['paragraph', 'reference', 'blockquote'] });
  md.inline.ruler.before('autolink', 'more', readMoreInline);
  md.renderer.rules.more = (tokens, index) => ((tokens[index] as Token).markup === MORE_MARK ? MORE_MARK : '');
}

/** Marks the first `<!--more-->` for rendering, and gives the tags that are open there. Null if there is none. */
function markMore(tokens: readonly Token[], open: Token[] = []): string | null {
  for (const token of tokens) {
    if (token.type === 'more' && !open.some(({ type }) => type === 'link_open')) {
      token.markup = MORE_MARK;
      const shown = open.filter(({ hidden, tag }) => !hidden && tag !== '').reverse();
      return shown.map(({ tag }) => `</${tag}>`).join('');
    }
    if (token.nesting > 0) open.push(token);
    else if (token.nesting < 0) open.pop();
    const closing = token.type === 'inline' ? markMore(token.children ?? [], open) : null;
    if (closing !== null) return closing;
  }
  return null;
}

function joinParts(before: string, excerpt: string, after: string, closing = ''): Pick<Document, 'html' | 'excerpt'> {
  const start = Buffer.byteLength(before);
  return {
    html: encode(before + excerpt + after),
    excerpt: { start, end: start + Buffer.byteLength(excerpt), closing },
  };
}

/** A page's HTML, and the stretch of it that stands before `<!--more-->` or else is its first paragraph. */
export function renderWithExcerpt(
  tokens: Token[],
  source: string,
  render: (tokens: Token[]) => string,
): Pick<Document, 'html' | 'excerpt'> {
  const closing = source.includes('<!--') ? markMore(tokens) : null;
  if (closing !== null) {
    const [before = '', after = ''] = render(tokens).split(MORE_MARK);
    return joinParts('', before, after, closing);
  }
  const first = tokens.findIndex(({ type, level, map }) => type === 'paragraph_open' && level === 0 && map !== null);
  if (first < 0) return joinParts('', '', render(tokens));
  return joinParts(
    render(tokens.slice(0, first)),
    render(tokens.slice(first, first + 3)),
    render(tokens.slice(first + 3)),
  );
}
