import type { Token } from 'markdown-it';
import type { Construct } from '../construct.ts';
import { highlight } from '../highlight.ts';
import { escapeHtml } from '../html-text.ts';

/** Code fences. The language ends at a comma or a brace too, as in `rust,ignore` and `js{1,3}`. */
export const codeFences: Construct = {
  startsAt: {},
  use(md, options) {
    md.renderer.rules.fence = (tokens, index) => {
      const { info, content } = tokens[index] as Token;
      const name = /[^\s,{}]+/.exec(md.utils.unescapeAll(info))?.[0];
      if (name === undefined) return `<pre><code>${escapeHtml(content)}</code></pre>\n`;
      const code = options.highlight ? highlight(content, name) : escapeHtml(content);
      return `<pre><code class="language-${escapeHtml(name)}">${code}</code></pre>\n`;
    };
  },
};
