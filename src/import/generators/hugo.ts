import { posix } from 'node:path';
import { fileNameOf, folderOf, pathIn, withoutExtension } from '../../base/locations.ts';
import { folderPathOf } from '../../base/url-paths.ts';
import { parseDate } from '../../source/dates.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Importer, Link, OldLanguage, OldPage, OldSite, OldTerm } from '../old-site.ts';
import { below, filled, folderFrom, formatted, regExpFrom, stemOf, urlFrom } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const CONFIG = /^(?:hugo|config)\.(?:toml|ya?ml|json)$/;
const DATE_TOKENS = {
  year: 'yyyy',
  month: 'MM',
  monthname: 'LLLL',
  day: 'dd',
  weekdayname: 'cccc',
  yearday: 'o',
  2006: 'yyyy',
  '06': 'yy',
  '01': 'MM',
  1: 'M',
  '02': 'dd',
  2: 'd',
  Jan: 'LLL',
};

/** `config/_default/menus.de.toml` holds `languages.de.menus`. */
function readSettings(project: Project): Settings {
  let settings = project.read(project.find(/^hugo\.(?:toml|ya?ml|json)$/) ?? project.find(CONFIG));
  for (const folder of ['config/_default', 'config/production']) {
    for (const name of project.list(folder).filter((each) => /^[^_].*\.(?:toml|ya?ml|json)$/.test(each))) {
      const [key = '', language] = stemOf(name).split('.');
      const file = project.read(`${folder}/${name}`);
      const keyed = CONFIG.test(name) || file.has(key) ? file.value : { [key]: file.value };
      settings = settings.with(new Settings(language ? { languages: { [language]: keyed } } : keyed));
    }
  }
  return settings;
}

function sanitized(settings: Settings, path: string): string {
  const plain = settings.flag('removePathAccents')
    ? path
        .normalize('NFD')
        .replace(/\p{Mn}/gu, '')
        .normalize('NFC')
    : path;
  const kept = plain
    .replace(/[^\p{L}\p{Nd}\p{M}\s./_#+~@-]/gu, '')
    .trim()
    .replace(/\s*-\s*|\s+/g, '-');
  return settings.flag('disablePathToLower') ? kept : kept.toLowerCase();
}

function taxonomiesOf(settings: Settings): string[] {
  return settings.has('taxonomies')
    ? settings.entries('taxonomies').flatMap(([, plural]) => plural.text() ?? [])
    : ['tags', 'categories'];
}

function menuOf(settings: Settings): Link[] {
  const weightOf = (item: Settings): number => Number(item.text('weight')) || Number.MAX_SAFE_INTEGER;
  return [...settings.items('menu.main'), ...settings.items('menus.main')]
    .filter((item) => !item.has('parent'))
    .sort((left, right) => weightOf(left) - weightOf(right))
    .map((item) => ({
      title: item.text('name', 'title'),
      target: item.text('url', 'pageRef')?.replace(/^(?!\w+:|\/)/, '/'),
    }));
}

/** The language of the settings that a page is built with. */
interface Language {
  key: string;
  settings: Settings;
  folder: string;
  prefix: string;
}

function languagesOf(site: Settings): Language[] {
  const declared = site
    .entries('languages')
    .filter(([key, own]) => !own.flag('disabled') && !site.texts('disableLanguages').includes(key));
  const main = (
    site.text('defaultContentLanguage') ??
    (declared.some(([key]) => key === 'en') ? 'en' : declared[0]?.[0]) ??
    'en'
  ).toLowerCase();
  const mounts = site.items('module.mounts').filter((mount) => mount.text('target') === 'content');
  return [...new Set([main, ...declared.map(([key]) => key.toLowerCase())])].map((key) => {
    const settings = site.with(site.key('languages').key(key));
    const mount = mounts.find((each) => (each.text('lang') ?? key) === key);
    const prefix = key !== main || site.flag('defaultContentLanguageInSubdir') ? key : '';
    return {
      key,
      settings,
      prefix,
      folder: folderFrom(mount?.text('source') ?? settings.text('contentDir') ?? 'content'),
    };
  });
}

function pageUrl(
  { settings, prefix }: Language,
  stem: string,
  page: OldPage,
  isSection: (folder: string) => boolean,
): string {
  const data = new Settings(page.data);
  const own = data.text('url');
  if (own) return urlFrom(own.startsWith('/') ? '' : prefix, own, /\.\w+$/.test(own) ? '' : '/');
  const isBranch = fileNameOf(stem) === '_index' || stem === 'index';
  const path = stem.replace(/(?:^|\/)_?index$/, '');
  const names = path.split('/');
  const dated = /^\d{4}-\d\d-\d\d[ _-]*(.+)/.exec(fileNameOf(path));
  const slug = data.text('slug') ?? (settings.texts('frontmatter.date').includes(':filename') ? dated?.[1] : undefined);
  const section = names.length > 1 || isBranch ? (names[0] ?? '') : '/';
  const pattern =
    settings
      .at(`permalinks.${isBranch ? 'section' : 'page'}`)
      .key(section)
      .text() ?? (isBranch ? undefined : settings.key('permalinks').key(section).text());
  const sections = names
    .slice(0, isBranch ? undefined : -1)
    .filter((_, index) => index === 0 || isSection(names.slice(0, index + 1).join('/')));
  const [name, title] = [fileNameOf(path), data.text('title') ?? ''];
  const published = parseDate(data.text('publishDate', 'pubdate', 'published', 'lastmod') ?? '', null);
  const date = data.has('date') || typeof published === 'string' ? page.date : published;
  const tokens = {
    ...Object.fromEntries(Object.entries(DATE_TOKENS).map(([token, format]) => [token, formatted(date, format)])),
    ...{ section: sections[0], sections: sections.join('/'), title, slug: slug ?? title },
    ...{ filename: name, contentbasename: name, slugorfilename: slug ?? name, slugorcontentbasename: slug ?? name },
  };
  const sliced = pattern?.replace(/:sections\[(\w*)(:?)(\w*)\]/g, (_, from: string, colon: string, to: string) => {
    const indexOf = (typed: string): number => (typed === 'last' ? sections.length - 1 : Number(typed));
    return sections
      .slice(indexOf(from), colon === '' ? indexOf(from) + 1 : to === '' ? undefined : indexOf(to))
      .join('/');
  });
  // What a pattern gives is read as a query, where `+` is a space.
  const plain = sliced
    ? filled(sliced, tokens).replaceAll('+', ' ')
    : isBranch
      ? path
      : pathIn(folderOf(path), slug ?? name);
  const url = urlFrom(prefix, sanitized(settings, plain), /\.html$/.test(sliced ?? '') ? '' : '/');
  const isUgly = settings.flag('uglyURLs') ?? settings.key('uglyURLs').key(section).flag();
  return isUgly && !isBranch ? url.replace(/\/$/, '.html') : url;
}

function read(project: Project): OldSite {
  const site = readSettings(project);
  const languages = languagesOf(site);
  const main = languages[0] as Language;
  const { settings } = main;
  const folders = [...new Set(languages.map(({ folder }) => folder))];
  const isPlainLayout =
    folders.length === 1 || languages.every(({ key, folder }) => folder === main.folder.replace(/[^/]*$/, key));
  const languageOf = (code: string | null): Language =>
    languages.find(({ key }) => languageCodeOf(key) === code) ?? main;
  const ignored = site.texts('ignoreFiles').flatMap((source) => regExpFrom(source) ?? []);
  const isOff = (kind: string): boolean => site.texts('disableKinds').some((each) => each.toLowerCase() === kind);
  const feedName = `${site.text('outputFormats.rss.baseName') ?? 'index'}.xml`;
  const withFeed = (kind: string, url: string): string[] => {
    const formats = site.has(`outputs.${kind}`) ? site.texts(`outputs.${kind}`) : ['rss'];
    const names = formats.flatMap((format) =>
      /^rss$/i.test(format) && !isOff('rss')
        ? feedName
        : /^atom$/i.test(format)
          ? `${site.text('outputFormats.atom.baseName') ?? 'atom'}.xml`
          : [],
    );
    return [url, ...names.map((name) => folderPathOf(url) + name)];
  };
  const termUrlsOf = ({ taxonomy, name, language: code }: Omit<OldTerm, 'page'>): string[] => {
    const language = languageOf(code);
    if (!taxonomiesOf(language.settings).includes(taxonomy) || isOff(name === null ? 'taxonomy' : 'term')) return [];
    const pattern =
      name && (site.at('permalinks.term').key(taxonomy).text() ?? site.key('permalinks').key(taxonomy).text());
    const path = pattern
      ? pattern.replace(/:section\b/, taxonomy).replace(/:\w+/g, () => name)
      : `${taxonomy}/${name ?? ''}`;
    return withFeed(
      name === null ? 'taxonomy' : 'term',
      urlFrom(language.prefix, sanitized(site, path), '/').replace(
        /\/$/,
        name && site.flag('uglyURLs') ? '.html' : '/',
      ),
    );
  };
  const describe = ({ settings: own }: Language): OldLanguage => ({
    title: own.text('title'),
    description: own.text('params.description', 'description'),
  });
  const homeOf = ({ prefix }: Language): string[] => withFeed('home', urlFrom(prefix, '/'));
  return {
    meta: {
      ...describe(main),
      url: settings.text('baseURL'),
      author: settings.text('params.author.name', 'params.author', 'author.name', 'author'),
      language:
        languages.length > 1
          ? main.key
          : (settings.text('locale', 'languageCode') ?? site.text('defaultContentLanguage')),
    },
    content: folders.length > 1 && isPlainLayout ? [folderOf(main.folder) || '.'] : folders,
    output: site.text('publishDir') ?? 'public',
    static: {
      ...Object.fromEntries(
        (site.has('staticDir') ? site.texts('staticDir') : ['static']).map((folder) => [folder, '/']),
      ),
      assets: false,
    },
    taxonomies: taxonomiesOf(settings),
    languages: Object.fromEntries(
      (languages.length > 1 && isPlainLayout ? languages : []).map((each) => [
        each.key,
        { ...describe(each), menu: menuOf(each.settings), taxonomies: taxonomiesOf(each.settings) },
      ]),
    ),
    options: {
      timezone: site.text('timeZone'),
      pageSize: site.text('pagination.pagerSize', 'paginate') ?? 10,
      markdown: {
        escapes: true,
        typography:
          site.flag('markup.goldmark.extensions.typographer') !== false &&
          !site.flag('markup.goldmark.extensions.typographer.disable'),
        breaks: site.flag('markup.goldmark.renderer.hardWraps'),
        emoji: site.flag('enableEmoji') ?? false,
      },
    },
    urlsOf(page) {
      const ofName = languages.find(({ key }) => stemOf(page.path).toLowerCase().endsWith(`.${key}`));
      const inFolder = languages
        .toSorted((left, right) => right.folder.length - left.folder.length)
        .find(({ folder }) => below(folder, page.path) !== null);
      const data = new Settings(page.data);
      if (
        !inFolder ||
        ignored.some((pattern) => pattern.test(`/${page.path}`)) ||
        data.flag('headless') ||
        ['build', '_build'].some((key) => /never|false/.test(String(data.at(`${key}.render`).value)))
      )
        return null;
      const language = ofName ?? inFolder;
      const stem = withoutExtension(below(inFolder.folder, page.path) ?? '').slice(
        0,
        ofName ? -ofName.key.length - 1 : undefined,
      );
      const holds = (folder: string, name: RegExp): boolean =>
        project.find(name, `${inFolder.folder}/${folder}`) !== undefined;
      // All else in the folder of an `index.md` is a part of that page.
      for (let folder = folderOf(stem.replace(/\/index$/, '')); folder !== ''; folder = folderOf(folder))
        if (holds(folder, /^index\.(?:[\w-]+\.)?md$/) && !holds(folder, /^_index\./)) return null;
      const [taxonomy = '', name, more] = stem.replace(/\/?_index$/, '').split('/');
      const ofTerm =
        stem.endsWith('_index') && !more
          ? termUrlsOf({ taxonomy, name: name ?? null, language: languageCodeOf(language.key) })
          : [];
      const url = pageUrl(language, stem, page, (folder) => holds(folder, /^_index\./));
      const aliases = data
        .texts('aliases')
        .map((alias) => (alias.startsWith('/') ? alias : posix.join(url, '..', alias)));
      return [
        ...(ofTerm.length > 0 && !data.has('url')
          ? ofTerm
          : stem.endsWith('_index') && stem !== '_index'
            ? withFeed('section', url)
            : [url]),
        ...aliases,
      ];
    },
    fileOf: ({ path }) =>
      ignored.some((pattern) => pattern.test(`/${path}`))
        ? 'hidden'
        : /\.(?:adoc|asciidoc|ad|org|rst|pandoc|pdc)$/.test(path)
          ? 'page'
          : /\.Rm(?:ark)?d(?:own)?$/i.test(path)
            ? 'hidden'
            : undefined,
    folderUrlsOf(path, code) {
      const language =
        languages.find(({ folder }) => !isPlainLayout && below(folder, path) !== null) ?? languageOf(code);
      const name = below(language.folder, path) ?? below(main.folder, path);
      if (name === null || name.includes('/')) return [];
      return name === '' ? homeOf(language) : withFeed('section', urlFrom(language.prefix, sanitized(site, name), '/'));
    },
    homeUrlsOf: (code) => [
      ...homeOf(languageOf(code)),
      ...(languages.length > 1 ? [urlFrom(languageOf(code).key, '/')] : []),
    ],
    termUrlsOf,
    menu: (pages) => [
      ...menuOf(settings),
      ...pages
        .filter(
          ({ data, path }) =>
            ['menu', 'menus'].some((key) => new Settings(data).named(key).has('main')) &&
            below(main.folder, path) !== null &&
            !/\.[a-z]{2}(?:-\w+)?\.md$/.test(path),
        )
        .map(({ title, path }) => ({ title, target: path })),
    ],
    templates: ['layouts', 'assets', ...site.texts('theme').map((name) => `themes/${name}`)],
    plugins: site.items('module.imports').flatMap((module) => module.text('path') ?? []),
    notes: () => [
      !isPlainLayout &&
        `Languages: their pages keep their URLs, but are one language to gen. Move each into a folder named by its code, and set the option "languages".`,
      ['buildDrafts', 'buildFuture'].some((key) => site.flag(key)) &&
        'Drafts or future posts were published. gen needs --drafts or --future for that.',
    ],
  };
}

/** Hugo. Zola also has a `config.toml`, which it starts with `base_url`. */
export const hugo: Importer = {
  name: 'Hugo',
  signIn(project) {
    // A theme has settings too.
    if (project.list().includes('theme.toml') && !project.has('content')) return undefined;
    const config = project.find(CONFIG);
    const isHugos =
      config?.startsWith('hugo') ||
      project.mentions(config, /^\W*(?:baseURL|languageCode|defaultContentLanguage)\W/im) ||
      (config &&
        project.has('content') &&
        ['archetypes', 'layouts'].some((name) => project.has(name)) &&
        !project.mentions(config, /^base_url/m));
    return (
      project.find(/^hugo\.(?:toml|ya?ml|json)$/) ??
      (isHugos ? config : project.list().includes('config') ? project.find(CONFIG, 'config/_default') : undefined)
    );
  },
  read,
};
