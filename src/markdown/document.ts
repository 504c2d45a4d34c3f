import type { Note } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';

/** A heading of a page. */
export interface Heading {
  id: string;
  title: string;
  level: number;
}

/** A heading with the details that only the parser needs to pass on. */
export interface ParsedHeading extends Heading {
  line: number;
  /** The slot that renders it, if the theme has a render hook for headings. */
  slot?: number;
  /** Its content with slot markers, if that has math or a call. */
  innerHtml?: string;
  /** Its text with math as TeX, if it has math. URLs are made from this. */
  texTitle?: string;
  /** Whether it is excluded from the table of contents. */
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
  /** Its `alt` and `title`, if a render hook renders it. */
  parts?: Data;
  /** If the target contains calls: its literal strings, and the slot indexes of the calls. */
  pieces?: (string | number)[];
  /** Set for an image that may embed a page. */
  setting?: CallPosition;
}

/** Matches a URL that leads to a Markdown file. */
export const PAGE_TARGET: RegExp = /\.(?:mdx?|markdown)(?:#|$)/i;

/** An inline `#tag`. */
export interface HashtagSlot extends SlotBase {
  kind: 'tag';
}

/** Where a call appears: as a block, directly in a paragraph, nested in inline markup, or in raw HTML. */
export type CallPosition = 'block' | 'paragraph' | 'inline' | 'html';

/** A use of a component (a shortcode), whichever syntax it was written in. */
export interface Call {
  name: string;
  /** Named arguments, and positional ones under `0`, `1` and so on. */
  args: Data;
  /** The source of its body. Null if it has none. */
  source: string | null;
  /** Its original tags, printed if no component has its name. Null if it falls back to a callout instead. */
  typed: readonly [opening: string, closing: string] | null;
  /** Whether it has no closing tag, though it could have one. */
  isOpenEnded?: boolean;
  /** The HTML of a body that is not Markdown. */
  html?: string;
  line: number;
}

/** A call of a component or a render hook. Its body is the HTML between its two markers. */
export interface CallSlot extends Call {
  kind: 'call';
  setting: CallPosition;
  /** The last slot and the last line of its body. Null if it has no end marker. */
  end: { slot: number; line: number } | null;
}

/** A code fence with lines that may include files. */
export interface FenceSlot {
  kind: 'fence';
  info: string;
  code: string;
  /** The HTML to use if none of those files exists. */
  html: string;
  line: number;
}

/** An attribute in raw HTML that contains URLs. With the tag `style`, it is the CSS inside that element. */
export interface AttributeSlot extends SlotBase {
  kind: 'attribute';
  tag: string;
  name: string;
  typed: string;
  /** For the `src` of an image: which attributes the author omitted. */
  missing: { size: boolean; loading: boolean; srcset: boolean };
}

/** `[[target|label]]`, or with `isEmbed` `![[target]]`. */
export interface WikilinkSlot extends SlotBase {
  kind: 'wikilink';
  label: string | null;
  isEmbed: boolean;
  typed: string;
  setting?: CallPosition;
}

/** A gap in the HTML that can only be rendered once every URL of the site is known. */
export type Slot = LinkSlot | AttributeSlot | WikilinkSlot | HashtagSlot | CallSlot | FenceSlot;

/** The title, date and tags lines at the top of a page. Kept separate, as front matter decides whether they show. */
export interface Lead {
  heading: ({ text: string; id: string; html: string } & Pick<ParsedHeading, 'innerHtml' | 'texTitle'>) | null;
  date: { text: string; line: number; html: string } | null;
  tags: { names: string[]; html: string } | null;
}

/** The line of an element in a parse for a trace. */
export interface MarkedLine {
  line: number;
}

/** Parsed Markdown. Nothing in it depends on the file's path, so it can be cached by content. */
export interface Document {
  lead: Lead;
  /** The HTML after the lead, with a marker for each slot. A Buffer is half the size, and the GC never moves it. */
  html: Buffer;
  /** The byte range of the excerpt in `html`, and the closing tags that it needs. */
  excerpt: { start: number; end: number; closing: string };
  headings: ParsedHeading[];
  /** Anchors other than headings: footnotes, and ids in raw HTML. */
  ids: string[];
  slots: Slot[];
  /** The names of the `#tags` in its text. */
  tags: readonly string[];
  /** Whether a diagram was skipped because Graphviz was not loaded yet. */
  needsGraphviz?: boolean;
  /** Whether a diagram's layout took too long. That depends on the machine, so the document is not cached. */
  hasTimedOut?: boolean;
  /** The ranges of the source that were removed, such as private comments. */
  cuts: readonly (readonly [start: number, end: number])[];
  /** The links and calls in those ranges. They only tell which files to keep private. */
  commented: readonly Slot[];
  notes: Note[];
  /** In a parse for a trace, the line that each mark in its HTML stands for. */
  markedLines?: readonly MarkedLine[];
}

export const EMPTY_DOCUMENT: Document = {
  lead: { heading: null, date: null, tags: null },
  html: Buffer.alloc(0),
  excerpt: { start: 0, end: 0, closing: '' },
  headings: [],
  ids: [],
  slots: [],
  tags: [],
  cuts: [],
  commented: [],
  notes: [],
};

/** A document's slots, with those in its comments. */
export function allSlotsOf({ slots, commented }: Document): Slot[] {
  return [...slots, ...commented];
}

/** What a slot marker marks: the slot's start, the end of its title (`|`), or the end of its body (`/`). */
export type MarkerKind = '' | '|' | '/';

/** Markdown turns NUL into U+FFFD, so authors cannot forge a marker. */
export function slotMarker(index: number, kind: MarkerKind = ''): string {
  return `\0${kind}${index}\0`;
}

/** Walks HTML in order, calling `onText` for the bytes between markers and `onMark` for each marker. */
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

/** The indexes of the slots that start in some HTML, in order. */
export function slotIndexesIn(html: Buffer): number[] {
  const indexes: number[] = [];
  walkMarkers(
    html,
    () => {},
    (index, kind) => void (kind === '' && indexes.push(index)),
  );
  return indexes;
}

/** The heading that opens a document, as a list of none or one. */
export function leadingHeadingsOf({ lead: { heading } }: Document): ParsedHeading[] {
  return heading ? [{ id: heading.id, title: heading.text, level: 1, line: 0 }] : [];
}
