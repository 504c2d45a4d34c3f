import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadSite } from '../../lib/index.js';
import { failures, load, makeSite, messages, page, publish, titles, urls } from '../support/sites.js';

const only = async (path, text, options) => (await load({ [path]: text }, options)).root.leaves[0];

describe('one page', () => {
  test.each([
    ['a.md', page('title: Front', '# Heading'), 'Front', '<h1 id="heading">Heading</h1>\n'],
    ['a.md', page('title: The `Same`', '# The `same`\nText'), 'The `Same`', '<p>Text</p>\n'],
    ['a.md', '# A *heading*\nText', 'A heading', '<p>Text</p>\n'],
    ['a.md', 'Text\n# Late', 'A', '<p>Text</p>\n<h1 id="late">Late</h1>\n'],
    ['2024-01-02-first-steps.markdown', '', 'First Steps', ''],
    ['a.md', page('title: 1.10'), '1.10', ''],
    ['a.md', '+++\nTitle = 1.10\n+++\n', '1.10', ''],
    ['a.toml', 'name = "Star Control"\ntype = "Post"\n---\nText', 'Star Control', '<p>Text</p>\n'],
  ])('%s with %j has the title %j', async (path, text, title, html) => {
    const node = await only(path, text);
    expect([node.title, node.html]).toEqual([title, html]);
  });

  test.each([
    ['2020-01-01-a.md', page('date: 2017023'), '2017-01-23'],
    ['2020-01-01-a.md', '# T\n\n*Jan 25, 2015*', '2015-01-25'],
    ['2017-feb-5-x.md', '', '2017-02-05'],
    ['2017/feb-25.md', '', '2017-02-25'],
    ['2016-01-01-old/2017/02/25/x.md', '', '2017-02-25'],
    ['a.md', '+++\npath = "2024/07/25/Rust-1.80.0"\n+++\n', '2024-07-25'],
    ['a.md', '+++\ndate = 2024-03-05T23:30:00-08:00\n+++\n', '2024-03-05'],
    ['a.md', '', 'null'],
  ])('%s with %j is dated %s', async (path, text, date) => expect(String((await only(path, text)).date)).toBe(date));

  test.each([
    [page('title: T\ndate: 03/04/2024'), /a\.md:3: date "03\/04\/2024" is ambiguous/],
    [page('date: 2023-02-30'), /a\.md:2: date "2023-02-30" does not exist/],
    ['+++\ndate = 2023-02-30\n+++\n', /a\.md:2: date "2023-02-30" does not exist/],
    ['# T\n\n*Feb 30, 2023*', /a\.md:3: date "Feb 30, 2023" does not exist/],
  ])('the date in %j is a warning, and the next source applies', async (text, message) => {
    const site = await load({ '2020-01-01-a.md': text });
    expect(messages(site)).toEqual([expect.stringMatching(message)]);
    expect(String(site.root.firstChild.date)).toBe('2020-01-01');
  });

  test('title, date and tags can stand in the flow of the text', async () => {
    const node = await only('a.md', '# Hello\n\n*Jan 25, 2015*\n\n*Java, JavaScript*\n\nText');
    expect([node.title, String(node.date), titles(node.tags), node.kind, node.html]).toEqual([
      'Hello',
      '2015-01-25',
      ['Java', 'JavaScript'],
      'Java',
      '<p>Text</p>\n',
    ]);
  });

  test('a sentence in italics under the date stays text', async () => {
    const node = await only('a.md', '# Hello\n\n*Jan 25, 2015*\n\n*This is old news, sadly.*');
    expect([node.tags, node.text]).toEqual([[], 'This is old news, sadly.']);
  });

  test.each([
    ['a.md', '# T\n\n*2017023*\n*Java, Yahoo!*', ['Java', 'Yahoo!']],
    ['a.md', '+++\ntags = ["a, 1", 1.10, 2] # 3\n+++\n', ['a, 1', '1.10', '2']],
    ['a.toml', 'name = "A"\ntype = "Post"\nnote = """\n---\n"""\ntags = ["x"]\n---\nText', ['x']],
  ])('%s with %j has its tags', async (path, text, tags) =>
    expect(titles((await only(path, text)).tags)).toEqual(tags),
  );

  test('tags come from all their keys together', async () => {
    const node = await only(
      'a.md',
      page('tags: a, b\nkeywords: [c, A]\ncategories: d\ncategory: e\ntaxonomies:\n  tags: [1.10]'),
    );
    expect(titles(node.tags)).toEqual(['a', 'b', 'c', 'd', 'e', '1.10']);
  });

  test.each([
    ['My Notes/Hello World.md', '', {}, '/my-notes/hello-world/'],
    ['a/b.md', page('slug: c'), {}, '/a/c/'],
    ['a/b.md', page('permalink: /X/y'), {}, '/X/y/'],
    ['a/b.md', page('url: /y.html'), {}, '/y.html'],
    ['a/b.md', page('url: https://example.com/y'), {}, '/a/b/'],
    ['a/b.toml', 'name = "Big Robots"\ntype = "Category"\ndirname = "Category"', {}, '/Category/big-robots/'],
    ['café.md', '', { basePath: 'my site' }, '/my%20site/caf%C3%A9/'],
    ['a/2015-01-05-b.md', '', { permalinks: '/:year/:mon/:day/:slug/' }, '/2015/jan/05/b/'],
    ['a/2015-01-05-b.md', '# Hi there', { permalinks: '/:title.html' }, '/hi-there.html'],
    ['a/b.md', page('date: 2015-01-31T23:30-08:00'), { permalinks: ':dir/:month/:day/:slug' }, '/a/01/31/b/'],
    ['a/2015-01-05-b.md', page('page: true'), { permalinks: '/:year/:slug/' }, '/a/b/'],
  ])('%s with %j and %j is at %s', async (path, text, options, url) =>
    expect((await only(path, text, options)).url).toBe(url),
  );

  test.each([
    ['One\n\nTwo', '<p>One</p>', 'One'],
    ['## Part\n\nOne &amp; *all*[^1]\n\n[^1]: Note', '<p>One &amp; <em>all</em></p>', 'One & all'],
    ['One\n\nTwo\n<!--more-->\nThree', '<p>One</p>\n<p>Two</p>', 'One Two'],
    ['One **two <!-- more --> three**', '<p>One <strong>two</strong></p>', 'One two'],
    ['`<!--more-->` is code\n\nTwo', '<p><code>&lt;!--more--&gt;</code> is code</p>', '<!--more--> is code'],
  ])('the excerpt of %j', async (text, excerpt, description) => {
    const node = await only('a.md', text);
    expect([node.excerpt, node.description]).toEqual([excerpt, description]);
  });

  test.each([
    ['One **two**three\n\n- four', 3],
    ['Née à <!-- not this --> Zürich[^1]\n\n<script>a b</script>\n\n[^1]: Note', 5],
    ['日本語です and more', 7],
  ])('%j has %i words', async (text, count) => expect((await only('a.md', text)).wordCount).toBe(count));

  test('content properties', async () => {
    const markdown = `## A\n### B {#own}\n## A\n\n${'word '.repeat(300)}`;
    const node = await only('a.md', page('updated: 2024-01-02\ndescription: Short', markdown));
    const heading = (id, title, level, children = []) => ({ id, title, level, children });
    expect(node.toc).toEqual([heading('a', 'A', 2, [heading('own', 'B', 3)]), heading('a-1', 'A', 2)]);
    expect([node.markdown, node.wordCount, node.readingTime, node.description, String(node.updated)]).toEqual([
      markdown,
      303,
      2,
      'Short',
      '2024-01-02',
    ]);
  });

  test.each([
    ['| a |\n|---|\n| b |', '<td>b</td>'],
    ['~~old~~', '<s>old</s>'],
    ['www.example.com and main.rs', '<a href="http://www.example.com">www.example.com</a> and main.rs'],
    ['- [x] done', '<input type="checkbox" disabled checked aria-label="Done"> done'],
    ['a[^n]\n\n[^n]: b', '<li id="fn1" class="footnote-item"><p>b'],
    ['> [!WARNING]\n> Hot', '<p class="markdown-alert-title">Warning</p>\n<p>Hot</p>\n</div>'],
    ['```rust,ignore\nfn a() {}\n```', '<code class="language-rust"><span class="hljs-keyword">fn</span>'],
    ['```html\n<style>a { top: 0 }</style>\n```', '<span class="hljs-attribute">top</span>'],
    ['```nonesuch\n<a>\n```', '&lt;a&gt;'],
    ['{{title}} {% raw %}', '{{title}} {% raw %}'],
  ])('Markdown %j', async (text, html) => expect((await only('a.md', text)).html).toContain(html));

  test('the author is its own, inherited, the flag, or that of meta', async () => {
    const files = {
      '/meta.yaml': 'author: Meta',
      'a.md': page('authors: [X, Y]'),
      'b/index.md': page('author: B'),
      'b/c.md': '',
      'd.md': '',
    };
    const authors = async (options) => (await load(files, options)).root.leaves.map((node) => node.author);
    expect([await authors(), await authors({ author: 'Flag' })]).toEqual([
      ['X, Y', 'B', 'Meta'],
      ['X, Y', 'B', 'Flag'],
    ]);
  });
});

describe('the tree', () => {
  test('a directory takes its own content from index, _index, README or the file beside it', async () => {
    const site = await load({
      'a/index.md': 'A',
      'a/README.md': '',
      'b/_index.md': 'B',
      'c/README.md': 'C',
      'c/x.md': '',
      'd.md': 'D',
      'd/x.md': '',
      'e/index.md': 'E',
      'e/pic.png': '',
      'f/pic.png': '',
    });
    expect(site.root.children.map((node) => `${node.type} ${node.text} ${node.children.length}`)).toEqual([
      'dir A 1',
      'dir B 0',
      'dir C 1',
      'dir D 1',
      'file E 0',
    ]);
    expect([urls(site.find('e').attachments), urls(site.root.attachments)]).toEqual([['/e/pic.png'], ['/f/pic.png']]);
  });

  test('children go by order, then name, then newest post', async () => {
    const site = await load({
      '10-a.md': '',
      '2-b/x.md': '',
      'y.md': page('weight: 2'),
      'z.md': page('order: 1'),
      '2020-01-01-old.md': '',
      '2021-01-01-new.md': '',
    });
    expect(site.root.children.map((node) => node.name)).toEqual(['z', 'y', '2-b', '10-a', 'new', 'old']);
  });

  test.each([
    ['date', 'bca'],
    ['-date', 'acb'],
    ['title', 'cba'],
    ['name', 'abc'],
    ['level', 'cab'],
  ])('sort: %s', async (key, expected) => {
    const site = await load({
      'index.md': page(`sort: ${key}`),
      '2023-01-01-a.md': page('title: Z\nlevel: 10'),
      '2021-01-01-b.md': '# Y',
      '2022-01-01-c.md': page('title: X\nlevel: 9'),
    });
    expect(site.root.children.map((node) => node.name).join('')).toBe(expected);
  });

  test('nodes know their neighbours, and nothing fails at the ends', async () => {
    const { root } = await load({ 'a/2020-01-01-x.md': '', 'a/2022-01-01-y.md': '', 'b/2021-01-01-z.md': '' });
    const [y, z, x] = root.posts;
    expect(titles([x.previous, x.next, x.newer, z.newer, y.nextSibling, ...x.ancestors])).toEqual([
      'Y',
      'B',
      'Z',
      'Y',
      'X',
      'Home',
      'A',
    ]);
    expect([root.parent, root.previous, root.nextSibling, root.older, x.older, y.newer, z.next, z.firstChild]).toEqual(
      Array(8).fill(null),
    );
    expect([root.siblings, root.ancestors, titles(z.posts), String(x.parent.date), x.depth]).toEqual([
      [],
      [],
      ['Z'],
      '2020-01-01',
      2,
    ]);
  });

  test('a site cannot be changed, and needs no disk once it is loaded', async () => {
    const folder = makeSite({ 'a.md': page('list: [1]', 'Text'), 'books.json': '[1]' });
    const { root } = await loadSite(folder);
    rmSync(join(folder, 'docs'), { recursive: true });
    const node = root.firstChild;
    expect([node.markdown, node.html, node.data.books]).toEqual(['Text', '<p>Text</p>\n', [1]]);
    for (const change of [
      () => root.children.pop(),
      () => node.data.list.push(2),
      () => Object.assign(node, { title: 'B' }),
      () => Object.assign(node.meta, { a: 1 }),
    ]) {
      expect(change).toThrow(TypeError);
    }
  });

  test('a later post with the same slug gets its date in the URL', async () => {
    const site = await load({ '2017-12-31-summary.md': '', '2018-12-31-summary.md': '' });
    expect(urls(site.root.posts)).toEqual(['/summary-2018-12-31/', '/summary/']);
    expect(messages(site)).toEqual([
      expect.stringMatching(/^docs\/2018-12-31-summary.md: .*docs\/2017-12-31-summary.md/),
    ]);
  });

  test('a page that names the URL of a directory without content becomes that content', async () => {
    const { root } = await load({ 'pages/home.md': page('permalink: /', '# Welcome'), 'a.md': '' });
    expect([root.title, root.sourcePath, titles(root.children)]).toEqual(['Welcome', 'pages/home.md', ['A']]);
  });

  test.each([
    [
      { 'a.md': '', 'b.md': page('title: B\npermalink: /a/') },
      /^docs\/b.md:3: \/a\/ is the URL of both docs\/b.md:3 and docs\/a.md/,
    ],
    [{ 'a.md': '', '/static/a/index.html': '' }, /both static\/a\/index.html and docs\/a.md/],
    [{ 'a.md': '', '/static/a': '' }, /needs \/a to be a folder, but static\/a is/],
  ])('two sources for one URL are an error that names both: %j', async (files, message) => {
    expect(await failures(files)).toContainEqual(expect.stringMatching(message));
  });
});

describe('drafts and future posts', () => {
  const files = {
    'a.md': page('draft: true'),
    'b.md': page('published: false'),
    '_drafts/c.md': '',
    'd/_index.md': page('draft: true'),
    'd/e.md': '',
    '2024-03-06-f.md': '',
    'g.md': '',
  };

  test.each(['blog.md', 'blog/index.md', 'blog/README.md'])(
    'the draft %s takes only its own text along',
    async (path) => {
      const { root } = await load({ [path]: page('draft: true', 'Unfinished'), 'blog/a.md': '' });
      expect([urls(root.descendants), root.firstChild.html]).toEqual([['/blog/', '/blog/a/'], '']);
    },
  );

  test.each([
    [{ 'd/index.md': page('date: 2999-01-01'), 'd/a.md': '' }, /^docs\/d\/index.md:2: .*gen only schedules posts/],
    [{ 'a.md': page('permalink: /:year/:title/') }, /^docs\/a.md:2: .*is a pattern/],
  ])('%j is a warning', async (odd, message) =>
    expect(messages(await load(odd))).toEqual([expect.stringMatching(message)]),
  );

  test('are left out and counted, unless they are asked for', async () => {
    const site = await load(files, { now: '2024-03-01' });
    expect([titles(site.root.descendants), site.skipped]).toEqual([['G'], { drafts: 5, future: 1 }]);
    const { root } = await load(files, { now: '2024-03-01', drafts: true, future: true });
    expect([titles(root.query('file:draft')), titles(root.query('[isFuture]'))]).toEqual([['C', 'A', 'B', 'E'], ['F']]);
  });

  test.each([
    ['2024-03-05T09:59Z', null, 0],
    ['2024-03-05T10:00Z', null, 1],
    ['2024-03-06T07:59Z', 'America/Los_Angeles', 0],
    ['2024-03-06T08:00Z', 'America/Los_Angeles', 1],
  ])('at %s in the zone %s, %i post of March 6 is out', async (now, timezone, count) => {
    expect((await load(files, { now, timezone })).root.posts).toHaveLength(count);
  });
});

describe('the site folder', () => {
  test.each([['Docs'], ['content'], ['posts'], ['.']])('content is found in %s', async (folder) => {
    const site = await load({
      [`/${folder}/a.md`]: '',
      '/meta.yaml': 'title: T',
      '/theme/README.md': '',
      '/static/b.md': '',
      '/node_modules/c/d.md': '',
    });
    expect(titles([site.root, ...site.root.descendants])).toEqual(['T', 'A']);
  });

  test.each([
    ['/meta.yml', 'Title: T'],
    ['/site.json', '{"title": "T"}'],
    ['site.json', '{"title": "T"}'],
  ])('%s is meta', async (path, text) => {
    expect((await load({ 'a.md': '', [path]: text })).meta.title).toBe('T');
  });

  test('ignore leaves out globs', async () => {
    const { files } = await publish({
      '/meta.yaml': 'gen:\n  ignore: [private/, "**/*.psd", docs/b.md]',
      'a/x.md': '',
      'a/x.psd': '',
      'b.md': '',
      'private/c.md': '',
    });
    expect(Object.keys(files).filter((file) => /psd|^b\/|private|^a\/x\//.test(file))).toEqual(['a/x/index.html']);
  });

  test('an unknown option names the nearest, and a flag beats its option', async () => {
    const site = await load(
      { 'a.md': '', '/meta.yaml': 'url: https://example.com/x\ngen:\n  pagesise: 3\n  basePath: /y/' },
      { basePath: '/z' },
    );
    expect(messages(site)).toEqual(['meta.yaml:3: unknown option "pagesise". Did you mean "pageSize"?']);
    expect(site.root.firstChild.permalink).toBe('https://example.com/z/a/');
  });

  test.each([
    ['permalinks: /:yaer/', /^meta.yaml:2: .*unknown token ":yaer". Did you mean ":year"/],
    ['timezone: Mars/Olympus', /^meta.yaml:2: .*has the unknown time zone/],
    ['pageSize: 0', /^meta.yaml:2: .*whole number/],
    ['content: nowhere', /^meta.yaml:2: the content folder "nowhere" does not exist/],
    ['theme: nowhere', /^meta.yaml:2: theme "nowhere" is neither/],
  ])('the option %s is an error', async (option, message) => {
    expect(await failures({ 'a.md': '', '/meta.yaml': `gen:\n  ${option}` })).toEqual([expect.stringMatching(message)]);
  });
});
