import { describe, expect, test } from 'vitest';
import { BARE_THEME, failures, holding, load, messages, PNG, page, publish, titles, urls } from '../support/sites.js';

const SITE = {
  '2024-01-01-a.md': page('authors: [ada, Grace Hopper]\ncategories: Deep Space\ntags: [x]'),
  '2024-02-01-b.md': page('author: Ada Lovelace\ncategory: deep space'),
  'c.md': `+++\n[taxonomies]\nauthors = ["Grace Hopper"]\n+++\n[[Ada Lovelace]]`,
  'authors/index.md': '# People',
  'authors/ada/index.md': page(
    'born: 1815\ncover: me.png\naliases: [/old/ada/]',
    '# Ada Lovelace\n\nShe wrote a *program*.',
  ),
  'authors/ada/me.png': PNG,
  'authors/idle.md': '',
  'authors/secret.md': page('draft: true', 'Sesame'),
};
const DECLARED = { taxonomies: ['authors', 'categories'] };

describe('a declared taxonomy', () => {
  test('has terms, which take their text and data from the pages at their URLs', async () => {
    const site = await load(SITE, DECLARED);
    const { root } = site;
    const [ada] = root.taxonomies.authors;
    expect(
      root.taxonomies.authors.map(({ title, url, children, feed }) => [title, url, titles(children), feed]),
    ).toEqual([
      ['Ada Lovelace', '/authors/ada/', ['B', 'A'], '/authors/ada/feed.xml'],
      ['Grace Hopper', '/authors/grace-hopper/', ['C', 'A'], '/authors/grace-hopper/feed.xml'],
      ['Idle', '/authors/idle/', [], null],
    ]);
    expect([
      ada.type,
      ada.taxonomy,
      ada.data.born,
      ada.text,
      ada.cover.url,
      ada.parent.title,
      titles(ada.backlinks),
    ]).toEqual(['tag', 'authors', 1815, 'She wrote a program.', '/authors/ada/me.png', 'People', ['C']]);
    expect([titles(root.descendants), titles(site.find('a').terms.authors), messages(site)]).toEqual([
      ['C', 'B', 'A'],
      ['Ada Lovelace', 'Grace Hopper'],
      [],
    ]);
    expect(titles(root.query('tag[taxonomy=categories], [terms\\.authors~=ada]'))).toEqual(['B', 'A', 'Deep Space']);
  });

  test('no longer feeds tags', async () => {
    expect(titles((await load(SITE, DECLARED)).root.allTags)).toEqual(['x']);
    expect(titles((await load(SITE)).root.allTags)).toEqual(['Deep Space', 'x']);
  });

  test('gets its layout before tag, its feeds and its redirects', async () => {
    const layouts = {
      '/theme/templates/layouts/authors.hbs': 'author {{title}}',
      '/theme/templates/layouts/tag.hbs': 'tag {{title}}',
    };
    const { files } = await publish(
      { ...SITE, ...BARE_THEME, ...layouts, '_data.yaml': 'layout: file' },
      { ...DECLARED, strict: true },
    );
    expect(
      ['authors', 'authors/ada', 'categories/deep-space', 'tags/x'].map((path) => files[`${path}/index.html`]),
    ).toEqual(['author People', 'author Ada Lovelace', 'tag Deep Space', 'tag x']);
    expect([
      files['authors/ada/feed.xml'].match(/<entry>/g).length,
      files['tags/x/feed.xml'],
      holding(files, 'sesame'),
    ]).toEqual([2, undefined, []]);
    expect(files['old/ada/index.html']).toContain('url=/authors/ada/');
  });

  test('leaves no page behind that lies below a term', async () => {
    const { root } = await load({ 'authors/ada/_index.md': '', 'authors/ada/letter.md': '' }, DECLARED);
    expect([urls(root.descendants), urls(root.taxonomies.authors)]).toEqual([
      ['/authors/ada/letter/'],
      ['/authors/ada/'],
    ]);
  });

  test('is refused under a name that gen needs', async () => {
    expect(await failures({ 'a.md': '', '/meta.yaml': 'gen:\n  taxonomies: [archive]' })).toEqual([
      expect.stringMatching(/^meta.yaml:2: option "taxonomies" cannot contain "archive"/),
    ]);
  });
});

describe('order', () => {
  test("graph.children follow the parent's sort", async () => {
    const part = page('parents: [Series]');
    const site = await load({
      'series.md': page('sort: date'),
      '2024-01-01-a.md': part,
      '2024-03-01-c.md': part,
      '2024-02-01-b.md': part,
    });
    expect(titles(site.find('Series').graph.children)).toEqual(['A', 'B', 'C']);
  });

  test('nav_order and sidebar_position count, and the option comes before all', async () => {
    const files = {
      'a.md': '',
      'b.md': page('nav_order: 2'),
      'c.md': page('sidebar_position: 1.5'),
      'd/x.md': '',
      'd/y.md': '',
      'e.md': page('nav_order: last'),
      'f.md': page('draft: true'),
    };
    expect(titles((await load(files)).root.descendants)).toEqual(['C', 'B', 'A', 'D', 'X', 'Y', 'E']);
    const site = await load({
      ...files,
      '/meta.yaml': 'gen:\n  order:\n    - e\n    - docs/d/y.md\n    - f.md\n    - a.md\n    - nope.md',
    });
    expect([titles(site.root.descendants), messages(site)]).toEqual([
      ['E', 'D', 'Y', 'X', 'A', 'C', 'B'],
      [expect.stringMatching(/^meta.yaml:7: "nope.md" in the option "order" matches no page/)],
    ]);
  });

  test('shortTitle and path', async () => {
    const { root } = await load(
      { 'a é.md': page('linkTitle: One'), 'b.md': page('sidebar_label: Two'), 'c.md': '' },
      { basePath: '/b/' },
    );
    expect([root, ...root.children].map(({ shortTitle, path }) => `${shortTitle} ${path}`)).toEqual([
      'Home /',
      'One /a-%C3%A9/',
      'Two /b/',
      'C /c/',
    ]);
  });
});
