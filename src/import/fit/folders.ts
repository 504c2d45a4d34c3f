import { fileNameOf, folderOf } from '../../base/locations.ts';
import { withoutLanguagePrefix } from '../../base/url-paths.ts';
import type { Data } from '../../source/fields.ts';
import { hasNoText } from '../../tree/building/arrange.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { escapeGlob } from '../initial-meta.ts';
import type { Survey } from '../survey.ts';

// gen takes folders for sections and dated files for posts. These settings say where the old generator did not.

const STORAGE_FOLDER = /^_?(?:pages?|tabs|content|src|data)$/i;
const REPOSITORY_FILE = /^(?:readme|changelog|contributing|license|code_of_conduct|security)$/i;

/** The `target` of a cascade that selects one page or folder. */
function targetOf(stem: string | null): Data {
  return { path: `/${escapeGlob(stem ?? '')}` };
}

/** The entries of `cascade` that keep dated pages from becoming posts, with a glob for each folder that has no post. */
export function cascadeForPages(survey: Survey): Data[] {
  const { old, tree } = survey;
  const dated = tree.trees
    .flatMap((each) => (each.withHidden ?? each).pages)
    .filter((entry) => entry.facts.isPost && old.urlsOf(survey.pageOf(entry)) !== null);
  const pages = new Set(dated.filter((entry) => old.isPost?.(survey.pageOf(entry)) === false));
  const withPosts = new Set<string>();
  for (const { stem } of dated.filter((entry) => !pages.has(entry))) {
    let folder = stem ?? '';
    while (folder !== '') {
      folder = folderOf(folder);
      withPosts.add(folder);
    }
  }
  if (withPosts.size === 0) return pages.size > 0 ? [{ page: true }] : [];
  const globs = [...pages].map(({ stem }) => {
    let path = stem ?? '';
    while (!withPosts.has(folderOf(path))) path = folderOf(path);
    return path === stem ? escapeGlob(path) : `${escapeGlob(path)}/**`;
  });
  return [...new Set(globs)].map((glob) => ({ page: true, target: { path: `/${glob}` } }));
}

/** The entries of `cascade` for the pages that were published, but kept out of lists or the sidebar. */
export function cascadeForUnlisted(survey: Survey): Data[] {
  return survey.entries.flatMap((entry) => {
    const isShown = entry.page && entry.parent && survey.oldUrls.get(entry) && !entry.facts.visibility.isUnlisted;
    const from = isShown && entry.children.length === 0 ? survey.old.hiddenFrom?.(survey.pageOf(entry)) : undefined;
    const target = targetOf(entry.stem);
    return from === 'lists' ? { unlisted: true, target } : from === 'nav' ? { nav: false, target } : [];
  });
}

/** The entries of `cascade` for the pages that others include, and that had no page of their own. */
export function cascadeForSnippets(stems: readonly string[]): Data[] {
  return stems.map((stem) => ({ headless: true, target: targetOf(stem) }));
}

/** Whether a folder only stores pages: it has one of the usual names, or its pages are at the top of the site. */
function isStorage(folder: Entry): boolean {
  if (folder.type !== 'dir' || !hasNoText(folder) || folder.children.length === 0) return false;
  const isAtTop = ({ address, facts, tree }: Entry): boolean =>
    !facts.isPost && /^\/[^/]+\/?$/.test(withoutLanguagePrefix(tree.config.prefix, address.path));
  return (
    STORAGE_FOLDER.test(fileNameOf(folder.stem ?? '')) ||
    folder.children.every((child) => isAtTop(child.target ?? child))
  );
}

function storageIn({ children }: Entry): Entry[] {
  return children.filter(isStorage).flatMap((folder) => [folder, ...storageIn(folder)]);
}

/** The entries of `nav` and `cascade` that keep storage folders and the repository's files out of the menus. */
export function hideStorage({ tree, oldUrls }: Survey): { nav: string[]; cascade: Data[] } {
  const folders = storageIn(tree.root);
  const isHidden = ({ stem, page, type }: Entry): boolean =>
    type === 'dir'
      ? /^_(?:posts|drafts)$/.test(fileNameOf(stem ?? '')) && !page
      : fileNameOf(stem ?? '') === '404' ||
        (REPOSITORY_FILE.test(stem ?? '') && Object.keys(page?.data ?? {}).length === 0);
  const hidden = [tree.root, ...folders].flatMap(({ children }) => children.filter(isHidden));
  return {
    nav: folders.map(({ stem }) => `${stem}/*`),
    cascade: [
      ...hidden.map(({ stem }) => ({ nav: false, target: targetOf(stem) })),
      // The list page of a storage folder stays, but the old site had none.
      ...folders
        .filter((folder) => oldUrls.get(folder)?.length === 0)
        .map(({ stem }) => ({ sitemap: false, target: targetOf(stem) })),
    ],
  };
}
