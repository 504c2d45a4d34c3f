import { matchFrom } from '../../source/front-matter/front-matter.ts';
import type { Construct, Hiding, TextRange } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

const MARK = /(?<!\\)%%/g;

/** In `from 100%% to 50%%` and in a URL, the signs are text. */
function isText(text: string, offset: number, next: number | undefined): boolean {
  const before = text.slice(Math.max(0, offset - 200), offset);
  if (/:\/\/[^\s)\]>]*$/.test(before) && /^%%[\da-f]{2}/i.test(text.slice(offset, offset + 4))) return true;
  if (!/\d$/.test(before) || /\p{L}/u.test(text.charAt(offset + 2))) return false;
  const between = text.slice(offset + 2, next);
  // The next pair closes this one only where it could not open a comment of its own.
  return (
    next === undefined || /\d$|\n[ \t]*\n/.test(between) || (/\s$/.test(between) && /^\S/.test(text.charAt(next + 2)))
  );
}

function findComments(source: Hiding): TextRange[] {
  const { text, note } = source;
  const marks = matchesOutsideCode(source, MARK).map(({ index }) => index);
  const found: TextRange[] = [];
  for (let index = 0; index < marks.length; index++) {
    const [start, end] = [marks[index] as number, marks[index + 1]];
    if (isText(text, start, end)) continue;
    if (end !== undefined) {
      // As in `%%time and %%bash`. It may be private all the same, so it goes.
      if (matchFrom(/(?<=\s)%%\p{L}/uy, text, end) && matchFrom(/%%\S/y, text, start)) {
        note(
          'unclosed-comment',
          'warning',
          start,
          'all from this %% to the next, which starts a word, is left out as a comment. Write \\%% for the signs themselves, or a space after the end of a comment.',
        );
      }
      found.push([start, end + 2]);
      index++;
    } else if (matchFrom(/(?<=^[ \t>]{0,80})%%|(?<=\s)%%\p{L}{3}/muy, text, start)) {
      note(
        'unclosed-comment',
        'warning',
        start,
        'this %% comment is never closed, so the rest of the page is left out. End it with %%, or write \\%% for the signs themselves.',
      );
      found.push([start, text.length]);
    } else if (matchFrom(/(?<=\s)%% /y, text, start)) {
      note(
        'unclosed-comment',
        'hint',
        start,
        'this %% is never closed, so what follows is published. End the comment with %%, or write \\%% for the signs themselves.',
      );
    }
  }
  return found;
}

/** `%%A private remark%%`, within a line or over many. It is gone before anything else reads the text. */
export const comments: Construct = {
  name: 'comments',
  mayBeIn: ({ text }) => text.includes('%%'),
  hide: findComments,
  startsAt: {},
};
