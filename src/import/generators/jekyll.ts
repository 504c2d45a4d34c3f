import { posix } from 'node:path';
import { extensionOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { FEED_FILE } from '../../features/redirects.ts';
import { parseDate } from '../../source/dates.ts';
import type { Data } from '../../source/fields.ts';
import { PageDate } from '../../source/page-date.ts';
import type { Importer, Link, OldPage, OldSite } from '../old-site.ts';
import {
  below,
  filled,
  folderFrom,
  formatted,
  globMatcher,
  hasUnderscore,
  stemOf,
  targetsIn,
  urlFrom,
  withDashes,
} from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

import { hexo } from './hexo.ts';

const STYLES: Data = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  weekdate: '/:categories/:year/W:week/:short_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
};
const DATE_TOKENS = {
  year: 'yyyy',
  short_year: 'yy',
  month: 'MM',
  i_month: 'M',
  short_month: 'LLL',
  long_month: 'LLLL',
  day: 'dd',
  i_day: 'd',
  y_day: 'ooo',
  week: 'WW',
  short_day: 'ccc',
  hour: 'HH',
  minute: 'mm',
  second: 'ss',
};
const DATED_NAME = /^\d{2,4}-\d\d?-\d\d?-/;
const ALWAYS_EXCLUDED = ['gemfiles', 'vendor/bundle', 'vendor/cache', 'vendor/gems', 'vendor/ruby'];

function slugOf(text: string): string {
  return withDashes(text, /[^\p{M}\p{L}\p{Nd}]/u).toLowerCase();
}

/** The values of `defaults` that apply to a path, the most specific last. */
function defaultsFor(site: Settings, path: string, type: string): Settings {
  const scopeOf = (entry: Settings): string => entry.text('scope.path')?.replace(/^\/|\/$/g, '') ?? '';
  return site
    .items('defaults')
    .filter((entry) => (entry.text('scope.type') ?? type) === type)
    .filter((entry) =>
      scopeOf(entry).includes('*')
        ? globMatcher([scopeOf(entry)])(path)
        : path.startsWith(scopeOf(entry).replace(/^\.$/, '')),
    )
    .sort((left, right) => scopeOf(left).length - scopeOf(right).length)
    .reduce((values, entry) => values.with(entry.key('values')), new Settings({}));
}

function read(project: Project, sign: string): OldSite {
  const site = project.read(sign === '_posts' ? undefined : sign);
  const source = folderFrom(site.text('source') ?? '.');
  const style = site.text('permalink') ?? 'date';
  const postPattern = String(STYLES[style] ?? style);
  const ending = postPattern.endsWith('/') ? '/' : postPattern.endsWith(':output_ext') ? ':output_ext' : '';
  const collections = site.named('collections');
  const plugins = [
    ...site.texts('plugins'),
    ...site.texts('gems'),
    ...(project.text('Gemfile').match(/(?<=^\s*gem ["'])jekyll-[\w-]+/gm) ?? []),
  ];
  // Its `*` also matches a slash.
  const excluded = site.texts('exclude').map((glob) => glob.replace(/^\*(?!\*)/, '**/*'));
  const isExcluded = globMatcher([...ALWAYS_EXCLUDED, ...excluded]);
  const isIncluded = globMatcher(site.texts('include').flatMap((name) => [name, `**/${name}`]));
  const archives = site.at('jekyll-archives');
  const hasArchive = (kind: string): boolean =>
    archives.texts('enabled').some((each) => each === kind || each === 'all');

  /** The collection of a file with its path in that, `pages` for any other, or null for one that is left out. */
  const placeOf = (path: string): { type: string; inner: string; above: string } | null => {
    const [, above = '', type = 'pages', inner = path] =
      /^(.*?\/|)_(posts|drafts)\/(.*)/.exec(path) ??
      /^()_([^/]+)\/(.*)/.exec(below(folderFrom(site.text('collections_dir') ?? '.'), path) ?? '') ??
      [];
    if (isExcluded(path) && !isIncluded(path)) return null;
    if (type === 'posts' || type === 'drafts')
      return { type: 'posts', inner, above: below(site.text('collections_dir') ?? '.', above) ?? above };
    if (collections.has(type))
      return collections.get(type)?.flag('output') && !hasUnderscore(inner) ? { type, inner, above } : null;
    return hasUnderscore(path) && !isIncluded(path) ? null : { type: 'pages', inner: path, above };
  };

  const urlsOf = (page: OldPage): string[] | null => {
    const path = below(source, page.path) ?? '';
    const place = placeOf(path);
    if (!place || (place.type === 'posts' && !DATED_NAME.test(stemOf(path)) && !path.includes('_drafts/'))) return null;
    const { type, inner, above } = place;
    const data = defaultsFor(site, path, type).with(new Settings(page.data));
    if (data.flag('published') === false) return null;
    const extension = /^\.(?:md|markdown|mkd|mdown|html)$/.test(extensionOf(path)) ? '.html' : extensionOf(path);
    const isIndex = stemOf(path) === 'index' || (/^readme$/i.test(stemOf(path)) && Object.keys(page.data).length === 0);
    const ofPage =
      extension !== '.html' ? '/:path/:basename:output_ext' : isIndex ? '/:path/' : `/:path/:basename${ending}`;
    const pattern =
      data.text('permalink') ??
      collections.get(type)?.text('permalink') ??
      (type === 'pages' ? ofPage : type === 'posts' ? postPattern : `/:collection/:path${ending}`);
    const slug = data.text('slug') ?? stemOf(path).replace(DATED_NAME, '');
    const listed =
      typeof data.at('categories').value === 'string'
        ? (data.text('categories') ?? '').split(/\s+/)
        : data.texts('categories');
    const categories = [
      ...new Set(
        [...above.split('/'), ...data.texts('category'), ...listed].filter(Boolean).map((name) => name.toLowerCase()),
      ),
    ];
    // YAML takes a time that names no zone for UTC.
    const inUtc = / \d\d?:\d\d:\d\d$/.test(data.text('date') ?? '') ? parseDate(data.text('date') ?? '', null) : null;
    const date = inUtc instanceof PageDate ? inUtc : page.date;
    const urlIn = (zone?: string): string =>
      urlFrom(
        filled(pattern, {
          ...Object.fromEntries(
            Object.entries(DATE_TOKENS).map(([token, format]) => [token, formatted(date, format, zone)]),
          ),
          ...{
            collection: type,
            output_ext: extension,
            basename: stemOf(path),
            name: slugOf(stemOf(path)),
            slug: slugOf(slug),
          },
          path: type === 'pages' ? folderOf(path) : withoutExtension(inner),
          title: withDashes(slug, /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]/u),
          categories: categories.join('/'),
          slugified_categories: categories.map(slugOf).join('/'),
        }),
      );
    // Without a `timezone`, the day is that of the machine which built the site: its author's, or UTC.
    const urls = [urlIn(site.text('timezone')), urlIn(site.text('timezone') ?? 'utc')];
    // A URL such as `/about` lay in `about.html`.
    return urls.flatMap((url) =>
      url.endsWith('/') || url.endsWith(extension) || FEED_FILE.test(url) ? url : [url, url + extension],
    );
  };

  const navigation = project
    .list(`${source}/_data`)
    .filter((name) => /nav|menu|toc|sidebar/i.test(name) && /\.(?:ya?ml|json)$/.test(name))
    .map((name) => project.read(`${source}/_data/${name}`));
  const linkOf = (item: Settings): Link => ({
    title: item.text('title', 'name', 'text'),
    target: item.text('url', 'link', 'href'),
  });
  const feedCategories = site.texts('feed.categories');
  return {
    meta: {
      title: site.text('title', 'name'),
      description: site.text('description', 'tagline'),
      url:
        (site.text('url') ?? project.text(`${source}/CNAME`).trim().replace(/^./, 'https://$&')).replace(/\/$/, '') +
        urlFrom(site.text('baseurl') ?? ''),
      author: site.text('author', 'author.name', 'social.name'),
      language: site.text('lang', 'locale'),
      logo: site.text('logo'),
    },
    content: [source],
    output: site.text('destination') ?? '_site',
    static: source === '.' ? { assets: '/assets/', static: '/static/' } : {},
    ignore: site.has('include')
      ? []
      : excluded.filter((glob) => glob.startsWith('**/')).map((glob) => posix.join(source, glob)),
    newPosts: posix.join(source, site.text('collections_dir') ?? '', '_posts'),
    taxonomies: hasArchive('categories') || feedCategories.length > 0 ? ['categories'] : [],
    options: {
      timezone: site.text('timezone'),
      pageSize: site.text('paginate', 'pagination.per_page'),
      markdown: {
        escapes: true,
        typography: true,
        emoji: plugins.includes('jemoji'),
        breaks: site.flag('kramdown.hard_wrap'),
      },
    },
    urlsOf,
    fileOf: ({ path, data }) =>
      !placeOf(below(source, path) ?? '')
        ? 'hidden'
        : project.mentions(
              Object.keys(data).length > 0 || /\.(?:xml|txt|s?css|js)$/.test(path) ? path : undefined,
              /^---\s*\n/,
            )
          ? 'page'
          : path.includes('_posts/')
            ? 'unlinked'
            : undefined,
    homeUrlsOf: () =>
      plugins.includes('jekyll-feed') || site.has('feed') ? [urlFrom(site.text('feed.path') ?? 'feed.xml')] : [],
    termUrlsOf({ taxonomy, name }) {
      const kind = taxonomy === 'tags' ? 'tag' : 'category';
      if (name === null) return [];
      const pages = hasArchive(taxonomy)
        ? [filled(archives.text(`permalinks.${kind}`) ?? `/${kind}/:name/`, { name: slugOf(name) })]
        : [];
      return [...pages, ...(kind === 'category' && feedCategories.includes(name) ? [`/feed/${name}.xml`] : [])];
    },
    archiveUrlOf: (year) =>
      year && hasArchive('year') ? filled(archives.text('permalinks.year') ?? '/:year/', { year }) : undefined,
    order: () => [
      ...[...collections].flatMap(([name, own]) => own.texts('order').map((file) => `${source}/_${name}/${file}`)),
      ...navigation.flatMap((file) => targetsIn(file, ['url', 'link'])),
    ],
    menu: () => [
      ...site.texts('header_pages').map((path) => ({ title: undefined, target: `${source}/${path}` })),
      ...navigation
        .flatMap((file) =>
          file.has('main') ? file.items('main') : file.items().filter((item) => item.has('url') || item.has('link')),
        )
        .map(linkOf),
    ],
    notes: () => [
      site.has('paginate') &&
        'Later pages of the list of posts, such as /page2/, move to /page/2/. Add "redirects" for those that are linked.',
      source === '.' &&
        'While both are in use, add dist, meta.yaml and theme to "exclude" in _config.yml, or Jekyll copies them into its site.',
    ],
    templates: ['_layouts', '_includes', '_sass'].map((name) => `${source}/${name}`),
    plugins: [...plugins, ...project.list(`${source}/_plugins`)].filter(
      (name) =>
        !/^(?:jekyll-(?:feed|sitemap|seo-tag|redirect-from|paginate|archives|relative-links)|jemoji)$/.test(name),
    ),
  };
}

/** Jekyll. Hexo's settings have the same name. */
export const jekyll: Importer = {
  name: 'Jekyll',
  signIn: (project) =>
    hexo.signIn(project)
      ? undefined
      : (project.find(/^_config\.(?:ya?ml|toml)$/) ?? (project.has('Gemfile') ? project.find(/^_posts$/) : undefined)),
  read,
};
