import { borrowBytes, type Chunks, textOfChunks } from '../../base/chunks.ts';
import { lazy } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { encodePath } from '../../base/url-paths.ts';
import { escapeHtml, textOfHtml } from '../../markdown/html/html-text.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import type { Nodes } from '../../tree/nodes.ts';

/** A heading with an id. The other two hold markup that is not shown. */
const HEADING =
  /<!--[\s\S]*?-->|<script\b[\s\S]*?<\/script>|<h([1-6])\s(?:[^<>]*\s)?id="([^"]+)"[^<>]*>([\s\S]*?)<\/h\1>/g;
/** Pagefind only splits these languages into words. */
const SEGMENTED_LANGUAGE = /^(?:zh|ja|th)\b/;
const UNSPACED_TEXT = lazy(() => /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Thai}\uff01-\uff1f]+/gu);

const segmenter = lazy(() => new Intl.Segmenter('zh', { granularity: 'word' }));

/** Pagefind splits words at spaces and ASCII punctuation, and would index `l’orange` or `melon—kiwi` as one word. */
function withSeparateWords(text: string, language: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text;
  // A pattern that starts with a lookbehind is tried at every position, which is several times slower.
  const spaced = text
    .replace(/’(?<=\p{L}.)(?=\p{L})/gu, "'")
    .replace(/[‒-―…·→](?<=\S.)(?=[\p{L}\p{N}])/gu, ' $& ')
    .replace(/[‐‑]/g, '-');
  if (SEGMENTED_LANGUAGE.test(language)) return spaced;
  // The segmenter takes quadratic time over a long run.
  const split = (run: string): string => Array.from(segmenter().segment(run), ({ segment }) => segment).join(' ');
  return spaced.replace(UNSPACED_TEXT(), (run) => ` ${run.replace(/.{1,500}/gu, split)} `);
}

/** A page as Pagefind gets it. */
export interface SearchDocument {
  url: string;
  content: string;
}

/** What is indexed of a page. Its layout is not, so search works with any theme and skips menus. */
export interface SearchedPage {
  url: string;
  language: string;
  title: string;
  description: string;
  terms: string;
  html: Chunks;
}

/** The entries that are in the index. */
export function searchedEntriesOf({ trees }: Tree): Entry[] {
  return trees
    .flatMap(({ pages, extras }) => pages.concat(extras.filter(({ taxonomy }) => taxonomy)))
    .filter(({ page, facts }) => page && !facts.visibility.isOutOfSearch && facts.role !== 'search');
}

/** Throws a `SiteError` if a component in the page's text fails. */
export function searchedPageOf(entry: Entry, nodes: Nodes): SearchedPage {
  const { tags, terms } = entry.edges;
  return {
    url: encodePath(entry.address.path),
    language: entry.tree.config.language.toLowerCase(),
    title: entry.title,
    description: nodes.of(entry).description,
    terms: [...new Set([...tags, ...terms].map(({ title }) => title))].join(', '),
    html: nodes.content.htmlOf(entry),
  };
}

/** A hash of all that a page's document is made from. It takes a twentieth of the time that the document does. */
export function hashOfPage({ url, language, title, description, terms, html }: SearchedPage): string {
  return hashOf(borrowBytes([`${url}\0${language}\0${title}\0${description}\0${terms}\0`, ...html]));
}

/** A page as plain text, with the headings that results can lead to. */
export function documentOf({ url, language, title, description, terms, html: chunks }: SearchedPage): SearchDocument {
  const shown = (text: string): string => escapeHtml(withSeparateWords(text, language));
  const html = textOfChunks(chunks);
  let [body, position] = ['', 0];
  for (const { 0: all, 1: level, 2: id, 3: heading = '', index } of html.matchAll(HEADING)) {
    if (level === undefined) continue;
    body += `${shown(textOfHtml(html.slice(position, index)))} <h${level} id="${id}">${shown(textOfHtml(heading))}</h${level}> `;
    position = index + all.length;
  }
  body += shown(textOfHtml(html.slice(position)));
  // Most descriptions are the start of the text.
  const about = [description, terms].map(shown).filter((each, index) => each && (index > 0 || !body.includes(each)));
  const head = `<meta data-pagefind-meta="title[content]" content="${escapeHtml(title)}">`;
  const start = `<h1>${shown(title)}</h1>${about.map((each) => `<p>${each}</p>`).join('')}`;
  const content = `<html lang="${escapeHtml(language)}"><head>${head}</head><body>${start} ${body}</body></html>`;
  return { url, content: content.toWellFormed() };
}
