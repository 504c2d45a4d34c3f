import { matchFrom } from '../../base/regexp.ts';
import { commaListOf, type Data, isData, setValue, textOf, textsOf } from '../fields.ts';
import { countLineEnds, lineAt } from '../files/decode.ts';
import { readJsonFields } from '../formats/json.ts';
import { draftKeysIn } from './draft-keys.ts';
import { leniently } from './fenced.ts';
import { type FormatReader, hasTypicalKey, isTooLong, isTypicalKey, unreadable } from './front-matter.ts';

const JSON_START = /\{\s*"/y;
const JSON_PART = /"(?:[^"\\\n]|\\.)*"?|[{}]/g;
const HEADER_LINE = /([a-z][\w-]{0,39}(?: [\w-]{1,20}){0,2}):(?:[ \t]+([^\n]*))?(?:\n|$)/iy;
const CONTINUED_LINE = /[ \t]+(\S[^\n]*)(?:\n|$)/y;

/** The offset after the brace that closes the one at `start`, or -1. */
function endOfObject(text: string, start: number): number {
  let depth = 0;
  for (let part = matchFrom(JSON_PART, text, start); part; part = JSON_PART.exec(text)) {
    if (part[0] === '{') depth++;
    else if (part[0] === '}' && --depth === 0) return JSON_PART.lastIndex;
  }
  return -1;
}

/** A JSON object. One with no typical front matter key is page text. */
export const readJsonObject: FormatReader = (text, start, notes) => {
  if (!matchFrom(JSON_START, text, start)) return null;
  const end = endOfObject(text, start);
  const block = text.slice(start, end < 0 ? start + 2000 : end);
  const rest = end < 0 ? '' : matchFrom(/[^\S\n]*(?:\n|$)/y, text, end)?.[0];
  if (rest === undefined || !hasTypicalKey(block)) return null;
  if (end < 0)
    return unreadable(lineAt(text, start), 'its JSON front matter is never closed', '. End it with }.', notes);
  return leniently(notes, (found) => {
    // Leading newlines keep the line numbers in messages right.
    const data = isTooLong(block, found) || readJsonFields('\n'.repeat(countLineEnds(text, 0, start)) + block, found);
    return isData(data) && Object.keys(data).some(isTypicalKey) ? { data, bodyStart: end + rest.length } : null;
  });
};

/** `Title: x` lines up to a blank line. They only count if they set a title or hide the page. */
export const readHeaderLines: FormatReader = (text, start) => {
  const data: Data = {};
  let end = start;
  for (let line = matchFrom(HEADER_LINE, text, end); line; line = matchFrom(HEADER_LINE, text, end)) {
    const values = textsOf(line[2]);
    for (end = HEADER_LINE.lastIndex; ; end = CONTINUED_LINE.lastIndex) {
      const more = matchFrom(CONTINUED_LINE, text, end)?.[1];
      if (more === undefined) break;
      values.push(more.trim().replace(/^- +/, ''));
    }
    const key = (line[1] as string).toLowerCase();
    const isList = values.length > 1 && /^(?:tags|keywords|categories|authors|parents|aliases)$/.test(key);
    const value = values.join(' ');
    if (isList) setValue(data, key, values);
    else if (key !== 'title' && /^\[[^[\]]*\]$/.test(value)) setValue(data, key, commaListOf(value.slice(1, -1)));
    else setValue(data, key, value.replace(/^"([^"]*)"$/, '$1'));
  }
  if (end === start || !matchFrom(/[^\S\n]*(?:\n|$)/y, text, end)) return null;
  if (/^(?:draft|skip)$/i.test(textOf(data.status) ?? '')) data.draft = true;
  const isHidden = draftKeysIn(data).some(({ isClear }) => isClear);
  return textOf(data.title) !== null || isHidden ? { data, bodyStart: end } : null;
};
