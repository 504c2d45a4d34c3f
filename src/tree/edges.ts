import { textsOf } from '../source/fields.ts';
import { append, type Entry } from './entry.ts';
import { usualOrder } from './order.ts';
import { describeUnresolved } from './reference-messages.ts';
import type { Tree } from './tree.ts';

function parentsKeyOf({ values }: Entry): string | null {
  if ((values.parents ?? null) !== null) return 'parents';
  return (values.parent ?? null) === null ? null : 'parent';
}

function declaredParents(page: Entry, key: string, pages: ReadonlySet<Entry>): Entry[] {
  const { references, problems } = page.tree;
  const parents = new Set<Entry>();
  // An unquoted `[[Name]]` is a list in a list to YAML, and `textsOf` flattens that.
  for (const typed of textsOf(page.values[key])) {
    const matches = references.resolve(typed, page, (entry) => entry === page || !pages.has(entry));
    const warn = (message: string): void => problems.warn(page.placeOfKey(key, typed), `parent "${typed}" ${message}`);
    const [match] = matches;
    if (!match || matches.length > 1) warn(describeUnresolved(typed, page, matches));
    else if (!pages.has(match)) warn(`is ${match.url}, which is not a page of the content. Name a page or a folder.`);
    else if (match !== page) parents.add(match);
    else if (page.page?.data[key] !== undefined) warn('is this page itself. Remove it.');
  }
  return [...parents];
}

/** Adds an edge for each parent that front matter declares. */
export function connectParents(tree: Tree): void {
  const declaring = tree.pages.filter((page) => parentsKeyOf(page) !== null);
  if (declaring.length === 0) return;
  const pages = new Set(tree.pages);
  for (const page of declaring) page.graphParents = declaredParents(page, parentsKeyOf(page) ?? '', pages);
  for (const page of declaring.sort(usualOrder)) {
    for (const parent of page.graphParents) parent.graphChildren = append(parent.graphChildren, page);
  }
}

/** All that can be reached from an entry in steps, nearest first, and never the entry itself. */
export function reachableFrom(start: Entry, stepsOf: (entry: Entry) => readonly Entry[]): Entry[] {
  const seen = new Set([start]);
  for (const entry of seen) for (const next of stepsOf(entry)) seen.add(next);
  return [...seen].slice(1);
}

/** The other children of an entry's declared parents. */
export function graphSiblingsOf(entry: Entry): Entry[] {
  const siblings = new Set<Entry>();
  for (const parent of entry.graphParents) for (const child of parent.graphChildren) siblings.add(child);
  siblings.delete(entry);
  return [...siblings];
}
