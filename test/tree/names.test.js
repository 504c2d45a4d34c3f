import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textOf } from '../support/arbitraries.js';
import { BARE_THEME, hints, holding, load, messages, page, publish, titles, urls } from '../support/sites.js';

const urlsBySource = ({ root }) => Object.fromEntries(root.descendants.map(({ sourcePath, url }) => [sourcePath, url]));
const empty = (names) => Object.fromEntries(names.map((name) => [name, '']));

test.each([
  [{ 'clang.md': '/clang/', 'clang++.md': '/clang-plus-plus/' }],
  [{ 'C.md': '/c/', 'C++.md': '/c-plus-plus/', 'C#.md': '/c-sharp/' }],
  [{ 'clang++.md': '/clang/' }],
  [{ 'move_disk.md': '/move_disk/', 'move-disk.md': '/move-disk/' }],
  [{ '!.md': '/exclamation/', '%.md': '/percent/' }],
  [{ 'c++': '/c-plus-plus/', 'c++/a.md': '/c-plus-plus/a/', 'c.md': '/c/' }],
  [{ 'a.markdown': '/a/', 'a.md': '/a-3/', 'a-2.md': '/a-2/' }],
  [{ 'about.md': '/about/', '2024-01-01-about.md': '/about-2024-01-01/' }],
  [{ '2024-01-01-a.md': '/a/', '2024-01-01-a!.md': '/a-2024-01-01/', '2024-01-01-a+.md': '/a-2024-01-01-2/' }],
])('names that give one slug all get a URL: %j', async (wanted) => {
  expect(urlsBySource(await load(empty(Object.keys(wanted).filter((name) => name.includes('.')))))).toEqual(wanted);
});

test('a page gives way to a file of its name, and a finished copy of a page to the page', async () => {
  const result = await publish({
    'plan.draw.md': '',
    'plan.draw': '',
    'index.md': '',
    'index.html': '',
    '_index.md': '',
  });
  expect([urls(result.site.root.children), 'plan.draw' in result.files]).toEqual([['/index/', '/plan.draw-2/'], true]);
  expect(messages(result)).toEqual([
    expect.stringMatching(/^docs\/index.html: not published because it has the same URL as docs\/index.md/),
  ]);
});

test.skipIf(process.platform !== 'linux')(
  'any set of different names builds, with different URLs in any order of files',
  async () => {
    const stem = fc.oneof(
      textOf([...'aAcC+#_- !%.[é', 'e\u0301', '2', '日', '🎉', 'page', '-plus'], 3),
      fc.constantFrom(
        'index',
        '_index',
        'README',
        'index.html',
        '404',
        '404.html',
        'feed.xml',
        'tags',
        'a.txt',
        '+'.repeat(200),
      ),
    );
    const name = fc
      .tuple(
        fc.constantFrom('', '', 'a/', 'A/', 'a+/'),
        fc.constantFrom('', '', '', '2024-01-01-'),
        stem,
        fc.constantFrom('.md', '.md', '.markdown', '.txt'),
      )
      .map((parts) => parts.join(''))
      .filter((path) => !/(?:^|\/)\./.test(path));
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(name, { minLength: 2, maxLength: 25, size: 'max' }), async (names) => {
        const pages = ['z.md', ...names.filter((path) => !path.endsWith('.txt'))];
        const built = async (order) => {
          const sources = Object.fromEntries(['z.md', ...order].map((path) => [path, `Page${pages.indexOf(path)}x`]));
          const { files } = await publish({ ...BARE_THEME, ...sources }, { cache: false });
          return pages.map((_, index) => holding(files, `<p>Page${index}x`));
        };
        const places = await built(names);
        expect(places.map(({ length }) => length)).toEqual(pages.map(() => 1));
        expect(await built(names.toReversed())).toEqual(places);
      }),
      { numRuns: 150 },
    );
  },
);

describe('a dated name', () => {
  test('keeps its dots, and the URL that it had redirects', async () => {
    const { site, files } = await publish({
      '2024-03-06-node.js-tips.md': '',
      '2024-03-07-node.md': '',
      '2024-03-08-a.b/c.md': '',
      'x.md': '[[node]]',
    });
    expect(site.root.posts.map(({ title, url }) => [title, url])).toContainEqual(['Node.js Tips', '/node.js-tips/']);
    expect([files['node-2024-03-07/index.html'], files['a/c/index.html']]).toEqual([
      expect.stringContaining('url=/node/'),
      expect.stringContaining('url=/a.b/c/'),
    ]);
    const alone = await publish(
      { '2024-03-06-node.js-tips.md': '' },
      { permalinks: '/:year/:title.html', strict: true },
    );
    expect(alone.files['2024/node.html']).toContain('url=/2024/node.js-tips.html');
  });

  test("loses only .pre and the site's language", async () => {
    const { root } = await load({
      ...empty(['2024-01-03-a.pre.md', '2024-01-02-b.de.md', '2024-01-01-c.fr.md']),
      '/meta.yaml': 'language: de',
    });
    expect(urls(root.posts)).toEqual(['/a/', '/b/', '/c.fr/']);
  });
});

test("a page that becomes a folder's text keeps its name and title", async () => {
  const site = await load({
    'Plugins/Core plugins.md': page('permalink: plugins'),
    'Plugins/a.md': '[[Core plugins]] [[Plugins]]',
  });
  const { name, title, slug, backlinks } = site.root.firstChild;
  expect([name, title, slug, titles(backlinks), site.problems]).toEqual([
    'Core plugins',
    'Core plugins',
    'plugins',
    ['A'],
    [],
  ]);
});

describe('links as notebooks write them', () => {
  const FILES = {
    ...empty([
      'Notes/Seeds/index.md',
      'cli/README.md',
      'cli/y.md',
      'b.md',
      'att/b.png',
      'att/c.png',
      'more/c.png',
      'd.md',
    ]),
    'a/d.md': page('draft: true'),
  };
  const linked = async (text) => {
    const site = await load({ ...FILES, 'a/x.md': text });
    return [/(?:href|src)="(.*?)"/.exec(site.find('a/x').html)?.[1], messages(site).length];
  };

  test.each([
    ['[[Seeds/index]]', '/notes/seeds/', 0],
    ['[a](../cli/index.html)', '/cli/', 0],
    ['![x](b.png)', '/att/b.png', 0],
    ['[s](b.md)', '/b/', 0],
    ['[s](Seeds/index.md)', '/notes/seeds/', 0],
    ['![x](c.png)', 'c.png', 1],
    ['[s](./b.md)', './b.md', 1],
    ['[s](d.md)', undefined, 1],
  ])('%s leads to %s', async (text, ...wanted) => expect(await linked(text)).toEqual(wanted));
});

test.skipIf(process.platform !== 'linux').each([
  [{ 'a.md': page('permalink: /?p=124') }, /^docs\/a.md:2: permalink "\/\?p=124" contains a query/],
  [{ 'a.md': '\n![](C:\\pics\\a.png)' }, /^docs\/a.md:2: "C:\\pics\\a.png" is a path on your computer/],
  [{ 'a.md': '[a](file:///home/a.pdf)' }, /^docs\/a.md:1: "file:.*" is a path on your computer/],
  [{ 'a.md': '<img src="D:/a.png">' }, /is a path on your computer/],
  [{ 'a.md': page('tags: [con]') }, /^docs\/a.md:2: \/tags\/con\/ has a name that Windows does not allow/],
  [
    { 'a.md': '', 'Images/a.png': '', 'images/b.png': '' },
    /the folder \/images\/ differs only in case from \/Images\//,
  ],
  [
    { '2024-01-01-tags.md': page('tags: a') },
    /^docs\/2024-01-01-tags.md: this post replaces the generated page at \/tags\//,
  ],
  [
    { 'a.md': '', '/meta.yaml': 'url: https://example.com/x/' },
    /^meta.yaml:1: crawlers only read \/robots.txt at the root/,
  ],
  [
    { 'a.md': '', 'b.png': 'version https://git-lfs.github.com/spec/v1\noid sha256:00\n' },
    /^docs\/b.png: this file is a Git LFS/,
  ],
])('%j is a hint', async (files, message) => {
  const result = await publish(files, { strict: true });
  expect(hints(result)).toContainEqual(expect.stringMatching(message));
});
