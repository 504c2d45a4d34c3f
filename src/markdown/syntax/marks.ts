import type { MarkdownIt, StateInline } from 'markdown-it';
import { loadLibrary } from '../../base/libraries.ts';
import { matchFrom } from '../../source/front-matter/front-matter.ts';
import type { Construct } from '../construct.ts';

const WORD_END = /[a-z\d)\]=]/i;
const WORD_START = /[a-z\d(=]/i;

/** In `a==b` and `===` the signs compare. They are passed over before the plug-in sees them. */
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
