import type { MarkdownIt, StateInline } from 'markdown-it';
import { loadLibrary } from '../../base/libraries.ts';
import { matchFrom } from '../../base/regexp.ts';
import type { Construct } from '../construct.ts';

const WORD_END = /[a-z\d)\]=]/i;
const WORD_START = /[a-z\d(=]/i;

/** Consumes the `==` in `a==b` and `===` as text, before the plugin sees it. */
function readComparison(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  if (!src.startsWith('==', pos)) return false;
  const length = matchFrom(/=+/y, src, pos)?.[0].length ?? 2;
  if (length === 2 && !(WORD_END.test(src.charAt(pos - 1)) && WORD_START.test(src.charAt(pos + 2)))) return false;
  if (!silent) state.pending += '='.repeat(length);
  state.pos += length;
  return true;
}

/** `==marked==` */
export const marks: Construct = {
  name: 'marks',
  mayBeIn: ({ text }) => text.includes('==') && /(?<![a-z\d=])==[^\s=]/i.test(text),
  startsAt: { inline: '=' },
  use(md) {
    md.use(loadLibrary<(md: MarkdownIt) => void>('markdown-it-mark'));
    md.inline.ruler.before('mark', 'comparison', readComparison);
  },
};
