import { extensionOf, fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { StaticModule } from '../code/javascript.ts';
import type { Importer, OldSite } from '../old-site.ts';
import { globMatcher, joinUrl, prefixesOf, subpath } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

const BUILT_IN_FILTER = /^(?:removedrafts?|explicitpublish)$/;
/** Plugins whose work gen does not do. */
const PLUGIN_TO_PORT = /citations|comments|roam|oxhugo|encrypt|password/;

/** Version 4 lists calls of plugins by kind, and version 5 lists their sources. Names are in lower case, without dashes. */
function pluginsOf(site: Settings, kind: string): Map<string, Settings> {
  const items = Array.isArray(site.key('plugins').value) ? site.items('plugins') : site.items(`plugins.${kind}`);
  return new Map(
    items
      .filter((item) => item.flag('enabled') !== false)
      .map((item) => [
        (item.text('name', 'source') ?? '').replace(/^.*[./]|#.*|-/g, '').toLowerCase(),
        item.key('options'),
      ]),
  );
}

function read(project: Project, configFile: string): OldSite {
  const isVersion4 = configFile.endsWith('.ts');
  const site = isVersion4
    ? project.settingsOf(configFile, new StaticModule(project, configFile, /^Plugin\./).exported('default'))
    : project.read(configFile);
  const [transformers, filters] = [pluginsOf(site, 'transformers'), pluginsOf(site, 'filters')];
  if (
    isVersion4 &&
    (!site.isKnown('plugins.filters') || [...filters.keys()].some((name) => !BUILT_IN_FILTER.test(name)))
  )
    project.mayHidePages(configFile, 'plugins.filters');
  const ignored = project.exclusionsAt(configFile, site, 'configuration.ignorePatterns');
  const isIgnored = globMatcher(ignored);
  const slugOf = (path: string): string => {
    const slug = path.replace(/\s/g, '-').replaceAll('&', '-and-').replaceAll('%', '-percent').replace(/[?#]/g, '');
    return joinUrl(isVersion4 ? slug : slug.toLowerCase());
  };
  /** Quartz writes `a.html`, and links to it as `/a`. */
  const urlsAt = (stem: string): string[] =>
    /^_?index$/.test(fileNameOf(stem)) ? [slugOf(`${folderOf(stem)}/`)] : [slugOf(`${stem}/`), slugOf(`${stem}.html`)];
  const inContent = (path: string): string => subpath('content', path) ?? '';
  const host = site.text('configuration.baseUrl');
  return {
    meta: {
      title: site.text('configuration.pageTitle'),
      url: host?.replace(/^(?!https?:)/, 'https://'),
      language: site.text('configuration.locale'),
    },
    content: ['content'],
    output: 'public',
    static: { 'quartz/static': '/static/' },
    ignore: ignored.map((glob) => `content/${glob}`),
    options: {
      search: true,
      gitignore: true,
      // With this, a note that is added later stays private too.
      cascade: filters.has('explicitpublish') ? [{ publish: false, target: { kind: 'page' } }] : undefined,
      markdown: { inlineTags: true, typography: true, breaks: transformers.has('hardlinebreaks') },
    },
    urlsOf({ path, data }) {
      const [inner, values] = [inContent(path), new Settings(data)];
      // The option `cascade` hides the other notes. It does not reach an index page, and gen would accept `yes`.
      const needsIgnoring = /^_?index\./.test(fileNameOf(path)) || values.flag('publish');
      const isHidden = filters.has('explicitpublish') && String(data.publish) !== 'true' && needsIgnoring;
      if (isIgnored(inner) || isHidden) return null;
      const aliases = ['aliases', 'alias', 'permalink'].flatMap((key) => values.texts(key));
      return [withoutExtension(inner), ...aliases].flatMap(urlsAt);
    },
    fileOf({ path }) {
      if (isIgnored(inContent(path)) || /^\.(?:canvas|base)$/.test(extensionOf(path))) return 'hidden';
      return slugOf(inContent(path)) === `/${inContent(path)}` ? undefined : { url: slugOf(inContent(path)) };
    },
    folderUrlsOf: (path) => [slugOf(`${inContent(path)}/`)],
    homeUrlsOf: () => ['/index.xml'],
    termUrlsOf({ taxonomy, name }) {
      // The tag `a/b` also gave `a` a page.
      const names = taxonomy === 'tags' ? prefixesOf((name ?? 'index').split('/')) : [];
      return names.reverse().flatMap((each) => urlsAt(`tags/${each}`));
    },
    isPost: ({ path }) => /\/(?:posts?|blog|articles)\//i.test(path),
    notes: (pages) => [
      transformers.get('crawllinks')?.flag('prettyLinks') !== false &&
        pages.some(({ path }) => project.matches(path, /(?<!!)\[\[[^\]|#]*\/[^\]|]*\]\]/)) &&
        'A wikilink such as [[notes/a]] now shows its whole path. Write [[a]] or [[notes/a|a]] to shorten it.',
    ],
    templates: ['quartz.layout.ts', 'quartz/styles/custom.scss'],
    plugins: [...transformers.keys()].filter((name) => PLUGIN_TO_PORT.test(name)),
  };
}

/** Quartz 4 and 5. Version 3 was a theme for Hugo. */
export const quartz: Importer = {
  name: 'Quartz',
  detect: (project) =>
    project.find(/^quartz\.config\.ya?ml$/) ?? project.find(/^quartz\.config\.(?:ts|default\.yaml)$/),
  read,
};
