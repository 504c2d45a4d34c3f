// A program that uses all that this release added to the library, and prints what it gets.
import { readFileSync } from 'node:fs';
import { build, loadSite, SiteError } from 'gen-ssg';

const show = (name, value) => console.log(`${name}: ${JSON.stringify(value)}`);
const urls = (nodes) => nodes.map((node) => node.url);
const now = new Date('2025-01-01');

const site = await loadSite('.', { now, cache: false });
const [english, german] = site.languages;
show('site', { content: site.content, languages: urls(site.languages), isRootFirst: english === site.root });
for (const { path, kind, reason } of site.leftOut) show('leftOut', { path, kind, reason: typeof reason });

const blossom = site.find('diary/2024-04-10-blossom');
const { path, shortTitle, siteTitle, language, languageName, terms, taxonomies, cover, translations } = blossom;
show('node', { path, shortTitle, siteTitle, language, languageName, translations: urls(translations) });
show('terms', { authors: urls(terms.authors), taxonomy: terms.authors[0].taxonomy, all: urls(taxonomies.categories) });
show('cover', { url: cover.url, width: cover.width, height: cover.height, size: site.find('bees.mp3').size });
show('German', { title: german.meta.title, posts: urls(german.posts), found: site.find('Besuch', german).url });
show('methods', {
  query: urls(english.query('.?:post', blossom.tags[0])),
  queryOne: english.queryOne('[title=?]', 'Blossom & "bees"').url,
  closest: blossom.closest('#?', 'diary').url,
  matches: blossom.matches('[author=?]', 'Nobody'),
});

const OPTIONS = {
  permalinks: { diary: '/:name/' },
  urls: { 'cider.md': '/drinks.html' },
  redirects: { '/juice/': 'cider.md' },
  static: ['sketches'],
  gitignore: false,
  newPosts: 'diary',
  markdown: { emoji: false },
  macros: { '\\kg': 'K' },
  taxonomies: ['categories'],
  languages: { en: {}, de: { title: 'Anders' } },
  order: ['visit.md', 'syntax'],
  images: false,
};
const other = await build('.', { ...OPTIONS, now, out: 'other', cache: false });
const output = (file) => readFileSync(`other/${file}`, 'utf8');
show('with options', {
  children: urls(other.site.root.children),
  posts: urls(other.site.root.posts),
  taxonomies: Object.keys(other.site.root.taxonomies),
  titles: other.site.languages.map((root) => root.meta.title),
  gitignore: other.site.find('receipts.md')?.url,
  redirects: output('juice/index.html').includes('/orchard/drinks.html'),
  static: output('gate.txt'),
  markdown: output('syntax/text/index.html').includes(':apple:'),
  macros: output('syntax/math/index.html').includes('<mi>K</mi>'),
  images: output('2024-04-10-blossom/index.html').includes('srcset'),
});

const { pages, files } = await build('.', { now });
show('build', { pages, files });

// A glob that matches nothing is a hint.
for (const pedantic of [false, true]) {
  const error = await build('.', { now, pedantic, ignore: ['absent'] }).then(
    () => null,
    (thrown) => thrown,
  );
  show('pedantic', { pedantic, fails: error instanceof SiteError });
}
