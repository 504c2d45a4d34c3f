import type { ParseEnv } from '../construct.ts';
import type { Call } from '../document.ts';

// A tag can appear where Markdown allows no spaces or quotes, as in a link target, so a placeholder is parsed instead.

/** What a placeholder replaces. Without a call, it is literal text that Markdown must not touch. */
export interface Placeholder {
  call: Call | null;
  mark: '' | '/';
  typed: string;
  /** Whether the call is a block when it starts a line. */
  isBlock: boolean;
  /** Set for a tab or a card whose body is code. */
  language?: string;
}

/** A Unicode noncharacter, reserved for a program's internal use. */
export const PLACEHOLDER_START = '\ufdd0';

/** Also matches in a percent-encoded URL. */
const PLACEHOLDER = /(?:\ufdd0|%EF%B7%90)(\d+)(?:\ufdd1|%EF%B7%91)/g;

/** Registers a placeholder and returns its text. */
export function addPlaceholder(env: ParseEnv, placeholder: Placeholder): string {
  env.placeholders ??= [];
  return `\ufdd0${env.placeholders.push(placeholder) - 1}\ufdd1`;
}

/** Splits a string into plain pieces and placeholders. */
export function piecesOf(text: string, env: ParseEnv): (string | Placeholder)[] {
  return text.split(PLACEHOLDER).map((piece, index) => (index % 2 ? (env.placeholders?.[Number(piece)] ?? '') : piece));
}

/** Restores the original tags in a string, for places where a call cannot be rendered. */
export function asTyped(text: string, env: ParseEnv, escapeTag = (typed: string): string => typed): string {
  if (!env.placeholders || !(text.includes(PLACEHOLDER_START) || text.includes('%EF%B7%90'))) return text;
  return text.replace(PLACEHOLDER, (_, index: string) => escapeTag(env.placeholders?.[Number(index)]?.typed ?? ''));
}
