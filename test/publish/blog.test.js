import { parseFeed } from '@rowanmanning/feed-parser';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { sitemapRoutes } from '../../src/features/sitemap.ts';
import { attribute, deadLinks, nodesOf } from '../support/html.js';
import { load, messages, PNG, page, publish, titles, urls } from '../support/sites.js';

/** The texts of all elements of one name. It throws unless the XML is well-formed. */
function xmlTexts(xml, name) {
  const [parser, texts] = [new SaxesParser({ xmlns: true }), []];
  let open;
  parser.on('opentag', (tag) => {
    open = tag.name;
  });
  parser.on('text', (text) => open === name && text.trim() && texts.push(text));
  parser.write(xml).close();
  return texts;
}

const BLOG = {
  'index.md': 'See [the guide](guide/a%20b.md#part) and [tags](/tags/).',
  'blog/_index.md': page('feed: true'),
  'blog/2024-03-05-one/index.md': page(
    'tags: [C++, Ünï]\naliases: [/old/one]\nupdated: 2024-04-01',
    '![](pic.png) [two](../2023-01-01-two.md) [down](#fn1)[^1]\n\n[^1]: Note',
  ),
  'blog/2024-03-05-one/pic.png': PNG,
  'blog/2023-01-01-two.md': page(
    'frontpage: no\nparents: [one]',
    `[root](/guide/) ![](data:image/png;base64,${PNG.toString('base64')})`,
  ),
  'guide/a b.md': '## Part\n\n## Other\n\n[file](/file.txt) [[one]]',
  '/static/file.txt': '',
};

describe('tags and archive', () => {
  test('tags that differ in case are one, and C, C++ and C# are three', async () => {
    const { root } = await load({
      'a.md': page('tags: [Rust, C, "C#"]'),
      'b.md': page('tags: [rust, C++, a b, a-b]'),
      'c.md': page('tags: Rust'),
    });
    expect(root.allTags.map((tag) => `${tag} ${tag.url} ${tag.children}`)).toEqual([
      'a b /tags/a-b-2/ B',
      'a-b /tags/a-b/ B',
      'C /tags/c/ A',
      'C# /tags/c-sharp/ A',
      'C++ /tags/c-plus-plus/ B',
      'Rust /tags/rust/ A,B,C',
    ]);
    expect(urls(root.allTags[0].ancestors)).toEqual(['/', '/tags/']);
  });

  test('folderTags makes the folder the kind of a post', async () => {
    const { root } = await load(
      { 'news/2024/03/05/a.md': page('tags: x'), 'news/page.md': '', '2020-01-01-b.md': '' },
      { folderTags: true },
    );
    expect(root.query('file').map((node) => `${node} ${node.tags}`)).toEqual(['A news,x', 'Page ', 'B ']);
  });

  test('the archive has a node for each year', async () => {
    const { root } = await load(BLOG);
    expect(root.archive.map((year) => [year.type, year.url, titles(year.children)])).toEqual([
      ['archive', '/archive/2024/', ['One']],
      ['archive', '/archive/2023/', ['Two']],
    ]);
  });

  test('a site without tags or posts gets no such pages', async () => {
    expect(Object.keys((await publish({ 'a.md': '' })).files)).toEqual([
      '.gen-manifest',
      '404.html',
      'a/index.html',
      'assets/main.css',
      'assets/page-tools.js',
      'index.html',
    ]);
  });

  test('content beats a generated page, and 404.md stays out of the lists', async () => {
    const result = await publish({
      ...BLOG,
      'tags.md': 'My own tags',
      '404.md': 'Lost?',
      '/static/robots.txt': 'mine',
      '/meta.yaml': 'url: https://example.com',
    });
    expect([
      result.files['tags/index.html'].includes('My own tags'),
      result.files['404.html'].includes('Lost?'),
      result.files['robots.txt'],
    ]).toEqual([true, true, 'mine']);
    expect([titles(result.site.root.children), result.files['sitemap.xml'].includes('404'), messages(result)]).toEqual([
      ['Blog', 'Guide', 'Tags'],
      false,
      [],
    ]);
  });
});

describe('feeds and sitemap', () => {
  test('a feed holds whole posts with absolute links', async () => {
    const { files } = await publish({ ...BLOG, '/meta.yaml': 'title: Site\nurl: https://example.com/x/\nauthor: Me' });
    const feed = parseFeed(files['feed.xml']);
    expect([feed.meta.type, feed.title, feed.self, feed.updated]).toEqual([
      'atom',
      'Site',
      'https://example.com/x/feed.xml',
      new Date('2024-04-01'),
    ]);
    const [item, ...rest] = feed.items;
    const url = 'https://example.com/x/blog/one/';
    expect([item.id, item.url, item.published, item.authors[0].name, rest]).toEqual([
      url,
      url,
      new Date('2024-03-05'),
      'Me',
      [],
    ]);
    for (const link of [`${url}pic.png`, `${url}#fn1`, 'https://example.com/x/blog/two/']) {
      expect(item.content).toContain(`="${link}"`);
    }
    expect(titles(parseFeed(files['blog/feed.xml']).items)).toEqual(['One', 'Two']);
    expect(xmlTexts(files['sitemap.xml'], 'loc')).toEqual(
      expect.arrayContaining([url, 'https://example.com/x/tags/%C3%BCn%C3%AF/']),
    );
    expect(files['robots.txt']).toContain('Sitemap: https://example.com/x/sitemap.xml');
    expect([files['index.html'].includes('>One</a>'), files['index.html'].includes('>Two</a>')]).toEqual([true, false]);
  });

  test('without a URL there is one hint, no sitemap, and a feed of the newest 20 with stable ids', async () => {
    const posts = Array.from({ length: 25 }, (_, index) => [`2024-01-${index + 1}-p${index + 1}.md`, '']);
    const { files, problems } = await publish(Object.fromEntries(posts), { strict: true });
    const ids = parseFeed(files['feed.xml']).items.map(({ id }) => id);
    expect([ids.length, ids[0], problems.map(({ severity }) => severity), files['sitemap.xml']]).toEqual([
      20,
      'urn:gen:path:/p25/',
      ['hint'],
      undefined,
    ]);
  });

  test('a sitemap splits past 50,000 URLs', () => {
    const pages = Array.from({ length: 50_001 }, (_, index) => ({
      permalink: `https://example.com/${index}/`,
      translations: [],
    }));
    const files = Object.fromEntries(
      sitemapRoutes('https://example.com/', pages).map((route) => [route.file, route.content()]),
    );
    expect(xmlTexts(files['sitemap.xml'], 'loc')).toEqual([
      'https://example.com/sitemap-1.xml',
      'https://example.com/sitemap-2.xml',
    ]);
    expect([1, 2].map((number) => xmlTexts(files[`sitemap-${number}.xml`], 'loc').length)).toEqual([50_000, 1]);
  });

  test('and past 50 MiB', () => {
    const versionOf = (index) => ({ language: 'de', permalink: `https://example.com/${'a'.repeat(60)}/${index}/` });
    const translations = Array.from({ length: 29 }, (_, index) => versionOf(index));
    const pages = Array.from({ length: 15_000 }, (_, index) => ({ ...versionOf(index), translations }));
    const [, ...parts] = sitemapRoutes('https://example.com/', pages).map((route) => route.content());
    expect(parts.map((xml) => Buffer.byteLength(xml) <= 50 * 2 ** 20)).toEqual([true, true]);
    expect(parts.join('').split('<url>')).toHaveLength(15_001);
  });

  test('any text in a title, tag or description stays text everywhere', async () => {
    const text = `</title></script><script>alert(1)</script>" onload="x' & ]]>`;
    const value = JSON.stringify(`${text}\u0001`);
    const { files } = await publish({
      '/meta.yaml': `title: ${value}\nurl: https://example.com\ngen: { graph: true }`,
      'd/2024-01-01-a.md': page(
        `title: ${value}\ntags: [${value}]\ndescription: ${value}\nauthor: ${value}\naliases: [/old/]`,
      ),
    });
    expect(xmlTexts(files['feed.xml'], 'title')).toEqual([text, text]);
    expect(xmlTexts(files['sitemap.xml'], 'loc')).toContain('https://example.com/d/a/');
    const nodes = Object.entries(files).flatMap(([file, html]) => (file.endsWith('.html') ? nodesOf(html) : []));
    expect(nodes.filter((node) => attribute(node, 'onload') !== undefined)).toEqual([]);
    expect(nodes.filter((node) => node.nodeName === 'script' && node.childNodes[0]?.value.startsWith('alert'))).toEqual(
      [],
    );
    const crumbs = nodes
      .filter((node) => attribute(node, 'type') === 'application/ld+json')
      .map((script) => JSON.parse(script.childNodes[0].value).itemListElement[0].name);
    expect(new Set(crumbs)).toEqual(new Set([`${text}\u0001`]));
  });
});

describe('hosting', () => {
  test.each([
    ['at the root', {}, 'https://example.com/'],
    ['under a base path', { basePath: '/my/site/' }, 'https://example.com/my/site/'],
    ['with .html permalinks', { permalinks: '/:year/:title.html' }, 'https://example.com/'],
    ['in relative form', { relative: true }, 'file:///any/where/'],
    ['in relative form with a base path', { relative: true, basePath: '/my/' }, 'file:///any/where/'],
  ])('no link is dead %s', async (_, options, root) => {
    const result = await publish(BLOG, { pageSize: 1, graph: true, ...options });
    expect(Object.keys(result.files)).toEqual(
      expect.arrayContaining(['blog/page/2/index.html', 'old/one/index.html', 'graph/index.html']),
    );
    expect([deadLinks(result.files, root), messages(result)]).toEqual([[], []]);
  });

  test('relative form reaches links that a theme typed, and its stylesheets', async () => {
    const { files } = await publish(
      {
        'a/b.md': '',
        '/theme/templates/layouts/base.hbs': '<a href="/a">x</a><i style="background:url(/x.png)"></i>',
        '/assets/s.css': 'a{background:url("/x.png")}',
      },
      { relative: true },
    );
    expect([files['a/b/index.html'], files['assets/s.css']]).toEqual([
      '<a href="../../a/index.html">x</a><i style="background:url(../../x.png)"></i>',
      'a{background:url(../x.png)}',
    ]);
  });

  test('drafts and future posts leave no trace, nor do attachments that are theirs alone', async () => {
    const { files } = await publish(
      {
        ...BLOG,
        '/meta.yaml': 'url: https://example.com',
        'blog/a.md': page(
          'title: SECRET\ndraft: true\ntags: [SECRET]\nparents: [one]\naliases: [/SECRET/]\ncover: SECRET-cover.png',
          '![](SECRET.png) ![](shared.png) [[one]] [d](SECRET.json)',
        ),
        'blog/SECRET.png': PNG,
        'blog/SECRET-cover.png': PNG,
        'blog/SECRET.json': '1',
        'blog/shared.png': PNG,
        'blog/b.md': '![](shared.png) [[a]]',
        '2999-01-01-SECRET/index.md': page('tags: [SECRET]', '![](data:image/gif;base64,U0VDUkVU)'),
        '2999-01-01-SECRET/unlinked.pdf': 'SECRET',
        '2999-01-01-SECRET/x.gen.js': 'export default (dir, site) => site.addFile("/SECRET.txt", "")',
        'drafts/notes.txt': 'SECRET',
        'SECRET-project/plan.md': page('published: false'),
        'SECRET-project/plan.pdf': '',
      },
      { graph: true },
    );
    expect(
      Object.entries(files)
        .filter((entry) => /secret|2999/i.test(entry.join()))
        .map(([file]) => file),
    ).toEqual([]);
    expect(files).toHaveProperty(['blog/shared.png']);
  });
});
