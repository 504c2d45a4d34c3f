import type { StateCore } from 'markdown-it';
import { codeHtml } from '../code/code-block.ts';
import type { FenceInfo } from '../code/fence-info.ts';
import type { MarkdownOptions } from '../construct.ts';
import type { Call, ParsedHeading } from '../document.ts';
import { infoOf } from '../syntax/code-fences.ts';
import { asCallToken, lineIn } from './calls.ts';

/** The prefix of the call name of a render hook (a template in `markdown/`). Authors cannot type such a name. */
export const HOOK = 'markdown:';

/** The render hooks, each with the arguments that it always has. */
export const HOOK_ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  link: ['url', 'title', 'isExternal'],
  image: ['url', 'alt', 'title', 'width', 'height', 'isExternal', 'srcset', 'sizes'],
  heading: ['level', 'id', 'text'],
  table: [],
  code: ['language', 'title', 'code'],
};

/** The theme's render hook for code in a language, if it has one. */
export function codeHookFor(language: string | null, { hooks }: MarkdownOptions): string | undefined {
  return [`code-${language?.toLowerCase()}`, 'code'].find((name) => hooks.includes(name));
}

/** Builds the call of a code render hook. */
export function codeCall(name: string, code: string, info: FenceInfo, options: MarkdownOptions, line: number): Call {
  const args = { language: info.language, title: info.title, code };
  return { name: HOOK + name, args, source: code, typed: null, html: codeHtml(code, info, options.highlight), line };
}

/** Turns headings, tables and code blocks that have a render hook into calls. Links are handled as slots. */
export function callHooks(state: StateCore, headings: readonly ParsedHeading[], options: MarkdownOptions): void {
  const { hooks } = options;
  const open: Call[] = [];
  let count = 0;
  for (const token of state.tokens) {
    const line = lineIn(state, token.map?.[0] ?? 0);
    const [kind = '', side] = token.type.split('_');
    const attributes = Object.fromEntries(token.attrs ?? []);
    if (token.type === 'fence' || token.type === 'code_block') {
      const info = infoOf(token, state.md);
      const name = codeHookFor(info.language, options);
      if (name !== undefined) asCallToken(token, codeCall(name, token.content, info, options, line), '');
    } else if ((kind === 'heading' || kind === 'table') && hooks.includes(kind)) {
      if (side === 'close') asCallToken(token, open.pop() as Call, '/');
      else {
        const heading = kind === 'heading' ? headings[count++] : undefined;
        const args = { ...attributes, ...(heading && { level: heading.level, text: heading.title }) };
        const call = { name: HOOK + kind, args, source: '', typed: null, line };
        asCallToken(Object.assign(token, { meta: { ...token.meta, heading } }), call, '');
        open.push(call);
      }
    }
  }
}
