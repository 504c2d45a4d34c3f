import { posix } from 'node:path';
import { extensionOf, folderOf, withoutExtension } from '../../base/locations.ts';

import { FEED_FILE } from '../../features/redirects.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';

import {
  cleanFolder,
  DATE_TOKENS,
  dasherize,
  dateTokens,
  expandTokens,
  globMatcher,
  hasUnderscore,
  hasUnknownToken,
  joinUrl,
  stemOf,
  subpath,
  TIME_TOKENS,
  targetsIn,
  tryDate,
} from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';
import { hexo } from './hexo.ts';
import { linkOf, menuIn, sidebarByParents, sidebarIn } from './jekyll/navigation.ts';

const STYLES: Record<string, string> = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  weekdate: '/:categories/:year/W:week/:short_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
};
const DATE_FORMATS = {
  ...DATE_TOKENS,
  ...TIME_TOKENS,
  ...{ short_year: 'yy', short_month: 'LLL', long_month: 'LLLL', y_day: 'ooo', week: 'WW', short_day: 'ccc' },
};
const DATED_NAME = /^\d{2,4}-\d\d?-\d\d?-/;
const BUILT_IN_PLUGIN =
  /^(?:jekyll-(?:feed|sitemap|seo-tag|redirect-from|paginate|archives|relative-links|include-cache|remote-theme|theme-.*)|jemoji)$/;
/** Themes and plugins that add search without a setting. */
const WITH_SEARCH = /just-the-docs|chirpy|search|algolia/;
/** What GitHub Pages does not render without front matter. */
const REPOSITORY_FILE =
  /^(?:readme|license|licence|copying|code_of_conduct|contributing|issue_template|pull_request_template)$/i;
const ALWAYS_EXCLUDED = ['gemfiles', 'vendor/bundle', 'vendor/cache', 'vendor/gems', 'vendor/ruby'];

function slugOf(text: string): string {
  return dasherize(text, /[^\p{M}\p{L}\p{Nd}]/u).toLowerCase();
}

/** The front matter `defaults` for a path. A longer scope overrides a shorter one. */
function defaultsFor(site: Settings, path: string, type: string): Settings {
  return site
    .items('defaults')
    .map((entry) => ({ entry, scope: entry.text('scope.path')?.replace(/^\/|\/$/g, '') ?? '' }))
    .filter(({ entry }) => (entry.text('scope.type') ?? type) === type)
    .filter(({ scope }) => (scope.includes('*') ? globMatcher([scope])(path) : scope === '.' || path.startsWith(scope)))
    .sort((left, right) => left.scope.length - right.scope.length)
    .reduce((values, { entry }) => values.with(entry.key('values')), new Settings({}));
}

function read(project: Project, configFile: string): OldSite {
  const site = project.read(configFile === '_posts' ? undefined : configFile);
  const source = cleanFolder(site.text('source') ?? '.');
  const style = site.text('permalink') ?? 'date';
  const postPattern = String(STYLES[style] ?? style);
  const suffix = postPattern.endsWith('/') ? '/' : postPattern.endsWith(':output_ext') ? ':output_ext' : '';
  const collections = site.named('collections');
  const collectionsDir = site.text('collections_dir') ?? '.';
  const gems = project.text('Gemfile').match(/(?<=^\s*gem ["'])jekyll-[\w-]+/gm) ?? [];
  const plugins = [...site.texts('plugins'), ...site.texts('gems'), ...gems];
  // In Jekyll's `exclude`, `*` also matches a slash.
  const excluded = site.texts('exclude').map((glob) => glob.replace(/^\*(?!\*)/, '**/*'));
  const isExcluded = globMatcher([...ALWAYS_EXCLUDED, ...excluded]);
  const isIncluded = globMatcher(site.texts('include').flatMap((name) => [name, `**/${name}`]));
  const archives = site.at('jekyll-archives');
  const hasArchive = (kind: string): boolean =>
    archives.texts('enabled').some((each) => each === kind || each === 'all');

  /** A file's collection (or `pages`), its path in it, and the folders above it. Null if it is excluded. */
  const collectionOf = (path: string): { type: string; inner: string; above: string } | null => {
    const [, above = '', type = 'pages', inner = path] =
      /^(.*?\/|)_(posts|drafts)\/(.*)/.exec(path) ??
      /^()_([^/]+)\/(.*)/.exec(subpath(cleanFolder(collectionsDir), path) ?? '') ??
      [];
    if (isExcluded(path) && !isIncluded(path)) return null;
    if (type === 'posts' || type === 'drafts')
      return { type: 'posts', inner, above: subpath(collectionsDir, above) ?? above };
    if (collections.has(type))
      return collections.get(type)?.flag('output') && !hasUnderscore(inner) ? { type, inner, above } : null;
    return hasUnderscore(path) && !isIncluded(path) ? null : { type: 'pages', inner: path, above };
  };

  const isOnGitHubPages = !project.has('Gemfile') || /^[^#\n]*["']github-pages["']/m.test(project.text('Gemfile'));
  const hasPlugin = (name: string): boolean => isOnGitHubPages || plugins.includes(name);
  /** Jekyll only renders a file that has front matter, unless a plugin does. */
  const isRendered = ({ path, data }: OldPage): boolean => {
    if (Object.keys(data).length > 0 || project.matches(path, /^\uFEFF?---\s*\n/)) return true;
    if (!/^readme$/i.test(stemOf(path)))
      return hasPlugin('jekyll-optional-front-matter') && !REPOSITORY_FILE.test(stemOf(path));
    return hasPlugin('jekyll-readme-index') && !project.find(/^index\.(?:html?|md|markdown)$/, folderOf(path));
  };

  const urlsOf = (page: OldPage): string[] | null => {
    const path = subpath(source, page.path) ?? '';
    const collection = collectionOf(path);
    if (!collection || (collection.type === 'posts' && !DATED_NAME.test(stemOf(path)) && !path.includes('_drafts/')))
      return null;
    const { type, inner, above } = collection;
    const data = defaultsFor(site, path, type).with(new Settings(page.data));
    if (data.flag('published') === false || (type !== 'posts' && !isRendered(page))) return null;
    const extension = /^\.(?:md|markdown|mkd|mdown|html)$/.test(extensionOf(path)) ? '.html' : extensionOf(path);
    const isIndex = stemOf(path) === 'index' || (/^readme$/i.test(stemOf(path)) && Object.keys(page.data).length === 0);
    const pagePattern =
      extension !== '.html' ? '/:path/:basename:output_ext' : isIndex ? '/:path/' : `/:path/:basename${suffix}`;
    const pattern =
      data.text('permalink') ??
      collections.get(type)?.text('permalink') ??
      (type === 'pages' ? pagePattern : type === 'posts' ? postPattern : `/:collection/:path${suffix}`);
    const slug = data.text('slug') ?? stemOf(path).replace(DATED_NAME, '');
    const listed = data.texts('categories');
    const isString = typeof data.at('categories').value === 'string';
    const names = [...above.split('/'), ...data.texts('category'), ...(isString ? listed.join().split(/\s+/) : listed)];
    const categories = [...new Set(names.filter(Boolean).map((name) => name.toLowerCase()))];
    // YAML reads a timestamp without a zone as UTC.
    const date = (/ \d\d?:\d\d:\d\d$/.test(data.text('date') ?? '') && tryDate(data.text('date'))) || page.date;
    const tokens = {
      ...{ collection: type, output_ext: extension, basename: stemOf(path), name: slugOf(stemOf(path)) },
      path: type === 'pages' ? folderOf(path) : withoutExtension(inner),
      slug: slugOf(slug),
      title: dasherize(slug, /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]/u),
      categories: categories.join('/'),
      slugified_categories: categories.map(slugOf).join('/'),
    };
    // Without a `timezone`, Jekyll used the build machine's zone, which was either the author's or UTC.
    return [site.text('timezone'), site.text('timezone') ?? 'utc'].flatMap((zone) => {
      const values = { ...dateTokens(DATE_FORMATS, date, zone), ...tokens };
      if (hasUnknownToken(pattern, values)) return [];
      const url = joinUrl(expandTokens(pattern, values));
      // A URL such as `/about` was served from `about.html`.
      return url.endsWith('/') || url.endsWith(extension) || FEED_FILE.test(url) ? url : [url, url + extension];
    });
  };

  const navigation = project
    .list(`${source}/_data`)
    .filter((name) => /nav|menu|toc|sidebar/i.test(name) && /\.(?:ya?ml|json)$/.test(name))
    .map((name) => project.read(`${source}/_data/${name}`));
  const theme = site.text('theme', 'remote_theme') ?? '';
  const isJustTheDocs = theme.includes('just-the-docs') || site.has('nav_external_links');
  const fullName = ['first_name', 'middle_name', 'last_name'].flatMap((key) => site.texts(key)).join(' ') || undefined;
  const emoji = plugins.includes('jemoji');
  const feedCategories = site.texts('feed.categories');
  return {
    meta: {
      // The theme al-folio shows the owner's name in place of this title.
      title: (site.text('title') === 'blank' ? undefined : site.text('title', 'name')) ?? fullName,
      description: site.text('description', 'tagline'),
      url:
        (site.text('url') ?? project.text(`${source}/CNAME`).trim().replace(/^./, 'https://$&')).replace(/\/$/, '') +
        joinUrl(site.text('baseurl') ?? ''),
      author: site.text('author', 'author.name', 'social.name') ?? fullName,
      language: site.text('lang', 'locale'),
      logo: site.text('logo'),
    },
    content: [source],
    output: site.text('destination') ?? '_site',
    static: source === '.' ? { assets: '/assets/', static: '/static/' } : {},
    ignore: site.has('include')
      ? []
      : excluded.filter((glob) => glob.startsWith('**/')).map((glob) => posix.join(source, glob)),
    newPosts: posix.join(source, collectionsDir, '_posts'),
    taxonomies: hasArchive('categories') || feedCategories.length > 0 ? ['categories'] : [],
    options: {
      search:
        site.flag('search_enabled') ??
        site.flag('search') ??
        ([theme, ...plugins].some((name) => WITH_SEARCH.test(name)) || undefined),
      timezone: site.text('timezone'),
      pageSize: site.text('paginate', 'pagination.per_page'),
      markdown: { escapes: true, typography: true, emoji, breaks: site.flag('kramdown.hard_wrap') },
    },
    urlsOf,
    fileOf({ path, data }) {
      if (!collectionOf(subpath(source, path) ?? '')) return 'hidden';
      const mayHaveFrontMatter = Object.keys(data).length > 0 || /\.(?:xml|txt|s?css|js)$/.test(path);
      if (mayHaveFrontMatter && project.matches(path, /^---\s*\n/)) return 'page';
      return path.includes('_posts/') ? 'unlinked' : undefined;
    },
    staticFileOf: (path) =>
      !collectionOf(path) ||
      (/\.(?:s[ac]ss|css|js|json|xml|webmanifest)$/.test(path) && project.matches(path, /^---\s*\n/))
        ? 'hidden'
        : undefined,
    hiddenFrom: ({ data }) => (data.hidden === true ? 'lists' : undefined),
    pagedUrlOf: (list, number) =>
      list === '/' && site.has('paginate')
        ? joinUrl((site.text('paginate_path') ?? '/page:num').replace(':num', `${number}`), '/')
        : undefined,
    homeUrlsOf: () =>
      plugins.includes('jekyll-feed') || site.has('feed') ? [joinUrl(site.text('feed.path') ?? 'feed.xml')] : [],
    termUrlsOf({ taxonomy, name }) {
      const kind = taxonomy === 'tags' ? 'tag' : 'category';
      if (name === null) return [];
      const url = expandTokens(archives.text(`permalinks.${kind}`) ?? `/${kind}/:name/`, { name: slugOf(name) });
      const hasFeed = kind === 'category' && feedCategories.includes(name);
      return [...(hasArchive(taxonomy) ? [url] : []), ...(hasFeed ? [`/feed/${name}.xml`] : [])];
    },
    archiveUrlOf: (year) =>
      year && hasArchive('year') ? expandTokens(archives.text('permalinks.year') ?? '/:year/', { year }) : undefined,
    isPost: ({ path }) => /(?:^|\/)_(?:posts|drafts)\//.test(path) || DATED_NAME.test(stemOf(path)),
    nav: (pages) =>
      isJustTheDocs || pages.some(({ data }) => data.has_children && data.nav_order !== undefined)
        ? [
            ...sidebarByParents(pages.filter(({ path }) => !path.includes('_posts/'))),
            ...site.items('nav_external_links').map(linkOf),
          ]
        : navigation.flatMap(sidebarIn),
    order: () => [
      ...[...collections].flatMap(([name, own]) => own.texts('order').map((file) => `${source}/_${name}/${file}`)),
      ...navigation.flatMap((file) => targetsIn(file, ['url', 'link'])),
    ],
    hasStorageFolders: true,
    menu: () => [
      ...site.texts('header_pages').map((path) => ({ title: undefined, target: `${source}/${path}` })),
      ...navigation.flatMap(menuIn),
    ],
    notes: () => [
      source === '.' &&
        'While you use both generators, add dist, meta.yaml and theme to "exclude" in _config.yml. ' +
          'Otherwise Jekyll copies them into its output.',
    ],
    templates: ['_layouts', '_includes', '_sass'].map((name) => `${source}/${name}`),
    plugins: [...plugins, ...project.list(`${source}/_plugins`)].filter((name) => !BUILT_IN_PLUGIN.test(name)),
  };
}

/** Hexo's config is also named `_config.yml`, so Hexo is ruled out first. */
export const jekyll: Importer = {
  name: 'Jekyll',
  detect: (project) =>
    hexo.detect(project)
      ? undefined
      : (project.find(/^_config\.(?:ya?ml|toml)$/) ?? (project.has('Gemfile') ? project.find(/^_posts$/) : undefined)),
  read,
};
