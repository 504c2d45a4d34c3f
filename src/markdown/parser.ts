import type { MarkdownIt, Token } from 'markdown-it';
import { getOrInsert, lazy } from '../base/collections.ts';
import type { Note } from '../base/problems.ts';
import { countLineEnds } from '../source/files/decode.ts';
import { callHooks } from './calls/hooks.ts';
import { asTyped, PLACEHOLDER_START } from './calls/placeholders.ts';
import {
  type Construct,
  type Edit,
  isOn,
  type MarkdownOptions,
  type ParseEnv,
  type RawSource,
  REFERENCES_ONLY,
  type Source,
  type TextRange,
} from './construct.ts';
import { CONSTRUCTS } from './constructs.ts';
import { type Document, EMPTY_DOCUMENT, type MarkedLine, type Slot } from './document.ts';
import { useFastRules } from './fast/fast-rules.ts';
import { useFastStates } from './fast/fast-states.ts';
import { blocksIn, codeRangesIn, linesCutBefore, mergeCuts, without } from './hidden-text.ts';
import { escapeHtml } from './html/html-text.ts';
import { markdownIt } from './library.ts';
import { renderWithExcerpt, withExcerptOfHtml } from './passes/excerpt.ts';
import { identifyHeadings, renderRichHeadings } from './passes/headings.ts';
import { takeLead } from './passes/lead.ts';
import { markLines, renderWithLines } from './passes/line-marks.ts';
import { extractSlots } from './passes/slots.ts';
import { pluginConstructs, pluginFailure } from './plugins.ts';
import { COMMENT_OPENING } from './syntax/comment-calls.ts';

const MAX_NESTING = 100;
const PAGE_FRAME =
  /<(?:!doctype|\/?(?:html|head|body)|meta)(?:\s[^<>]*)?>|<title>[^<]*<\/title>(?=[^<]*<(?:\/head|meta|link|style|script|body))/gi;

function withConstructs(md: MarkdownIt, options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  md.set({ html: options.html, linkify: true, maxNesting: MAX_NESTING });
  md.renderer.rules.trusted_html = (tokens, index) => (tokens[index] as Token).content;
  for (const construct of constructs) construct.use?.(md, options);
  return md;
}

/** markdown-it with the given constructs and no fast paths. Tests compare `createParser` with it. */
export function createPlainParser(options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  return withConstructs(markdownIt()(), options, constructs);
}

/** markdown-it with the given constructs, and every fast path that they allow. */
export function createParser(options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  return withConstructs(markdownIt()().use(useFastStates), options, constructs).use(useFastRules, constructs);
}

/** The parsers built so far for one set of options. */
interface ParserPool {
  enabled: Construct[];
  /** Keyed by a bit mask of the constructs that add rules. */
  parsers: Map<number, MarkdownIt>;
}

const MAX_POOLS = 4;
const poolsByJson = new Map<string, ParserPool>();
const pools = new WeakMap<MarkdownOptions, ParserPool>();

/** Each load of a site creates a new options object, usually with the same content, so pools are also found by JSON. */
function poolOf(options: MarkdownOptions): ParserPool {
  return getOrInsert(pools, options, () => {
    if (poolsByJson.size > MAX_POOLS) poolsByJson.clear();
    const enabled = CONSTRUCTS.filter(({ name }) => !name || isOn(options, name));
    return getOrInsert(poolsByJson, JSON.stringify(options), () => ({ enabled, parsers: new Map() }));
  });
}

/** The enabled constructs that a text may use. */
export function constructsFor(source: Source, options: MarkdownOptions): Construct[] {
  return poolOf(options).enabled.filter(({ mayBeIn }) => mayBeIn === undefined || mayBeIn(source, options));
}

function parserFor(options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  let key = 0;
  // A construct without `use` adds nothing to a parser.
  for (const construct of constructs) if (construct.use) key += 2 ** CONSTRUCTS.indexOf(construct);
  return getOrInsert(poolOf(options).parsers, key, () =>
    createParser(options, [...constructs, ...pluginConstructs(options)]),
  );
}

/** markdown-it silently drops content that is nested deeper than its limit. */
function noteLostText(tokens: readonly Token[], firstLine: number): Note[] {
  const deepest = tokens.find((token) => token.level >= MAX_NESTING - 1 && token.nesting > 0);
  if (!deepest) return [];
  const cause = `quotes or lists reach the nesting limit of ${MAX_NESTING} levels, so deeper content is left out.`;
  const message = `${cause} Use fewer levels.`;
  return [{ code: 'deep-nesting', severity: 'warning', line: firstLine + (deepest.map?.[0] ?? 0), message }];
}

function rawSourceOf(text: string, md: MarkdownIt, env: ParseEnv, notes: Note[]): RawSource {
  const blocks = lazy(() => blocksIn(text, md, env));
  return {
    ...env.source,
    text,
    blocks,
    code: lazy(() => codeRangesIn(text, blocks())),
    note: (code, severity, offset, message) =>
      notes.push({ code, severity, line: env.firstLine + countLineEnds(text, 0, offset), message }),
  };
}

type WithLine = { line: number | null } | null;

/** Shifts line numbers back to what they were before the edits. */
function restoreLines(placed: readonly WithLine[], text: string, edits: readonly Edit[], firstLine: number): void {
  if (edits.every(([start, end]) => countLineEnds(text, start, end) === 0)) return;
  const counts = linesCutBefore(text, edits);
  for (const each of placed) if (each?.line) each.line += counts[each.line - firstLine] ?? 0;
}

/** The ranges that the constructs hide. A mark inside a comment of one syntax does not open a comment of the next. */
function cutsOf(constructs: readonly Construct[], text: string, rawOf: (text: string) => RawSource): TextRange[] {
  let hidden: TextRange[] = [];
  for (const { hide } of constructs) {
    if (!hide) continue;
    const masks = mergeCuts(text, hidden).map(
      ([start, end]): Edit => [start, end, text.slice(start, end).replace(/\S/g, '.')],
    );
    hidden = hidden.concat(hide(rawOf(without(text, masks))));
  }
  return hidden.length > 0 ? mergeCuts(text, hidden) : hidden;
}

/** The links and calls in the removed parts of a text. An MDX import counts as a link. */
function slotsInCuts(text: string, cuts: readonly TextRange[]): Slot[] {
  const removed = cuts.map(([start, end]) => text.slice(start, end)).filter((part) => /\.\w|\[\[/.test(part));
  if (removed.length === 0) return [];
  const markdown = removed
    .join('\n\n')
    .replace(/^[ \t]+|%%/gm, '')
    .replace(COMMENT_OPENING, '$1note')
    .replace(/\bfrom +(["'])([^"'\n]+)\1/g, '[](<$2>)');
  return parse({ text: markdown }, REFERENCES_ONLY, 1).slots;
}

function parse(source: Source, options: MarkdownOptions, firstLine: number): Document {
  const constructs = constructsFor(source, options);
  const md = parserFor(options, constructs);
  const env: ParseEnv = { source, firstLine, notes: [], tags: [] };
  const [hidingNotes, replacingNotes]: [Note[], Note[]] = [[], []];
  const cuts = cutsOf(constructs, source.text, (text) => rawSourceOf(text, md, env, hidingNotes));
  const shown = cuts.length > 0 ? without(source.text, cuts) : source.text;
  // Each construct edits the result of the one before. Only the tags' edits, which come last, can remove lines.
  let [text, edited] = [shown, { text: shown, edits: [] as Edit[] }];
  for (const { replace } of constructs) {
    const edits = replace?.(rawSourceOf(text, md, env, replacingNotes), env, options) ?? [];
    if (edits.length > 0) [text, edited] = [without(text, edits), { text, edits }];
  }

  const state = new md.core.State(text, md, env);
  md.core.process(state);
  for (const { finish } of constructs) finish?.(state, options);
  const notes = noteLostText(state.tokens, firstLine);
  const { headings, rich } = identifyHeadings(state.tokens, firstLine);
  if (options.hooks.length > 0) callHooks(state, headings, options);
  const { slots, ids } = extractSlots(md, state.tokens, env, options.hooks);
  const markedLines: MarkedLine[] | undefined = source.marksLines ? [] : undefined;
  const render = (tokens: Token[]): string => {
    const html = markedLines
      ? renderWithLines(md, tokens, env, markedLines)
      : md.renderer.render(tokens, md.options, env);
    return asTyped(html, env, escapeHtml);
  };
  renderRichHeadings(rich, render);
  const lead = takeLead(state.tokens, headings, firstLine, render);
  const { html, excerpt } = renderWithExcerpt(state.tokens, text, render);

  notes.push(...env.notes);
  if (edited.edits.length + cuts.length > 0) {
    const callEnds = slots.map((slot) => (slot.kind === 'call' ? slot.end : null));
    const placed = [...slots, ...callEnds, ...headings, ...notes, lead.date, ...(markedLines ?? [])];
    restoreLines(placed, edited.text, edited.edits, firstLine);
    restoreLines([...placed, ...replacingNotes], source.text, cuts, firstLine);
  }
  notes.push(...replacingNotes, ...hidingNotes);
  const { tags, needsGraphviz = false, hasTimedOut = false } = env;
  const commented = slotsInCuts(source.text, cuts);
  const document = {
    lead,
    html,
    excerpt,
    headings,
    ids,
    slots,
    cuts,
    commented,
    notes,
    tags,
    needsGraphviz,
    hasTimedOut,
  };
  return markedLines ? { ...document, markedLines } : document;
}

/** `firstLine` is the line of the file on which the Markdown starts. */
export function parseMarkdown(source: Source, options: MarkdownOptions, firstLine = 1): Document {
  if (!/\S/.test(source.text)) return EMPTY_DOCUMENT;
  try {
    // Authors must not be able to forge a placeholder.
    const safe = source.text.includes(PLACEHOLDER_START) && source.text.replaceAll(PLACEHOLDER_START, '\ufffd');
    return parse(safe ? { ...source, text: safe } : source, options, firstLine);
  } catch (thrown) {
    throw pluginFailure(options, thrown);
  }
}

/** Parses an HTML page as if it were one raw HTML block in Markdown. */
export function parseHtml({ text: typed, marksLines }: Source, options: MarkdownOptions, firstLine: number): Document {
  const md = parserFor(options, []);
  const block = new (markdownIt().Token)('html_block', '', 0);
  // The theme supplies `<html>`, `<head>` and `<body>`. Newlines are kept, for line numbers in messages.
  block.content = typed.replaceAll('\0', '\ufffd').replace(PAGE_FRAME, (tag) => tag.replace(/.+/g, ''));
  const notes: Note[] = [];
  const { slots, ids } = extractSlots(md, [block], { source: { text: typed }, firstLine, notes, tags: [] }, []);
  const markedLines: MarkedLine[] = [];
  const html = marksLines ? markLines(block.content, firstLine, markedLines) : block.content;
  return { ...EMPTY_DOCUMENT, ...withExcerptOfHtml(html), ids, slots, notes, ...(marksLines && { markedLines }) };
}
