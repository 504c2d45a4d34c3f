import type { MarkdownIt, Token } from 'markdown-it';
import { renderCode } from '../code/code-block.ts';
import { type FenceInfo, readFenceInfo } from '../code/fence-info.ts';
import type { Construct } from '../construct.ts';

/** Parses the info string of a fence token. */
export function infoOf(token: Token, md: MarkdownIt): FenceInfo {
  const info = readFenceInfo(md.utils.unescapeAll(token.info).trim());
  return token.meta?.hidesTitle ? { ...info, title: null } : info;
}

/** Code fences, with their title, marked lines and line numbers. */
export const codeFences: Construct = {
  startsAt: {},
  use(md, options) {
    const { fence: ownRule } = md.renderer.rules;
    md.renderer.rules.fence = (tokens, index, ...rest) => {
      const token = tokens[index] as Token;
      // A plugin has installed its own highlighter.
      if (md.options.highlight && ownRule) return ownRule(tokens, index, ...rest);
      return renderCode(token.content, infoOf(token, md), options.highlight, md.renderer.renderAttrs(token));
    };
  },
};
