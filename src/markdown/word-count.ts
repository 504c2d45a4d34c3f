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

/** Whether a character that starts with these bytes is kana or a Chinese character. */
function isIdeograph(first: number, second: number): boolean {
  return (first >= 0xe4 && first <= 0xe9) || (first === 0xe3 && second >= 0x81);
}

/**
 * The words that a reader sees in some HTML, counted in its UTF-8, which spares decoding it.
 * Chinese and Japanese have no spaces, so each of their characters is one.
 */
export function countWords(html: Buffer): number {
  let words = 0;
  let isInWord = false;
  for (let index = 0; index < html.length; index++) {
    const byte = html[index] as number;
    // Between blocks there is always a line end as well, so a tag parts no words.
    if (byte === LESS_THAN) index = endOfMarkup(html, index);
    else if (byte <= SPACE) isInWord = false;
    else if (byte >= 0xe3 && isIdeograph(byte, html[index + 1] as number)) {
      words++;
      index += 2;
      isInWord = false;
    } else if (!isInWord) {
      words++;
      isInWord = true;
    }
  }
  return words;
}
