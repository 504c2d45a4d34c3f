import { folderPathOf } from '../../../base/url-paths.ts';
import { type Entry, entriesFrom } from '../../core/entry.ts';
import type { NavItem } from '../../core/records.ts';
import type { Tree } from '../../core/tree.ts';
import { Lookups } from '../../links/lookups.ts';
import { isWithinFolder } from '../../queries/relatives.ts';
import { hasNoText, moveUnder } from '../arrange.ts';
import { createLink } from '../special-pages.ts';
import { mergeByPath } from '../translations.ts';
import { groupCreator, groupSlugOf } from './groups.ts';
import { NavResolver, type ResolvedItem } from './resolve-nav.ts';

// The option `nav` gives pages other parents. Their URLs, data and attachments are already final.

function hasPageFrom(folder: Entry, { kind, entry, children }: ResolvedItem): boolean {
  const isFromFolder = kind !== 'link' && isWithinFolder(entry, (each) => each === folder);
  return isFromFolder || children.some((child) => hasPageFrom(folder, child));
}

/** The start of the URLs of the groups inside an item. */
function basePathOf(item: ResolvedItem, outer: string): string {
  if (item.kind === 'page') return folderPathOf(item.entry.address.path);
  return item.kind === 'group' ? `${outer}${groupSlugOf(item.label ?? '')}/` : outer;
}

/** Rebuilds the `children` of one language's tree. */
class Reshaping {
  readonly groups: Entry[] = [];
  readonly #tree: Tree;
  readonly #lookups: Lookups;
  readonly #resolver: NavResolver;
  readonly #createGroup: ReturnType<typeof groupCreator>;
  /** The pages that `nav` gives a place, so that they do not stay in their folder. */
  readonly #placed: Set<Entry>;
  /** The children of each folder on disk. */
  readonly #onDisk: Map<Entry, readonly Entry[]>;
  #count = 0;

  constructor(tree: Tree, lookups: Lookups, isInherited: boolean) {
    this.#tree = tree;
    this.#lookups = lookups;
    this.#resolver = new NavResolver(tree, lookups, isInherited);
    this.#createGroup = groupCreator(tree, lookups);
    this.#placed = this.#resolver.named;
    this.#onDisk = new Map(entriesFrom(tree.root).map((entry) => [entry, entry.children]));
  }

  /** A group becomes the folder that has its URL, if that folder has no text and holds one of the group's pages. */
  #mergeWithFolders(items: ResolvedItem[], outer: string): void {
    for (const [index, item] of items.entries()) {
      const path = basePathOf(item, outer);
      const folder = item.kind === 'group' ? this.#lookups.indexOf(this.#tree).atPath(path) : undefined;
      const isFree = folder?.type === 'dir' && this.#onDisk.has(folder) && !this.#placed.has(folder);
      if (isFree && hasNoText(folder) && item.children.some((child) => hasPageFrom(folder, child))) {
        items[index] = { ...item, kind: 'page', entry: folder };
        this.#placed.add(folder);
      }
      this.#mergeWithFolders(item.children, path);
    }
  }

  /** Lets the first `folder/*` of each folder claim the children that have no place of their own. */
  #claimContents(items: readonly ResolvedItem[], claims: Map<ResolvedItem, Entry[]>): void {
    for (const item of items) {
      this.#claimContents(item.children, claims);
      if (item.kind !== 'contents') continue;
      const pages = this.#onDisk.get(item.entry)?.filter((page) => !this.#placed.has(page)) ?? [];
      for (const page of pages) this.#placed.add(page);
      claims.set(item, pages);
    }
  }

  /** Sets an entry's children: those that `nav` gives it, then those that stay. */
  #setChildren(entry: Entry, listed: readonly Entry[]): void {
    const staying = this.#onDisk.get(entry)?.filter((page) => !this.#placed.has(page) && this.#keeps(page)) ?? [];
    const isWhole = staying.length > 0 && isWithinFolder(entry, (folder) => this.#resolver.wholeFolders.has(folder));
    for (const page of staying) page.inNav = isWhole;
    for (const child of listed) moveUnder(entry, child);
    entry.children = [...listed, ...staying];
    if (entry.type === 'file' && listed.length > 0) entry.type = 'dir';
  }

  /** Finishes a page that `nav` does not name. False for a folder that leaves the tree, because it is now empty. */
  #keeps(page: Entry): boolean {
    const onDisk = page.children;
    if (onDisk.length === 0) return true;
    this.#setChildren(page, []);
    if (page.children.length > 0 || !hasNoText(page)) return true;
    // Its URL still answers with the list that it had.
    page.children = onDisk;
    return false;
  }

  #entriesOf(items: readonly ResolvedItem[], outer: string, claims: ReadonlyMap<ResolvedItem, Entry[]>): Entry[] {
    return items.flatMap((item) => {
      const { label, place, kind } = item;
      const placement = { label, place, index: this.#count++, isNamed: kind !== 'contents' };
      if (kind === 'contents') {
        const pages = claims.get(item)?.filter((page) => this.#keeps(page)) ?? [];
        for (const page of pages) page.placement = placement;
        return pages;
      }
      const path = basePathOf(item, outer);
      const children = this.#entriesOf(item.children, path, claims);
      // The label of a group of drafts is as private as theirs.
      if (kind === 'group' && children.length === 0) return [];
      const entry =
        kind === 'group'
          ? this.#createGroup(label ?? '', path)
          : kind === 'link'
            ? createLink(this.#tree, item.url, item.entry)
            : item.entry;
      if (kind === 'group') this.groups.push(entry);
      entry.placement = placement;
      this.#setChildren(entry, children);
      return entry;
    });
  }

  apply(nav: readonly NavItem[]): void {
    const { root } = this.#tree;
    const items = this.#resolver.resolve(nav);
    const claims = new Map<ResolvedItem, Entry[]>();
    this.#mergeWithFolders(items, root.address.path);
    this.#claimContents(items, claims);
    this.#setChildren(root, this.#entriesOf(items, root.address.path, claims));
  }
}

/** Reshapes the tree of each language by its own `nav`, or else by that of the first language. */
export function applyNav(trees: readonly Tree[]): void {
  const lookups = new Lookups();
  const groups = trees.map((tree) => {
    const { navs } = tree.records;
    const own = navs.get(tree.config.language);
    const nav = own ?? navs.get(tree.first.config.language);
    if (!nav) return [];
    const reshaping = new Reshaping(tree, lookups, !own);
    reshaping.apply(nav);
    return reshaping.groups;
  });
  // They are added last, so that no entry of another language's `nav` can refer to one.
  for (const [index, tree] of trees.entries()) tree.pages = tree.pages.concat(groups[index] ?? []);
  if (trees.length > 1) mergeByPath(groups.flat());
}
