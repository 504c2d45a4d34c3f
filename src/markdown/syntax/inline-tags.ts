import type { StateInline } from 'markdown-it';
import { matchFrom } from '../../base/regexp.ts';
import { type Construct, type ParseEnv, pushSlot } from '../construct.ts';

const TAG = /(?<=^|[\s(（，、])#([\p{L}\p{N}\p{M}_/-]{1,100})/uy;

function readInlineTag(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== '#' || silent || state.linkLevel !== 0) return false;
  const name = matchFrom(TAG, state.src, state.pos)?.[1];
  // `#12` is a number.
  if (name === undefined || !/\p{L}/u.test(name) || TAG.lastIndex > state.posMax) return false;
  (state.env as ParseEnv).tags.push(name);
  pushSlot(state, { kind: 'tag', target: name }, `#${name}`);
  state.pos += name.length + 1;
  return true;
}

/** An inline `#name` tags its page, and links to that tag. */
export const inlineTags: Construct = {
  name: 'inlineTags',
  startsAt: { inline: '#' },
  use: (md) => md.inline.ruler.push('inline_tag', readInlineTag),
};
