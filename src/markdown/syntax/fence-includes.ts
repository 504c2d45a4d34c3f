import type { StateCore } from 'markdown-it';
import { parseIncludeLine, withOneLineIncludes } from '../calls/include-lines.ts';
import type { Construct } from '../construct.ts';
import { infoOf } from './code-fences.ts';

function findIncludes(state: StateCore): void {
  const { md, tokens, env } = state;
  for (const [index, token] of tokens.entries()) {
    const code = token.type === 'fence' ? withOneLineIncludes(token.content) : '';
    if (!code.split('\n').some((line) => parseIncludeLine(line.trim()))) continue;
    const html = md.renderer.render(tokens.slice(index, index + 1), md.options, env);
    const info = token.meta?.hidesTitle ? (infoOf(token, md).language ?? '') : token.info;
    token.meta = { ...token.meta, slot: { kind: 'fence', info, code, html } };
    token.type = 'slot';
  }
}

/** An include on its own line in a code fence. It becomes a slot, since it only applies if the file exists. */
export const fenceIncludes: Construct = {
  name: 'components',
  mayBeIn: ({ text }) => ['8<-', '<<< ', '{{#', '{{ #', '{!'].some((start) => text.includes(start)),
  startsAt: {},
  finish: findIncludes,
};
