import type { Note } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';

/** A heading of a page. */
export interface Heading {
  id: string;
  title: string;
  level: number;
}

/** A heading as a parse knows it. */
export interface PlacedHeading extends Heading {
  line: number;
  /** The slot that prints it, where the theme has a template for headings. */
  slot?: number;
  /** Whether it asks to stay out of the table of contents. */
  isUnlisted?: boolean;
}

interface SlotBase {
  /** The URL or reference that the author wrote. */
  target: string;
  line: number;
}

/** `[text](target)` or `![alt](target)`. `attributes` is the rest of the tag. */
export interface LinkSlot extends SlotBase {
  kind: 'link' | 'image';
  attributes: string;
  /** Its `alt` and `title`, where a template prints it. */
  parts?: Data;
  /** Where the target holds calls: its texts, and the numbers of the slots of those. */
  pieces?: (string | number)[];
}

/** `#name` in a text. */
export interface HashtagSlot extends SlotBase {
  kind: 'tag';
}

/** Where a call stands: as a block, directly in a paragraph, deeper in a line, or in raw HTML. */
export type Setting = 'block' | 'paragraph' | 'inline' | 'html';

/** What every spelling of a call comes to. */
export interface Call {
  name: string;
  /** By name, and by position from `0`. */
  args: Data;
  /** Its body as typed. Null if it has none. */
  source: string | null;
  /** How it starts and ends as typed, for where no component has its name. Null if it then is a callout. */
  typed: readonly [opening: string, closing: string] | null;
  /** Whether it has no closing tag, though it could have one. */
  isOpenEnded?: boolean;
  /** Its body as HTML, where that is not Markdown. */
  html?: string;
  line: number;
}

/** A call of a component, or of a template in `markdown/`. Its body lies between its two marks. */
export interface CallSlot extends Call {
  kind: 'call';
  setting: Setting;
  /** The last slot and the last line of its body. Null if no mark ends it. */
  end: { slot: number; line: number } | null;
}

/** A code fence with lines that may include files. */
export interface FenceSlot {
  kind: 'fence';
  info: string;
  code: string;
  /** What it is if none of those files exists. */
  html: string;
  line: number;
}

/** An attribute of raw HTML that holds URLs. */
export interface AttributeSlot extends SlotBase {
  kind: 'attribute';
  tag: string;
  name: string;
  typed: string;
  /** For the `src` of an image: the attributes that its author did not write. */
  missing: { size: boolean; loading: boolean; srcset: boolean };
}

/** `[[target|label]]`, or with `isEmbed` `![[target]]`. */
export interface WikilinkSlot extends SlotBase {
  kind: 'wikilink';
  label: string | null;
  isEmbed: boolean;
  typed: string;
  setting?: Setting;
}

/** A place in the HTML that can only be filled once every URL of the site is known. */
export type Slot = LinkSlot | AttributeSlot | WikilinkSlot | HashtagSlot | CallSlot | FenceSlot;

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
  headings: PlacedHeading[];
  /** Anchors other than headings: footnotes, and ids in raw HTML. */
  ids: string[];
  slots: Slot[];
  /** The names of the `#tags` in its text. */
  tags: readonly string[];
  /** Whether it has a diagram that it could not draw, as Graphviz had not been loaded. */
  needsGraphviz?: boolean;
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
  tags: [],
  cuts: [],
  notes: [],
};

/** Which of a slot's marks: its start, the end of its title, or the end of its text or body. */
export type MarkerKind = '' | '|' | '/';

/** A mark of a slot. Markdown turns NUL into U+FFFD, so no author can type one. */
export function slotMarker(index: number, kind: MarkerKind = ''): string {
  return `\0${kind}${index}\0`;
}

/** Goes through some HTML in order: `onText` gets each stretch between marks, and `onMark` each mark. */
export function walkMarkers(
  html: Buffer,
  onText: (bytes: Buffer) => void,
  onMark: (index: number, kind: MarkerKind) => void,
): void {
  let position = 0;
  for (let start = html.indexOf(0); start >= 0; start = html.indexOf(0, position)) {
    const end = html.indexOf(0, start + 1);
    const kind = html[start + 1] === 0x2f ? '/' : html[start + 1] === 0x7c ? '|' : '';
    onText(html.subarray(position, start));
    onMark(Number(html.toString('latin1', start + 1 + kind.length, end)), kind);
    position = end + 1;
  }
  onText(position === 0 ? html : html.subarray(position));
}
