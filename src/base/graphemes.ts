import { lazy } from './collections.ts';

const segmenter = lazy(() => new Intl.Segmenter('en', { granularity: 'grapheme' }));

/** Text in which each character is one UTF-16 code unit, and one column wide. */
export const NARROW = /^[ -\u02ff\u0370-\u0482\u2010-\u2027]*$/;

/** The characters of a text as a reader sees them: a letter with its accents is one. */
export function graphemesOf(text: string): string[] {
  return NARROW.test(text) ? [...text] : Array.from(segmenter().segment(text), ({ segment }) => segment);
}
