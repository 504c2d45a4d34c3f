import type { StateBlock, StateCore, Token } from 'markdown-it';
import { type ParseEnv, setInline } from '../construct.ts';
import type { Call, MarkerKind } from '../document.ts';

/** Turns a token into the start of a call, the end of its title or the end of its body, depending on `mark`. */
export function asCallToken(token: Token, call: Call, mark: MarkerKind): Token {
  token.type = 'call';
  token.tag = '';
  token.meta = { ...token.meta, call, mark };
  return token;
}

export function callToken(state: StateCore | StateBlock, call: Call, mark: MarkerKind): Token {
  return asCallToken(new state.Token('', '', 0), call, mark);
}

/** The call of a token, if it is a call token of that kind. */
export function callOf(token: Token | undefined, mark: MarkerKind = ''): Call | undefined {
  return token?.type === 'call' && token.meta?.mark === mark ? (token.meta.call as Call) : undefined;
}

/** Converts a 0-based line of the Markdown to a line number in its file. */
export function lineIn({ env }: StateBlock | StateCore, line: number): number {
  return ((env as ParseEnv).firstLine ?? 1) + line;
}

/** The tokens of a call's title, which is Markdown. */
export function titleTokens(state: StateBlock | StateCore, call: Call, title: string, line: number): Token[] {
  if (title === '') return [];
  call.args.title ??= title;
  const inline = setInline(new state.Token('inline', '', 0), title, line, line + 1);
  inline.level = 1;
  return [inline, callToken(state, call, '|')];
}

/** Where a block call is. Its body runs from the line `start`, by default the next, up to `end`, indented by `indent`. */
interface BlockPlace {
  title: string;
  line: number;
  start?: number;
  end: number;
  indent: number;
}

/** Parses some lines as Markdown of their own. */
export function pushBody(state: StateBlock, start: number, end: number, indent: number): void {
  const { blkIndent, lineMax, parentType } = state;
  Object.assign(state, { blkIndent: indent, lineMax: end, parentType: 'root' });
  state.md.block.tokenize(state, start, end);
  Object.assign(state, { blkIndent, lineMax, parentType });
}

/** Adds a call that opens at `line`. `readBody` adds the tokens of its body, if that is not plain Markdown. */
export function pushBlockCall(
  state: StateBlock,
  call: Omit<Call, 'line' | 'source'>,
  { title, line, start = line + 1, end, indent }: BlockPlace,
  readBody = (): void => pushBody(state, start, end, indent),
): void {
  const whole = { ...call, source: state.getLines(start, end, indent, false), line: lineIn(state, line) };
  asCallToken(state.push('', '', 1), whole, '').map = [line, end];
  state.tokens.push(...titleTokens(state, whole, title, line));
  readBody();
  asCallToken(state.push('', '', -1), whole, '/').map = [end - 1, end];
}

/** Adds a call of `tabs` around the tabs that `readTabs` adds. That returns the line after the last one. */
export function pushTabs(state: StateBlock, first: number, readTabs: () => number): void {
  const tabs = { name: 'tabs', args: {}, source: '', typed: null, line: lineIn(state, first) };
  asCallToken(state.push('', '', 1), tabs, '');
  const end = readTabs();
  tabs.source = state.getLines(first, end, state.blkIndent, false);
  asCallToken(state.push('', '', -1), tabs, '/');
  state.line = end;
}
