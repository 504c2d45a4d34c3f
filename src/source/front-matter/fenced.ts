import { errorsIn, type Note } from '../../base/problems.ts';
import { matchFrom } from '../../base/regexp.ts';
import { isData } from '../fields.ts';
import { countLineEnds, lineAt } from '../files/decode.ts';
import { readJsonFields } from '../formats/json.ts';
import { readTomlFields } from '../formats/toml.ts';
import { readYamlFields } from '../formats/yaml.ts';
import type { FormatReader, FrontMatter } from './front-matter.ts';
import { hasTypicalKey, isTooLong, unreadable } from './front-matter.ts';

// Word processors turn `---` into an em dash.
const OPENING_FENCE = /(\+\+\+|;;;|[-–—]{1,80})([a-z]{2,12}|[^\S\n](?:json|yaml|toml|js))?[^\S\n]*\n/iy;
const CLOSING_DASHES = /(?<=\n)(?:---|\.\.\.)[^\S\n]*(?:\n|$)/g;
const CLOSING_ODD_DASHES = /(?<=\n)(?:[-–—]{2,80}|[–—]|\.\.\.)[^\S\n]*(?:\n|$)/g;
const CLOSING_FENCES: Record<string, RegExp> = {
  '+++': /(?<=\n)\+\+\+[^\S\n]*(?:\n|$)/g,
  ';;;': /(?<=\n);;;[^\S\n]*(?:\n|$)/g,
};
const FIRST_STATEMENT = /^[ \t]*[^\s#].*/m;
const YAML_KEY = /^[ \t]*(?:[\p{L}\p{N}_.$-]+(?: [\p{L}\p{N}_.$-]+){0,2}|"[^"]*"|'[^']*')[ \t]*:(?:\s|$)/u;
const TOML_KEY = /^[ \t]*[\w.-]+[ \t]*=/;
const LOWER_CASE_KEY = /^[ \t]*[a-z_][\w-]*:(?!\/\/)/;
const COMMON_FIELD = /^[ \t]*(?:title|date|tags|draft|published|layout|slug|permalink|parents?)[ \t]*:/im;
// A line after a blank line that is not a key, list item, comment or indented value.
const PROSE_PARAGRAPH = /\n\n[^\s#:-][^:\n]*$/m;

type BlockReader = (block: string, notes: Note[]) => unknown;

const READERS = new Map<string, BlockReader>([
  ['yaml', readYamlFields],
  ['yml', readYamlFields],
  ['toml', readTomlFields],
  // Between `;;;` lines the outer braces are left out.
  ['json', (block, notes) => readJsonFields(/^\s*"/.test(block) ? `{${block}}` : block, notes)],
]);

/** Whether the text between two `---` lines is front matter, rather than prose between two horizontal rules. */
function isFrontMatter(block: string): boolean {
  const statement = FIRST_STATEMENT.exec(block)?.[0];
  // A block of only `#` lines is YAML comments, unless a blank line sets it off like a heading.
  if (statement === undefined) return !/^\n+#/.test(block);
  if (COMMON_FIELD.test(block)) return true;
  if (PROSE_PARAGRAPH.test(block)) return false;
  if (LOWER_CASE_KEY.test(statement)) return true;
  return !block.startsWith('\n') && (YAML_KEY.test(statement) || /^\{\s*(?:"|\w+:|$)/.test(statement));
}

/** Parses the block from `start` to the closing fence. An invalid block is an error. */
function readBlock(
  text: string,
  start: number,
  closing: RegExpExecArray,
  read: BlockReader,
  notes: Note[],
): FrontMatter {
  const block = text.slice(start, closing.index);
  if (isTooLong(block, notes)) return { data: {}, bodyStart: text.length };
  const linesBefore = countLineEnds(text, 0, start);
  const blockNotes: Note[] = [];
  const value = read(block, blockNotes);
  for (const note of blockNotes) notes.push({ ...note, line: (note.line ?? 0) + linesBefore });
  if (value !== null && value !== undefined && !isData(value)) {
    const message = 'front matter must be "key: value" lines, with a space after each colon.';
    notes.push({ code: 'invalid-data', severity: 'error', line: linesBefore + 1, message });
  }
  return { data: isData(value) ? value : {}, bodyStart: closing.index + closing[0].length };
}

function firstParagraphAt(text: string, start: number): string {
  return text.slice(start, start + 2000).split('\n\n', 1)[0] ?? '';
}

/** YAML between `---` lines, or TOML between `+++` lines. Null if the text only starts with a horizontal rule. */
export const readStandardFences: FormatReader = (text, fenceStart, notes) => {
  const [opening, fence = '', language] = matchFrom(OPENING_FENCE, text, fenceStart) ?? [];
  const isYaml = fence === '---';
  if (opening === undefined || language !== undefined || !(isYaml || fence === '+++')) return null;
  const start = fenceStart + opening.length;
  const closing = matchFrom(CLOSING_FENCES[fence] ?? CLOSING_DASHES, text, start);
  if (!closing) {
    const first = firstParagraphAt(text, start);
    if (isYaml ? LOWER_CASE_KEY.test(first) || COMMON_FIELD.test(first) : TOML_KEY.test(first)) {
      const message = `front matter is never closed. End it with a line of ${fence}.`;
      notes.push({ code: 'invalid-data', severity: 'error', line: lineAt(text, fenceStart), message });
    }
    return null;
  }
  const block = text.slice(start, closing.index);
  if (!isYaml || isFrontMatter(block))
    return readBlock(text, start, closing, isYaml ? readYamlFields : readTomlFields, notes);
  if (!TOML_KEY.test(block)) return null;
  const reason = 'its front matter looks like TOML, but is between --- lines';
  return unreadable(lineAt(text, fenceStart), reason, '. Put TOML between +++ lines.', notes);
};

/** Runs `read`. If it reports an error, the page is withheld with a warning instead of failing the build. */
export function leniently(notes: Note[], read: (notes: Note[]) => FrontMatter | null): FrontMatter | null {
  const found: Note[] = [];
  const split = read(found);
  const [error] = errorsIn(found);
  if (error) return unreadable(error.line, 'its front matter is invalid', `: ${error.message}`, notes);
  notes.push(...found);
  return split;
}

/** `---json` and other fences that name a language, `;;;`, and fences with too many or too few dashes. */
export const readOtherFences: FormatReader = (text, fenceStart, notes) => {
  const [opening, fence = '', named] = matchFrom(OPENING_FENCE, text, fenceStart) ?? [];
  if (opening === undefined || fence === '-' || fence === '+++' || (fence === '---') === (named === undefined))
    return null;
  const start = fenceStart + opening.length;
  const line = lineAt(text, fenceStart);
  const closing = matchFrom(CLOSING_FENCES[fence] ?? CLOSING_ODD_DASHES, text, start);
  const language = named?.trim().toLowerCase() ?? (fence === ';;;' ? 'json' : 'yaml');
  const read = READERS.get(language);
  const first = firstParagraphAt(text, start).slice(0, closing ? closing.index - start : undefined);
  if (named === undefined ? !hasTypicalKey(first) : !closing && !hasTypicalKey(first)) return null;
  const remedy = '. Write it as YAML, between --- lines.';
  if (!read) return unreadable(line, `gen cannot read ---${language} front matter`, remedy, notes);
  if (!closing) return unreadable(line, 'its front matter is never closed', `. End it with a line of ${fence}.`, notes);
  return leniently(notes, (found) => readBlock(text, start, closing, read, found));
};

const YAML_LINE = /(?:[\w-]{1,80}:(?: [^\n]*)?|[ \t#][^\n]*|- [^\n]*|)\n/y;

/** YAML that only has its closing `---`. */
export const readUnopenedYaml: FormatReader = (text, start, notes) => {
  // Prose starts with a capital, and with dashes below it is a setext heading.
  if (!matchFrom(/(?:[a-z_][\w-]{0,80}|Title):\s/y, text, start)) return null;
  let end = start;
  while (matchFrom(YAML_LINE, text, end)) end = YAML_LINE.lastIndex;
  const closing = matchFrom(/-{3,}[^\S\n]*(?:\n|$)/y, text, end);
  const block = text.slice(start, end);
  // After a blank line the dashes are a rule, and `#` starts a heading.
  if (!closing || /\n\n(?:#|$)/.test(block) || !hasTypicalKey(block.replace(/[{,]/g, ''))) return null;
  return leniently(notes, (found) => readBlock(text, start, closing, readYamlFields, found));
};
