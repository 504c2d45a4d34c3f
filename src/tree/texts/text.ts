import type { WarningCode } from '../../base/problem-codes.ts';
import type { Note, Place } from '../../base/problems.ts';
import { type Document, type LinkSlot, PAGE_TARGET, type Slot, type WikilinkSlot } from '../../markdown/document.ts';
import type { Data } from '../../source/fields.ts';
import type { Entry, SlotHtml } from '../core/entry.ts';
import type { Records } from '../core/records.ts';
import type { LinkLog } from '../core/tree.ts';

/** Markdown that appears on a page: its own, an included file's, or a value that a template renders. */
export interface PageText {
  readonly page: Entry;
  readonly document: Document;
  /** Its path from the site folder. */
  readonly label: string;
  readonly isOwn: boolean;
  placeOf(line: number): Place;
  /** Parses it again with the line of each element, for a trace. Null if it has no file. */
  parseWithLines(): Document | null;
  /** The next four are shared with the files that it includes. `parts` caches those, by label and content. */
  readonly log: LinkLog;
  readonly includes: Records['includes'];
  readonly parts: Map<string, PageText>;
  /** The size of the parts of files that have been included so far. */
  readonly included: { size: number };
  /** The binding of each call, by slot. From `bindingsOf`. */
  bindings?: ReadonlyMap<number, Binding>;
  /** From `linkPlan`. */
  slotHtml?: readonly SlotHtml[];
}

/** What an embed inserts: a whole document, the section below a heading, or the block with an id. */
export interface EmbedTarget {
  text: PageText;
  anchor: string | null;
}

/** A call, with the component that renders it. */
export interface Binding {
  /** Null for a slot inside a body that is never printed. */
  component: string | null;
  args: Data;
  /** Its body, if gen supplies one: HTML, an embedded document, or the target of a `ref`. */
  html?: string;
  insert?: EmbedTarget;
  reference?: string;
  /** Where `html` starts, if it is code with the lines of its source. */
  codePlace?: Place;
  /** The size of included code, which counts towards the page's limit. It is infinite if that has been reached. */
  size?: number;
  /** For `::: slot name`: that name. Its body goes to the call around it, whose component is `component`. */
  slotName?: string;
}

/** The state of a text that has included nothing yet. */
export function newIncludeState(): Pick<PageText, 'parts' | 'included'> {
  return { parts: new Map(), included: { size: 0 } };
}

/** Reports a problem at a line of a document. Of the problems with the same key, only the first is kept. */
export function report(
  { log, placeOf }: Pick<PageText, 'log' | 'placeOf'>,
  line: number,
  problem: Pick<Note, 'severity' | 'message' | 'corrections'> & { code: WarningCode },
  key?: string,
): void {
  log.problems.add({ ...problem, ...placeOf(line) }, key);
}

/** The place of a line in a page's own Markdown. */
export function placeInPage(entry: Entry, line: number): Place {
  return entry.page?.placeOfLine(line) ?? entry.place;
}

/** A page's own Markdown. */
export function textOfPage(entry: Entry): PageText {
  return entry.cached('text', () => ({
    page: entry,
    document: entry.document,
    label: entry.place.path ?? '',
    isOwn: true,
    placeOf: (line) => placeInPage(entry, line),
    parseWithLines: () => entry.page?.parseWithLines(entry.tree.records.markdown) ?? null,
    log: entry.tree,
    includes: entry.tree.records.includes,
    ...newIncludeState(),
  }));
}

/** Whether a slot may show a page: `![[Note]]` or `![](note.md)`. */
export function mayEmbed(slot: Slot): slot is WikilinkSlot | LinkSlot {
  return slot.kind === 'wikilink' ? slot.isEmbed : slot.kind === 'image' && PAGE_TARGET.test(slot.target);
}

/** Whether a document has slots other than URLs. Most have none, and need no plan. */
export function hasCalls({ slots }: Document): boolean {
  return slots.some((slot) => slot.kind === 'call' || slot.kind === 'fence' || mayEmbed(slot));
}
