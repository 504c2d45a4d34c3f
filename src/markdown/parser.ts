import type { MarkdownIt, Token } from 'markdown-it';
import { remember } from '../source/collections.ts';
import type { Note } from '../source/problems.ts';
import { type Document, EMPTY_DOCUMENT } from './document.ts';
import { renderWithExcerpt, useMoreMarker } from './excerpt.ts';
import { useFastRules } from './fast-rules.ts';
import { useFastStates } from './fast-states.ts';
import { useGitHubExtensions } from './github.ts';
import { identifyHeadings } from './headings.ts';
import { useCodeFences } from './highlight.ts';
import { takeLead } from './lead.ts';
import { markdownIt } from './library.ts';
import { cutSlots, EMBEDDED_IMAGE } from './slots.ts';
import { useWikilinks } from './wikilinks.ts';

/** The options that change what Markdown gives. */
export interface MarkdownOptions {
  html: boolean;
  highlight: boolean;
}

const MAX_NESTING = 100;

function useLinkRules(md: MarkdownIt): void {
  const validateLink = md.validateLink.bind(md);
  md.validateLink = (url) => EMBEDDED_IMAGE.test(url) || validateLink(url);

  // In `..\..\a.md` Markdown would take `\.` for an escaped dot.
  const { parseLinkDestination } = md.helpers;
  md.helpers.parseLinkDestination = (text, start, end) => {
    const result = parseLinkDestination(text, start, end);
    if (result.ok && text.startsWith('..\\.', start)) result.str = text.slice(start, result.pos).replaceAll('\\', '/');
    return result;
  };
}

/** markdown-it with gen's syntax, and none of its fast paths. */
export function createPlainParser({ html, highlight }: MarkdownOptions): MarkdownIt {
  const md = markdownIt()({ html, linkify: true, maxNesting: MAX_NESTING });
  return md
    .use(useGitHubExtensions)
    .use(useWikilinks)
    .use(useMoreMarker)
    .use(useLinkRules)
    .use(useCodeFences, highlight);
}

const parsers = new Map<number, MarkdownIt>();

/** The parser for some options, made on first use. */
export function parserFor(options: MarkdownOptions): MarkdownIt {
  const key = Number(options.html) * 2 + Number(options.highlight);
  return remember(parsers, key, () => createPlainParser(options).use(useFastStates).use(useFastRules));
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
