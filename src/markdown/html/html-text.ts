import { markdownIt } from '../library.ts';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const COMMON_ENTITIES = new Map(Object.entries(ESCAPES).map(([character, entity]) => [entity, character]));
const INVISIBLE =
  /<!--[\s\S]*?(?:-->|$)|<(script|style|svg)\b[\s\S]*?(?:<\/\1>|$)|<sup class="footnote-ref">.*?<\/sup>/gi;
// Math is replaced with its TeX source. With only the tags stripped, the fraction 1/2 would read as 12.
const MATH = /<math alttext="([^"]*)"[\s\S]*?(?:<\/math>|$)/g;

/** The elements whose tags separate words: blocks, list items, table parts and line breaks. */
export const BREAKING_ELEMENTS: readonly string[] = [
  'p div br hr pre blockquote h1 h2 h3 h4 h5 h6 hgroup ul ol menu li dl dt dd table caption thead tbody tfoot tr th td',
  'address article aside center details dialog figcaption figure footer header main nav section summary',
  'form fieldset legend option',
].flatMap((names) => names.split(' '));

const BREAKING_TAG = new RegExp(`</?(?:${BREAKING_ELEMENTS.join('|')})\\b[^<>]*>`, 'gi');
const TAG = /<\/?[a-z][^<>]*>/gi;

/** Escapes a string for HTML text or a double-quoted attribute. */
export function escapeHtml(text: string): string {
  return /[&<>"]/.test(text) ? text.replace(/[&<>"]/g, (character) => ESCAPES[character] as string) : text;
}

let decodeRareEntity: ((entity: string) => string) | undefined;

export function decodeEntities(html: string): string {
  if (!html.includes('&')) return html;
  return html.replace(/&#?\w{1,32};/g, (entity) => {
    const common = COMMON_ENTITIES.get(entity);
    if (common !== undefined) return common;
    decodeRareEntity ??= markdownIt()().utils.unescapeAll;
    return decodeRareEntity(entity);
  });
}

/** The visible text of some HTML, on one line. */
export function textOfHtml(html: string): string {
  const bare = html.replace(INVISIBLE, '').replace(MATH, '$1').replace(BREAKING_TAG, ' ').replace(TAG, '');
  return decodeEntities(bare.replace(/\s{2,}|[^\S ]/g, ' ').trim());
}

/** Above this height, an image may be wider than a phone, and must be free to shrink. */
const MAX_FIXED_HEIGHT = 200;

/** The style that keeps an image's `height` attribute in force, where a theme sets `height: auto`. */
export function heightStyle(height: string): string | null {
  const pixels = /^\d+(?:px)?$/.test(height) ? Number.parseInt(height, 10) : null;
  return pixels === null ? null : `${pixels > MAX_FIXED_HEIGHT ? 'max-' : ''}height:${pixels}px;object-fit:contain`;
}
