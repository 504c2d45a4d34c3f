import type { StateCore } from 'markdown-it';
import type { Construct } from '../construct.ts';
import { infoOf } from './code-fences.ts';

/** Removes the lines of Rust that start with `# `, as rustdoc does. `##` escapes a `#`. */
export function withoutHiddenLines(code: string, language: string | null): string {
  if (language !== 'rust') return code;
  return code.replace(/^[ \t]*#(?: .*)?(?:\n|$(?!\n))/gm, '').replace(/^([ \t]*)##/gm, '$1#');
}

function hideLines({ tokens, md }: StateCore): void {
  for (const token of tokens)
    if (token.type === 'fence') token.content = withoutHiddenLines(token.content, infoOf(token, md).language);
}

/** Lines of an example that are only there to make it compile. */
export const hiddenLines: Construct = {
  name: 'hiddenLines',
  mayBeIn: ({ text }) => text.includes('rust'),
  startsAt: {},
  finish: hideLines,
};
