import { lazy } from '../base/collections.ts';
import { escapeHtml, textOfHtml } from '../markdown/html/html-text.ts';
import type { Node } from '../tree/node.ts';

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
  const spaced = text
    .replace(/(?<=\p{L})’(?=\p{L})/gu, "'")
    .replace(/(?<=\S)[‒-―…·→](?=[\p{L}\p{N}])/gu, ' $& ')
    .replace(/[‐‑]/g, '-');
  if (SEGMENTED_LANGUAGE.test(language)) return spaced;
  // The segmenter takes quadratic time over a long run.
  const split = (run: string): string => Array.from(segmenter().segment(run), ({ segment }) => segment).join(' ');
  return spaced.replace(UNSPACED_TEXT(), (run) => ` ${run.replace(/.{1,500}/gu, split)} `);
}

/** What is indexed of a page: its title, description, terms and text, with the headings that results can lead to. */
export function searchDocumentOf(node: Node, language: string): string {
  const shown = (text: string): string => escapeHtml(withSeparateWords(text, language));
  const { html, title } = node;
  let [body, position] = ['', 0];
  for (const { 0: all, 1: level, 2: id, 3: heading = '', index } of html.matchAll(HEADING)) {
    if (level === undefined) continue;
    body += `${shown(textOfHtml(html.slice(position, index)))} <h${level} id="${id}">${shown(textOfHtml(heading))}</h${level}> `;
    position = index + all.length;
  }
  body += shown(textOfHtml(html.slice(position)));
  const terms = new Set([node.tags, ...Object.values(node.terms)].flat().map((term) => term.title));
  // Most descriptions are the start of the text.
  const about = [node.description, [...terms].join(', ')]
    .map(shown)
    .filter((each, index) => each && (index > 0 || !body.includes(each)));
  const head = `<meta data-pagefind-meta="title[content]" content="${escapeHtml(title)}">`;
  const start = `<h1>${shown(title)}</h1>${about.map((each) => `<p>${each}</p>`).join('')}`;
  return `<html lang="${escapeHtml(language)}"><head>${head}</head><body>${start} ${body}</body></html>`.toWellFormed();
}
