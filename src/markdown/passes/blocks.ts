import type { Token } from 'markdown-it';
import { setValue } from '../../source/fields.ts';
import { callOf } from '../calls/calls.ts';
import { setAnchors } from '../construct.ts';

/** Tracks the enclosing and preceding blocks while tokens are passed to it in order. */
export class BlockTracker {
  readonly #open: Token[] = [];
  /** At each level, the token that opened the last block. */
  readonly #last: (Token | undefined)[] = [];

  /** The opening token of the block that contains the next token. */
  get parent(): Token | undefined {
    return this.#open.at(-1);
  }

  /** The opening token of the previous sibling block. Call it before passing the token. */
  before({ level }: Token): Token | undefined {
    return this.#last[level];
  }

  pass(token: Token): void {
    if (token.nesting < 0) this.#open.pop();
    else if (token.type !== 'inline' && !callOf(token, '|') && !callOf(token, '/')) {
      this.#last.length = token.level;
      this.#last.push(token);
    }
    if (token.nesting > 0) this.#open.push(token);
  }
}

/** Sets an attribute on a token's element, or an argument on its call. Classes are appended. */
export function setAttribute(token: Token, name: string, value: string): void {
  const args = callOf(token)?.args;
  if (args) setValue(args, name, name === 'class' && args.class ? `${args.class} ${value}` : value);
  else if (name === 'class') token.attrJoin(name, value);
  else token.attrSet(name, value);
  if (name === 'id' && token.type !== 'heading_open') setAnchors(token, [value]);
}
