import { lazy } from '../base/collections.ts';
import { graphemesOf, NARROW } from '../base/graphemes.ts';
import { lazyLibrary } from '../base/libraries.ts';

const widths = lazyLibrary<typeof import('get-east-asian-width')>('get-east-asian-width');
const words = lazy(() => new Intl.Segmenter('th', { granularity: 'word' }));

/** Scripts that have no spaces, and in which a line may still only end between words. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** The places in a word where a line may end: after a hyphen, and around a Chinese or Japanese character. */
const BREAK =
  /(?:(?<=\p{L}[-–—/])(?=\p{L})|(?<=[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}，！？：；])|(?=[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}]))(?<![\p{Ps}\p{Pi}])(?![\p{Pe}\p{Pf}\p{Po}\p{M}ー々])/u;

/** Wide characters, such as Chinese ones, count as two. */
function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  return graphemesOf(text).reduce((sum, each) => sum + widths().eastAsianWidth(each.codePointAt(0) ?? 0), 0);
}

/** The parts of a word that a line may end between. One that is wider than a line may end anywhere. */
function partsOf(word: string, width: number): string[] {
  const parts = UNSPACED.test(word) ? Array.from(words().segment(word), ({ segment }) => segment) : word.split(BREAK);
  return parts.flatMap((part) => (widthOf(part) > width ? graphemesOf(part) : part));
}

/** Breaks a text into lines of at most `width` characters. Its own line breaks are kept. */
export function wrapText(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const paragraph of text.trim().split('\n').filter(Boolean)) {
    let line = '';
    for (const word of paragraph.split(/[ \t\r]+/).filter(Boolean)) {
      for (const [index, part] of partsOf(word, width).entries()) {
        const longer = line + (index === 0 && line !== '' ? ' ' : '') + part;
        const fits = line === '' || widthOf(longer) <= width;
        if (!fits) lines.push(line);
        line = fits ? longer : part;
      }
    }
    if (line !== '') lines.push(line);
  }
  return lines;
}
