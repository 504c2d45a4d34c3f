import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { fold } from '../../source/names.ts';
import { Entry } from '../core/entry.ts';
import { ownPageKind, type PageRecord } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { isShared } from './attachments.ts';

interface Folder {
  path: string;
  pages: PageRecord[];
  folders: Folder[];
}

/** Pages that are the content of a directory they do not lie in, by that directory's folder. */
export type DirectoryPages = ReadonlyMap<string, PageRecord>;

function groupIntoFolders(pages: readonly PageRecord[], keptFolders: Iterable<string>): Folder {
  const root: Folder = { path: '', pages: [], folders: [] };
  const folders = new Map([['', root]]);
  const folderAt = (path: string): Folder => {
    let folder = folders.get(path);
    if (!folder) {
      folder = { path, pages: [], folders: [] };
      folders.set(path, folder);
      folderAt(folderOf(path)).folders.push(folder);
    }
    return folder;
  };
  for (const page of pages) folderAt(folderOf(page.path)).pages.push(page);
  for (const path of keptFolders) folderAt(path);
  return root;
}

const OWN_PAGE_KINDS = ['index', '_index', 'readme'];

/** A folder's `index.md`, else its `_index.md`, else its `README.md`. A finished `index.html` also beats the README. */
function ownPageOf(folder: Folder, finished: ReadonlySet<string>): PageRecord | null {
  const rank = (page: PageRecord): number =>
    2 * OWN_PAGE_KINDS.indexOf(ownPageKind(page) ?? '') + Number(/\.html?$/i.test(page.path));
  const [own] = folder.pages.filter((page) => rank(page) >= 0).sort((left, right) => rank(left) - rank(right));
  return own && !(ownPageKind(own) === 'readme' && finished.has(folder.path)) ? own : null;
}

function fill(dir: Entry, folder: Folder, directoryPages: DirectoryPages, finished: ReadonlySet<string>): void {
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
      ownPageOf(inner, finished) ?? (beside && !taken.has(beside) ? beside : directoryPages.get(inner.path)) ?? null;
    taken.add(page);
    const child = add(new Entry(tree, 'dir', inner.path, page));
    fill(child, inner, directoryPages, finished);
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

/** Gives the root an entry for each page, and for each folder with a page below it. */
export function addFolders(tree: Tree, pages: readonly PageRecord[], directoryPages: DirectoryPages): void {
  const adopted = new Set(directoryPages.values());
  const rest = adopted.size > 0 ? pages.filter((page) => !adopted.has(page)) : pages;
  const folder = groupIntoFolders(rest, [...tree.records.scriptFolders, ...directoryPages.keys()]);
  const finished = new Set(
    tree.records.attachments
      .filter((file) => fileNameOf(file.path) === 'index.html' && !isShared(tree, file))
      .map(({ path }) => folderOf(tree.plainPathOf(path))),
  );
  tree.root.page = ownPageOf(folder, finished) ?? directoryPages.get('') ?? null;
  fill(tree.root, folder, directoryPages, finished);
}
