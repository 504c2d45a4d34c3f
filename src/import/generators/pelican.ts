import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { textOfHtml } from '../../markdown/html/html-text.ts';
import { parseDate } from '../../source/dates.ts';
import { type Data, textOf } from '../../source/fields.ts';
import { PageDate } from '../../source/page-date.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import { below, folderFrom, globMatcher, inAscii, regExpFrom, stemOf, strftime, urlFrom } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const USUAL_SUBSTITUTIONS = [
  ['[^\\w\\s-]', ''],
  ['^\\s+|\\s+$', ''],
  ['[-\\s]+', '-'],
];
const SINGULARS: Data = { tags: 'TAG', categories: 'CATEGORY', authors: 'AUTHOR' };

/** A reStructuredText page starts with its underlined title, and fields such as `:date:`. */
function withDocinfo({ path }: OldPage, text: string): OldPage {
  const data = Object.fromEntries(
    [...text.matchAll(/^:(\w+): *(.*)/gm)].map(([, key = '', value]) => [key.toLowerCase(), value]),
  );
  const date = parseDate(data.date ?? '', null);
  const title = /^(.*\w.*)\n[#=*~-]{3}/m.exec(text)?.[1] ?? stemOf(path);
  return { path, data: { ...data, title }, title, date: typeof date === 'string' ? null : date };
}

function read(project: Project, sign: string): OldSite {
  const site = project.read(project.find(/^publishconf\.py$/), project.read(sign));
  const content = folderFrom(site.text('PATH') ?? (project.has('content') ? 'content' : '.'));
  const language = site.text('DEFAULT_LANG') ?? 'en';
  const substitutions = site.has('SLUG_REGEX_SUBSTITUTIONS')
    ? site.items('SLUG_REGEX_SUBSTITUTIONS').map(({ value }) => [value].flat().map(String))
    : USUAL_SUBSTITUTIONS;
  const slugOf = (text: string): string => {
    const isUnicode = site.flag('SLUGIFY_USE_UNICODE');
    let slug = textOfHtml(isUnicode ? text : inAscii(text));
    for (const [source = '', to = ''] of substitutions)
      slug = slug.replace(
        regExpFrom(isUnicode ? source.replaceAll('\\w', '\\p{L}\\p{N}_') : source, isUnicode ? 'giu' : 'gi') ?? /$^/,
        to,
      );
    return site.flag('SLUGIFY_PRESERVE_CASE') ? slug : slug.toLowerCase();
  };
  /** The URL that a setting gives, unless it is turned off. */
  const urlBy = (keys: string[], usual: string | null, values: Data, date: PageDate | null = null): string[] => {
    const pattern = site.text(...keys) ?? usual;
    if (
      pattern === null ||
      keys.some(
        (key) =>
          (site.has(key) && site.text(key) === undefined && site.flag(key) !== undefined) || site.at(key).value === '',
      )
    )
      return [];
    return [
      urlFrom(
        pattern.replace(/\{(\w+)(?::([^}]*))?\}|%s/g, (_, token = 'slug', format?: string) =>
          format ? strftime(date, format) : String(values[token] ?? ''),
        ),
      ),
    ];
  };
  const urlsOfKind = (kind: string, usual: string | null, values: Data, date?: PageDate | null): string[] =>
    urlBy([`${kind}_URL`, `${kind}_SAVE_AS`], usual, values, date);
  const termUrlsOf = (taxonomy: string, name: string): string[] => {
    const [kind, values] = [String(SINGULARS[taxonomy]), { slug: slugOf(name), name }];
    return [
      ...urlsOfKind(kind, `${kind.toLowerCase()}/{slug}.html`, values),
      ...urlBy([`${kind}_FEED_ATOM`], kind === 'TAG' ? null : 'feeds/{slug}.atom.xml', values),
      ...urlBy([`${kind}_FEED_RSS`], kind === 'AUTHOR' ? 'feeds/{slug}.rss.xml' : null, values),
    ];
  };
  const isIn = (key: string, usual: string[], path: string): boolean =>
    (site.has(key) ? site.items(key).map((item) => item.text() ?? '.') : usual).some(
      (folder) => below(folderFrom(folder), path) !== null,
    );
  const isIgnored = globMatcher(site.texts('IGNORE_FILES').map((glob) => `**/${glob}`));
  const kindOf = (path: string): string | null =>
    isIgnored(path)
      ? null
      : isIn('PAGE_PATHS', ['pages'], path) && !isIn('PAGE_EXCLUDES', [], path)
        ? 'PAGE'
        : isIn('ARTICLE_PATHS', ['.'], path) && !isIn('ARTICLE_EXCLUDES', [], path)
          ? 'ARTICLE'
          : null;
  const categoryOf = ({ path, data }: OldPage): string =>
    textOf(data.category) ??
    ((site.flag('USE_FOLDER_AS_CATEGORY') !== false && fileNameOf(folderOf(below(content, path) ?? ''))) ||
      (site.text('DEFAULT_CATEGORY') ?? 'misc'));
  const homeFeeds = [
    ...urlBy(['FEED_ALL_ATOM'], 'feeds/all.atom.xml', {}),
    ...['FEED_ALL_RSS', 'FEED_ATOM', 'FEED_RSS'].flatMap((key) => urlBy([key], null, {})),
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
      const [kind, data] = [kindOf(below(content, page.path) ?? ''), new Settings(page.data)];
      const isDraft = /^(?:draft|skip)$/i.test(data.text('status') ?? site.text('DEFAULT_METADATA.status') ?? '');
      const isIncomplete = !data.has('title') || (kind === 'ARTICLE' && !page.date && !site.has('DEFAULT_DATE'));
      if (kind === null || isDraft || isIncomplete) return null;
      const own = data.text('url') ?? data.text('save_as');
      if (own !== undefined) return [urlFrom(own), ...data.texts('save_as').map((path) => urlFrom(path))];
      const values = {
        ...Object.fromEntries(data.entries().map(([key, value]) => [key.toLowerCase(), value.text()])),
        slug: data.text('slug') ?? slugOf(site.text('SLUGIFY_SOURCE') === 'basename' ? stemOf(page.path) : page.title),
        category: slugOf(categoryOf(page)),
        author: slugOf(data.text('author') ?? site.text('AUTHOR') ?? ''),
        path_no_ext: withoutExtension(below(content, page.path) ?? ''),
      };
      const isTranslation = (data.text('lang') ?? language).toLowerCase() !== language.toLowerCase();
      const usual = `${kind === 'PAGE' ? 'pages/' : ''}{slug}${isTranslation ? '-{lang}' : ''}.html`;
      const key = isTranslation ? `${kind}_LANG` : kind;
      const urls = urlsOfKind(key, usual, values, page.date);
      // A URL such as `/a` lay in `a.html`.
      return [
        ...urls,
        ...urlBy([`${key}_SAVE_AS`], usual, values, page.date).filter((file) => file === `${urls[0]}.html`),
      ];
    },
    fileOf({ path }) {
      const inner = below(content, path) ?? '';
      const moved = site.key('EXTRA_PATH_METADATA').key(inner).text('path', 'save_as');
      if (moved !== undefined || isIn('STATIC_PATHS', ['images'], inner))
        return moved === undefined ? undefined : { url: urlFrom(moved) };
      return /\.(?:rst|ipynb|adoc)$/.test(inner) && kindOf(inner) ? 'page' : isIgnored(inner) ? 'hidden' : 'unlinked';
    },
    homeUrlsOf: () => homeFeeds,
    termUrlsOf: ({ taxonomy, name }) =>
      name === null ? urlBy([`${taxonomy}_SAVE_AS`], `${taxonomy}.html`, {}) : termUrlsOf(taxonomy, name),
    archiveUrlOf: (year) =>
      (year === null
        ? urlBy(['ARCHIVES_SAVE_AS'], 'archives.html', {})
        : urlBy(
            ['YEAR_ARCHIVE_SAVE_AS'],
            null,
            {},
            new PageDate({ year: Number(year), month: 1, day: 1 }, null, null),
          ))[0],
    // A category that a folder gives, and the author of the whole site, are no terms to gen.
    redirects: (pages) => [
      ...pages
        .filter(({ path, data }) => !data.category && kindOf(below(content, path) ?? '') === 'ARTICLE')
        .flatMap((page) =>
          termUrlsOf('categories', categoryOf(page)).map((url): [string, string] => [url, folderOf(page.path)]),
        ),
      ...site.texts('AUTHOR').flatMap((name) => termUrlsOf('authors', name).map((url): [string, string] => [url, '/'])),
    ],
    menu: () => site.items('MENUITEMS').map((item) => ({ title: item.texts()[0], target: item.texts()[1] })),
    templates: site.texts('THEME'),
    plugins: site.texts('PLUGINS'),
    notes: (pages) => [
      ...pages
        .filter(({ data }) => /^hidden$/i.test(new Settings(data).text('status') ?? ''))
        .map(
          ({ path }) => `${project.labelOf(path)} was in no list, and now is: add "Draft: true" if it should not be.`,
        ),
      Number(site.text('DEFAULT_PAGINATION')) > 0 &&
        'Later pages of lists, such as /index2.html, move to /page/2/. Add "redirects" for those that are linked.',
    ],
  };
}

/** Pelican. */
export const pelican: Importer = { name: 'Pelican', signIn: (project) => project.find(/^pelicanconf\.py$/), read };
