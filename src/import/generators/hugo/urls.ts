import { fileNameOf, folderOf, pathIn } from '../../../base/locations.ts';
import { folderPathOf } from '../../../base/url-paths.ts';
import type { PageDate } from '../../../source/page-date.ts';
import { dateTokens, expandTokens, formatDate, hasUnknownToken, joinUrl, prefixesOf, tryDate } from '../../paths.ts';
import type { Settings } from '../../settings.ts';
import type { HugoContent, HugoPage } from './content.ts';
import { matchesTarget } from './targets.ts';

/** Hugo's named date tokens, and the parts of Go's reference date. */
const DATE_FORMATS = {
  ...{ year: 'yyyy', month: 'MM', monthname: 'LLLL', day: 'dd', weekdayname: 'cccc', yearday: 'o' },
  ...{ 2006: 'yyyy', '06': 'yy', '01': 'MM', 1: 'M', Jan: 'LLL', January: 'LLLL', '02': 'dd', 2: 'd' },
  ...{ Mon: 'ccc', Monday: 'cccc', 15: 'HH', '04': 'mm', '05': 'ss' },
};
const DATE_KEYS = ['date', 'publishdate', 'pubdate', 'published', 'lastmod', 'modified'];
const DATED_NAME = /^(\d{4}-\d\d-\d\d)(?:[-_T ]\d\d[-:]\d\d[-:]\d\d)?[ _-]*(.*)/;

/** Turns a path into a URL path, as Hugo's `urlize` does. */
function urlize(settings: Settings, path: string): string {
  const plain = settings.flag('removePathAccents')
    ? path
        .normalize('NFD')
        .replace(/\p{Mn}/gu, '')
        .normalize()
    : path;
  const kept = plain.replace(/[^\p{L}\p{Nd}\p{M}\s./_#+~@-]/gu, '').trim();
  const dashed = kept.replace(/\s*-\s*|\s+/g, '-');
  return settings.flag('disablePathToLower') ? dashed : dashed.toLowerCase();
}

export function isDisabled(site: Settings, kind: string): boolean {
  return site.texts('disableKinds').some((each) => each.toLowerCase() === kind);
}

/** The URL of a list page of some kind, followed by those of its feeds. */
export function withFeeds(site: Settings, kind: string, url: string): string[] {
  const feeds = site
    .texts(`outputs.${kind}`, ['rss'])
    .map((format) => format.toLowerCase())
    .filter((format) => format === 'atom' || (format === 'rss' && !isDisabled(site, 'rss')))
    .map((format) => site.text(`outputFormats.${format}.baseName`) ?? (format === 'rss' ? 'index' : 'atom'));
  return [url, ...feeds.map((name) => `${folderPathOf(url)}${name}.xml`)];
}

/** Expands slices such as `:sections[1:]` and `:sectionslugs[last]`. */
function expandSlices(pattern: string, lists: Record<string, readonly string[]>): string {
  return pattern.replace(
    /:(sections|sectionslugs)\[(\w*)(:?)(\w*)\]/g,
    (_, token: string, from: string, colon: string, to: string) => {
      const list = lists[token] ?? [];
      const indexOf = (bound: string): number => (bound === 'last' ? list.length - 1 : Number(bound));
      return list
        .slice(indexOf(from), colon === '' ? indexOf(from) + 1 : to === '' ? undefined : indexOf(to))
        .join('/');
    },
  );
}

/** A page's date by the setting `frontmatter.date`, and the slug that a dated name gives. Null if it has none, or git decides. */
function dateOf({ language, path, data }: HugoPage): { date: PageDate | null; slug?: string } {
  const keys = language.settings
    .texts('frontmatter.date', DATE_KEYS)
    .flatMap((key) => (key === ':default' ? DATE_KEYS : key));
  for (const key of keys) {
    if (/^:(?:git|filemodtime)$/i.test(key)) break;
    const [, day, slug] = key === ':filename' ? (DATED_NAME.exec(fileNameOf(path)) ?? []) : [];
    const date = tryDate(day ?? data.text(key));
    if (date) return { date, slug: slug || undefined };
  }
  return { date: null };
}

/** The pattern in `permalinks` for a page. That setting is a map by kind and section, or a list with targets. */
function patternOf(page: HugoPage): string | undefined {
  const { language, path, kind } = page;
  const permalinks = language.settings.key('permalinks');
  if (Array.isArray(permalinks.value))
    return permalinks
      .items()
      .find((each) => matchesTarget(each.key('target'), page))
      ?.text('pattern');
  const section = kind === 'page' && !path.includes('/') ? '/' : path.replace(/\/.*/s, '');
  return (
    permalinks.key(kind).key(section).text() ??
    (/^(?:page|term)$/.test(kind) ? permalinks.key(section).text() : undefined)
  );
}

/** The path that a pattern gives a page. Null if it has a token whose value is not known. */
function expand(pattern: string, page: HugoPage, content: HugoContent, slug: string | undefined): string | null {
  const { language, path, kind, data } = page;
  const { date } = dateOf(page);
  const names = path.split('/').slice(0, kind === 'page' ? -1 : kind === 'term' ? 1 : undefined);
  const folders = prefixesOf(names).filter((folder, index) => index === 0 || content.sectionAt(folder, language));
  const sections = folders.at(-1)?.split('/') ?? [];
  const sectionslugs = folders.map(
    (folder) => content.sectionAt(folder, language)?.text('slug', 'title') ?? fileNameOf(folder),
  );
  const name = fileNameOf(path);
  const title = data.text('title') ?? (kind === 'page' ? '' : name);
  const tokens = {
    ...(date && { ...dateTokens(DATE_FORMATS, date), weekday: String(Number(formatDate(date, 'c')) % 7) }),
    ...{ section: sections[0] ?? '', sections: sections.join('/'), title, slug: slug ?? title },
    ...{ sectionslug: sectionslugs[0] ?? '', sectionslugs: sectionslugs.join('/') },
    ...{ filename: name, contentbasename: name, slugorfilename: slug ?? name, slugorcontentbasename: slug ?? name },
  };
  const sliced = expandSlices(pattern, { sections, sectionslugs });
  // Hugo decodes an expanded pattern like a query string, so `+` becomes a space.
  return hasUnknownToken(sliced, tokens)
    ? null
    : urlize(language.settings, expandTokens(sliced, tokens).replaceAll('+', ' '));
}

/** The URL of a page of any kind. Null if it is not known. */
export function urlOf(page: HugoPage, content: HugoContent): string | null {
  const { language, path, kind, data } = page;
  const { settings, prefix } = language;
  const slug = data.text('slug') ?? dateOf(page).slug;
  const own = data.text('url');
  if (own && kind !== 'home') {
    const typed = /:\w/.test(own) ? expand(own, page, content, slug) : own;
    return typed && joinUrl(own.startsWith('/') ? '' : prefix, typed, /\.\w+$/.test(own) ? '' : '/');
  }
  const pattern = kind === 'home' ? undefined : patternOf(page);
  const dashed = path.replaceAll(' ', '-');
  const usual = kind === 'page' ? pathIn(folderOf(dashed), slug ?? fileNameOf(dashed)) : dashed;
  const inSite = pattern ? expand(pattern, page, content, slug) : urlize(settings, usual);
  if (inSite === null) return null;
  const url = joinUrl(prefix, inSite, '/');
  const isUgly = settings.flag('uglyURLs') ?? settings.key('uglyURLs').key(path.replace(/\/.*/s, '')).flag();
  return isUgly && (kind === 'page' || kind === 'term') ? url.replace(/\/$/, '.html') : url;
}
