import { folderOf } from '../../base/locations.ts';
import { startOf } from '../../source/page-date.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { filesNamedBy } from '../links/link-targets.ts';
import { referencesOf } from '../links/references.ts';
import { isInDraftFolder } from './read-facts.ts';

function isLeftOut({ facts: { isDraft, isFuture }, tree }: Entry): boolean {
  return (isDraft && !tree.config.drafts) || (isFuture && !tree.config.future);
}

/** The drafts and future posts that this build does not publish. */
export function pagesLeftOut(tree: Tree): Entry[] {
  return tree.pages.filter((entry) => entry.page !== null && isLeftOut(entry));
}

/** Counts what was left out, and notes when the first future post comes due. */
export function recordLeftOut(tree: Tree, leftOut: readonly Entry[]): void {
  for (const { facts } of leftOut) {
    const { isDraft, date } = facts;
    const isHeldAsDraft = isDraft && !tree.config.drafts;
    tree.skipped[isHeldAsDraft ? 'drafts' : 'future']++;
    if (isHeldAsDraft || !date) continue;
    tree.nextRelease = Math.min(tree.nextRelease ?? Number.POSITIVE_INFINITY, startOf(date, tree.config.timezone));
  }
}

/** The source paths of the files that lie with pages that are left out, or that such pages name. */
function filesOfHiddenPages(tree: Tree, withHidden: Tree): Set<string | null> {
  const shown = new Set(tree.pages.map((entry) => entry.page));
  const shownFolders = new Set(tree.pages.filter((entry) => entry.hasFolder).map((entry) => entry.stem));
  const isHidden = (entry: Entry): boolean => (entry.page ? !shown.has(entry.page) : !shownFolders.has(entry.stem));
  const beside = withHidden.files.filter(
    ({ parent }) => parent?.parent && isHidden(parent) && !shownFolders.has(parent.stem),
  );
  const named = withHidden.pages.filter(isHidden).flatMap(filesNamedBy);
  return new Set([...beside, ...named].map((file) => file.stem));
}

/** Drops the files that belong to drafts and future posts alone. */
export function dropPrivateFiles(tree: Tree): void {
  const suspects = tree.withHidden ? filesOfHiddenPages(tree, tree.withHidden) : new Set();
  const isSuspect = ({ stem }: Entry): boolean =>
    suspects.has(stem) || (!tree.config.drafts && isInDraftFolder(stem ?? ''));
  if (!tree.files.some(isSuspect)) return;
  const shared = new Set([...tree.pages, ...tree.extras].flatMap(filesNamedBy));
  tree.files = tree.files.filter((file) => shared.has(file) || !isSuspect(file));
}

/** Whether a script lies with a draft or a future post, and so must not run. */
export function isScriptHidden(tree: Tree, path: string): boolean {
  if (!tree.config.drafts && isInDraftFolder(path)) return true;
  const folder = folderOf(path);
  const dir = folder === '' || !tree.withHidden ? undefined : referencesOf(tree.withHidden).atStem(folder);
  return dir !== undefined && isLeftOut(dir);
}
