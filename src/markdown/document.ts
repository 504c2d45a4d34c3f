import type { Chunks } from '../base/chunks.ts';
import type { Note } from '../base/problems.ts';

/** A heading of a page. */
export interface Heading {
  id: string;
  title: string;
  level: number;
}

interface SlotBase {
  /** The URL or reference that the author wrote. */
  target: string;
  line: number;
}

/** `[text](target)` or `![alt](target)`. `attributes` is the rest of the tag. */
export interface TagSlot extends SlotBase {
  kind: 'link' | 'image';
  attributes: string;
}

/** An attribute of raw HTML that holds URLs. */
export interface AttributeSlot extends SlotBase {
  kind: 'attribute';
  tag: string;
  name: string;
  typed: string;
  /** For the `src` of an image: the attributes that its author did not write. */
  missing: { size: boolean; loading: boolean };
}

/** `[[target|label]]`, or with `isEmbed` `![[target]]`. */
export interface WikilinkSlot extends SlotBase {
  kind: 'wikilink';
  label: string | null;
  isEmbed: boolean;
  typed: string;
}

/** A place in the HTML that can only be filled once every URL of the site is known. */
export type Slot = TagSlot | AttributeSlot | WikilinkSlot;

/**
 * What opens a page and may give its title, date and tags. It is kept apart, as front matter decides whether it shows.
 */
export interface Lead {
  heading: { text: string; id: string; html: string } | null;
  date: { text: string; line: number; html: string } | null;
  tags: { names: string[]; html: string } | null;
}

/** The one parse of a Markdown text. Nothing in it depends on where the text lies, so it can be cached by content. */
export interface Document {
  lead: Lead;
  /**
   * The HTML after the lead, with a mark for each slot. As UTF-8 it is half the size, and the collector never moves it.
   */
  html: Buffer;
  /** The stretch of `html` that is the excerpt, in bytes, and the tags that close it. */
  excerpt: { start: number; end: number; closing: string };
  headings: Heading[];
  /** Anchors other than headings: footnotes, and ids in raw HTML. */
  ids: string[];
  slots: Slot[];
  /** The stretches of its source that were left out, such as private comments. */
  cuts: readonly (readonly [start: number, end: number])[];
  notes: Note[];
}

/** The document of a page with no text. */
export const EMPTY_DOCUMENT: Document = {
  lead: { heading: null, date: null, tags: null },
  html: Buffer.alloc(0),
  excerpt: { start: 0, end: 0, closing: '' },
  headings: [],
  ids: [],
  slots: [],
  cuts: [],
  notes: [],
};

/** The mark of a slot, or of the end of a link's text. Markdown turns NUL into U+FFFD, so no author can type one. */
export function slotMark(index: number, isEnd = false): string {
  return isEnd ? `\0/${index}\0` : `\0${index}\0`;
}

/** Replaces each slot's mark with what `fill` gives for it. */
export function fillSlots(html: Buffer, fill: (index: number, isEnd: boolean) => string): Chunks {
  const chunks: (string | Buffer)[] = [];
  let position = 0;
  for (let start = html.indexOf(0); start >= 0; start = html.indexOf(0, position)) {
    const end = html.indexOf(0, start + 1);
    const isEnd = html[start + 1] === 0x2f;
    chunks.push(
      html.subarray(position, start),
      fill(Number(html.toString('latin1', start + (isEnd ? 2 : 1), end)), isEnd),
    );
    position = end + 1;
  }
  chunks.push(position === 0 ? html : html.subarray(position));
  return chunks;
}
