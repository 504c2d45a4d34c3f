// Where a published page is listed: unlisted pages, menus, pages that stand for a list, and the option `cascade`.
import { describe, expect, test } from 'vitest';
import { BARE_THEME, failures, hints, holding, load, messages, page, publish, titles, urls } from '../support/sites.js';

const URL_META = { '/meta.yaml': 'url: https://example.com/' };
const NOINDEX = '<meta name="robots" content="noindex">';

describe('hidden pages', () => {
  test('an unlisted page is published, and no other file knows of it', async () => {
    const hidden = page('unlisted: true\ntags: [shared, hushtag]\nparents: [a]\nmenu: main', '# Hush\n\n[[a]]');
    const { files, site } = await publish(
      {
        ...URL_META,
        'a.md': page('tags: shared'),
        '2024-01-01-p.md': '',
        '2023-01-01-hush.md': hidden,
        'a.de.md': page('unlisted: true\nslug: hush'),
        'hush-dir/index.md': page('unlisted: true'),
        'hush-dir/b.md': '',
        'hush-only/c.md': hidden,
      },
      { graph: true, languages: ['en', 'de'], strict: true },
    );
    const own = ['de/hush/', 'hush-dir/b/', 'hush-dir/', 'hush-only/c/', 'hush-only/', 'hush/'].map(
      (path) => `${path}index.html`,
    );
    expect(holding(files, 'hush')).toEqual(['.gen-manifest', ...own]);
    expect(own.filter((file) => !files[file].includes(NOINDEX))).toEqual(['hush-only/index.html']);
    expect([titles(site.find('2023-01-01-hush').tags), urls(site.root.descendants)]).toEqual([
      ['shared'],
      ['/a/', '/p/'],
    ]);
  });

  test('a page below an unlisted one can be listed again', async () => {
    const site = await load({ 'd/_data.yaml': 'unlisted: true', 'd/a.md': '', 'd/b.md': page('unlisted: false') });
    expect([urls(site.root.children), site.find('b').folder.url]).toEqual([['/d/b/'], '/d/']);
  });

  test.each([
    ['noindex: true', { sitemap: false, search: true, noindex: true }],
    ['Sitemap: no', { sitemap: false, search: true, noindex: false }],
    ['sitemap: { disable: true }\nsearchHidden: true', { sitemap: false, search: false, noindex: false }],
    ['search: false', { sitemap: true, search: false, noindex: false }],
    ['unlisted: true', { sitemap: false, search: false, noindex: true }],
    ['sitemap: { priority: 1 }', { sitemap: true, search: true, noindex: false }],
  ])('%s does only what it says, in any theme', async (key, expected) => {
    const { files } = await publish(
      { ...BARE_THEME, ...URL_META, 'a.md': page(key, 'Text'), 'b.md': 'Text' },
      { search: true },
    );
    expect({
      sitemap: files['sitemap.xml'].includes('/a/'),
      search: Object.keys(files).filter((file) => file.endsWith('.pf_fragment')).length === 2,
      noindex: files['a/index.html'].startsWith(NOINDEX),
    }).toEqual(expected);
  });

  test.each([
    ['<!doctype html><head><title>T</title></head>', `<!doctype html><head><title>T</title>${NOINDEX}</head>`],
    ['<!doctype html><html lang="en"><header>', `<!doctype html><html lang="en">${NOINDEX}<header>`],
    ['<meta content="noindex, follow" name="robots">', '<meta content="noindex, follow" name="robots">'],
  ])('noindex goes into the head of %s, once', async (base, expected) => {
    const { files } = await publish({
      ...BARE_THEME,
      '/theme/templates/layouts/base.hbs': base,
      'a.md': page('noindex: true'),
    });
    expect(files['a/index.html']).toBe(expected);
  });

  test('a value that is neither true nor false is a hint', async () => {
    expect(hints(await load({ 'a.md': page('unlisted: maybe') }))).toEqual([
      expect.stringMatching(/^docs\/a.md:2: "unlisted" is neither/),
    ]);
  });

  test('nav: false puts a branch last, and out of reading order', async () => {
    const site = await load({
      'a/index.md': page('nav: false'),
      'a/x.md': '',
      'b.md': page('nav_exclude: true'),
      'c.md': '',
    });
    expect([
      titles(site.root.descendants),
      titles(site.root.query(':menu')),
      site.root.next.title,
      site.find('c').next,
    ]).toEqual([['C', 'A', 'X', 'B'], ['C'], 'C', null]);
  });
});

describe('a page that stands for a list', () => {
  const POSTS = { '2024-01-01-p.md': page('tags: [x]\ncategories: [c]') };
  const OWN_THEME = { ...BARE_THEME, '/theme/templates/layouts/dir.hbs': '{{html}}{{join children}}' };

  test.each([
    ['archive', '2024', 'archive', 'archive/2024'],
    ['archives', '2024', 'archive', 'archive/2024'],
    ['posts', '2024', 'archive', 'archive/2024'],
    ['tags', 'x', 'tags', 'tags/x'],
    ['categories', 'c', 'categories', 'categories/c'],
  ])(
    'layout: %s shows its text and the list in any theme, and every old URL answers',
    async (layout, item, index, inner) => {
      const files = { ...POSTS, 'all.md': page(`layout: ${layout}\ntags: own`, 'Intro') };
      const options = { taxonomies: ['categories'], strict: true };
      const own = await publish({ ...files, ...OWN_THEME }, options);
      expect([own.files['all/index.html'], own.files[`${index}/index.html`]]).toEqual([
        `<p>Intro</p>\n${item}`,
        expect.stringContaining('url=/all/'),
      ]);
      expect(own.site.root.children.map(({ type, url }) => `${type} ${url}`)).toEqual(['link /all/', 'file /p/']);
      const builtIn = (await publish(files, options)).files;
      expect(builtIn['all/index.html']).toMatch(new RegExp(`Intro.*href="/${inner}/"`, 's'));
      expect(builtIn[`${inner}/index.html`]).toMatch(/class="crumbs".*href="\/all\/"/s);
      expect(/<header class="top".*?<\/header>/s.exec(builtIn['index.html'])[0].match(/href="\/all\/"/g)).toHaveLength(
        1,
      );
    },
  );

  test('it may have the URL of the list, and its place in nav', async () => {
    const files = { ...POSTS, '_tabs/tags.md': page('layout: tags\npermalink: /tags/'), '_tabs/a.md': '' };
    const result = await publish(files, {
      taxonomies: ['tags'],
      nav: [{ Topics: '_tabs/tags.md' }, '_tabs/*'],
      strict: true,
    });
    expect(result.site.root.query(':menu').map(({ shortTitle, url }) => `${shortTitle} ${url}`)).toEqual([
      'Topics /tags/',
      'A /tabs/a/',
    ]);
    expect(result.files['tags/index.html']).toContain('href="/tags/x/"');
  });

  test("a layout of the site's own theme comes first, and a post stays a post", async () => {
    const { files, site } = await publish({
      ...BARE_THEME,
      '/theme/templates/layouts/tags.hbs': 'Own',
      'all.md': page('layout: tags'),
      '2024-01-01-p.md': page('layout: archive'),
    });
    expect([files['all/index.html'], site.root.children.map(({ type }) => type)]).toEqual(['Own', ['file', 'file']]);
  });

  test('layout: search turns search on, unless the option is false', async () => {
    const files = { ...BARE_THEME, 'find.md': page('layout: search', 'Intro') };
    const on = await publish(files, { strict: true });
    expect([on.files['find/index.html'], 'pagefind/pagefind-ui.js' in on.files]).toEqual([
      expect.stringMatching(/^<p>Intro.*pagefind-ui\.js/s),
      true,
    ]);
    expect(messages(await publish(files, { search: false }))).toEqual([
      expect.stringContaining('set the option "search" to true'),
    ]);
  });
});

test('a menu has the entries of meta.yaml, then the pages that add themselves, each once', async () => {
  const { root } = await load({
    '/meta.yaml': 'menu: [{ title: More, children: [{ url: /a/ }] }, { title: Mid, url: /m/, weight: 5 }, text]',
    'a.md': page('menu: main'),
    'b.md': page('menu: [main, footer]'),
    'c.md': page('menu: { main: { name: First, weight: 1 } }'),
    'd.md': page('menus: { main: { parent: more } }'),
  });
  const show = (items) =>
    items.map(({ title, url, children }) => [title, url, ...show(children)].filter(Boolean).join(' '));
  expect([show(root.menus.main), show(root.menus.footer)]).toEqual([
    ['More /a/ D /d/', 'First /c/', 'Mid /m/', 'B /b/'],
    ['B /b/'],
  ]);
});

test('a menu leaves out drafts, unlisted pages and scripts, and hints at a misspelt name', async () => {
  const result = await publish({
    '/meta.yaml': 'menu: [{ title: Hush, url: /d/ }, { title: Hush, url: /u/ }, { title: Hush, url: "javascript:x" }]',
    'd.md': page('draft: true'),
    'u.md': page('unlisted: true'),
    'a.md': page('menu: mian'),
  });
  expect([holding(result.files, 'hush'), hints(result)]).toEqual([
    [],
    [
      expect.stringMatching(/^docs\/a.md:2: .*Did you mean "main"/),
      expect.stringMatching(/^meta.yaml:1: "javascript:x"/),
    ],
  ]);
});

describe('the option cascade', () => {
  test('gives its values to the pages that it targets, under those of folders and pages', async () => {
    const site = await load({
      '/meta.yaml':
        'gen:\n  cascade:\n    - { page: true, colour: red, target: { path: "/manual/**" } }\n    - { colour: blue }',
      'manual/2024-01-01-a.md': '',
      'manual/d/_data.yaml': 'colour: green',
      'manual/d/b.md': '',
      '2024-01-01-p.md': '',
    });
    expect([titles(site.root.posts), ['a', 'b', 'p'].map((name) => site.find(name).data.colour)]).toEqual([
      ['P'],
      ['red', 'green', 'blue'],
    ]);
  });

  test('keeps the files of the drafts that it makes back too', async () => {
    const cascade = [{ draft: true, target: { path: '/hush/**' } }];
    const { files } = await publish({ 'a.md': '', 'hush/b.md': '', 'hush/c.pdf': '' }, { cascade });
    expect(holding(files, 'hush')).toEqual([]);
  });

  test('a target that matches nothing is a warning, and one that cannot be read an error', async () => {
    const meta = (target) => ({
      'a/b.md': '',
      '/meta.yaml': `gen:\n  cascade:\n    - { draft: true, target: ${target} }`,
    });
    expect(messages(await load(meta('{ path: "/docs/a/**" }')))).toEqual([
      expect.stringMatching(/^meta.yaml:3: "\/docs\/a\/\*\*" in the option "cascade" matches no page/),
    ]);
    expect(await failures(meta('/a/**'))).toEqual([expect.stringContaining('option "cascade" needs one glob')]);
    for (const item of [{ path: '/a/**' }, { taget: { path: '/a/**' } }, { scope: { path: 'a' } }])
      expect(await failures({ 'a.md': '' }, { cascade: [item] })).toEqual([
        expect.stringContaining('Select the pages with "target"'),
      ]);
  });
});
