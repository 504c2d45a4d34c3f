import { createHash } from 'node:crypto';
import { fileNameOf, withoutExtension } from '../../base/locations.ts';
import { titleFromName } from '../../source/names.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import {
  below,
  filled,
  folderFrom,
  formatted,
  globMatcher,
  hasUnderscore,
  inAscii,
  urlFrom,
  withDashes,
} from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const DATE_TOKENS = {
  year: 'yyyy',
  month: 'MM',
  i_month: 'M',
  day: 'dd',
  i_day: 'd',
  hour: 'HH',
  minute: 'mm',
  second: 'ss',
  timestamp: 'X',
};

/** Only Latin letters lose their accents. */
function slugOf(text: string, letterCase: string | undefined): string {
  const slug = withDashes(text.replace(/[À-ɏ]/g, inAscii), /[\s!-/:-@[-`{-~]/);
  return letterCase === '1' ? slug.toLowerCase() : letterCase === '2' ? slug.toUpperCase() : slug;
}

/** A post's `:title` is its path, less what `new_post_name` puts around that. */
function titleOfPath(newPostName: string, path: string): string {
  const pieces = withoutExtension(newPostName).split(/:(\w*[^_\W])/);
  const patternOf = (token: string): string =>
    token === 'title' ? '(.+?)' : /year|month|day/.test(token) ? '\\d{1,4}' : '.+?';
  const source = pieces
    .map((piece, index) => (index % 2 === 1 ? patternOf(piece) : piece.replace(/\W/g, '\\$&')))
    .join('');
  return new RegExp(`^${source}$`).exec(withoutExtension(path))?.[1] ?? slugOf(withoutExtension(path), undefined);
}

function read(project: Project, sign: string): OldSite {
  const site = project.read(sign);
  const source = folderFrom(site.text('source_dir') ?? 'source');
  const theme = site.text('theme') ?? 'landscape';
  const themed = project
    .read(project.find(/^_config\.ya?ml$/, `themes/${theme}`))
    .with(project.read(`_config.${theme}.yml`))
    .with(site.key('theme_config'));
  const packages = project
    .read('package.json')
    .entries('dependencies')
    .map(([name]) => name);
  const termSlug = (map: string, name: string): string =>
    slugOf(site.key(map).key(name).text() ?? name, site.text('filename_case'));
  /** A list of categories is one path, unless it holds lists. */
  const chainsOf = (page: OldPage | null): string[][] => {
    const items = new Settings(page?.data.categories ?? page?.data.category).items();
    const chains = items.some(({ value }) => Array.isArray(value))
      ? items.map((item) => item.texts())
      : [items.flatMap((item) => item.texts())];
    return chains.filter((chain) => chain.length > 0);
  };
  const categoryPath = (chain: string[]): string => chain.map((name) => termSlug('category_map', name)).join('/');
  const isHidden = globMatcher([...site.texts('exclude'), ...site.texts('ignore')]);
  const isLeftOut = (path: string): boolean =>
    isHidden(path) || hasUnderscore(path.replace(/^_(?:posts|drafts)\//, ''));
  const feeds = site.texts('feed.path').length > 0 ? site.texts('feed.path') : ['atom.xml'];
  const folderUrl = (key: string, usual: string, ...parts: string[]): string =>
    urlFrom(site.text(key) ?? usual, ...parts, '/');
  return {
    meta: {
      title: site.text('title'),
      description: site.text('description', 'subtitle'),
      url: site.text('url')?.replace(/(?<=\/\/[^/]+)\/?$/, () => urlFrom(site.text('root') ?? '')),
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
      const [path, data] = [below(source, page.path) ?? '', new Settings(page.data)];
      const inPosts = /^_(?:posts|drafts)\/(.*)/.exec(path)?.[1];
      if (isLeftOut(path)) return null;
      if (inPosts === undefined) return [urlFrom(data.text('permalink') ?? `${withoutExtension(path)}.html`)];
      const title = titleOfPath(site.text('new_post_name') ?? ':title.md', inPosts);
      const tokens = {
        ...Object.fromEntries(
          [...site.entries('permalink_defaults'), ...data.entries()].map(([key, value]) => [key, value.text()]),
        ),
        ...Object.fromEntries(
          Object.entries(DATE_TOKENS).map(([token, format]) => [
            token,
            formatted(page.date, format, site.text('timezone')),
          ]),
        ),
        ...{ title, slug: title, name: fileNameOf(title), post_title: slugOf(page.title, '1') },
        hash: createHash('sha1')
          .update(title + formatted(page.date, 'X'))
          .digest('hex')
          .slice(0, 12),
        category: categoryPath(chainsOf(page).at(-1) ?? []) || (site.text('default_category') ?? 'uncategorized'),
      };
      return [urlFrom(data.text('permalink') ?? filled(site.text('permalink') ?? ':year/:month/:day/:title/', tokens))];
    },
    fileOf({ path }) {
      const inner = below(source, path) ?? '';
      return isLeftOut(inner) ? 'hidden' : /\.(?:ejs|njk|swig|pug)$/.test(inner) ? 'page' : undefined;
    },
    homeUrlsOf: () =>
      site.has('feed') || packages.includes('hexo-generator-feed') ? feeds.map((path) => urlFrom(path)) : [],
    termUrlsOf({ taxonomy, name, page }) {
      if (name === null || !page?.path.includes('_posts/')) return [];
      if (taxonomy === 'tags')
        return new Settings(page.data).texts('tags').includes(name)
          ? [folderUrl('tag_dir', 'tags', termSlug('tag_map', name))]
          : [];
      const chains = chainsOf(page).filter((chain) => chain.includes(name));
      return chains.map((chain) =>
        folderUrl('category_dir', 'categories', categoryPath(chain.slice(0, chain.indexOf(name) + 1))),
      );
    },
    archiveUrlOf: (year) => folderUrl('archive_dir', 'archives', year ?? ''),
    // gen has no page for a month, so each leads to its year.
    redirects: (pages) =>
      pages
        .filter(
          ({ path, date }) => path.includes('_posts/') && date && site.flag('archive_generator.monthly') !== false,
        )
        .map(({ date }) => [
          folderUrl('archive_dir', 'archives', formatted(date, 'yyyy/MM')),
          folderUrl('archive_dir', 'archives', formatted(date, 'yyyy')),
        ]),
    menu: () =>
      themed.entries('menu').map(([title, item]) => ({
        title: titleFromName(title),
        target: item.text('', 'url', 'path')?.replace(/\s*\|\|.*/, ''),
      })),
    templates: [`themes/${theme}`],
    plugins: [
      ...packages.filter((name) =>
        /^hexo-(?!renderer|server|util|cli|generator-(?:index|archive|tag|category|feed|sitemap)$)/.test(name),
      ),
      ...project.list('scripts'),
    ],
  };
}

/** Hexo. */
export const hexo: Importer = {
  name: 'Hexo',
  signIn(project) {
    const config = project.find(/^_config\.ya?ml$/);
    const isHexos = (): boolean =>
      project.mentions(config, /^(?:source_dir|public_dir|new_post_name):/m) ||
      project.mentions('package.json', /"hexo"/) ||
      project.has('scaffolds') ||
      (project.has('source/_posts') && !project.mentions(config, /^source:/m));
    return config && isHexos() ? config : undefined;
  },
  read,
};
