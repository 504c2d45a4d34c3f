import type { StateInline } from 'markdown-it';
import { type Construct, pushSlot } from '../construct.ts';

/** The parts of `[[target|label]]`. */
export interface Wikilink {
  target: string;
  label: string | null;
  isEmbed: boolean;
  typed: string;
}

const WIKILINK = /(!?)\[\[((?:[^[\]\n`]|`[^[\]\n`]{1,100}`){1,500})\]\](?![([])/y;

/** The wikilink that starts at a position, if one does. In a table its bar is written `\|`. */
export function wikilinkAt(text: string, position: number): Wikilink | null {
  WIKILINK.lastIndex = position;
  const [typed, bang, inner = ''] = WIKILINK.exec(text) ?? [];
  const [target = '', ...label] = inner.split(/\\?\|/);
  if (typed === undefined || target.trim() === '') return null;
  return { target: target.trim(), label: label.join('|').trim() || null, isEmbed: bang === '!', typed };
}

function readWikilink(state: StateInline, silent: boolean): boolean {
  // In silent mode the parser seeks the end of a link's text, and would drop that link if it met another inside.
  const first = state.src.charCodeAt(state.pos);
  if (silent || (first !== 0x5b && first !== 0x21) || state.linkLevel > 0) return false;
  const wikilink = wikilinkAt(state.src, state.pos);
  if (!wikilink || state.pos + wikilink.typed.length > state.posMax) return false;
  const label = state.md.utils.normalizeReference(wikilink.typed.replace(/^!?\[\[|\]\]$/g, ''));
  // `[[1]]` with a definition of `[1]` is a link in brackets, as CommonMark has it.
  if (state.env.references && Object.hasOwn(state.env.references, label)) return false;
  pushSlot(state, { kind: 'wikilink', ...wikilink }, wikilink.label ?? wikilink.target);
  state.pos += wikilink.typed.length;
  return true;
}

/** `[[Name]]`, `[[Name#Heading|text]]` and `![[pic.png]]`. */
export const wikilinks: Construct = {
  // The fast rules always stop at `![`.
  startsAt: { inline: '[' },
  use: (md) => md.inline.ruler.before('link', 'wikilink', readWikilink),
};
