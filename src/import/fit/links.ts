import { posix } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { decodePath, encodePath, isExternal, splitUrl, withLanguagePrefix } from '../../base/url-paths.ts';
import { FEED_FILE } from '../../features/redirects.ts';
import { LONG_FORM_KEYS } from '../../load/nav-option.ts';
import { textOfHtml } from '../../markdown/html/html-text.ts';
import type { Data } from '../../source/fields.ts';
import type { NavEntry } from '../../source/options/options.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { lookupsOf, publishedInSite } from '../../tree/links/lookups.ts';
import { isSafeUrl } from '../../tree/texts/tag-html.ts';
import type { MenuLink } from '../old-site.ts';
import { plainUrl, type Survey } from '../survey.ts';
import type { Move } from './redirects.ts';

/** Themes print labels as HTML, often for an icon. A name such as `Vec<T>` has no closing tag, and stays. */
function labelOf(title: string | undefined): string | undefined {
  return title?.includes('</') ? textOfHtml(title) || undefined : title;
}

/** The shortest way to write an entry of `nav`. */
function navEntryOf(title: string | undefined, page: string | undefined, children: NavEntry[]): NavEntry[] {
  if (page === undefined && (title === undefined || children.length === 0)) return children;
  if (title === undefined && children.length === 0) return [page as string];
  const isShort = title !== undefined && ![...LONG_FORM_KEYS, '<<'].includes(title);
  if (isShort && (page === undefined || children.length === 0)) return [{ [title]: page ?? children }];
  return [{ title, page, ...(children.length > 0 && { children }) }];
}

/** Converts the old site's menus and sidebars for one language, and drops the links that would be broken. */
export class LinkConverter {
  /** The targets in a sidebar that match nothing. */
  readonly unmatched: string[] = [];
  readonly #survey: Survey;
  readonly #tree: Tree;
  readonly #moves: readonly Move[];
  readonly #hasMenuPages = lazy(() => this.#tree.pages.some(({ page }) => page?.data.menu ?? page?.data.menus));

  constructor(survey: Survey, tree: Tree, moves: readonly Move[]) {
    this.#survey = survey;
    this.#tree = tree;
    this.#moves = moves;
  }

  /** A target without the site's own address. */
  #localOf(target: string): string {
    const { origin, basePath } = this.#tree.config;
    return origin !== null && target.startsWith(origin + basePath)
      ? target.slice((origin + basePath).length - 1)
      : target;
  }

  #entryAt(target = ''): Entry | undefined {
    const [local, survey] = [this.#localOf(target), this.#survey];
    if (local === '' || isExternal(local)) return undefined;
    const inLanguage = local[0] === '/' ? survey.find(withLanguagePrefix(this.#tree.config.prefix, local)) : undefined;
    const entry = inLanguage ?? survey.find(local) ?? this.#moves.find(({ old }) => old === plainUrl(local))?.to;
    return typeof entry === 'object' ? entry : undefined;
  }

  /** The `menu` of `meta.yaml`. */
  menu(links: readonly MenuLink[]): Data[] {
    return links.flatMap(({ title, target = '', weight, children = [] }): Data[] => {
      const local = this.#localOf(target);
      const isOwnUrl = isExternal(local)
        ? isSafeUrl(local)
        : FEED_FILE.test(local) || (local[0] === '/' && Boolean(publishedInSite(this.#tree, decodePath(local))?.file));
      const entry = isOwnUrl ? undefined : this.#entryAt(target);
      // Another site may be on the same host.
      const asTyped = isOwnUrl ? local : local === target ? undefined : target;
      const url = entry ? encodePath(entry.address.path) + splitUrl(local).fragment : asTyped;
      const [label, inner] = [labelOf(title) ?? entry?.shortTitle, this.menu(children)];
      if (url === undefined && /\w/.test(target)) this.unmatched.push(target);
      if (label === undefined || (url === undefined && inner.length === 0)) return inner;
      return [
        {
          title: label,
          url,
          weight: this.#hasMenuPages() ? weight : undefined,
          ...(inner.length > 0 && { children: inner }),
        },
      ];
    });
  }

  /** A path from the old config's folder, as one from the content folder. */
  #sourcePathOf(target: string): string {
    return posix.relative(this.#survey.pathOf(''), decodePath(splitUrl(target).path));
  }

  /** How `nav` refers to a target. */
  #referenceTo(target: string): string | undefined {
    const local = this.#localOf(target);
    if (isExternal(local)) return isSafeUrl(local) ? local : undefined;
    if (target === '...') return target;
    const { path, fragment } = splitUrl(local);
    const isContents = path.endsWith('/*');
    const entry = this.#entryAt(isContents ? path.slice(0, -2) : local);
    if (isContents) return entry?.hasFolder ? posix.join(entry.stem ?? '', '*') : undefined;
    if (entry && entry.stem !== null && !entry.file) {
      const isFolder = !entry.page || (entry.hasFolder && path[0] !== '/' && this.#sourcePathOf(path) === entry.stem);
      return ((isFolder ? entry.stem : entry.page?.path) || '/') + fragment;
    }
    const url = entry?.address.path ?? (publishedInSite(this.#tree, decodePath(path)) ? decodePath(path) : undefined);
    if (url !== undefined) return encodePath(url) + fragment;
    // A draft keeps its place, for when it is published.
    const draft = lookupsOf(this.#tree).hidden(this.#tree.root, this.#sourcePathOf(path), 'path');
    if (!draft) this.unmatched.push(target);
    return draft?.page?.path;
  }

  #contains(links: readonly MenuLink[], entry: Entry): boolean {
    return links.some(
      ({ target, children = [] }) =>
        (!target?.includes('#') && this.#entryAt(target) === entry) || this.#contains(children, entry),
    );
  }

  /** The option `nav`. */
  nav(links: readonly MenuLink[]): NavEntry[] {
    return links.flatMap(({ title, target, isLink, children = [] }) => {
      const entry = children.length > 0 ? this.#entryAt(target) : undefined;
      // A heading often leads to one of its own pages, which keeps that place.
      const isHeading = target === undefined || (entry !== undefined && this.#contains(children, entry));
      const label = labelOf(title) ?? (isHeading ? entry?.shortTitle : undefined);
      const [reference, inner] = [isHeading ? undefined : this.#referenceTo(target), this.nav(children)];
      const isLocalLink = isLink && reference !== undefined && !isExternal(reference) && inner.length === 0;
      return isLocalLink ? { title, url: reference } : navEntryOf(label, reference, inner);
    });
  }

  /** The option `nav` for a Markdown file that lists the pages. */
  navFile(path: string): string {
    return this.#sourcePathOf(path);
  }
}
