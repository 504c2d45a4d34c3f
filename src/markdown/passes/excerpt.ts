import type { Token } from 'markdown-it';
import type { Call, Document } from '../document.ts';
import { MORE_MARK } from '../syntax/more-marker.ts';

const TAG = /<!--[\s\S]*?(?:-->|$)|<(script|style|textarea)\b[\s\S]*?(?:<\/\1>|$)|<(\/?)([a-z][\w-]*)(?:\s[^<>]*)?>/gi;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_MORE = /<!--[ \t]*more[ \t]*-->/i;

/** The tags that close what some HTML leaves open. */
export function closingTagsOf(html: string): string {
  const open: string[] = [];
  for (const [tag, , slash, typed] of html.matchAll(TAG)) {
    const name = typed?.toLowerCase();
    if (name === undefined || VOID.test(name) || tag.endsWith('/>')) continue;
    if (!slash) open.push(name);
    else if (open.slice(-100).includes(name)) open.length = open.lastIndexOf(name);
  }
  return open
    .reverse()
    .map((name) => `</${name}>`)
    .join('');
}

/** Marks the first `<!--more-->` that is not inside a link for rendering, and tells whether there is one. */
function markMore(tokens: readonly Token[]): boolean {
  let isInLink = false;
  for (const token of tokens) {
    if (token.tag === 'a') isInLink = token.nesting > 0;
    else if (token.type === 'more' && !isInLink) {
      token.markup = MORE_MARK;
      return true;
    } else if (
      token.type === 'html_block' &&
      RAW_MORE.test(token.content) &&
      !/<(?:pre|script|textarea)/i.test(token.content)
    ) {
      token.content = token.content.replace(RAW_MORE, MORE_MARK);
      return true;
    } else if (token.type === 'inline' && markMore(token.children ?? [])) return true;
  }
  return false;
}

function joinParts(before: string, excerpt: string, after: string, closing = ''): Pick<Document, 'html' | 'excerpt'> {
  const start = Buffer.byteLength(before);
  return {
    html: Buffer.from(before + excerpt + after),
    excerpt: { start, end: start + Buffer.byteLength(excerpt), closing },
  };
}

/** The first paragraph that is inside nothing, not even the body of a call. */
function firstParagraphIn(tokens: readonly Token[]): number {
  let depth = 0;
  return tokens.findIndex(({ type, level, map, meta, hidden }) => {
    const call = meta?.call as Call | undefined;
    if (call && call.source !== null && call.html === undefined && call.name !== 'raw')
      depth += meta?.mark === '' ? 1 : meta?.mark === '/' ? -1 : 0;
    return type === 'paragraph_open' && level === 0 && map !== null && depth <= 0 && !hidden;
  });
}

function splitAtMore(html: string): Pick<Document, 'html' | 'excerpt'> {
  const [before = '', after = ''] = html.split(MORE_MARK);
  return joinParts('', before, after, closingTagsOf(before));
}

/** `renderWithExcerpt` for a text that is HTML already. */
export function withExcerptOfHtml(html: string): Pick<Document, 'html' | 'excerpt'> {
  if (RAW_MORE.test(html)) return splitAtMore(html.replace(RAW_MORE, MORE_MARK));
  const start = html.search(/<p[\s>]/);
  const end = html.indexOf('</p>', start) + '</p>'.length;
  return start < 0 || end < start
    ? joinParts('', '', html)
    : joinParts(html.slice(0, start), html.slice(start, end), html.slice(end));
}

/** A page's HTML, and the stretch of it that stands before `<!--more-->` or else is its first paragraph. */
export function renderWithExcerpt(
  tokens: Token[],
  source: string,
  render: (tokens: Token[]) => string,
): Pick<Document, 'html' | 'excerpt'> {
  if (source.includes('<!--') && markMore(tokens)) return splitAtMore(render(tokens));
  const first = firstParagraphIn(tokens);
  if (first < 0) return joinParts('', '', render(tokens));
  return joinParts(
    render(tokens.slice(0, first)),
    render(tokens.slice(first, first + 3)),
    render(tokens.slice(first + 3)),
  );
}
