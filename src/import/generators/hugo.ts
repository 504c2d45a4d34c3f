import { posix } from 'node:path';
import { folderOf, withoutExtension } from '../../base/locations.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Importer, OldLanguage, OldSite } from '../old-site.ts';
import { isInside, joinUrl, stemOf, subpath, tryRegExp } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';
import {
  ANY_CONFIG,
  HUGO_CONFIG,
  type HugoLanguage,
  hasSearch,
  languagesOf,
  menuOf,
  readSettings,
  taxonomiesOf,
} from './hugo/config.ts';
import { pageUrl, termUrls, urlize, withFeeds } from './hugo/urls.ts';

const POST_SECTION = /^(?:posts?|blog|articles)$/;
const PAGE_SECTION = /^(?:pages?|docs?|documentation|manual|reference)$/;

function read(project: Project): OldSite {
  const site = readSettings(project);
  const languages = languagesOf(site);
  const main = languages[0] as HugoLanguage;
  const { settings } = main;
  const folders = [...new Set(languages.map(({ folder }) => folder))];
  const isPlainLayout =
    folders.length === 1 || languages.every(({ key, folder }) => folder === main.folder.replace(/[^/]*$/, key));
  const languageOf = (code: string | null): HugoLanguage =>
    languages.find(({ key }) => languageCodeOf(key) === code) ?? main;
  const ignored = site.texts('ignoreFiles').flatMap((source) => tryRegExp(source) ?? []);
  const isIgnored = (path: string): boolean => ignored.some((pattern) => pattern.test(`/${path}`));
  const deepestFirst = languages.toSorted((left, right) => right.folder.length - left.folder.length);
  const describe = ({ settings: own }: HugoLanguage): OldLanguage => ({
    title: own.text('title'),
    description: own.text('params.description', 'description'),
  });
  const homeOf = ({ prefix }: HugoLanguage): string[] => withFeeds(site, 'home', joinUrl(prefix, '/'));
  const isMultilingual = languages.length > 1;
  const locale = settings.text('locale', 'languageCode') ?? site.text('defaultContentLanguage');
  const typographer = site.at('markup.goldmark.extensions.typographer');
  return {
    meta: {
      ...describe(main),
      url: settings.text('baseURL'),
      author: settings.text('params.author.name', 'params.author', 'author.name', 'author'),
      language: isMultilingual ? main.key : locale,
    },
    content: folders.length > 1 && isPlainLayout ? [folderOf(main.folder) || '.'] : folders,
    output: site.text('publishDir') ?? 'public',
    static: {
      ...Object.fromEntries(site.texts('staticDir', ['static']).map((folder) => [folder, '/'])),
      assets: false,
    },
    taxonomies: taxonomiesOf(settings),
    languages: Object.fromEntries(
      (isMultilingual && isPlainLayout ? languages : []).map((each) => [
        each.key,
        { ...describe(each), menu: menuOf(each.settings), taxonomies: taxonomiesOf(each.settings) },
      ]),
    ),
    options: {
      search: hasSearch(settings) || undefined,
      timezone: site.text('timeZone'),
      pageSize: site.text('pagination.pagerSize', 'paginate') ?? 10,
      markdown: {
        escapes: true,
        typography: typographer.flag() !== false && !typographer.flag('disable'),
        breaks: site.flag('markup.goldmark.renderer.hardWraps'),
        emoji: site.flag('enableEmoji') ?? false,
      },
    },
    urlsOf(page) {
      const data = new Settings(page.data);
      const isUnrendered = ['build', '_build'].some((key) =>
        /never|false/.test(String(data.at(`${key}.render`).value)),
      );
      const byFolder = deepestFirst.find(({ folder }) => isInside(folder, page.path));
      if (!byFolder || isIgnored(page.path) || data.flag('headless') || isUnrendered) return null;
      const byName = languages.find(({ key }) => stemOf(page.path).toLowerCase().endsWith(`.${key}`));
      const language = byName ?? byFolder;
      const stem = withoutExtension(subpath(byFolder.folder, page.path) ?? '').slice(
        0,
        byName && -byName.key.length - 1,
      );
      const has = (folder: string, name: RegExp): boolean =>
        Boolean(project.find(name, `${byFolder.folder}/${folder}`));
      const isSection = (folder: string): boolean => has(folder, /^_index\./);
      // In a leaf bundle, every file besides `index.md` is a resource and not a page.
      for (let folder = folderOf(stem.replace(/\/index$/, '')); folder !== ''; folder = folderOf(folder))
        if (has(folder, /^index\.(?:[\w-]+\.)?md$/) && !isSection(folder)) return null;
      const url = pageUrl(language, stem, page, isSection);
      const aliases = data.texts('aliases').map((each) => (each.startsWith('/') ? each : posix.join(url, '..', each)));
      if (!stem.endsWith('_index') || stem === '_index') return [url, ...aliases];
      const [taxonomy = '', name = null, deeper] = stem.replace(/\/?_index$/, '').split('/');
      const ofTerm =
        deeper || data.has('url') ? [] : termUrls(site, languageOf(languageCodeOf(language.key)), taxonomy, name);
      return [...(ofTerm.length > 0 ? ofTerm : withFeeds(site, 'section', url)), ...aliases];
    },
    fileOf({ path }) {
      if (isIgnored(path) || /\.Rm(?:ark)?d(?:own)?$/i.test(path)) return 'hidden';
      return /\.(?:adoc|asciidoc|ad|org|rst|pandoc|pdc)$/.test(path) ? 'page' : undefined;
    },
    folderUrlsOf(path, code) {
      const language = languages.find(({ folder }) => !isPlainLayout && isInside(folder, path)) ?? languageOf(code);
      const name = subpath(language.folder, path) ?? subpath(main.folder, path);
      if (name === null || name.includes('/')) return [];
      return name ? withFeeds(site, 'section', joinUrl(language.prefix, urlize(site, name), '/')) : homeOf(language);
    },
    homeUrlsOf: (code) => [
      ...homeOf(languageOf(code)),
      ...(isMultilingual ? [joinUrl(languageOf(code).key, '/')] : []),
    ],
    termUrlsOf: ({ taxonomy, name, language }) => termUrls(site, languageOf(language), taxonomy, name),
    isPost({ path }) {
      const { folder } = deepestFirst.find((each) => isInside(each.folder, path)) ?? main;
      const [section = '', inner = ''] = (subpath(folder, path) ?? '').split('/');
      if (settings.texts('params.mainSections').includes(section)) return true;
      // Hugo dates every new page. Without a section for posts, though, those at the top are the posts.
      const isSingle = inner === '' || /^index\./.test(inner);
      return isSingle ? project.find(POST_SECTION, folder) === undefined : !PAGE_SECTION.test(section);
    },
    hasStorageFolders: true,
    menu: () => menuOf(settings),
    templates: ['layouts', 'assets', ...site.texts('theme').map((name) => `themes/${name}`)],
    plugins: site.items('module.imports').flatMap((module) => module.text('path') ?? []),
    notes: () => [
      !isPlainLayout &&
        'Languages: their pages keep their URLs, but are one language to gen. ' +
          'Move each into a folder named by its code, and set the option "languages".',
      ['buildDrafts', 'buildFuture'].some((key) => site.flag(key)) &&
        'Drafts or future posts were published. gen needs --drafts or --future for that.',
    ],
  };
}

/** Zola's config is also named `config.toml`, and is told apart by its `base_url`. */
export const hugo: Importer = {
  name: 'Hugo',
  detect(project) {
    // A Hugo theme has a config too, but is not a site.
    if (project.list().includes('theme.toml') && !project.has('content')) return undefined;
    const config = project.find(HUGO_CONFIG) ?? project.find(ANY_CONFIG);
    if (config?.startsWith('hugo')) return config;
    if (project.matches(config, /^\W*(?:baseURL|languageCode|defaultContentLanguage)\W/im)) return config;
    const hasHugoFolders = config && project.has('content') && (project.has('archetypes') || project.has('layouts'));
    if (hasHugoFolders && !project.matches(config, /^base_url/m)) return config;
    return project.list().includes('config') ? project.find(ANY_CONFIG, 'config/_default') : undefined;
  },
  read,
};
