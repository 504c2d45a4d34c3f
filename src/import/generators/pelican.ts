import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { textOfHtml } from '../../markdown/html/html-text.ts';
import { type Data, textOf } from '../../source/fields.ts';
import { PageDate } from '../../source/page-date.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import {
  cleanFolder,
  globMatcher,
  isInside,
  joinUrl,
  stemOf,
  strftime,
  subpath,
  toAscii,
  tryDate,
  tryRegExp,
} from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const DEFAULT_SUBSTITUTIONS = [
  ['[^\\w\\s-]', ''],
  ['^\\s+|\\s+$', ''],
  ['[-\\s]+', '-'],
];
const SINGULARS: Data = { tags: 'TAG', categories: 'CATEGORY', authors: 'AUTHOR' };

/** Reads the metadata of a reStructuredText page: its underlined title, and fields such as `:date:`. */
function withDocinfo({ path }: OldPage, text: string): OldPage {
  const fields = [...text.matchAll(/^:(\w+): *(.*)/gm)];
  const data = Object.fromEntries(fields.map(([, key = '', value]) => [key.toLowerCase(), value]));
  const title = /^(.*\w.*)\n[#=*~-]{3}/m.exec(text)?.[1] ?? stemOf(path);
  return { path, data: { ...data, title }, title, date: tryDate(data.date) };
}

function read(project: Project, configFile: string): OldSite {
  const site = project.read(project.find(/^publishconf\.py$/), project.read(configFile));
  const content = cleanFolder(site.text('PATH') ?? (project.has('content') ? 'content' : '.'));
  const language = site.text('DEFAULT_LANG') ?? 'en';
  const substitutions = site.has('SLUG_REGEX_SUBSTITUTIONS')
    ? site.items('SLUG_REGEX_SUBSTITUTIONS').map(({ value }) => [value].flat().map(String))
    : DEFAULT_SUBSTITUTIONS;
  const slugOf = (text: string): string => {
    const isUnicode = site.flag('SLUGIFY_USE_UNICODE');
    let slug = textOfHtml(isUnicode ? text : toAscii(text));
    for (const [source = '', to = ''] of substitutions) {
      const pattern = isUnicode ? tryRegExp(source.replaceAll('\\w', '\\p{L}\\p{N}_'), 'giu') : tryRegExp(source, 'gi');
      if (pattern) slug = slug.replace(pattern, to);
    }
    return site.flag('SLUGIFY_PRESERVE_CASE') ? slug : slug.toLowerCase();
  };
  /** The URL from the first of these settings, or no URL if one of them is `False`, `None` or empty. */
  const urlBy = (
    keys: string[],
    fallback: string | null,
    values: Data = {},
    date: PageDate | null = null,
  ): string[] => {
    const pattern = site.text(...keys) ?? fallback;
    const isOff = (each: Settings): boolean => !each.text() && (typeof each.value === 'boolean' || each.value === '');
    if (pattern === null || keys.some((key) => isOff(site.at(key)))) return [];
    const expand = (_: string, token = 'slug', format?: string): string =>
      format ? strftime(date, format) : String(values[token] ?? '');
    return [joinUrl(pattern.replace(/\{(\w+)(?::([^}]*))?\}|%s/g, expand))];
  };
  const urlsOfKind = (kind: string, fallback: string | null, values: Data, date?: PageDate | null): string[] =>
    urlBy([`${kind}_URL`, `${kind}_SAVE_AS`], fallback, values, date);
  const termUrlsOf = (taxonomy: string, name: string): string[] => {
    const [kind, values] = [String(SINGULARS[taxonomy]), { slug: slugOf(name), name }];
    return [
      ...urlsOfKind(kind, `${kind.toLowerCase()}/{slug}.html`, values),
      ...urlBy([`${kind}_FEED_ATOM`], kind === 'TAG' ? null : 'feeds/{slug}.atom.xml', values),
      ...urlBy([`${kind}_FEED_RSS`], kind === 'AUTHOR' ? 'feeds/{slug}.rss.xml' : null, values),
    ];
  };
  const redirectTerm = (taxonomy: string, name: string, target: string): [string, string][] =>
    termUrlsOf(taxonomy, name).map((url) => [url, target]);
  const isIn = (key: string, fallback: string[], path: string): boolean => {
    const folders = site.has(key) ? site.items(key).map((item) => item.text() ?? '.') : fallback;
    return folders.some((folder) => isInside(cleanFolder(folder), path));
  };
  for (const key of ['ARTICLE_PATHS', 'ARTICLE_EXCLUDES', 'PAGE_PATHS', 'PAGE_EXCLUDES', 'DEFAULT_METADATA'])
    if (!site.isKnown(key)) project.mayHidePages(configFile, key);
  const isIgnored = globMatcher(project.exclusionsAt(configFile, site, 'IGNORE_FILES').map((glob) => `**/${glob}`));
  const kindOf = (path: string): string | null => {
    if (isIgnored(path)) return null;
    if (isIn('PAGE_PATHS', ['pages'], path) && !isIn('PAGE_EXCLUDES', [], path)) return 'PAGE';
    return isIn('ARTICLE_PATHS', ['.'], path) && !isIn('ARTICLE_EXCLUDES', [], path) ? 'ARTICLE' : null;
  };
  const categoryOf = ({ path, data }: OldPage): string =>
    textOf(data.category) ??
    ((site.flag('USE_FOLDER_AS_CATEGORY') !== false && fileNameOf(folderOf(subpath(content, path) ?? ''))) ||
      (site.text('DEFAULT_CATEGORY') ?? 'misc'));
  const homeFeeds = [
    ...urlBy(['FEED_ALL_ATOM'], 'feeds/all.atom.xml'),
    ...['FEED_ALL_RSS', 'FEED_ATOM', 'FEED_RSS'].flatMap((key) => urlBy([key], null)),
    ...urlBy(['TRANSLATION_FEED_ATOM'], 'feeds/all-{lang}.atom.xml', { lang: language }),
  ];
  return {
    meta: {
      title: site.text('SITENAME'),
      description: site.text('SITESUBTITLE', 'SITEDESCRIPTION'),
      url: site.text('SITEURL'),
      author: site.text('AUTHOR'),
      language: site.text('DEFAULT_LANG'),
    },
    content: [content],
    output: site.text('OUTPUT_PATH') ?? 'output',
    taxonomies: ['categories', 'authors'],
    options: {
      timezone: site.text('TIMEZONE'),
      pageSize: site.text('DEFAULT_PAGINATION'),
      markdown: { typography: site.flag('TYPOGRIFY') },
    },
    urlsOf(given) {
      const page = given.path.endsWith('.rst') ? withDocinfo(given, project.text(given.path)) : given;
      const [kind, data] = [kindOf(subpath(content, page.path) ?? ''), new Settings(page.data)];
      const isDraft = /^(?:draft|skip)$/i.test(data.text('status') ?? site.text('DEFAULT_METADATA.status') ?? '');
      const isIncomplete = !data.has('title') || (kind === 'ARTICLE' && !page.date && !site.has('DEFAULT_DATE'));
      if (kind === null || isDraft || isIncomplete) return null;
      const own = data.text('url') ?? data.text('save_as');
      if (own !== undefined) return [joinUrl(own), ...data.texts('save_as').map((path) => joinUrl(path))];
      const values = {
        ...Object.fromEntries(data.entries().map(([key, value]) => [key.toLowerCase(), value.text()])),
        slug: data.text('slug') ?? slugOf(site.text('SLUGIFY_SOURCE') === 'basename' ? stemOf(page.path) : page.title),
        category: slugOf(categoryOf(page)),
        author: slugOf(data.text('author') ?? site.text('AUTHOR') ?? ''),
        path_no_ext: withoutExtension(subpath(content, page.path) ?? ''),
      };
      const isTranslation = (data.text('lang') ?? language).toLowerCase() !== language.toLowerCase();
      const fallback = `${kind === 'PAGE' ? 'pages/' : ''}{slug}${isTranslation ? '-{lang}' : ''}.html`;
      const key = isTranslation ? `${kind}_LANG` : kind;
      const urls = urlsOfKind(key, fallback, values, page.date);
      // A URL such as `/a` was served from `a.html`.
      const [file] = urlBy([`${key}_SAVE_AS`], fallback, values, page.date);
      return file === `${urls[0]}.html` ? [...urls, file] : urls;
    },
    fileOf({ path }) {
      const inner = subpath(content, path) ?? '';
      const moved = site.key('EXTRA_PATH_METADATA').key(inner).text('path', 'save_as');
      if (moved !== undefined) return { url: joinUrl(moved) };
      if (isIn('STATIC_PATHS', ['images'], inner)) return undefined;
      return /\.(?:rst|ipynb|adoc)$/.test(inner) && kindOf(inner) ? 'page' : isIgnored(inner) ? 'hidden' : 'unlinked';
    },
    homeUrlsOf: () => homeFeeds,
    termUrlsOf: ({ taxonomy, name }) =>
      name === null ? urlBy([`${taxonomy}_SAVE_AS`], `${taxonomy}.html`) : termUrlsOf(taxonomy, name),
    archiveUrlOf(year) {
      if (year === null) return urlBy(['ARCHIVES_SAVE_AS'], 'archives.html')[0];
      const date = new PageDate({ year: Number(year), month: 1, day: 1 }, null, null);
      return urlBy(['YEAR_ARCHIVE_SAVE_AS'], null, {}, date)[0];
    },
    // gen makes no term pages for categories that come from folder names, or for the site-wide author.
    redirects: (pages) => [
      ...pages
        .filter(({ path, data }) => !data.category && kindOf(subpath(content, path) ?? '') === 'ARTICLE')
        .flatMap((page) => redirectTerm('categories', categoryOf(page), folderOf(page.path))),
      ...site.texts('AUTHOR').flatMap((name) => redirectTerm('authors', name, '/')),
    ],
    isPost: ({ path }) => kindOf(subpath(content, path) ?? '') === 'ARTICLE',
    hasStorageFolders: true,
    menu: () => site.items('MENUITEMS').map((item) => ({ title: item.texts()[0], target: item.texts()[1] })),
    templates: site.texts('THEME'),
    plugins: site.texts('PLUGINS'),
    hiddenFrom: ({ data }) => (/^hidden$/i.test(new Settings(data).text('status') ?? '') ? 'lists' : undefined),
    pagedUrlOf: (list, number) =>
      site.has('PAGINATION_PATTERNS')
        ? undefined
        : list.replace(/\/$/, '/index.html').replace(/\.html$/, `${number}.html`),
  };
}

export const pelican: Importer = { name: 'Pelican', detect: (project) => project.find(/^pelicanconf\.py$/), read };
