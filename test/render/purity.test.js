import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GRAPH_PROPERTIES } from '../../src/tree/graph.ts';
import { NODE_PROPERTIES } from '../../src/tree/node.ts';
import { BUSY_SITE } from '../support/busy-site.js';
import {
  BARE_THEME,
  hints,
  load,
  makeSite,
  messages,
  PNG,
  page,
  publish,
  readFolder,
  render,
  renderPage,
  titles,
} from '../support/sites.js';

test('reading every property of every node, in any order and at any time, changes no output byte', async () => {
  const site = makeSite({
    ...BUSY_SITE,
    '/theme/helpers.js': 'export function read(options) { globalThis.readNodes(options.data.page); return ""; }',
    '/theme/templates/includes/footer.hbs': '{{read}}',
    'read.gen.js': 'export default (dir) => globalThis.readNodes(dir);',
  });
  const names = [...NODE_PROPERTIES, ...[...GRAPH_PROPERTIES].map((name) => `graph.${name}`)];
  const build = async (readNodes) => {
    globalThis.readNodes = readNodes;
    return readFolder((await publish(site, { cache: false })).out, 'latin1');
  };
  const untouched = await build(() => {});
  expect(Object.keys(untouched).filter((file) => /\.(?:json|yaml|ts)$|launch|resized.*-2\./.test(file))).toEqual([
    expect.stringMatching(/^assets\/resized\//),
    'books/list.json',
  ]);

  const order = fc.shuffledSubarray(names, { minLength: names.length });
  await fc.assert(
    fc.asyncProperty(order, fc.nat(12), fc.nat(), async (shuffled, moment, offset) => {
      let [calls, reads] = [0, 0];
      const files = await build((start) => {
        if (calls++ < moment) return;
        const nodes = start.languages.flatMap((root) => [root, ...root.query('*, asset, data, tag, archive')]);
        for (const name of shuffled) {
          for (const index of nodes.keys()) {
            name.split('.').reduce((value, key) => value[key], nodes[(index + offset) % nodes.length]);
            reads++;
          }
        }
      });
      expect(reads).toBeGreaterThan(1000);
      expect(files).toEqual(untouched);
    }),
    { numRuns: 12 },
  );
});

describe('a data file is published because its URL is printed', () => {
  const FILES = { 'staff/pay.yaml': 'a: 1', 'books/a.json': '1' };
  const published = async (template, more, options) =>
    Object.keys((await render(template, { ...FILES, ...more }, options)).files).filter((file) =>
      /^(?:staff|books)\//.test(file),
    );
  const withBook = (inside) => `{{#with (find "books/a.json")}}${inside}{{/with}}`;
  const HELPERS = {
    '/theme/helpers.js': String.raw`
      export function viewer() { return "/a/?src=" + encodeURIComponent(this.url); }
      export function onNewLine() { return JSON.stringify("Get:\n" + this.permalink); }
      export function withEscapedSlashes() { return JSON.stringify(this.url).replaceAll("/", "\\/"); }
      export const cdnLink = (url) => ({ toHTML: () => '<a href="https://cdn.example' + url + '">' });`,
  };

  test.each([
    `{{#each (query "data[url^='/books/']")}}{{url}}{{/each}}`,
    '{{#each (limit (sort (query "data") by="permalink") 1)}}<a href="{{url}}">{{/each}}',
    withBook('https://cdn.example{{path}}1'),
    withBook('x{{{permalink}}}x'),
    withBook('{{json url}}'),
    withBook('{{concat "Get " url "."}}'),
    withBook('{{viewer}}'),
    withBook('{{{onNewLine}}}'),
    withBook('{{{withEscapedSlashes}}}'),
    withBook('{{cdnLink url}}'),
    withBook('{{concat "https://cdn.example" url}}'),
    withBook('{{replace (concat "https://cdn.example" url) "https:" "webcal:"}}'),
    withBook('{{replace url "/books/" "books/"}}'),
    '{{linkTo "/books/a.json#top"}}',
    withBook('{{#cached}}{{url}}{{/cached}}'),
    '<a href="/books/a.json">',
    '<a href="../books/a.json">',
  ])('%s publishes that file alone', async (template) => {
    expect(await published(template, HELPERS)).toEqual(['books/a.json']);
    expect(
      await published(template.replace("'/books", "'/b/books"), { ...HELPERS, '/meta.yaml': 'url: https://e.com/b/' }),
    ).toEqual(['books/a.json']);
  });

  test.each([
    withBook('{{#if url}}{{length permalink}} {{sourcePath}} {{title}}{{/if}}'),
    withBook('{{#contentFor "head"}}{{#if (eq path "")}}{{/if}}{{/contentFor}}'),
    withBook('<p id="{{slugify url}}">{{replace url "/books/" ""}} {{#if (concat "//cdn" url)}}{{/if}} {{or "x" url}}'),
    '{{#if (linkTo "/books/a.json")}}yes{{/if}}',
    '<a href="https://other.example/staff/pay.yaml"> /docs/staff/pay.yaml /staff/pay.yaml.gz',
    '{{html}} <meta content="{{description}}"> {{json text}} {{markdown}}',
  ])('%s publishes none', async (template) => {
    expect(await published(template, { 'a.md': 'Edit /staff/pay.yaml or `fetch("/books/a.json")`.' })).toEqual([]);
  });

  test.each([
    '`/staff/pay.yaml` has the salaries.',
    "Run `load('/staff/pay.yaml')`.",
    '/staff/pay.yaml',
    '# /staff/pay.yaml',
    '## /staff/pay.yaml',
    page('tags: [/staff/pay.yaml]'),
    page('description: /staff/pay.yaml'),
    '```yaml title="/staff/pay.yaml"\na: 1\n```',
    '```\n/staff/pay.yaml\n```',
    '```\n/staff/pay.yaml is here\n```',
  ])('a page with %j does not publish it, in any theme', async (text) => {
    const site = { ...FILES, 'a.md': text, '/meta.yaml': 'url: https://e.com' };
    const own = {
      '/theme/templates/markdown/code.hbs': '<pre title="{{@args.title}}">{{@args.code}}</pre>',
      '/theme/templates/layouts/file.hbs':
        '{{title}} {{description}} {{html}} {{#each toc}}{{title}}{{/each}} {{json title}} {{json description}}',
    };
    for (const theme of [{}, own])
      expect((await publish({ ...site, ...theme })).files['staff/pay.yaml']).toBeUndefined();
  });

  test('a URL that is also a title is published where a template links to it', async () => {
    const template = withBook('<a href="{{url}}">');
    expect(await published(template, { 'a.md': '# /books/a.json' })).toEqual(['books/a.json']);
  });

  test('a URL that a page mentions is still published where a template prints it', async () => {
    expect(await published(withBook('{{json url}}'), { 'a.md': 'See /books/a.json.' })).toEqual(['books/a.json']);
  });

  test.each([
    "site.addFile('/list.txt', 'Books: ' + book.url)",
    "site.addFile('/list.json', Buffer.from(JSON.stringify([book.permalink])))",
    "site.set(dir.queryOne('#a'), { download: book.url })",
  ])('a script that runs %s publishes it', async (statement) => {
    const script = `export default (dir, site) => { const [book] = dir.query("data[url^='/books/']"); ${statement}; };`;
    expect(await published('{{data.download}}', { 'x.gen.js': script })).toEqual(['books/a.json']);
  });
});

test('an asset or a resized image is only published if its URL is printed', async () => {
  const template =
    '{{#with (resize "p.png" 2)}}{{width}}{{/with}} {{resize "p.png" 1}} {{#if (asset "a.ts")}}{{/if}} {{asset "b.ts"}}';
  const { files } = await render(template, { 'p.png': PNG, '/assets/a.ts': 'alert(1)', '/assets/b.ts': 'alert(2)' });
  expect(Object.keys(files).filter((file) => file.startsWith('assets/'))).toEqual([
    'assets/b.js',
    expect.stringMatching(/^assets\/resized\/\w+-1\.webp$/),
  ]);
});

test('a resized image is published if a helper gets its URL, which it may encode', async () => {
  const { files } = await render('{{encode (lookup (resize "p.png" 1) "permalink")}} {{encode (resize "p.png" 2)}}', {
    'p.png': PNG,
    '/theme/helpers.js': 'export const encode = (url) => btoa(url);',
  });
  expect(Object.keys(files).filter((file) => file.startsWith('assets/resized/'))).toHaveLength(2);
});

test('a sort by the text counts embedded notes', async () => {
  const { root } = await load({
    'd/index.md': page('sort: wordCount'),
    'd/a.md': '![[outer]]',
    'd/b.md': 'One two three',
    'outer.md': 'One two\n\n![[inner]]',
    'inner.md': 'Three four',
  });
  expect(titles(root.queryOne('#d').children)).toEqual(['B', 'A']);
});

test('a sort by the text counts it before components run, and leaves every list whole', async () => {
  const { root } = await load({
    'd/index.md': page('sort: wordCount'),
    'd/a.md': 'One two [[c|three four]]',
    'd/b.md': 'One {{< all >}}',
    'd/c.md': 'One two three',
    'z.md': '',
    '/theme/templates/components/all.hbs': '{{#each root.descendants}}{{title}} {{/each}}',
  });
  expect(titles(root.descendants)).toEqual(['D', 'B', 'C', 'A', 'Z']);
  expect(root.queryOne('#b').text).toBe('One D B C A Z');
});

describe('a component that prints its body through', () => {
  const TEXT = '::: box\n## Inside\n\n[Other](b.md)\n:::';
  const HELPERS =
    'export const show = (options) => options.data.body; export const loud = (options) => options.data.body.trim();';
  const rendered = (box, more) =>
    renderPage(TEXT, {
      'b.md': '',
      '/theme/templates/components/box.hbs': box,
      '/theme/templates/layouts/file.hbs': '{{html}}|{{#each toc}}{{title}}{{/each}}|{{join links}}',
      ...more,
    });

  test.each([
    ['a helper', '{{show}}', { '/theme/helpers.js': HELPERS }],
    ['a helper that treats it as a string', '{{{loud}}}', { '/theme/helpers.js': HELPERS }],
    [
      'a partial',
      '{{> a}}',
      { '/theme/templates/includes/a.hbs': '{{> b}}', '/theme/templates/includes/b.hbs': '{{@body}}' },
    ],
    ['an outer frame', '{{#each (list 1)}}{{@../body}}{{/each}}', {}],
  ])('%s keeps its links and headings', async (_, box, more) => {
    expect((await rendered(box, more)).html).toBe(
      '<h2 id="inside">Inside</h2>\n<p><a href="/b/">Other</a></p>\n|Inside|B',
    );
  });

  test('nothing has none, whatever its comments and other helpers say', async () => {
    const more = { '/theme/helpers.js': 'export const hi = () => "hi";', '/theme/templates/includes/a.hbs': '' };
    expect((await rendered('{{!-- @body --}}{{hi}}{{> a}}', more)).html).toBe('<p>hi</p>\n||');
  });
});

test.each([
  ['{{truncate (block "d") 15}}', 'One two three…'],
  ['{{{upper (block "d")}}}', '<P>ONE TWO THREE FOUR.</P>'],
  ['{{{replace (body) "two" "2"}}}', '<p>One 2 three four.</p>\n'],
  ['{{size (block "d")}} {{size key=(body)}} {{#size}}{{block "d"}}{{/size}}', '26 27 26'],
  ['{{#with meta}}{{> sized text=(block "d")}}{{/with}}', '26'],
  ['{{json (block "d")}}', '"\\u003cp\\u003eOne two three four.\\u003c/p\\u003e"'],
])('a helper gets the text of a block, and no marker: %s', async (base, wanted) => {
  const { html } = await renderPage('One two three four.', {
    '/theme/templates/layouts/base.hbs': base,
    '/theme/templates/layouts/file.hbs': '{{#contentFor "d"}}{{excerpt}}{{/contentFor}}{{html}}',
    '/theme/templates/includes/sized.hbs': '{{size key=this.text}}',
    '/theme/helpers.js':
      'export function size(...all) { const { hash, fn } = all.pop(); return (all[0] ?? hash.key ?? fn(this)).length; }',
  });
  expect(html).toBe(wanted);
});

test('a helper that passes its own data to its block does not lose the page', async () => {
  const helpers = { '/theme/helpers.js': 'export function own({ fn }) { return fn(this, { data: { index: 7 } }); }' };
  const { html, warnings } = await render('{{#own}}{{@index}} {{upper title}}{{nope}}{{/own}}', helpers);
  expect({ html, warnings }).toEqual({
    html: '7 A',
    warnings: [expect.stringContaining('no node has the property "nope"')],
  });
});

test("one page's key never changes what a name means on another node", async () => {
  const template =
    '{{join (sort root.attachments by="-size")}}; {{join (query "[size]")}}; {{join (query "[language=en]")}}; {{join (query "[path]")}}';
  const files = { 'large.txt': '123', 'medium.txt': '12', 'huge.txt': '12345', 'c.md': page('path: /c/') };
  expect((await render(template, files)).html).toBe('huge.txt, large.txt, medium.txt; ; A, C; C');
  expect((await render(template, { ...files, 'b.md': page('size: 1\nlanguage: de') })).html).toBe(
    'huge.txt, large.txt, medium.txt; B; A, C; C',
  );
});

describe('a link to a page of a paginated list', () => {
  const LIST = {
    ...BARE_THEME,
    'b.md': '',
    '/theme/templates/layouts/dir.hbs': '{{#paginate children size=1}}{{/paginate}}',
  };
  const reported = async (files) => hints(await publish({ ...LIST, 'a.md': '', ...files }, { strict: true }));

  test.each(['/page/99/', '/page/3/', '/page/1/', '/page/0/', '/page/02/', '/b/page/2/'])(
    '%s is a hint',
    async (url) => {
      const hint = (place) => [expect.stringMatching(new RegExp(`^${place}: .*"${url}" points to a page number that`))];
      expect(await reported({ 'a.md': `\n[x](${url})` })).toEqual(hint('docs/a.md:2'));
      expect(await reported({ '/theme/templates/layouts/file.hbs': `<a href="${url}">` })).toEqual(
        hint('theme/templates/layouts/file.hbs:1'),
      );
      expect(await reported({ '/meta.yaml': `gen:\n  redirects: { /old/: ${url} }` })).toEqual(hint('meta.yaml:2'));
    },
  );

  test('has the code of a broken redirect, if a redirect leads to it', async () => {
    const meta = 'gen:\n  redirects: { /old/: /page/99/ }\n  problems: { broken-redirect: off }';
    expect(await reported({ '/meta.yaml': meta })).toEqual([]);
  });

  test('that exists, or that redirects, is not', async () => {
    const files = {
      'a.md': '[x](/page/2/) [y](/page/2) [i](/page/2/index.html) [z](/page/7/)',
      '/theme/templates/layouts/file.hbs': '<a href="/page/2/">',
    };
    expect(await reported({ ...files, '/meta.yaml': 'gen:\n  redirects: { /page/7/: / }' })).toEqual([]);
  });
});

test('the feed of a site with no title is named like the site', async () => {
  const { files } = await publish({ '2024-01-01-a.md': '', '/meta.yaml': 'url: https://www.example.com' });
  expect(files['feed.xml']).toContain('<title>example.com</title>');
});

describe('a file that a script adds', () => {
  test('is found by href in its own language', async () => {
    const result = await publish({
      ...BARE_THEME,
      'a.md': '',
      'b.de.md': '',
      'x.gen.js': "export default (dir, site) => { if (dir.language === 'de') site.addFile('/de.svg', '<svg/>'); };",
      '/meta.yaml': 'url: https://e.com\ngen: { languages: [en, de] }',
      '/theme/templates/layouts/file.hbs': '{{#if (eq slug "b")}}<img src="{{href "/de.svg" absolute=true}}">{{/if}}',
    });
    expect({ html: result.files['de/b/index.html'], hints: hints(result) }).toEqual({
      html: '<img src="https://e.com/de/de.svg">',
      hints: [],
    });
  });

  test('can be a cover, with its size and resized copies', async () => {
    const result = await publish({
      ...BARE_THEME,
      'a.md': '',
      'x.gen.js': `export default (dir, site) => {
        site.addFile('/c/a.png', Buffer.from('${PNG.toString('base64')}', 'base64'));
        site.set(dir.firstChild, { cover: '/c/a.png' });
      };`,
      '/theme/templates/layouts/file.hbs': '{{#with cover}}{{url}} {{width}} {{resize this 2}}{{/with}}',
    });
    const [url, width, resized] = result.files['a/index.html'].split(' ');
    expect({ url, width, isResized: resized.slice(1) in result.files }).toEqual({
      url: '/c/a.png',
      width: '3',
      isResized: true,
    });
    expect([...messages(result), ...hints(result)]).toEqual([]);
  });
});
