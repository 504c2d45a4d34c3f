import { errorsIn, type Note } from '../../base/problems.ts';
import { lineAt } from '../files/decode.ts';
import { leniently, readOtherFences, readUnopenedYaml, readUsualFences } from './fenced.ts';
import { type FrontMatter, holdsTellingKey, matchFrom, unreadable } from './front-matter.ts';
import { readHeaderLines, readJsonObject } from './unfenced.ts';

const FORMS = [readUsualFences, readOtherFences, readJsonObject, readUnopenedYaml, readHeaderLines];
const COMMENT = /(?:<!--[\s\S]*?-->|%%[\s\S]*?%%)\s*/y;
const HEADING = /#{1,6} .*\s*/y;
const CODE = /```|~~~|<pre|<code/y;
// A line that is only such a setting, in nearly any language: `draft = true`, `:draft: true`, `#+DRAFT: t`.
const SAYS_HIDDEN =
  /(?:^|[{,])[ \t<!#+:.%"'-]{0,20}(?:(?:(?:is_?)?draft|private)["']?[ \t]*[:=]+[ \t]*["']?(?:true|yes|t)|(?:dg-)?publish(?:ed)?["']?[ \t]*[:=]+[ \t]*["']?(?:false|no))["']?[ \t]*(?:$|[,;}]|-->|%%)/im;
const COMMENT_SAYS_DRAFT = /^[ \t.]*(?:<!--[ \t]*)?status:[ \t]*draft\b/im;
const LOOKED_AT = 4000;

function skip(pattern: RegExp, text: string, start: number): number {
  let end = start;
  while (matchFrom(pattern, text, end)) end = pattern.lastIndex;
  return end;
}

function isIndentedCode(text: string, start: number): boolean {
  return /(?: {4}|\t)$/.test(text.slice(Math.max(0, start - 4), start));
}

/** The offset of a line in the opening of a text that says not to publish it, though it is no front matter. Else -1. */
function offsetOfStrayDraft(text: string, afterComments: number): number {
  const start = matchFrom(HEADING, text, afterComments) ? HEADING.lastIndex : afterComments;
  const isCode = matchFrom(CODE, text, start) !== null || isIndentedCode(text, start);
  const blockEnd = text.indexOf('\n\n', start);
  const end = isCode ? start : blockEnd < 0 ? text.length : blockEnd;
  const opening = text.slice(0, Math.min(end, afterComments + LOOKED_AT)).replace(/^(?:```|~~~)[\s\S]*/m, '');
  const found = opening.search(SAYS_HIDDEN);
  return found < 0 ? opening.slice(0, afterComments).search(COMMENT_SAYS_DRAFT) : found;
}

/** Splits off front matter in any of its forms. A text that has none comes back whole. */
export function splitFrontMatter(text: string, notes: Note[]): FrontMatter {
  const first = Math.max(0, text.search(/\S/));
  const start = skip(COMMENT, text, first);
  for (const read of isIndentedCode(text, start) ? [readUsualFences] : FORMS) {
    // After a comment, dashes are only a fence if what follows could be nothing else.
    if (
      read === readUsualFences &&
      start > first &&
      !holdsTellingKey(
        text
          .slice(start, start + LOOKED_AT)
          .split('\n\n', 1)
          .join(),
      )
    )
      continue;
    const split = start > first ? leniently(notes, (found) => read(text, start, found)) : read(text, start, notes);
    if (split) return read === readUsualFences && start === first ? split : { ...split, wasText: true };
  }
  const stray = errorsIn(notes).length > 0 ? -1 : offsetOfStrayDraft(text, start);
  if (stray < 0) return { data: {}, bodyStart: 0 };
  const reason = 'this line seems to make it a draft, but is no front matter';
  const remedy = '. Put it between --- lines at the very top, or in backticks if it is text.';
  return unreadable(lineAt(text, stray), reason, remedy, notes);
}
