import { posix } from 'node:path';
import { folderOf, withoutExtension } from '../../base/locations.ts';
import { decodePath, isExternal } from '../../base/url-paths.ts';
import { type ListedLink, parseLinkList } from '../../markdown/link-list.ts';
import type { Importer, OldSite } from '../old-site.ts';
import { cleanFolder, joinUrl, stemOf, subpath } from '../paths.ts';
import type { Project } from '../project.ts';

const BUILT_IN_PLUGIN = /^(?:html|links|index|katex|mermaid|admonish|toc)$/;

function read(project: Project, configFile: string): OldSite {
  const site = project.read(configFile);
  const html = site.at('output.html');
  const source = cleanFolder(site.text('book.src') ?? 'src');
  const summary = `${source}/SUMMARY.md`;
  const pathsIn = (links: readonly ListedLink[]): string[] =>
    links.flatMap(({ url, children }) => [...(url ? [posix.join(source, decodePath(url))] : []), ...pathsIn(children)]);
  const listed = new Set(pathsIn(parseLinkList(project.text(summary))));
  const urlOf = (path: string): string => {
    const inner = subpath(source, path) ?? '';
    return joinUrl(/^readme$/i.test(stemOf(inner)) ? `${folderOf(inner)}/` : `${withoutExtension(inner)}.html`);
  };
  const [firstChapter] = listed;
  const siteUrl = html.text('site-url') ?? '';
  const host = html.text('cname')?.replace(/^/, 'https://') ?? '';
  return {
    meta: {
      title: site.text('book.title'),
      description: site.text('book.description'),
      url: /^https?:/.test(siteUrl) ? siteUrl : host + joinUrl(siteUrl),
      author: site.texts('book.authors').join(', ') || undefined,
      language: site.text('book.language'),
      editUrl: html.text('edit-url-template')?.replace(/\{path\}$/, () => `${source}/`),
    },
    content: [source],
    output: site.text('build.build-dir') ?? 'book',
    options: {
      search: html.flag('search.enable') ?? true,
      markdown: {
        typography: html.flag('smart-punctuation') ?? html.flag('curly-quotes') ?? true,
        texDelimiters: html.flag('mathjax-support'),
        hiddenLines: true,
        escapes: true,
      },
    },
    urlsOf({ path }) {
      if (subpath(source, path) === '404.md') return ['/404.html'];
      if (!listed.has(path)) return null;
      // The first chapter is also the home page, unless another file is.
      const isHome = path === firstChapter && ![...listed].some((each) => /^\/(?:index\.html)?$/.test(urlOf(each)));
      return isHome ? ['/', urlOf(path)] : [urlOf(path)];
    },
    redirects: () =>
      html
        .entries('redirect')
        .filter(([old]) => !old.includes('#'))
        .map(([old, target]) => {
          const url = target.text() ?? '';
          return [joinUrl(old), isExternal(url) || url.startsWith('/') ? url : joinUrl(folderOf(old), url)];
        }),
    nav: () => (listed.size > 0 ? summary : []),
    isPost: () => false,
    notes: () => [
      (html.has('code.hidelines') ||
        [...listed].some((path) => project.matches(path, /^\s*(?:```|~~~).*hidelines=/m))) &&
        'Code lines that "hidelines" hid are now visible, except in Rust code. Remove those lines.',
    ],
    templates: [html.text('theme') ?? 'theme'],
    plugins: [...site.keys('preprocessor'), ...site.keys('output')].filter((name) => !BUILT_IN_PLUGIN.test(name)),
  };
}

export const mdbook: Importer = { name: 'mdBook', detect: (project) => project.find(/^book\.toml$/), read };
