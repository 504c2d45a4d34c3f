import type { Token } from 'markdown-it';
import { setValue } from '../../source/fields.ts';
import { callOf } from '../calls/calls.ts';
import { setAnchors } from '../construct.ts';

/** Follows the tokens of a text in order, and knows the blocks round the next one. */
export class BlockTracker {
  readonly #open: Token[] = [];
  /** At each level, the token that opened the last block. */
  readonly #last: (Token | undefined)[] = [];

  /** The token that opened the block that holds the next one. */
  get parent(): Token | undefined {
    return this.#open.at(-1);
  }

  /** The token that opened the block before one that has not been passed yet. */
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

/** Gives the element of a token an attribute. A class is added to those that it has, and a call takes it as an argument. */
export function setAttribute(token: Token, name: string, value: string): void {
  const args = callOf(token)?.args;
  if (args) setValue(args, name, name === 'class' && args.class ? `${args.class} ${value}` : value);
  else if (name === 'class') token.attrJoin(name, value);
  else token.attrSet(name, value);
  if (name === 'id' && token.type !== 'heading_open') setAnchors(token, [value]);
}
