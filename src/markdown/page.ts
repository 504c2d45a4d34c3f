import type { Note } from '../base/problems.ts';
import { type Data, flagOf } from '../source/fields.ts';
import { decodeText, lineAt } from '../source/files/decode.ts';
import { type FrontMatter, unreadable } from '../source/front-matter/front-matter.ts';
import { splitFrontMatter } from '../source/front-matter/split.ts';
import { splitTomlPage } from '../source/front-matter/toml-page.ts';
import type { MarkdownOptions } from './construct.ts';
import type { Document } from './document.ts';
import { parseHtml, parseMarkdown } from './parser.ts';

/** How the text of a page is written. */
export type PageFormat = 'markdown' | 'mdx' | 'toml' | 'html';

/** All that a page's bytes say, wherever the file lies. */
export interface ParsedPage {
  data: Data;
  /** The offset in the file's text at which the Markdown starts. */
  bodyStart: number;
  document: Document;
  notes: Note[];
  /** Whether gen cannot read it, and so never publishes it. One of its notes says why. */
  isUnreadable: boolean;
  wasText: boolean;
}

/** The bytes of a file that may be a page. */
export interface PageBytes {
  bytes: Buffer;
  format: PageFormat;
}

const TEMPLATE_CODE = /\{\{[^{}]{1,500}\}\}|\{%[-\s]*\w|<%[=\s-]|<\?php/;

/** Holds back an HTML page whose text gen cannot show as it was meant. */
function checkHtml(text: string, split: FrontMatter, { html }: MarkdownOptions, notes: Note[]): FrontMatter {
  if (split.isUnreadable) return split;
  if (!html) return unreadable(1, 'its text is HTML, which "html: false" forbids', '. Write it as Markdown.', notes);
  const shown = text
    .slice(split.bodyStart)
    .replace(/<(pre|code)[\s>][\s\S]*?(?:<\/\1>|$)/g, (code) => ' '.repeat(code.length));
  const offset = shown.search(TEMPLATE_CODE);
  if (offset < 0) return split;
  const remedy = '. Make it a layout of your theme or a Markdown page, or ignore it.';
  const line = lineAt(text, split.bodyStart + offset);
  return { ...unreadable(line, "it holds another engine's template code", remedy, notes), data: split.data };
}

/** Parses a page. Null for a TOML file that is only data. */
export function parsePage({ bytes, format }: PageBytes, options: MarkdownOptions): ParsedPage | null {
  const notes: Note[] = [];
  const text = decodeText(bytes, notes);
  const split = format === 'toml' ? splitTomlPage(text, notes) : splitFrontMatter(text, notes);
  if (!split) return null;
  const { data, bodyStart, isUnreadable = false } = format === 'html' ? checkHtml(text, split, options, notes) : split;
  const [body, firstLine] = [text.slice(bodyStart), lineAt(text, bodyStart)];
  const document =
    format === 'html'
      ? parseHtml(body, options, firstLine)
      : parseMarkdown(
          { text: body, isMdx: format === 'mdx', isPage: true, math: flagOf(data.math) },
          options,
          firstLine,
        );
  return {
    data,
    bodyStart,
    document,
    notes: notes.concat(document.notes),
    isUnreadable,
    wasText: split.wasText ?? false,
  };
}
