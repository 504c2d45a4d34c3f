import { posix } from 'node:path';
import { type Message, msg } from '../../../base/messages.ts';
import { decodePath, isExternal, splitUrl, withoutOrigin } from '../../../base/url-paths.ts';
import { fold } from '../../../source/names.ts';
import { type Entry, entriesFrom, labelOfEntry } from '../../core/entry.ts';
import type { NavItem } from '../../core/records.ts';
import type { Tree } from '../../core/tree.ts';
import { sourcePathFrom, versionIn } from '../../links/entry-index.ts';
import { type Lookups, type Target, targetOf } from '../../links/lookups.ts';
import { suggestionFor, UNSAFE_URL } from '../../links/messages.ts';
import { isSafeUrl } from '../../texts/tag-html.ts';

/** An entry of `nav`, with what it refers to. `contents` stands for the children of a folder. */
export type ResolvedItem = Omit<NavItem, 'target' | 'isLink' | 'children'> & { children: ResolvedItem[] } & (
    | { kind: 'page' | 'contents'; entry: Entry }
    | { kind: 'link'; entry: Entry | null; url: string }
    | { kind: 'group'; entry: null }
  );

const REST = '...';
const OUTSIDE_REMEDY = ' Correct the path, or write a full URL if the target is not part of this site.';
/** Matches the end of an entry that stands for a folder's children. */
export const NAV_CONTENTS = /(?:^|\/)\*(?:\.md)?$/;
/** `Label:a.md` lacks a space, and so looks like a URL. */
const LABEL_AND_PATH = /^[^:/]+:(?!\/)[^@]*\.md$/i;

/** Tries a path in `nav` as a source path from the content folder or the site folder, and then as a link. */
export function findInNav(tree: Tree, typed: string, lookups: Lookups): Target | undefined {
  const path = sourcePathFrom('', decodePath(typed).replaceAll('\\', '/'));
  const sources = [typed, path, posix.relative(tree.config.content.label, path)];
  const bySource = (site: Tree): Entry | undefined => {
    for (const source of sources) {
      const matches = lookups.indexOf(site).nearSource(source);
      if (matches.length > 0) return matches.find(({ file }) => !file) ?? matches[0];
    }
    return undefined;
  };
  const entry = typed.startsWith('/') ? undefined : (bySource(tree) ?? bySource(tree.first));
  return entry ? targetOf(versionIn(tree, entry)) : lookups.byPath(tree.root, `/${typed}`.replace(/^\/+/, '/'));
}

/** Finds the pages that one language's `nav` refers to, and reports the entries that match none. */
export class NavResolver {
  /** The pages that have their first place in `nav`. */
  readonly named = new Set<Entry>();
  /** The folders that are in the navigation with everything below them. */
  readonly wholeFolders = new Set<Entry>();
  readonly #tree: Tree;
  readonly #lookups: Lookups;
  /** Whether it is the first language's `nav`, which has already been checked, and has its labels. */
  readonly #isInherited: boolean;
  readonly #movable: ReadonlySet<Entry>;
  /** The pages that `nav` has around the entry that is being resolved, outermost first. */
  readonly #enclosing: Entry[] = [];

  constructor(tree: Tree, lookups: Lookups, isInherited: boolean) {
    this.#tree = tree;
    this.#lookups = lookups;
    this.#isInherited = isInherited;
    this.#movable = new Set(entriesFrom(tree.root).slice(1));
  }

  #warn(
    code: 'unmatched-option' | 'invalid-url' | 'invalid-value',
    { target, place }: NavItem,
    message: Message,
  ): void {
    if (!this.#isInherited) this.#tree.problems.warn(code, place, msg`"${String(target)}" in "nav" ${message}`);
  }

  #reportMissing(item: NavItem, path: string): void {
    const { trees, root } = this.#tree;
    // A draft is no mistake, and a page need not be in every language.
    const sites = trees.flatMap((tree) => (tree.withHidden ? [tree, tree.withHidden] : tree));
    if (this.#isInherited || sites.some((site) => findInNav(site, path, this.#lookups)?.entry?.file === null)) return;
    const leftOut = this.#lookups.leftOutByPath(root, `/${path}`);
    const cause = leftOut
      ? `is left out because ${leftOut.reason}. Publish ${leftOut.path}, or remove this entry.`
      : msg`matches no page or folder.${suggestionFor(decodePath(path), root, path.startsWith('/') ? OUTSIDE_REMEDY : undefined, this.#lookups)}`;
    this.#warn('unmatched-option', item, cause);
  }

  /** `...` is the rest of the nearest folder that `nav` has around it. */
  #resolveContents(item: NavItem, typed: string): ResolvedItem[] {
    const { label, place } = item;
    const path = typed.replace(NAV_CONTENTS, '');
    const folder =
      typed === REST
        ? (this.#enclosing.findLast(({ children }) => children.length > 0) ?? this.#tree.root)
        : findInNav(this.#tree, path, this.#lookups)?.entry;
    if (!folder) this.#reportMissing(item, path);
    else if (!folder.hasFolder) this.#warn('unmatched-option', item, 'is not a folder. Remove the "/*".');
    if (item.children.length > 0)
      this.#warn(
        'invalid-value',
        item,
        'cannot have children, so its children are listed after it. Move the children up one level.',
      );
    const contents: ResolvedItem[] = [];
    if (folder?.tree === this.#tree && (folder === this.#tree.root || this.#movable.has(folder))) {
      this.wholeFolders.add(folder);
      contents.push({ kind: 'contents', entry: folder, label: null, place, children: [] });
    }
    const children = contents.concat(this.resolve(item.children));
    return label === null ? children : [{ kind: 'group', entry: null, label, place, children }];
  }

  #resolvePage(item: NavItem, entry: Entry, path: string): ResolvedItem[] {
    this.named.add(entry);
    // A folder's name means all of it. The name of its index page means that page alone.
    const isFolder =
      entry.hasFolder && (!entry.page || fold(sourcePathFrom('', path)).endsWith(fold(entry.stem ?? '')));
    if (isFolder) this.wholeFolders.add(entry);
    this.#enclosing.push(entry);
    const children = this.resolve(item.children);
    this.#enclosing.pop();
    // A label gives way to a translated title, and is private if the folder's own page is a draft.
    const isTranslated = this.#isInherited && entry.page !== null;
    const { withHidden } = this.#tree;
    const isOfDraft =
      !entry.page && withHidden !== null && this.#lookups.indexOf(withHidden).atStem(entry.stem ?? '')?.page;
    const label = isTranslated || isOfDraft ? null : item.label;
    return [{ kind: 'page', entry, label, place: item.place, children }];
  }

  #resolveLink({ label, place, children }: NavItem, url: string, entry: Entry | null): ResolvedItem[] {
    const isTranslated = this.#isInherited && entry?.page && entry.parent && !url.includes('#');
    const encoded = url
      .toWellFormed()
      .replace(/[\0- "'<>`]/g, (mark) => (mark === "'" ? '%27' : encodeURIComponent(mark)));
    return [
      {
        kind: 'link',
        entry,
        url: encoded,
        label: isTranslated ? null : label,
        place,
        children: this.resolve(children),
      },
    ];
  }

  /** Whether a page may not be shown here: it is unlisted, holds only unlisted pages, or is not translated. */
  #isLeftOut(entry: Entry): boolean {
    const isEmptied = entry.type === 'dir' && !entry.page && entry.parent !== null && !this.#movable.has(entry);
    return isEmptied || entry.facts.visibility.isUnlisted || (this.#isInherited && entry.tree !== this.#tree);
  }

  /** Resolves a path or a URL. Null if the entry is left out. */
  #resolveTarget(item: NavItem, written: string): ResolvedItem[] | null {
    const tree = this.#tree;
    const typed = withoutOrigin(written, tree.config.origin).normalize('NFC');
    if (isExternal(typed)) return this.#resolveLink(item, written, null);
    // A file's own name may contain a `#` or a `?`.
    const isFileName = this.#lookups.indexOf(tree).atSource(typed) !== undefined;
    const { path, query, fragment } = isFileName ? { path: typed, query: '', fragment: '' } : splitUrl(typed);
    const target = findInNav(tree, path, this.#lookups);
    if (!target) {
      // Another site may share this one's host.
      if (isExternal(written) && !this.#lookups.hidden(tree.root, path, 'path'))
        return this.#resolveLink(item, written, null);
      this.#reportMissing(item, path);
      return null;
    }
    const { entry } = target;
    const url = target.url + query + fragment;
    if (entry?.trackedFile) tree.linkedFiles.set(entry.address.path, entry.trackedFile);
    if (entry && !entry.file && this.#isLeftOut(entry)) return null;
    if (!entry || url !== target.url || item.isLink) return this.#resolveLink(item, url, entry);
    if (this.#enclosing.includes(entry)) {
      const message = `${labelOfEntry(entry)} is listed inside itself in "nav". Remove this entry, or turn the outer entry into a group that has only a label.`;
      tree.problems.error('invalid-option', item.place, message);
      return null;
    }
    const isFirstPlace = this.#movable.has(entry) && !this.named.has(entry);
    return isFirstPlace ? this.#resolvePage(item, entry, path) : this.#resolveLink(item, url, entry);
  }

  /** Null if the entry is left out. */
  #resolveItem(item: NavItem): ResolvedItem[] | null {
    const { target, label, place, children } = item;
    if (target === null)
      return label === null ? null : [{ kind: 'group', entry: null, label, place, children: this.resolve(children) }];
    if (!isSafeUrl(target)) this.#warn('invalid-url', item, UNSAFE_URL);
    else if (isExternal(target) && LABEL_AND_PATH.test(target))
      this.#warn(
        'invalid-value',
        item,
        'is left out because it is read as a URL. Put a space after the colon that ends the label.',
      );
    else if (target === REST || (NAV_CONTENTS.test(target) && !isExternal(target)))
      return this.#resolveContents(item, target);
    else return this.#resolveTarget(item, target);
    return null;
  }

  /** The children of an entry that is left out take its place. */
  resolve(items: readonly NavItem[]): ResolvedItem[] {
    return items.flatMap((item) => this.#resolveItem(item) ?? this.resolve(item.children));
  }
}
