import type { Token } from 'markdown-it';
import type { Document } from './document.ts';
import { MORE_MARK } from './syntax/more-marker.ts';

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
    html: Buffer.from(before + excerpt + after),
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
