import type { StateCore } from 'markdown-it';
import type { Construct } from '../construct.ts';

function dropEscapes({ tokens }: StateCore): void {
  for (const token of tokens.flatMap((block) => block.children ?? block)) {
    if (!/^(?:fence|code_block|code_inline)$/.test(token.type)) continue;
    token.content = token.content
      .replace(/^[ \t]*\{%-? ?(?:end)?raw ?-?%\}[ \t]*\n|\{%-? ?(?:end)?raw ?-?%\}/gm, '')
      .replace(/(\{\{[<%]?|\{%)\/\*/g, '$1')
      .replace(/\*\/([>%]?\}\}|%\})/g, '$1')
      .replace(/\\(?=\{\{ ?#)/g, '');
  }
}

/** In code, removes the escapes that other generators need: `{% raw %}`, and the comment markers in a shortcode. */
export const escapes: Construct = {
  name: 'escapes',
  mayBeIn: ({ text }) => text.includes('{{') || text.includes('{%'),
  startsAt: {},
  finish: dropEscapes,
};
