import { posix } from 'node:path';
import { getOrInsert, lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { FEED_FILE } from '../../features/redirects.ts';
import { type Data, isData } from '../../source/fields.ts';
import { splitFrontMatter } from '../../source/front-matter/split.ts';
import type { PageDate } from '../../source/page-date.ts';
import { IMAGE_FILE } from '../../tree/links/media.ts';
import { readJavaScript } from '../code/javascript.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import { below, folderFrom, formatted, globMatcher, inAscii, strftime, urlFrom, withDashes } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const TEMPLATE = /\.(?:njk|liquid|webc|hbs|ejs|pug|html|11ty\.[cm]?js)$/;
const DATE_IN_NAME = /\d{4}-\d\d-\d\d-(?=.)/;
const SPELT_OUT: Data = { '&': ' and ', ä: 'ae', ö: 'oe', ü: 'ue' };

function slugOf(text: string): string {
  const spelt = text
    .toLowerCase()
    .replace(/[&äöü]/g, (sign) => String(SPELT_OUT[sign]))
    .replace(/(?<=[a-z\d])['’](?=[ts]\b)/g, '');
  return withDashes(spelt.replace(/[À-ԯ]/g, inAscii).toLowerCase(), /[^a-z\d]/);
}

/** A permalink with each `{{ name | filter }}` filled in. Null where it needs more than that. */
function render(template: string, values: Settings, date: PageDate | null): string | null {
  const rendered = template.replace(/\{\{-?(.*?)-?\}\}/g, (typed, expression: string) => {
    const [name = '', ...filters] = expression.split('|').map((part) => part.trim());
    return (
      filters.reduce<string | undefined>((value, filter) => {
        const [, kind = '', argument = ''] = /^(\w+)(?:[:(]\s*["'](.*?)["'])?/.exec(filter) ?? [];
        if (kind === 'date' && argument !== '')
          return argument.includes('%')
            ? strftime(date, argument, 'utc')
            : formatted(
                date,
                argument.replace(/Y|D/g, (letter) => letter.toLowerCase()),
                'utc',
              );
        if (value === undefined || /^(?:safe|url)$/.test(kind)) return value;
        return /^slug(?:ify)?$/.test(kind)
          ? slugOf(value)
          : /^(?:lower|downcase)$/.test(kind)
            ? value.toLowerCase()
            : undefined;
      }, values.text(name)) ?? typed
    );
  });
  return /\{[{%]/.test(rendered) ? null : rendered;
}

function read(project: Project, sign: string): OldSite {
  const module = readJavaScript(project, sign === 'package.json' ? 'eleventy.config.js' : sign);
  const site = project.settingsOf(sign, module.exported('config') ?? module.exported('default'));
  const callsOf = (name: string): Settings[] =>
    module.callsOf(name).map((values) => project.settingsOf(sign, { [name]: values }).key(name));
  const folderFor = (key: string, call: string, usual: string): string =>
    folderFrom(callsOf(call)[0]?.texts()[0] ?? site.text(`dir.${key}`) ?? usual);
  const input = folderFor('input', 'setInputDirectory', '.');
  const [includes, layouts, dataFolder = ''] = [
    ['includes', 'Includes'],
    ['layouts', 'Layouts'],
    ['data', 'Data'],
  ].map(([key = '', name]) =>
    posix.join(input, folderFor(key, `set${name}Directory`, key === 'data' ? '_data' : '_includes')),
  );
  const about = project.read(project.find(/^(?:metadata|meta|site)\.(?:json|[cm]?js|ya?ml)$/, dataFolder));
  const ignored = [
    ...[...new Set(['.', input])].flatMap((folder) =>
      project
        .text(`${folder}/.eleventyignore`)
        .split('\n')
        .filter((line) => /^[^#\s]/.test(line))
        .map((line) => posix.join(folder, line.trim())),
    ),
    ...callsOf('ignores.add').flatMap((call) => call.texts()),
  ];
  const isIgnored = globMatcher([...ignored, includes ?? '', layouts ?? '', dataFolder]);
  const copies = callsOf('addPassthroughCopy').flatMap((call) => {
    const [first = call] = call.items();
    const path = first.text();
    const pairs =
      path === undefined
        ? first.entries().map(([from, to]) => [from, to.text() ?? from])
        : [[path, below(input, folderFrom(path)) ?? path]];
    return pairs.map(([from = '', to = '']) => ({
      from: folderFrom(from.replace(/\/\*{1,2}(?:\/\*)?$/, '')),
      to: urlFrom(to.replace(/\/\*.*/, '')),
    }));
  });
  const isCopied = globMatcher(copies.map(({ from }) => from));
  const isCopiedFolder = ({ from }: { from: string }): boolean =>
    project.list(from).length > 0 && from !== input && !from.startsWith('node_modules');
  const folderData = new Map<string, Settings>();
  const dataAt = (stem: string): Settings =>
    getOrInsert(folderData, stem, () =>
      ['json', '11tydata.json', '11tydata.js', '11tydata.cjs', '11tydata.mjs']
        .filter((ending) => project.has(`${stem}.${ending}`))
        .reduce((under, ending) => project.read(`${stem}.${ending}`, under), new Settings({})),
    );
  const dataOf = ({ path, data }: OldPage): Settings => {
    const folders = path
      .split('/')
      .slice(0, -1)
      .map((name, index, names) => `${names.slice(0, index + 1).join('/')}/${name}`);
    const layers = [...folders, withoutExtension(path)].map(dataAt);
    return (
      layers.findLast((layer) => layer.has('permalink') || layer.has('eleventyComputed.permalink')) ?? new Settings({})
    ).with(new Settings(data));
  };
  const urlsOf = (page: OldPage, extra: Data = {}): string[] | null => {
    const data = dataOf(page);
    if (isIgnored(page.path) || data.flag('permalink') === false) return null;
    const stem = withoutExtension(below(input, page.path) ?? '').replace(/\.11ty$/, '');
    const fileSlug = fileNameOf(stem.replace(/(?:^|\/)index$/, '')).replace(DATE_IN_NAME, '');
    const values = data.with(
      new Settings({
        ...extra,
        page: { fileSlug, filePathStem: urlFrom(folderOf(stem), fileNameOf(stem).replace(DATE_IN_NAME, '')) },
      }),
    );
    const permalink = data.text('permalink', 'eleventyComputed.permalink');
    if (permalink === undefined)
      return [urlFrom(['index', fileNameOf(folderOf(stem))].includes(fileNameOf(stem)) ? folderOf(stem) : stem, '/')];
    const rendered = render(permalink, values, page.date);
    return rendered === null ? [] : [urlFrom(rendered)];
  };
  // A template that pages through all collections makes the pages of tags.
  const tagTemplate = lazy(() =>
    project
      .list(input)
      .filter((name) => TEMPLATE.test(name))
      .map((name) => ({
        path: posix.join(input, name),
        data: splitFrontMatter(project.text(`${input}/${name}`), []).data,
        title: '',
        date: null,
      }))
      .find(({ data }) => /^collections(?:\.tag\w*)?$/.test(new Settings(data).text('pagination.data') ?? '')),
  );
  const navigationOf = (pages: readonly OldPage[]): OldPage[] => {
    const orderOf = ({ data }: OldPage): number => Number(new Settings(data).text('eleventyNavigation.order') ?? 0);
    return pages.filter(({ data }) => data.eleventyNavigation).sort((left, right) => orderOf(left) - orderOf(right));
  };
  const pluginOptions = module.callsOf('addPlugin').map(([, options]) => new Settings(isData(options) ? options : {}));
  const named = about.with(
    pluginOptions.find((options) => options.has('outputPath') && !about.has('title'))?.key('metadata') ?? about,
  );
  return {
    meta: {
      title: named.text('title', 'siteName', 'name'),
      description: named.text('description', 'siteDescription', 'subtitle'),
      url: named.text('url', 'base')?.replace(/(?<=\/\/[^/]+)\/?$/, () => urlFrom(site.text('pathPrefix') ?? '')),
      author: named.text('author.name', 'author'),
      language: named.text('language', 'lang'),
    },
    content: [input],
    output: folderFor('output', 'setOutputDirectory', '_site'),
    static: Object.fromEntries(copies.filter(isCopiedFolder).map(({ from, to }) => [from, urlFrom(to, '/')])),
    options: { markdown: { escapes: true } },
    urlsOf,
    fileOf({ path }) {
      const copy = copies.find(({ from }) => from === path);
      if (copy || isCopied(path)) return copy && { url: copy.to.endsWith('/') ? copy.to + fileNameOf(path) : copy.to };
      if (TEMPLATE.test(path) && !isIgnored(path)) return 'page';
      // Plug-ins pick up pictures in ways that cannot be told from here.
      return isIgnored(path) ? 'hidden' : IMAGE_FILE.test(path) ? undefined : 'unlinked';
    },
    homeUrlsOf: () =>
      pluginOptions
        .flatMap((options) => options.texts('outputPath'))
        .filter((path) => FEED_FILE.test(path))
        .map((path) => urlFrom(path)),
    termUrlsOf({ taxonomy, name }) {
      const template = taxonomy === 'tags' && name !== null ? tagTemplate() : undefined;
      return (
        (template && urlsOf(template, { [new Settings(template.data).text('pagination.alias') ?? 'tag']: name })) ?? []
      );
    },
    order: (pages) => navigationOf(pages).map(({ path }) => path),
    menu: (pages) =>
      navigationOf(pages)
        .map(({ path, data }) => ({ path, entry: new Settings(data.eleventyNavigation) }))
        .filter(({ entry }) => !entry.has('parent'))
        .map(({ path, entry }) => ({ title: entry.text('title', 'key'), target: path })),
    notes: () => [
      input === '.' &&
        'While both are in use, add dist and theme to .eleventyignore, or Eleventy takes them for templates.',
    ],
    templates: [includes ?? '', layouts ?? ''],
    plugins: module.packages.filter(
      (name) =>
        /eleventy-|markdown-it-/.test(name) && !/-(?:rss|syntaxhighlight|navigation|img|anchor|footnote)$/.test(name),
    ),
  };
}

/** Eleventy. */
export const eleventy: Importer = {
  name: 'Eleventy',
  signIn: (project) =>
    project.find(/^(?:\.eleventy|eleventy\.config)\.[cm]?[jt]s$/) ??
    (project.mentions(project.find(/^package\.json$/), /"@11ty\/eleventy":/) && project.has('_includes')
      ? 'package.json'
      : undefined),
  read,
};
