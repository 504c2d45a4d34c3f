import { getOrInsert } from '../../base/collections.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { hasCalls, textOfPage } from '../../tree/texts/text.ts';
import { type ResolvedReference, resolveReference } from './destinations.ts';
import type { Referral } from './spellings.ts';
import {
  navFilesOf,
  referencesInKey,
  referencesInNavFile,
  referencesInPage,
  referencesInText,
  type WrittenReference,
} from './written.ts';

/** A reference of a site that leads somewhere. One in a shared file counts once for each page that it applies to. */
export interface SiteReference extends WrittenReference, Referral, ResolvedReference {
  /** The key that it is in, if the page inherits that. */
  inheritedKey?: string;
}

type Collector = (
  origin: Pick<SiteReference, 'label' | 'from' | 'inheritedKey'>,
  references: readonly WrittenReference[],
) => void;

/** The references in the values that a page inherits from a `_data.yaml` or a cascade. */
function collectInherited(from: Entry, cache: Map<string, Map<unknown, WrittenReference[]>>, collect: Collector): void {
  const { values } = from.data;
  for (const key in values) {
    if (key === 'cascade' || (from.page && Object.hasOwn(from.page.data, key))) continue;
    const byValue = getOrInsert(cache, key, () => new Map());
    const references = getOrInsert(byValue, values[key], () => referencesInKey(key, values[key], from.tree));
    if (references.length > 0) collect({ label: from.placeOfKey(key).path ?? '', from, inheritedKey: key }, references);
  }
}

function collectInPages(tree: Tree, collect: Collector): void {
  const inherited = new Map<string, Map<unknown, WrittenReference[]>>();
  for (const from of tree.allPages) {
    if (from.stem !== null) collectInherited(from, inherited, collect);
    if (!from.page) continue;
    const { data, document } = from.page;
    const label = from.page.placeOfLine(null).path ?? '';
    collect({ label, from }, referencesInPage(data, document.slots, tree));
    const parts = hasCalls(document) ? [...textOfPage(from).parts.values()] : [];
    for (const [index, part] of parts.entries()) {
      const references = referencesInPage({}, part.document.slots, tree);
      collect(
        { label: part.label, from },
        references.map((each) => ({ ...each, id: `part ${index} ${each.id}` })),
      );
    }
  }
}

/** The home page that a reference in `meta.yaml` or in the navigation's file is resolved from. */
export function rootFor({ language }: WrittenReference, tree: Tree): Entry {
  return (tree.inLanguage(languageCodeOf(language ?? '')) ?? tree.first).root;
}

function collectInSettings(tree: Tree, collect: Collector): void {
  const { metaLabel, metaText } = tree.config;
  for (const reference of metaLabel === null ? [] : referencesInText(metaText, metaLabel, tree))
    collect({ label: metaLabel as string, from: rootFor(reference, tree) }, [reference]);
}

/** Every reference of a site that resolves, in all its languages. `textOf` reads the file with a label. */
export function referencesOf(tree: Tree, textOf: (label: string) => string): readonly SiteReference[] {
  return tree.cached('references', () => {
    const all: SiteReference[] = [];
    const collect: Collector = (origin, references) => {
      for (const reference of references) {
        // A glob matches files whether or not they are published, so it only resolves where drafts are pages.
        if (reference.form === 'path' && !tree.config.drafts) continue;
        const resolved = resolveReference(reference.form, reference.typed, origin);
        if (resolved) all.push({ ...reference, ...origin, ...resolved });
      }
    };
    for (const each of tree.trees) collectInPages(each, collect);
    collectInSettings(tree, collect);
    for (const label of navFilesOf(tree)) {
      const owner = tree.trees.find(({ config }) => tree.records.navs.get(config.language)?.[0]?.place.path === label);
      collect({ label, from: (owner ?? tree).root }, referencesInNavFile(textOf(label)));
    }
    return all;
  });
}
