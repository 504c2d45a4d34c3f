import type { StateCore, Token } from 'markdown-it';
import type { Construct } from '../construct.ts';
import { BlockTracker, setAttribute } from '../passes/blocks.ts';

// `^2` is a power, `^16` a version and `^C` a key.
const BLOCK_ID = /(?:^|\s|(?<=\]\]))(\^(?!\d{1,4}$|[A-Z]$)[a-zA-Z\d][a-zA-Z\d-]{0,99})$/;

function readBlockIds(state: StateCore): void {
  const blocks = new BlockTracker();
  for (const [index, token] of state.tokens.entries()) {
    const inline = state.tokens[index + 1];
    const match = token.type === 'paragraph_open' && inline ? BLOCK_ID.exec(inline.content.slice(-102)) : null;
    const isAlone = match?.[1] === inline?.content;
    const target = isAlone ? blocks.before(token) : token.hidden ? blocks.parent : token;
    blocks.pass(token);
    if (!match || !inline || !target) continue;
    setAttribute(target, 'id', match[1] as string);
    inline.content = inline.content.slice(0, -match[0].length).trimEnd();
    if (isAlone) for (const tag of [token, state.tokens[index + 2] as Token]) tag.hidden = true;
  }
}

/** `^name` at the end of a paragraph or a list item, or by itself below any block, is that block's id. */
export const blockIds: Construct = {
  name: 'embeds',
  mayBeIn: ({ text }) => text.includes('^') && /[\s\]]\^[\w-]+[ \t]*$/m.test(text),
  startsAt: {},
  use: (md) => md.core.ruler.before('inline', 'block_ids', readBlockIds),
};
