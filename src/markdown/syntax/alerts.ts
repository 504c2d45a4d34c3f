import type { StateCore, Token } from 'markdown-it';
import { lazy } from '../../base/collections.ts';
import { asCallToken, lineIn, titleTokens } from '../calls/calls.ts';
import { type Construct, forEachBracketed, isOn } from '../construct.ts';

const MARKER = /^\[!([\w-]{1,40})(?:\|[^\]\n]*)?\]([+-]?)(?:[^\S\n]+(.*))?(?:\n|$)/;
const ON_GITHUB = /^(?:note|tip|important|warning|caution)$/;
// These built-in components make no sense as a quote, so `> [!comment]` is a visible callout of that type.
const RESERVED_NAME = /^(?:comment|highlight|raw|include|link|ref|pages|toc|youtube|vimeo)$/;

/** The lines of a quote after the first, without their `>`. */
function sourceOf(lines: readonly string[], [start = 0, end]: readonly number[]): string {
  const marks = lines[start]?.split('[!', 1)[0]?.split('>').length ?? 2;
  const prefix = new RegExp(`^(?:[ \\t]*> ?){0,${marks - 1}}`);
  const body = lines.slice(start + 1, end);
  return body.map((line) => line.replace(prefix, '')).join('\n');
}

function readAlerts(state: StateCore, takesAnyName: boolean): void {
  const { tokens } = state;
  const lines = lazy(() => state.src.split('\n'));
  const titles = new Map<Token, Token[]>();
  forEachBracketed(state, 'blockquote_open', (index, inline) => {
    const [marker, typedName = '', fold, title = ''] = MARKER.exec(inline.content) ?? [];
    const name = typedName.toLowerCase();
    if (marker === undefined || !(takesAnyName || ON_GITHUB.test(name))) return;
    const opening = tokens[index] as Token;
    let end = index + 1;
    while (tokens[end]?.type !== 'blockquote_close' || tokens[end]?.level !== opening.level) end++;
    const [first = 0] = opening.map ?? [];
    const isReserved = RESERVED_NAME.test(name);
    const args = { ...(fold && { collapsible: true, open: fold === '+' }), ...(isReserved && { type: name }) };
    const source = sourceOf(lines(), opening.map ?? []);
    const call = { name: isReserved ? 'callout' : name, args, source, typed: null, line: lineIn(state, first) };
    asCallToken(opening, call, '');
    asCallToken(tokens[end] as Token, call, '/');
    titles.set(opening, titleTokens(state, call, title.trim(), first));
    inline.content = inline.content.slice(marker.length);
    if (inline.map) inline.map = [inline.map[0] + 1, inline.map[1]];
    if (inline.content === '')
      for (const paragraph of [index + 1, index + 3]) (tokens[paragraph] as Token).hidden = true;
  });
  if (titles.size > 0) state.tokens = tokens.flatMap((token) => [token, ...(titles.get(token) ?? [])]);
}

/** `> [!name]`, collapsible with `-` or `+`. With components disabled, only GitHub's five names are recognized. */
export const alerts: Construct = {
  mayBeIn: ({ text }) => text.includes('[!'),
  startsAt: {},
  use: (md, options) =>
    md.core.ruler.before('inline', 'alerts', (state) => readAlerts(state, isOn(options, 'components'))),
};
