import { posix } from 'node:path';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { isExternal } from '../../base/url-paths.ts';
import { type Data, textOf, textsOf } from '../../source/fields.ts';
import { languageCodeOf, splitLanguage } from '../../source/languages.ts';
import type { Importer, MenuLink, OldPage, OldSite } from '../old-site.ts';
import {
  cleanFolder,
  formatDate,
  fromRoot,
  gitignoreMatcher,
  globMatcher,
  isInside,
  joinUrl,
  stemOf,
  subpath,
  tryDate,
  tryRegExp,
} from '../paths.ts';
import type { Project } from '../project.ts';
import { Settings } from '../settings.ts';
import { navReader, unreadNavFiles } from './mkdocs/nav.ts';

const BUILT_IN_PLUGIN =
  /^(?:search|redirects|blog|rss|i18n|minify|tags|exclude|awesome-pages|awesome-nav|literate-nav|section-index)$/;

/** The extensions whose syntax gen reads. */
const READ_EXTENSION = new RegExp(
  `^(?:${'admonition attr_list codehilite def_list extra fenced_code footnotes md_in_html meta nl2br sane_lists smarty tables toc mdx_include mdx_math mdx_truly_sane_lists markdown_include.include callouts github-callouts'.replaceAll(' ', '|')}` +
    `|pymdownx\\.(?:${'arithmatex betterem blocks.admonition blocks.details blocks.tab details emoji extra highlight mark snippets superfences tabbed tasklist'.replaceAll(' ', '|')}))$`,
);

function slugOf(text: string): string {
  const words = text.replace(/<[^>]*>|[^\p{L}\p{N}_ -]/gu, '').trim();
  return words.toLowerCase().replaceAll(' ', '-');
}

function firstTargetOf({ target, children: [first] = [] }: MenuLink): string | undefined {
  return target ?? (first && firstTargetOf(first));
}

function read(project: Project, configFile: string): OldSite {
  const own = project.read(configFile);
  const site = own.has('INHERIT') ? project.read(own.text('INHERIT')).with(own) : own;
  const docs = cleanFolder(site.text('docs_dir') ?? 'docs');
  const [plugins, extensions] = [site.named('plugins'), site.named('markdown_extensions')];
  const extensionNames = [...extensions.keys()].map((name) => name.replace(/^markdown\.extensions\.|:$/g, ''));
  const hasExtension = (name: string): boolean => extensionNames.includes(name);
  const regexes = (plugins.get('exclude')?.texts('regex') ?? []).map((source) => tryRegExp(`^(?:${source})`));
  if (regexes.includes(null)) project.mayHidePages(configFile, 'exclude.regex');
  if (project.matches(configFile, /^(?:exclude|draft)_docs: *!/m)) project.mayHidePages(configFile, 'exclude_docs');
  const excluded = [site.text('exclude_docs'), site.text('draft_docs')];
  const isIgnored = gitignoreMatcher(['/templates/', ...excluded].join('\n'));
  // In the globs of the plugin exclude, `*` also matches a slash.
  const isInGlobs = globMatcher(
    (plugins.get('exclude')?.texts('glob') ?? []).map((glob) => glob.replace(/^\*(?!\*)/, '**/*')),
  );
  const isExcluded = (path: string): boolean =>
    isIgnored(path) || isInGlobs(path) || regexes.some((regex) => regex?.test(path));
  const suffix = site.flag('use_directory_urls') === false ? '.html' : '/';
  const codes = (plugins.get('i18n')?.items('languages') ?? [])
    .filter((each) => each.flag('build') !== false)
    .sort((left, right) => Number(right.flag('default') ?? 0) - Number(left.flag('default') ?? 0))
    .flatMap((each) => each.text('locale') ?? []);
  const languages = codes.map((code) => ({ code, meta: {}, options: {} }));
  const urlOfPath = (path: string): string => {
    const { code, plain } = splitLanguage(languages, path);
    const url = /^(?:index|README)$/.test(stemOf(plain)) ? `${folderOf(plain)}/` : withoutExtension(plain) + suffix;
    return joinUrl(code === codes[0] ? '' : (code ?? ''), url);
  };
  const blog = plugins.get('blog') ?? plugins.get('material/blog');
  const blogFolder = cleanFolder(blog?.text('blog_dir') ?? 'blog');
  const posts = cleanFolder((blog?.text('post_dir') ?? '{blog}/posts').replace('{blog}', blogFolder));
  const blogUrl = (key: string, fallback: string, values: Data): string => {
    const path = (blog?.text(key) ?? fallback).replace(/\{(\w+)\}/g, (_, token: string) => String(values[token] ?? ''));
    return joinUrl(blogFolder, path + suffix);
  };
  const postUrlOf = ({ path, data, title, date }: OldPage): string => {
    const created = tryDate(new Settings(data).text('date.created'));
    return blogUrl('post_url_format', '{date}/{slug}', {
      date: formatDate(created ?? date, blog?.text('post_url_date_format') ?? 'yyyy/MM/dd'),
      slug: textOf(data.slug) ?? slugOf(title),
      file: stemOf(path),
      categories: slugOf(textsOf(data.categories)[0] ?? ''),
    });
  };
  const inDocs = (target: string): string => (isExternal(target) ? target : posix.join(docs, target));
  const features = site.texts('theme.features');
  const literate = plugins.get('literate-nav');
  const navFile = literate && (literate.text('nav_file') ?? 'SUMMARY.md');
  const hasSectionPages = features.includes('navigation.indexes') || plugins.has('section-index');
  const navOf = navReader(project, { docs, hasSectionPages, navFile });
  const nav = navOf(site.key(site.has('nav') ? 'nav' : 'pages'));
  const [repository, editPath] = [site.text('repo_url'), site.text('edit_uri')];
  return {
    meta: {
      title: site.text('site_name'),
      description: site.text('site_description'),
      url: site.text('site_url'),
      author: site.text('site_author'),
      language: codes[0] ?? site.text('theme.language', 'theme.locale'),
      logo: fromRoot(site.text('theme.logo')),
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
      search: plugins.has('search') || plugins.has('material/search') || !site.has('plugins'),
      markdown: {
        typography: hasExtension('smarty'),
        breaks: hasExtension('nl2br'),
        texDelimiters: hasExtension('pymdownx.arithmatex') || hasExtension('mdx_math'),
      },
    },
    urlsOf(page) {
      const path = subpath(docs, page.path) ?? '';
      if (fileNameOf(path) === navFile) return null;
      if (isExcluded(path) || (stemOf(path) === 'README' && project.has(`${folderOf(page.path)}/index.md`)))
        return null;
      return [blog && subpath(posts, path) ? postUrlOf(page) : urlOfPath(path)];
    },
    fileOf: ({ path }) =>
      isExcluded(subpath(docs, path) ?? '') || subpath(site.text('theme.custom_dir') ?? '/', path)
        ? 'hidden'
        : undefined,
    homeUrlsOf: () => (plugins.has('rss') ? ['/feed_rss_created.xml', '/feed_rss_updated.xml'] : []),
    termUrlsOf: ({ taxonomy, name }) =>
      taxonomy === 'categories' && name
        ? [blogUrl('categories_url_format', 'category/{slug}', { slug: slugOf(name) })]
        : [],
    archiveUrlOf: (date) =>
      blog && date && blog.flag('archive') !== false
        ? blogUrl('archive_url_format', 'archive/{date}', { date })
        : undefined,
    redirects: () =>
      (plugins.get('redirects')?.entries('redirect_maps') ?? []).map(([old, target]) => [
        urlOfPath(old),
        inDocs(target.text() ?? ''),
      ]),
    nav: (_, language) => {
      const own = plugins
        .get('i18n')
        ?.items('languages')
        .find((each) => languageCodeOf(each.text('locale') ?? '') === language);
      return language === null ? nav : own?.has('nav') ? navOf(own.key('nav')) : [];
    },
    isPost: ({ path }) => blog !== undefined && isInside(`${docs}/${posts}`, path),
    menu: () =>
      features.includes('navigation.tabs')
        ? nav.map((link) => ({ title: link.title, target: firstTargetOf(link) }))
        : [],
    notes() {
      const files = unreadNavFiles(project, docs).join(', ');
      const unread = extensionNames.filter((name) => !READ_EXTENSION.test(name)).join(', ');
      return [
        unread !== '' &&
          `gen does not support these Markdown extensions: ${unread}. Check the pages that use their syntax.`,
        files !== '' &&
          `Settings such as "hide" and "order" were not imported from ${files}. Use "nav: false" and "sort" in a _data.yaml in the same folder.`,
      ];
    },
    templates: site.texts('theme.custom_dir'),
    plugins: [...[...plugins.keys()].filter((name) => !BUILT_IN_PLUGIN.test(name)), ...site.texts('hooks')],
  };
}

/** MkDocs, with the blog of its Material theme. */
export const mkdocs: Importer = { name: 'MkDocs', detect: (project) => project.find(/^mkdocs\.ya?ml$/), read };
