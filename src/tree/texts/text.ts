import { getOrInsert } from '../../base/collections.ts';
import type { Severity } from '../../base/problems.ts';
import type { Document } from '../../markdown/document.ts';
import type { Data } from '../../source/fields.ts';
import type { Entry, Filling } from '../core/entry.ts';

/** Markdown that stands on a page: its own, an included file's, or a value that a template renders. */
export interface Text {
  readonly page: Entry;
  readonly document: Document;
  /** How a chain of embeds names it. */
  readonly label: string;
  readonly isOwn: boolean;
  /** Of those with one key, only the first is kept. */
  report(severity: Severity, line: number, message: string, key?: string): void;
  /** What its calls lead to, by slot. From `bindingsOf`. */
  bindings?: ReadonlyMap<number, Binding>;
  /** From `linkText`. */
  fillings?: readonly Filling[];
}

/** A text, or the part of it below a heading or with a block's id, as the body of a call. */
export interface Insert {
  text: Text;
  anchor: string | null;
}

/** A call with the template that answers it. */
export interface Binding {
  /** Null for what lies in a body that is never printed. */
  component: string | null;
  args: Data;
  /** Its body, where gen supplies that: as HTML, as another text, or as the URL of a reference. */
  html?: string;
  insert?: Insert;
  reference?: string;
}

const ownTexts = new WeakMap<Entry, Text>();

/** A page's own text. */
export function textOfPage(entry: Entry): Text {
  return getOrInsert(ownTexts, entry, () => ({
    page: entry,
    document: entry.document,
    label: entry.place.path ?? '',
    isOwn: true,
    report(severity, line, message, key) {
      entry.tree.problems.add(
        { code: 'invalid-call', severity, ...(entry.page?.placeOfLine(line) ?? entry.place), message },
        key,
      );
    },
  }));
}

/** Whether a document has more to fill in than URLs. Most have not, and need no plan. */
export function hasCalls({ slots }: Document): boolean {
  return slots.some(
    (slot) => slot.kind === 'call' || slot.kind === 'fence' || (slot.kind === 'wikilink' && slot.isEmbed),
  );
}
