import { basename, join, posix, resolve } from 'node:path';
import { addTo, lazy } from '../../base/collections.ts';
import { realLocation } from '../../base/locations.ts';
import { decodePath, isExternal, splitUrl } from '../../base/url-paths.ts';
import { FEED_FILE } from '../../features/redirects.ts';
import { type OldUrl, pathOfUrl, readOldUrls, withoutBasePath } from '../../publish/old-urls.ts';
import { decodeText } from '../../source/files/decode.ts';
import { readIfPossible, statsOf } from '../../source/files/read.ts';
import { filesInside } from '../../source/files/scan.ts';
import { MAX_PAGE_BYTES } from '../../source/limits.ts';
import type { OldMeta } from '../old-site.ts';
import { isPublicUrl, nameKeyOf } from '../paths.ts';
import { plainUrl } from '../survey.ts';
import { type PageHead, readHead, redirectOf } from './built-page.ts';

/** A page of the old site. A sitemap gives it no `head` and no `location`. */
export interface BuiltPage {
  url: string;
  head: PageHead | null;
  location: string | undefined;
}

const FILE_IN_LIST = /\.(?!html?$)(?:xml|rss|atom|json|txt|pdf|png|jpe?g|gif|svg|webp|ico|zip|css|js|mp[34])$/i;

/** The text of an old page or feed. */
export function textAt(location: string | undefined): string {
  return decodeText((location !== undefined && readIfPossible(location, MAX_PAGE_BYTES)) || Buffer.alloc(0));
}

/** The text that more than half of a list is, if that is at least two of its items. */
function majorityOf(texts: readonly string[]): string | undefined {
  const byText = new Map<string, string[]>();
  for (const text of texts) addTo(byText, text, text);
  return [...byText.values()].find((same) => same.length > 1 && same.length * 2 > texts.length)?.[0];
}

/** The site's address, from a sitemap whose shortest URL is above all others. */
function addressIn(urls: readonly OldUrl[]): string | undefined {
  const [top] = urls.toSorted((left, right) => left.url.length - right.url.length);
  const base = top?.url.replace(/\/(?:index\.html)?$|$/, '/') ?? '/';
  if (!top?.inSitemap || !URL.canParse(top.inSitemap)) return undefined;
  const isAboveAll = urls.length > 1 && urls.every(({ url }) => `${url}/`.startsWith(base));
  return new URL(top.inSitemap).origin + (isAboveAll ? base : '/');
}

function sitemapIn(folder: string): OldUrl[] {
  const path = join(folder, 'sitemap.xml');
  return /<urlset[\s\S]*<loc>/.test(textAt(path).slice(0, 2000)) ? readOldUrls(path) : [];
}

/** What an old site really published: its output folder, or only the URLs of its sitemap. */
export class OldBuild {
  /** How messages name it. */
  readonly label: string;
  /** Its output folder. Null if only its URLs are known. */
  readonly folder: string | null;
  /** Every URL as `gen check --against` reads it. */
  readonly urls: readonly OldUrl[];
  readonly pages: BuiltPage[] = [];
  /** The target of each page that only redirects: a path, or a URL of another site. */
  readonly redirects = new Map<string, string>();
  /** The location of each other file, by its URL. */
  readonly files = new Map<string, string | undefined>();
  /** What it shows of the site's title, address and language. */
  readonly meta: OldMeta;
  readonly #paths = new Set<string>();
  readonly #byContent = lazy(() => {
    const byContent = new Map<string, string[]>();
    const files = this.folder === null ? [] : filesInside(realLocation(resolve(this.folder)));
    for (const file of files) addTo(byContent, contentKeyOf(file.location), `/${file.path}`);
    return byContent;
  });

  /** `address` is the site's URL or base path by its settings. */
  constructor(path: string, label: string, address: string | undefined) {
    this.label = label;
    this.urls = readOldUrls(path);
    this.folder = this.urls.some(({ location }) => location) ? path : null;
    const home = this.folder === null ? null : readHead(textAt(join(path, 'index.html')));
    const shown = [
      home?.tags.get('canonical'),
      home?.tags.get('og:url'),
      addressIn(home ? sitemapIn(path) : this.urls),
    ];
    const url = shown.find((each) => each && isPublicUrl(each))?.replace(/index\.html$/, '');
    const known = /^(?:https?:\/\/|\/)./.test(address ?? '') ? address : url;
    const base = pathOfUrl(`${known ?? ''}/`);
    for (const each of this.urls)
      this.#add(this.folder ? each.url : withoutBasePath(each.url, base), each, known, base);
    const names = this.pages.flatMap(({ head }) => head?.titleParts.at(-1) ?? []);
    const title = home?.tags.get('og:site_name') ?? majorityOf(names) ?? home?.titleParts[0];
    const description = home?.tags.get('description');
    this.meta = {
      title,
      url,
      // A template in Python prints "None" for a value that is not set.
      description: description === 'None' ? undefined : description,
      language: home?.tags.get('lang'),
    };
  }

  #add(path: string, { location }: OldUrl, address: string | undefined, base: string): void {
    const isPage = location ? /\/$|\.html?$/.test(path) : !FILE_IN_LIST.test(path);
    const url = isPage && !location ? plainUrl(path) : path;
    if (this.#paths.has(url)) return;
    this.#paths.add(url);
    const head = isPage && location ? readHead(textAt(location)) : null;
    const target = head && redirectOf(head);
    if (!isPage) this.files.set(url, location);
    else if (!target) this.pages.push({ url, head, location });
    else {
      const host = (typed = ''): string | undefined => /^(?:https?:)?\/\/(?:www\.)?([^/]*)/.exec(typed)?.[1];
      const isElsewhere = isPublicUrl(target) && host(target) !== host(address);
      const { path: typed, fragment } = splitUrl(target);
      const local =
        isExternal(typed) || typed.startsWith('/')
          ? withoutBasePath(pathOfUrl(typed), base)
          : posix.join(url.replace(/[^/]*$/, ''), decodePath(typed));
      this.redirects.set(url, isElsewhere ? target : local + fragment);
    }
  }

  /** Whether it has a page, a redirect or a file at a URL. */
  has(url: string): boolean {
    return this.#paths.has(url) || this.#paths.has(plainUrl(url));
  }

  /** Whether it may have had a URL. A sitemap leaves out feeds, redirects and lists, so it rules out none. */
  mayHave(url: string): boolean {
    return this.folder === null || this.has(url);
  }

  /** Whether its folder has a file, of any type, at a URL. */
  hasFile(url: string): boolean {
    return this.folder !== null && statsOf(join(this.folder, url)) !== null;
  }

  /** The URLs of its files that have the name and size of a file on disk. */
  copiesOf(location: string): readonly string[] {
    return this.#byContent().get(contentKeyOf(location)) ?? [];
  }

  /** The languages that its pages declare. */
  get languages(): string[] {
    return [
      ...new Set(this.pages.flatMap(({ head }) => head?.tags.get('lang')?.replace(/-.*/, '').toLowerCase() ?? [])),
    ];
  }

  /** Its URLs that have a query, which no static file answers. */
  get urlsWithQuery(): string[] {
    return this.urls.flatMap(({ url, query }) => (query ? url + query : []));
  }

  isFeed(url: string): boolean {
    const location = this.files.get(url);
    if (!FEED_FILE.test(url)) return false;
    return location ? /<(?:rss|feed|rdf:RDF)[\s>]/.test(textAt(location).slice(0, 2000)) : !url.includes('sitemap');
  }
}

function contentKeyOf(location: string): string {
  return `${nameKeyOf(basename(location))} ${statsOf(location)?.size}`;
}
