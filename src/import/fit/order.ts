import { getOrInsert } from '../../base/collections.ts';
import { isExternal } from '../../base/url-paths.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Survey } from '../survey.ts';

/** The option `order` that puts pages in the given reading order. Folders that are already in order are omitted. */
export function fitOrder(survey: Survey, targets: readonly string[]): string[] {
  const siblings = new Map<Entry, Set<Entry>>();
  for (const target of targets.filter((each) => !isExternal(each))) {
    for (let entry = survey.find(target); entry?.folder && entry.stem !== null; entry = entry.folder)
      getOrInsert(siblings, entry.folder, () => new Set()).add(entry);
  }
  const isInOrder = (parent: Entry): boolean =>
    [...(siblings.get(parent) ?? [])].every(
      (child, index) => (parent.children[index]?.target ?? parent.children[index]) === child,
    );
  const needsListing = (entry: Entry): boolean =>
    !isInOrder(entry) || [...(siblings.get(entry) ?? [])].some(needsListing);
  // Listing a page also moves its ancestors to the front, so their siblings must be listed too.
  const listedIn = (parent: Entry): Entry[] =>
    needsListing(parent) ? [...(siblings.get(parent) ?? [])].flatMap((child) => [child, ...listedIn(child)]) : [];
  const listed = survey.tree.trees.flatMap(({ root }) => listedIn(root));
  return [...new Set(listed.map(({ hasFolder, stem, page }) => (hasFolder ? stem : page?.path) ?? ''))];
}
