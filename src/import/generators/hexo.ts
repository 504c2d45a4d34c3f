import { createHash } from 'node:crypto';
import { fileNameOf, withoutExtension } from '../../base/locations.ts';
import { titleFromName } from '../../source/names.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import {
  cleanFolder,
  DATE_TOKENS,
  dasherize,
  dateTokens,
  expandTokens,
  formatDate,
  globMatcher,
  hasUnderscore,
  hasUnknownToken,
  joinUrl,
  subpath,
  TIME_TOKENS,
  toAscii,
} from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const DATE_FORMATS = { ...DATE_TOKENS, ...TIME_TOKENS, timestamp: 'X' };
const PLUGIN_TO_PORT =
  /^hexo-(?!renderer|theme|deployer|server|util|cli|generator-(?:index|archive|tag|category|feed|sitemap)$)/;

/** Hexo only transliterates accented Latin letters. `letterCase` is its `filename_case`. */
function slugOf(text: string, letterCase?: string): string {
  const slug = dasherize(text.replace(/[À-ɏ]/g, toAscii), /[\s!-/:-@[-`{-~]/);
  return letterCase === '1' ? slug.toLowerCase() : letterCase === '2' ? slug.toUpperCase() : slug;
}

/** A post's `:title` is its path, without the parts that the `new_post_name` pattern adds. */
function titleOfPath(newPostName: string, path: string): string {
  const pieces = withoutExtension(newPostName).split(/:(\w*[^_\W])/);
  const patternOf = (token: string): string =>
    token === 'title' ? '(.+?)' : /year|month|day/.test(token) ? '\\d{1,4}' : '.+?';
  const parts = pieces.map((piece, index) => (index % 2 === 1 ? patternOf(piece) : piece.replace(/\W/g, '\\$&')));
  const stem = withoutExtension(path);
  return new RegExp(`^${parts.join('')}$`).exec(stem)?.[1] ?? slugOf(stem);
}

function read(project: Project, configFile: string): OldSite {
  const site = project.read(configFile);
  const source = cleanFolder(site.text('source_dir') ?? 'source');
  const theme = site.text('theme') ?? 'landscape';
  const themeConfig = project
    .read(project.find(/^_config\.ya?ml$/, `themes/${theme}`))
    .with(project.read(`_config.${theme}.yml`))
    .with(site.key('theme_config'));
  const packages = project.read('package.json').keys('dependencies');
  const termSlug = (map: string, name: string): string =>
    slugOf(site.key(map).key(name).text() ?? name, site.text('filename_case'));
  /** A flat list of categories is one hierarchy, and a list of lists is several. */
  const chainsOf = (page: OldPage | null): string[][] => {
    const items = new Settings(page?.data.categories ?? page?.data.category).items();
    const chains = items.some(({ value }) => Array.isArray(value))
      ? items.map((item) => item.texts())
      : [items.flatMap((item) => item.texts())];
    return chains.filter((chain) => chain.length > 0);
  };
  const categoryPath = (chain: string[]): string => chain.map((name) => termSlug('category_map', name)).join('/');
  const isHidden = globMatcher([...site.texts('exclude'), ...site.texts('ignore')]);
  const isExcluded = (path: string): boolean =>
    isHidden(path) || hasUnderscore(path.replace(/^_(?:posts|drafts)\//, ''));
  const feeds = site.texts('feed.path').length > 0 ? site.texts('feed.path') : ['atom.xml'];
  const folderUrl = (key: string, fallback: string, path: string): string =>
    joinUrl(site.text(key) ?? fallback, path, '/');
  const archiveUrlOf = (path: string | null): string => folderUrl('archive_dir', 'archives', path ?? '');
  return {
    meta: {
      title: site.text('title'),
      description: site.text('description', 'subtitle'),
      url: site.text('url')?.replace(/(?<=\/\/[^/]+)\/?$/, () => joinUrl(site.text('root') ?? '')),
      author: site.text('author'),
      language: site.texts('language')[0],
    },
    content: [source],
    output: site.text('public_dir') ?? 'public',
    newPosts: `${source}/_posts`,
    taxonomies: ['categories'],
    options: {
      timezone: site.text('timezone'),
      pageSize: site.text('index_generator.per_page', 'per_page'),
      markdown: { escapes: true, breaks: site.flag('marked.breaks') ?? packages.includes('hexo-renderer-marked') },
    },
    urlsOf(page) {
      const [path, data] = [subpath(source, page.path) ?? '', new Settings(page.data)];
      const inPosts = /^_(?:posts|drafts)\/(.*)/.exec(path)?.[1];
      if (isExcluded(path)) return null;
      if (inPosts === undefined) return [joinUrl(data.text('permalink') ?? `${withoutExtension(path)}.html`)];
      const title = titleOfPath(site.text('new_post_name') ?? ':title.md', inPosts);
      const custom = [...site.entries('permalink_defaults'), ...data.entries()];
      const hash = createHash('sha1').update(title + formatDate(page.date, 'X'));
      const tokens = {
        ...Object.fromEntries(custom.map(([key, value]) => [key, value.text()])),
        ...dateTokens(DATE_FORMATS, page.date, site.text('timezone')),
        ...{ title, slug: title, name: fileNameOf(title), post_title: slugOf(page.title, '1') },
        hash: hash.digest('hex').slice(0, 12),
        category: categoryPath(chainsOf(page).at(-1) ?? []) || (site.text('default_category') ?? 'uncategorized'),
      };
      const [own, pattern] = [data.text('permalink'), site.text('permalink') ?? ':year/:month/:day/:title/'];
      return own === undefined && hasUnknownToken(pattern, tokens)
        ? []
        : [joinUrl(own ?? expandTokens(pattern, tokens))];
    },
    fileOf({ path }) {
      const inner = subpath(source, path) ?? '';
      return isExcluded(inner) ? 'hidden' : /\.(?:ejs|njk|swig|pug)$/.test(inner) ? 'page' : undefined;
    },
    homeUrlsOf: () =>
      site.has('feed') || packages.includes('hexo-generator-feed') ? feeds.map((path) => joinUrl(path)) : [],
    termUrlsOf({ taxonomy, name, page }) {
      if (name === null || !page?.path.includes('_posts/')) return [];
      if (taxonomy === 'tags') {
        const isTagged = new Settings(page.data).texts('tags').includes(name);
        return isTagged ? [folderUrl('tag_dir', 'tags', termSlug('tag_map', name))] : [];
      }
      return chainsOf(page)
        .filter((chain) => chain.includes(name))
        .map((chain) => folderUrl('category_dir', 'categories', categoryPath(chain.slice(0, chain.indexOf(name) + 1))));
    },
    archiveUrlOf,
    isPost: ({ path }) => /\/_(?:posts|drafts)\//.test(`/${path}`),
    pagedUrlOf: (list, number) => joinUrl(list, site.text('pagination_dir') ?? 'page', `${number}/`),
    hiddenFrom: ({ data }) => (data.hidden === true || data.hide === true ? 'lists' : undefined),
    // gen has no monthly archives, so each month redirects to its year.
    redirects: (pages) =>
      (site.flag('archive_generator.monthly') === false ? [] : pages)
        .filter(({ path, date }) => path.includes('_posts/') && date)
        .map(({ date }) => [archiveUrlOf(formatDate(date, 'yyyy/MM')), archiveUrlOf(formatDate(date, 'yyyy'))]),
    hasStorageFolders: true,
    menu: () =>
      themeConfig.entries('menu').map(([title, item]) => ({
        title: titleFromName(title),
        target: item.text('', 'url', 'path')?.replace(/\s*\|\|.*/, ''),
      })),
    notes: (pages) =>
      pages
        .filter(({ path, date }) => path.includes('_posts/') && !date)
        .map(
          ({ path }) =>
            `${project.labelOf(path)} got its date from the file's timestamp, so it is now missing from lists of posts. Add a "date" to its front matter.`,
        ),
    templates: [`themes/${theme}`],
    plugins: [...packages.filter((name) => PLUGIN_TO_PORT.test(name)), ...project.list('scripts')],
  };
}

export const hexo: Importer = {
  name: 'Hexo',
  detect(project) {
    const config = project.find(/^_config\.ya?ml$/);
    const isHexoSite = (): boolean =>
      project.matches(config, /^(?:source_dir|public_dir|new_post_name):/m) ||
      project.matches('package.json', /"hexo"/) ||
      project.has('scaffolds') ||
      (project.has('source/_posts') && !project.matches(config, /^source:/m));
    return config && isHexoSite() ? config : undefined;
  },
  read,
};
