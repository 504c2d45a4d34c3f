// Counts the words that `textOfHtml` would return, but in the UTF-8 bytes, which saves decoding each page.

import { BREAKING_ELEMENTS } from './html-text.ts';

const [LESS_THAN, GREATER_THAN, SLASH, SPACE] = [0x3c, 0x3e, 0x2f, 0x20];

/** Tag names are compared as base-36 numbers, so that no string is allocated for each tag. */
const idOfName = (name: string): number => Number.parseInt(name, 36);
const BREAKING_IDS = new Set(BREAKING_ELEMENTS.map(idOfName));
const SPECIAL_IDS = new Set(['script', 'style', 'svg', 'sup', 'math'].map(idOfName));
const SPECIAL_START = /^<(?:(!--)|(script|style|svg)|(sup) class="footnote-ref">|(math) alttext=")/i;

/** The id of the tag name at an offset, or 0 if no letter is there. */
function idAt(html: Buffer, start: number): number {
  for (let id = 0, index = start; ; index++) {
    const byte = html[index] ?? 0;
    const lower = byte | 0x20;
    if (lower >= 0x61 && lower <= 0x7a) id = id * 36 + lower - 0x57;
    else if (id > 0 && byte >= 0x30 && byte <= 0x39) id = id * 36 + byte - 0x30;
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

/** The length of the visible text of some HTML. */
export function measureText(html: Buffer): Length {
  let spaced = 0;
  let words = 0;
  let englishWords = 0;
  let isInWord = false;
  for (let index = 0; index < html.length; index++) {
    const byte = html[index] as number;
    if (byte === LESS_THAN) {
      const id = idAt(html, index + (html[index + 1] === SLASH ? 2 : 1));
      const special = id === 0 || SPECIAL_IDS.has(id) ? readSpecial(html, index) : null;
      const end = special?.end ?? (id === 0 ? -1 : endOfTag(html, index));
      if (special?.tex) {
        spaced += special.tex.split(' ').length - (isInWord ? 1 : 0);
        isInWord = true;
      }
      if (end >= 0) {
        if (isInWord && BREAKING_IDS.has(id)) isInWord = false;
        index = end;
        continue;
      }
    }
    if (byte <= SPACE) isInWord = false;
    else if (byte === 0xc2 && html[index + 1] === 0xa0) {
      // A no-break space.
      isInWord = false;
      index++;
    } else if (byte < 0xe0 || byte > 0xef) {
      if (!isInWord) spaced++;
      isInWord = true;
    } else {
      const code = ((byte & 15) << 12) | (((html[++index] as number) & 63) << 6) | ((html[++index] as number) & 63);
      const script = SCRIPTS.find(({ first, last }) => code >= first && code <= last);
      if (!script && /\s/.test(String.fromCharCode(code))) {
        isInWord = false;
        continue;
      }
      const isWidePunctuation = (code >= 0x3000 && code < 0x3040) || (code >= 0xff01 && code <= 0xff1f);
      if (script) englishWords += 1 / script.perWord;
      if (script || isWidePunctuation) words += script?.words ?? (isInWord ? 0 : 1);
      else if (!isInWord) spaced++;
      isInWord = (script?.words ?? null) === null;
    }
  }
  return { words: spaced + Math.ceil(words), englishWords: spaced + englishWords };
}
