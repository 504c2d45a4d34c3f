import type { ParseEnv } from '../construct.ts';
import type { Call } from '../document.ts';

// A tag may stand where Markdown allows no spaces or quotes, as in a link's target. So it is parsed as a short stand-in.

/** What one stand-in is for. Without a call it is only text that Markdown must leave alone. */
export interface StandIn {
  call: Call | null;
  mark: '' | '/';
  typed: string;
  /** Whether its call is a block, where it starts a line. */
  isBlock: boolean;
}

/** The first character of a stand-in. Unicode keeps it for a program's own use. */
export const STAND_IN_START = '\ufdd0';

/** Finds stand-ins, also in a URL that has been encoded. */
export const STAND_IN = /(?:\ufdd0|%EF%B7%90)(\d+)(?:\ufdd1|%EF%B7%91)/g;

/** The stand-ins of a parse. */
export function standInsOf(env: ParseEnv): StandIn[] {
  return (env.standIns ?? []) as StandIn[];
}

/** Adds a stand-in to a parse, and gives its text. */
export function addStandIn(env: ParseEnv, standIn: StandIn): string {
  env.standIns ??= [];
  return `\ufdd0${standInsOf(env).push(standIn) - 1}\ufdd1`;
}

/** A text as its plain pieces and the stand-ins between them. */
export function piecesOf(text: string, env: ParseEnv): (string | StandIn)[] {
  return text.split(STAND_IN).map((piece, index) => (index % 2 === 0 ? piece : (standInsOf(env)[Number(piece)] ?? '')));
}

/** A text with its tags as they were typed, for where no call can stand. */
export function asTyped(text: string, env: ParseEnv, escapeTag = (typed: string): string => typed): string {
  return env.standIns && (text.includes(STAND_IN_START) || text.includes('%EF%B7%90'))
    ? piecesOf(text, env)
        .map((piece) => (typeof piece === 'string' ? piece : escapeTag(piece.typed)))
        .join('')
    : text;
}
