import { lazy } from '../../base/collections.ts';
import { nameFinder } from '../../base/suggest.ts';
import type { Document, Heading } from '../../markdown/document.ts';
import { fold } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';

interface AnchorIndex {
  ids: Set<string>;
  idsByTitle: () => Map<string, string>;
  /** The ids by their letters and digits alone. Null where that is ambiguous. */
  idsByLetters: () => Map<string, string | null>;
  find: () => (typed: string) => string[];
}

/** Generators agree on the letters and digits of a heading's id, and differ in its punctuation. */
function lettersOf(id: string): string {
  return fold(id).replace(/[^\p{L}\p{N}]/gu, '') || id;
}

function anchorsIn({ lead, ids: otherIds }: Document, headings: readonly Heading[]): AnchorIndex {
  const ids = new Set([...headings.map(({ id }) => id), ...otherIds]);
  if (lead.heading) ids.add(lead.heading.id);
  const idsByTitle = lazy(() => new Map(headings.toReversed().map(({ title, id }) => [fold(title), id])));
  const idsByLetters = lazy(() => {
    const byLetters = new Map<string, string | null>();
    for (const id of ids) byLetters.set(lettersOf(id), byLetters.has(lettersOf(id)) ? null : id);
    return byLetters;
  });
  return { ids, idsByTitle, idsByLetters, find: lazy(() => nameFinder([...ids])) };
}

function anchorsOf(entry: Entry, headings: readonly Heading[]): AnchorIndex {
  const key = headings === entry.document.headings ? 'own anchors' : 'anchors';
  return entry.cached(key, () => anchorsIn(entry.document, headings));
}

function idIn({ ids, idsByTitle, idsByLetters }: AnchorIndex, typed: string): string | null {
  return ids.has(typed) ? typed : (idsByTitle().get(fold(typed)) ?? idsByLetters().get(lettersOf(typed)) ?? null);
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
