import type { Token } from 'markdown-it';
import type { Call, Document } from '../document.ts';
import { startOfMarkedTag } from '../html/trace-marks.ts';
import { MORE_MARKER } from '../syntax/more-marker.ts';

const TAG = /<!--[\s\S]*?(?:-->|$)|<(script|style|textarea)\b[\s\S]*?(?:<\/\1>|$)|<(\/?)([a-z][\w-]*)(?:\s[^<>]*)?>/gi;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_MORE = /<!--[ \t]*more[ \t]*-->/i;
const RAW_CODE = /<(?:pre|script|textarea)/i;

type PageHtml = Pick<Document, 'html' | 'excerpt'>;

/** The closing tags for the elements that some HTML leaves open. */
export function closingTagsOf(html: string): string {
  const open: string[] = [];
  for (const [tag, , slash, typed] of html.matchAll(TAG)) {
    const name = typed?.toLowerCase();
    if (name === undefined || VOID.test(name) || tag.endsWith('/>')) continue;
    if (!slash) open.push(name);
    else if (open.slice(-100).includes(name)) open.length = open.lastIndexOf(name);
  }
  return open.reduceRight((closing, name) => `${closing}</${name}>`, '');
}

/** Flags the first `<!--more-->` outside a link to be rendered as `MORE_MARKER`. Returns whether there is one. */
function markMore(tokens: readonly Token[]): boolean {
  let isInLink = false;
  for (const token of tokens) {
    if (token.tag === 'a') isInLink = token.nesting > 0;
    else if (token.type === 'more' && !isInLink) {
      token.markup = MORE_MARKER;
      return true;
    } else if (token.type === 'html_block' && RAW_MORE.test(token.content) && !RAW_CODE.test(token.content)) {
      token.content = token.content.replace(RAW_MORE, MORE_MARKER);
      return true;
    } else if (token.type === 'inline' && markMore(token.children ?? [])) return true;
  }
  return false;
}

function joinParts(before: string, excerpt: string, after: string, closing = ''): PageHtml {
  const start = Buffer.byteLength(before);
  const end = start + Buffer.byteLength(excerpt);
  return { html: Buffer.from(before + excerpt + after), excerpt: { start, end, closing } };
}

/** The index of the first top-level paragraph outside the body of any call. */
function firstParagraphIn(tokens: readonly Token[]): number {
  let depth = 0;
  return tokens.findIndex(({ type, level, map, meta, hidden }) => {
    const call = meta?.call as Call | undefined;
    if (call && call.source !== null && call.html === undefined && call.name !== 'raw')
      depth += meta?.mark === '' ? 1 : meta?.mark === '/' ? -1 : 0;
    return type === 'paragraph_open' && level === 0 && map !== null && depth <= 0 && !hidden;
  });
}

function splitAtMore(html: string): PageHtml {
  const [before = '', after = ''] = html.split(MORE_MARKER);
  return joinParts('', before, after, closingTagsOf(before));
}

/** Like `renderWithExcerpt`, for an HTML page. */
export function withExcerptOfHtml(html: string): PageHtml {
  if (RAW_MORE.test(html)) return splitAtMore(html.replace(RAW_MORE, MORE_MARKER));
  const start = startOfMarkedTag(html, html.search(/<p[\s>]/));
  const end = html.indexOf('</p>', start) + '</p>'.length;
  if (start < 0 || end < start) return joinParts('', '', html);
  return joinParts(html.slice(0, start), html.slice(start, end), html.slice(end));
}

/** Renders a page, and locates its excerpt: everything before `<!--more-->`, or else the first paragraph. */
export function renderWithExcerpt(tokens: Token[], source: string, render: (tokens: Token[]) => string): PageHtml {
  if (source.includes('<!--') && markMore(tokens)) return splitAtMore(render(tokens));
  const first = firstParagraphIn(tokens);
  if (first < 0) return joinParts('', '', render(tokens));
  const end = first + 3;
  return joinParts(render(tokens.slice(0, first)), render(tokens.slice(first, end)), render(tokens.slice(end)));
}
