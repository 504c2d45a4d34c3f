import { describe, expect, test } from 'vitest';
import {
  BARE_THEME,
  failures,
  gen,
  load,
  makeSite,
  messages,
  page,
  publish,
  render,
  titles,
  urls,
} from '../support/sites.js';

describe('data', () => {
  test('the nearer value wins, and front matter wins over all', async () => {
    const site = await load({
      '_data.yaml': 'a: top\nb: top\nc: top\nmap: { x: 1, y: 1 }\ntags: [all]',
      'd/_data.yaml': 'title: Folder\nb: near\nc: near\nmap: { y: 2 }',
      'd/p.md': page('c: own'),
    });
    const node = site.find('p');
    expect(node.data).toMatchObject({ a: 'top', b: 'near', c: 'own', map: { x: 1, y: 2 } });
    expect([node.title, node.parent.title, node.kind, site.root.data.b]).toEqual(['P', 'Folder', 'all', 'top']);
  });

  test('the nearer value also wins where a key has two spellings', async () => {
    const site = await load({
      '_data.yaml': 'author: Top\nparents: [b]\ndraft: true\norder: 5',
      'index.md': page('draft: false'),
      'b.md': page('published: true'),
      's/index.md': page('published: true\nauthors: [Near]\nweight: 1'),
      's/p.md': page('published: true\nparent: INDEX'),
    });
    const node = site.find('p');
    expect([node.author, urls(node.graph.parents), urls(site.root.children)]).toEqual(['Near', ['/'], ['/s/', '/b/']]);
  });

  test('a data file that a template links to is published, and two of one name are a warning once used', async () => {
    const template = '{{markdownify "[x](x.json)"}}{{#with (find "y.json")}}{{url}}{{/with}}{{data.z}}';
    const { files, warnings } = await render(template, { 'x.json': '1', 'y.json': '2', 'z.json': '3', 'z.yaml': '4' });
    expect([files['x.json'], files['y.json'], files['z.json'], warnings]).toEqual([
      '1',
      '2',
      undefined,
      [expect.stringContaining('both "data.z"')],
    ]);
  });

  test('a data file is seen from its directory down', async () => {
    const site = await load({
      'a.md': '',
      'd/e/p.md': '',
      'd/y.yml': '[1]',
      'd/j.json': '{"n": 2}',
      'd/t.toml': 'n = 3',
    });
    const { data } = site.find('p');
    expect([data.y, data.j, data.t, site.find('a').data.y, site.find('d/j.json').data]).toEqual([
      [1],
      { n: 2 },
      { n: 3 },
      undefined,
      { n: 2 },
    ]);
  });

  test('a data file is published only if it is linked, as it is and without being parsed', async () => {
    const several = 'a: 1\n---\nb: 2\n';
    const { files } = await publish({
      'a.md': '[get](linked.yaml)',
      'linked.yaml': several,
      'broken.json': '{',
      'plain.js': 'let  a',
    });
    expect([files['linked.yaml'], files['broken.json'], files['plain.js']]).toEqual([several, undefined, 'let  a']);
  });

  test.each([
    ['x.yaml', 'a: 1\nb: [\nc: 2: 3', /^docs\/x.yaml:3: cannot read this YAML/],
    ['x.json', '{\n"a": 1,\n"b": oops\n}', /^docs\/x.json:3: cannot read this JSON/],
    ['x.toml', 'a = 1\nb = = 2', /^docs\/x.toml:2: cannot read this TOML/],
  ])('a broken %s is an error once it is used', async (path, text, message) => {
    await expect(render('{{data.x.a}}', { [path]: text })).rejects.toThrow(message);
  });
});

describe('scripts', () => {
  test('what a script sets or adds takes part in URLs, order, tags, the graph and feeds', async () => {
    const result = await publish({
      'lib/books.json': '[{"id": "dune", "title": "Dune", "year": 1965}]',
      'lib/2020-01-01-old.md': '',
      'lib/z.md': '',
      'lib/books.gen.mjs': `export default async function (dir, site) {
        const shelf = site.addPage(dir, { title: 'Shelf' });
        for (const book of dir.data.books) site.addPage(shelf, { name: book.id, date: new Date('2021-02-03'), tags: ['sf'], parents: [dir.queryOne('#z')], markdown: '[[Shelf]]', data: book });
        for (const post of dir.query(':post')) site.set(post, { slug: 'renamed', series: dir.title });
        site.set(dir.queryOne('#z'), { order: 1 });
        site.set(dir, { title: 'Library' });
        site.addFile('/books.json', JSON.stringify(dir.data.books));
      }`,
    });
    const { site, files } = result;
    const dune = site.find('Dune');
    expect([urls(site.find('Library').children), site.find('old').data.series]).toEqual([
      ['/lib/z/', '/lib/shelf/', '/lib/renamed/'],
      'Lib',
    ]);
    expect([
      dune.url,
      dune.data.year,
      titles(dune.graph.parents),
      titles(dune.links),
      titles(site.root.allTags[0].children),
    ]).toEqual(['/lib/shelf/dune/', 1965, ['Z'], ['Shelf'], ['Dune']]);
    expect([
      files['feed.xml'].includes('<title>Dune<'),
      JSON.parse(files['books.json']).length,
      'lib/books.gen.mjs' in files,
      messages(result),
    ]).toEqual([true, 1, false, []]);
  });

  test('parents run before children, which see their changes, and each runs once', async () => {
    const site = await load({
      'z.gen.js': 'let runs = 0;\nexport default (dir, site) => site.addPage(dir, { name: "a/first", runs: ++runs });',
      'a/a.gen.js':
        'import { word } from "../word.js";\nexport default (dir, site) => site.addPage(dir, { name: word + dir.firstChild.name });',
      'word.js': 'export const word = "after-";',
    });
    expect([urls(site.root.leaves), site.find('first').data.runs]).toEqual([['/a/after-first/', '/a/first/'], 1]);
  });

  test('a script can add a tag to those that a page has', async () => {
    const site = await load({
      'a.md': page('tags: [old]'),
      'x.gen.js': 'export default ({ firstChild: page }, site) => site.set(page, { tags: [...page.tags, "new"] });',
    });
    expect(titles(site.root.firstChild.tags)).toEqual(['old', 'new']);
  });

  test('--no-scripts runs neither scripts nor helpers', async () => {
    const site = makeSite({
      'a.md': '',
      'x.gen.js': 'throw new Error("ran")',
      '/theme/helpers.js': 'throw new Error("ran")',
    });
    expect(await gen(site, ['build', '-q', '--no-scripts'])).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test.each([
    ['null.x;', /script failed: Cannot read/],
    ['let = = 1;', /cannot be loaded/],
    ['site.addPage(dir, { name: "a" });', /\/a\/ is the URL of both docs\/x.gen.js:2 and docs\/a.md/],
    ['site.addPage(dir, { name: "../b" });', /points outside its folder/],
    ['site.addPage(dir, { name: "b", permalink: "/../b" });', /points outside its folder/],
    ['site.addFile("/a/index.html", "");', /\/a\/ is the URL of both/],
    ['site.addFile("/%2e%2e/x", "");', /points outside the site/],
    ['site.addFile("/x", {});', /needs a string or a Uint8Array/],
    ['site.set(null, {});', /needs a directory or a page/],
  ])('%s is an error with its line', async (line, message) => {
    const errors = await failures({
      ...BARE_THEME,
      'a.md': '',
      'x.gen.js': `export default function (dir, site) {\n${line}\n}`,
    });
    expect(errors).toEqual([expect.stringMatching(/^docs\/x.gen.js:2: /)]);
    expect(errors[0]).toMatch(message);
  });

  test('a script that never finishes fails the build', async () => {
    const { code, stderr } = await gen(
      makeSite({ 'a.md': '', 'x.gen.js': 'export default () => new Promise(() => {})' }),
      ['build'],
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('awaits a promise that never resolves')]);
  });
});
