import { join } from 'node:path';
import { getOrInsert } from '../base/collections.ts';
import { labelOf } from '../base/locations.ts';
import { decodePath, isExternal, isSafePath, pagePath, splitUrl } from '../base/url-paths.ts';
import { FEED_FILE } from '../features/redirects.ts';
import { splitLanguage } from '../source/languages.ts';
import { NOT_FOUND_PATH } from '../tree/building/special-pages.ts';
import { tagSlugOf, termNamesOf } from '../tree/building/taxonomy.ts';
import type { Entry } from '../tree/core/entry.ts';
import { ownPageKind } from '../tree/core/records.ts';
import type { Tree } from '../tree/core/tree.ts';
import { indexOf, publishedInSite } from '../tree/links/lookups.ts';
import type { OldPage, OldSite } from './old-site.ts';
import type { Project } from './project.ts';

/** Normalizes an old URL to a decoded path, without a query or a trailing `index.html`. */
export function plainUrl(url: string): string {
  const path = decodePath(url.replace(/\?.*/, ''));
  return FEED_FILE.test(path) || /\.(?:json|txt)$/.test(path)
    ? `/${path}`.replace(/\/{2,}/g, '/')
    : pagePath(path).replace(/\/index\.html$/, '/');
}

/** A README without front matter only stands for its folder if no other page has that URL. */
function isPlainReadme({ page }: Entry): boolean {
  return page !== null && ownPageKind(page) === 'readme' && Object.keys(page.data).length === 0;
}

/** The site as gen loads it with the settings so far, together with the old URLs of each page. */
export class Survey {
  readonly tree: Tree;
  readonly old: OldSite;
  readonly project: Project;
  /** Every page of every language, including generated pages. */
  readonly entries: Entry[];
  /** The old URLs of each entry. Null for a page that was not published. */
  readonly oldUrls = new Map<Entry, string[] | null>();
  readonly #byOldUrl = new Map<string, Entry>();
  readonly #byAlias = new Map<string, Entry>();

  constructor(tree: Tree, old: OldSite, project: Project) {
    this.tree = tree;
    this.old = old;
    this.project = project;
    this.entries = tree.trees.flatMap(({ allPages }) => allPages);
    const rankOf = (entry: Entry): number => (entry.page ? Number(isPlainReadme(entry)) : 2);
    for (const entry of this.entries.toSorted((left, right) => rankOf(left) - rankOf(right))) {
      const urls = this.#urlsOf(entry)
        ?.filter((url) => !isExternal(url) && isSafePath(decodePath(url)))
        .map(plainUrl);
      // Of two pages with one URL, the old generator could only keep one.
      const free =
        urls && [...new Set(urls)].filter((url) => !this.#byOldUrl.has(url) || (entry.type === 'dir' && !entry.page));
      const isReplaced = isPlainReadme(entry) && urls?.[0] !== undefined && this.#byOldUrl.has(urls[0]);
      this.oldUrls.set(entry, isReplaced ? null : (free ?? null));
      for (const url of free?.slice(0, 1) ?? []) getOrInsert(this.#byOldUrl, url, () => entry);
      for (const url of free?.slice(1) ?? []) getOrInsert(this.#byAlias, url, () => entry);
    }
  }

  #urlsOf(entry: Entry): string[] | null {
    const { old } = this;
    const { config } = entry.tree;
    const language = config.prefix === '' ? null : config.language;
    const ofHome = entry.parent ? [] : (old.homeUrlsOf?.(language) ?? []);
    const ofFolder = (): string[] =>
      entry.stem === null ? [] : (old.folderUrlsOf?.(this.pathOf(entry.stem), language) ?? []);
    const own = entry.page ? old.urlsOf(this.pageOf(entry)) : ofFolder();
    if (own === null || this.isEncrypted(entry)) return null;
    if (entry.type === 'archive')
      return own.concat(old.archiveUrlOf?.(entry.depth > 1 ? entry.facts.name : null) ?? []);
    const { taxonomy } = entry;
    if (taxonomy === null) return [...own, ...ofHome];
    if (entry.depth === 1) return [...own, ...(old.termUrlsOf?.({ taxonomy, name: null, page: null, language }) ?? [])];
    const spellings = [entry.facts.title, entry.facts.slug].map((name) => tagSlugOf(name));
    const ofTerm = entry.children.flatMap((member) =>
      termNamesOf(member, taxonomy)
        .filter((name) => spellings.includes(tagSlugOf(name)))
        .flatMap((name) => old.termUrlsOf?.({ taxonomy, name, page: this.pageOf(member), language }) ?? []),
    );
    return [...own, ...ofTerm];
  }

  /** Whether a plugin hid a page's text behind a password. */
  isEncrypted({ data }: Entry): boolean {
    return Boolean(data.values.password) && (this.old.plugins ?? []).some((name) => /encrypt|protect/i.test(name));
  }

  /** Converts a path in the content folder to one relative to the old config's folder. */
  pathOf(sourcePath: string): string {
    return labelOf(this.project.location, join(this.project.site, this.tree.config.content.label, sourcePath));
  }

  pageOf({ sourcePath, page, facts, date }: Entry): OldPage {
    return { path: this.pathOf(sourcePath ?? ''), data: page?.data ?? {}, title: facts.title, date };
  }

  /** The pages that have a source. */
  get pages(): OldPage[] {
    return this.entries.filter(({ page }) => page).map((entry) => this.pageOf(entry));
  }

  /** The path that an entry should have: its old one, if that is a valid page path in its language. */
  wantedPathOf(entry: Entry): string | undefined {
    const [url] = this.oldUrls.get(entry) ?? [];
    const cannotMove =
      !entry.parent || entry.address.path.endsWith(NOT_FOUND_PATH) || (url === '/' && this.tree.root.page !== null);
    if (url === undefined || cannotMove) return undefined;
    return /\/$|\.html?$/.test(url) && url.startsWith(`${entry.tree.config.prefix}/`) ? url : undefined;
  }

  /** Finds an entry by its source path or its old URL. */
  find(target: string): Entry | undefined {
    const path = decodePath(splitUrl(target).path);
    if (path.startsWith('/')) {
      const bare = path.replace(/\.(?:md|html)$|\/$/, '').replace(/\/index$/, '');
      const urls = [path, `${bare}/`, `${bare}.html`].map(plainUrl);
      const byOldUrl = [this.#byOldUrl, this.#byAlias].flatMap((map) => urls.map((url) => map.get(url))).find(Boolean);
      return byOldUrl ?? urls.map((url) => publishedInSite(this.tree, url)?.entry).find(Boolean) ?? undefined;
    }
    const { content, languages } = this.tree.config;
    const label = labelOf(join(this.project.site, content.label), join(this.project.location, path));
    const source = label === '.' ? '' : label;
    const { code } = splitLanguage(languages, source);
    return indexOf(this.tree.inLanguage(code) ?? this.tree).nearSource(source)[0];
  }
}
