import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadSite } from '../../lib/index.js';
import { start } from '../support/servers.js';
import {
  gen,
  holding,
  messages,
  PNG,
  PROJECT,
  page,
  publish,
  readFolder,
  tempFolder,
  urls,
  write,
} from '../support/sites.js';
import { OLD_URLS, SITES } from './sites.js';
import { imported, metaOf, siteOf } from './support.js';

describe.each(Object.keys(SITES))('a site of %s', (name) => {
  test('keeps its URLs and its title, publishes nothing that was private, and is left as it was', async () => {
    const { site, code, stderr, meta } = await imported(SITES[name]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    const { 'meta.yaml': _, ...rest } = readFolder(site);
    expect(rest).toEqual(SITES[name]);
    if (name !== 'obsidian') expect(meta.title.toLowerCase()).toBe(`${name} site`);

    const list = join(tempFolder(), 'urls.txt');
    writeFileSync(list, OLD_URLS[name].replace(/\s+/g, '\n'));
    const check = await gen(site, ['check', '--against', list, '--json', '--no-cache']);
    expect(JSON.parse(check.stdout)).toEqual([]);
    const { files } = await publish(site, { search: false });
    expect(holding(files, 'SECRET')).toEqual([]);
  });
});

/** The menu of a site, as `Label(children)`. `>` marks a link. */
const menuOf = ({ children }) =>
  children
    .filter((node) => node.matches(':menu'))
    .map((node) => `${node.type === 'link' ? '>' : ''}${node.shortTitle}${menuOf(node).replace(/.+/, '($&)')}`)
    .join(' ');
const texts = (...paths) => Object.fromEntries(paths.map((path) => [path, 'Text']));

test.each([
  ['mkdocs', SITES.mkdocs, '>Home Zebra Guide(Guide Two One) About'],
  ['mdbook', SITES.mdbook, '>Start Z Part(B A)'],
  ['vitepress', SITES.vitepress, 'Z A'],
  ['docusaurus', SITES.docusaurus, 'Zebra Intro G(B Guide Notes C)'],
  ['astro', SITES.astro, 'Start(Zebra First >Out) API(Bee A)'],
  ['eleventy', SITES.eleventy, 'Zoo About Notes(Read me(Trip)) Posts'],
  [
    'MkDocs with section pages, HTML in a label and a dated page',
    {
      'mkdocs.yml': `theme: { features: [navigation.indexes] }
nav: [{ "The <b>g</b>": [g/index.md, { title: g/2020-01-01-a.md }] }, { Out: "https://example.com/" }, { Soon: d.md }]`,
      'docs/d.md': page('draft: true'),
      ...texts('docs/g/index.md', 'docs/g/2020-01-01-a.md', 'docs/g/unlisted.md'),
    },
    'The g(title) >Out',
  ],
  [
    'MkDocs with awesome-pages and literate-nav',
    {
      'mkdocs.yml': 'plugins: [literate-nav]',
      'docs/.pages': 'nav: [z.md, { Gee: g }, ...]',
      'docs/g/SUMMARY.md': '- [Bee](b.md)\n- More\n    - [A](a.md)',
      'docs/h/.pages': 'title: Aitch',
      ...texts('docs/z.md', 'docs/y.md', 'docs/g/a.md', 'docs/g/b.md', 'docs/h/c.md'),
    },
    'Z Gee(Bee More(A)) Y Aitch(C)',
  ],
  [
    'VitePress with two sidebars',
    {
      '.vitepress/config.js': `export default { themeConfig: { nav: [{ text: 'Learn', link: '/g/a' }], sidebar: {
        '/r/': [{ text: 'API', link: '/r/x-b', base: '', items: [{ text: 'B', link: '/r/x-b' }, { base: '/r/x-', text: 'C', link: 'c' }] }],
        '/g/': [{ text: '<i>A</i>', link: '/g/a' }, { text: 'See', link: '/r/x-b' }],
      } } }`,
      ...texts('g/a.md', 'r/x-b.md', 'r/x-c.md'),
    },
    'Learn(A >See) API(B C)',
  ],
  [
    'VitePress with a sidebar that is partly code',
    {
      '.vitepress/config.js':
        "export default { themeConfig: { sidebar: [{ text: 'Z', link: '/z' }, { text: 'G', items: scan('g') }] } }",
      ...texts('g/a.md', 'z.md'),
    },
    'Z G(A)',
  ],
  [
    'VitePress with such a sidebar, and a dated page',
    {
      '.vitepress/config.js': "export default { themeConfig: { sidebar: [{ text: 'Z', link: '/z' }, ...more()] } }",
      'z.md': page('date: 2024-01-01'),
      ...texts('a.md'),
    },
    'Z A',
  ],
  [
    'Docusaurus without a sidebars file, and with a version',
    {
      'docusaurus.config.js': 'module.exports = {}',
      'versions.json': '["1.0"]',
      'versioned_docs/version-1.0/02-more/_category_.json': '{ "label": "Even more", "position": 1 }',
      'versioned_docs/version-1.0/b.md': page('sidebar_position: 2\nsidebar_label: Bee'),
      ...texts('versioned_docs/version-1.0/a.md', 'versioned_docs/version-1.0/02-more/c.md', 'docs/new.md'),
    },
    'Even more(C) Bee A Next(New)',
  ],
  [
    'Jekyll with storage folders and a README',
    {
      '_config.yml': 'collections: { tabs: { output: true, permalink: /:title/ } }\ninclude: [_pages]',
      '_tabs/archives.md': page('layout: archives\norder: 1'),
      '_tabs/about.md': page('order: 2\ndate: 2020-01-01'),
      '_pages/now.md': page('permalink: /now/'),
      'index.md': page('title: Home'),
      ...texts('README.md', '_posts/2020-01-01-p.md'),
    },
    'Now >Archives About',
  ],
  [
    'Just the Docs',
    {
      '_config.yml': 'theme: just-the-docs',
      'docs/x.md': page('title: X\nnav_order: 2'),
      'docs/y.md': page('title: Y\nnav_order: 1'),
      'docs/xs.md': page('title: S\nparent: X'),
      'docs/ys.md': page('title: S\nparent: Y'),
      'docs/t.md': page('title: T\nparent: S\ngrand_parent: X'),
      'docs/u.md': page('title: U\nnav_exclude: true'),
    },
    'Y(S) X(S(T))',
  ],
  [
    'Jekyll with a sidebar in _data',
    {
      '_config.yml': '',
      '_data/navigation.yml':
        'main: [{ title: B, url: /b.html }]\ndocs: [{ title: Start, children: [{ title: One, url: /a.html }] }]',
      'a.md': page('title: A'),
      'b.md': page('title: B'),
    },
    'Start(One) B',
  ],
  [
    'Hugo with dated pages in a storage folder',
    {
      'hugo.toml': '',
      'content/page/about.md': page('date: 2020-01-01'),
      'content/post/p.md': page('date: 2020-01-01'),
    },
    'About Post',
  ],
])('the navigation of %s carries over', async (_, files, expected) => {
  const site = await loadSite((await imported(files)).site, { search: false });
  expect([menuOf(site.root), site.problems.filter(({ code }) => code === 'unmatched-option')]).toEqual([expected, []]);
});

test('an entry of the old sidebar that matches no page is named', async () => {
  const { stdout, meta } = await imported({ 'mkdocs.yml': 'nav: [a.md, gone.md]', 'docs/a.md': '' });
  expect([meta.gen.nav, stdout]).toEqual([['a.md'], expect.stringContaining('match no page: docs/gone.md')]);
});

test('pages that stand for lists keep their old URLs', async () => {
  const { site, stdout } = await imported({
    '_config.yml': 'collections: { tabs: { output: true, permalink: /:title/ } }',
    ...Object.fromEntries(
      ['archives', 'tags', 'categories'].map((name) => [`_tabs/${name}.md`, page(`layout: ${name}`)]),
    ),
    '_posts/2020-01-01-p.md': page('tags: x\ncategories: c'),
  });
  const result = await publish(site);
  expect([urls(result.site.root.query(':menu')), messages(result)]).toEqual([
    ['/archives/', '/categories/', '/tags/'],
    [],
  ]);
  expect(stdout).not.toContain('_tabs/');
  expect(result.files['tags/index.html']).toContain('"/tags/x/"');
});

test('a nested menu stays nested', async () => {
  const entry = (keys) => page(`eleventyNavigation: { ${keys} }`);
  const eleventy = await imported({
    '.eleventy.js': '',
    'm.md': entry('key: Mammals'),
    'h.md': entry('key: Humans, parent: Mammals'),
  });
  expect(eleventy.meta.menu).toEqual([{ title: 'Mammals', url: '/m/', children: [{ title: 'Humans', url: '/h/' }] }]);
  const menu = 'menu: { main: [{ name: More, identifier: m }, { name: Me, url: /a/, parent: m }] }';
  const { meta } = await imported({ 'hugo.yaml': menu, 'content/a.md': '' });
  expect(meta.menu).toEqual([{ title: 'More', children: [{ title: 'Me', url: '/a/' }] }]);
});

test.each([
  [{ '_config.yml': 'remote_theme: just-the-docs/just-the-docs', 'a.md': '' }, true],
  [{ '_config.yml': 'theme: just-the-docs\nsearch_enabled: false', 'a.md': '' }, undefined],
  [{ '_config.yml': 'theme: minima', 'a.md': '' }, undefined],
  [{ 'hugo.yaml': 'outputs: { home: [HTML, JSON] }', 'content/a.md': '' }, true],
  [{ 'hugo.yaml': 'params: { offlineSearch: false }', 'content/a.md': '' }, undefined],
  [{ 'eleventy.config.js': '', 'package.json': '{ "devDependencies": { "pagefind": "1" } }', 'a.md': '' }, true],
])('search in %j is %s', async (files, search) => {
  expect((await imported(files)).meta.gen.search).toBe(search);
});

test('many posts share one pattern, which a new post follows, and the odd one is listed', async () => {
  const posts = Object.fromEntries(
    ['01-01-a', '02-03-b', '04-05-c', '06-07-D_d'].map((name) => [`_posts/2020-${name}.md`, page('categories: x y')]),
  );
  const { site, meta } = await imported({ '_config.yml': 'permalink: pretty', ...posts });
  expect(meta.gen.permalinks).toEqual({ _posts: '/:categories/:year/:month/:day/:slug/' });
  expect(meta.gen.urls).toEqual({ '_posts/2020-06-07-D_d.md': '/x/y/2020/06/07/D_d/' });
  await gen(site, ['create', 'New', '--date', '2021-08-09']);
  expect((await loadSite(site)).root.posts[0].url).toBe('/2021/08/09/new/');
});

test('an old feed is a feed, and a tag lies where it lay', async () => {
  const { files } = await publish((await imported(SITES.pelican)).site);
  expect(files['feeds/all.atom.xml']).toBe(files['feed.xml']);
  expect(files['feeds/tag-web-dev.xml'].match(/<entry>/g)).toHaveLength(1);
  expect(files['tag/web-dev.html']).toContain('<h1>Web Dev</h1>');
  expect(files['posts/2020/Jan/its-elan_vital-privet.html']).toContain('<a href="/posts/2020/Feb/Own_Slug.html">b</a>');
});

test('it ends with the shortcodes, templates, plugins and pages that need manual work', async () => {
  const { stdout, site } = await imported({
    '_config.yml': 'plugins: [jekyll-feed, jekyll-gist]',
    '_layouts/post.html': '',
    'theme/old.css': '',
    'a.md': page('title: A', '{% gist 1 %} {% gist 2 %} {% include badge.html %} {% if x %}y{% endif %}'),
    'team/people.html': page('title: People', '{% for p in site.people %}{% endfor %}'),
    'team/b.md': page('title: B'),
    'atom.xml': page('layout: none', '{{ site.posts }}'),
  });
  expect(stdout).toContain('Shortcode "gist" has no component (2 calls). Create .theme/templates/components/gist.hbs');
  expect(stdout).toContain('Shortcode "badge" has no component (1 call)');
  expect(stdout).toMatch(/Pages with template loops or conditions.*: a\.md/);
  expect(stdout).toContain('Old templates, which were not converted: _layouts/.');
  expect(stdout).toContain('Plugins, which gen does not run: jekyll-gist.');
  expect(stdout).toContain('Pages that gen cannot read: team/people.html (/team/people.html)');
  const { files } = await publish(write(site, { '/.theme/templates/components/gist.hbs': 'GIST {{@args.[0]}}' }));
  expect(files['a.html']).toContain('GIST 2');
  expect(files['team/people.html']).toContain('url=/team/');
  expect(files['atom.xml']).toContain('<feed ');
});

test('the URL of a page that has expired leads to its folder, and that of a draft is not told', async () => {
  const { site } = await imported({
    'hugo.toml': '',
    'content/news/a.md': '',
    'content/news/gone.md': page('expiryDate: 2020-01-01', 'SECRET'),
    'content/news/secret.md': page('expiryDate: 2020-01-01\ndraft: true'),
  });
  const { files } = await publish(site);
  expect(files['news/gone/index.html']).toContain('url=/news/');
  expect(holding({ ...files, meta: metaOf(site) }, 'secret')).toEqual([]);
  expect(messages(await publish(site, { drafts: true }))).toEqual([]);
});

test('a post that is named like its folder stays a post', async () => {
  const { site } = await imported({
    '.eleventy.js': '',
    'blog/trip/trip.md': page('date: 2020-01-05'),
    'blog/trip/a.png': PNG,
  });
  const { root } = await loadSite(site);
  expect([urls(root.posts), urls(root.posts[0].attachments)]).toEqual([['/blog/trip/'], ['/blog/trip/a.png']]);
});

test.each([
  [
    'pelicanconf.py',
    'DEFAULT_METADATA = {"status": "draft"}',
    {
      'content/a.md': 'Title: A\nDate: 2020-01-05\nStatus: published\n\nx',
      'content/b.md': 'Title: SECRET\nDate: 2020-01-05\n\nx',
    },
  ],
  [
    'pelicanconf.py',
    '',
    {
      'content/a.md': 'Title: A\nDate: 2020-01-05\n\n[x]({static}/f/a.pdf)',
      'content/f/a.pdf': '',
      'content/f/b.pdf': 'SECRET',
      'content/c.md': 'SECRET',
    },
  ],
  ['_config.yml', 'exclude: ["*.psd"]', { 'a.md': '', 'img/a.psd': 'SECRET', '_posts/a.docx': 'SECRET' }],
  ['mkdocs.yml', '', { 'docs/a.md': '', 'assets/a.txt': 'SECRET', 'static/a.txt': 'SECRET' }],
  [
    'book.toml',
    '',
    { 'src/SUMMARY.md': '[A](x/b.md)', 'src/x/b.md': '{{#include a.md}}', 'src/x/a.md': 'Part', 'src/a.md': 'SECRET' },
  ],
  ['mkdocs.yml', 'plugins: [encryptcontent]', { 'docs/a.md': '', 'docs/b.md': page('password: x', 'SECRET') }],
  [
    '.obsidian/publish.json',
    '{ "included": ["Pub"] }',
    { 'Pub/a.md': '', 'Other/b.md': 'SECRET', 'Other/c.pdf': 'SECRET' },
  ],
])('what %s with %j kept back stays private', async (name, settings, files) => {
  const result = await publish((await imported({ [name]: settings, ...files })).site, { search: false });
  expect([holding(result.files, 'SECRET'), messages(result)]).toEqual([[], []]);
});

test('a doc with the slug / is the home page, and its links need no last slash', async () => {
  const { site } = await imported({
    'docusaurus.config.js': "module.exports = { presets: [['classic', { docs: { routeBasePath: '/' } }]] };",
    'docs/intro.md': page('slug: /\ntitle: Intro'),
    'docs/api/a.md': '[x](../guide/c)',
    'docs/guide/b.md': page('id: c'),
  });
  const result = await publish(site);
  expect([result.site.root.title, messages(result)]).toEqual(['Intro', []]);
  expect(result.files['api/a/index.html']).toContain('<a href="/guide/c/">x</a>');
});

describe('settings that are code', () => {
  test.each([
    [
      'docusaurus.config.js',
      "require('fs').writeFileSync('ran', ''); module.exports = { title: name(1), tagline: `A` + ' b' };",
      'title',
    ],
    [
      'docusaurus.config.ts',
      "const a: string = a + a; let t = 'x'; t = 'y'; export default async () => ({ title: t, url: a, tagline: 'A b' });",
      'title, url',
    ],
    [
      'pelicanconf.py',
      "open('ran', 'w')\nSITENAME = name()\nPATH = 'docs'\nX = 'b'\nSITESUBTITLE = f'A {X}'\nif X:\n    SITEURL = 'https://a.example'",
      'SITENAME, SITEURL',
    ],
  ])('%s is not run', async (name, code, keys) => {
    const { site, stdout, meta } = await imported({ [name]: code, 'docs/a.md': page('title: A\ndate: 2020-01-05') });
    expect(meta.description).toBe('A b');
    expect(stdout).toContain(`Settings in ${name} that are computed by code, which gen did not run: ${keys}.`);
    expect(existsSync(join(site, 'ran'))).toBe(false);
  });
});

describe('bad input', () => {
  test.each([
    ['hugo.toml', 'a = 1\ntitle = "x', 2],
    ['hugo.json', '{\n"a": 1,,\n}', 2],
    ['mkdocs.yml', 'site_name: x\nnav:\n  - a\n b: [', 4],
    ['pelicanconf.py', "A = 1\nB = ['x',\nC = 2", 2],
    ['pelicanconf.py', "A = 1\n\nB = 'x", 3],
    ['docusaurus.config.ts', 'const a = 1;\nexport default { title: };', 2],
  ])('a broken %s gives its line, and nothing is written', async (name, text, line) => {
    const { code, stderr, meta } = await imported({ [name]: text, 'docs/a.md': '', 'content/a.md': '' });
    expect({ code, meta }).toEqual({ code: 1, meta: null });
    expect(stderr).toContain(`${name}:${line}: cannot read this`);
  });

  test('of two generators, --from chooses', async () => {
    const both = { ...SITES.mkdocs, ...SITES.mdbook };
    const { code, stderr } = await imported(both);
    expect([code, stderr]).toEqual([1, expect.stringContaining('Choose one with --from mkdocs or --from mdbook.')]);
    expect((await imported(both, ['--from', 'mdBook'])).meta.title).toBe('mdBook site');
    expect((await imported(both, ['--from', 'hugo'])).stderr).toContain('found no config file for Hugo in this folder');
    expect(await imported(both, ['--from', 'mkdoc'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Did you mean "mkdocs"?'),
    });
  });

  test('a site that is written in Obsidian is imported from its generator', async () => {
    expect((await imported({ ...SITES.mkdocs, '.obsidian/app.json': '{}' })).meta.title).toBe('MkDocs site');
  });

  test('a meta.yaml is never overwritten, and a dry run shows how it differs', async () => {
    const files = { 'book.toml': '[book]\ntitle = "New"', 'src/SUMMARY.md': '[A](README.md)', 'src/README.md': '' };
    const dry = await imported(files, ['--dry-run']);
    expect([dry.meta, dry.stdout]).toEqual([null, metaOf((await imported(files)).site)]);
    const own = { ...files, 'meta.yaml': dry.stdout.replace('New', 'Mine') };
    expect(await imported(own)).toMatchObject({
      code: 1,
      meta: { title: 'Mine' },
      stderr: expect.stringContaining('already exists'),
    });
    const { stdout, meta } = await imported(own, ['--dry-run']);
    expect([meta.title, stdout.split('\n').slice(1)]).toEqual(['Mine', ['- title: "Mine"', '+ title: "New"', '']]);
  });

  test.each([
    'no',
    '1.10',
    '2020-01-01',
    'a: b # c',
    'x\ngen:\n  out: /tmp',
    '*a &b !c',
    '"\'\\',
    'null',
    '[a]',
    'a\u00a0b\u2028c',
  ])('the title %j stays text', async (title) => {
    const { site, meta } = await imported({
      'hugo.json': JSON.stringify({ title, params: { description: title } }),
      'content/a.md': '',
    });
    const loaded = await loadSite(site);
    expect([meta.title, loaded.meta.title, loaded.meta.description, meta.gen.out]).toEqual([
      title,
      title,
      title,
      undefined,
    ]);
  });
});

test('a site of another generator gets a hint until it has a meta.yaml', async () => {
  const site = siteOf(SITES.vitepress);
  const hint = 'docs/.vitepress/config.mts: this site was made for VitePress';
  expect((await gen(site, ['build'])).stderr).toContain(hint);
  const server = await start(site, ['serve']);
  await expect.poll(() => server.log()).toContain(hint);
  expect((await gen(write(site, { '/meta.yaml': '' }), ['build'])).stderr).not.toContain('gen import');
});

test('only the importers know a generator by name', () => {
  const code = Object.entries(readFolder(join(PROJECT, 'src'))).filter(
    ([path]) => !path.startsWith('import/generators'),
  );
  // In a pattern of file extensions, `|astro` is no knowledge of that generator.
  const names = new RegExp(`(?<!\\|)\\b(?:${Object.keys(SITES).join('|')})\\b`, 'i');
  expect(code.filter(([, text]) => names.test(text)).map(([path]) => path)).toEqual([]);
});
