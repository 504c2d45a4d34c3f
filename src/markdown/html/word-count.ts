const [LESS_THAN, GREATER_THAN, SPACE] = [0x3c, 0x3e, 0x20];

/** How each part of HTML that a reader does not see starts and ends. */
const UNSEEN = [
  ['<!--', '-->'],
  ['<script', '</script>'],
  ['<style', '</style>'],
  ['<svg', '</svg>'],
  ['<sup class="footnote-ref">', '</sup>'],
] as const;

/** The offset of the last byte of a tag, or of all that it hides. */
function endOfMarkup(html: Buffer, start: number): number {
  const second = html[start + 1];
  const third = html[start + 2];
  // Nearly every tag is passed over here, `<span>` most of all.
  if (second === 0x21 || (second === 0x73 && third !== 0x70)) {
    const head = html.toString('latin1', start, start + 26);
    const closing = UNSEEN.find(([opening]) => head.startsWith(opening))?.[1];
    if (closing !== undefined) {
      const end = html.indexOf(closing, start);
      return end < 0 ? html.length : end + closing.length - 1;
    }
  }
  let end = start;
  while (end < html.length && html[end] !== GREATER_THAN) end++;
  return end;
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

/** The length of what a reader sees in some HTML, counted in its UTF-8, which spares decoding it. */
export function measureText(html: Buffer): Length {
  let spaced = 0;
  let words = 0;
  let englishWords = 0;
  let isInWord = false;
  for (let index = 0; index < html.length; index++) {
    const byte = html[index] as number;
    // Between blocks there is always a line end as well, so a tag parts no words.
    if (byte === LESS_THAN) index = endOfMarkup(html, index);
    else if (byte <= SPACE) isInWord = false;
    else if (byte < 0xe0 || byte > 0xef) {
      if (!isInWord) spaced++;
      isInWord = true;
    } else {
      const code = ((byte & 15) << 12) | (((html[++index] as number) & 63) << 6) | ((html[++index] as number) & 63);
      const script = SCRIPTS.find(({ first, last }) => code >= first && code <= last);
      const isWidePunctuation = (code >= 0x3000 && code < 0x3040) || (code >= 0xff01 && code <= 0xff1f);
      if (script) englishWords += 1 / script.perWord;
      if (script || isWidePunctuation) words += script?.words ?? (isInWord ? 0 : 1);
      else if (!isInWord) spaced++;
      isInWord = (script?.words ?? null) === null;
    }
  }
  return { words: spaced + Math.ceil(words), englishWords: spaced + englishWords };
}
