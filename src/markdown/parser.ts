import type { MarkdownIt, Token } from 'markdown-it';
import { getOrInsert, lazy } from '../base/collections.ts';
import type { Note } from '../base/problems.ts';
import { countLineEnds } from '../source/decode.ts';
import { MARKDOWN_SWITCHES } from '../source/options.ts';
import type { Construct, Hiding, MarkdownOptions, Source, TextRange } from './construct.ts';
import { CONSTRUCTS } from './constructs.ts';
import { type Document, EMPTY_DOCUMENT } from './document.ts';
import { renderWithExcerpt, withExcerptOfHtml } from './excerpt.ts';
import { useFastRules } from './fast-rules.ts';
import { useFastStates } from './fast-states.ts';
import { identifyHeadings } from './headings.ts';
import { asCuts, codeIn, linesCutBefore, without } from './hidden-text.ts';
import { takeLead } from './lead.ts';
import { markdownIt } from './library.ts';
import { cutSlots } from './slots.ts';

const MAX_NESTING = 100;
const PAGE_FRAME =
  /<(?:!doctype|\/?(?:html|head|body)|meta)(?:\s[^<>]*)?>|<title>[^<]*<\/title>(?=[^<]*<(?:\/head|meta|link|style|script|body))/gi;

function withConstructs(md: MarkdownIt, options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  md.set({ html: options.html, linkify: true, maxNesting: MAX_NESTING });
  md.renderer.rules.trusted_html = (tokens, index) => (tokens[index] as Token).content;
  for (const construct of constructs) construct.use?.(md, options);
  return md;
}

/** markdown-it with some constructs, and none of gen's fast paths. */
export function createPlainParser(options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  return withConstructs(markdownIt()(), options, constructs);
}

/** The same, with each fast path that the constructs allow. */
export function createParser(options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  return withConstructs(markdownIt()().use(useFastStates), options, constructs).use(useFastRules, constructs);
}

/** The constructs that are switched on, and that a text may hold. */
export function constructsFor(source: Source, { markdown }: MarkdownOptions): Construct[] {
  return CONSTRUCTS.filter(
    ({ name, mayBeIn }) => (!name || (markdown[name] ?? MARKDOWN_SWITCHES[name])) && (mayBeIn?.(source) ?? true),
  );
}

const parsers = new Map<string, MarkdownIt>();

function parserFor(options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  const key = `${options.html} ${options.highlight} ${constructs.map((construct) => CONSTRUCTS.indexOf(construct))}`;
  return getOrInsert(parsers, key, () => createParser(options, constructs));
}

/** markdown-it drops what is nested deeper than its limit without a word. */
function noteLostText(tokens: readonly Token[], firstLine: number): Note[] {
  const deepest = tokens.find((token) => token.level >= MAX_NESTING - 1 && token.nesting > 0);
  if (!deepest) return [];
  const message = `quotes or lists are nested ${MAX_NESTING} levels deep, the limit, and what lies deeper is left out. Flatten them.`;
  return [{ severity: 'warning', line: firstLine + (deepest.map?.[0] ?? 0), message }];
}

/** The stretches of a text that its constructs hide. */
function cutsIn(
  source: Source,
  constructs: readonly Construct[],
  md: MarkdownIt,
  firstLine: number,
  notes: Note[],
): TextRange[] {
  const { text } = source;
  const hiding: Hiding = {
    ...source,
    code: lazy(() => codeIn(text, md)),
    note: (severity, offset, message) =>
      notes.push({ severity, line: firstLine + countLineEnds(text, 0, offset), message, isAboutPrivacy: true }),
  };
  return asCuts(
    text,
    constructs.flatMap(({ hide }) => hide?.(hiding) ?? []),
  );
}

/** Parses Markdown, once. `firstLine` is the line of its file that it starts on. */
export function parseMarkdown(typed: string, options: MarkdownOptions, firstLine = 1, isMdx = false): Document {
  if (!/\S/.test(typed)) return EMPTY_DOCUMENT;
  const constructs = constructsFor({ text: typed, isMdx }, options);
  const md = parserFor(options, constructs);
  const cutNotes: Note[] = [];
  const cuts = constructs.some(({ hide }) => hide)
    ? cutsIn({ text: typed, isMdx }, constructs, md, firstLine, cutNotes)
    : [];
  const text = cuts.length > 0 ? without(typed, cuts) : typed;

  const env = {};
  const render = (tokens: Token[]): string => md.renderer.render(tokens, md.options, env);
  const tokens = md.parse(text, env);
  const notes = noteLostText(tokens, firstLine);
  const headings = identifyHeadings(tokens);
  const { slots, ids } = cutSlots(md, tokens, firstLine, notes);
  const lead = takeLead(tokens, headings, firstLine, render);
  if (cuts.length > 0) {
    const counts = linesCutBefore(typed, cuts);
    for (const placed of [...slots, ...notes, lead.date])
      if (placed?.line) placed.line += counts[placed.line - firstLine] ?? 0;
  }
  return {
    lead,
    ...renderWithExcerpt(tokens, text, render),
    headings,
    ids,
    slots,
    cuts,
    notes: notes.concat(cutNotes),
  };
}

/** Reads a text that is HTML already, as if it were one raw block of Markdown. */
export function parseHtml(typed: string, options: MarkdownOptions, firstLine: number): Document {
  const md = parserFor(options, []);
  const block = new (markdownIt().Token)('html_block', '', 0);
  // The theme gives the page its frame. The line ends stay, for the numbers in messages.
  block.content = typed.replaceAll('\0', '\ufffd').replace(PAGE_FRAME, (tag) => tag.replace(/.+/g, ''));
  const notes: Note[] = [];
  const { slots, ids } = cutSlots(md, [block], firstLine, notes);
  return { ...EMPTY_DOCUMENT, ...withExcerptOfHtml(block.content), ids, slots, notes };
}
