import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { declaredFieldsOf } from '../../src/render/checker/declared-types.ts';
import { DATE_PROPERTIES } from '../../src/tree/core/public-names.ts';
import { GRAPH_PROPERTIES } from '../../src/tree/graph.ts';
import { NODE_PROPERTIES } from '../../src/tree/node.ts';
import {
  BARE_THEME,
  failures,
  gen,
  hints,
  load,
  makeSite,
  messages,
  page,
  publish,
  tempFolder,
} from '../support/sites.js';

const [LAYOUTS, PARTIALS, COMPONENTS] = ['layouts', 'includes', 'components'].map((name) => `/theme/templates/${name}`);
const FILE = 'theme/templates/layouts/file.hbs';
const SITE = {
  ...BARE_THEME,
  'a.md': page('subtitle: S\nweight: 1\nimages: [https://example.com/a.png]\nbook: { publisher: P }'),
  'team.yaml': '- { fullName: Ann }',
  '/meta.yaml': 'title: Site\nurl: https://example.com\nmenu: [{ title: A, url: /a/ }]\nsocial: { mastodon: x }',
  '/assets/site.css': '',
};

/** The hints for a template whose line 2 is in a branch that never runs, with its line number in place of its path. */
async function hintsFor(template, files = {}) {
  const site = await load({ ...SITE, [`${LAYOUTS}/file.hbs`]: `{{#if isDraft}}\n${template}\n{{/if}}`, ...files });
  expect(messages(site)).toEqual([]);
  return hints(site).map((hint) => hint.replace(`${FILE}:2: `, '').replace(/^theme\/templates\//, ''));
}

const startingWith = (text) => expect.stringMatching(new RegExp(`^${text.replace(/\W/g, '\\$&')}`));

test('the declared types have exactly the names that templates can read', () => {
  expect(['Node', 'Graph', 'PageDate'].map((name) => new Set(Object.keys(declaredFieldsOf(name))))).toEqual([
    NODE_PROPERTIES,
    GRAPH_PROPERTIES,
    DATE_PROPERTIES,
  ]);
  expect(Object.entries(declaredFieldsOf('Node')).filter(([, { kind }]) => kind === 'unknown')).toEqual([]);
});

describe('in a branch that never runs', () => {
  test.each([
    ['{{nxet}}', 'no node has the property "nxet". Did you mean "next"?'],
    ['{{subtitle}}', 'no node has the property "subtitle". For a front matter key, write "data.subtitle".'],
    ['{{> nope}}', 'there is no partial "nope". Create theme/templates/includes/nope.hbs.'],
    ['{{> callout}}', 'there is no partial "callout". "callout" is a component, which only Markdown can call.'],
    ['{{frob title}}', 'there is no helper "frob". Export it'],
    ['{{footer this}}', 'there is no helper "footer". To call the partial, write {{> footer}}.'],
    ['{{include "footer"}}', 'there is no helper "include". Call a partial as {{> name}}.'],
    ['{{ range .Pages }}', 'no node has the property "range". Write a loop as {{#each children}}'],
    ['{{#> footre}}{{/footre}}', 'there is no partial "footre". Did you mean "footer"?'],
    ['{{> includes/card.hbs}}', 'there is no partial "includes/card.hbs". Did you mean "card"?'],
    ['{{> @partial-blok}}', 'there is no partial "@partial-blok". Did you mean "@partial-block"?'],
    ['{{> @partial-block}}', '@partial-block is not set, because the caller passes no block.'],
    [
      '{{#each post in posts}}{{post.title}}{{/each}}',
      '"each" does not use the keyword "in". Write it as {{#each posts as |post|}}.',
    ],
    ['{{posts.size}}', 'a list has no "size". Write "length".'],
    [
      '{{asset main.css}}',
      'no node has the property "main". For a front matter key, write "data.main". For a string, add quotes.',
    ],
    ['{{#eq type "fiel"}}{{/eq}}', 'this value is never "fiel". Did you mean "file"?'],
    [
      '{{#each meta.menu}}{{siteTitle}}{{/each}}',
      'an item of meta.menu has no "siteTitle". For the property of the current page, write "@page.siteTitle".',
    ],
    [
      '{{data.subtilte.length}}',
      'no page has "subtilte". Did you mean "subtitle"? If not, correct that key in docs/a.md:2.',
    ],
    ['{{query "dir > :not(:frist-child)"}}', 'invalid selector "dir > :not(:frist-child)"'],
    ['{{limit}}', '"limit" is a helper, not a property.'],
    ['{{@pgae.title}}', 'there is no "@pgae". Did you mean "@page"?'],
    ['{{@title}}', 'there is no "@title". Did you mean "@page.title"?'],
    ['{{@index}}', '"@index" is empty here because it is only set inside {{#each}}.'],
    ['{{@paging.totl}}', '@paging has no "totl". Did you mean "total"?'],
    ['{{../title}}', '"../title" is empty because it goes above the outermost context.'],
    [
      '{{{body}}}',
      '"body" is empty here because it is only set in the base layout. For the content of the page, write {{html}}.',
    ],
    ['{{children.title}}', 'a list has no "title".'],
    ['{{children.[0].graph.trails.[0].[1].date.yaer}}', 'a date has no "yaer". Did you mean "year"?'],
    ['{{#each toc}}{{#each children}}{{url}}{{/each}}{{/each}}', 'a heading has no "url". Available properties:'],
    ['{{#each toc}}{{meta.title}}{{/each}}', 'a heading has no "meta". Write "@meta.title"'],
    ['{{#each toc}}{{#if id}}{{../levle}}{{/if}}{{/each}}', 'no node has the property "levle"'],
    [
      '{{#with title}}{{url}}{{/with}}',
      'a string has no "url". For the property of the current page, write "@page.url"',
    ],
    ['{{#each aliases as |name i|}}{{name.title}}{{/each}}', 'a string has no "title".'],
    ['{{#each children as |child|}}{{chlid.title}}{{/each}}', 'there is no "chlid" here. Did you mean "child"?'],
    ['{{#parent}}{{#date}}{{title}}{{/date}}{{/parent}}', 'a date has no "title".'],
    ['{{#each children}}{{else}}{{titel}}{{/each}}', 'no node has the property "titel".'],
    ['{{#each menus.main}}{{titel}}{{/each}}', 'a menu entry has no "titel". Did you mean "title"?'],
    ['{{#each taxonomies}}{{#each this}}{{titel}}{{/each}}{{/each}}', 'no node has the property "titel".'],
    ['{{terms.tgas}}', 'terms has no "tgas". Did you mean "tags"?'],
    ['{{#paginate posts}}{{next.title}}{{/paginate}}', 'a pagination link has no "title".'],
    ['{{#paginate posts}}{{itmes}}{{/paginate}}', 'no node has the property "itmes". Did you mean "items"?'],
    ['{{#each (groupBy posts "tags")}}{{key.titel}}{{/each}}', 'no node has the property "titel".'],
    ['{{#with (around (sort (reverse toc)) 1 3)}}{{items.[0].url}}{{/with}}', 'a heading has no "url".'],
    ['{{#with (or (first (query "file")) (find "a"))}}{{titel}}{{/with}}', 'no node has the property "titel".'],
    ['{{lookup (resize cover 10) "widht"}}', 'a resized image has no "widht". Did you mean "width"?'],
    ['{{limit posts}}', '"limit" was given 1 argument. Write it as {{limit list n [offset=n]}}.'],
    ['{{limit 3 2}}', '"limit" needs a list, but got the number 3.'],
    ['{{limit posts "few"}}', '"limit" needs a number, but got the string "few".'],
    ['{{sort posts bye="date"}}', '"sort" has no option "bye". Did you mean "by"?'],
    ['{{each posts}}', '"each" is a block helper, so it needs a # and a closing tag.'],
    ['{{#each parent}}{{/each}}', '"each" needs a list, such as "children", but gets a node.'],
    ['{{#each author}}{{/each}}', '"each" needs a list, such as "children", but gets a string.'],
    ['{{upper tags}}', '"upper" needs a string, but gets a list.'],
    ['{{formatDate parent}}', '"formatDate" needs a date, but gets a node.'],
    ['{{formatDate date "YYYY"}}', '"formatDate" needs "long", "short"'],
    ['{{picture cover fit="crop"}}', '"picture" needs "cover" or "contain" as its fit'],
    ['{{asset "stie.css"}}', 'there is no asset "stie.css". Did you mean "site.css"?'],
    ['{{t "nxet"}}', 'there is no UI string "nxet". Did you mean "next"?'],
    ['{{t "callouts.wanring"}}', 'there is no UI string "callouts.wanring". Did you mean "callouts.warning"?'],
    ['{{t "part" nubmer=1 total=2}}', 'the UI string "part" has no placeholder {nubmer}. Did you mean "number"?'],
    ['{{query "fiel"}}', 'invalid selector "fiel": no node has the type "fiel". Did you mean "file"?'],
    ['{{where posts ":psot[author=?]" author}}', 'invalid selector'],
    [
      '{{query "[subtitel]"}}',
      'the selector "[subtitel]" refers to "subtitel", which no page has. Did you mean "subtitle"?',
    ],
    ['{{closest this "dir" title}}', 'the selector "dir" has no "?" for the value after it.'],
    ['{{markdownify "{{< figrue >}}"}}', 'there is no component "figrue". Did you mean "figure"?'],
    ['{{groupBy posts "date.yaer"}}', 'a date has no "yaer". Did you mean "year"?'],
    ['{{sort posts by="date,-titel"}}', 'no page has "titel". Did you mean "title"?'],
    ['{{where posts "subtilte" "S"}}', 'no page has "subtilte". Did you mean "subtitle"?'],
    ['{{data.subtilte}}', 'no page has "subtilte". Did you mean "subtitle"?'],
    ['{{data.subTitle}}', 'no page has "subTitle". Did you mean "subtitle"?'],
    ['{{parent.data.book.pubilsher}}', 'data.book has no "pubilsher". Did you mean "publisher"?'],
    ['{{#each data.team}}{{fulName}}{{/each}}', 'an item of data.team has no "fulName". Did you mean "fullName"?'],
    ['{{meta.titel}}', 'meta has no "titel". Did you mean "title"?'],
    ['{{@meta.social.mastadon}}', 'meta.social has no "mastadon". Did you mean "mastodon"?'],
    ['{{#each meta.menu}}{{root.url}}{{/each}}', 'an item of meta.menu has no "root". Write "@root.root.url"'],
    ['{{#each meta.links}}{{meta.title}}{{/each}}', 'an item of meta.links has no "meta". Write "@meta.title"'],
    ['{{#*inline "row"}}{{levle}}{{/inline}}{{#each toc}}{{> row}}{{/each}}', 'a heading has no "levle".'],
    [
      '{% if a %}b{% endif %}',
      '"{% if %}" is shown as plain text because this is a Handlebars template. Write a condition as {{#if',
    ],
  ])('%s is one hint', async (template, hint) => expect(await hintsFor(template)).toEqual([startingWith(hint)]));

  test.each([
    '{{data.height}} {{data.tagline}} {{data.book.published}} {{meta.analytics.id}} {{data.image}}',
    '{{or data.subtitel data.subtitle}} {{#if data.books}}{{else}}{{data.book}}{{/if}}',
    '{{#each meta.menu}}{{icon}} {{date}} {{../title}} {{@root.root.url}} {{@meta.title}}{{/each}}',
    '{{#with this}}{{#each toc}}{{#with this}}{{../url}}{{/with}}{{/each}}{{/with}}',
    '{{#each toc as |heading|}}{{#with heading}}{{../url}}{{/with}}{{/each}}',
    '{{#each (list title url)}}{{this.length}} {{@index}} {{@../index}}{{/each}} {{html.length}}',
    '{{#each (list toc children)}}{{level}} {{url}}{{/each}}',
    '{{#eq type "dir"}}{{title}}{{/eq}} {{#isPost}}{{title}}{{/isPost}} {{^children}}{{title}}{{/children}}',
    '{{limit posts data.count}} {{limit posts name}} {{formatDate data.when meta.format}} {{upper date}} {{href parent}}',
    '{{asset data.style}} {{t data.key}} {{t "none" optional=true}} {{query data.selector}} {{query "?:nth-child(?)" type 2}}',
    '{{sort posts by="rank,order"}} {{terms.authors}} {{menus.footer}} {{length meta}} {{contains title "a"}}',
    '{{#> none}}{{title}}{{/none}} {{> (concat "icon-" type)}}',
    '<pre>{% if a %}</pre><script>"{% for a in b %}"</script> <style>a{%}</style>',
  ])('%s gives no hint', async (template) => expect(await hintsFor(template)).toEqual([]));

  test("a custom helper's result, context and variables are unknown", async () => {
    const files = { '/theme/helpers.js': 'export const pick = () => 1; export const limit = () => 1;' };
    const template =
      '{{#with (pick 1 2 3)}}{{any.thing}}{{/with}} {{#pick as |it|}}{{tile}} {{it.a}} {{@level}} {{../../b}}{{/pick}} {{limit 1}} {{pick}}';
    expect(await hintsFor(template, files)).toEqual([]);
    expect(await hintsFor('{{#pick}}{{> nope}}{{/pick}}', files)).toEqual([startingWith('there is no partial "nope"')]);
  });

  test('different mistakes with one name on one line are each reported', async () => {
    expect(await hintsFor('{{data.titel}} {{> titel}} {{titel}} {{titel}}')).toHaveLength(3);
  });

  test('a name may be a custom helper if helpers.js is not loaded', async () => {
    const files = { ...SITE, [`${LAYOUTS}/file.hbs`]: '{{year}} {{shout title}}' };
    const withHelpers = { ...files, '/theme/helpers.js': 'export * from "some-package";' };
    expect(hints(await load(withHelpers, { scripts: false }))).toEqual([]);
    const withOne = { ...files, '/theme/helpers.js': 'export const year = (...values) => 2024;' };
    expect(hints(await load(withOne, { scripts: false }))).toEqual([expect.stringContaining('no helper "shout"')]);
    expect(hints(await load(files, { scripts: false }))).toHaveLength(2);
  });

  test('the keys of drafts, of other languages and of data files exist too', async () => {
    const files = {
      'b.md': page('draft: true\nsubtitel: x'),
      'a.de.md': page('sbutitle: x'),
      'row.json': '{ "subtilte": 1 }',
      'broken.yaml': '[',
      '/meta.yaml': 'gen: { languages: [en, de] }',
    };
    expect(await hintsFor('{{data.subtitel}} {{data.sbutitle}} {{data.subtilte}} {{data.broken.a}}', files)).toEqual(
      [],
    );
  });
});

describe('partials', () => {
  const partials = (sources) =>
    Object.fromEntries(Object.entries(sources).map(([name, source]) => [`${PARTIALS}/${name}.hbs`, source]));

  test('get their context and arguments from their callers, through other partials', async () => {
    const files = partials({ outer: '{{> inner}}', inner: '{{#each rows}}\n{{levle}}{{/each}}' });
    expect(await hintsFor('{{> outer rows=toc}}', files)).toEqual([
      startingWith('includes/inner.hbs:2: a heading has no "levle"'),
    ]);
  });

  test('that a built-in template calls get its context', async () => {
    const site = await load({ 'a.md': '', ...partials({ pager: '{{number}} {{next.title}}' }) });
    expect(hints(site)).toEqual([expect.stringContaining('pager.hbs:1: a pagination link has no "title"')]);
  });

  test('report an argument that is close to the one that they read', async () => {
    const files = partials({ teaser: '{{or look "plain"}}' });
    expect(await hintsFor('{{> teaser lok="big" unrelated=1}} {{> teaser look="small"}} {{> teaser}}', files)).toEqual([
      'the partial "teaser" does not use the argument "lok". Did you mean "look"?',
    ]);
  });

  test('may have a branch for each caller', async () => {
    const files = partials({ item: '{{#if isHeading}}{{id}}{{else}}{{url}}{{/if}} {{@index}}' });
    expect(await hintsFor('{{> item}} {{> item toc.[0] isHeading=true}}', files)).toEqual([]);
  });

  test('may be given false for an argument that they test', async () => {
    const files = partials({ teaser: '{{#if image}}{{image.url}}{{/if}}{{#each extras}}{{/each}}' });
    expect(await hintsFor('{{> teaser image=false extras=""}}', files)).toEqual([]);
  });

  test('give their context to a block, and see the inline partials in it', async () => {
    const files = partials({ shell: '{{#each toc}}{{> @partial-block}}{{/each}}{{> aside date}}' });
    expect(
      await hintsFor('{{#> shell}}{{#*inline "aside"}}{{yaer}}{{/inline}}{{level}} {{url}}{{/shell}}', files),
    ).toEqual(expect.arrayContaining([startingWith('a heading has no "url"'), startingWith('a date has no "yaer"')]));
  });

  test('that nothing calls are checked for typos, and listed by --verbose', async () => {
    const files = partials({
      spare: '{{order}} {{label}} {{items}} {{link}} {{level}} {{@args.a}}\n{{titel}} {{frob 1}}',
    });
    expect(await hintsFor('', files)).toEqual([
      'includes/spare.hbs:2: no node has the property "titel". Did you mean "title"?',
      startingWith('includes/spare.hbs:2: there is no helper "frob"'),
    ]);
    const site = makeSite({
      ...SITE,
      ...partials({ spare: '{{> inner}}', inner: '', used: '' }),
      [`${LAYOUTS}/dir.hbs`]: '{{> used}}',
    });
    const listed = async (...args) =>
      (await gen(site, args)).stdout.match(/\w+(?=\.hbs: no template calls this partial\.)/g);
    expect([await listed('check', '--verbose'), await listed('build', '--verbose'), await listed('check')]).toEqual([
      ['inner', 'spare'],
      ['inner', 'spare'],
      null,
    ]);
  });

  test.each([
    '{{#each children}}{{> loop}}{{/each}}',
    '{{#each (groupBy children "type")}}{{> loop a=this b=a c=(list a b c)}}{{> loop b=this a=c}}{{/each}}',
    '{{> loop a=(groupBy (list a) "this") b=(around (list b) 1 1) c=(or a b)}}{{> loop a=b b=c c=this}}',
    '{{#with data.a}}{{> loop @page a=this.a}}{{/with}}{{> loop a=a.b}}{{> loop a=a.c}}',
    '{{#> loop}}{{#*inline "x"}}{{> x}}{{> loop}}{{/inline}}{{> @partial-block}}{{> x}}{{/loop}}{{> @partial-block}}',
  ])('end, and are checked, when they recurse as %s', async (source) => {
    expect(await hintsFor('{{> loop}}', partials({ loop: `${source}\n{{@page.titel}}` }))).toContainEqual(
      startingWith('includes/loop.hbs:2: no node has the property "titel"'),
    );
  });
});

test('components, hooks, outputs and the text of a new post are checked, with the arguments of real calls', async () => {
  const found = await hintsFor('', {
    'b.md': '{{< quote author="A" />}}\n\n{{< quote auhtor="B" />}}',
    [`${COMPONENTS}/quote.hbs`]:
      '{{@args.author}} {{@args.year}} {{@index}}\n{{@args.atuhor}}\n{{@bdoy}}\n{{body}}\n{{args.a}}',
    '/theme/templates/markdown/link.hbs': '{{@args.ulr}} {{@args.class}}\n{{@args.href}}',
    '/theme/templates/outputs/a.txt.hbs': '{{#each posts}}{{titel}}{{/each}}',
    '/theme/templates/create.md.hbs': '{{dtae}}',
  });
  expect(found.sort()).toEqual([
    'components/quote.hbs:2: no call passes the argument "atuhor". Did you mean "author"? If not, correct that key in docs/b.md:1.',
    'components/quote.hbs:3: there is no "@bdoy". Did you mean "@body"?',
    expect.stringMatching(/^components\/quote.hbs:4: .* For the body of the call, write \{\{@body\}\}\.$/),
    'components/quote.hbs:5: no node has the property "args". Did you mean "@args"?',
    'create.md.hbs:1: no node has the property "dtae". Did you mean "date"?',
    'docs/b.md:3: the component "quote" does not use the argument "auhtor". Did you mean "author"?',
    'markdown/link.hbs:1: no call passes the argument "ulr". Did you mean "url"?',
    'markdown/link.hbs:2: no call passes the argument "href". Did you mean "url"?',
    'outputs/a.txt.hbs:1: no node has the property "titel". Did you mean "title"?',
  ]);
});

describe('severity', () => {
  const withFile = (template) => ({ ...SITE, [`${LAYOUTS}/file.hbs`]: template });

  test('a finding fails only --pedantic, and has a code that the option "problems" knows', async () => {
    const files = withFile('{{#if isDraft}}{{nxet}} {{> nope}} {{frob title}} {{limit}}{{/if}}');
    const site = makeSite(files);
    const { code, stdout } = await gen(site, ['check', '--pedantic', '--json']);
    expect([(await gen(site, ['check'])).code, code]).toEqual([0, 1]);
    expect(JSON.parse(stdout).map(({ severity, code, line }) => `${severity} ${code} ${line}`)).toEqual([
      'hint unknown-property 1',
      'hint unknown-partial 1',
      'hint unknown-helper 1',
      'hint unknown-property 1',
    ]);
    const meta = 'gen: { problems: { unknown-property: off, unknown-helper: off, unknown-partial: error } }';
    expect(await failures({ ...files, '/meta.yaml': meta })).toEqual([expect.stringContaining('no partial "nope"')]);
  });

  test('a mistake that rendering meets is reported once, as its warning', async () => {
    const template =
      '{{nxet}} {{@pgae}} {{asset "a.css"}} {{t "no"}} {{sort root.children by="titel"}} {{#if isDraft}}{{ulr}}{{/if}}';
    const result = await publish(withFile(template));
    expect([messages(result).length, hints(result)]).toEqual([
      5,
      [expect.stringContaining('no node has the property "ulr"')],
    ]);
  });

  test.each([
    '{{> nope}}',
    '{{frob 1}}',
    '{{limit title 1}}',
    '{{limit\ntitle 1}}',
    '{{limit posts}}',
    '{{query "fiel"}}',
  ])('%s is reported once, as its error', async (template) => {
    const { problems } = await publish(withFile(template)).catch((error) => error);
    expect(problems.map(({ code }) => code)).toEqual(['template-error']);
  });
});

test.each([
  ['{{title | upper}}', 'templates have no filters. Put the helper before its value: {{upper title}}.'],
  ['{{ title | truncate: 20, "|" | upper }}', 'Put the helper before its value: {{upper (truncate title 20 "|")}}.'],
  ['{{ .Title }}', 'this is Go template syntax, but gen uses Handlebars. For ".Title", write "title".'],
  ['{{ .Site.Params.Author }}', 'For ".Site.Params.Author", write "@meta.author".'],
  ['{{ range $page := .Pages }}', 'Write a loop as {{#each children}}…{{/each}}. For ".Pages", write "children".'],
  ['{{#if !x}}{{/if}}', 'templates have no "!". Write {{#unless x}}…{{/unless}}, or (not x) inside another helper.'],
  ['{{#if a && b}}{{/if}}', 'templates have no operators.'],
  ['{{tags.0}}', 'an index needs a dot and brackets. Write "tags.[0]".'],
  ['{{tags[0].title}}', 'an index needs a dot and brackets. Write "tags.[0]".'],
])('%s is an error that gives the Handlebars way to write it', async (template, advice) => {
  const [error, ...rest] = await failures({
    ...SITE,
    [`${LAYOUTS}/file.hbs`]: `{{#each a as |b|}}\n${template}{{/each}}`,
  });
  expect([error.split(' ')[0], error, rest]).toEqual([`${FILE}:2:`, expect.stringContaining(advice), []]);
});

describe('a misspelt key', () => {
  const siblings = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`p${index}.md`, page('subtitle: S')]));

  test.each([
    [{ '/meta.yaml': 'author: A\ntitel: T' }, 'meta.yaml:2: the key "titel" is not used. Did you mean "title"?'],
    [
      { '/meta.yaml': 'editURL: https://example.com/' },
      'meta.yaml:1: the key "editURL" is not used. Did you mean "editUrl"?',
    ],
    [
      { '/meta.yaml': 'menu:\n  - title: A\n    ulr: /a/' },
      'meta.yaml:3: the key "ulr" is not used. Did you mean "url"?',
    ],
    [{ 'b.md': page('layuot: wide') }, 'docs/b.md:2: the key "layuot" is not used. Did you mean "layout"?'],
    [{ '_data.yaml': 'auhtor: A' }, 'docs/_data.yaml:1: the key "auhtor" is not used. Did you mean "author"?'],
    [
      { 'b.md': page('darft: true') },
      'docs/b.md:2: the key "darft" is not used. Did you mean "draft"? The misspelt key does not stop anything from being published.',
    ],
    [
      { ...siblings, 'b.md': page('subtitel: S') },
      'docs/b.md:2: the key "subtitel" is not used. Did you mean "subtitle"? That key is set in 40 other pages.',
    ],
  ])('is a hint: case %#', async (files, hint) => expect(hints(await load({ 'a.md': '', ...files }))).toEqual([hint]));

  test('is not another word, a key beside the right one, or a key that the theme reads', async () => {
    const site = await load({
      ...siblings,
      'a.md': page(
        'height: 1\npublisher: P\nshort: S\nsport: S\ndata: 1\nsubtitles: [en]\nimage2: a\ntile: T\nLinkTitle: L',
      ),
      'b.md': page('title: T\ntitel: T'),
      '/meta.yaml': 'authors: [A]\nicons: {}\nlink: x',
      [`${PARTIALS}/footer.hbs`]: '{{query "[tile]"}}',
      'c.md': page('wight: 1'),
      '/theme/helpers.js': 'export function ghost() { return this.data.wight; }',
    });
    expect(hints(site)).toEqual([]);
  });
});

test('the advice for an empty content folder works', async () => {
  const site = tempFolder();
  expect((await gen(site, ['build'])).stderr).toContain('create a sample site with "gen init"');
  mkdirSync(join(site, 'docs'));
  expect((await gen(site, ['build'])).stderr).toContain('create a post with gen create "My first post"');
  for (const command of [['create', 'My first post'], ['init']]) {
    const empty = tempFolder();
    mkdirSync(join(empty, 'docs'));
    expect([(await gen(empty, command)).code, (await gen(empty, ['build'])).code]).toEqual([0, 0]);
  }
});
