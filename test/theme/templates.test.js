import { describe, expect, test } from 'vitest';
import { BARE_THEME, failures, gen, makeSite, messages, page, publish, render } from '../support/sites.js';

const LAYOUTS = '/theme/templates/layouts';
const INCLUDES = '/theme/templates/includes';
const BLOG = {
  'a.md': page('title: A <b>\npeople: [{ first: Ann, body: tall }]\nnumbers: [10, 9]\nnote: "*Hi* [[X]]"', 'One *two*'),
  'blog/2024-03-05-x.md': page('tags: [rust]\nrank: 2'),
  'blog/2023-01-01-y.md': page('rank: 1'),
  'blog/2023-06-01-z.md': '',
  '/meta.yaml': 'title: Site\nurl: https://example.com/base/',
};

describe('helpers', () => {
  test.each([
    ['{{title}} {{html}}{{{excerpt}}}', 'A &lt;b&gt; <p>One <em>two</em></p>\n<p>One <em>two</em></p>'],
    ['{{#each data.numbers}}{{@page.name}}{{@meta.title}}{{../name}}{{@index}}{{/each}}', 'aSitea0aSitea1'],
    [
      '{{#each root.posts as |post index|}}{{index}}{{post.title}}{{/each}}{{#each children}}{{else}}none{{/each}}',
      '0X1Z2Ynone',
    ],
    [
      '{{#parent}}{{title}}{{/parent}}{{^children}}!{{/children}}{{lookup this "name"}}{{data.no.such}}{{meta.no}}',
      'Site!a',
    ],
    [
      '{{join (query ":post")}} {{queryOne "file" in=(find "blog")}} {{length (query "*" in=firstChild)}}',
      'X, Z, Y X 0',
    ],
    [
      '{{closest this "dir"}} {{matches this ":page"}} {{contains root this}} {{contains this this}} {{contains this root}}',
      'Site true true true false',
    ],
    [
      '{{join (sort root.posts by="date") ""}} {{join (sort root.posts by="-rank") ""}} {{sort data.numbers}}',
      'YZX XYZ 9,10',
    ],
    [
      '{{reverse root.posts}} {{limit root.posts 1 offset=1}} {{where root.posts ".rust"}} {{first root.posts}}{{last root.posts}}',
      'Y,Z,X Z X XY',
    ],
    ['{{#each (groupBy root.posts "date.year")}}{{key}}:{{items}} {{/each}}', '2024:X 2023:Z,Y '],
    [
      '{{#with (around root.descendants (find "z") 3)}}{{before}} {{items}} {{after}}{{/with}} {{union root.posts (query "#x, dir")}}',
      '2 X,Z,Y 0 X,Z,Y,Blog',
    ],
    [
      '{{#with (first root.posts)}}{{date}} {{formatDate date}} {{formatDate date "EEE d.M.yy"}}{{/with}}{{formatDate date}}',
      '2024-03-05 March 5, 2024 Tue 5.3.24',
    ],
    [
      '{{markdownify data.note}} {{slugify "A b!"}} {{truncate "one two three" 10}} {{truncate html 50}}',
      '<em>Hi</em> <a href="/base/blog/x/">X</a> a-b one two… One two',
    ],
    ['{{json title}} {{json data.numbers}} {{json data.no}}', '"A \\u003cb\\u003e" [10,9] null'],
    [
      '{{href "/feed.xml"}} {{href "a b#c" absolute=true}} {{href "https://example.org/?a&b"}} {{root.feed}}',
      '/base/feed.xml https://example.com/base/a%20b#c https://example.org/?a&amp;b /base/feed.xml',
    ],
    [
      '{{eq this @page}} {{ne 1 2}} {{lt 9 10}} {{gt root.date "2024-01-01"}} {{and 1 children}} {{or children "x"}} {{not children}} {{inc 1}} {{even 2}}',
      'true true true false false x true 2 true',
    ],
    ['{{#eq name "b"}}yes{{else}}no{{/eq}} {{direction "ar-EG"}} {{direction "de"}}', 'no rtl ltr'],
    [
      '{{href url}} <a href="/blog/">{{contains root.allTags "rust"}}</a> {{formatDate "2024-01-02" "iso"}}',
      '/base/a/ <a href="/base/blog/">true</a> 2024-01-02T00:00:00Z',
    ],
    [
      '{{#each data.numbers as |n i|}}{{#if i}}{{#unless ../children}}{{n}}{{../name}}{{/unless}}{{else if n}}{{@index}}{{/if}}{{/each}}',
      '09a',
    ],
    ['{{#if title}}{{#*inline "x"}}in{{/inline}}{{> x}}{{/if}}{{#if children}}no{{/if}}', 'in'],
    [
      '{{scrollable (markdownify "é <pre>é</pre><!-- <table> -->")}}',
      'é <div class="scroll" tabindex="0"><pre>é</pre></div><!-- <table> -->',
    ],
    ['{{#each data.people}}{{first}} is {{body}}{{/each}}', 'Ann is tall'],
  ])('%s', async (template, html) => expect(await render(template, BLOG)).toMatchObject({ html, warnings: [] }));

  test('formatDate speaks the language of the site', async () => {
    expect((await render('{{formatDate "2024-03-05"}}', { '/meta.yaml': 'language: de' })).html).toBe('5. März 2024');
  });

  test('json copes with the cycles of a node', async () => {
    const { html } = await render('{{json this}}', { 'a.md': page('parents: [b]'), 'b.md': page('parents: [a]') });
    expect(JSON.parse(html)).toEqual({
      type: 'file',
      title: 'A',
      url: '/a/',
      sourcePath: 'a.md',
      date: null,
      tags: [],
      parents: ['/b/'],
    });
  });

  test('log prints a node readably, with its line', async () => {
    const site = makeSite({ ...BARE_THEME, 'a.md': page('colour: red'), [`${LAYOUTS}/file.hbs`]: '\n{{log this}}' });
    expect((await gen(site, ['build'])).stderr).toMatch(
      /layouts\/file.hbs:2: \{\n.*title: 'A'.*parent: '\/'.*colour: 'red'/s,
    );
  });

  test('paginate makes the later pages of any list', async () => {
    const template =
      '{{#paginate root.posts size=2}}{{name}} {{items}} {{number}}/{{total}} <{{previous.url}}|{{next.url}}> {{#each pages}}{{isCurrent}} {{/each}}{{/paginate}}';
    const { html, files } = await render(template, BLOG);
    expect([html, files['a/page/2/index.html'], files['a/page/3/index.html']]).toEqual([
      'a X,Z 1/2 <|/base/a/page/2/> true false ',
      'a Y 2/2 </base/a/|> false true ',
      undefined,
    ]);
  });

  test("what a theme's block helper adds under @ reaches through each", async () => {
    const helpers =
      'export function level(options) { return options.fn(this, { data: { ...options.data, level: 2 } }); }';
    expect(
      await render('{{#level}}{{#each ancestors}}{{@level}}{{/each}}{{/level}}', { '/theme/helpers.js': helpers }),
    ).toMatchObject({ html: '2', warnings: [] });
  });

  test('a cached block is rendered once for each key', async () => {
    const helpers = 'let calls = 0; export const count = () => ++calls;';
    const layout = '{{#cached parent}}{{count}}{{/cached}}{{#cached}}{{root.html}}{{/cached}}';
    const { files } = await publish({
      ...BARE_THEME,
      'index.md': 'Hi',
      'a.md': '',
      'b.md': '',
      'c/d.md': '',
      '/theme/helpers.js': helpers,
      [`${LAYOUTS}/file.hbs`]: layout,
    });
    expect(['a', 'b', 'c/d'].map((path) => files[`${path}/index.html`].trim())).toEqual([
      '1<p>Hi</p>',
      '1<p>Hi</p>',
      '2<p>Hi</p>',
    ]);
  });

  test('a layout fills the blocks of base', async () => {
    const { files } = await render('{{#contentFor "head"}}own {{title}}{{/contentFor}}!', {
      [`${LAYOUTS}/base.hbs`]: '{{#block "head"}}default{{/block}}{{{body}}}',
    });
    expect([files['a/index.html'], files['index.html']]).toEqual(['own A!', 'default']);
  });

  test("a theme's helpers see plain values, and hide no property", async () => {
    const helpers =
      'export const shout = (text) => text.toUpperCase(); export const year = () => 1999; export const title = () => "no";\nexport function upper(options) { return options.fn(this).toUpperCase() + this.big + this.name; }';
    const { html, warnings } = await render('{{{shout excerpt}}} {{year}} {{title}} {{> card big=1}}', {
      'a.md': 'x',
      '/theme/helpers.js': helpers,
      [`${INCLUDES}/card.hbs`]: '{{#upper}}{{excerpt}}{{/upper}}',
    });
    expect(html).toBe('<P>X</P> 1999 A <P>X</P>1a');
    expect(warnings).toEqual([
      expect.stringMatching(/^theme\/helpers.js: the helper "title" has the same name as a node property/),
    ]);
  });
});

describe('includes', () => {
  test('a node stays whole, and itself, in an include with named values', async () => {
    const files = {
      [`${INCLUDES}/ui/card.html`]:
        '{{title}} {{parent.url}} {{big}} {{eq this @page}} {{#if small}}s{{/if}}{{> inner small=2}}',
      [`${INCLUDES}/inner.hbs`]: '{{big}}{{small}}{{name}}',
    };
    expect(await render('{{> ui/card big=true}}', files)).toMatchObject({ html: 'A / true true true2a', warnings: [] });
  });

  test('an include can call itself, and take a block', async () => {
    const files = {
      'x/y/z.md': '',
      [`${INCLUDES}/tree.hbs`]: '({{name}}{{#each children}}{{> tree}}{{/each}})',
      [`${INCLUDES}/box.hbs`]: '[{{> @partial-block}}]',
    };
    expect((await render('{{#> box}}{{> tree root}}{{/box}}{{#> none}}!{{/none}}', files)).html).toBe(
      '[((a)(x(y(z))))]!',
    );
  });

  test('an indented include does not indent a pre', async () => {
    const { html } = await render('\n    {{> code}}\n', {
      'a.md': '```\n1\n2\n```',
      [`${INCLUDES}/code.hbs`]: '<pre>a\nb</pre>{{html}}',
    });
    expect(html).toContain('<pre>a\nb</pre><pre><code>1\n2\n</code></pre>');
  });

  test('nothing but public names can be read', async () => {
    const { html, warnings } = await render(
      '{{constructor}}{{query}}{{data.constructor}}{{meta.__proto__}}{{children.map}}{{title.constructor.name}}{{lookup this "toJSON"}}',
    );
    expect([html, warnings.length]).toEqual(['', 3]);
  });
});

describe('layouts and assets', () => {
  test('base, dir and file make a complete theme, and a missing layout is one warning', async () => {
    const result = await publish({
      [`${LAYOUTS}/base.hbs`]: '{{ancestors}}: {{{body}}}',
      [`${LAYOUTS}/dir.hbs`]: 'dir {{children}}',
      [`${LAYOUTS}/file.html`]: 'file',
      [`${LAYOUTS}/wide.hbs`]: 'wide',
      [`${LAYOUTS}/category.hbs`]: 'category',
      '2024-01-01-a.md': page('tags: t\nlayout: wide'),
      'b.md': page('layout: wied'),
      'c.md': page('layout: wied'),
      'd.toml': 'name = "D"\ntype = "Category"',
    });
    expect(['a', 'b', 'd', 'tags/t', 'archive'].map((path) => result.files[`${path}/index.html`])).toEqual([
      'Home: wide',
      'Home: file',
      'Home: category',
      'Home,Tags: dir A',
      'Home: dir 2024',
    ]);
    expect(messages(result)).toEqual([
      expect.stringMatching(/^docs\/b.md:2: there is no layout "wied".* Did you mean "wide"/),
    ]);
    expect(Object.keys(result.files).filter((file) => file.startsWith('assets/'))).toEqual([]);
  });

  test('a theme can be an installed package, with theme/ laid over it', async () => {
    const { files } = await publish({
      'a.md': '',
      '/meta.yaml': 'gen:\n  theme: "@me/look"',
      '/node_modules/@me/look/helpers.js': 'export const mark = () => "!";',
      '/node_modules/@me/look/templates/layouts/base.hbs': 'package{{mark}} {{{body}}}',
      '/node_modules/@me/look/templates/layouts/file.hbs': 'package',
      '/.theme/templates/layouts/file.hbs': 'own',
    });
    expect(files['a/index.html']).toBe('package! own');
  });

  test("the site's assets beat the theme's, are minified, and static is left as it is", async () => {
    const css = 'a {\n  color: red; /* why */\n}\n';
    const nested = 'a {\n  color: red;\n  &:hover { top: 0 }\n}\n@layer x, y;';
    const { html, files } = await render(
      '{{asset "x.css"}}',
      {
        '/theme/assets/x.css': 'b{}',
        '/assets/x.css': css,
        '/assets/new.css': nested,
        '/assets/ok.js': 'let  a = 1; // c',
        '/assets/bad.js': 'let = = ',
        '/static/.well-known/x.css': css,
      },
      { minify: true },
    );
    expect(html).toMatch(/^\/assets\/x\.css\?v=\w+$/);
    expect(files).toMatchObject({
      'assets/x.css': 'a{color:red}',
      'assets/ok.js': 'let a=1;',
      'assets/bad.js': 'let = = ',
      '.well-known/x.css': css,
    });
    expect(files['assets/new.css'].replace(/[\s;]/g, '')).toBe(nested.replace(/[\s;]/g, ''));
  });

  test('minifying leaves Markdown alone, and never fails a build', async () => {
    const table = '<table><td><=6mo   </td></table>\n';
    const { html } = await render(
      '<p>\n  a  <!-- c -->\n</p>{{html}}<style> a { top: 0 } </style><script>let  x = 1</script>',
      { 'a.md': table },
      { minify: true },
    );
    expect(html).toBe(`<p> a </p>${table}<style>a{top:0}</style><script>let x=1;</script>`);
    expect((await render('<td title="<"><=6mo', {}, { minify: true })).html).toBe('<td title="<"><=6mo');
  });
});

describe('mistakes', () => {
  const withFile = (template, more = {}) => ({
    ...BARE_THEME,
    'a.md': page('subtitle: S'),
    'b.md': '',
    [`${LAYOUTS}/file.hbs`]: `\n${template}\n\n`,
    ...more,
  });

  test.each([
    ['{{nextSibbling}}', 'no node has the property "nextSibbling". Did you mean "nextSibling"?'],
    ['{{#each parent.chidren}}{{/each}}', 'no node has the property "chidren". Did you mean "children"?'],
    ['{{graph.parnets}}', 'graph has no "parnets". Did you mean "parents"?'],
    ['{{subtitle}}', 'no node has the property "subtitle". For a front matter key, write "data.subtitle".'],
    ['{{content}}', 'no node has the property "content". Did you mean "html"?'],
    ['{{@pgae.title}}', 'there is no "@pgae". Did you mean "@page"?'],
    ['{{@paging.totl}}', '@paging has no "totl". Did you mean "total"?'],
    ['{{#each (groupBy root.children "type")}}{{itmes}}{{/each}}', 'a group has no "itmes". Did you mean "items"?'],
    [
      '{{root.children.title}}',
      'a list has no "title". Loop over the list with "each", or get its first item with "first".',
    ],
    ['{{markdownify "![](zzz.png)"}}', 'image "zzz.png" matches no page or file. Correct it, or add the missing file.'],
    ['{{asset "mian.css"}}', 'there is no asset "mian.css". Did you mean "main.css"?'],
    ['{{sort root.children by="-titel"}}', 'no page has "titel". Did you mean "title"?'],
  ])('%s is one warning', async (template, message) => {
    expect(messages(await publish(withFile(template)))).toEqual([
      `theme/templates/layouts/file.hbs:2: ${message} (while rendering docs/a.md)`,
    ]);
  });

  test.each([
    [
      '{{formatDat date}}',
      /there is no helper "formatDat". Did you mean "formatDate"\? \(while rendering docs\/a.md\)$/,
    ],
    ['{{> breadcrumb}}', /there is no partial "breadcrumb". Did you mean "breadcrumbs"\? \(while/],
    ['{{#each children}}\n{{#if a}}{{/if}}', /\{\{#each\}\} is never closed/],
    ['{{/if}}', /\{\{\/if\}\} has no opening tag/],
    ['{{title\n<p>{{url}}', /a \{\{ on this line is never closed/],
    ['{{limit title 2}}', /"limit" needs a list, but got the string "A". Write it as \{\{limit list n/],
    ['{{#each parent}}{{/each}}', /"each" needs a list, such as "children", but got the node \//],
    ['{{formatDate "2024-01-01" "YYYY-MM-DD"}}', /needs .* a case-sensitive pattern such as "yyyy-MM-dd/],
    ['{{formatDate "2024-01-01" "dd/mm/yyyy"}}', /case-sensitive pattern/],
    ['{{formatDate "2024-01-01" "medium"}}', /needs "long", "short"/],
    ['{{#if title == "A"}}{{/if}}', /no operators/],
    ['{"a":{{json title}}}', /put a space before it/],
    ['{{sort children bye="x"}}', /"sort" has no option "bye". Did you mean "by"/],
    ['{{#if}}{{/if}}', /"if" was given 0 arguments/],
    ['{{query "file["}}', /invalid selector "file\["/],
  ])('%s is one error', async (template, message) => {
    const [error, ...rest] = await failures(withFile(template));
    expect([error.split(' ')[0], rest]).toEqual(['theme/templates/layouts/file.hbs:2:', []]);
    expect(error).toMatch(message);
  });

  test.each([
    [{ [`${LAYOUTS}/base.hbs`]: '<p></p>' }, /base.hbs: the base layout never prints the content of the page/],
    [
      { [`${LAYOUTS}/file.hbs`]: '{{#contentFor "haed"}}{{/contentFor}}' },
      /file.hbs:1: there is no block "haed". Did you mean "head"/,
    ],
    [{ [`${LAYOUTS}/file.hbs`]: '{{data}}' }, /file.hbs: a map of values/],
    [{ '/theme/layouts/base.hbs': '' }, /^theme\/layouts: this folder is not used/],
  ])('%j would lose content, and is a warning', async (files, message) => {
    expect(messages(await publish(withFile('', files)))).toEqual([expect.stringMatching(message)]);
  });

  test('an include that recurses without end is named', async () => {
    expect(await failures(withFile('{{> loop}}', { [`${INCLUDES}/loop.hbs`]: 'x\ny\n{{> loop}}' }))).toEqual([
      expect.stringMatching(/^theme\/templates\/includes\/loop.hbs:3: this partial calls itself endlessly/),
    ]);
  });

  test('a helper that throws is named with its own line and that of its call', async () => {
    const errors = await failures(
      withFile('{{boom 1}}', { '/theme/helpers.js': 'export function boom() {\n  throw new Error("no");\n}' }),
    );
    expect(errors).toEqual([
      'theme/helpers.js:2: helper "boom", called at theme/templates/layouts/file.hbs:2, failed: no (while rendering docs/a.md)',
    ]);
  });
});

test('a key may start with any sign', async () => {
  const { html } = await render('{{lookup data "=a"}} {{data.[=a]}}', { 'a.md': page('"=a": 1') });
  expect(html).toBe('1 1');
});
