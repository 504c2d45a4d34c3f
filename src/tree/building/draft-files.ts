import { lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import type { ExclusionReason } from '../../source/files/left-out.ts';
import { isInDraftFolder } from '../../source/files/private-names.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { draftKeysIn } from '../../source/front-matter/draft-keys.ts';
import { fold } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';
import { scopeFinder } from '../core/folder-scope.ts';
import type { Tree } from '../core/tree.ts';
import { isShared } from './attachments.ts';
import { reasonOfKey } from './read-status.ts';

/** The suffixes that editors give the folder of a page's images: `plan.assets`, `plan_files`. */
const MEDIA_WORD = '(?:assets|files|images?|imgs?|media|attachments|resources|pics|photos)';
/** Matches the end of a name such as `plan.assets`, which is a folder for the files of the page `plan`. */
export const MEDIA_ENDING = new RegExp(`[._ -]${MEDIA_WORD}$`);
const TOO_COMMON = new RegExp(`^(?:${MEDIA_WORD}|static|css|js|fonts|\\d*)$`);

function namesOf(pages: readonly Entry[]): Set<string> {
  return new Set(pages.flatMap(({ stem, facts }) => [fold(fileNameOf(stem ?? '')), fold(facts.name)]));
}

/** The pages of a language that are not published, as entries of the tree that has them. */
export function hiddenPagesOf({ withHidden, allPages }: Tree): Entry[] {
  if (!withHidden) return [];
  const shown = new Set(allPages.map(({ page }) => page));
  return withHidden.pages.filter(({ page }) => page && !shown.has(page));
}

/**
 * Returns a test for whether a file belongs to an unpublished page: it is attached to the page, has its name, or is in
 * a folder with its name. `others` are the languages that share the file.
 */
function hiddenOwnerTest(tree: Tree, others: readonly Tree[]): (file: SourceFile) => boolean {
  const { withHidden } = tree;
  if (!withHidden) return () => false;
  const shown = new Set(tree.allPages.map(({ page }) => page));
  // A translation that is still a draft must not withhold the files of its original.
  const elsewhere = others.flatMap(({ allPages }) => allPages);
  const stemsElsewhere = new Set(elsewhere.map(({ stem }) => fold(stem ?? '')));
  const shownStems = new Set(tree.pages.map(({ stem }) => fold(stem ?? '')));
  const isHidden = ({ page, stem }: Entry): boolean => (page ? !shown.has(page) : !shownStems.has(fold(stem ?? '')));
  const hidden = hiddenPagesOf(tree);
  const attached = withHidden.files.filter(
    ({ parent }) => parent?.parent && isHidden(parent) && !stemsElsewhere.has(fold(parent.stem ?? '')),
  );
  const hiddenFiles = new Set(attached.map(({ file }) => file));
  const published = tree.pages.concat(elsewhere).filter(({ page }) => page);
  const hiddenStems = new Set(hidden.map(({ stem }) => fold(stem ?? '')));
  for (const { stem } of published) hiddenStems.delete(fold(stem ?? ''));
  for (const { page } of hidden) if (page?.sourcePath) hiddenStems.add(fold(withoutExtension(page.sourcePath)));
  const hiddenPaths = new Set([...hiddenFiles].map((file) => file && tree.plainPathOf(file.path)));
  const [hiddenNames, shownNames] = [namesOf(hidden), namesOf(published)];
  const isHiddenName = (name: string): boolean =>
    hiddenNames.has(name) && !shownNames.has(name) && !TOO_COMMON.test(name);
  return (file) => {
    const plainPath = tree.plainPathOf(file.path);
    const stem = fold(withoutExtension(plainPath));
    if (hiddenFiles.has(file) || (file.path !== plainPath && hiddenPaths.has(plainPath))) return true;
    if (hiddenStems.has(stem) || hiddenStems.has(withoutExtension(stem))) return true;
    const folders = stem.split('/').slice(0, -1);
    return folders.some((name, depth) => {
      const page = name.replace(MEDIA_ENDING, '');
      return isHiddenName(page) || (page !== name && hiddenStems.has([...folders.slice(0, depth), page].join('/')));
    });
  };
}

/** Why the front matter of another tool's source file keeps it unpublished, whatever links to it. */
export function draftReason({ records, config }: Tree, file: SourceFile): ExclusionReason | null {
  const head = config.drafts ? undefined : records.attachmentHeads.get(file);
  const key = draftKeysIn(head?.data ?? {})[0]?.key;
  if (head && key) return { code: 'draft-key', reason: reasonOfKey(key, head.data) };
  return head?.isUnreadable
    ? { code: 'unreadable', reason: 'its first lines cannot be read as front matter, and may mark it as a draft' }
    : null;
}

/** Whether a file belongs to an unpublished page: `certain` if it is among drafts or made from one, else by its name. */
type Ownership = 'certain' | 'likely' | null;

/** Returns a function that finds whether a file in the content or in `assets/` belongs to such a page. */
export function ownershipFinder(tree: Tree): (file: SourceFile, isContent: boolean) => Ownership {
  const { config, records } = tree;
  const scopeOf = scopeFinder(tree);
  const otherTrees = tree.trees.filter((other) => other !== tree);
  const ofOwn = lazy(() => hiddenOwnerTest(tree, []));
  const ofShared = lazy(() => hiddenOwnerTest(tree, otherTrees));
  const isOfHiddenPage = (file: SourceFile): boolean =>
    (config.prefix !== '' && !isShared(tree, file) ? ofOwn : ofShared)()(file);
  const isAmongDrafts = (path: string): boolean => {
    if (config.drafts) return false;
    const inherited = scopeOf(folderOf(path)).valuesFor({ page: null, stem: withoutExtension(path), type: 'file' });
    return isInDraftFolder(path) || draftKeysIn(inherited).some(({ affectsOnlySelf }) => !affectsOnlySelf);
  };
  const drafts = [...records.attachmentHeads.keys()].filter((file) => draftReason(tree, file));
  const draftStems = new Set(drafts.map(({ path }) => withoutExtension(path)));
  // R Markdown turns `r.Rmd` into `r.html` and `r_files/`.
  const isMadeFromDraft = ({ path }: SourceFile): boolean =>
    draftStems.has(withoutExtension(path)) || draftStems.has(path.replace(/_files\/.*/s, ''));
  return (file, isContent) => {
    if (isContent && ((!isShared(tree, file) && isAmongDrafts(tree.plainPathOf(file.path))) || isMadeFromDraft(file)))
      return 'certain';
    return isOfHiddenPage(file) ? 'likely' : null;
  };
}
