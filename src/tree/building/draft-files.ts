import { fileNameOf, withoutExtension } from '../../base/locations.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { fold } from '../../source/names.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import type { Lookups } from '../links/lookups.ts';
import { targetsOfKeys, targetsOfText } from '../links/page-references.ts';

/** How editors end the name of the folder that they keep a page's pictures in: `plan.assets`, `plan_files`. */
const MEDIA_WORD = '(?:assets|files|images?|imgs?|media|attachments|resources|pics|photos)';
const MEDIA_ENDING = new RegExp(`[._ -]${MEDIA_WORD}$`);
const TOO_COMMON = new RegExp(`^(?:${MEDIA_WORD}|static|css|js|fonts|\\d*)$`);

function namesOf(pages: readonly Entry[]): Set<string> {
  return new Set(pages.flatMap(({ stem, facts }) => [fold(fileNameOf(stem ?? '')), fold(facts.name)]));
}

/**
 * Makes the test whether a file is a hidden page's: it lies with that page, has its name, lies in a folder of its name,
 * or is named by it. `whole` is the same site with the hidden pages, and `others` are the languages that share the file.
 */
export function hiddenOwnerTest(
  tree: Tree,
  whole: Tree,
  others: readonly Tree[],
  lookups: Lookups,
): (file: SourceFile) => boolean {
  const shown = new Set(tree.allPages.map(({ page }) => page));
  // A translation that is still a draft does not hold back the files of its original.
  const elsewhere = others.flatMap(({ allPages }) => allPages);
  const stemsElsewhere = new Set(elsewhere.map(({ stem }) => fold(stem ?? '')));
  const shownStems = new Set(tree.pages.map(({ stem }) => fold(stem ?? '')));
  const isHidden = ({ page, stem }: Entry): boolean => (page ? !shown.has(page) : !shownStems.has(fold(stem ?? '')));
  const hidden = whole.pages.filter((entry) => entry.page && isHidden(entry));
  const theirs = new Set([
    ...whole.files
      .filter(({ parent }) => parent?.parent && isHidden(parent) && !stemsElsewhere.has(fold(parent.stem ?? '')))
      .map(({ file }) => file),
    ...hidden
      .flatMap((page) => [...targetsOfText(page, lookups), ...targetsOfKeys(page, lookups)])
      .map(({ file }) => file),
  ]);
  const written = tree.pages.concat(elsewhere).filter(({ page }) => page);
  const hiddenStems = new Set(hidden.map(({ stem }) => fold(stem ?? '')));
  for (const { stem } of written) hiddenStems.delete(fold(stem ?? ''));
  for (const { page } of hidden) if (page?.sourcePath) hiddenStems.add(fold(withoutExtension(page.sourcePath)));
  const theirPaths = new Set([...theirs].map((file) => file && tree.plainPathOf(file.path)));
  const [hiddenNames, shownNames] = [namesOf(hidden), namesOf(written)];
  const isHiddenName = (name: string): boolean =>
    hiddenNames.has(name) && !shownNames.has(name) && !TOO_COMMON.test(name);
  return (file) => {
    const stem = fold(withoutExtension(tree.plainPathOf(file.path)));
    if (
      theirs.has(file) ||
      (file.path !== tree.plainPathOf(file.path) && theirPaths.has(tree.plainPathOf(file.path))) ||
      hiddenStems.has(stem) ||
      hiddenStems.has(withoutExtension(stem))
    )
      return true;
    const folders = stem.split('/').slice(0, -1);
    return folders.some((name, depth) => {
      const page = name.replace(MEDIA_ENDING, '');
      return isHiddenName(page) || (page !== name && hiddenStems.has([...folders.slice(0, depth), page].join('/')));
    });
  };
}
