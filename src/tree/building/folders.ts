import { folderOf, withoutExtension } from '../../base/locations.ts';
import { fold } from '../../source/names.ts';
import { Entry } from '../core/entry.ts';
import type { PageRecord } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';

interface Folder {
  path: string;
  pages: PageRecord[];
  folders: Folder[];
}

/** Pages that are the content of a directory they do not lie in, by that directory's folder. */
export type Adoptions = ReadonlyMap<string, PageRecord>;

const OWN_PAGE = /(?:^|\/)(index|_index|readme)\.[a-z]+$/i;

function ownPageKind(page: PageRecord): string | undefined {
  return OWN_PAGE.exec(page.path)?.[1]?.toLowerCase();
}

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

/** A folder's `index.md` or `_index.md`, else its `README.md`. */
function ownPageOf(folder: Folder, tree: Tree): PageRecord | null {
  const candidates = folder.pages.filter((page) => OWN_PAGE.test(page.path));
  const [index, ...rivals] = candidates.filter((page) => ownPageKind(page) !== 'readme');
  for (const rival of rivals) {
    const message = `this and ${index?.placeOfLine(null).path} are both the page of their folder. Remove or rename one.`;
    tree.problems.error(rival.placeOfLine(null), message);
  }
  return index ?? candidates[0] ?? null;
}

function fill(dir: Entry, folder: Folder, adoptions: Adoptions): void {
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
    const page = ownPageOf(inner, tree) ?? (beside && !taken.has(beside) ? beside : adoptions.get(inner.path)) ?? null;
    taken.add(page);
    const child = add(new Entry(tree, 'dir', inner.path, page));
    fill(child, inner, adoptions);
    const isAlone = page && child.children.length === 0 && ownPageKind(page) === 'index' && !adoptions.has(inner.path);
    if (isAlone) child.type = 'file';
  }
  for (const page of folder.pages) {
    if (!taken.has(page)) add(new Entry(tree, 'file', withoutExtension(page.path), page));
  }
  dir.hasFolder = true;
  dir.children = children;
}

/** Gives the root an entry for each page, and for each folder with a page below it. */
export function plantFolders(tree: Tree, pages: readonly PageRecord[], adoptions: Adoptions): void {
  const adopted = new Set(adoptions.values());
  const rest = adopted.size > 0 ? pages.filter((page) => !adopted.has(page)) : pages;
  const folder = groupIntoFolders(rest, [...tree.records.scriptFolders, ...adoptions.keys()]);
  tree.root.page = ownPageOf(folder, tree) ?? adoptions.get('') ?? null;
  fill(tree.root, folder, adoptions);
}
