import type { StateBlock, StateCore, Token } from 'markdown-it';
import type { Data } from '../../source/fields.ts';
import type { ParseEnv } from '../construct.ts';
import type { Call, MarkerKind } from '../document.ts';

/** A token that starts a call, ends its title, or ends its body. One that starts a call with no body stands alone. */
export function asCallToken(token: Token, call: Call, mark: MarkerKind): Token {
  token.type = 'call';
  token.tag = '';
  token.meta = { ...token.meta, call, mark };
  return token;
}

/** A new token of that kind. */
export function callToken(
  state: StateCore | StateBlock,
  call: Call,
  mark: MarkerKind,
  nesting: Token['nesting'] = 0,
): Token {
  return asCallToken(new state.Token('', '', nesting), call, mark);
}

/** The call that a token belongs to, if it is such a token with that mark. */
export function callOf(token: Token | undefined, mark: MarkerKind = ''): Call | undefined {
  return token?.type === 'call' && token.meta?.mark === mark ? (token.meta.call as Call) : undefined;
}

/** The line of the file that a line of the text is. */
export function lineIn({ env }: StateBlock | StateCore, line: number): number {
  return ((env as ParseEnv).firstLine ?? 1) + line;
}

/** The tokens of a call's title, which is Markdown. */
export function titleTokens(state: StateBlock | StateCore, call: Call, title: string, line: number): Token[] {
  if (title === '') return [];
  call.args.title ??= title;
  const inline = Object.assign(new state.Token('inline', '', 0), {
    content: title,
    map: [line, line + 1],
    children: [],
    level: 1,
  });
  return [inline, callToken(state, call, '|')];
}

/** Adds a call whose body is the lines from `start` up to `end`, with an indentation of `indent`. */
export function pushBlockCall(
  state: StateBlock,
  call: Omit<Call, 'line' | 'source'>,
  { title, line, end, indent }: { title: string; line: number; end: number; indent: number },
): void {
  const whole = { ...call, source: state.getLines(line + 1, end, indent, false), line: lineIn(state, line) };
  asCallToken(state.push('', '', 1), whole, '').map = [line, end];
  state.tokens.push(...titleTokens(state, whole, title, line));
  const { blkIndent, lineMax, parentType } = state;
  Object.assign(state, { blkIndent: indent, lineMax: end, parentType: 'root' });
  state.md.block.tokenize(state, line + 1, end);
  Object.assign(state, { blkIndent, lineMax, parentType });
  asCallToken(state.push('', '', -1), whole, '/').map = [end - 1, end];
}

/** Adds a call that is one line, and has no body. */
export function pushLineCall(state: StateBlock, line: number, name: string, args: Data, typed: string): void {
  asCallToken(
    state.push('', '', 0),
    { name, args, source: null, typed: [typed, ''], line: lineIn(state, line) },
    '',
  ).map = [line, line + 1];
  state.line = line + 1;
}
