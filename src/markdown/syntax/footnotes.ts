import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { loadLibrary } from '../../base/libraries.ts';
import { type Construct, setAnchors } from '../construct.ts';

/** The plugin's record of the referenced footnotes, in numbering order. */
interface Footnotes {
  list?: { label: string; count: number }[];
}

/** Removes the footnote definitions, and returns their tokens by label. */
function takeDefinitions(state: StateCore): Map<unknown, Token[]> {
  const definitions = new Map<unknown, Token[]>();
  const open: Token[][] = [[]];
  for (const token of state.tokens) {
    if (token.type === 'footnote_reference_open') {
      definitions.set(token.meta?.label, open[open.push([]) - 1] as Token[]);
    } else if (token.type === 'footnote_reference_close') open.pop();
    else open.at(-1)?.push(token);
  }
  state.tokens = open[0] as Token[];
  return definitions;
}

/** Moves the footnotes to the end. The plugin's own rule is slow: it copies all tokens once per footnote. */
function gatherFootnotes(state: StateCore): void {
  const gathered = state.env.footnotes as Footnotes | undefined;
  if (!gathered) return;
  const definitions = takeDefinitions(state);
  if (!gathered.list) return;
  const { tokens } = state;
  const add = (type: string, nesting: Token['nesting'], meta: Token['meta'] = null): void => {
    tokens.push(Object.assign(new state.Token(type, '', nesting), { meta }));
  };
  add('footnote_block_open', 1);
  for (const [id, { label, count }] of gathered.list.entries()) {
    add('footnote_open', 1, { id, label });
    setAnchors(tokens.at(-1) as Token, [`fn${id + 1}`, `fnref${id + 1}`]);
    for (const token of definitions.get(label) ?? []) tokens.push(token);
    // The backlinks go inside the last paragraph.
    const paragraphEnd = tokens.at(-1)?.type === 'paragraph_close' ? tokens.splice(-1) : [];
    for (let subId = 0; subId < Math.max(1, count); subId++) add('footnote_anchor', 0, { id, subId, label });
    tokens.push(...paragraphEnd);
    add('footnote_close', -1);
  }
  add('footnote_block_close', -1);
}

/** GitHub-style footnotes: `[^1]`, but not `^[inline]`. */
export const footnotes: Construct = {
  startsAt: { inline: '[', block: '[' },
  use(md) {
    md.use(loadLibrary<(md: MarkdownIt) => void>('markdown-it-footnote')).disable('footnote_inline');
    md.core.ruler.at('footnote_tail', gatherFootnotes);
    // The plugin would number a second mention as `[1:1]`.
    md.renderer.rules.footnote_caption = (tokens, index) => `[${Number(tokens[index]?.meta?.id) + 1}]`;
  },
};

/** Adds a suffix to footnote ids, so that they stay unique when several pages' HTML appears on one page. */
export function withUniqueFootnoteIds(html: string, suffix: string): string {
  return html.replace(
    /<sup class="footnote-ref"><a href="#fn\d+" id="[^"]*"|<li id="fn\d+" class="footnote-item"|<a href="#fnref[\d:]+" class="footnote-backref"/g,
    (tag) => tag.replace(/(?<=["#])fn(?:ref)?[\d:]+/g, `$&-${suffix}`),
  );
}
