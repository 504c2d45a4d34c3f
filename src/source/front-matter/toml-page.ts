import type { Note } from '../../base/problems.ts';
import { textOf } from '../fields.ts';
import { readTomlFields } from '../formats/toml.ts';
import { type FrontMatter, isTooLong } from './front-matter.ts';

/** The first `---` line outside a multi-line string. */
function findRule(text: string): RegExpExecArray | undefined {
  for (const match of text.matchAll(/=[ \t]*("""|''')[\s\S]*?\1|^---[ \t]*(?:\n|$)/gm)) {
    if (match[1] === undefined) return match;
  }
  return undefined;
}

/** Splits a `.toml` page: TOML, then optionally a `---` line and Markdown. Null for a file that is only data. */
export function splitTomlPage(text: string, notes: Note[]): FrontMatter | null {
  const rule = findRule(text);
  const block = text.slice(0, rule?.index);
  if (!/^[ \t]*type[ \t]*=[ \t]*["'](?:post|category)["']/im.test(block) || !/^[ \t]*name[ \t]*=/im.test(block)) {
    return null;
  }
  if (isTooLong(block, notes)) return { data: {}, bodyStart: text.length };
  const data = readTomlFields(block, notes);
  if (data && !(textOf(data.name) && /^(?:post|category)$/i.test(textOf(data.type) ?? ''))) return null;
  return { data: data ?? {}, bodyStart: rule ? rule.index + rule[0].length : text.length };
}
