import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Importer, OldLanguage, OldSite } from '../old-site.ts';
import { dasherize, globMatcher, joinUrl, stemOf, subpath, toAscii } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const DATE_IN_NAME = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d))?\s?[_-](?=.)/;

function slugBy(strategy: string | undefined, text: string): string {
  if (strategy === 'off') return text;
  if (strategy === 'safe') return text.replace(/[ .]+$|[<>:"/\\|?*]/g, '');
  return dasherize(toAscii(text).toLowerCase(), /[^a-z\d]/);
}

/** In Zola's globs, `*` also matches a slash. */
function withAnyFolder(glob: string): string[] {
  return [glob, `**/${glob.replace(/^\*\//, '')}`];
}

function read(project: Project, configFile: string): OldSite {
  const site = project.read(configFile);
  const main = site.text('default_language') ?? 'en';
  const others = site.entries('languages').filter(([key]) => key !== main);
  const languageOf = (code: string | null): [prefix: string, settings: Settings] =>
    others.find(([key]) => languageCodeOf(key) === code) ?? ['', site.with(site.key('languages').key(main))];
  const wantsFeeds = (settings: Settings): boolean =>
    Boolean(settings.flag('generate_feeds') ?? settings.flag('generate_feed'));
  const feedsIn = (url: string, settings: Settings): string[] => {
    const names = [...settings.texts('feed_filenames'), ...settings.texts('feed_filename')];
    return (names.length > 0 ? names : ['atom.xml']).map((name) => url + name);
  };
  const taxonomiesOf = (settings: Settings): Settings[] =>
    settings.items('taxonomies').filter((each) => each.flag('render') !== false);
  const describe = (settings: Settings): OldLanguage => ({
    title: settings.text('title'),
    description: settings.text('description'),
    taxonomies: taxonomiesOf(settings).flatMap((each) => each.text('name') ?? []),
  });
  const { taxonomies, ...meta } = describe(languageOf(null)[1]);
  const isIgnored = globMatcher(site.texts('ignored_content').flatMap(withAnyFolder));
  const isIgnoredStatic = globMatcher(site.texts('ignored_static').flatMap(withAnyFolder));
  return {
    meta: {
      ...meta,
      url: site.text('base_url'),
      author: site.text('author', 'extra.author', 'extra.author.name'),
      language: others.length > 0 ? main : site.text('default_language'),
    },
    content: ['content'],
    output: site.text('output_dir') ?? 'public',
    static: { static: '/' },
    taxonomies,
    languages: Object.fromEntries(
      others.length > 0 ? [[main, {}], ...others.map(([key, settings]) => [key, describe(settings)])] : [],
    ),
    options: {
      search: site.flag('build_search_index'),
      pageSize: ['.', ...project.list('content')]
        .map((folder) => /^paginate_by *= *(\d+)/m.exec(project.text(`content/${folder}/_index.md`))?.[1])
        .findLast(Boolean),
      markdown: {
        escapes: true,
        typography: site.flag('markdown.smart_punctuation'),
        emoji: site.flag('markdown.render_emoji') ?? false,
      },
    },
    urlsOf(page) {
      if (isIgnored(page.path)) return null;
      const data = new Settings(page.data);
      const key = others.find(([each]) => stemOf(page.path).endsWith(`.${each}`))?.[0];
      const [prefix, settings] = languageOf(key ? languageCodeOf(key) : null);
      const stem = withoutExtension(subpath('content', page.path) ?? '').slice(0, key ? -key.length - 1 : undefined);
      const path = stem.replace(/(?:^|\/)_?index$/, '');
      if (data.flag('render') === false && path !== '') return null;
      if (fileNameOf(stem) === '_index' || path === '') {
        const url = joinUrl(prefix, path, '/');
        return [url, ...(wantsFeeds(data) ? feedsIn(url, settings) : []), ...data.texts('aliases')];
      }
      const name = fileNameOf(path).replace(site.flag('slugify.paths_keep_dates') ? '' : DATE_IN_NAME, '');
      const defaultUrl = joinUrl(prefix, folderOf(path), slugBy(site.text('slugify.paths'), data.text('slug') ?? name));
      return [joinUrl(data.text('path') ?? defaultUrl, '/'), ...data.texts('aliases')];
    },
    fileOf: ({ path }) => (isIgnored(path) ? 'hidden' : undefined),
    staticFileOf: (path) => (isIgnoredStatic(path) ? 'hidden' : undefined),
    homeUrlsOf(code) {
      const [prefix, settings] = languageOf(code);
      return wantsFeeds(settings) ? feedsIn(joinUrl(prefix, '/'), settings) : [];
    },
    termUrlsOf({ taxonomy, name, language }) {
      const [prefix, settings] = languageOf(language);
      const declared = taxonomiesOf(settings).find((each) => each.text('name') === taxonomy);
      const slugs = [taxonomy, name ?? ''].map((text) => slugBy(site.text('slugify.taxonomies'), text));
      const url = joinUrl(prefix, site.text('taxonomy_root') ?? '', ...slugs, '/');
      if (!declared) return [];
      const hasFeed = name !== null && (declared.flag('feed') ?? declared.flag('rss'));
      return [url, ...(hasFeed ? feedsIn(url, settings) : [])];
    },
    pagedUrlOf(list, number) {
      const path = new Settings(project.frontMatterOf(`content${list}_index.md`)).text('paginate_path');
      return path === undefined ? undefined : joinUrl(list, path, `${number}/`);
    },
    hasStorageFolders: true,
    menu: () =>
      ['menu', 'main_menu', 'nav']
        .flatMap((key) => site.items(`extra.${key}`))
        .map((item) => ({
          title: item.text('name', 'title'),
          target: item.text('url', 'path')?.replace(/^\$BASE_URL\/?|^(?!\w+:|\/)/, '/'),
        })),
    templates: ['templates', 'sass', ...site.texts('theme').map((name) => `themes/${name}`)],
  };
}

export const zola: Importer = {
  name: 'Zola',
  detect(project) {
    const config = project.find(/^config\.toml$/);
    return project.find(/^zola\.toml$/) ?? (project.matches(config, /^\s*base_url\s*=/m) ? config : undefined);
  },
  read,
};
