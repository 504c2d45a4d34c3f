import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { loadLibrary } from '../../base/libraries.ts';
import { type Construct, setHtml } from '../construct.ts';

// Excludes Korean, which has spaces between words.
const UNSPACED = '[\\u3000-\\u30ff\\u3100-\\u312f\\u3400-\\u9fff\\uf900-\\ufaff\\uff01-\\uff9f\\u{20000}-\\u{3ffff}]';
const ENDS_UNSPACED = new RegExp(`${UNSPACED}[”’…—]?$`, 'u');
const STARTS_UNSPACED = new RegExp(`^[“‘…—]?${UNSPACED}`, 'u');

/** The nearest text before or after a token, ignoring emphasis and link tags. */
function textBeside(tokens: readonly Token[], index: number, step: 1 | -1): string {
  for (let other = index + step; tokens[other]; other += step) {
    const { type, content, nesting } = tokens[other] as Token;
    if (nesting === 0 && (type !== 'text' || content !== '')) return type === 'text' || type === 'slot' ? content : '';
  }
  return '';
}

function joinLines({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    for (const [index, token] of children?.entries() ?? []) {
      if (token.type !== 'softbreak' || !children) continue;
      const isInsideSentence =
        ENDS_UNSPACED.test(textBeside(children, index, -1).slice(-3)) &&
        STARTS_UNSPACED.test(textBeside(children, index, 1));
      if (isInsideSentence) setHtml(token, '');
    }
  }
}

/** Makes emphasis work next to CJK punctuation, and keeps a line break inside a sentence from becoming a space. */
export const cjk: Construct = {
  name: 'cjk',
  mayBeIn: ({ text }) => /[\u1100-\u11ff\u3000-\u9fff\uac00-\ud7af\uff01-\uff9f]/.test(text),
  startsAt: {},
  use(md) {
    md.use(loadLibrary<{ default: (md: MarkdownIt) => void }>('markdown-it-cjk-friendly').default);
    if (!md.options.breaks) md.core.ruler.push('cjk_lines', joinLines);
  },
};
