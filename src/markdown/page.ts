import type { Note } from '../base/problems.ts';
import { decodeText, lineAt } from '../source/decode.ts';
import type { Data } from '../source/fields.ts';
import { splitFrontMatter, splitTomlPage } from '../source/front-matter.ts';
import type { MarkdownOptions } from './construct.ts';
import type { Document } from './document.ts';
import { parseMarkdown } from './parser.ts';

/** All that a page's bytes say, wherever the file lies. */
export interface ParsedPage {
  data: Data;
  /** The offset in the file's text at which the Markdown starts. */
  bodyStart: number;
  document: Document;
  notes: Note[];
}

/** The bytes of a file that may be a page. */
export interface PageBytes {
  bytes: Buffer;
  isToml: boolean;
}

/** Parses a page. Null for a TOML file that is only data. */
export function parsePage({ bytes, isToml }: PageBytes, options: MarkdownOptions): ParsedPage | null {
  const notes: Note[] = [];
  const text = decodeText(bytes, notes);
  const split = isToml ? splitTomlPage(text, notes) : splitFrontMatter(text, notes);
  if (!split) return null;
  const { data, bodyStart } = split;
  const document = parseMarkdown(text.slice(bodyStart), options, lineAt(text, bodyStart));
  return { data, bodyStart, document, notes: notes.concat(document.notes) };
}
