import { borrowBytes, type Chunks, textOfChunks } from '../base/chunks.ts';
import { hashOf } from '../base/hash.ts';
import { fillSlots, type Heading } from '../markdown/document.ts';
import { escapeHtml, textOfHtml } from '../markdown/html-text.ts';
import { parseMarkdown } from '../markdown/parser.ts';
import { withOwnFootnoteIds } from '../markdown/syntax/footnotes.ts';
import type { Length } from '../markdown/word-count.ts';
import { measureText } from '../markdown/word-count.ts';
import type { Entry, Filling } from './core/entry.ts';
import { cachedOnEntry } from './core/memo.ts';
import { recordOf } from './core/public-names.ts';
import { linkSlots } from './links/link-pages.ts';

/** A heading, with the headings below it. */
export interface TocItem extends Readonly<Heading> {
  readonly children: readonly TocItem[];
}

function filled(html: Buffer, fillings: readonly Filling[]): Chunks {
  return fillings.length === 0
    ? [html]
    : fillSlots(html, (index, isEnd) => (isEnd ? fillings[index]?.end : fillings[index]?.html) ?? '');
}

/** A page's HTML, with final URLs, in the pieces that it is kept in. */
export function chunksOf(entry: Entry): Chunks {
  const { makeHtml, document } = entry;
  const { leadHtml } = entry.facts;
  const { fillings } = entry.linking;
  if (makeHtml) return [cachedOnEntry(entry, 'made', makeHtml)];
  const body = document.html.length === 0 ? [] : filled(document.html, fillings);
  return leadHtml === '' ? body : [...filled(Buffer.from(leadHtml), fillings), ...body];
}

/** A page's HTML, with final URLs. */
export function htmlOf(entry: Entry): string {
  return textOfChunks(chunksOf(entry));
}

/** A page's excerpt. It is shown on other pages, so it has no footnote marks, and its anchors name their page. */
export function excerptOf(entry: Entry): string {
  const { html, excerpt } = entry.document;
  const cut =
    textOfChunks(filled(html.subarray(excerpt.start, excerpt.end), entry.linking.fillings)).trim() + excerpt.closing;
  if (!cut.includes('#')) return cut;
  const withoutMarks = cut.replace(/<sup class="footnote-ref">.*?<\/sup>/g, '');
  return withoutMarks.replace(
    /(<a\s(?:[^<>]*\s)?href=["'])#/g,
    (_, start: string) => `${start}${escapeHtml(entry.address.url)}#`,
  );
}

/** The words of a page's excerpt. Where that is only pictures or badges, those of its first paragraph that has some. */
export function firstWordsOf(entry: Entry, excerpt: string): string {
  const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);
  const text = textOfHtml(excerpt);
  if (hasWords(text) || entry.makeHtml || entry.document.html.length === 0) return text;
  for (const [paragraph] of htmlOf(entry).matchAll(/<p(?![^\s>]| class="markdown-alert-title")[\s\S]*?(?:<\/p>|$)/g)) {
    if (hasWords(textOfHtml(paragraph))) return textOfHtml(paragraph);
  }
  return text;
}

/** How long a page's text is. */
export function lengthOfText(entry: Entry): Length {
  return cachedOnEntry(entry, 'length', () => measureText(borrowBytes(chunksOf(entry))));
}

/** A page's HTML for where another page prints it. Its footnotes then need ids that no other text has. */
export function chunksElsewhere(entry: Entry): Chunks {
  if (!entry.document.ids.includes('fnref1')) return chunksOf(entry);
  return [withOwnFootnoteIds(htmlOf(entry), hashOf(entry.address.path, 6))];
}

/** A page's headings, nested by level. */
export function tocOf({ document, facts }: Entry): readonly TocItem[] {
  const { heading } = document.lead;
  const leading = heading && facts.showsHeading ? [{ id: heading.id, title: heading.text, level: 1 }] : [];
  const top: TocItem[] = [];
  const lists = [top];
  const open: { level: number; children: TocItem[] }[] = [];
  for (const { id, title, level } of [...leading, ...document.headings]) {
    while ((open.at(-1)?.level ?? 0) >= level) open.pop();
    const item = Object.freeze(recordOf('a heading', { id, title, level, children: [] }));
    (open.at(-1)?.children ?? top).push(item);
    open.push(item);
    lists.push(item.children);
  }
  for (const list of lists) Object.freeze(list);
  return top;
}

/** Renders Markdown from data as if it stood on a page. A single paragraph comes without its `<p>`. */
export function renderOnPage(entry: Entry, markdown: string, warn: (message: string) => void): string {
  const { lead, html, slots, ids } = parseMarkdown(markdown, entry.tree.config);
  const whole = (lead.heading?.html ?? '') + (lead.date?.html ?? '') + (lead.tags?.html ?? '') + html;
  const { fillings } = linkSlots(entry, slots, warn);
  const rendered = textOfChunks(filled(Buffer.from(whole), fillings));
  if (ids.includes('fnref1')) return withOwnFootnoteIds(rendered, hashOf(markdown, 6));
  const opening = /^<p(?: dir="\w+")?>/.exec(rendered)?.[0];
  const isOneParagraph = opening !== undefined && rendered.indexOf('</p>') === rendered.length - '</p>\n'.length;
  return isOneParagraph ? rendered.slice(opening.length, -'</p>\n'.length) : rendered;
}
