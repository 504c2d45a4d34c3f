import type { Construct } from '../construct.ts';
import type { Document } from '../document.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

const TITLE_LINE = /(?<!\\)\{\{ ?#title +([^\n}]+?) *\}\}/g;
const WHOLE_TITLE_LINE = new RegExp(`^${TITLE_LINE.source}$`);

/** The title that such a line gave to a parsed text. */
export function titleOfLine(text: string, { cuts }: Document): string | undefined {
  const titles = cuts.map(([start, end]) => WHOLE_TITLE_LINE.exec(text.slice(start, end).trim())?.[1]);
  return titles.findLast(Boolean);
}

/** `{{#title A page}}`, which sets `headTitle` and shows nothing. */
export const titleLine: Construct = {
  name: 'components',
  mayBeIn: ({ text }) => text.includes('#title '),
  hide: (source) => matchesOutsideCode(source, TITLE_LINE).map(({ 0: typed, index }) => [index, index + typed.length]),
  startsAt: {},
};
