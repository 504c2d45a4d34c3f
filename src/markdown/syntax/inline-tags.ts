import type { StateInline } from 'markdown-it';
import { matchFrom } from '../../source/front-matter/front-matter.ts';
import { type Construct, type ParseEnv, pushSlot } from '../construct.ts';

const TAG = /(?<=^|[\s(（，、])#([\p{L}\p{N}\p{M}_/-]{1,100})/uy;

function readInlineTag(state: StateInline, silent: boolean): boolean {
  const name =
    state.src[state.pos] === '#' && !silent && state.linkLevel === 0
      ? matchFrom(TAG, state.src, state.pos)?.[1]
      : undefined;
  // `#12` is a number.
  if (name === undefined || !/\p{L}/u.test(name) || TAG.lastIndex > state.posMax) return false;
  (state.env as ParseEnv).tags.push(name);
  pushSlot(state, { kind: 'tag', target: name }, `#${name}`);
  state.pos += name.length + 1;
  return true;
}

/** `#name` in a text is a tag of its page, and a link to that tag. */
export const inlineTags: Construct = {
  name: 'inlineTags',
  startsAt: { inline: '#' },
  use: (md) => md.inline.ruler.push('inline_tag', readInlineTag),
};
