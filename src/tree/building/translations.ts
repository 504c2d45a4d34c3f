import { addTo, getOrInsert } from '../../base/collections.ts';
import { outOfLanguage } from '../../base/url-paths.ts';
import { flagOf, textOf } from '../../source/fields.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { referencesOf } from '../links/references.ts';
import { NOT_FOUND_PATH } from './special-pages.ts';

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
        entry.placeOfKey(name),
        `${labelOfEntry(rival)} has the translationKey "${key}" too, and the same language. Give one of them another.`,
      );
  }
  for (const [first, ...others] of byKey.values()) for (const other of others) unite(first as Entry, other);
}

/** A page is published by what it says itself, which its translator may not expect. */
function checkAgainstDrafts({ first, pages, problems }: Tree): void {
  const whole = first.withHidden && referencesOf(first.withHidden);
  if (!whole || first.config.drafts) return;
  for (const entry of pages) {
    if (!entry.page || flagOf(entry.data.values.draft) === false) continue;
    let original = whole.atStem(entry.stem ?? '');
    for (let above = entry.parent; above && !original; above = above.parent) original = whole.atStem(above.stem ?? '');
    if (!original?.facts.draft || (original.stem !== entry.stem && !original.facts.draft.takesSection)) continue;
    problems.privacy(
      'hint',
      entry.place,
      `this is published, though ${labelOfEntry(original)} is a draft. Add "draft: true" if it should not be, and else "draft: false".`,
    );
  }
}

/** Joins the pages that have one `translationKey`, and then those that have one path but for the language. */
export function joinTranslations(trees: readonly Tree[]): void {
  if (trees[0]?.config.languages.length === 0) return;
  const entries = trees.flatMap((tree) => (tree.hasPages ? tree.pages.concat(tree.extras) : []));
  uniteByKeys(entries);
  const byPath = new Map<string, Entry>();
  for (const entry of entries) {
    const { stem, address, tree, type } = entry;
    // What gen makes has no source in some languages, and is known by its URL.
    const isMade = stem === null || type === 'tag' || address.path.endsWith(NOT_FOUND_PATH);
    unite(
      getOrInsert(byPath, isMade ? outOfLanguage(tree.config.prefix, address.path) : stem, () => entry),
      entry,
    );
  }
  for (const tree of trees.slice(1)) checkAgainstDrafts(tree);
}
