import type { StateCore, Token } from 'markdown-it';
import { fileNameOf } from '../../base/locations.ts';
import { callOf, callToken, lineIn } from '../calls/calls.ts';
import { readFenceInfo } from '../code/fence-info.ts';
import type { Construct } from '../construct.ts';
import type { Call } from '../document.ts';

/** Wraps each code block that is a direct child of a `code-group` in a `tab`. */
function groupCode(state: StateCore): void {
  const open: Call[] = [];
  state.tokens = state.tokens.flatMap((token): Token | Token[] => {
    const [starting, ending] = [callOf(token), callOf(token, '/')];
    if (starting && starting.source !== null && starting.html === undefined) open.push(starting);
    else if (ending) open.pop();
    const isCode = token.type === 'fence' || starting?.name === 'include';
    if (!isCode || !/^code-?group$/i.test(open.at(-1)?.name ?? '')) return token;
    const { title, language } = readFenceInfo(token.info);
    const label = starting
      ? (starting.args.title ?? fileNameOf(String(starting.args[0])))
      : (title ?? language ?? 'Code');
    const line = lineIn(state, token.map?.[0] ?? 0);
    const call = { name: 'tab', args: { title: label }, source: token.content, typed: null, line };
    // The tab shows the title, so the code block does not.
    if (starting) starting.args.title = '';
    else token.meta = { ...token.meta, hidesTitle: true };
    return [callToken(state, call, ''), token, callToken(state, call, '/')];
  });
}

/** The code blocks in a `code-group` become its tabs. */
export const codeGroups: Construct = {
  name: 'components',
  mayBeIn: ({ text }) => (text.includes('-group') && text.includes('code-group')) || text.includes('CodeGroup'),
  startsAt: {},
  finish: groupCode,
};
