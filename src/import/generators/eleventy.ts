import { posix } from 'node:path';
import { getOrInsert, lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { FEED_FILE } from '../../features/redirects.ts';
import { type Data, isData } from '../../source/fields.ts';
import type { PageDate } from '../../source/page-date.ts';
import { IMAGE_FILE } from '../../tree/links/media.ts';
import { StaticModule } from '../code/javascript.ts';
import { nestMenu } from '../nest-menu.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import { cleanFolder, dasherize, formatDate, globMatcher, joinUrl, strftime, subpath, toAscii } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const TEMPLATE = /\.(?:njk|liquid|webc|hbs|ejs|pug|html|11ty\.[cm]?js)$/;
const DATE_IN_NAME = /\d{4}-\d\d-\d\d-(?=.)/;
const REPLACEMENTS: Data = { '&': ' and ', ä: 'ae', ö: 'oe', ü: 'ue' };

function slugOf(text: string): string {
  const replaced = text
    .toLowerCase()
    .replace(/[&äöü]/g, (character) => String(REPLACEMENTS[character]))
    .replace(/(?<=[a-z\d])['’](?=[ts]\b)/g, '');
  return dasherize(replaced.replace(/[À-ԯ]/g, toAscii).toLowerCase(), /[^a-z\d]/);
}

/** Applies a Liquid or Nunjucks filter. Returns undefined for one that is not supported. */
function applyFilter(value: string | undefined, filter: string, date: PageDate | null): string | undefined {
  const [, name = '', argument = ''] = /^(\w+)(?:[:(]\s*["'](.*?)["'])?/.exec(filter) ?? [];
  if (name === 'date' && argument.includes('%')) return strftime(date, argument, 'utc');
  if (name === 'date' && argument) return formatDate(date, argument.replaceAll('Y', 'y').replaceAll('D', 'd'), 'utc');
  if (value === undefined || name === 'safe' || name === 'url') return value;
  if (name === 'slug' || name === 'slugify') return slugOf(value);
  return name === 'lower' || name === 'downcase' ? value.toLowerCase() : undefined;
}

/** Renders each `{{ name | filter }}` of a permalink. Returns null if it uses any other template syntax. */
function render(template: string, values: Settings, date: PageDate | null): string | null {
  const rendered = template.replace(/\{\{-?(.*?)-?\}\}/g, (tag, expression: string) => {
    const [name = '', ...filters] = expression.split('|').map((part) => part.trim());
    return filters.reduce((value, filter) => applyFilter(value, filter, date), values.text(name)) ?? tag;
  });
  return /\{[{%]/.test(rendered) ? null : rendered;
}

function read(project: Project, configFile: string): OldSite {
  const module = new StaticModule(project, configFile === 'package.json' ? 'eleventy.config.js' : configFile);
  const site = project.settingsOf(configFile, module.exported('config') ?? module.exported('default'));
  const callsOf = (name: string): Settings[] =>
    module.callsOf(name).map((values) => project.settingsOf(configFile, { [name]: values }).key(name));
  const folderFor = (key: string, call: string, fallback: string): string =>
    cleanFolder(callsOf(call)[0]?.texts()[0] ?? site.text(`dir.${key}`) ?? fallback);
  const input = folderFor('input', 'setInputDirectory', '.');
  const includes = posix.join(input, folderFor('includes', 'setIncludesDirectory', '_includes'));
  const layouts = posix.join(input, folderFor('layouts', 'setLayoutsDirectory', '_includes'));
  const dataFolder = posix.join(input, folderFor('data', 'setDataDirectory', '_data'));
  const globalData = project.read(project.find(/^(?:metadata|meta|site)\.(?:json|[cm]?js|ya?ml)$/, dataFolder));
  const ignored = [...new Set(['.', input])].flatMap((folder) => {
    const lines = project.text(`${folder}/.eleventyignore`).split('\n');
    return lines.filter((line) => /^[^#\s]/.test(line)).map((line) => posix.join(folder, line.trim()));
  });
  for (const call of callsOf('ignores.add')) ignored.push(...call.texts());
  if (callsOf('ignores.add').some((call) => !call.isKnown(''))) project.mayHidePages(configFile, 'ignores.add');
  // The usual preprocessor only drops drafts, as gen does.
  if (callsOf('addPreprocessor').some((call) => !/^drafts?$/.test(call.texts()[0] ?? '')))
    project.mayHidePages(configFile, 'addPreprocessor');
  if (callsOf('addGlobalData').some((call) => /permalink/.test(call.items()[0]?.text() ?? '')))
    project.mayHidePages(configFile, 'the global permalink');
  const isIgnored = globMatcher([...ignored, includes, layouts, dataFolder]);
  const copies = callsOf('addPassthroughCopy').flatMap((call) => {
    const [first = call] = call.items();
    const path = first.text();
    const pairs =
      path === undefined
        ? first.entries().map(([from, to]) => [from, to.text() ?? from])
        : [[path, subpath(input, cleanFolder(path)) ?? path]];
    return pairs.map(([from = '', to = '']) => ({
      from: cleanFolder(from.replace(/\/\*{1,2}(?:\/\*)?$/, '')),
      to: joinUrl(to.replace(/\/\*.*/, '')),
    }));
  });
  const isCopied = globMatcher(copies.map(({ from }) => from));
  const isCopiedFolder = ({ from }: { from: string }): boolean =>
    project.list(from).length > 0 && from !== input && !from.startsWith('node_modules');
  const folderData = new Map<string, Settings>();
  const dataAt = (stem: string): Settings =>
    getOrInsert(folderData, stem, () =>
      ['json', '11tydata.json', '11tydata.js', '11tydata.cjs', '11tydata.mjs']
        .filter((extension) => project.has(`${stem}.${extension}`))
        .reduce((under, extension) => project.read(`${stem}.${extension}`, under), new Settings({})),
    );
  const dataOf = ({ path, data }: OldPage): Settings => {
    const names = path.split('/').slice(0, -1);
    // The directory data file of `a/b/` is `a/b/b.json`.
    const stems = names.map((name, index) => [...names.slice(0, index + 1), name].join('/'));
    const layers = [...stems, withoutExtension(path)].map(dataAt);
    const nearest = layers.findLast((layer) => layer.has('permalink') || layer.has('eleventyComputed.permalink'));
    return (nearest ?? new Settings({})).with(new Settings(data));
  };
  const urlsOf = (page: OldPage, extra: Data = {}): string[] | null => {
    const data = dataOf(page);
    if (isIgnored(page.path) || data.flag('permalink') === false) return null;
    const stem = withoutExtension(subpath(input, page.path) ?? '').replace(/\.11ty$/, '');
    const filePathStem = joinUrl(folderOf(stem), fileNameOf(stem).replace(DATE_IN_NAME, ''));
    const fileSlug = fileNameOf(filePathStem.replace(/\/index$/, '')).replace(DATE_IN_NAME, '');
    const values = data.with(new Settings({ ...extra, page: { fileSlug, filePathStem } }));
    const permalink = data.text('permalink', 'eleventyComputed.permalink');
    // A permalink that is code can also be false.
    const computed = ['permalink', 'eleventyComputed.permalink'].find((key) => !data.isKnown(key));
    const isConditional = /\bfalse\b/.test(permalink ?? '');
    if (computed || isConditional)
      project.mayHidePages(computed ? folderOf(page.path) || '.' : page.path, computed ?? 'permalink');
    if (computed && permalink === undefined) return [];
    if (permalink === undefined)
      return [joinUrl(['index', fileNameOf(folderOf(stem))].includes(fileNameOf(stem)) ? folderOf(stem) : stem, '/')];
    const rendered = render(permalink, values, page.date);
    return rendered === null ? [] : [joinUrl(rendered)];
  };
  // Tag pages come from a template that paginates over the collections.
  const tagTemplate = lazy(() =>
    project
      .list(input)
      .filter((name) => TEMPLATE.test(name))
      .map((name) => posix.join(input, name))
      .map((path) => ({ path, data: project.frontMatterOf(path), title: '', date: null }))
      .find(({ data }) => /^collections(?:\.tag\w*)?$/.test(new Settings(data).text('pagination.data') ?? '')),
  );
  const navigationOf = (pages: readonly OldPage[]): OldPage[] => {
    const orderOf = ({ data }: OldPage): number => Number(new Settings(data).text('eleventyNavigation.order') ?? 0);
    return pages.filter(({ data }) => data.eleventyNavigation).sort((left, right) => orderOf(left) - orderOf(right));
  };
  const pluginOptions = module.callsOf('addPlugin').map(([, options]) => new Settings(isData(options) ? options : {}));
  const feed = pluginOptions.find((options) => options.has('outputPath') && !globalData.has('title'));
  const metadata = feed ? globalData.with(feed.key('metadata')) : globalData;
  return {
    meta: {
      title: metadata.text('title', 'siteName', 'name'),
      description: metadata.text('description', 'siteDescription', 'subtitle'),
      url: metadata.text('url', 'base')?.replace(/(?<=\/\/[^/]+)\/?$/, () => joinUrl(site.text('pathPrefix') ?? '')),
      author: metadata.text('author.name', 'author'),
      language: metadata.text('language', 'lang'),
    },
    content: [input],
    output: folderFor('output', 'setOutputDirectory', '_site'),
    static: Object.fromEntries(copies.filter(isCopiedFolder).map(({ from, to }) => [from, joinUrl(to, '/')])),
    options: {
      markdown: { escapes: true },
      gitignore: callsOf('setUseGitIgnore')[0]?.items()[0]?.flag() ?? (project.has('.gitignore') || undefined),
    },
    urlsOf,
    fileOf({ path }) {
      const copy = copies.find(({ from }) => from === path);
      if (copy || isCopied(path)) return copy && { url: copy.to.endsWith('/') ? copy.to + fileNameOf(path) : copy.to };
      if (TEMPLATE.test(path) && !isIgnored(path)) return 'page';
      // Image plugins may publish any image, which the config does not show.
      return isIgnored(path) ? 'hidden' : IMAGE_FILE.test(path) ? undefined : 'unlinked';
    },
    homeUrlsOf: () =>
      pluginOptions
        .flatMap((options) => options.texts('outputPath'))
        .filter((path) => FEED_FILE.test(path))
        .map((path) => joinUrl(path)),
    termUrlsOf({ taxonomy, name }) {
      const template = taxonomy === 'tags' && name !== null ? tagTemplate() : undefined;
      if (!template) return [];
      return urlsOf(template, { [new Settings(template.data).text('pagination.alias') ?? 'tag']: name }) ?? [];
    },
    order: (pages) => navigationOf(pages).map(({ path }) => path),
    hiddenFrom: ({ data }) => (data.eleventyExcludeFromCollections === true ? 'lists' : undefined),
    hasStorageFolders: true,
    menu(pages) {
      const entries = navigationOf(pages).map(({ path, data }) => {
        const entry = new Settings(data.eleventyNavigation);
        return {
          id: entry.text('key') ?? '',
          parent: entry.text('parent'),
          title: entry.text('title', 'key'),
          target: entry.text('url') ?? path,
        };
      });
      return nestMenu(entries);
    },
    notes: () => [
      input === '.' &&
        'While you use both generators, add dist and theme to .eleventyignore. Otherwise Eleventy treats their files as templates.',
    ],
    templates: [includes, layouts],
    plugins: module.packages.filter(
      (name) =>
        /eleventy-|markdown-it-/.test(name) && !/-(?:rss|syntaxhighlight|navigation|img|anchor|footnote)$/.test(name),
    ),
  };
}

export const eleventy: Importer = {
  name: 'Eleventy',
  detect: (project) =>
    project.find(/^(?:\.eleventy|eleventy\.config)\.[cm]?[jt]s$/) ??
    (project.matches(project.find(/^package\.json$/), /"@11ty\/eleventy":/) && project.has('_includes')
      ? 'package.json'
      : undefined),
  read,
};
