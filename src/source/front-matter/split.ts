import { errorsIn, type Note } from '../../base/problems.ts';
import { matchFrom } from '../../base/regexp.ts';
import { lineAt } from '../files/decode.ts';
import { draftKeysIn } from './draft-keys.ts';
import { leniently, readOtherFences, readStandardFences, readUnopenedYaml } from './fenced.ts';
import { type FrontMatter, hasTypicalKey, unreadable } from './front-matter.ts';
import { readHeaderLines, readJsonObject } from './unfenced.ts';

const FORMATS = [readStandardFences, readOtherFences, readJsonObject, readUnopenedYaml, readHeaderLines];
const COMMENT = /(?:<!--[\s\S]*?-->|%%[\s\S]*?%%)\s*/y;
const HEADING = /#{1,6} .*\s*/y;
const CODE = /```|~~~|<pre|<code/y;
// A line that only marks a draft, in nearly any syntax: `draft = true`, `:draft: true`, `#+DRAFT: t`.
const DRAFT_MARKER =
  /(?:^|[{,])[ \t<!#+:.%"'-]{0,20}(?:(?:(?:is_?)?draft|private)["']?[ \t]*[:=]+[ \t]*["']?(?:true|yes|t)|(?:dg-)?publish(?:ed)?["']?[ \t]*[:=]+[ \t]*["']?(?:false|no))["']?[ \t]*(?:$|[,;}]|-->|%%)/im;
// A key and its value on one line, as YAML or TOML would read them but for full-width characters.
const KEY_LINE = /^["']?([\w.-]+)["']? *[:=] *["']?([^"'#\n]*)/;
const DRAFT_STATUS = /^[ \t.]*(?:<!--[ \t]*)?status:[ \t]*draft\b/im;
/** The full-width forms of ASCII, which input methods for Chinese and Japanese type. */
const FULL_WIDTH = /[\uff01-\uff5e\u3000]/g;
const SEARCH_LENGTH = 4000;

function skip(pattern: RegExp, text: string, start: number): number {
  let end = start;
  while (matchFrom(pattern, text, end)) end = pattern.lastIndex;
  return end;
}

function isIndentedCode(text: string, start: number): boolean {
  return /(?: {4}|\t)$/.test(text.slice(Math.max(0, start - 4), start));
}

/** The offset of a draft marker that is near the top of a text but outside front matter, or -1. */
function offsetOfStrayDraft(text: string, afterComments: number): number {
  const start = matchFrom(HEADING, text, afterComments) ? HEADING.lastIndex : afterComments;
  const isCode = matchFrom(CODE, text, start) !== null || isIndentedCode(text, start);
  const blockEnd = text.indexOf('\n\n', start);
  const end = isCode ? start : blockEnd < 0 ? text.length : blockEnd;
  const opening = text.slice(0, Math.min(end, afterComments + SEARCH_LENGTH)).replace(/^(?:```|~~~)[\s\S]*/m, '');
  // Each replacement has the same length, so offsets stay valid.
  const found = opening.replace(FULL_WIDTH, (each) => each.normalize('NFKC')).search(DRAFT_MARKER);
  return found < 0 ? opening.slice(0, afterComments).search(DRAFT_STATUS) : found;
}

/** The offset of a front matter line such as `draft：true`, whose key or colon is typed in full width, or -1. */
function offsetOfFullWidthDraft(block: string): number {
  if (block.search(FULL_WIDTH) < 0) return -1;
  const isDraft = (line: string): boolean => {
    const [, key, value = ''] = KEY_LINE.exec(line.normalize('NFKC')) ?? [];
    if (key === undefined || line.slice(0, line.search(/[:=：＝]/) + 2).search(FULL_WIDTH) < 0) return false;
    return draftKeysIn({ [key]: value.trim() }).length > 0;
  };
  return [...block.matchAll(/^.+/gm)].find(([line]) => isDraft(line))?.index ?? -1;
}

function splitAnyFormat(text: string, notes: Note[]): FrontMatter {
  const first = Math.max(0, text.search(/\S/));
  const start = skip(COMMENT, text, first);
  // After a comment, dashes only open front matter if a typical key follows.
  const mayBeFenced =
    start === first || hasTypicalKey(text.slice(start, start + SEARCH_LENGTH).split('\n\n', 1)[0] ?? '');
  for (const read of isIndentedCode(text, start) ? [readStandardFences] : FORMATS) {
    if (read === readStandardFences && !mayBeFenced) continue;
    const split = start > first ? leniently(notes, (found) => read(text, start, found)) : read(text, start, notes);
    if (split) return read === readStandardFences && start === first ? split : { ...split, wasText: true };
  }
  const stray = errorsIn(notes).length > 0 ? -1 : offsetOfStrayDraft(text, start);
  if (stray < 0) return { data: {}, bodyStart: 0 };
  const reason = 'a line that is not front matter seems to mark it as a draft';
  const remedy =
    '. Put that line between --- lines at the very top of the file, or in backticks if it is ordinary text.';
  return unreadable(lineAt(text, stray), reason, remedy, notes);
}

/** Parses front matter in any supported format. Without any, the body is the whole text. */
export function splitFrontMatter(text: string, notes: Note[]): FrontMatter {
  const found: Note[] = [];
  const split = splitAnyFormat(text, found);
  const offset = offsetOfFullWidthDraft(text.slice(0, split.bodyStart));
  if (offset < 0) {
    for (const note of found) notes.push(note);
    return split;
  }
  const reason = 'a line with full-width characters seems to mark it as a draft';
  return unreadable(lineAt(text, offset), reason, '. Type that line in ASCII, as in "draft: true".', notes);
}
