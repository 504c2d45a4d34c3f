import { lazy } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import { at } from '../../base/problems.ts';
import { countOf } from '../../base/wording.ts';
import { flagOf } from '../../source/fields.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import { isInDraftFolder, toolFolderReason } from '../../source/files/private-names.ts';
import { draftKeysIn } from '../../source/front-matter/draft-keys.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { Lookups, lookupsOf } from '../links/lookups.ts';
import { targetsOfLinks } from '../links/page-references.ts';

// Whether a page is published is decided here. Routes, feeds, search and lists only see what is left.

type Exclusion = Omit<LeftOut, 'path'>;

/** Appended to the reason for excluding something that a link would publish. */
export const UNLESS_LINKED = ', and no published page links to it';

function exclusionByStatus({ facts: { draft, isFuture }, page, tree }: Entry): Exclusion | null {
  const isWaiting = isFuture && !tree.config.future;
  if (draft && page?.isUnreadable) return { kind: 'held', code: draft.code, reason: draft.reason };
  if (draft && !tree.config.drafts) {
    const { code, key, reason, isSnippet } = draft;
    if (!(isSnippet && isWaiting)) return { kind: 'draft', code, key, reason, isSnippet };
  }
  return isWaiting ? { kind: 'future', code: 'future', reason: 'its date is in the future' } : null;
}

/** The pages of a tree that are not published, each with the reason. */
export function pagesLeftOut({ pages }: Tree): Map<Entry, Exclusion> {
  const exclusions = new Map<Entry, Exclusion>();
  const linked = lazy(() => {
    const linking = pages.filter((each) => each.page && !exclusionByStatus(each) && !toolFolderReason(each.page.path));
    const lookups = new Lookups();
    return new Set(
      linking.flatMap((page) => targetsOfLinks(page.document.slots, page, lookups)).map(({ entry }) => entry),
    );
  });
  for (const entry of pages) {
    if (!entry.page) continue;
    const reason = toolFolderReason(entry.page.path);
    const exclusion: Exclusion | null =
      reason && !linked().has(entry)
        ? { kind: 'held', code: 'tool-folder', reason: reason + UNLESS_LINKED }
        : exclusionByStatus(entry);
    if (exclusion) exclusions.set(entry, exclusion);
  }
  // A draft must not publish anything, so the pages that it makes from data are left out with it.
  const byPath = new Map([...exclusions].map(([{ page }, exclusion]) => [page?.path, exclusion]));
  for (const entry of exclusions.size > 0 ? pages : []) {
    const exclusion = entry.page?.madeBy === undefined ? undefined : byPath.get(entry.page.madeBy);
    if (exclusion && !exclusions.has(entry)) exclusions.set(entry, exclusion);
  }
  return exclusions;
}

/** Only a draft `_index.md` hides its whole section. A draft `index.md` does not, which its author may not expect. */
function checkPagesBelow(tree: Tree, hidden: Entry, exclusions: ReadonlyMap<Entry, Exclusion>): void {
  const shown = hidden.children.find(
    (child) => child.page && !exclusions.has(child) && flagOf(child.data.values.draft) !== false,
  );
  if (!shown || !hidden.parent || !draftKeysIn(hidden.page?.data ?? {}).some(({ affectsOnlySelf }) => !affectsOnlySelf))
    return;
  const message = `this page is not published, but the pages in its folder are, such as ${labelOfEntry(shown)}. To leave them out too, set "draft: true" in a _data.yaml in that folder. To keep them public, set "draft: false" there.`;
  tree.problems.hint('maybe-private', hidden.place, message);
}

/** Records the excluded pages, reports unclear drafts, and sets the time of the next publication or expiry. */
export function recordPages(tree: Tree, exclusions: ReadonlyMap<Entry, Exclusion>): void {
  const changeAt = (time: number | null): void => {
    if (time !== null && time > tree.config.now) tree.nextChange = Math.min(tree.nextChange ?? time, time);
  };
  for (const [entry, exclusion] of exclusions) {
    tree.leftOut.push({ path: entry.place.path ?? '', ...exclusion });
    if (exclusion.kind === 'future') changeAt(entry.facts.dueAt);
    if (exclusion.kind === 'draft') checkPagesBelow(tree, entry, exclusions);
  }
  for (const { facts } of tree.pages) changeAt(facts.expiresAt);
  for (const { facts, page } of [...tree.pages, ...exclusions.keys()]) {
    if (facts.draft?.warning && page && !toolFolderReason(page.path)) tree.problems.add(facts.draft.warning);
  }
}

/** Hints at files that are published although git ignores them, unless the option `gitignore` is set. */
export function checkGitIgnored({ records, config, pages, files, problems }: Tree): void {
  if (records.gitIgnored.size === 0) return;
  const published = [...pages, ...files].filter(({ type }) => type !== 'data');
  const labels = published.map(({ place }) => place.path ?? '').filter((label) => records.gitIgnored.has(label));
  if (labels.length === 0) return;
  const message = `gen publishes ${countOf(labels.length, 'file')} in this folder that git ignores, such as ${labels[0]}. Set the option "gitignore" to true to leave out such files, or to false to keep publishing them.`;
  problems.hint('git-ignored', at(config.content.label), message);
}

/** Whether a script is in the folder of a draft, a future post or another tool, and so must not run. */
export function isScriptHidden(tree: Tree, path: string): boolean {
  if ((!tree.config.drafts && isInDraftFolder(path)) || toolFolderReason(path)) return true;
  const folder = folderOf(path);
  const dir = folder === '' || !tree.withHidden ? undefined : lookupsOf(tree).indexOf(tree.withHidden).atStem(folder);
  return dir !== undefined && exclusionByStatus(dir) !== null;
}
