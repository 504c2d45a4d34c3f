import type { MarkdownIt, Token } from 'markdown-it';
import { getOrInsert, lazy } from '../base/collections.ts';
import type { Note } from '../base/problems.ts';
import { countLineEnds } from '../source/files/decode.ts';
import { callHooks } from './calls/hooks.ts';
import { asTyped, STAND_IN_START } from './calls/placeholders.ts';
import {
  type Construct,
  type Edit,
  type Hiding,
  isOn,
  type MarkdownOptions,
  type ParseEnv,
  type Source,
  type TextRange,
} from './construct.ts';
import { CONSTRUCTS } from './constructs.ts';
import { type Document, EMPTY_DOCUMENT } from './document.ts';
import { useFastRules } from './fast/fast-rules.ts';
import { useFastStates } from './fast/fast-states.ts';
import { asCuts, codeIn, linesCutBefore, without } from './hidden-text.ts';
import { escapeHtml } from './html/html-text.ts';
import { markdownIt } from './library.ts';
import { renderWithExcerpt, withExcerptOfHtml } from './passes/excerpt.ts';
import { identifyHeadings } from './passes/headings.ts';
import { takeLead } from './passes/lead.ts';
import { cutSlots } from './passes/slots.ts';
import { pluginConstructs, pluginFailure } from './plugins.ts';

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

/** What one set of options has made so far. */
interface Kit {
  switchedOn: Construct[];
  /** By the constructs with rules that they have, as one bit each. */
  parsers: Map<number, MarkdownIt>;
}

const MAX_KITS = 4;
const kitsByText = new Map<string, Kit>();
const kits = new WeakMap<MarkdownOptions, Kit>();

/** Each load makes its options anew, and mostly the same. */
function kitOf(options: MarkdownOptions): Kit {
  return getOrInsert(kits, options, () => {
    if (kitsByText.size > MAX_KITS) kitsByText.clear();
    return getOrInsert(kitsByText, JSON.stringify(options), () => ({
      switchedOn: CONSTRUCTS.filter(({ name }) => !name || isOn(options, name)),
      parsers: new Map(),
    }));
  });
}

/** The constructs that are switched on, and that a text may hold. */
export function constructsFor(source: Source, options: MarkdownOptions): Construct[] {
  return kitOf(options).switchedOn.filter(({ mayBeIn }) => mayBeIn === undefined || mayBeIn(source, options));
}

function parserFor(options: MarkdownOptions, constructs: readonly Construct[]): MarkdownIt {
  let key = 0;
  // A construct that only finishes adds nothing to a parser.
  for (const construct of constructs) if (construct.use) key += 2 ** CONSTRUCTS.indexOf(construct);
  return getOrInsert(kitOf(options).parsers, key, () =>
    createParser(options, [...constructs, ...pluginConstructs(options)]),
  );
}

/** markdown-it drops what is nested deeper than its limit without a word. */
function noteLostText(tokens: readonly Token[], firstLine: number): Note[] {
  const deepest = tokens.find((token) => token.level >= MAX_NESTING - 1 && token.nesting > 0);
  if (!deepest) return [];
  const message = `quotes or lists are nested ${MAX_NESTING} levels deep, the limit, and what lies deeper is left out. Flatten them.`;
  return [{ code: 'deep-nesting', severity: 'warning', line: firstLine + (deepest.map?.[0] ?? 0), message }];
}

/** A text as the constructs that hide or replace parts of it see it. */
function hidingOf(text: string, md: MarkdownIt, env: ParseEnv, notes: Note[]): Hiding {
  return {
    ...env.source,
    text,
    code: lazy(() => codeIn(text, md, env)),
    note: (code, severity, offset, message) =>
      notes.push({ code, severity, line: env.firstLine + countLineEnds(text, 0, offset), message }),
  };
}

/** Gives all that has a line the one that it had before some edits. */
function restoreLines(
  placed: readonly ({ line: number | null } | null)[],
  text: string,
  edits: readonly Edit[],
  firstLine: number,
): void {
  if (edits.every(([start, end]) => countLineEnds(text, start, end) === 0)) return;
  const counts = linesCutBefore(text, edits);
  for (const each of placed) if (each?.line) each.line += counts[each.line - firstLine] ?? 0;
}

function parse(source: Source, options: MarkdownOptions, firstLine: number): Document {
  const constructs = constructsFor(source, options);
  const md = parserFor(options, constructs);
  const env: ParseEnv = { source, firstLine, notes: [], tags: [] };
  const [hidingNotes, replacingNotes]: [Note[], Note[]] = [[], []];
  const hidden: TextRange[] = [];
  for (const { hide } of constructs)
    if (hide) for (const range of hide(hidingOf(source.text, md, env, hidingNotes))) hidden.push(range);
  const cuts = hidden.length > 0 ? asCuts(source.text, hidden) : hidden;
  const shown = cuts.length > 0 ? without(source.text, cuts) : source.text;
  let edits: Edit[] = [];
  for (const { replace } of constructs)
    if (replace) edits = edits.concat(replace(hidingOf(shown, md, env, replacingNotes), env));
  const text = edits.length > 0 ? without(shown, edits) : shown;

  const state = new md.core.State(text, md, env);
  md.core.process(state);
  for (const { finish } of constructs) finish?.(state, options);
  const notes = noteLostText(state.tokens, firstLine);
  const headings = identifyHeadings(state.tokens, firstLine);
  if (options.hooks.length > 0) callHooks(state, headings, options);
  const { slots, ids } = cutSlots(md, state.tokens, env, options.hooks);
  const render = (tokens: Token[]): string => asTyped(md.renderer.render(tokens, md.options, env), env, escapeHtml);
  const lead = takeLead(state.tokens, headings, firstLine, render);
  const { html, excerpt } = renderWithExcerpt(state.tokens, text, render);

  notes.push(...env.notes);
  if (edits.length + cuts.length > 0) {
    const placed = [
      ...slots,
      ...slots.map((slot) => (slot.kind === 'call' ? slot.end : null)),
      ...headings,
      ...notes,
      lead.date,
    ];
    restoreLines(placed, shown, edits, firstLine);
    restoreLines([...placed, ...replacingNotes], source.text, cuts, firstLine);
  }
  notes.push(...replacingNotes, ...hidingNotes);
  return {
    lead,
    html,
    excerpt,
    headings,
    ids,
    slots,
    cuts,
    notes,
    tags: env.tags,
    needsGraphviz: env.needsGraphviz ?? false,
  };
}

/** Parses Markdown, once. `firstLine` is the line of its file that it starts on. */
export function parseMarkdown(source: Source, options: MarkdownOptions, firstLine = 1): Document {
  if (!/\S/.test(source.text)) return EMPTY_DOCUMENT;
  try {
    return parse(
      source.text.includes(STAND_IN_START)
        ? { ...source, text: source.text.replaceAll(STAND_IN_START, '\ufffd') }
        : source,
      options,
      firstLine,
    );
  } catch (thrown) {
    throw pluginFailure(options, thrown);
  }
}

/** Reads a text that is HTML already, as if it were one raw block of Markdown. */
export function parseHtml(typed: string, options: MarkdownOptions, firstLine: number): Document {
  const md = parserFor(options, []);
  const block = new (markdownIt().Token)('html_block', '', 0);
  // The theme gives the page its frame. The line ends stay, for the numbers in messages.
  block.content = typed.replaceAll('\0', '\ufffd').replace(PAGE_FRAME, (tag) => tag.replace(/.+/g, ''));
  const notes: Note[] = [];
  const { slots, ids } = cutSlots(md, [block], { source: { text: typed }, firstLine, notes, tags: [] }, []);
  return { ...EMPTY_DOCUMENT, ...withExcerptOfHtml(block.content), ids, slots, notes };
}
