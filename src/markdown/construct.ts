import type { Env, MarkdownIt, StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import type { WarningCode } from '../base/problem-codes.ts';
import type { Note, Severity } from '../base/problems.ts';
import type { SourceFile } from '../source/files/read.ts';
import { MARKDOWN_SWITCHES, type MarkdownSwitch, type Options } from '../source/options/options.ts';
import type { Slot } from './document.ts';

/** The options that change what Markdown gives. They are plain data, as they key the cache and go to other threads. */
export interface MarkdownOptions extends Pick<Options, 'html' | 'highlight' | 'markdown' | 'macros'> {
  /** The names of the theme's templates in `markdown/`. */
  hooks: readonly string[];
  /** The themes' `markdown.js` files, each with a hash of all that it imports. */
  plugins: readonly { file: SourceFile; hash: string }[];
}

/** Those of a site that sets none. */
export const DEFAULT_MARKDOWN: MarkdownOptions = {
  html: true,
  highlight: true,
  markdown: {},
  macros: {},
  hooks: [],
  plugins: [],
};

/** Whether a part of Markdown is switched on. */
export function isOn({ markdown }: Pick<MarkdownOptions, 'markdown'>, name: MarkdownSwitch): boolean {
  return markdown[name] ?? MARKDOWN_SWITCHES[name];
}

/** A text that is about to be parsed. */
export interface Source {
  text: string;
  isMdx?: boolean;
  /** Whether it is the whole of a page's file, which is parsed again if it needs Graphviz. */
  isPage?: boolean;
  /** What its front matter says under `math`. */
  math?: boolean | null;
}

/** What the rules of one parse share. */
export interface ParseEnv extends Env {
  source: Source;
  /** The line of the file that the text starts on. */
  firstLine: number;
  notes: Note[];
  /** The names of the `#tags` in the text. */
  tags: string[];
  /** Set by a diagram that can only be drawn once Graphviz has been loaded. */
  needsGraphviz?: boolean;
}

/** Reports something at a line of the text, counted from 0 as in a token's `map`. */
export function note(env: Env | undefined, code: WarningCode, line: number, message: string): void {
  const { notes, firstLine } = env as ParseEnv;
  // The first release showed these as typed too, so they are only hints.
  if (notes.length < 1000) notes.push({ code, severity: 'hint', line: firstLine + line, message });
}

/** A line of a block state, without its indentation. Null if that makes it code, or it does not start with one of some characters. */
export function lineStartingWith(state: StateBlock, line: number, characters: string): string | null {
  const start = (state.bMarks[line] as number) + (state.tShift[line] as number);
  const isCode = (state.sCount[line] as number) - state.blkIndent >= 4 && !(state.env as ParseEnv).source?.isMdx;
  return start < (state.eMarks[line] as number) && characters.includes(state.src.charAt(start)) && !isCode
    ? state.src.slice(start, state.eMarks[line]).trimEnd()
    : null;
}

/** The options of a block rule that may end a paragraph, a quote, a list or a table. */
export const INTERRUPTS = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };

/** Replaces each text token of a text by what `split` gives for it, if anything. `isInLink` is true inside a link's text. */
export function splitTexts(
  state: StateCore,
  split: (text: string, isInLink: boolean) => (string | Token)[] | undefined,
): void {
  const asToken = (part: string | Token): Token =>
    typeof part === 'string' ? Object.assign(new state.Token('text', '', 0), { content: part }) : part;
  for (const inline of state.tokens) {
    if (!inline.children) continue;
    let link: Token | null = null;
    const children: Token[] = [];
    for (const token of inline.children) {
      if (token.tag === 'a') link = token.nesting > 0 ? token : null;
      const parts = token.type === 'text' && link?.info !== 'auto' ? split(token.content, link !== null) : undefined;
      if (!parts) children.push(token);
      else for (const part of parts) if (part !== '') children.push(asToken(part));
    }
    inline.children = children;
  }
}

/** A stretch of a text, from one offset up to another. */
export type TextRange = readonly [start: number, end: number];

/** A stretch, and what takes its place. */
export type Edit = readonly [start: number, end: number, text?: string];

/** What a construct that hides or replaces text is given. */
export interface Hiding extends Source {
  /** The stretches that are code, in order. */
  code(): readonly TextRange[];
  note(code: WarningCode, severity: Severity, offset: number, message: string): void;
}

/** One thing that gen's Markdown has beyond CommonMark. Each is a file of `syntax/`. */
export interface Construct {
  /** Its name under the option `markdown`, if it can be switched. */
  name?: MarkdownSwitch;
  /** Whether a text may hold it. Other texts are parsed without it, and so do not pay for it. */
  mayBeIn?(source: Source, options: MarkdownOptions): boolean;
  /** The stretches that it takes out of a text before that is parsed. */
  hide?(source: Hiding): TextRange[];
  /** What it replaces in a text before that is parsed, in order. A replacement holds no line end. */
  replace?(source: Hiding, env: ParseEnv): Edit[];
  /** Changes the tokens of a parse, once all rules have run. */
  finish?(state: StateCore, options: MarkdownOptions): void;
  /**
   * The characters at which its rules can start to read, since the fast rules pass over all others. Empty if it adds
   * no block or inline rule. A construct that does not say, or names a letter, is parsed without the fast rules.
   */
  startsAt?: { inline?: string; block?: string };
  use?(md: MarkdownIt, options: MarkdownOptions): void;
}

/** Makes a token print as some HTML, also where raw HTML is off. */
export function setHtml(token: Token, html: string): Token {
  token.type = 'trusted_html';
  token.content = html;
  return token;
}

/** A token that prints as some HTML. */
export function htmlToken(state: StateCore, html: string): Token {
  return setHtml(new state.Token('', '', 0), html);
}

type WithoutLine<Each> = Each extends Slot ? Omit<Each, 'line'> : never;

/** Adds a token that is filled in once the site is known. `text` is what it counts as in a heading. */
export function pushSlot(state: StateInline, slot: WithoutLine<Slot>, text: string): void {
  const token = state.push('slot', '', 0);
  token.meta = { slot };
  token.content = text;
}

/** Says that a token prints elements with these ids, so that links to them are known to work. */
export function setAnchors(token: Token, ids: readonly string[]): void {
  token.meta = { ...token.meta, anchors: ids };
}

/** Calls `visit` for each quote or list item whose first paragraph starts with `[`, before that is parsed. */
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
