import { slug as githubSlug } from 'github-slugger';
import { fileNameOf, pathIn, withoutExtension } from '../../base/locations.ts';
import { textOf } from '../../source/fields.ts';
import { titleFromName } from '../../source/names.ts';
import type { Importer, MenuLink, OldPage, OldSite } from '../old-site.ts';
import {
  cleanFolder,
  dasherize,
  fromRoot,
  globMatcher,
  hasUnderscore,
  isInside,
  joinUrl,
  routeOf,
  subpath,
  toAscii,
} from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';
import { categoryOf, type DocSection, idOf, isIndexDoc, withoutNumber } from './docusaurus/docs.ts';
import { sidebarsOf } from './docusaurus/sidebars.ts';

/** The URLs at the root of each kind of folder. */
const ROOT_URLS: Record<string, string[]> = { docs: ['/'], blog: ['/', 'rss.xml', 'atom.xml'] };
const SCRIPT = /\.[cm]?[jt]sx?$/;
const DATED_PATH = /^(.*)(\d{4}[-/]\d\d?[-/]\d\d?)[-/]?(.*)$/;

function kebab(text: string): string {
  const spaced = text
    .replace(/[À-ɏ]/g, toAscii)
    .replace(/['’]/g, '')
    .replace(
      /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\p{L})(?=\d)|(?<=\d)(?!st|nd|rd|th)(?=\p{L})/gu,
      ' ',
    );
  return dasherize(spaced, /[^\p{L}\p{N}]/u).toLowerCase();
}

/** The folders of one content plugin. The latest docs version gets the plain URLs, and the current one `/next`. */
function sectionsOf(project: Project, kind: string, settings: Settings): DocSection[] {
  const folder = cleanFolder(settings.text('path') ?? (kind === 'pages' ? 'src/pages' : kind));
  const defaultRoute = kind === 'pages' || settings.at('routeBasePath').value === '' ? '/' : kind;
  const route = settings.text('routeBasePath') ?? defaultRoute;
  const sidebarPath = settings.text('sidebarPath');
  const sidebars = [sidebarPath, sidebarPath?.replace(/js$/, 'ts')].find((path) => path && project.has(path));
  const id = (settings.text('id') ?? 'default') === 'default' ? '' : `${settings.text('id')}_`;
  const isVersioned = kind === 'docs' && !settings.flag('disableVersioning');
  const versionsFile = isVersioned ? project.list().find((name) => name === `${id}versions.json`) : undefined;
  const versions = project.read(versionsFile).texts();
  const last = settings.text('lastVersion') ?? versions[0] ?? 'current';
  const all = [...(settings.flag('includeCurrentVersion') === false ? [] : ['current']), ...versions];
  const only = settings.isKnown('onlyIncludeVersions') ? settings.texts('onlyIncludeVersions', all) : all;
  return all
    .filter((name) => only.includes(name))
    .map((name) => {
      const own = settings.key('versions').key(name).key('path');
      const path = own.value === '' ? '' : (own.text() ?? (name === last ? '' : name.replace(/^current$/, 'next')));
      const old = {
        folder: `${id}versioned_docs/version-${name}`,
        sidebars: `${id}versioned_sidebars/version-${name}-sidebars.json`,
      };
      const version = name === last ? undefined : name.replace(/^current$/, 'Next');
      return {
        kind,
        settings,
        version,
        ...(name === 'current' ? { folder, sidebars } : old),
        route: joinUrl(route, path),
      };
    });
}

function pathInSection(section: DocSection, page: OldPage): string {
  const [inner, slug] = [subpath(section.folder, page.path) ?? '', textOf(page.data.slug)];
  if (section.kind !== 'docs') {
    const stem = withoutExtension(inner).replace(/(?:^|\/)index$/, '');
    if (slug !== null || section.kind === 'pages') return slug ?? stem;
    return stem.replace(DATED_PATH, (_, folder, date: string, text) => `${date.replaceAll('-', '/')}/${folder}${text}`);
  }
  const [folder, name] = idOf(section, page);
  return slug?.startsWith('/') ? slug : joinUrl(folder, slug ?? (isIndexDoc(inner) ? '' : name));
}

function read(project: Project, configFile: string): OldSite {
  const site = project.read(configFile);
  const preset = [...site.named('presets')].find(([name]) => name.includes('classic'))?.[1];
  const plugins = site
    .items('plugins')
    .map((item): [string, Settings] => [item.items()[0]?.text() ?? '', item.items()[1] ?? new Settings({})]);
  const pluginsNamed = (suffix: string): Settings[] =>
    plugins.flatMap(([name, settings]) => (name.endsWith(suffix) ? settings : []));
  const usesPreset = preset !== undefined || !plugins.some(([name]) => name.includes('content-'));
  const declared = ['docs', 'blog', 'pages'].flatMap((kind) => {
    const ofPreset = usesPreset && preset?.key(kind).value !== false ? [preset?.key(kind) ?? new Settings({})] : [];
    return [...ofPreset, ...pluginsNamed(`content-${kind}`)].flatMap((settings) => sectionsOf(project, kind, settings));
  });
  const own = declared.filter(({ folder }) => project.has(folder));
  const locales = site
    .texts('i18n.locales')
    .filter((code) => code !== site.text('i18n.defaultLocale') && project.has(`i18n/${code}`));
  const translated = locales.flatMap((code) =>
    own.map((section) => {
      const version = section.kind !== 'docs' ? '' : (/\/version-.*/.exec(section.folder)?.[0] ?? '/current');
      const folder = `i18n/${code}/docusaurus-plugin-content-${section.kind}${version}`;
      return { ...section, folder, route: joinUrl(code, section.route) };
    }),
  );
  const sections = [...own, ...translated.filter(({ folder }) => project.has(folder))];
  const sectionOf = (path: string): DocSection | undefined => sections.find(({ folder }) => isInside(folder, path));
  const exclusions = new Map(
    sections.map((section) => {
      const included = project.exclusionsAt(configFile, section.settings, 'include');
      const [isIncluded, isExcluded] = [included, project.exclusionsAt(configFile, section.settings, 'exclude')].map(
        globMatcher,
      );
      return [
        section,
        (path: string) => hasUnderscore(path) || isExcluded?.(path) || (included.length > 0 && !isIncluded?.(path)),
      ];
    }),
  );
  for (const key of ['docs.onlyIncludeVersions', 'blog.processBlogPosts'])
    if (preset && !preset.isKnown(key)) project.mayHidePages(configFile, key);
  if (!site.isKnown('markdown.parseFrontMatter')) project.mayHidePages(configFile, 'markdown.parseFrontMatter');
  const blog = own.find(({ kind }) => kind === 'blog');
  return {
    meta: {
      title: site.text('title'),
      description: site.text('tagline'),
      url: (site.text('url')?.replace(/\/$/, '') ?? '') + joinUrl(site.text('baseUrl') ?? ''),
      language: site.text('i18n.defaultLocale'),
      logo: fromRoot(site.text('themeConfig.navbar.logo.src')),
    },
    content: sections
      .filter(({ kind, folder }) => kind !== 'pages' || project.filesIn(folder).some((path) => /\.mdx?$/.test(path)))
      .map(({ folder }) => folder),
    output: 'build',
    static: Object.fromEntries(site.texts('staticDirectories', ['static']).map((folder) => [folder, '/'])),
    newPosts: blog?.folder,
    options: {
      search: site.has('themeConfig.algolia') || site.has('themeConfig.typesense') || undefined,
      pageSize: blog && (blog.settings.text('postsPerPage') ?? 10),
    },
    urlsOf(page) {
      const section = sectionOf(page.path);
      const inner = subpath(section?.folder ?? '.', page.path) ?? '';
      if (!section || exclusions.get(section)?.(inner)) return null;
      return [joinUrl(section.route, pathInSection(section, page), '/')];
    },
    fileOf: ({ path }) => (SCRIPT.test(path) || path.endsWith('.css') ? 'hidden' : 'unlinked'),
    codePages: own
      .filter(({ kind }) => kind === 'pages')
      .flatMap(({ folder, route }) =>
        project
          .filesIn(folder)
          .filter((path) => SCRIPT.test(path) && !hasUnderscore(path) && !/\.(?:test|d)\.\w+$/.test(path))
          .map((path): [string, string] => [path, joinUrl(route, routeOf(subpath(folder, path) ?? ''))]),
      ),
    folderUrlsOf(path) {
      const [section, category] = [sectionOf(path), categoryOf(project, path)];
      if (section?.folder === path) return (ROOT_URLS[section.kind] ?? []).map((name) => joinUrl(section.route, name));
      if (!section || category.text('link.type') !== 'generated-index') return [];
      const label = category.text('label') ?? withoutNumber(fileNameOf(path));
      return [joinUrl(section.route, category.text('link.slug') ?? `category/${githubSlug(label)}`, '/')];
    },
    termUrlsOf({ name, page }) {
      const section = page ? sectionOf(page.path) : (blog ?? own[0]);
      if (!section) return [];
      const tags = project.read(name === null ? undefined : project.find(/^tags\.ya?ml$/, section.folder));
      const slug = name === null ? '' : (tags.key(name).text('permalink') ?? kebab(name));
      return [joinUrl(section.route, section.settings.text('tagsBasePath') ?? 'tags', slug, '/')];
    },
    archiveUrlOf: (year) =>
      blog && year === null ? joinUrl(blog.route, blog.settings.text('archiveBasePath') ?? 'archive', '/') : undefined,
    redirects: () =>
      pluginsNamed('client-redirects')
        .flatMap((settings) => settings.items('redirects'))
        .flatMap((each) => each.texts('from').map((from): [string, string] => [from, each.text('to') ?? ''])),
    nav(pages) {
      const docs = own.filter(({ kind }) => kind === 'docs');
      const [main] = docs.filter(({ version }) => version === undefined);
      return docs
        .toSorted((left, right) => Number(left.version !== undefined) - Number(right.version !== undefined))
        .flatMap((section) => {
          const inside = pages.filter(({ path }) => sectionOf(path) === section);
          const children = sidebarsOf(project, section, inside, site.items('themeConfig.navbar.items'));
          return section === main
            ? children
            : { title: section.version ?? titleFromName(fileNameOf(section.folder)), children };
        });
    },
    isPost: ({ path }) => sectionOf(path)?.kind === 'blog',
    menu(pages) {
      const docs = own.find(({ kind, route }) => kind === 'docs' && !route.endsWith('/next'));
      const docOf = (id: string | undefined): string | undefined =>
        docs &&
        (pages.find((page) => sectionOf(page.path) === docs && pathIn(...idOf(docs, page)) === id)?.path ??
          docs.folder);
      const targetOf = (item: Settings): string | undefined =>
        fromRoot(item.text('href', 'to')?.replace(/^pathname:\/\//, '')) ??
        (/^doc(?:Sidebar)?$/.test(item.text('type') ?? '') ? docOf(item.text('docId')) : undefined);
      const linkOf = (item: Settings): MenuLink => ({
        title: item.text('label'),
        target: targetOf(item),
        children: item.items('items').map(linkOf),
      });
      return site.items('themeConfig.navbar.items').map(linkOf);
    },
    templates: ['src/theme', 'src/components', 'src/css'],
    plugins: plugins
      .map(([name]) => name)
      .filter((name) => name !== '' && !/content-|client-redirects|sitemap|ideal-image/.test(name)),
    notes: () => [
      ...declared
        .filter(({ folder }) => folder.includes('versioned_docs/') && !project.has(folder))
        .map(
          ({ folder }) =>
            `${project.labelOf(folder)}/ does not exist, so that version is missing. Create the folder, and import again.`,
        ),
      locales.length > 0 &&
        'Languages: the pages in i18n/ keep their URLs, but gen treats the site as having one language. ' +
          `Move the pages into ${locales.map((code) => `${code}/`).join(', ')}, and set the option "languages".`,
    ],
  };
}

export const docusaurus: Importer = {
  name: 'Docusaurus',
  detect: (project) => project.find(/^docusaurus\.config\.[cm]?[jt]s$/),
  read,
};
