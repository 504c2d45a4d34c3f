import type { StateCore, Token } from 'markdown-it';
import { titleFromName } from '../../source/names.ts';
import type { Construct } from '../construct.ts';
import { forEachBracketed } from '../construct.ts';
import { escapeHtml } from '../html-text.ts';

const ALERT = /^\[!(note|tip|important|warning|caution)\](?:[ \t]+(.*))?(?:\n|$)/i;

function markAlert(state: StateCore, index: number, inline: Token): void {
  const [marker, typedKind = '', title] = ALERT.exec(inline.content) ?? [];
  if (marker === undefined) return;
  const { tokens } = state;
  const opening = tokens[index] as Token;
  let end = index + 1;
  while (tokens[end]?.level !== opening.level) end++;
  const kind = typedKind.toLowerCase();
  const heading = escapeHtml(title?.trim() || titleFromName(kind));
  opening.type = 'trusted_html';
  opening.tag = 'div';
  opening.content = `<div class="markdown-alert markdown-alert-${kind}">\n<p class="markdown-alert-title">${heading}</p>\n`;
  (tokens[end] as Token).tag = 'div';
  inline.content = inline.content.slice(marker.length);
  if (inline.map) inline.map = [inline.map[0] + 1, inline.map[1]];
  if (inline.content === '') for (const paragraph of [index + 1, index + 3]) (tokens[paragraph] as Token).hidden = true;
}

/** A quote that starts with `[!NOTE]`, as on GitHub. */
export const alerts: Construct = {
  startsAt: {},
  use: (md) =>
    md.core.ruler.before('inline', 'alerts', (state) =>
      forEachBracketed(state, 'blockquote_open', (index, inline) => markAlert(state, index, inline)),
    ),
};
