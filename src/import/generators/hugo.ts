import { posix } from 'node:path';
import { folderOf, pathIn } from '../../base/locations.ts';
import { folderPathOf } from '../../base/url-paths.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Importer, OldLanguage, OldSite } from '../old-site.ts';
import { isInside, joinUrl, subpath } from '../paths.ts';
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
import { HugoContent, type HugoPage } from './hugo/content.ts';
import { type Mount, mountsOf } from './hugo/mounts.ts';
import { isDisabled, urlOf, withFeeds } from './hugo/urls.ts';

const POST_SECTION = /^(?:posts?|blog|articles)$/;
const PAGE_SECTION = /^(?:pages?|docs?|documentation|manual|reference)$/;

/** An option of `build`, which older versions call `_build`. */
function buildOptionOf({ data }: HugoPage, key: string): string {
  return String(data.at(`build.${key}`).value ?? data.at(`_build.${key}`).value);
}

/** The settings that decide what is built in ways that are not followed here. */
function reportUnread(project: Project, configFile: string, site: Settings): void {
  const hasDates = site.items('cascade').some((each) => each.has('expiryDate') || each.has('publishDate'));
  for (const key of ['renderSegments', 'versions', 'roles', 'frontmatter.expiryDate', 'frontmatter.publishDate'])
    if (site.has(key)) project.mayHidePages(configFile, key);
  if (hasDates) project.mayHidePages(configFile, 'the dates in cascade');
}

/** The folder above the languages' folders, if each is named by its code, as gen expects. */
function folderOfLanguages(mounts: readonly Mount[]): string | undefined {
  const tops = mounts.filter(({ target, language }) => target === '' && language);
  const above = folderOf(tops[0]?.source ?? '');
  const isByCode = tops.every(
    ({ source, language }) => source.toLowerCase() === posix.join(above.toLowerCase(), language?.key ?? ''),
  );
  return tops.length > 1 && isByCode ? above || '.' : undefined;
}

function read(project: Project, configFile: string): OldSite {
  const site = readSettings(project);
  const languages = languagesOf(site);
  const main = languages[0] as HugoLanguage;
  const { settings } = main;
  const content = new HugoContent(project, configFile, site, languages);
  const staticMounts = mountsOf(site, languages, 'static');
  reportUnread(project, configFile, site);
  const mounts = content.mounts.filter(({ source, language }) => language && !project.labelOf(source).startsWith('..'));
  const above = folderOfLanguages(mounts);
  const sources = mounts.map(({ source }) => (above !== undefined && isInside(above, source) ? above : source));
  const folders = [...new Set(sources)].filter(
    (each) => !sources.some((other) => other !== each && isInside(other, each)),
  );
  const isPlainLayout =
    mounts.every(({ language }) => language === main) || (above !== undefined && folders.length === 1);
  const languageOf = (code: string | null): HugoLanguage =>
    languages.find(({ key }) => languageCodeOf(key) === code) ?? main;
  const describe = ({ settings: own }: HugoLanguage): OldLanguage => ({
    title: own.text('title'),
    description: own.text('params.description', 'description'),
  });
  const urlsOf = (page: HugoPage | null, isOwnDraft = false): string[] | null => {
    if (!page || page.data.flag('headless') || /never|link|false/.test(buildOptionOf(page, 'render'))) return null;
    // gen reads a page's own `draft` by itself.
    if (isDisabled(site, page.kind) || (page.data.flag('draft') && !isOwnDraft && !site.flag('buildDrafts')))
      return null;
    const url = site.has('versions') || site.has('roles') ? null : urlOf(page, content);
    if (url === null) return [];
    const aliases = page.data
      .texts('aliases')
      .map((alias) => (alias.startsWith('/') ? joinUrl(page.language.prefix, alias) : posix.join(url, '..', alias)));
    return [...(page.kind === 'page' ? [url] : withFeeds(page.language.settings, page.kind, url)), ...aliases];
  };
  const listUrlsOf = (path: string, language: HugoLanguage): string[] =>
    urlsOf(content.pageAt(path, language, true)) ?? [];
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
    content: folders.length > 0 ? folders : [settings.text('contentDir') ?? 'content'],
    output: site.text('publishDir') ?? 'public',
    static: {
      ...{ static: false, assets: false },
      ...Object.fromEntries(staticMounts.map(({ source, target }) => [source, joinUrl(target, '/')])),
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
        texDelimiters: site.flag('markup.goldmark.extensions.passthrough.enable'),
      },
    },
    urlsOf: ({ path, data }) => urlsOf(content.pageOf(path, data), new Settings(data).has('draft')),
    fileOf({ path }) {
      if (!content.placeOf(path)?.mount.language || /\.(?:Rm(?:ark)?d(?:own)?|gotmpl)$/i.test(path)) return 'hidden';
      if (/\.(?:adoc|asciidoc|ad|org|rst|pandoc|pdc)$/.test(path)) return 'page';
      let folder = folderOf(path);
      while (folder !== '' && !project.find(/\.(?:md|markdown)$/, folder)) folder = folderOf(folder);
      const index = project.find(/^_?index\.(?:md|markdown)$/, folder);
      const data = index === undefined ? {} : project.frontMatterOf(index);
      const owner = index && content.pageOf(index, data);
      const isResource = owner && (owner.kind === 'page' || folder === folderOf(path));
      return isResource && (buildOptionOf(owner, 'publishResources') === 'false' || !urlsOf(owner, 'draft' in data))
        ? 'unlinked'
        : undefined;
    },
    staticFileOf: (path) => (staticMounts.some(({ has }) => has(path)) ? undefined : 'hidden'),
    hiddenFrom({ path, data }) {
      const page = content.pageOf(path, data);
      return page && /never|false/.test(buildOptionOf(page, 'list')) ? 'lists' : undefined;
    },
    folderUrlsOf(path, code) {
      const place = content.placeOf(path, true);
      const language = (!isPlainLayout && place?.mount.language) || languageOf(code);
      // gen's folders have no language in their path.
      const name = place?.path ?? (above === undefined ? null : subpath(above, path));
      return name === null || name.includes('/') ? [] : listUrlsOf(name, language);
    },
    homeUrlsOf: (code) => [
      ...listUrlsOf('', languageOf(code)),
      ...(isMultilingual ? [joinUrl(languageOf(code).key, '/')] : []),
    ],
    termUrlsOf: ({ taxonomy, name, language }) =>
      taxonomiesOf(languageOf(language).settings).includes(taxonomy)
        ? listUrlsOf(pathIn(taxonomy, name ?? '').replace(/\/$/, ''), languageOf(language))
        : [],
    pagedUrlOf: (list, number) =>
      joinUrl(folderPathOf(list), site.text('pagination.path', 'paginatePath') ?? 'page', `${number}/`),
    isPost({ path }) {
      const place = content.placeOf(path);
      const [section = '', inner = ''] = (place?.path ?? '').split('/');
      if (settings.texts('params.mainSections').includes(section)) return true;
      // Hugo dates every new page. Without a section for posts, though, those at the top are the posts.
      const isSingle = inner === '' || /^index\./.test(inner);
      return isSingle ? project.find(POST_SECTION, place?.mount.source) === undefined : !PAGE_SECTION.test(section);
    },
    hasStorageFolders: true,
    menu: () => menuOf(settings),
    templates: ['layouts', 'assets', ...site.texts('theme').map((name) => `themes/${name}`)],
    plugins: site.items('module.imports').flatMap((module) => module.text('path') ?? []),
    notes: () => [
      ...folders
        .flatMap((folder) => project.filesIn(folder))
        .filter((path) => path.endsWith('_content.gotmpl'))
        .map(
          (path) => `${project.labelOf(path)} generated pages that are now missing. Add those pages with a gen script.`,
        ),
      mounts.length < content.mounts.filter(({ language }) => language).length &&
        'Content that was mounted from outside this folder is missing. Copy it into this folder, or run "gen import" in the parent folder.',
      !isPlainLayout &&
        'Languages: all pages keep their URLs, but gen treats the site as having one language. ' +
          'Move the pages of each language into a folder named after the language code, and set the option "languages".',
      ['homeInfoParams', 'profileMode.enabled'].some((key) => settings.key('params').at(key).value) &&
        'The text of the home page is in "params". Copy the text into an _index.md at the top of the content folder.',
      ['buildDrafts', 'buildFuture'].some((key) => site.flag(key)) &&
        'The old site published drafts or future posts. To publish them with gen, pass --drafts or --future.',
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
