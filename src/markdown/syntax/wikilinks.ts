import type { StateInline } from 'markdown-it';
import { matchFrom } from '../../base/regexp.ts';
import { type Construct, pushSlot } from '../construct.ts';
import type { WikilinkSlot } from '../document.ts';

type Wikilink = Pick<WikilinkSlot, 'target' | 'label' | 'isEmbed' | 'typed'>;

const WIKILINK = /(!?)\[\[((?:[^[\]\n`]|`[^[\]\n`]{1,100}`){1,500})\]\](?![([])/y;

/** Parses the wikilink at a position, if there is one. In a table, its bar is written `\|`. */
export function wikilinkAt(text: string, position: number): Wikilink | null {
  const [typed, bang, inner = ''] = matchFrom(WIKILINK, text, position) ?? [];
  const [target = '', ...label] = inner.split(/\\?\|/);
  if (typed === undefined || target.trim() === '') return null;
  return { target: target.trim(), label: label.join('|').trim() || null, isEmbed: bang === '!', typed };
}

function readWikilink(state: StateInline, silent: boolean): boolean {
  // In silent mode the parser is looking for the end of a link's text, and a nested link would invalidate that link.
  const first = state.src.charCodeAt(state.pos);
  if (silent || (first !== 0x5b && first !== 0x21) || state.linkLevel > 0) return false;
  const wikilink = wikilinkAt(state.src, state.pos);
  if (!wikilink || state.pos + wikilink.typed.length > state.posMax) return false;
  const label = state.md.utils.normalizeReference(wikilink.typed.replace(/^!?\[\[|\]\]$/g, ''));
  // If `[1]` is a defined reference, `[[1]]` is a link in brackets, as in CommonMark.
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
