import type { Note } from '../base/problems.ts';
import { type Data, flagOf } from '../source/fields.ts';
import { decodeText, lineAt } from '../source/files/decode.ts';
import { draftKeysIn } from '../source/front-matter/draft-keys.ts';
import { type FrontMatter, unreadable } from '../source/front-matter/front-matter.ts';
import { splitFrontMatter } from '../source/front-matter/split.ts';
import { splitTomlPage } from '../source/front-matter/toml-page.ts';
import type { MarkdownOptions } from './construct.ts';
import type { Document } from './document.ts';
import { parseHtml, parseMarkdown } from './parser.ts';
import { isWrittenAsMdx } from './syntax/mdx.ts';
import { titleOfLine } from './syntax/title-line.ts';

export type PageFormat = 'markdown' | 'mdx' | 'toml' | 'html';

/** Everything that can be derived from a page's bytes, without knowing its path. */
export interface ParsedPage {
  data: Data;
  /** The offset in the file's text at which the Markdown starts. */
  bodyStart: number;
  document: Document;
  notes: Note[];
  /** Whether gen cannot read it, and so never publishes it. One of its notes has the reason. */
  isUnreadable: boolean;
  wasText: boolean;
  isMdx: boolean;
}

/** The bytes of a file that may be a page. */
export interface PageBytes {
  bytes: Buffer;
  format: PageFormat;
}

const MAX_EXPORT_LENGTH = 10_000;
const TEMPLATE_CODE = /\{\{[^{}]{1,500}\}\}|\{%[-\s]*\w|<%[=\s-]|<\?php/;

/** Marks an HTML page as unreadable if raw HTML is disabled, or if it contains another engine's template code. */
function checkHtml(text: string, split: FrontMatter, { html }: MarkdownOptions, notes: Note[]): FrontMatter {
  if (split.isUnreadable) return split;
  if (!html)
    return unreadable(1, 'it is an HTML page and the option "html" is false', '. Write it as Markdown.', notes);
  const shown = text
    .slice(split.bodyStart)
    .replace(/<(pre|code)[\s>][\s\S]*?(?:<\/\1>|$)/g, (code) => ' '.repeat(code.length));
  const offset = shown.search(TEMPLATE_CODE);
  if (offset < 0) return split;
  const remedy = '. Convert it to a theme layout or a Markdown page, or add it to the option "ignore".';
  const line = lineAt(text, split.bodyStart + offset);
  return { ...unreadable(line, "it contains another engine's template code", remedy, notes), data: split.data };
}

/** `draft = true` in an export of its own, or `draft: true` in an exported object such as `meta`. */
const EXPORTED_FLAG =
  /(?:^export +(?:const|let|var) +|(?<=^export +(?:const|let|var) +(?:meta|metadata|front[mM]atter)\b[\s\S]*[{,]\s*))["']?([\w-]+)["']?\s*(?:: *boolean *)?[:=]\s*(true|false)\b/gm;

/** Reports an MDX page whose exports seem to make it a draft, and returns whether it did. gen does not run them. */
function reportDraftExport(text: string, bodyStart: number, { cuts }: Document, notes: Note[]): boolean {
  for (const [start, end] of cuts) {
    const offset = bodyStart + start;
    const statements = text.slice(offset, Math.min(bodyStart + end, offset + MAX_EXPORT_LENGTH));
    const flag = [...statements.matchAll(EXPORTED_FLAG)].find(
      ([, key = '', value]) => draftKeysIn({ [key]: value }).length > 0,
    );
    if (!flag) continue;
    const [reason, remedy] = ['an export seems to mark it as a draft', '. Set "draft: true" in its front matter.'];
    unreadable(lineAt(text, offset + flag.index), reason, remedy, notes);
    return true;
  }
  return false;
}

/** Parses a page. Null for a TOML file that is only data. */
export function parsePage(
  { bytes, format }: PageBytes,
  options: MarkdownOptions,
  marksLines = false,
): ParsedPage | null {
  const notes: Note[] = [];
  const text = decodeText(bytes, notes);
  const split = format === 'toml' ? splitTomlPage(text, notes) : splitFrontMatter(text, notes);
  if (!split) return null;
  const { data, bodyStart, isUnreadable = false } = format === 'html' ? checkHtml(text, split, options, notes) : split;
  const [body, firstLine] = [text.slice(bodyStart), lineAt(text, bodyStart)];
  const isMdx = format === 'mdx' || (format === 'markdown' && isWrittenAsMdx(body));
  const source = { text: body, isMdx, isPage: true, math: flagOf(data.math), marksLines };
  const document =
    format === 'html' ? parseHtml(source, options, firstLine) : parseMarkdown(source, options, firstLine);
  const exportsDraft = isMdx && reportDraftExport(text, bodyStart, document, notes);
  const { wasText = false } = split;
  const headTitle = titleOfLine(body, document);
  return {
    data: headTitle === undefined ? data : { headTitle, ...data },
    bodyStart,
    document,
    notes: notes.concat(document.notes),
    isUnreadable: isUnreadable || exportsDraft,
    wasText,
    isMdx,
  };
}
