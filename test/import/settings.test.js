import { describe, expect, test } from 'vitest';
import { loadSite } from '../../lib/index.js';
import { holding, messages, page, publish, write } from '../support/sites.js';
import { imported, pathsOf } from './support.js';

// What importers infer from settings alone. The values for Hugo are those of 0.162, and those for mdBook of 0.5.

const mount = (keys, source = 'content', target = 'content') =>
  `[[module.mounts]]\nsource = "${source}"\ntarget = "${target}"\n${keys}\n`;
const LANGUAGES = '[languages.en]\nweight = 1\n[languages.de]\nweight = 2\n';
const PRIVATE = { 'content/a.md': 'Public', 'content/private/b.md': 'SECRET', 'content/private/in/c.md': 'SECRET' };
const quartz = (filters) => `export default { configuration: { pageTitle: 'Q' }, plugins: { filters: [${filters}] } }`;

test.each([
  ['hugo.toml', mount('excludeFiles = ["private/**"]'), PRIVATE],
  ['hugo.toml', mount('excludeFiles = "/private"'), PRIVATE],
  ['hugo.toml', mount("files = ['! private/**']"), PRIVATE],
  ['hugo.toml', mount("files = ['! private/*']"), PRIVATE],
  ['hugo.toml', mount("files = ['**.md']"), PRIVATE],
  ['hugo.toml', mount("includeFiles = ['/a.md']"), PRIVATE],
  [
    'hugo.toml',
    mount('') + mount("files = ['! keys/**']", 'static', 'static'),
    { 'content/a.md': 'Public', 'static/a.txt': '', 'static/keys/b.txt': 'SECRET' },
  ],
  ['hugo.toml', '[[cascade]]\ndraft = true\n[cascade.target]\npath = "/private/**"', PRIVATE],
  ['hugo.toml', '[cascade.build]\nrender = "link"\n[cascade._target]\npath = "/priv**"', PRIVATE],
  ['hugo.toml', '', { 'content/a.md': 'Public', 'content/b.md': page('build: { render: link }', 'SECRET') }],
  ['hugo.toml', `${LANGUAGES}disabled = true`, { 'content/a.md': 'Public', 'content/a.de.md': 'SECRET' }],
  [
    'hugo.toml',
    '[[cascade]]\ndraft = true\ntarget.path = "/wip/**"',
    { 'content/a.md': 'Public', 'content/wip/trip/index.md': '', 'content/wip/trip/in/a.pdf': 'SECRET' },
  ],
  [
    'book.toml',
    '',
    {
      'src/SUMMARY.md': '[A](a.md)',
      'src/a.md': '{{#include b.md:1}}',
      'src/b.md': 'Public\n\nSECRET',
      'src/ c.md': 'SECRET',
    },
  ],
  ['docusaurus.config.js', 'module.exports = {}', { 'docs/a.md': 'Public', 'docs/a.xlsx': 'SECRET' }],
  ['quartz.config.yaml', 'configuration: { ignorePatterns: [private] }', PRIVATE],
  [
    'quartz.config.ts',
    quartz('Plugin.ExplicitPublish()'),
    { ...PRIVATE, 'content/index.md': 'SECRET', 'content/a.md': page('publish: true', 'Public') },
  ],
  [
    'quartz.config.yaml',
    'plugins: [{ source: "@quartz-community/encrypted-pages" }]',
    { 'content/a.md': 'Public', 'content/b.md': page('password: x', 'SECRET') },
  ],
  [
    'mkdocs.yml',
    'exclude_docs: "A*"',
    { 'docs/b.md': 'Public', "docs/Ann's {y}.md": 'SECRET', 'docs/A `b` {1,2} (c) [d] +@!.md': 'SECRET' },
  ],
  [
    'mkdocs.yml',
    "plugins: [{ exclude: { regex: ['.*secret'] } }]",
    { 'docs/b.md': 'Public', 'docs/x/secret.md': 'SECRET' },
  ],
  [
    '_config.yml',
    'exclude: [assets/raw]',
    { 'a.md': page('', 'Public'), 'assets/a.txt': '', 'assets/raw/b.txt': 'SECRET' },
  ],
  ['_config.yml', '', { Gemfile: "gem 'jekyll'", 'a.md': page('', 'Public'), 'NOTES.md': 'SECRET' }],
])('what %s with %j kept back is not published', async (name, settings, files) => {
  const result = await publish((await imported({ [name]: settings, ...files })).site, { search: false });
  expect(holding(result.files, 'SECRET')).toEqual([]);
  expect(holding(result.files, 'Public')).not.toEqual([]);
});

describe('the URLs of Hugo', () => {
  const CONTENT = {
    'content/posts/_index.md': page('title: My Posts\nslug: writing'),
    'content/posts/2021-02-05-name.md': page('title: Hello World\ndate: 2024-03-03\ntags: [x]'),
  };
  const [POST, SECTION] = ['posts/2021-02-05-name.md', 'posts/_index.md'];

  test.each([
    [
      '[[permalinks]]\npattern = "/x/:year/:slug/"\n[permalinks.target]\nkind = "page"\npath = "/posts/**"\n[[permalinks]]\npattern = "/s/:slug/"\n[permalinks.target]\nkind = "section"',
      {},
      { [POST]: '/x/2024/hello-world/', [SECTION]: '/s/writing/' },
    ],
    ['[permalinks.page]\nposts = "/:sectionslug/:weekday/:slug/"', {}, { [POST]: '/writing/0/hello-world/' }],
    [
      '[frontmatter]\ndate = [":filename", ":default"]\n[permalinks]\nposts = "/:year/:slug/"',
      {},
      { [POST]: '/2021/name/' },
    ],
    [
      '',
      { 'content/posts/u.md': page('title: U u\ndate: 2020-01-02\nurl: /:year/:section/:slug/') },
      { 'posts/u.md': '/2020/posts/u-u/' },
    ],
    [
      '',
      { 'content/posts/_index.md': page('cascade: [{ url: /n/:slug/, target: { kind: page } }]') },
      { [POST]: '/n/hello-world/' },
    ],
    [
      mount('') + mount('', 'docs/manual', 'content/docs'),
      { 'content/_index.md': 'Home', 'docs/manual/m.md': '', 'docs/other.md': '' },
      { 'content/_index.md': '/', 'docs/manual/m.md': '/docs/m/', [`content/${SECTION}`]: '/posts/' },
    ],
    [
      LANGUAGES + ['en', 'de'].map((code) => mount(`sites.matrix.languages = ["${code}"]`, `c/${code}`)).join(''),
      { 'c/en/a.md': '', 'c/de/a.md': '' },
      { 'en/a.md': '/a/', 'de/a.md': '/de/a/' },
    ],
  ])('follow %j with %j', async (settings, files, expected) => {
    expect(await pathsOf((await imported({ 'hugo.toml': settings, ...CONTENT, ...files })).site)).toMatchObject(
      expected,
    );
  });

  test.each([
    ['[permalinks.taxonomy]\ntags = "/topics/"', {}, 'topics/index.html', '/tags/x/'],
    [
      '[pagination]\npagerSize = 1\npath = "seite"',
      { 'content/posts/2020-01-01-b.md': '' },
      'posts/seite/2/index.html',
      'url=/posts/page/2/',
    ],
    ['', { 'content/posts/b.md': page('title: Bee\ntags: [R & D]') }, 'tags/r--d/index.html', 'Bee'],
    [LANGUAGES, { 'content/a.de.md': page('aliases: [/alt/]') }, 'de/alt/index.html', 'url=/de/a/'],
  ])('of lists and aliases follow %j', async (settings, files, file, text) => {
    const { site } = await imported({ 'hugo.toml': settings, ...CONTENT, ...files });
    expect((await publish(site)).files[file]).toContain(text);
  });
});

test('a dated index file of Eleventy is a post at the name of its folder', async () => {
  const { site } = await imported({
    '.eleventy.js': '',
    'posts/posts.json': '{ "permalink": "blog/{{ page.fileSlug }}/" }',
    'posts/dogs/2020-01-02-index.md': page('title: Dogs'),
  });
  expect((await loadSite(site)).root.posts.map(({ url, date }) => `${url} ${date}`)).toEqual([
    '/blog/dogs/ 2020-01-02',
  ]);
});

test("a Jekyll page with the permalink / is the home page, and the site has its owner's name", async () => {
  const { site, meta } = await imported({
    '_config.yml': 'title: blank\nfirst_name: Ada\nlast_name: Lovelace\ninclude: [_pages]',
    'README.md': 'How to fork this',
    '_pages/about.md': page('title: About\npermalink: /\nlayout: single', 'A biography'),
  });
  const result = await publish(site);
  expect([meta.title, holding(result.files, 'How to fork'), messages(result)]).toEqual(['Ada Lovelace', [], []]);
  expect(result.files['index.html']).toContain('A biography');
});

test('an Astro blog has its routes, dates and covers, and names its pages that are code', async () => {
  const { site, meta, stdout } = await imported({
    'astro.config.ts': "import { SITE } from '@/config'; export default defineConfig({ site: SITE.website });",
    'src/config.ts': "export const SITE = { website: 'https://example.com/', title: 'Paper' } as const;",
    'src/content.config.ts': `const blog = defineCollection({ loader: glob({ pattern: '**/[^_]*.md', base: './src/data/blog' }) });
      export const collections = { blog, people: defineCollection({}) };`,
    'src/data/blog/First Post.md': page('pubDatetime: 2020-01-05\nheroImage: ../../assets/a.svg'),
    'src/data/blog/_notes.md': 'SECRET',
    'src/content/people/ada.md': 'SECRET',
    'src/assets/a.svg': '<svg/>',
    'src/pages/posts/[...slug]/index.astro': "getCollection('blog', ({ data }) => !data.draft)",
    'src/pages/posts/[...page].astro': '',
    'src/pages/about.astro': '',
  });
  const { site: built, files } = await publish(site);
  const [{ url, date, cover }] = built.root.posts;
  expect({ title: meta.title, url, date: `${date}`, cover: cover.url }).toEqual({
    ...{ title: 'Paper', url: '/posts/first-post/', date: '2020-01-05', cover: '/assets/a.svg' },
  });
  expect([holding(files, 'SECRET'), files['posts/index.html']]).toEqual([[], expect.stringContaining('url=/')]);
  expect(stdout).toContain('Pages that gen cannot read: src/pages/about.astro (/about/)');
});

test('the URL that Starlight gave a page without a translation redirects to it', async () => {
  const { site } = await imported({
    'astro.config.mjs': "starlight({ title: 'S', locales: { root: { lang: 'en' }, de: {} }, sidebar: ['a', 'b'] })",
    ...{ 'src/content/docs/a.md': 'A', 'src/content/docs/de/a.md': 'A', 'src/content/docs/b.md': 'B' },
  });
  const result = await publish(site, { search: false });
  expect([result.files['de/b/index.html'], messages(result)]).toEqual([expect.stringContaining('url=/b/'), []]);
});

test('a note that is added to a Quartz site with ExplicitPublish stays private', async () => {
  const { site } = await imported({
    'quartz.config.ts': quartz('Plugin.ExplicitPublish()'),
    'content/a.md': page('publish: true'),
  });
  expect(await pathsOf(write(site, { '/content/b.md': 'Later' }))).toEqual({ 'a.md': '/a/' });
});

test('a dated page of Hexo is no post, and its menu keeps a file and drops the HTML in a label', async () => {
  const { site, meta } = await imported({
    '_config.yml': 'source_dir: source\ntheme_config: { menu: { "Me <i></i>": /me/, CV: /cv.pdf } }',
    'source/cv.pdf': '',
    'source/_posts/a.md': page('date: 2020-01-05'),
    'source/me/index.md': page('date: 2020-01-06'),
  });
  expect([(await loadSite(site)).root.posts.length, meta.menu]).toEqual([
    1,
    [
      { title: 'Me', url: '/me/' },
      { title: 'CV', url: '/cv.pdf' },
    ],
  ]);
});

test('a book shows what mdBook does', async () => {
  const { site } = await imported({
    'book.toml': '[output.html]\nmathjax-support = true',
    'src/SUMMARY.md': '- [T](t.md "title")\n- [R][r]\n\n[r]: r.md',
    'src/t.md': '# First',
    'src/r.md':
      '{{#title Its own}}\n# R\n\n\\\\( x^2 \\\\)\n\n```rust\n# use hidden;\n#[test]\n## kept\n{{#include a.rs}}\n```',
    'src/a.rs': '# also hidden\nshown',
  });
  const { files } = await publish(site, { highlight: false, search: false });
  expect([files['index.html'], files['t.html']]).toEqual([
    expect.stringContaining('<h1>First'),
    expect.stringContaining('url=/'),
  ]);
  for (const html of ['<title>Its own</title>', '<math alttext="x^2"', '>#[test]\n# kept\nshown\n</code>'])
    expect(files['r.html']).toContain(html);
  expect(files['r.html']).not.toContain('#title');
});

describe('the report', () => {
  test('claims no old URL without an old build, and counts those that it could not work out', async () => {
    const { stdout } = await imported({
      '_config.yml': 'source_dir: source\npermalink: p/:abbrlink/',
      'source/_posts/a.md': page('date: 2020-01-05\nabbrlink: 7f'),
      'source/_posts/b.md': page('date: 2020-01-05'),
      'source/_posts/c.md': page('date: 2020-01-05\nabbrlink: 8e'),
    });
    expect(stdout).toContain(
      'were inferred from those settings, and were not checked. gen could not work out the old URL of 1 page.',
    );
    expect(stdout).toContain('"gen check --against public"');
    expect(stdout).toContain('Pages whose old URL is not known: source/_posts/b.md.');
    expect(stdout).not.toMatch(/URLs? kept/);
  });

  test.each([
    ['.vitepress/config.js', 'export default { srcExclude: hidden(1) }', 'srcExclude in .vitepress/config.js'],
    [
      '.vitepress/config.js',
      "import shared from 'x'; export default { ...shared }",
      'srcExclude in .vitepress/config.js',
    ],
    ['quartz.config.ts', quartz('Plugin.OnlyTagged()'), 'plugins.filters in quartz.config.ts'],
    ['hugo.toml', "ignoreFiles = ['(?P<a>x)']", 'ignoreFiles in hugo.toml'],
    ['.eleventy.js', 'module.exports = (config) => { config.ignores.add(list(1)); }', 'ignores.add in .eleventy.js'],
    ['mkdocs.yml', 'docs_dir: content\nplugins: [exclude-unused-files]', 'the plugin exclude-unused-files'],
  ])('starts with what may hide pages in %s with %j', async (name, settings, named) => {
    const { stdout } = await imported({ [name]: settings, 'content/a.md': '' });
    expect(stdout.split('\n').slice(0, 2)).toEqual([
      'Before you publish:',
      expect.stringContaining(`gen cannot read: ${named}.`),
    ]);
  });

  test('starts with a page whose front matter is broken, and the import fails', async () => {
    const { stdout, stderr, code, meta } = await imported({
      'hugo.toml': 'title = "T"',
      'content/a.md': '',
      'content/b.md': page('title: ['),
    });
    expect({ code, title: meta.title }).toEqual({ code: 1, title: 'T' });
    expect(stdout.split('\n')[1]).toMatch(/^ {2}Files that stop the build or cannot be read: content\/b\.md:\d/);
    expect(stderr).toContain('content/b.md:');
  });

  test.each([
    [
      { 'docusaurus.config.js': 'module.exports = {}', 'docs/a.md': '', 'src/pages/features/index.tsx': '' },
      'src/pages/features/index.tsx (/features/)',
    ],
    [
      { 'mkdocs.yml': 'markdown_extensions: [toc, pymdownx.critic]', 'docs/a.md': '' },
      'Markdown extensions: pymdownx.critic.',
    ],
    [{ 'mkdocs.yml': '', 'docs/a.md': '[x](gone.md)' }, 'The warning "broken-link": docs/a.md:1:'],
    [
      { 'config.toml': 'base_url = "/"', 'content/a.md': '+++\ntemplate = "talks.html"\n+++' },
      'content may have come from a template: content/a.md.',
    ],
    [
      { 'hugo.toml': '', 'content/a.md': page('hero: { tagline: Hi }', 'Text') },
      'Front matter that is not shown: "hero" (content/a.md)',
    ],
    [{ 'hugo.toml': '', 'content/a.md': page('keywords: [a]', 'Text') }, '"keywords" are now tags: content/a.md'],
    [
      { '_config.yml': '', 'a.md': '---\n<!-- x -->\nclasses: wide\n---\nText' },
      'Pages whose front matter is shown as text: a.md',
    ],
    [
      { 'mkdocs.yml': 'plugins: [{ redirects: { redirect_maps: { x.md: y.md } } }]', 'docs/a.md': '' },
      'matches no page: /x/ (to docs/y.md)',
    ],
    [
      {
        'astro.config.mjs': '',
        'src/pages/a.md': '',
        'src/utils.ts': "all.filter(({ data }) => data.status === 'live')",
      },
      'data.status in src/utils.ts',
    ],
  ])('of %j names %s', async (files, text) => {
    expect((await imported(files)).stdout).toContain(text);
  });
});
