import type { StateCore, Token } from 'markdown-it';
import type { Construct } from '../construct.ts';

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const BLOCKS = /^(?:paragraph|heading|bullet_list|ordered_list|blockquote|table)_open$/;

/** Sets `dir` on each top-level block, by the direction of most of its words. */
function markDirections({ tokens }: StateCore): void {
  let block: Token | null = null;
  let [words, rightToLeft] = [0, 0];
  for (const token of tokens) {
    if (token.level === 0 && token.nesting > 0)
      [block, words, rightToLeft] = [BLOCKS.test(token.type) ? token : null, 0, 0];
    for (const child of token.children ?? []) {
      const found = child.type === 'text' ? (child.content.match(/\p{L}[\p{L}\p{M}]*/gu) ?? []) : [];
      words += found.length;
      rightToLeft += found.filter((word) => RIGHT_TO_LEFT.test(word)).length;
    }
    if (token.level === 0 && token.nesting < 0 && words > 0 && block?.attrGet('dir') === null)
      block.attrSet('dir', rightToLeft * 2 >= words ? 'rtl' : 'ltr');
  }
}

/** In a page with Hebrew, Arabic or Persian text, each block gets its own direction, whatever the page's language. */
export const direction: Construct = {
  mayBeIn: ({ text }) => RIGHT_TO_LEFT.test(text),
  startsAt: {},
  use: (md) => md.core.ruler.push('direction', markDirections),
};
