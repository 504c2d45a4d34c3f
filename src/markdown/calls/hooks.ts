import type { StateCore } from 'markdown-it';
import { codeHtml } from '../code/code-block.ts';
import type { FenceInfo } from '../code/fence-info.ts';
import type { MarkdownOptions } from '../construct.ts';
import type { Call, PlacedHeading } from '../document.ts';
import { infoOf } from '../syntax/code-fences.ts';
import { asCallToken, lineIn } from './calls.ts';

/** What the name of a template in `markdown/` starts with, as the name of a call. No author can type such a name. */
export const HOOK = 'markdown:';

/** The template in `markdown/` that prints code of a language, if the theme has one. */
export function codeHookFor(language: string | null, { hooks }: MarkdownOptions): string | undefined {
  return [`code-${language?.toLowerCase()}`, 'code'].find((name) => hooks.includes(name));
}

/** The call of such a template. */
export function codeCall(name: string, code: string, info: FenceInfo, options: MarkdownOptions, line: number): Call {
  const args = { language: info.language, title: info.title, code };
  return { name: HOOK + name, args, source: code, typed: null, html: codeHtml(code, info, options.highlight), line };
}

/** Turns the headings, tables and code that the theme has a template for into calls of it. Links are slots already. */
export function callHooks(state: StateCore, headings: readonly PlacedHeading[], options: MarkdownOptions): void {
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
