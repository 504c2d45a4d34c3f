import type { Env, MarkdownIt, StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import type { WarningCode } from '../base/problem-codes.ts';
import type { Note, Severity } from '../base/problems.ts';
import type { SourceFile } from '../source/files/read.ts';
import { MARKDOWN_SWITCHES, type MarkdownSwitch, type Options } from '../source/options/options.ts';
import type { Placeholder } from './calls/placeholders.ts';
import type { Slot } from './document.ts';

/** The options that affect parsing. They are plain data, since they key the cache and are sent to worker threads. */
export interface MarkdownOptions extends Pick<Options, 'html' | 'highlight' | 'markdown' | 'macros'> {
  /** The names of the theme's render hooks, its templates in `markdown/`. */
  hooks: readonly string[];
  /** Whether the theme has a component `comment` that prints something, so that its calls are not private. */
  hasOwnComment: boolean;
  /** Which of `LITERAL_BODY_COMPONENTS` the theme has a template for. Their bodies then stay Markdown. */
  ownComponents: readonly string[];
  /** Whether the site has installed the package `mermaid`. */
  hasOwnMermaid: boolean;
  /** The themes' `markdown.js` files, each with a hash of all that it imports. */
  plugins: readonly { file: SourceFile; hash: string }[];
}

/** The calls whose bodies can be a diagram or code. */
export const LITERAL_BODY_COMPONENTS: readonly string[] = ['mermaid', 'tabpane', 'card'];

export const DEFAULT_MARKDOWN: MarkdownOptions = {
  html: true,
  highlight: true,
  markdown: {},
  macros: {},
  hooks: [],
  hasOwnComment: false,
  ownComponents: [],
  hasOwnMermaid: false,
  plugins: [],
};

/** For text that is never shown, and is only parsed to find the files that it refers to. */
export const REFERENCES_ONLY: MarkdownOptions = {
  ...DEFAULT_MARKDOWN,
  highlight: false,
  // A link with a hook is a slot even if it is a full URL, which may be one of the site's own.
  hooks: ['image', 'link'],
  markdown: { comments: false, diagrams: false, math: false },
};

/** Whether a Markdown extension is enabled. */
export function isOn({ markdown }: Pick<MarkdownOptions, 'markdown'>, name: MarkdownSwitch): boolean {
  return markdown[name] ?? MARKDOWN_SWITCHES[name];
}

/** The input of one parse. */
export interface Source {
  text: string;
  isMdx?: boolean;
  /** Whether it is a page's own file. Only those are parsed again once Graphviz has loaded. */
  isPage?: boolean;
  /** The `math` key of its front matter. */
  math?: boolean | null;
  /** Whether to mark each element with its line, for a trace. */
  marksLines?: boolean;
}

/** State shared by the rules of one parse. */
export interface ParseEnv extends Env {
  source: Source;
  /** The line of the file that the text starts on. */
  firstLine: number;
  notes: Note[];
  /** The names of the `#tags` in the text. */
  tags: string[];
  placeholders?: Placeholder[];
  /** Set by a diagram that can only be drawn once Graphviz has been loaded. */
  needsGraphviz?: boolean;
  hasTimedOut?: boolean;
}

/** Reports a hint at a line of the text, 0-based as in a token's `map`. A site only lists the first of each `kind`. */
export function addHint(env: Env | undefined, code: WarningCode, line: number, message: string, kind?: string): void {
  const { notes, firstLine } = env as ParseEnv;
  // The first release also printed this syntax literally and without a warning, so these are only hints.
  if (notes.length < 1000) notes.push({ code, severity: 'hint', line: firstLine + line, message, kind });
}

/** Returns a line without its indentation if it starts with one of `characters` and is not indented code. */
export function lineStartingWith(state: StateBlock, line: number, characters: string): string | null {
  const start = (state.bMarks[line] as number) + (state.tShift[line] as number);
  const isCode = (state.sCount[line] as number) - state.blkIndent >= 4 && !(state.env as ParseEnv).source?.isMdx;
  return start < (state.eMarks[line] as number) && characters.includes(state.src.charAt(start)) && !isCode
    ? state.src.slice(start, state.eMarks[line]).trimEnd()
    : null;
}

/** Options for a block rule that can interrupt a paragraph, a quote, a list or a table. */
export const INTERRUPTS = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };

/** Fills in an `inline` token with the unparsed Markdown of the lines from `start` up to `end`. */
export function setInline(token: Token, content: string, start: number, end: number): Token {
  return Object.assign(token, { content, map: [start, end], children: [] });
}

/** Replaces each text token with the parts that `split` returns for it, if any. Autolinks are skipped. */
export function splitTexts(state: StateCore, split: (text: string) => (string | Token)[] | undefined): void {
  const asToken = (part: string | Token): Token =>
    typeof part === 'string' ? Object.assign(new state.Token('text', '', 0), { content: part }) : part;
  for (const inline of state.tokens) {
    if (!inline.children) continue;
    let link: Token | null = null;
    const children: Token[] = [];
    for (const token of inline.children) {
      if (token.tag === 'a') link = token.nesting > 0 ? token : null;
      const parts = token.type === 'text' && link?.info !== 'auto' ? split(token.content) : undefined;
      if (!parts) children.push(token);
      else for (const part of parts) if (part !== '') children.push(asToken(part));
    }
    inline.children = children;
  }
}

export type TextRange = readonly [start: number, end: number];

/** A range and its replacement. */
export type Edit = readonly [start: number, end: number, text?: string];

/** A block token, with the offsets of its first line and of the line after it. */
export interface PlacedBlock {
  token: Token;
  start: number;
  end: number;
}

/** The unparsed text, as passed to a construct's `hide` and `replace`. */
export interface RawSource extends Source {
  blocks(): readonly PlacedBlock[];
  /** The ranges that are code, in order. */
  code(): readonly TextRange[];
  note(code: WarningCode, severity: Severity, offset: number, message: string): void;
}

/** A syntax extension to CommonMark. Each has a file in `syntax/`. */
export interface Construct {
  /** Its key in the option `markdown`, if it can be turned on or off. */
  name?: MarkdownSwitch;
  /** A quick test of whether a text may use it. Other texts are parsed without it, at no cost. */
  mayBeIn?(source: Source, options: MarkdownOptions): boolean;
  /** Returns the ranges to remove before parsing. */
  hide?(source: RawSource): TextRange[];
  /** Returns the edits to make before parsing, in order. A replacement must not contain a newline. */
  replace?(source: RawSource, env: ParseEnv, options: MarkdownOptions): Edit[];
  /** Changes the tokens of a parse, once all rules have run. */
  finish?(state: StateCore, options: MarkdownOptions): void;
  /**
   * The characters at which its rules can match, since the fast rules skip all others. Empty if it adds no block or
   * inline rule. If this is omitted or includes a letter, the fast rules are turned off.
   */
  startsAt?: { inline?: string; block?: string };
  use?(md: MarkdownIt, options: MarkdownOptions): void;
}

/** Makes a token render as the given HTML, even if raw HTML is disabled. */
export function setHtml(token: Token, html: string): Token {
  token.type = 'trusted_html';
  token.content = html;
  return token;
}

type WithoutLine<Each> = Each extends Slot ? Omit<Each, 'line'> : never;

/** Adds a slot token, which is resolved once the whole site is known. `text` is its plain text in a heading. */
export function pushSlot(state: StateInline, slot: WithoutLine<Slot>, text: string): void {
  const token = state.push('slot', '', 0);
  token.meta = { slot };
  token.content = text;
}

/** Records the ids of the elements that a token renders, for the link checker. */
export function setAnchors(token: Token, ids: readonly string[]): void {
  token.meta = { ...token.meta, anchors: ids };
}

/** Visits each quote or list item whose first paragraph starts with `[`. Call it before inline parsing. */
export function forEachBracketed(
  { tokens }: StateCore,
  type: 'blockquote_open' | 'list_item_open',
  visit: (index: number, inline: Token) => void,
): void {
  for (let index = 0; index < tokens.length - 2; index++) {
    if ((tokens[index] as Token).type !== type || tokens[index + 1]?.type !== 'paragraph_open') continue;
    const inline = tokens[index + 2] as Token;
    if (inline.content[0] === '[') visit(index, inline);
  }
}
