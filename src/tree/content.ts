import { borrowBytes, type Chunks, textOfChunks } from '../base/chunks.ts';
import { hashOf } from '../base/hash.ts';
import { failure } from '../base/problems.ts';
import { absoluteUrl, isExternal } from '../base/url-paths.ts';
import { type Heading, walkMarkers } from '../markdown/document.ts';
import { escapeHtml, textOfHtml } from '../markdown/html/html-text.ts';
import { rewriteUrls } from '../markdown/html/html-urls.ts';
import { type Length, measureText } from '../markdown/html/word-count.ts';
import { parseMarkdown } from '../markdown/parser.ts';
import { withOwnFootnoteIds } from '../markdown/syntax/footnotes.ts';
import { printText } from '../render/print.ts';
import { type Entry, type Filling, labelOfEntry } from './core/entry.ts';
import { cachedOnEntry } from './core/memo.ts';
import { recordOf } from './core/public-names.ts';
import { linkPlan } from './texts/link-pages.ts';
import { headingsOf, planOf, planText } from './texts/plan.ts';
import { sectionOf } from './texts/sections.ts';
import type { Text } from './texts/text.ts';

/** A heading, with the headings below it. */
export interface TocItem extends Readonly<Heading> {
  readonly children: readonly TocItem[];
}

function filled(html: Buffer, fillings: readonly Filling[]): Chunks {
  if (fillings.length === 0) return [html];
  const chunks: (string | Buffer)[] = [];
  walkMarkers(
    html,
    (bytes) => chunks.push(bytes),
    (index, kind) => chunks.push((kind === '' ? fillings[index]?.html : fillings[index]?.end) ?? ''),
  );
  return chunks;
}

/** What is being printed, outermost first. */
const printing: { entry: Entry; key: string }[] = [];

/** Some of a page's HTML with its components. One of those may read any page's text, and so come back to this. */
function printed(entry: Entry, key: 'html' | 'excerpt', html: () => Buffer): string {
  return cachedOnEntry(entry, `printed ${key}`, () => {
    const start = printing.findIndex((each) => each.entry === entry && each.key === key);
    if (start >= 0) {
      const chain = [...printing.slice(start).map((each) => each.entry), entry].map(labelOfEntry).join(' → ');
      throw failure(
        'content-loop',
        entry.place,
        `a component here reads a text that needs its own result: ${chain}. Let it read "title" or "data" instead.`,
      );
    }
    printing.push({ entry, key });
    try {
      return printText(planOf(entry), html(), `${key} ${entry.address.path}`);
    } finally {
      printing.pop();
    }
  });
}

/** A page's HTML, with final URLs, in the pieces that it is kept in. */
export function chunksOf(entry: Entry): Chunks {
  const { makeHtml, document } = entry;
  const { leadHtml } = entry.facts;
  const { fillings, needsTemplates } = entry.linking;
  if (makeHtml) return [cachedOnEntry(entry, 'made', makeHtml)];
  if (needsTemplates)
    return [printed(entry, 'html', () => Buffer.concat([Buffer.from(leadHtml), document.html]))].filter(Boolean);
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
  const { fillings, needsTemplates } = entry.linking;
  const marked = html.subarray(excerpt.start, excerpt.end);
  const cut = needsTemplates
    ? printed(entry, 'excerpt', () => Buffer.concat([marked, Buffer.from(excerpt.closing)])).trim()
    : textOfChunks(filled(marked, fillings)).trim() + excerpt.closing;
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
export function tocOf(entry: Entry): readonly TocItem[] {
  const { document, facts } = entry;
  const { heading } = document.lead;
  const leading = heading && facts.showsHeading ? [{ id: heading.id, title: heading.text, level: 1 }] : [];
  const top: TocItem[] = [];
  const lists = [top];
  const open: { level: number; children: TocItem[] }[] = [];
  for (const { id, title, level } of [...leading, ...headingsOf(entry).filter(({ isUnlisted }) => !isUnlisted)]) {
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
  const document = parseMarkdown({ text: markdown }, entry.tree.records.markdown);
  const { problems } = entry.tree;
  const report: Text['report'] = (severity, _line, message, key) =>
    severity === 'hint'
      ? void problems.add({ code: 'invalid-call', severity, ...entry.place, message }, key)
      : warn(message);
  const text = { page: entry, document, label: entry.place.path ?? '', isOwn: false, report };
  const plan = planText(text);
  linkPlan(plan);
  const rendered = printText(plan, Buffer.from(sectionOf({ text, anchor: null }).html), markdown);
  if (document.ids.includes('fnref1')) return withOwnFootnoteIds(rendered, hashOf(markdown, 6));
  const opening = /^<p(?: dir="\w+")?>/.exec(rendered)?.[0];
  const isOneParagraph = opening !== undefined && rendered.indexOf('</p>') === rendered.length - '</p>\n'.length;
  return isOneParagraph ? rendered.slice(opening.length, -'</p>\n'.length) : rendered;
}

const NO_ORIGIN = 'http://site.invalid';

/** Some of a page's HTML for a feed, which is read away from the site. `publicUrl` is given each URL from the root. */
export function withAbsoluteUrls(
  { address, tree }: Entry,
  html: string,
  publicUrl = (url: string): string => absoluteUrl(tree.config.origin, url),
): string {
  const base = NO_ORIGIN + address.url;
  return rewriteUrls(html, (url) =>
    isExternal(url) || !URL.canParse(url, base) ? url : publicUrl(new URL(url, base).href.replace(NO_ORIGIN, '')),
  );
}
