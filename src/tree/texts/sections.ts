import { type Document, leadingHeadingsOf, type ParsedHeading, slotMarker } from '../../markdown/document.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { startOfMarkedTag } from '../../markdown/html/trace-marks.ts';
import { closingTagsOf } from '../../markdown/passes/excerpt.ts';
import type { EmbedTarget } from './text.ts';

/** A part of a document's HTML, with its slot markers, and the headings in it. */
export interface DocumentSection {
  html: string;
  headings: readonly ParsedHeading[];
}

/** Where the element with an id starts, or -1. */
function startOf(html: string, id: string): number {
  const position = html.indexOf(` id="${escapeHtml(id)}"`);
  return position < 0 ? -1 : startOfMarkedTag(html, html.lastIndexOf('<', position));
}

function blockIn(html: string, { slots }: Document, id: string): string {
  const call = slots.findIndex((slot) => slot.kind === 'call' && slot.args.id === id);
  if (call >= 0) {
    const start = html.indexOf(slotMarker(call));
    return html.slice(start, Math.max(html.indexOf(slotMarker(call, '/')), start + slotMarker(call).length));
  }
  const rest = html.slice(Math.max(0, startOf(html, id)));
  const name = /<(\w+)/.exec(rest)?.[1] ?? 'p';
  let depth = 0;
  for (const { 0: tag, 1: slash, index } of rest.matchAll(new RegExp(`<(/?)${name}(?:\\s[^<>]*)?>`, 'g'))) {
    depth += slash ? -1 : 1;
    const block = depth === 0 ? `${rest.slice(0, index + tag.length)}\n` : null;
    if (block) return name === 'li' ? `<ul>\n${block}</ul>\n` : block;
  }
  return rest.slice(0, rest.indexOf('>') + 1);
}

/** What an embed shows: a whole document, a heading with its section, or one block. */
export function sectionOf({ text: { document, isOwn }, anchor }: EmbedTarget): DocumentSection {
  const { heading, date, tags } = document.lead;
  const html = (heading?.html ?? '') + (isOwn ? '' : (date?.html ?? '') + (tags?.html ?? '')) + document.html;
  const headings = [...leadingHeadingsOf(document), ...document.headings];
  if (anchor === null) return { html, headings };
  const first = headings.findIndex(({ id }) => id === anchor);
  if (first < 0) return { html: blockIn(html, document, anchor), headings: [] };
  const next = headings.findIndex(({ level }, index) => index > first && level <= (headings[first]?.level ?? 0));
  const offsetOf = ({ id, slot }: ParsedHeading): number =>
    Math.max(0, slot === undefined ? startOf(html, id) : html.indexOf(slotMarker(slot)));
  const end = next < 0 ? html.indexOf('<hr class="footnotes-sep">') : offsetOf(headings[next] as ParsedHeading);
  const cut = html.slice(offsetOf(headings[first] as ParsedHeading), end < 0 ? undefined : end);
  return { html: cut + closingTagsOf(cut), headings: headings.slice(first, next < 0 ? undefined : next) };
}
