import { posix } from 'node:path';
import { folderOf, withoutExtension } from '../../base/locations.ts';
import { isExternal } from '../../base/url-paths.ts';
import { parseDate } from '../../source/dates.ts';
import { type Data, textOf, textsOf } from '../../source/fields.ts';
import { splitLanguage } from '../../source/languages.ts';
import type { Importer, OldPage, OldSite } from '../old-site.ts';
import { below, folderFrom, formatted, linesMatcher, stemOf, urlFrom } from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';

function slugOf(text: string): string {
  return text
    .replace(/<[^>]*>|[^\p{L}\p{N}_ -]/gu, '')
    .trim()
    .toLowerCase()
    .replaceAll(' ', '-');
}

/** The pages of a `nav`, in which any key is a title. */
function pathsIn(nav: Settings): string[] {
  return nav.items().flatMap((item) => item.text() ?? item.entries().flatMap(([, inner]) => pathsIn(inner)));
}

function read(project: Project, sign: string): OldSite {
  const own = project.read(sign);
  const site = own.has('INHERIT') ? project.read(own.text('INHERIT')).with(own) : own;
  const docs = folderFrom(site.text('docs_dir') ?? 'docs');
  const [plugins, extensions] = [site.named('plugins'), site.named('markdown_extensions')];
  const hasExtension = (name: string): boolean =>
    [...extensions.keys()].some((each) => each.replace('markdown.extensions.', '') === name);
  const isLeftOut = linesMatcher(
    [
      '/templates/',
      site.text('exclude_docs'),
      site.text('draft_docs'),
      ...(plugins.get('exclude')?.texts('glob') ?? []),
    ].join('\n'),
  );
  const ending = site.flag('use_directory_urls') === false ? '.html' : '/';
  const locales =
    plugins
      .get('i18n')
      ?.items('languages')
      .filter((each) => each.flag('build') !== false) ?? [];
  const codes = locales
    .toSorted((left, right) => Number(right.flag('default') ?? 0) - Number(left.flag('default') ?? 0))
    .flatMap((each) => each.text('locale') ?? []);
  const urlOfPath = (path: string): string => {
    const { code, plain } = splitLanguage(
      codes.map((each) => ({ code: each, meta: {}, options: {} })),
      path,
    );
    return urlFrom(
      code === codes[0] ? '' : (code ?? ''),
      /^(?:index|README)$/.test(stemOf(plain)) ? `${folderOf(plain)}/` : withoutExtension(plain) + ending,
    );
  };
  const blog = plugins.get('blog') ?? plugins.get('material/blog');
  const blogFolder = folderFrom(blog?.text('blog_dir') ?? 'blog');
  const posts = folderFrom((blog?.text('post_dir') ?? '{blog}/posts').replace('{blog}', blogFolder));
  const inBlog = (key: string, usual: string, values: Data): string =>
    urlFrom(
      blogFolder,
      (blog?.text(key) ?? usual).replace(/\{(\w+)\}/g, (_, token: string) => String(values[token] ?? '')) + ending,
    );
  const postUrlOf = ({ path, data, title, date }: OldPage): string => {
    const created = parseDate(new Settings(data).text('date.created') ?? '', null);
    return inBlog('post_url_format', '{date}/{slug}', {
      date: formatted(typeof created === 'string' ? date : created, blog?.text('post_url_date_format') ?? 'yyyy/MM/dd'),
      slug: textOf(data.slug) ?? slugOf(title),
      file: stemOf(path),
      categories: slugOf(textsOf(data.categories)[0] ?? ''),
    });
  };
  const inDocs = (target: string): string => (isExternal(target) ? target : posix.join(docs, target));
  /** What the plug-ins awesome-pages and literate-nav read in a folder. */
  const navigationIn = (folder: string): string[] => {
    const listed = project.read(project.find(/^\.(?:pages|nav\.yml)$/, folder));
    const literate = plugins.has('literate-nav')
      ? project.text(`${folder}/${plugins.get('literate-nav')?.text('nav_file') ?? 'SUMMARY.md'}`)
      : '';
    return [...pathsIn(listed.key('nav')), ...(literate.match(/(?<=^\s*[-*] \[.*\]\()[^)]+/gm) ?? [])].map((path) =>
      posix.join(folder, path),
    );
  };
  const nav = site.key(site.has('nav') ? 'nav' : 'pages');
  const [repository, editPath] = [site.text('repo_url'), site.text('edit_uri')];
  return {
    meta: {
      title: site.text('site_name'),
      description: site.text('site_description'),
      url: site.text('site_url'),
      author: site.text('site_author'),
      language: codes[0] ?? site.text('theme.language', 'theme.locale'),
      logo: site.text('theme.logo')?.replace(/^(?!\w+:|\/)/, '/'),
      editUrl:
        repository && editPath
          ? `${isExternal(editPath) ? '' : repository.replace(/\/?$/, '/')}${editPath.replace(/^\/|\/$/g, '')}/`
          : undefined,
    },
    content: [docs],
    output: site.text('site_dir') ?? 'site',
    newPosts: blog && `${docs}/${posts}`,
    taxonomies: blog ? ['categories'] : [],
    languages: Object.fromEntries(codes.map((code) => [code, {}])),
    options: {
      search: plugins.has('search') || !site.has('plugins'),
      markdown: { typography: hasExtension('smarty'), breaks: hasExtension('nl2br') },
    },
    urlsOf(page) {
      const path = below(docs, page.path) ?? '';
      if (isLeftOut(path) || (stemOf(path) === 'README' && project.has(`${folderOf(page.path)}/index.md`))) return null;
      return [blog && below(posts, path) ? postUrlOf(page) : urlOfPath(path)];
    },
    fileOf: ({ path }) =>
      isLeftOut(below(docs, path) ?? '') || below(site.text('theme.custom_dir') ?? '/', path) ? 'hidden' : undefined,
    homeUrlsOf: () => (plugins.has('rss') ? ['/feed_rss_created.xml', '/feed_rss_updated.xml'] : []),
    termUrlsOf: ({ taxonomy, name }) =>
      taxonomy === 'categories' && name
        ? [inBlog('categories_url_format', 'category/{slug}', { slug: slugOf(name) })]
        : [],
    archiveUrlOf: (date) =>
      blog && date && blog.flag('archive') !== false
        ? inBlog('archive_url_format', 'archive/{date}', { date })
        : undefined,
    redirects: () =>
      (plugins.get('redirects')?.entries('redirect_maps') ?? []).map(([old, target]) => [
        urlOfPath(old),
        inDocs(target.text() ?? ''),
      ]),
    order: (pages) => [
      ...pathsIn(nav).map(inDocs),
      ...[...new Set(pages.map(({ path }) => folderOf(path)))].sort().flatMap(navigationIn),
    ],
    menu: () =>
      nav.items().length > 8
        ? []
        : nav.items().map((item) => ({ title: item.entries()[0]?.[0], target: inDocs(pathsIn(item)[0] ?? '') })),
    templates: site.texts('theme.custom_dir'),
    plugins: [
      ...[...plugins.keys()].filter(
        (name) =>
          !/^(?:search|redirects|blog|rss|i18n|minify|tags|exclude|awesome-pages|awesome-nav|literate-nav)$/.test(name),
      ),
      ...site.texts('hooks'),
    ],
  };
}

/** MkDocs, with the blog of its Material theme. */
export const mkdocs: Importer = { name: 'MkDocs', signIn: (project) => project.find(/^mkdocs\.ya?ml$/), read };
