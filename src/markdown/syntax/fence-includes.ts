import type { StateCore } from 'markdown-it';
import { includeIn } from '../calls/include-lines.ts';
import type { Construct } from '../construct.ts';
import { infoOf } from './code-fences.ts';

function findIncludes(state: StateCore): void {
  const { md, tokens, env } = state;
  for (const [index, token] of tokens.entries()) {
    if (token.type !== 'fence' || !token.content.split('\n').some((line) => includeIn(line.trim()))) continue;
    const html = md.renderer.render(tokens.slice(index, index + 1), md.options, env);
    token.meta = {
      ...token.meta,
      slot: {
        kind: 'fence',
        info: token.meta?.hidesTitle ? (infoOf(token, md).language ?? '') : token.info,
        code: token.content,
        html,
      },
    };
    token.type = 'slot';
  }
}

/** An include that is alone on a line of a code fence. It only counts if its file exists, which a parse cannot know. */
export const fenceIncludes: Construct = {
  name: 'components',
  mayBeIn: ({ text }) => text.includes('8<-') || text.includes('<<< ') || text.includes('{{#') || text.includes('{{ #'),
  startsAt: {},
  finish: findIncludes,
};
