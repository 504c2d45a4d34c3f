import { addTo, getOrInsert } from '../../base/collections.ts';
import { withoutLanguagePrefix } from '../../base/url-paths.ts';
import { textOf } from '../../source/fields.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { NOT_FOUND_PATH } from './special-pages.ts';

import { setPath } from './urls.ts';

/** Makes two groups one, unless that would give it two pages of one language. */
function unite(left: Entry, right: Entry): void {
  const [ofLeft, ofRight] = [left, right].map((entry) => (entry.versions.length > 0 ? entry.versions : [entry])) as [
    Entry[],
    Entry[],
  ];
  if (ofLeft.some((one) => ofRight.some((other) => one.tree === other.tree))) return;
  const { trees } = left.tree;
  const versions = [...ofLeft, ...ofRight].sort((one, other) => trees.indexOf(one.tree) - trees.indexOf(other.tree));
  for (const entry of versions) entry.versions = versions;
}

function uniteByKeys(entries: readonly Entry[]): void {
  const byKey = new Map<string, Entry[]>();
  for (const entry of entries) {
    const written = entry.page?.data ?? {};
    const name = 'translationkey' in written ? 'translationkey' : 'translationKey';
    const key = textOf(written[name]);
    if (key === null) continue;
    const rival = byKey.get(key)?.find(({ tree }) => tree === entry.tree);
    if (!rival) addTo(byKey, key, entry);
    else
      entry.tree.problems.warn(
        'duplicate-translation',
        entry.placeOfKey(name),
        `${labelOfEntry(rival)} has the translationKey "${key}" too, and the same language. Give one of them another.`,
      );
  }
  for (const [first, ...others] of byKey.values()) for (const other of others) unite(first as Entry, other);
}

/** An old URL that was copied from the original along with its front matter is meant for the translation's language. */
function moveCopiedAliases({ pages, config, first }: Tree): void {
  for (const entry of pages.filter(
    ({ address, versions }) => address.oldPaths.length > 0 && versions[0]?.tree === first,
  )) {
    const taken = entry.versions[0]?.address.oldPaths.map(({ path }) => path);
    setPath(
      entry,
      entry.address.path,
      entry.address.oldPaths.map((old) =>
        taken?.includes(old.path) ? { ...old, path: config.prefix + old.path } : old,
      ),
    );
  }
}

/** Joins the pages that have one `translationKey`, and then those that have one path but for the language. */
export function joinTranslations(trees: readonly Tree[]): void {
  if (trees[0]?.config.languages.length === 0) return;
  const entries = trees.flatMap((tree) => (tree.hasPages ? tree.allPages : []));
  uniteByKeys(entries);
  const byPath = new Map<string, Entry>();
  for (const entry of entries) {
    const { stem, address, tree, type } = entry;
    // What gen makes has no source in some languages, and is known by its URL.
    const isMade = stem === null || type === 'tag' || address.path.endsWith(NOT_FOUND_PATH);
    unite(
      getOrInsert(byPath, isMade ? withoutLanguagePrefix(tree.config.prefix, address.path) : stem, () => entry),
      entry,
    );
  }
  trees.slice(1).forEach(moveCopiedAliases);
}
