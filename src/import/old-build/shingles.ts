import { matchFrom } from '../../base/regexp.ts';

// Texts are compared by their shingles: the hashes of each three words in a row. Markup and punctuation do not count.

/** Elements whose content differs between generators, or is not a page's own. */
const SKIPPED_ELEMENT = /<(script|style|svg|math|pre|nav)[\s>]|<!--/iy;
const NUMERIC_ENTITY = /&#(?:x([\da-f]{1,6})|(\d{1,7}));|&\w{1,32};/iy;
const LETTER = /[\p{L}\p{N}\p{M}]/u;
/** From here on are the scripts that have no spaces, so each character counts as a word. */
const FIRST_IDEOGRAPH = 0x2e80;
const [LESS_THAN, AMPERSAND, SPACE] = [0x3c, 0x26, 0x20];

const isLetterByCode = new Int8Array(0x10000);

function isLetter(code: number): boolean {
  if (code > 0xffff) return false;
  isLetterByCode[code] ||= LETTER.test(String.fromCharCode(code)) ? 1 : -1;
  return isLetterByCode[code] === 1;
}

function offsetOf(html: string, text: string, from: number): number {
  const offset = html.indexOf(text, from);
  return offset < 0 ? html.length : offset;
}

/** The shingles of some HTML, in order. It is read in one pass, since an old build can have gigabytes of it. */
export function shinglesOf(typed: string): number[] {
  const html = typed.normalize();
  const shingles: number[] = [];
  let [word, last, beforeLast] = [0, 0, 0];
  const endWord = (): void => {
    if (word === 0) return;
    // 30 bits stay a small integer in V8.
    if (beforeLast !== 0) shingles.push((Math.imul(Math.imul(beforeLast, 961) + last, 0x9e3779b1) + word) & 0x3fffffff);
    beforeLast = last;
    last = word;
    word = 0;
  };
  for (let index = 0; index <= html.length; index++) {
    let code = index < html.length ? html.charCodeAt(index) : SPACE;
    if (code === LESS_THAN || code === 0) {
      endWord();
      const skipped = matchFrom(SKIPPED_ELEMENT, html, index);
      if (skipped) index = offsetOf(html, skipped[1] ? `</${skipped[1]}` : '-->', index);
      // Words on both sides of a gap, such as a slot marker, are not in a row on the old page.
      if (skipped || code === 0) last = beforeLast = 0;
      index = offsetOf(html, code === 0 ? '\0' : '>', index + 1);
      continue;
    }
    if (code === AMPERSAND) {
      const [entity = '&', hex, decimal] = matchFrom(NUMERIC_ENTITY, html, index) ?? [];
      code = hex ? Number.parseInt(hex, 16) : Number(decimal ?? SPACE);
      index += entity.length - 1;
    }
    if (code >= FIRST_IDEOGRAPH || !isLetter(code)) endWord();
    if (isLetter(code)) word = Math.imul(word ^ code, 0x01000193) || 1;
    if (code >= FIRST_IDEOGRAPH) endWord();
  }
  return shingles;
}
