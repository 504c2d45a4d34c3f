import type { Env, MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';
import { lazy } from '../../base/collections.ts';
import { markdownIt } from '../library.ts';

/** `offset` is where the token starts in its paragraph, for line numbers in messages. */
export interface OffsetToken extends Token {
  offset?: number;
}

type Nesting = Token['nesting'];
type Constructor<Instance> = new (...values: unknown[]) => Instance;

/** Creates a subclass that runs `construct` instead of the original constructor. */
function withConstructor<Instance extends object>(
  original: { prototype: Instance },
  construct: (this: Instance, ...values: never[]) => void,
): Constructor<Instance> {
  construct.prototype = Object.create(original.prototype);
  return construct as unknown as Constructor<Instance>;
}

function constructToken(this: OffsetToken, type: string, tag: string, nesting: Nesting): void {
  this.type = type;
  this.tag = tag;
  this.nesting = nesting;
  this.attrs = null;
  this.map = null;
  this.level = 0;
  this.children = null;
  this.content = '';
  this.markup = '';
  this.info = '';
  this.meta = null;
  this.block = false;
  this.hidden = false;
  this.offset = -1;
}

function fastInlineState(FastToken: Constructor<OffsetToken>): MarkdownIt['inline']['State'] {
  const State = withConstructor(
    markdownIt().StateInline,
    function (this: StateInline, src: string, parser: MarkdownIt, env: Env, tokens: Token[]) {
      this.src = src;
      this.env = env;
      this.md = parser;
      this.tokens = tokens;
      this.tokens_meta = Array(tokens.length);
      this.pos = 0;
      this.posMax = src.length;
      this.level = 0;
      this.pending = '';
      this.pendingLevel = 0;
      this.cache = {};
      this.backticks = {};
      this.backticksScanned = false;
      this.skipHtmlSpecial = false;
      this.linkLevel = 0;
      this.delimiters = [];
      this._prev_delimiters = [];
    },
  );
  State.prototype.Token = FastToken;
  State.prototype.pushPending = function (this: StateInline): Token {
    const token = new FastToken('text', '', 0);
    token.content = this.pending;
    token.level = this.pendingLevel;
    this.pending = '';
    this.tokens.push(token);
    return token;
  };
  State.prototype.push = function (this: StateInline, type: string, tag: string, nesting: Nesting): Token {
    if (this.pending) this.pushPending();
    const token = new FastToken(type, tag, nesting);
    token.offset = this.pos;
    token.level = nesting < 0 ? this.level - 1 : this.level;
    this.level += nesting;
    this.pendingLevel = this.level;
    // Emphasis only pairs up within one tag, so each open tag has its own list of delimiters.
    if (nesting > 0) this._prev_delimiters.push(this.delimiters);
    if (nesting !== 0) this.delimiters = nesting > 0 ? [] : (this._prev_delimiters.pop() ?? []);
    this.tokens.push(token);
    this.tokens_meta.push(nesting > 0 ? { delimiters: this.delimiters } : undefined);
    return token;
  };
  return State as unknown as MarkdownIt['inline']['State'];
}

function addLine(state: StateBlock, start: number, end: number, indent: number, column: number): void {
  state.bMarks.push(start);
  state.eMarks.push(end);
  state.tShift.push(indent);
  state.sCount.push(column);
  state.bsCount.push(0);
}

/** Finds line ends with `indexOf`, which is faster than markdown-it's loop over every character. */
function markLines(state: StateBlock): void {
  const { src } = state;
  for (let start = 0; start < src.length; ) {
    let first = start;
    let column = 0;
    for (let code = src.charCodeAt(first); code === 32 || code === 9; code = src.charCodeAt(++first)) {
      column += code === 9 ? 4 - (column % 4) : 1;
    }
    if (first >= src.length) break;
    const lineEnd = src.indexOf('\n', first);
    const end = lineEnd < 0 ? src.length : lineEnd;
    addLine(state, start, end, first - start, column);
    start = end + 1;
  }
  state.lineMax = state.bMarks.length;
  addLine(state, src.length, src.length, 0, 0);
}

function fastBlockState(FastToken: Constructor<OffsetToken>): MarkdownIt['block']['State'] {
  const original = markdownIt().StateBlock;
  const State = withConstructor(
    original,
    function (this: StateBlock, src: string, parser: MarkdownIt, env: Env, tokens: Token[]) {
      this.src = src;
      this.md = parser;
      this.env = env;
      this.tokens = tokens;
      this.bMarks = [];
      this.eMarks = [];
      this.tShift = [];
      this.sCount = [];
      this.bsCount = [];
      this.blkIndent = 0;
      this.line = 0;
      this.lineMax = 0;
      this.tight = false;
      this.listIndent = -1;
      this.parentType = 'root';
      this.level = 0;
      markLines(this);
    },
  );
  State.prototype.Token = FastToken;
  State.prototype.push = function (this: StateBlock, type: string, tag: string, nesting: Nesting): Token {
    const token = new FastToken(type, tag, nesting);
    token.block = true;
    token.level = nesting < 0 ? this.level - 1 : this.level;
    this.level += nesting;
    this.tokens.push(token);
    return token;
  };
  State.prototype.getLines = function (this: StateBlock, begin: number, end: number, indent: number, keepEnd: boolean) {
    // Outside quotes and lists, the lines are contiguous in the source and need no joining.
    if (indent > 0 || this.level > 0 || begin >= end)
      return original.prototype.getLines.call(this, begin, end, indent, keepEnd);
    return this.src.slice(this.bMarks[begin], (this.eMarks[end - 1] as number) + (keepEnd ? 1 : 0));
  };
  return State as unknown as MarkdownIt['block']['State'];
}

/** Shared by all parsers, so that V8 sees a single hidden class for tokens. */
const fastStates = lazy(() => {
  const FastToken = withConstructor<OffsetToken>(markdownIt().Token, constructToken);
  return { inline: fastInlineState(FastToken), block: fastBlockState(FastToken) };
});

/** Replaces markdown-it's token and state classes, whose transpiled class fields are slow to initialize. */
export function useFastStates(md: MarkdownIt): void {
  md.inline.State = fastStates().inline;
  md.block.State = fastStates().block;
}
