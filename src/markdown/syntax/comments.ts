import { matchFrom } from '../../base/regexp.ts';
import type { Construct, RawSource, TextRange } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

const MARK = /(?<!\\)%%/g;
/** Up to the next line that starts a call of any kind. */
const DIAGRAM_BODY = String.raw`(?:(?!\n[ \t]*(?:\{\{[<%]|\{%|:::))[\s\S]){0,50000}\n[ \t]*`;
const DIAGRAM = new RegExp(
  [
    String.raw`\{\{[<%] *mermaid(?: [^\n/]*)?[>%]\}\}${DIAGRAM_BODY}\{\{[<%] *\/ ?mermaid\b`,
    String.raw`\{%-? *mermaid[ (][^\n]*%\}${DIAGRAM_BODY}\{%-? *end(?:mermaid)? *-?%\}`,
    `:::+ *mermaid *(?=\\n)${DIAGRAM_BODY}:::+ *$`,
  ]
    .map((pattern) => String.raw`^[ \t]*${pattern}`)
    .join('|'),
  'gm',
);

const MAYBE_NO_COMMENT =
  'the text from this %% to the next %% is left out as a comment, although the second %% starts a word. ' +
  'Write \\%% for a literal %%, or add a space after the end of the comment.';
const REST_LEFT_OUT = 'this %% comment is never closed, so the rest of the page is left out. End the comment';
const REST_PUBLISHED = 'this %% is never closed, so the text after it is published. End the comment';
const REMEDY = 'with %%, or write \\%% for a literal %%.';

/** Whether a `%%` is literal, as in `from 100%% to 50%%` or in a URL. */
function isText(text: string, offset: number, next: number | undefined): boolean {
  const before = text.slice(Math.max(0, offset - 200), offset);
  if (/:\/\/[^\s)\]>]*$/.test(before) && /^%%[\da-f]{2}/i.test(text.slice(offset, offset + 4))) return true;
  if (!/\d$/.test(before) || /\p{L}/u.test(text.charAt(offset + 2))) return false;
  const between = text.slice(offset + 2, next);
  // The next `%%` only closes this one if it could not open a comment itself.
  return (
    next === undefined || /\d$|\n[ \t]*\n/.test(between) || (/\s$/.test(between) && /^\S/.test(text.charAt(next + 2)))
  );
}

function findComments(source: RawSource): TextRange[] {
  const { text, note } = source;
  // A diagram has comments of its own, which start the same way.
  const diagrams = text.includes('mermaid') ? matchesOutsideCode(source, DIAGRAM) : [];
  const marks = matchesOutsideCode(source, MARK)
    .map(({ index }) => index)
    .filter((offset) => !diagrams.some(({ 0: typed, index }) => offset > index && offset < index + typed.length));
  const found: TextRange[] = [];
  for (let index = 0; index < marks.length; index++) {
    const [start, end] = [marks[index] as number, marks[index + 1]];
    if (isText(text, start, end)) continue;
    if (end !== undefined) {
      // As in `%%time and %%bash`. It may still be private, so it is removed.
      if (matchFrom(/(?<=\s)%%\p{L}/uy, text, end) && matchFrom(/%%\S/y, text, start))
        note('unclosed-comment', 'warning', start, MAYBE_NO_COMMENT);
      found.push([start, end + 2]);
      index++;
    } else if (matchFrom(/(?<=^[ \t>]{0,80})%%|(?<=\s)%%\p{L}{3}/muy, text, start)) {
      note('unclosed-comment', 'warning', start, `${REST_LEFT_OUT} ${REMEDY}`);
      found.push([start, text.length]);
    } else if (matchFrom(/(?<=\s)%% /y, text, start)) {
      note('unclosed-comment', 'hint', start, `${REST_PUBLISHED} ${REMEDY}`);
    }
  }
  return found;
}

/** `%%A private comment%%`, on one line or several. It is removed before anything else reads the text. */
export const comments: Construct = {
  name: 'comments',
  mayBeIn: ({ text }) => text.includes('%%'),
  hide: findComments,
  startsAt: {},
};
