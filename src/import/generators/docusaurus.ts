import { slug as githubSlug } from 'github-slugger';
import { fileNameOf, folderOf, pathIn, withoutExtension } from '../../base/locations.ts';
import { textOf } from '../../source/fields.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import { below, folderFrom, globMatcher, hasUnderscore, inAscii, stemOf, urlFrom, withDashes } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const DATED_PATH = /^(.*)(\d{4}[-/]\d\d?[-/]\d\d?)[-/]?(.*)$/;

/** `01-intro` is `intro`, but a name that starts like a date or a version stays. */
function withoutNumber(name: string): string {
  return /^\d+[-_.]\d/.test(name) ? name : name.replace(/^\d+\s*[-_.]+\s*(?=[^-_.\s])/, '');
}

function kebab(text: string): string {
  const parted = text
    .replace(/[À-ɏ]/g, inAscii)
    .replace(/['’]/g, '')
    .replace(
      /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\p{L})(?=\d)|(?<=\d)(?!st|nd|rd|th)(?=\p{L})/gu,
      ' ',
    );
  return withDashes(parted, /[^\p{L}\p{N}]/u).toLowerCase();
}

/** A folder of docs, posts or pages, and the URL that it lies at. */
interface Part {
  kind: string;
  folder: string;
  route: string;
  settings: Settings;
  sidebars?: string;
}

/** The folders of one plug-in. Of the versions of docs the last released has the plain URLs, and the current one `next`. */
function partsOf(project: Project, kind: string, settings: Settings): Part[] {
  const folder = folderFrom(settings.text('path') ?? (kind === 'pages' ? 'src/pages' : kind));
  const route =
    settings.at('routeBasePath').value === ''
      ? '/'
      : (settings.text('routeBasePath') ?? (kind === 'pages' ? '/' : kind));
  const sidebarPath = settings.text('sidebarPath');
  const current = {
    kind,
    folder,
    route,
    settings,
    sidebars: [sidebarPath, sidebarPath?.replace(/js$/, 'ts')].find((path) => path && project.has(path)),
  };
  const id = (settings.text('id') ?? 'default') === 'default' ? '' : `${settings.text('id')}_`;
  const versions =
    kind === 'docs' && !settings.flag('disableVersioning')
      ? project.read(project.find(new RegExp(`^${id.replace(/\W/g, '\\$&')}versions\\.json$`))).texts()
      : [];
  const last = settings.text('lastVersion') ?? versions[0] ?? 'current';
  return [...(settings.flag('includeCurrentVersion') === false ? [] : ['current']), ...versions].map((name) => {
    const own = settings.key('versions').key(name).key('path');
    const path = own.value === '' ? '' : (own.text() ?? (name === last ? '' : name.replace(/^current$/, 'next')));
    const old = {
      folder: `${id}versioned_docs/version-${name}`,
      sidebars: `${id}versioned_sidebars/version-${name}-sidebars.json`,
    };
    return { ...current, ...(name !== 'current' && old), route: urlFrom(route, path) };
  });
}

/** The folder of a doc without numbers, and the last part of its id. */
function idOf({ folder, settings }: Part, { path, data }: OldPage): [folder: string, name: string] {
  const strip =
    settings.flag('numberPrefixParser') === false || data.parse_number_prefixes === false ? String : withoutNumber;
  return [
    folderOf(below(folder, path) ?? '')
      .split('/')
      .map((name) => strip(name))
      .join('/'),
    textOf(data.id) ?? strip(stemOf(path)),
  ];
}

function pathInPart(part: Part, page: OldPage): string {
  const [inner, slug] = [below(part.folder, page.path) ?? '', textOf(page.data.slug)];
  if (part.kind !== 'docs') {
    const stem = withoutExtension(inner).replace(/(?:^|\/)index$/, '');
    return (
      slug ??
      (part.kind === 'blog'
        ? stem.replace(DATED_PATH, (_, folder, date: string, text) => `${date.replaceAll('-', '/')}/${folder}${text}`)
        : stem)
    );
  }
  const [folder, name] = idOf(part, page);
  const isIndex = ['index', 'readme', fileNameOf(folderOf(inner)).toLowerCase()].includes(stemOf(inner).toLowerCase());
  return slug?.startsWith('/') ? slug : urlFrom(folder, slug ?? (isIndex ? '' : name));
}

/** The ids of a sidebar's docs, and the folders that it lists by itself. */
function idsIn(sidebar: Settings): string[] {
  return sidebar.items().flatMap((item) => {
    if (!item.has('type')) return item.text() ?? item.entries().flatMap(([, inner]) => idsIn(inner));
    return [...item.texts('id'), ...item.texts('link.id'), ...item.texts('dirName'), ...idsIn(item.key('items'))];
  });
}

function read(project: Project, sign: string): OldSite {
  const site = project.read(sign);
  const preset = [...site.named('presets')].find(([name]) => name.includes('classic'))?.[1];
  const plugins = site
    .items('plugins')
    .map((item): [string, Settings] => [item.items()[0]?.text() ?? '', item.items()[1] ?? new Settings({})]);
  const own = ['docs', 'blog', 'pages']
    .flatMap((kind) => [
      ...(preset?.key(kind).value === false || (!preset && plugins.some(([name]) => name.includes('content-')))
        ? []
        : partsOf(project, kind, preset?.key(kind) ?? new Settings({}))),
      ...plugins
        .filter(([name]) => name.endsWith(`content-${kind}`))
        .flatMap(([, settings]) => partsOf(project, kind, settings)),
    ])
    .filter(({ folder }) => project.has(folder));
  const locales = site
    .texts('i18n.locales')
    .filter((code) => code !== site.text('i18n.defaultLocale') && project.has(`i18n/${code}`));
  const translated = locales.flatMap((code) =>
    own.map((part) => {
      const version = part.kind !== 'docs' ? '' : (/\/version-.*/.exec(part.folder)?.[0] ?? '/current');
      return {
        ...part,
        folder: `i18n/${code}/docusaurus-plugin-content-${part.kind}${version}`,
        route: urlFrom(code, part.route),
      };
    }),
  );
  const parts = [...own, ...translated.filter(({ folder }) => project.has(folder))];
  const partOf = (path: string): Part | undefined => parts.find(({ folder }) => below(folder, path) !== null);
  const blog = own.find(({ kind }) => kind === 'blog');
  const categoryOf = (folder: string): Settings => project.read(project.find(/^_category_\.(?:json|ya?ml)$/, folder));
  const orderIn = (part: Part, pages: readonly OldPage[]): string[] => {
    const inside = pages.filter(({ path }) => partOf(path) === part);
    const byId = new Map(inside.map((page) => [pathIn(...idOf(part, page)), page.path]));
    const listed = idsIn(project.read(part.sidebars))
      .filter((id) => id !== '.')
      .map((id) => byId.get(id.replace(/^version-[^/]*\//, '')) ?? `${part.folder}/${id}`);
    const folders = [...new Set(inside.map(({ path }) => folderOf(path)))].map((path) => ({
      path,
      position: categoryOf(path).text('position'),
    }));
    const placed = [
      ...folders,
      ...inside.map(({ path, data }) => ({ path, position: textOf(data.sidebar_position) })),
    ].filter(({ path, position }) => position && !/^(?:index|readme)$/i.test(stemOf(path)));
    // What has a position is only compared with its siblings, so folders come before what they hold.
    const depthOf = (path: string): number => path.split('/').length;
    return [
      ...listed,
      ...placed
        .sort(
          (left, right) => depthOf(left.path) - depthOf(right.path) || Number(left.position) - Number(right.position),
        )
        .map(({ path }) => path),
    ];
  };
  return {
    meta: {
      title: site.text('title'),
      description: site.text('tagline'),
      url: (site.text('url')?.replace(/\/$/, '') ?? '') + urlFrom(site.text('baseUrl') ?? ''),
      language: site.text('i18n.defaultLocale'),
      logo: site.text('themeConfig.navbar.logo.src')?.replace(/^(?!\w+:|\/)/, '/'),
    },
    content: parts
      .filter(({ kind, folder }) => kind !== 'pages' || project.find(/\.mdx?$/, folder))
      .map(({ folder }) => folder),
    output: 'build',
    static: Object.fromEntries(
      (site.has('staticDirectories') ? site.texts('staticDirectories') : ['static']).map((folder) => [folder, '/']),
    ),
    newPosts: blog?.folder,
    options: { search: site.has('themeConfig.algolia'), pageSize: blog && (blog.settings.text('postsPerPage') ?? 10) },
    urlsOf(page) {
      const part = partOf(page.path);
      const inner = below(part?.folder ?? '.', page.path) ?? '';
      return !part || hasUnderscore(inner) || globMatcher(part.settings.texts('exclude'))(inner)
        ? null
        : [urlFrom(part.route, pathInPart(part, page), '/')];
    },
    fileOf: ({ path }) =>
      !/\.[cm]?[jt]sx?$|\.css$/.test(path)
        ? undefined
        : partOf(path)?.kind === 'pages' && !path.endsWith('.css')
          ? 'page'
          : 'hidden',
    folderUrlsOf(path) {
      const [part, category] = [partOf(path), categoryOf(path)];
      if (part?.folder === path)
        return part.kind === 'pages'
          ? []
          : ['', ...(part.kind === 'blog' ? ['rss.xml', 'atom.xml'] : [])].map((name) =>
              urlFrom(part.route, name || '/'),
            );
      if (!part || category.text('link.type') !== 'generated-index') return [];
      return [
        urlFrom(
          part.route,
          category.text('link.slug') ??
            `category/${githubSlug(category.text('label') ?? withoutNumber(fileNameOf(path)))}`,
          '/',
        ),
      ];
    },
    termUrlsOf({ name, page }) {
      const part = page ? partOf(page.path) : (blog ?? own[0]);
      const declared =
        part && name !== null
          ? project
              .read(project.find(/^tags\.ya?ml$/, part.folder))
              .key(name)
              .text('permalink')
          : undefined;
      return part
        ? [urlFrom(part.route, part.settings.text('tagsBasePath') ?? 'tags', declared ?? kebab(name ?? ''), '/')]
        : [];
    },
    archiveUrlOf: (year) =>
      blog && year === null ? urlFrom(blog.route, blog.settings.text('archiveBasePath') ?? 'archive', '/') : undefined,
    redirects: () =>
      plugins
        .filter(([name]) => name.endsWith('client-redirects'))
        .flatMap(([, settings]) => settings.items('redirects'))
        .flatMap((each) => each.texts('from').map((from): [string, string] => [from, each.text('to') ?? ''])),
    order: (pages) => own.filter(({ kind }) => kind === 'docs').flatMap((part) => orderIn(part, pages)),
    menu(pages) {
      const docs = own.find(({ kind, route }) => kind === 'docs' && !route.endsWith('/next'));
      const docOf = (id: string | undefined): string | undefined =>
        docs &&
        (pages.find((page) => partOf(page.path) === docs && pathIn(...idOf(docs, page)) === id)?.path ?? docs.folder);
      const targetOf = (item: Settings): string | undefined =>
        item
          .text('href', 'to')
          ?.replace(/^pathname:\/\//, '')
          .replace(/^(?!\w+:|\/)/, '/') ??
        (/^doc(?:Sidebar)?$/.test(item.text('type') ?? '') ? docOf(item.text('docId')) : undefined);
      return site
        .items('themeConfig.navbar.items')
        .map((item) => ({ title: item.text('label'), target: targetOf(item) }));
    },
    templates: ['src/theme', 'src/components', 'src/css'],
    plugins: plugins
      .map(([name]) => name)
      .filter((name) => name !== '' && !/content-|client-redirects|sitemap|ideal-image/.test(name)),
    notes: () => [
      locales.length > 0 &&
        `Languages: the pages in i18n/ keep their URLs, but are one language to gen. Move them into ${locales.map((code) => `${code}/`).join(', ')}, and set the option "languages".`,
    ],
  };
}

/** Docusaurus. */
export const docusaurus: Importer = {
  name: 'Docusaurus',
  signIn: (project) => project.find(/^docusaurus\.config\.[cm]?[jt]s$/),
  read,
};
