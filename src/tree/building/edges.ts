import { type Message, msg } from '../../base/messages.ts';
import { textsOf } from '../../source/fields.ts';
import { append, type Entry, labelOfEntry } from '../core/entry.ts';
import { usualOrder } from '../core/order.ts';
import type { Tree } from '../core/tree.ts';
import { lookupsOf } from '../links/lookups.ts';
import { describeUnresolved } from '../links/messages.ts';

function parentsKeyOf({ data: { values } }: Entry): string | null {
  if ((values.parents ?? null) !== null) return 'parents';
  return (values.parent ?? null) === null ? null : 'parent';
}

function pagesOf(tree: Tree): ReadonlySet<Entry> {
  return tree.cached('set of pages', () => new Set(tree.pages));
}

/** The entries that a name in a page's `parents` matches. */
export function findParent(page: Entry, typed: string): readonly Entry[] {
  const { tree } = page;
  const isLastResort = (entry: Entry): boolean => entry === page || (entry.tree === tree && !pagesOf(tree).has(entry));
  return lookupsOf(tree).byName(page, typed, isLastResort);
}

function declaredParents(page: Entry, key: string): Entry[] {
  const { tree } = page;
  const parents = new Set<Entry>();
  // YAML parses an unquoted `[[Name]]` as a nested list, which `textsOf` flattens.
  for (const typed of textsOf(page.data.values[key])) {
    const matches = findParent(page, typed);
    const warn = (message: Message): void =>
      tree.problems.warn('broken-parent', page.placeOfKey(key, typed), msg`parent "${typed}" ${message}`);
    const [match] = matches;
    if (!match || matches.length > 1) warn(describeUnresolved(typed, page, matches));
    else if (match.tree !== tree) {
      const message = `parent "${typed}" is not in this page's language, so it is ignored. Translate ${labelOfEntry(match)}, or remove the parent from this page.`;
      tree.problems.hint('untranslated-parent', page.placeOfKey(key, typed), message);
    } else if (!pagesOf(tree).has(match))
      warn(`refers to ${match.address.url}, which is not a content page. Specify a page or a folder.`);
    else if (match !== page) parents.add(match);
    else if (page.page?.data[key] !== undefined) warn('is this page itself. Remove this parent.');
  }
  return [...parents];
}

/** Adds an edge for each parent that front matter declares. */
export function connectParents(tree: Tree): void {
  const declaring = tree.pages.filter((page) => parentsKeyOf(page) !== null);
  for (const page of declaring) page.edges.parents = declaredParents(page, parentsKeyOf(page) ?? '');
  for (const page of declaring.filter(({ facts }) => !facts.visibility.isUnlisted).sort(usualOrder)) {
    for (const parent of page.edges.parents) parent.edges.children = append(parent.edges.children, page);
  }
}
