import type { MarkdownIt, StateBlock, StateCore } from 'markdown-it';
import { loadLibrary } from '../../base/libraries.ts';
import { type Construct, lineStartingWith } from '../construct.ts';

const MAX_TERMS = 5;
const LONGEST_TERM = 60;

/** The plug-in takes one term. Of several above one description, all but the last become a list of their own here. */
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
    Object.assign(state.push('inline', '', 0), {
      content: state.getLines(line, line + 1, state.blkIndent, false).trim(),
      map: [line, line + 1],
      children: [],
    });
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

/** One or more terms, and below them lines that start with `: `. */
export const definitions: Construct = {
  name: 'definitions',
  mayBeIn: ({ text }) => /\n[ \t>]{0,12}:[ \t]+\S/.test(text),
  // It says nothing of where it starts, as a term can start with anything.
  use(md) {
    md.use(loadLibrary<(md: MarkdownIt) => void>('markdown-it-deflist'));
    md.block.ruler.before('paragraph', 'earlier_terms', readEarlierTerms);
  },
  finish: joinLists,
};
