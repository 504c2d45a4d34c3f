import { lazy } from '../../base/collections.ts';
import { nameFinder } from '../../base/suggest.ts';
import { type Document, type Heading, leadingHeadingsOf } from '../../markdown/document.ts';
import { fold } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';

interface AnchorIndex {
  ids: Set<string>;
  /** With the leading one. */
  headings: readonly Heading[];
  idsByTitle: () => Map<string, string>;
  /** The ids by their letters and digits alone. Null where that is ambiguous. */
  idsByLetters: () => Map<string, string | null>;
  find: () => (typed: string) => string[];
}

/** Generators agree on the letters and digits of a heading's id, and differ in its punctuation. */
function lettersOf(id: string): string {
  return fold(id).replace(/[^\p{L}\p{N}]/gu, '') || id;
}

function anchorsIn(document: Document, headings: readonly Heading[]): AnchorIndex {
  const { lead, ids: otherIds } = document;
  const ids = new Set([...headings.map(({ id }) => id), ...otherIds]);
  if (lead.heading) ids.add(lead.heading.id);
  const idsByTitle = lazy(() => new Map(headings.toReversed().map(({ title, id }) => [fold(title), id])));
  const idsByLetters = lazy(() => {
    const byLetters = new Map<string, string | null>();
    for (const id of ids) byLetters.set(lettersOf(id), byLetters.has(lettersOf(id)) ? null : id);
    return byLetters;
  });
  return {
    ids,
    headings: [...leadingHeadingsOf(document), ...headings],
    idsByTitle,
    idsByLetters,
    find: lazy(() => nameFinder([...ids])),
  };
}

function anchorsOf(entry: Entry, headings: readonly Heading[]): AnchorIndex {
  const key = headings === entry.document.headings ? 'own anchors' : 'anchors';
  return entry.cached(key, () => anchorsIn(entry.document, headings));
}

/** The heading that a path such as `Mac#Setup` leads to, where each heading is below the one before. */
function headingAt(headings: readonly Heading[], [name = '', ...rest]: readonly string[]): Heading | undefined {
  for (const [index, heading] of headings.entries()) {
    if (heading.id !== name && lettersOf(heading.title) !== lettersOf(name)) continue;
    const end = headings.findIndex(({ level }, other) => other > index && level <= heading.level);
    const found = rest.length === 0 ? heading : headingAt(headings.slice(index + 1, end < 0 ? undefined : end), rest);
    if (found) return found;
  }
  return undefined;
}

function idIn(index: AnchorIndex, typed: string): string | null {
  const { ids, headings, idsByTitle, idsByLetters } = index;
  const exact = ids.has(typed) ? typed : idsByTitle().get(fold(typed));
  if (exact !== undefined) return exact;
  const path = typed.split(/(?<=[^#\s])#(?=[^#\s])/);
  if (path.length === 1) return idsByLetters().get(lettersOf(typed)) ?? null;
  // If the path is wrong, its last heading is only used where no other has that title.
  const last = path.at(-1) as string;
  const isAmbiguous = headings.filter(({ title }) => fold(title) === fold(last)).length > 1;
  return headingAt(headings, path)?.id ?? (isAmbiguous ? null : idIn(index, last));
}

/** The id that an anchor refers to in a text that is no page. Null if there is none. */
export function findAnchorInDocument(document: Document, typed: string): string | null {
  return idIn(anchorsIn(document, document.headings), typed);
}

/** The id that an anchor refers to, ignoring embedded headings. Null if there is none. */
export function findOwnAnchor(entry: Entry, typed: string): string | null {
  return idIn(anchorsOf(entry, entry.document.headings), typed);
}

/**
 * The id that an anchor refers to, by id or by a heading's text. Null if there is none,
 * and empty for the heading that became the title, which is the top of the page.
 */
export function findAnchor(entry: Entry, headings: readonly Heading[], typed: string): string | null {
  const id = idIn(anchorsOf(entry, headings), typed);
  if (id !== null) return id === entry.document.lead.heading?.id && !entry.facts.showsHeading ? '' : id;
  // Browsers handle `#top` and text fragments without an element.
  return typed === 'top' || typed.startsWith(':~:') ? typed : null;
}

/** The id on a page that is closest to a mistyped one. */
export function nearestAnchor(entry: Entry, headings: readonly Heading[], typed: string): string | undefined {
  return anchorsOf(entry, headings).find()(typed)[0];
}

/** Whether a link to exactly this id finds an element in a page's body. */
export function hasAnchor(entry: Entry, headings: readonly Heading[], id: string): boolean {
  return anchorsOf(entry, headings).ids.has(id) && (entry.facts.showsHeading || entry.document.lead.heading?.id !== id);
}

/** Whether an element in a page's body has this id. It builds no index. */
export function hasId({ document, facts }: Entry, headings: readonly Heading[], id: string): boolean {
  const isLeadId = facts.showsHeading && document.lead.heading?.id === id;
  return isLeadId || headings.some((heading) => heading.id === id) || document.ids.includes(id);
}
