import type { MarkdownIt, StateCore, StateInline, Token } from 'markdown-it';
import type { Severity } from '../base/problems.ts';
import type { MarkdownSwitch, Options } from '../source/options.ts';
import type { Slot } from './document.ts';

/** The options that change what Markdown gives. */
export type MarkdownOptions = Pick<Options, 'html' | 'highlight' | 'markdown'>;

/** Only those options, of a config that has them. */
export function markdownOptionsOf({ html, highlight, markdown }: MarkdownOptions): MarkdownOptions {
  return { html, highlight, markdown };
}

/** A text that is about to be parsed. */
export interface Source {
  text: string;
  isMdx: boolean;
}

/** A stretch of a text, from one offset up to another. */
export type TextRange = readonly [start: number, end: number];

/** What a construct that hides text is given. */
export interface Hiding extends Source {
  /** The stretches that are code, in order. */
  code(): readonly TextRange[];
  note(severity: Severity, offset: number, message: string): void;
}

/** One thing that gen's Markdown has beyond CommonMark. Each is a file of `syntax/`. */
export interface Construct {
  /** Its name under the option `markdown`, if it can be switched. */
  name?: MarkdownSwitch;
  /** Whether a text may hold it. Other texts are parsed without it, and so do not pay for it. */
  mayBeIn?(source: Source): boolean;
  /** The stretches that it takes out of a text before that is parsed. */
  hide?(source: Hiding): TextRange[];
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

/** Says that a block token prints an element with these ids, so that links to them are known to work. */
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
