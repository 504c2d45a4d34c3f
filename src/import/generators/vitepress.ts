import { posix } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { isExternal } from '../../base/url-paths.ts';
import { textOfHtml } from '../../markdown/html/html-text.ts';
import { languageCodeOf } from '../../source/languages.ts';
import { titleFromName } from '../../source/names.ts';
import type { Importer, MenuLink, OldLanguage, OldSite } from '../old-site.ts';
import { cleanFolder, joinUrl, stemOf, subpath, tryRegExp } from '../paths.ts';
import type { Project } from '../project.ts';
import type { Settings } from '../settings.ts';

const CONFIG = /^config\.[cm]?[jt]s$/;

/** The links of a sidebar or a menu. An item's `base` is a prefix for all links below it. */
function linksIn(list: Settings, outerBase = ''): MenuLink[] {
  return list.items().flatMap((item) => {
    const [base, link, text] = [item.text('base') ?? outerBase, item.text('link'), item.text('text')];
    const children = linksIn(item.key('items'), base);
    if (text === undefined && link === undefined) return children;
    const target = link === undefined || isExternal(link) ? link : joinUrl(base + link);
    return { title: text && textOfHtml(text), target, children };
  });
}

function targetsOf({ target, children = [] }: MenuLink): string[] {
  return [...(target === undefined ? [] : [target]), ...children.flatMap(targetsOf)];
}

/** A site may have a sidebar for each of several paths. Each becomes a group, named as in the menu. */
function sidebarOf(settings: Settings): MenuLink[] {
  const sidebar = settings.at('themeConfig.sidebar');
  if (Array.isArray(sidebar.value)) return linksIn(sidebar);
  const menu = linksIn(settings.at('themeConfig.nav'));
  const sidebars = sidebar.entries().map(([path, each]) => {
    const links = linksIn(each);
    const position = menu.findIndex((link) => targetsOf(link).some((target) => target.startsWith(joinUrl(path))));
    const title = menu[position]?.title ?? titleFromName(fileNameOf(cleanFolder(path)));
    return { path, links, key: JSON.stringify(links), title, position: position < 0 ? menu.length : position };
  });
  // Several paths often share one sidebar.
  const distinct = [...new Map(sidebars.toReversed().map((each) => [each.key, each])).values()];
  // A page shows the sidebar of the longest path that it starts with. In any other it is only a link.
  const longestFirst = sidebars.toSorted((left, right) => right.path.length - left.path.length);
  const markLinks = (links: readonly MenuLink[], key: string): MenuLink[] =>
    links.map((link) => {
      const own = longestFirst.find(({ path }) => link.target?.startsWith(joinUrl(path)));
      return { ...link, isLink: own && own.key !== key, children: markLinks(link.children ?? [], key) };
    });
  return distinct
    .reverse()
    .sort((left, right) => left.position - right.position)
    .flatMap(({ path, links, key, title }) => {
      const children = markLinks(links, key);
      return distinct.length === 1 || links.length === 1 || path === '/' ? children : { title, children };
    });
}

/** Applies the first rule of `rewrites` that matches a path. */
function applyRewrites(rules: [string, Settings][], path: string): string {
  for (const [from, to] of rules) {
    const source = from.replace(/:(\w+)([*+]|\(\.\*\))?|\(\.\*\)|\./g, (token, name?: string, many?: string) =>
      token === '.' ? '\\.' : `(?<${name ?? 'rest'}>${many || !name ? '.*' : '[^/]+'})`,
    );
    const match = tryRegExp(`^${source}$`)?.exec(path);
    if (match)
      return (to.text() ?? path).replace(/:(\w+)[*+]?|\(\.\*\)/g, (_, name = 'rest') => match.groups?.[name] ?? '');
  }
  return path;
}

function read(project: Project, configFile: string): OldSite {
  const hasSettings = configFile !== 'index.md';
  const config = project.read(hasSettings ? configFile : undefined);
  const source = cleanFolder(config.text('srcDir') ?? '.');
  const additional = project.find(CONFIG, source);
  const site = config
    .with(project.read(project.matches(additional, /defineAdditionalConfig/) ? additional : undefined))
    .with(config.at('locales.root'));
  const locales = site
    .entries('locales')
    .filter(([key]) => key !== 'root' && project.has(`${source}/${key}`) && languageCodeOf(key));
  // The default language may have its own folder, which a rewrite rule removes from its URLs.
  const rewrittenFolders = site.keys('rewrites').map((from) => from.replace(/\/.*/, ''));
  const main = rewrittenFolders.find((folder) => locales.length > 0 && languageCodeOf(folder));
  const isClean = site.flag('cleanUrls') ?? !hasSettings;
  const menuOf = (settings: Settings): MenuLink[] => linksIn(settings.at('themeConfig.nav'));
  const configs = new Map(
    locales.map(([key, own]) => [key, own.with(project.read(project.find(CONFIG, `${source}/${key}`)))]),
  );
  const describe = (own: Settings): OldLanguage => ({ title: own.text('title'), description: own.text('description') });
  const inSidebar = lazy(
    () =>
      new Set(
        sidebarOf(site)
          .flatMap(targetsOf)
          .map((url) => url.replace(/\.(?:md|html)$/, '')),
      ),
  );
  const host = site.text('sitemap.hostname');
  return {
    meta: {
      ...describe(site),
      url: (host && URL.canParse(host) ? new URL(host).origin : '') + joinUrl(site.text('base') ?? ''),
      language: main ?? site.text('lang') ?? (locales.length > 0 ? 'en' : undefined),
      logo: site.text('themeConfig.logo', 'themeConfig.logo.src', 'themeConfig.logo.light'),
      editUrl: site.text('themeConfig.editLink.pattern')?.replace(/:path$/, ''),
    },
    content: [source],
    output: site.text('outDir') ?? '.vitepress/dist',
    static: { [posix.join(source, 'public')]: '/' },
    ignore: project.exclusionsAt(configFile, config, 'srcExclude').map((glob) => posix.join(source, glob)),
    languages: Object.fromEntries([...configs].map(([key, own]) => [key, { ...describe(own), menu: menuOf(own) }])),
    options: {
      search: site.has('themeConfig.search') || site.has('themeConfig.algolia') || undefined,
      markdown: { breaks: site.flag('markdown.breaks'), typography: site.flag('markdown.typographer') },
    },
    urlsOf({ path }) {
      const inner = applyRewrites(site.entries('rewrites'), subpath(source, path) ?? '');
      if (/\[\w+\]/.test(inner)) return null;
      if (!config.isKnown('rewrites')) return [];
      const suffix = isClean ? '/' : '.html';
      return [joinUrl(stemOf(inner) === 'index' ? `${folderOf(inner)}/` : withoutExtension(inner) + suffix)];
    },
    fileOf: ({ path }) => (/\.(?:[cm]?[jt]sx?|vue)$/.test(path) ? 'hidden' : 'unlinked'),
    nav(_, language) {
      const own = language === null ? site : [...configs].find(([key]) => languageCodeOf(key) === language)?.[1];
      return own ? sidebarOf(own) : [];
    },
    isPost: ({ path }) =>
      !inSidebar().has(joinUrl(withoutExtension(applyRewrites(site.entries('rewrites'), subpath(source, path) ?? '')))),
    menu: () => menuOf(site),
    templates: ['.vitepress/theme'],
    notes: () => [
      !hasSettings &&
        'No .vitepress/config was found, so gen assumes that URLs do not end in ".html", ' + 'and sorts pages by name.',
    ],
  };
}

/** VitePress needs no config file. A site without one is recognized by the front matter of its home page. */
export const vitepress: Importer = {
  name: 'VitePress',
  detect(project) {
    const config = project.list().includes('.vitepress')
      ? (project.find(CONFIG, '.vitepress') ?? project.find(/^index\.[cm]?[jt]s$/, '.vitepress/config'))
      : undefined;
    const home = project.find(/^index\.md$/);
    return config ?? (project.matches(home, /^layout: home\s[\s\S]*(?:^hero:|\.vitepress\/)/m) ? home : undefined);
  },
  read,
};
