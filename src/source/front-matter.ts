import type { Note } from '../base/problems.ts';
import { countLineEnds } from './decode.ts';
import { type Data, isData, textOf } from './fields.ts';
import { MAX_FRONT_MATTER_BYTES } from './limits.ts';
import { readTomlFields } from './toml.ts';
import { readYamlFields } from './yaml.ts';

/** A page's text, split in two. */
export interface FrontMatter {
  data: Data;
  /** The offset at which the Markdown starts. */
  bodyStart: number;
}

const OPENING_FENCE = /(---|\+\+\+)[^\S\n]*\n/y;
const CLOSING_YAML_FENCE = /(?<=\n)(?:---|\.\.\.)[^\S\n]*(?:\n|$)/g;
const CLOSING_TOML_FENCE = /(?<=\n)\+\+\+[^\S\n]*(?:\n|$)/g;
const FIRST_STATEMENT = /^[ \t]*[^\s#].*/m;
const YAML_KEY = /^[ \t]*(?:[\p{L}\p{N}_.$-]+(?: [\p{L}\p{N}_.$-]+){0,2}|"[^"]*"|'[^']*')[ \t]*:(?:\s|$)/u;
const TOML_KEY = /^[ \t]*[\w.-]+[ \t]*=/;
const LOWER_CASE_KEY = /^[ \t]*[a-z_][\w-]*:(?!\/\/)/;
const COMMON_FIELD = /^[ \t]*(?:title|date|tags|draft|published|layout|slug|permalink|parents?)[ \t]*:/im;
// After a blank line: no key, list item, comment or indented value.
const PROSE_PARAGRAPH = /\n\n[^\s#:-][^:\n]*$/m;

function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

function isTooLong(block: string, notes: Note[]): boolean {
  if (block.length * 3 <= MAX_FRONT_MATTER_BYTES || Buffer.byteLength(block) <= MAX_FRONT_MATTER_BYTES) return false;
  notes.push({
    severity: 'error',
    line: 1,
    message: 'front matter is over the limit of 1 MB. Move it into a data file.',
  });
  return true;
}

/** Whether the text between two `---` lines was meant as fields, or is prose between two rules. */
function isMeantAsFields(block: string): boolean {
  const statement = FIRST_STATEMENT.exec(block)?.[0];
  // Comments alone are fields, unless they stand apart as a heading does.
  if (statement === undefined) return !/^\n+#/.test(block);
  if (COMMON_FIELD.test(block)) return true;
  if (PROSE_PARAGRAPH.test(block)) return false;
  if (LOWER_CASE_KEY.test(statement)) return true;
  return !block.startsWith('\n') && (YAML_KEY.test(statement) || /^\{\s*(?:"|\w+:|$)/.test(statement));
}

/**
 * Splits off YAML between `---` lines or TOML between `+++` lines.
 * A text that merely opens with a `---` rule comes back whole.
 */
export function splitFrontMatter(text: string, notes: Note[]): FrontMatter {
  const none = { data: {}, bodyStart: 0 };
  const fenceStart = text.search(/\S/);
  const opening = fenceStart < 0 ? null : find(OPENING_FENCE, text, fenceStart);
  if (!opening) return none;

  const isYaml = opening[1] === '---';
  const start = fenceStart + opening[0].length;
  const linesBefore = countLineEnds(text, 0, start);
  const closing = find(isYaml ? CLOSING_YAML_FENCE : CLOSING_TOML_FENCE, text, start);
  if (!closing) {
    const [firstParagraph = ''] = text.slice(start, start + 2000).split('\n\n', 1);
    if (
      isYaml ? LOWER_CASE_KEY.test(firstParagraph) || COMMON_FIELD.test(firstParagraph) : TOML_KEY.test(firstParagraph)
    ) {
      const message = `front matter is never closed. End it with a line of ${opening[1]}.`;
      notes.push({ severity: 'error', line: linesBefore, message });
    }
    return none;
  }

  const block = text.slice(start, closing.index);
  const bodyStart = closing.index + closing[0].length;
  if (isYaml && !isMeantAsFields(block)) {
    if (TOML_KEY.test(block)) {
      const message = 'this looks like TOML between --- lines, and was read as text. Put it between +++ lines.';
      notes.push({ severity: 'warning', line: linesBefore, message });
    }
    return none;
  }
  if (isTooLong(block, notes)) return { data: {}, bodyStart: text.length };

  const blockNotes: Note[] = [];
  const value = (isYaml ? readYamlFields : readTomlFields)(block, blockNotes);
  for (const note of blockNotes) notes.push({ ...note, line: (note.line ?? 0) + linesBefore });
  if (value !== null && value !== undefined && !isData(value)) {
    const message = 'front matter must be "key: value" lines, with a space after each colon.';
    notes.push({ severity: 'error', line: linesBefore + 1, message });
  }
  return { data: isData(value) ? value : {}, bodyStart };
}

/** The first `---` line that is not inside a string of several lines. */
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
