import { addTo, getOrInsert } from '../../base/collections.ts';
import { withoutLanguagePrefix } from '../../base/url-paths.ts';
import { textOf } from '../../source/fields.ts';
import { type Entry, labelOfEntry, NONE } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { NOT_FOUND_PATH } from './special-pages.ts';
import { setPath } from './urls.ts';

/** Merges the translations of two pages, unless the result would have two pages in one language. */
function mergeTranslations(left: Entry, right: Entry): void {
  const versionsOf = (entry: Entry): readonly Entry[] => (entry.versions.length > 0 ? entry.versions : [entry]);
  const [ofLeft, ofRight] = [versionsOf(left), versionsOf(right)];
  if (ofLeft.some((one) => ofRight.some((other) => one.tree === other.tree))) return;
  const { trees } = left.tree;
  const versions = [...ofLeft, ...ofRight].sort((one, other) => trees.indexOf(one.tree) - trees.indexOf(other.tree));
  for (const entry of versions) entry.versions = versions;
}

function mergeByKeys(entries: readonly Entry[]): void {
  const byKey = new Map<string, Entry[]>();
  for (const entry of entries) {
    const written = entry.page?.data ?? {};
    const name = 'translationkey' in written ? 'translationkey' : 'translationKey';
    const key = textOf(written[name]);
    if (key === null) continue;
    const other = byKey.get(key)?.find(({ tree }) => tree === entry.tree);
    if (other) {
      const message = `${labelOfEntry(other)} has the same language and the same translationKey, "${key}". Give one of the pages a different translationKey.`;
      entry.tree.problems.warn('duplicate-translation', entry.placeOfKey(name), message);
    } else addTo(byKey, key, entry);
  }
  for (const [first, ...others] of byKey.values()) for (const other of others) mergeTranslations(first as Entry, other);
}

/** An alias that was copied from the original's front matter gets the translation's language prefix. */
function moveCopiedAliases({ pages, config, first }: Tree): void {
  for (const entry of pages) {
    const { path, oldPaths } = entry.address;
    const original = entry.versions[0];
    if (oldPaths.length === 0 || original?.tree !== first) continue;
    const taken = original.address.oldPaths.map((old) => old.path);
    const moved = oldPaths.map((old) => (taken.includes(old.path) ? { ...old, path: config.prefix + old.path } : old));
    setPath(entry, path, moved);
  }
}

/** Links the entries that have the same source path without the language code. */
export function mergeByPath(entries: readonly Entry[]): void {
  const byPath = new Map<string, Entry>();
  for (const entry of entries) {
    const { stem, address, tree, type } = entry;
    // These pages have no source file in some languages, so they are matched by URL.
    const isGenerated = stem === null || type === 'tag' || address.path.endsWith(NOT_FOUND_PATH);
    const key = isGenerated ? withoutLanguagePrefix(tree.config.prefix, address.path) : stem;
    const first = getOrInsert(byPath, key, () => entry);
    mergeTranslations(first, entry);
  }
}

/** Gives the translations of a generated page to the page that replaces it, where that has none in their language. */
export function replaceTranslation(generated: Entry, page: Entry): void {
  const others = generated.versions.filter((version) => version !== generated);
  for (const other of others) other.versions = others.length > 1 ? others : NONE;
  if (others[0]) mergeTranslations(page, others[0]);
}

/** Links translations: first by `translationKey`, then by path. */
export function joinTranslations(trees: readonly Tree[]): void {
  if (trees[0]?.config.languages.length === 0) return;
  const entries = trees.flatMap((tree) => (tree.hasPages ? tree.allPages : []));
  mergeByKeys(entries);
  mergeByPath(entries);
  trees.slice(1).forEach(moveCopiedAliases);
}
