import { fileNameOf, folderOf, pathIn } from '../../../base/locations.ts';
import { folderPathOf } from '../../../base/url-paths.ts';
import type { OldPage } from '../../old-site.ts';
import { dateTokens, expandTokens, joinUrl, tryDate } from '../../paths.ts';
import { Settings } from '../../settings.ts';
import { type HugoLanguage, taxonomiesOf } from './config.ts';

/** Hugo's named date tokens, and the parts of Go's reference date. */
const DATE_FORMATS = {
  ...{ year: 'yyyy', month: 'MM', monthname: 'LLLL', day: 'dd', weekdayname: 'cccc', yearday: 'o' },
  ...{ 2006: 'yyyy', '06': 'yy', '01': 'MM', 1: 'M', Jan: 'LLL', '02': 'dd', 2: 'd' },
};

/** Turns a path into a URL path, as Hugo's `urlize` does. */
export function urlize(settings: Settings, path: string): string {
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

function isDisabled(site: Settings, kind: string): boolean {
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

/** The URLs of a term's page, or of the taxonomy's own page if `name` is null. */
export function termUrls(site: Settings, language: HugoLanguage, taxonomy: string, name: string | null): string[] {
  const kind = name === null ? 'taxonomy' : 'term';
  if (!taxonomiesOf(language.settings).includes(taxonomy) || isDisabled(site, kind)) return [];
  const pattern =
    name && (site.at('permalinks.term').key(taxonomy).text() ?? site.key('permalinks').key(taxonomy).text());
  const path = pattern
    ? pattern.replace(/:section\b/, taxonomy).replace(/:\w+/g, () => name)
    : `${taxonomy}/${name ?? ''}`;
  const url = joinUrl(language.prefix, urlize(site, path), '/');
  return withFeeds(site, kind, name && site.flag('uglyURLs') ? url.replace(/\/$/, '.html') : url);
}

/** Expands slices such as `:sections[1:]` and `:sections[last]`. */
function expandSlices(pattern: string, sections: readonly string[]): string {
  const indexOf = (bound: string): number => (bound === 'last' ? sections.length - 1 : Number(bound));
  return pattern.replace(/:sections\[(\w*)(:?)(\w*)\]/g, (_, from: string, colon: string, to: string) => {
    const end = colon === '' ? indexOf(from) + 1 : to === '' ? undefined : indexOf(to);
    return sections.slice(indexOf(from), end).join('/');
  });
}

/** The URL of a page. `stem` is its path in the content folder, without language and extension. */
export function pageUrl(
  language: HugoLanguage,
  stem: string,
  page: OldPage,
  isSection: (path: string) => boolean,
): string {
  const { settings, prefix } = language;
  const data = new Settings(page.data);
  const own = data.text('url');
  if (own) return joinUrl(own.startsWith('/') ? '' : prefix, own, /\.\w+$/.test(own) ? '' : '/');
  const isBranch = fileNameOf(stem) === '_index' || stem === 'index';
  const path = stem.replace(/(?:^|\/)_?index$/, '');
  const [names, name, title] = [path.split('/'), fileNameOf(path), data.text('title') ?? ''];
  const dated = /^\d{4}-\d\d-\d\d[ _-]*(.+)/.exec(name);
  const slug = data.text('slug') ?? (settings.texts('frontmatter.date').includes(':filename') ? dated?.[1] : undefined);
  const section = names.length > 1 || isBranch ? (names[0] ?? '') : '/';
  const patternIn = (table: string): string | undefined => settings.at(table).key(section).text();
  const pattern = isBranch
    ? patternIn('permalinks.section')
    : (patternIn('permalinks.page') ?? patternIn('permalinks'));
  const sections = names
    .slice(0, isBranch ? undefined : -1)
    .filter((_, index) => index === 0 || isSection(names.slice(0, index + 1).join('/')));
  const published = data.has('date') ? null : tryDate(data.text('publishDate', 'pubdate', 'published', 'lastmod'));
  const tokens = {
    ...dateTokens(DATE_FORMATS, published ?? page.date),
    ...{ section: sections[0], sections: sections.join('/'), title, slug: slug ?? title },
    ...{ filename: name, contentbasename: name, slugorfilename: slug ?? name, slugorcontentbasename: slug ?? name },
  };
  const sliced = expandSlices(pattern ?? '', sections);
  const defaultPath = isBranch ? path : pathIn(folderOf(path), slug ?? name);
  // Hugo decodes an expanded pattern like a query string, so `+` becomes a space.
  const expanded = sliced ? expandTokens(sliced, tokens).replaceAll('+', ' ') : defaultPath;
  const url = joinUrl(prefix, urlize(settings, expanded), sliced.endsWith('.html') ? '' : '/');
  const isUgly = settings.flag('uglyURLs') ?? settings.key('uglyURLs').key(section).flag();
  return isUgly && !isBranch ? url.replace(/\/$/, '.html') : url;
}
