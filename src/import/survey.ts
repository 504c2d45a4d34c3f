import { join } from 'node:path';
import { getOrInsert } from '../base/collections.ts';
import { labelOf } from '../base/locations.ts';
import { decodePath, isExternal, isSafePath, pagePath, splitUrl } from '../base/url-paths.ts';
import { FEED_FILE } from '../features/redirects.ts';
import { splitLanguage } from '../source/languages.ts';
import { NOT_FOUND_PATH } from '../tree/building/special-pages.ts';
import { tagSlugOf, termNamesOf } from '../tree/building/taxonomy.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';

import { indexOf, publishedInSite } from '../tree/links/lookups.ts';
import type { OldPage, OldSite } from './old-site.ts';
import type { Project } from './project.ts';

/** A URL as the path of the file that answers it, with a slash for an `index.html`. */
export function plainUrl(url: string): string {
  const path = decodePath(url.replace(/\?.*/, ''));
  return FEED_FILE.test(path) || /\.(?:json|txt)$/.test(path)
    ? `/${path}`.replace(/\/{2,}/g, '/')
    : pagePath(path).replace(/\/index\.html$/, '/');
}

/** A site as gen reads it with some settings, beside what the old generator made of each of its parts. */
export class Survey {
  readonly tree: Tree;
  readonly old: OldSite;
  readonly project: Project;
  /** Every page of every language, those that gen makes included. */
  readonly entries: Entry[];
  /** The old URLs of each entry. Null for a page that was not published. */
  readonly oldUrls = new Map<Entry, string[] | null>();
  readonly #byOldUrl = new Map<string, Entry>();

  constructor(tree: Tree, old: OldSite, project: Project) {
    this.tree = tree;
    this.old = old;
    this.project = project;
    this.entries = tree.trees.flatMap(({ allPages }) => allPages);
    for (const entry of this.entries.toSorted((left, right) => Number(!left.page) - Number(!right.page))) {
      const urls = this.#urlsOf(entry)
        ?.filter((url) => !isExternal(url) && isSafePath(decodePath(url)))
        .map(plainUrl);
      // Of two pages with one URL, the old generator could only keep one.
      const free =
        urls && [...new Set(urls)].filter((url) => !this.#byOldUrl.has(url) || (entry.type === 'dir' && !entry.page));
      this.oldUrls.set(entry, free ?? null);
      for (const url of free?.slice(0, 1) ?? []) getOrInsert(this.#byOldUrl, url, () => entry);
    }
  }

  #urlsOf(entry: Entry): string[] | null {
    const { old } = this;
    const { config } = entry.tree;
    const language = config.prefix === '' ? null : config.language;
    const ofHome = entry.parent ? [] : (old.homeUrlsOf?.(language) ?? []);
    const own = entry.page
      ? old.urlsOf(this.pageOf(entry))
      : entry.stem === null
        ? []
        : (old.folderUrlsOf?.(this.pathOf(entry.stem), language) ?? []);
    if (own === null || this.isEncrypted(entry)) return null;
    if (entry.type === 'archive') return [old.archiveUrlOf?.(entry.depth > 1 ? entry.facts.name : null) ?? []].flat();
    const { taxonomy } = entry;
    if (taxonomy === null) return [...own, ...ofHome];
    if (entry.depth === 1) return [...own, ...(old.termUrlsOf?.({ taxonomy, name: null, page: null, language }) ?? [])];
    const spellings = [entry.facts.title, entry.facts.slug].map(tagSlugOf);
    const ofTerm = entry.children.flatMap((member) =>
      termNamesOf(member, taxonomy)
        .filter((name) => spellings.includes(tagSlugOf(name)))
        .flatMap((name) => old.termUrlsOf?.({ taxonomy, name, page: this.pageOf(member), language }) ?? []),
    );
    return [...own, ...ofTerm];
  }

  /** Whether a plug-in hid a page's text behind a password. */
  isEncrypted({ data }: Entry): boolean {
    return Boolean(data.values.password) && (this.old.plugins ?? []).some((name) => /encrypt|protect/i.test(name));
  }

  /** A source path as the old settings have it. */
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

  /** The path that an entry should have: its old one, if a page of its language can lie there. */
  wantedPathOf(entry: Entry): string | undefined {
    const [url] = this.oldUrls.get(entry) ?? [];
    const isFixed =
      !entry.parent || entry.address.path.endsWith(NOT_FOUND_PATH) || (url === '/' && this.tree.root.page !== null);
    return url === undefined || isFixed || !/\/$|\.html?$/.test(url) || !url.startsWith(`${entry.tree.config.prefix}/`)
      ? undefined
      : url;
  }

  /** The entry that a source path or an old URL names. */
  find(target: string): Entry | undefined {
    const path = decodePath(splitUrl(target).path);
    const { content } = this.tree.config;
    const source = labelOf(join(this.project.site, content.label), join(this.project.location, path)).replace(
      /^\.$/,
      '',
    );
    const { code } = splitLanguage(this.tree.config.languages, source);
    const tree = this.tree.trees.find(({ config }) => config.language === code) ?? this.tree;
    const bare = path.replace(/\.(?:md|html)$|\/$/, '').replace(/\/index$/, '');
    const urls = [path, `${bare}/`, `${bare}.html`].map(plainUrl);
    const byUrl = (): Entry | undefined =>
      urls.map((url) => this.#byOldUrl.get(url)).find(Boolean) ??
      urls.map((url) => publishedInSite(this.tree, url)?.entry).find(Boolean) ??
      undefined;
    return path.startsWith('/') ? byUrl() : indexOf(tree).nearSource(source)[0];
  }
}
