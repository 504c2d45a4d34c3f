import { slug as githubSlug } from 'github-slugger';
import { StaticModule } from '../code/javascript.ts';
import type { Importer, OldMeta, OldSite } from '../old-site.ts';
import { cleanFolder, hasUnderscore, isInside, joinUrl, routeOf, subpath } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';
import {
  type Collection,
  collectionsOf,
  dynamicRoutesOf,
  idOf,
  MARKDOWN,
  PARAMETER,
  routeFor,
} from './astro/collections.ts';
import { codeOf, describeLocale, fallbacksOf, localesOf, sidebarOf } from './astro/starlight.ts';

const PLUGIN_TO_PORT =
  /^(?:starlight-|astro-|remark-|rehype-)(?!math|katex|gfm|slug|autolink|expressive|blog$|links-validator)/;
/** A filter in `getCollection` that is about more than drafts, which gen holds back by itself. */
const OTHER_FILTER = /getCollection\(\s*["'`][\w-]+["'`]\s*,(?![^;]{0,200}\bdraft\b)/;

/** A use of a key that themes hide entries by. */
const HIDING_KEY =
  /\bdata\.(?:status|hidden|hide|private|public|visible|visibility|archived|unlisted|wip|is[A-Z]\w+)\b/;

/** Astro has no setting for a site's title. Themes keep it in a file of constants. */
function metaOfTheme(project: Project, source: string): OldMeta {
  const file = project.find(/^(?:consts|constants|config|site[.-]?config)\.[cm]?[jt]s$/i, source);
  const constants = new Settings(project.read(file).value);
  const layouts = project.filesIn(`${source}/layouts`);
  const textAt = (...keys: string[]): string | undefined =>
    constants.text(...keys.flatMap((key) => [`SITE_${key}`, `SITE.${key}`, `siteConfig.${key}`, key]));
  return {
    title: textAt('title', 'name'),
    description: textAt('description', 'desc', 'subtitle'),
    url: textAt('website', 'url'),
    author: textAt('author'),
    language:
      textAt('lang', 'LOCALE.lang') ??
      layouts.map((path) => /<html lang="([\w-]+)"/.exec(project.text(path))?.[1]).find(Boolean),
  };
}

function read(project: Project, configFile: string): OldSite {
  const module = new StaticModule(project, configFile);
  const site = project.settingsOf(configFile, module.exported('default'));
  const [starlightOptions] = module.callsOf('starlight')[0] ?? [];
  const starlight = project.settingsOf(configFile, starlightOptions);
  const source = cleanFolder(site.text('srcDir') ?? 'src');
  const pagesFolder = `${source}/pages`;
  const routeFiles = project.filesIn(pagesFolder).filter((path) => !hasUnderscore(path));
  const routes = dynamicRoutesOf(pagesFolder, routeFiles);
  const all = collectionsOf(project, source);
  const docs = all.find(({ name }) => name === 'docs' && starlightOptions !== undefined);
  const others = all.filter((each) => each !== docs);
  const routeOfCollection = new Map(others.map((each) => [each, routeFor(project, routes, each, others)]));
  const collections = all.filter((each) => each === docs || routeOfCollection.get(each));
  for (const route of routeOfCollection.values())
    if (route && project.matches(route.path, OTHER_FILTER))
      project.mayHidePages(route.path, 'the filter of getCollection');
  for (const path of project
    .filesIn(source)
    .filter((each) => /\.(?:astro|[jt]s)$/.test(each) && !each.includes('/components/')))
    if (project.matches(path, HIDING_KEY)) project.mayHidePages(path, `${HIDING_KEY.exec(project.text(path))?.[0]}`);
  const content = [
    ...collections.map(({ folder }) => folder),
    ...(routeFiles.some((path) => MARKDOWN.test(path)) ? [pagesFolder] : []),
  ];
  const locales = localesOf(starlight);
  const hasLanguages = locales.length > 1 && content.length === 1;
  const pageUrlsOf = (url: string): string[] =>
    site.text('build.format') === 'file' && url !== '/' ? [url, url.replace(/\/$/, '.html')] : [url];
  const collectionOf = (path: string): Collection | undefined =>
    collections.find(({ folder }) => isInside(folder, path));
  const codePages = routeFiles
    .filter((path) => /\.(?:astro|html|[jt]s)$/.test(path) && !path.includes('['))
    .map((path): [string, string] => [path, routeOf(subpath(pagesFolder, path) ?? '')]);
  const theme = metaOfTheme(project, source);
  const host = (site.text('site') ?? theme.url ?? '').replace(/\/$/, '');
  const base = joinUrl(site.text('base') ?? '', '/');
  return {
    meta: {
      ...theme,
      ...(docs && { ...describeLocale(starlight, locales[0]), description: starlight.text('description') }),
      url: `${host}/`.endsWith(base) ? `${host}/` : host + base,
      language: locales[0] ? codeOf(locales[0]) : (theme.language ?? site.text('i18n.defaultLocale')),
      logo: starlight.text('logo.src')?.replace(/^\.?\/(?:src|public)/, ''),
      editUrl:
        docs && content.length === 1
          ? starlight.text('editLink.baseUrl')?.replace(/\/?$/, `/${docs.folder}/`)
          : undefined,
    },
    content: content.length > 0 ? content : [`${source}/content`],
    output: site.text('outDir') ?? 'dist',
    static: { [cleanFolder(site.text('publicDir') ?? 'public')]: '/', [`${source}/assets`]: '/assets/' },
    languages: Object.fromEntries(
      hasLanguages ? locales.map((each) => [codeOf(each), describeLocale(starlight, each)]) : [],
    ),
    options: {
      search: docs ? starlight.flag('pagefind') !== false : undefined,
      markdown: { typography: site.flag('markdown.smartypants') ?? true },
    },
    urlsOf(page) {
      const collection = collectionOf(page.path);
      if (!collection)
        return routeFiles.includes(page.path) ? pageUrlsOf(routeOf(subpath(pagesFolder, page.path) ?? '')) : null;
      if (!collection.has(subpath(collection.folder, page.path) ?? '')) return null;
      const { url = '/[slug]/', parameters = [] } = routeOfCollection.get(collection) ?? {};
      return parameters.length > 1 ? [] : pageUrlsOf(joinUrl(url.replace(PARAMETER, () => idOf(collection, page))));
    },
    // Astro only publishes the files that a page or a component imports.
    fileOf: ({ path }) =>
      /\.(?:astro|[cm]?[jt]sx?|vue|svelte)$/.test(path) ? 'hidden' : path.endsWith('.mdoc') ? 'page' : 'unlinked',
    staticFileOf: (path) =>
      isInside(`${source}/assets`, path) && !starlight.text('logo.src')?.endsWith(path) ? 'unlinked' : undefined,
    codePages,
    hiddenFrom: ({ data }) => (new Settings(data.sidebar).flag('hidden') ? 'nav' : undefined),
    folderUrlsOf(path) {
      const own = routeOfCollection.get(collections.find(({ folder }) => folder === path) as Collection);
      const list = own?.url.replace(/\[.*/, '');
      const hasList = routes.some(({ url }) => url === `${list}[page]/`) || codePages.some(([, url]) => url === list);
      return list && hasList ? [list] : [];
    },
    termUrlsOf({ taxonomy, name }) {
      const route = routes.find(
        ({ parameters: [first = ''] }) => taxonomy.startsWith(first.replace(/y$/, '')) && first.length > 2,
      );
      if (!route || name === null) return [];
      const slug = project.matches(route.path, /slugify|getUniqueTags|kebab/i) ? githubSlug(name) : name;
      return [joinUrl(route.url.replace(/\[\w+\]/, () => slug).replace(PARAMETER, ''))];
    },
    redirects: (pages) => [
      ...site
        .entries('redirects')
        .filter(([old]) => !old.includes('['))
        .map(([old, target]): [string, string] => [old, target.text('', 'destination') ?? '']),
      ...(docs
        ? fallbacksOf(
            locales,
            pages.filter(({ path }) => isInside(docs.folder, path)).map((page) => idOf(docs, page)),
          )
        : []),
    ],
    nav(_, language) {
      const locale = locales.find((each) => codeOf(each) === language) ?? locales[0];
      return docs ? sidebarOf(starlight.key('sidebar'), docs.folder, locale) : [];
    },
    isPost: ({ path }) => !docs || !isInside(docs.folder, path) || path.includes('/blog/'),
    hasStorageFolders: !docs,
    templates: ['layouts', 'components', 'styles'].map((name) => `${source}/${name}`),
    plugins: module.packages.filter((name) => PLUGIN_TO_PORT.test(name)),
    notes: () => [
      ...others
        .filter((each) => !collections.includes(each))
        .map(({ folder }) => `No route was found for ${project.labelOf(folder)}/, so it is not published.`),
      ...routes
        .filter(
          (route) =>
            ![...routeOfCollection.values()].includes(route) &&
            !route.parameters.some((name) => /^(?:page|tag)/.test(name)),
        )
        .map(
          ({ path }) =>
            `${project.labelOf(path)} generated pages that are now missing. Add those pages with a gen script.`,
        ),
    ],
  };
}

/** Astro, with its content collections and its theme for docs, Starlight. */
export const astro: Importer = {
  name: 'Astro',
  detect: (project) => project.find(/^astro\.config\.[cm]?[jt]s$/),
  read,
};
