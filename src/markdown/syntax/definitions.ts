import type { MarkdownIt, StateBlock, StateCore } from 'markdown-it';
import { loadLibrary } from '../../base/libraries.ts';
import { type Construct, lineStartingWith, setInline } from '../construct.ts';

const MAX_TERMS = 5;
const LONGEST_TERM = 60;

/** The plugin allows one term per definition. Extra terms become a separate list here, which `joinLists` merges. */
function readEarlierTerms(state: StateBlock, first: number, limit: number): boolean {
  const isDescription = (line: number): boolean => /^:[ \t]+\S/.test(lineStartingWith(state, line, ':') ?? '');
  const isTerm = (line: number): boolean =>
    line < limit &&
    !state.isEmpty(line) &&
    state.sCount[line] === state.blkIndent &&
    (state.eMarks[line] as number) - (state.bMarks[line] as number) <= LONGEST_TERM &&
    !isDescription(line);
  let last = first;
  while (last - first < MAX_TERMS && isTerm(last) && isTerm(last + 1)) last++;
  if (last === first || last + 1 >= limit || !isDescription(last + 1)) return false;
  state.push('dl_open', 'dl', 1).map = [first, last];
  for (let line = first; line < last; line++) {
    state.push('dt_open', 'dt', 1);
    setInline(
      state.push('inline', '', 0),
      state.getLines(line, line + 1, state.blkIndent, false).trim(),
      line,
      line + 1,
    );
    state.push('dt_close', 'dt', -1);
  }
  state.push('dl_close', 'dl', -1);
  state.line = last;
  return true;
}

function joinLists(state: StateCore): void {
  const { tokens } = state;
  const isSeam = (index: number): boolean =>
    tokens[index]?.type === 'dl_close' && tokens[index + 1]?.type === 'dl_open';
  state.tokens = tokens.filter((_, index) => !isSeam(index) && !isSeam(index - 1));
}

/** Definition lists: one or more terms, followed by lines that start with `: `. */
export const definitions: Construct = {
  name: 'definitions',
  mayBeIn: ({ text }) => /\n[ \t>]{0,12}:[ \t]+\S/.test(text),
  // No `startsAt`, since a term can start with any character.
  use(md) {
    md.use(loadLibrary<(md: MarkdownIt) => void>('markdown-it-deflist'));
    md.block.ruler.before('paragraph', 'earlier_terms', readEarlierTerms);
  },
  finish: joinLists,
};
