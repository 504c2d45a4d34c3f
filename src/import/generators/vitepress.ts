import { posix } from 'node:path';
import { folderOf, withoutExtension } from '../../base/locations.ts';
import { isExternal } from '../../base/url-paths.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Importer, Link, OldSite } from '../old-site.ts';
import { below, folderFrom, regExpFrom, stemOf, urlFrom } from '../paths.ts';
import type { Project } from '../project.ts';
import type { Settings } from '../settings.ts';

const CONFIG = /^config\.[cm]?[jt]s$/;

/** The links of a sidebar. A `base` stands before those below it. */
function linksIn(sidebar: Settings, outerBase = ''): string[] {
  if (Array.isArray(sidebar.value)) return sidebar.items().flatMap((item) => linksIn(item, outerBase));
  const base = sidebar.text('base') ?? outerBase;
  const inner = sidebar.entries().filter(([key]) => key === 'items' || key.includes('/'));
  return [
    ...sidebar.texts('link').map((link) => (isExternal(link) ? link : urlFrom(base, link))),
    ...inner.flatMap(([, items]) => linksIn(items, base)),
  ];
}

/** A path as the first rule of `rewrites` that fits it makes it. */
function rewritten(rules: [string, Settings][], path: string): string {
  for (const [from, to] of rules) {
    const source = from.replace(/:(\w+)([*+]|\(\.\*\))?|\(\.\*\)|\./g, (typed, name?: string, many?: string) =>
      typed === '.' ? '\\.' : `(?<${name ?? 'rest'}>${many || !name ? '.*' : '[^/]+'})`,
    );
    const match = regExpFrom(`^${source}$`)?.exec(path);
    if (match)
      return (to.text() ?? path).replace(/:(\w+)[*+]?|\(\.\*\)/g, (_, name = 'rest') => match.groups?.[name] ?? '');
  }
  return path;
}

function read(project: Project, sign: string): OldSite {
  const hasSettings = sign !== 'index.md';
  const config = project.read(hasSettings ? sign : undefined);
  const source = folderFrom(config.text('srcDir') ?? '.');
  const more = project.find(CONFIG, source);
  const site = config
    .with(project.read(project.mentions(more, /defineAdditionalConfig/) ? more : undefined))
    .with(config.at('locales.root'));
  const locales = site
    .entries('locales')
    .filter(([key]) => key !== 'root' && project.has(`${source}/${key}`) && languageCodeOf(key));
  // The first language may have a folder of its own, which a rule then takes out of its URLs.
  const main = site
    .entries('rewrites')
    .map(([from]) => from.replace(/\/.*/, ''))
    .find((folder) => locales.length > 0 && languageCodeOf(folder));
  const isClean = site.flag('cleanUrls') ?? !hasSettings;
  const menuOf = (settings: Settings): Link[] =>
    settings.items('themeConfig.nav').map((item) => ({ title: item.text('text'), target: linksIn(item)[0] }));
  const ofLocales = locales.map(([key, own]): [string, Settings] => [
    key,
    own.with(project.read(project.find(CONFIG, `${source}/${key}`))),
  ]);
  const host = site.text('sitemap.hostname');
  return {
    meta: {
      title: site.text('title'),
      description: site.text('description'),
      url: (host && URL.canParse(host) ? new URL(host).origin : '') + urlFrom(site.text('base') ?? ''),
      language: main ?? site.text('lang') ?? (locales.length > 0 ? 'en' : undefined),
      logo: site.text('themeConfig.logo', 'themeConfig.logo.src', 'themeConfig.logo.light'),
      editUrl: site.text('themeConfig.editLink.pattern')?.replace(/:path$/, ''),
    },
    content: [source],
    output: site.text('outDir') ?? '.vitepress/dist',
    static: { [posix.join(source, 'public')]: '/' },
    ignore: site.texts('srcExclude').map((glob) => posix.join(source, glob)),
    languages: Object.fromEntries(
      ofLocales.map(([key, own]) => [
        key,
        { title: own.text('title'), description: own.text('description'), menu: menuOf(own) },
      ]),
    ),
    options: {
      search: site.has('themeConfig.search') || site.has('themeConfig.algolia'),
      markdown: { breaks: site.flag('markdown.breaks'), typography: site.flag('markdown.typographer') },
    },
    urlsOf({ path }) {
      const inner = rewritten(site.entries('rewrites'), below(source, path) ?? '');
      if (/\[\w+\]/.test(inner)) return null;
      return [
        urlFrom(
          stemOf(inner) === 'index' ? `${folderOf(inner)}/` : withoutExtension(inner) + (isClean ? '/' : '.html'),
        ),
      ];
    },
    fileOf: ({ path }) => (/\.(?:[cm]?[jt]sx?|vue)$/.test(path) ? 'hidden' : undefined),
    order: () =>
      [site, ...ofLocales.map(([, own]) => own)].flatMap((each) => [
        ...linksIn(each.at('themeConfig.sidebar')),
        ...linksIn(each.at('themeConfig.nav')),
      ]),
    menu: () => menuOf(site),
    templates: ['.vitepress/theme'],
    notes: () => [
      !hasSettings &&
        'No .vitepress/config was found, so URLs are taken to end without ".html", and pages stand in the order of their names.',
    ],
  };
}

/** VitePress, which needs no settings: its home page then shows whose it is. */
export const vitepress: Importer = {
  name: 'VitePress',
  signIn(project) {
    const config = project.list().includes('.vitepress')
      ? (project.find(CONFIG, '.vitepress') ?? project.find(/^index\.[cm]?[jt]s$/, '.vitepress/config'))
      : undefined;
    const home = project.find(/^index\.md$/);
    return config ?? (project.mentions(home, /^layout: home\s[\s\S]*(?:^hero:|\.vitepress\/)/m) ? home : undefined);
  },
  read,
};
