import { posix } from 'node:path';
import { folderOf, withoutExtension } from '../../base/locations.ts';
import { decodePath, isExternal } from '../../base/url-paths.ts';
import type { Importer, OldSite } from '../old-site.ts';
import { below, folderFrom, stemOf, urlFrom } from '../paths.ts';
import type { Project } from '../project.ts';

const CHAPTER = /\]\(\s*(?:<([^>]+)>|((?:[^()\s]|\([^()]*\))+))\s*\)/g;

function read(project: Project, sign: string): OldSite {
  const site = project.read(sign);
  const html = site.at('output.html');
  const source = folderFrom(site.text('book.src') ?? 'src');
  const summary = project.text(`${source}/SUMMARY.md`).replace(/<!--[\s\S]*?-->/g, '');
  const chapters = [...summary.matchAll(CHAPTER)].map(([, inBrackets, plain]) =>
    posix.join(source, decodePath(inBrackets ?? plain ?? '')),
  );
  const listed = new Set(chapters);
  const host = html.text('cname')?.replace(/^/, 'https://') ?? '';
  return {
    meta: {
      title: site.text('book.title'),
      description: site.text('book.description'),
      url: /^https?:/.test(html.text('site-url') ?? '')
        ? html.text('site-url')
        : host + urlFrom(html.text('site-url') ?? ''),
      author: site.texts('book.authors').join(', ') || undefined,
      language: site.text('book.language'),
      editUrl: html.text('edit-url-template')?.replace(/\{path\}$/, () => `${source}/`),
    },
    content: [source],
    output: site.text('build.build-dir') ?? 'book',
    options: {
      search: html.flag('search.enable') ?? true,
      markdown: { typography: html.flag('smart-punctuation') ?? html.flag('curly-quotes') },
    },
    urlsOf({ path }) {
      const inner = below(source, path) ?? '';
      if (inner === '404.md') return ['/404.html'];
      return listed.has(path)
        ? [urlFrom(/^readme$/i.test(stemOf(inner)) ? `${folderOf(inner)}/` : `${withoutExtension(inner)}.html`)]
        : null;
    },
    redirects: () =>
      html
        .entries('redirect')
        .filter(([old]) => !old.includes('#'))
        .map(([old, target]) => {
          const typed = target.text() ?? '';
          return [urlFrom(old), isExternal(typed) || typed.startsWith('/') ? typed : urlFrom(folderOf(old), typed)];
        }),
    order: () => chapters,
    templates: [html.text('theme') ?? 'theme'],
    plugins: [...site.entries('preprocessor'), ...site.entries('output')]
      .map(([name]) => name)
      .filter((name) => !/^(?:html|links|index|katex|mermaid|admonish|toc)$/.test(name)),
  };
}

/** mdBook. */
export const mdbook: Importer = { name: 'mdBook', signIn: (project) => project.find(/^book\.toml$/), read };
