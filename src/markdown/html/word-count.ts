// Counts the words that `textOfHtml` would return, but in the UTF-8 bytes, which saves decoding each page.

import { BREAKING_ELEMENTS } from './html-text.ts';

const [LESS_THAN, GREATER_THAN, SLASH, SPACE] = [0x3c, 0x3e, 0x2f, 0x20];

/** Tag names are compared as base-36 numbers of 30 bits, so that nothing is allocated for each tag. */
const ID_BITS = 0x3fffffff;
const idOfName = (name: string): number => idAt(Buffer.from(`<${name}>`), 0);
const BREAKING_IDS = new Set(BREAKING_ELEMENTS.map(idOfName));
const SPECIAL_IDS = new Set(['script', 'style', 'svg', 'sup', 'math'].map(idOfName));
const SPECIAL_START = /^<(?:(!--)|(script|style|svg)|(sup) class="footnote-ref">|(math) alttext=")/i;

/** The id of the opening or closing tag whose `<` is at an offset, or 0 if no name follows. */
function idAt(html: Buffer, start: number): number {
  for (let id = 0, index = start + (html[start + 1] === SLASH ? 2 : 1); ; index++) {
    const byte = html[index] ?? 0;
    const lower = byte | 0x20;
    if (lower >= 0x61 && lower <= 0x7a) id = (Math.imul(id, 36) + lower - 0x57) & ID_BITS;
    else if (id > 0 && byte >= 0x30 && byte <= 0x39) id = (Math.imul(id, 36) + byte - 0x30) & ID_BITS;
    else return id;
  }
}

/** The offset of the `>` that ends a tag, or -1 if the `<` is only text. */
function endOfTag(html: Buffer, start: number): number {
  let end = start + 1;
  while (end < html.length && html[end] !== GREATER_THAN && html[end] !== LESS_THAN) end++;
  return html[end] === GREATER_THAN ? end : -1;
}

/** Reads a comment, an invisible element or math: the offset of its last byte, and the TeX that replaces it. */
function readSpecial(html: Buffer, start: number): { end: number; tex: string } | null {
  const [opening, comment, hidden, footnote, math] =
    SPECIAL_START.exec(html.toString('latin1', start, start + 26)) ?? [];
  if (opening === undefined) return null;
  const closing = comment ? '-->' : `</${hidden ?? footnote ?? math}>`;
  const from = start + opening.length;
  const end = html.indexOf(closing, from);
  const tex = math ? html.toString('latin1', from, html.indexOf('"', from)) : '';
  return { end: end < 0 ? html.length : end + closing.length - 1, tex };
}

/**
 * Writing systems whose words cannot be counted by spaces. `perWord` characters take as long to read as one English
 * word, and each character adds `words` to the word count.
 */
const SCRIPTS = [
  { first: 0xe00, last: 0xeff, perWord: 5, words: 1 / 5 }, // Thai and Lao
  { first: 0xf00, last: 0x109f, perWord: 7, words: 1 / 7 }, // Tibetan and Burmese
  { first: 0x1780, last: 0x17ff, perWord: 6, words: 1 / 6 }, // Khmer
  { first: 0x3040, last: 0x30ff, perWord: 3, words: 1 }, // Kana
  { first: 0x3100, last: 0x9fff, perWord: 1.6, words: 1 }, // Chinese characters
  { first: 0xac00, last: 0xd7af, perWord: 2.2, words: null }, // Korean, which has spaces but denser words
];

export interface Length {
  /** Chinese and Japanese have no spaces, so each of their characters counts as a word. */
  words: number;
  /** The number of English words that take as long to read. */
  englishWords: number;
}

/** A count of the words that are separated by spaces. */
interface Count {
  spaced: number;
  isInWord: boolean;
}

/**
 * Counts ASCII text and ordinary tags, and returns the offset of anything else. Most of a page is read here. The rare
 * cases are kept out, as the first of each would make V8 discard this function's optimized code.
 */
function countPlain(html: Buffer, start: number, count: Count): number {
  const { length } = html;
  let { spaced } = count;
  let inWord = count.isInWord ? 1 : 0;
  let index = start;
  for (; index < length; index++) {
    const byte = html[index] as number;
    if (byte >= 0x80) break;
    if (byte === LESS_THAN) {
      const id = idAt(html, index);
      const end = id === 0 || SPECIAL_IDS.has(id) ? -1 : endOfTag(html, index);
      if (end < 0) break;
      if (inWord === 1 && BREAKING_IDS.has(id)) inWord = 0;
      index = end;
    } else {
      // Arithmetic, as a branch here would be mispredicted twice for each word.
      const isVisible = (SPACE - byte) >>> 31;
      spaced += isVisible & ~inWord;
      inWord = isVisible;
    }
  }
  count.spaced = spaced;
  count.isInWord = inWord === 1;
  return index;
}

/** Counts one special element or character, and returns the offset after it. `SCRIPTS` are counted in `unspaced`. */
function countOther(html: Buffer, index: number, count: Count, unspaced: Length): number {
  const byte = html[index] as number;
  if (byte === LESS_THAN) {
    const special = readSpecial(html, index);
    const isTag = idAt(html, index) !== 0;
    const end = special?.end ?? (isTag ? endOfTag(html, index) : -1);
    if (special?.tex) {
      count.spaced += special.tex.split(' ').length - (count.isInWord ? 1 : 0);
      count.isInWord = true;
    }
    if (end >= 0) return end + 1;
  }
  const size = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;
  let code = size === 1 ? byte : byte & (0x7f >> size);
  for (let next = 1; next < size; next++) code = (code << 6) | ((html[index + next] ?? 0) & 63);
  const script = code < 0xe00 ? undefined : SCRIPTS.find(({ first, last }) => code >= first && code <= last);
  const isSpace = code === 0xa0 || (size === 3 && !script && /\s/.test(String.fromCharCode(code)));
  const isWidePunctuation = (code > 0x3000 && code < 0x3040) || (code >= 0xff01 && code <= 0xff1f);
  if (script) unspaced.englishWords += 1 / script.perWord;
  if (script || isWidePunctuation) unspaced.words += script?.words ?? (count.isInWord ? 0 : 1);
  else if (!count.isInWord && !isSpace) count.spaced++;
  count.isInWord = !isSpace && (script?.words ?? null) === null;
  return index + size;
}

/** The length of the visible text of some HTML. */
export function measureText(html: Buffer): Length {
  const count = { spaced: 0, isInWord: false };
  const unspaced = { words: 0, englishWords: 0 };
  let index = countPlain(html, 0, count);
  while (index < html.length) index = countPlain(html, countOther(html, index, count, unspaced), count);
  return { words: count.spaced + Math.ceil(unspaced.words), englishWords: count.spaced + unspaced.englishWords };
}
