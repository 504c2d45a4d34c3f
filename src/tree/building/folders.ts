import { getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { fold } from '../../source/names.ts';
import { Entry } from '../core/entry.ts';
import { ownPageKind, type PageRecord } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { isShared } from './attachments.ts';

interface ContentFolder {
  path: string;
  pages: PageRecord[];
  folders: ContentFolder[];
}

/** Pages whose explicit URL makes them the index page of a directory, by that directory's folder. */
export type DirectoryPages = ReadonlyMap<string, PageRecord>;

function groupIntoFolders(pages: readonly PageRecord[], keptFolders: Iterable<string>): ContentFolder {
  const root: ContentFolder = { path: '', pages: [], folders: [] };
  const folders = new Map([['', root]]);
  const folderAt = (path: string): ContentFolder =>
    getOrInsert(folders, path, () => {
      const folder: ContentFolder = { path, pages: [], folders: [] };
      folderAt(folderOf(path)).folders.push(folder);
      return folder;
    });
  for (const page of pages) folderAt(folderOf(page.path)).pages.push(page);
  for (const path of keptFolders) folderAt(path);
  return root;
}

const OWN_PAGE_KINDS = ['index', '_index', 'readme'];

/** A folder's `index.md`, else `_index.md`, else `README.md`. A static `index.html` also beats the README. */
function ownPageOf(folder: ContentFolder, staticIndexes: ReadonlySet<string>): PageRecord | null {
  const rank = (page: PageRecord): number =>
    2 * OWN_PAGE_KINDS.indexOf(ownPageKind(page) ?? '') + Number(/\.html?$/i.test(page.path));
  const [own] = folder.pages.filter((page) => rank(page) >= 0).sort((left, right) => rank(left) - rank(right));
  return own && !(ownPageKind(own) === 'readme' && staticIndexes.has(folder.path)) ? own : null;
}

function addEntries(
  dir: Entry,
  folder: ContentFolder,
  directoryPages: DirectoryPages,
  staticIndexes: ReadonlySet<string>,
): void {
  const { tree } = dir;
  const taken = new Set([dir.page]);
  const byName = new Map(
    folder.folders.length > 0 ? folder.pages.map((page) => [fold(withoutExtension(page.path)), page]) : [],
  );
  const children: Entry[] = [];
  const add = (child: Entry): Entry => {
    child.parent = dir;
    child.depth = dir.depth + 1;
    children.push(child);
    return child;
  };
  for (const inner of folder.folders) {
    const beside = byName.get(fold(inner.path));
    const page =
      ownPageOf(inner, staticIndexes) ??
      (beside && !taken.has(beside) ? beside : directoryPages.get(inner.path)) ??
      null;
    taken.add(page);
    const child = add(new Entry(tree, 'dir', inner.path, page));
    addEntries(child, inner, directoryPages, staticIndexes);
    if (!page || child.children.length > 0) continue;
    const isListed = tree.listedUrls.has(page.sourcePath ?? page.path) && folderOf(page.path) === inner.path;
    if (directoryPages.has(inner.path) ? isListed : ownPageKind(page) === 'index') child.type = 'file';
  }
  for (const page of folder.pages) {
    if (!taken.has(page)) add(new Entry(tree, 'file', withoutExtension(page.path), page));
  }
  dir.hasFolder = true;
  dir.children = children;
}

/** Adds an entry for each page, and for each folder with a page below it. */
export function addFolders(tree: Tree, pages: readonly PageRecord[], directoryPages: DirectoryPages): void {
  const moved = new Set(directoryPages.values());
  const rest = moved.size > 0 ? pages.filter((page) => !moved.has(page)) : pages;
  const folder = groupIntoFolders(rest, [...tree.records.scriptFolders, ...directoryPages.keys()]);
  const staticIndexes = new Set(
    tree.records.attachments
      .filter((file) => fileNameOf(file.path) === 'index.html' && !isShared(tree, file))
      .map(({ path }) => folderOf(tree.plainPathOf(path))),
  );
  tree.root.page = ownPageOf(folder, staticIndexes) ?? directoryPages.get('') ?? null;
  addEntries(tree.root, folder, directoryPages, staticIndexes);
}
