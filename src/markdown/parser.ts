import type { MarkdownIt, Token } from 'markdown-it';
import { getOrInsert } from '../base/collections.ts';
import type { Note } from '../base/problems.ts';
import type { Construct, MarkdownOptions } from './construct.ts';
import { CONSTRUCTS } from './constructs.ts';
import { type Document, EMPTY_DOCUMENT } from './document.ts';
import { renderWithExcerpt } from './excerpt.ts';
import { useFastRules } from './fast-rules.ts';
import { useFastStates } from './fast-states.ts';
import { identifyHeadings } from './headings.ts';
import { takeLead } from './lead.ts';
import { markdownIt } from './library.ts';
import { cutSlots } from './slots.ts';

const MAX_NESTING = 100;

/** markdown-it with some constructs, and none of gen's fast paths. */
export function createPlainParser(options: MarkdownOptions, constructs: readonly Construct[] = CONSTRUCTS): MarkdownIt {
  const md = markdownIt()({ html: options.html, linkify: true, maxNesting: MAX_NESTING });
  md.renderer.rules.trusted_html = (tokens, index) => (tokens[index] as Token).content;
  for (const construct of constructs) construct.use(md, options);
  return md;
}

/** The same, with each fast path that the constructs allow. */
export function createParser(options: MarkdownOptions, constructs: readonly Construct[] = CONSTRUCTS): MarkdownIt {
  return createPlainParser(options, constructs).use(useFastStates).use(useFastRules, constructs);
}

const parsers = new Map<number, MarkdownIt>();

/** The parser for some options, made on first use. */
export function parserFor(options: MarkdownOptions): MarkdownIt {
  const key = Number(options.html) * 2 + Number(options.highlight);
  return getOrInsert(parsers, key, () => createParser(options));
}

/** markdown-it drops what is nested deeper than its limit without a word. */
function noteLostText(tokens: readonly Token[], firstLine: number): Note[] {
  const deepest = tokens.find((token) => token.level >= MAX_NESTING - 1 && token.nesting > 0);
  if (!deepest) return [];
  const message = `quotes or lists are nested ${MAX_NESTING} levels deep, the limit, and what lies deeper is left out. Flatten them.`;
  return [{ severity: 'warning', line: firstLine + (deepest.map?.[0] ?? 0), message }];
}

/** Parses Markdown, once. `firstLine` is the line of its file that it starts on. */
export function parseMarkdown(source: string, options: MarkdownOptions, firstLine = 1): Document {
  if (!/\S/.test(source)) return EMPTY_DOCUMENT;
  const md = parserFor(options);
  const env = {};
  const render = (tokens: Token[]): string => md.renderer.render(tokens, md.options, env);
  const tokens = md.parse(source, env);
  const notes = noteLostText(tokens, firstLine);
  const headings = identifyHeadings(tokens);
  const { slots, ids } = cutSlots(md, tokens, firstLine);
  const lead = takeLead(tokens, headings, firstLine, render);
  return { lead, ...renderWithExcerpt(tokens, source, render), headings, ids, slots, notes };
}
