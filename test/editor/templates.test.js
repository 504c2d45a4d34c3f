import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_HELPERS } from '../../src/render/helpers/built-in.ts';
import { startEditor } from '../support/editor.js';
import { BARE_THEME, PNG, page } from '../support/sites.js';

const FILE = '/theme/templates/layouts/file.hbs';
const CARD = '/theme/templates/includes/card.hbs';
const HELPERS = `import { writeFileSync } from 'node:fs';
writeFileSync(new URL('../ran.txt', import.meta.url), '');
console.log('this is not part of the protocol');
export function shout(text) { return text.toUpperCase(); }
const whisper = (text) => text;
export { whisper as soft };`;
const SITE = {
  ...BARE_THEME,
  '/meta.yaml': 'title: Café 😀\nsocial:\n  mastodon: "@me"\n  "my key": 1',
  'about.md': '# Über uns',
  'blog/2024-03-05-first.md': page(
    'title: First\ntags: [rust]\nsubtitle: Grüße',
    '## Start\n\n{{< box colour="red" >}}',
  ),
  'blog/2024-04-01-second.md': page('title: Second\ncover: a.png'),
  'blog/a.png': PNG,
  [CARD]: '{{title}}',
  '/theme/templates/components/box.hbs': '{{@args.colour}}',
  '/theme/assets/site.css': '',
};

describe('diagnostics', () => {
  test('follow unsaved text, mark the word, and go when the file is closed', async () => {
    const editor = await startEditor(SITE);
    expect(
      await editor.problems(FILE, '<p>😀é</p>\r\n<h1 class="titel">😀 {{#if isDraft}}{{titel}}{{/if}}</h1>\r\n'),
    ).toEqual([
      {
        line: 2,
        marked: 'titel',
        code: 'unknown-property',
        severity: 3,
        message: 'no node has the property "titel". Did you mean "title"?',
      },
    ]);
    expect(await editor.problems(FILE, '{{title}}')).toEqual([]);
    await editor.problems(FILE, '{{titel}}');
    await editor.close(FILE);
    expect(await editor.problems(FILE)).toEqual([]);
  });

  test('report text that does not parse, and a link that a template prints', async () => {
    const editor = await startEditor(SITE);
    expect(await editor.problems(FILE, 'a\n{{#each posts}}\nb')).toMatchObject([
      { line: 2, code: 'template-error', severity: 1 },
    ]);
    expect(await editor.problems(FILE, '<a href="/abuot/">a</a>')).toMatchObject([
      { marked: '/abuot/', code: 'broken-link' },
    ]);
  });

  test('cover a partial that has never been saved', async () => {
    const editor = await startEditor(SITE);
    expect(await editor.problems(FILE, '{{> fresh}}')).toMatchObject([{ marked: 'fresh' }]);
    expect(await editor.problems('/theme/templates/includes/fresh.hbs', '{{ulr}}')).toMatchObject([{ marked: 'ulr' }]);
    expect(editor.current(FILE)).toEqual([]);
  });
});

describe('completion', () => {
  test.each([
    [
      'a property, in a tag that is not closed',
      '<h1>{{ti‸</h1>{{html}}',
      ['title', 'parent', 'formatDate', '@page'],
      ['each'],
    ],
    ['the items of a loop', '{{#each toc}}{{‸}}{{/each}}', ['level', 'id', '@index'], ['url']],
    ['a loop that is not closed', '{{#if a}}{{#each toc as |heading|}}\r\n😀 {{‸', ['level', 'heading'], ['url']],
    ['the else of a loop', '{{#each toc}}{{else}}{{‸}}{{/each}}', ['url'], ['level']],
    ['an else if', '{{#each toc}}{{else if ‸}}{{/each}}', ['url'], ['level']],
    ['a path', '{{parent.date.‸}}', ['year', 'iso'], ['title', 'formatDate']],
    ['an outer context', '{{#each toc}}{{../‸}}{{/each}}', ['url'], ['level']],
    ['the result of a helper', '{{#each (groupBy root.posts "kind")}}{{‸}}{{/each}}', ['key', 'items'], ['url']],
    ['pagination', '{{#paginate posts}}{{‸}}{{/paginate}}', ['items', 'total', 'title'], []],
    ['real keys of data', '{{data.‸}}', ['subtitle', 'cover'], ['url']],
    ['real keys of meta', '{{@meta.social.‸}}', ['mastodon', 'my key'], ['title']],
    ['variables', '{{@‸}}', ['@page', '@meta'], ['@index', 'title']],
    ['block helpers', '{{#‸}}', ['each', 'paginate', 'posts'], []],
    ['the argument of a half-typed block', '{{#each ‸\n<li>', ['posts'], ['formatDate']],
    ['a subexpression', '{{#each (so‸)}}{{/each}}', ['sort'], ['posts']],
    ['the options of a helper', '{{#each (sort posts ‸)}}{{/each}}', ['by='], ['offset=']],
    ['the value of an option', '{{> card item=par‸}}', ['parent'], ['card']],
    ['partials', '{{#*inline "row"}}{{/inline}}{{> ‸', ['card', 'row', 'footer'], ['url']],
    ['assets', '<link href="{{asset "‸"}}">', ['site.css'], ['title']],
    ['UI strings', '{{t "‸"}}', ['next'], ['title ']],
    ['the open block', '{{#each posts}}{{#if a}}{{/if}}{{/‸', ['each'], ['if']],
    [
      'an inline partial, by its caller',
      '{{#*inline "row"}}{{‸}}{{/inline}}{{#each toc}}{{> row}}{{/each}}',
      ['level'],
      ['url'],
    ],
  ])('of %s', async (_, text, wanted, unwanted) => {
    const labels = await (await startEditor(SITE)).labels(FILE, text);
    expect(labels).toEqual(expect.arrayContaining(wanted));
    expect(labels.filter((label) => unwanted.includes(label))).toEqual([]);
  });

  test('in a partial has the context and the arguments of its callers, and in a component its real arguments', async () => {
    const editor = await startEditor({ ...SITE, [FILE]: '{{#each toc}}{{> card size=2}}{{/each}}' });
    const labels = await editor.labels(CARD, '{{‸');
    expect([labels.includes('level'), labels.includes('size'), labels.includes('url')]).toEqual([true, true, false]);
    expect(await editor.labels('/theme/templates/components/box.hbs', '{{@args.‸}}')).toEqual(['colour']);
  });

  test('replaces only the word, and offers nothing in text or in a comment', async () => {
    const editor = await startEditor(SITE);
    expect(await editor.accept(FILE, '😀\r\né😀 {{parent.ti‸}}\r\n', 'title')).toBe('😀\r\né😀 {{parent.title}}\r\n');
    expect(await editor.accept(FILE, '{{ti‸tle}}', 'titleHtml')).toBe('{{titleHtml}}');
    expect(await editor.accept(FILE, '{{meta.social.[‸]}}', 'my key')).toBe('{{meta.social.[my key]}}');
    expect(await editor.accept(FILE, '{{meta.social.m‸}}', 'my key')).toBe('{{meta.social.[my key]}}');
    expect([await editor.labels(FILE, '{{a}} b‸'), await editor.labels(FILE, '{{!-- {{‸ --}}')]).toEqual([[], []]);
  });

  test("has the manual's text for every helper and every property of a node", async () => {
    const editor = await startEditor(SITE);
    const items = await editor.completions(FILE, '{{#‸}}');
    expect(items.length).toBeGreaterThan(BUILT_IN_HELPERS.size + 50);
    expect(items.filter(({ documentation }) => !documentation).map(({ label }) => label)).toEqual([]);
  });
});

describe('hover', () => {
  test('has the type, the reference text and a real value', async () => {
    const editor = await startEditor(SITE);
    expect(await editor.hover(FILE, '😀\r\n{{ur‸l}}')).toBe(
      '`url`: a string\n\nThe URL, percent-encoded and including the base path\n\nOn docs/about.md:\n```text\n"/about/"\n```',
    );
  });

  test.each([
    ['a key that one page has', '{{data.subti‸tle}}', '"Grüße"'],
    ['a part of a path', '{{#if isPost}}{{par‸ent.parent.title}}{{/if}}', 'Blog (/blog/)'],
    ['the item of a loop', '{{#each toc}}{{ti‸tle}}{{/each}}', '"Start"'],
    ['a branch that few pages take', '{{#if cover}}{{cover.wi‸dth}}{{/if}}', '\n3\n'],
    ['the argument of a block', '{{#each root.po‸sts}}{{/each}}', '[Second, First]'],
    ['an else if', '{{#if isRoot}}{{else if ta‸gs}}{{/if}}', '[rust]'],
    ['a map that is empty on most pages', '{{te‸rms}}', '{ tags: [rust] }'],
    ['meta', '{{@meta.ti‸tle}}', '"Café 😀"'],
    ['a call of a helper', '{{#if tags}}{{upper (format‸Date date "yyyy-MM")}}{{/if}}', '"2024-03"'],
    ['a template that is broken elsewhere', '{{#each toc}}{{i‸d}}{{#if', '"start"'],
  ])('shows the value of %s', async (_, text, value) => {
    expect(await (await startEditor(SITE)).hover(FILE, text)).toContain(value);
  });

  test('prefers an open page, reaches components and outputs, and claims no value for a branch that no page takes', async () => {
    const editor = await startEditor({ ...SITE, '/theme/templates/outputs/a.txt.hbs': '' });
    await editor.type('about.md', '# Ungespeichert');
    expect(await editor.hover(FILE, '{{ti‸tle}}')).toContain('On docs/about.md:\n```text\n"Ungespeichert"');
    expect(await editor.hover('/theme/templates/components/box.hbs', '{{@args.col‸our}}')).toContain('"red"');
    expect(await editor.hover('/theme/templates/outputs/a.txt.hbs', '{{posts.len‸gth}}')).toContain('\n2\n');
    expect(await editor.hover(FILE, '{{#if isDraft}}{{ur‸l}}{{/if}}')).toBe(
      '`url`: a string\n\nThe URL, percent-encoded and including the base path',
    );
    expect(await editor.hover(FILE, '{{tit‸el}}')).toBe(null);
  });
});

test('a partial, a helper and an asset lead to their files, and a partial to its callers', async () => {
  const editor = await startEditor({ ...SITE, '/theme/helpers.js': HELPERS });
  expect(await editor.definition(FILE, 'é\r\n😀{{> ca‸rd}}')).toBe('theme/templates/includes/card.hbs:1:0');
  expect(await editor.references(CARD, '‸{{title}}')).toEqual(['theme/templates/layouts/file.hbs:2:2']);
  expect(await editor.definition(FILE, '{{> foo‸ter}}')).toMatch(/^\.\..*theme\/templates\/includes\/footer.hbs:1:0$/);
  expect(await editor.definition(FILE, '{{upper (sho‸ut title)}}')).toBe('theme/helpers.js:4:16');
  expect(await editor.definition(FILE, '{{so‸ft title}}')).toBe('theme/helpers.js:6:20');
  expect(await editor.definition(FILE, '{{asset "si‸te.css"}}')).toBe('theme/assets/site.css:1:0');
});

describe("the site's code", () => {
  const files = { ...SITE, '/theme/helpers.js': HELPERS, '/theme/markdown.js': HELPERS, 'a.gen.js': HELPERS };

  test('does not run, and its helpers are still known', async () => {
    const editor = await startEditor(files);
    expect(await editor.problems(FILE, '{{shout title}} {{soft}}')).toEqual([]);
    expect((await editor.problems(FILE, '{{titel}} {{formatDat date}}')).map(({ marked }) => marked)).toEqual([
      'titel',
      'formatDat',
    ]);
    expect(await editor.labels(FILE, '{{‸}}')).toEqual(expect.arrayContaining(['shout', 'soft']));
    expect(await editor.hover(FILE, '{{sho‸ut title}}')).toBe('`shout`: a helper from theme/helpers.js');
    expect(await editor.hover(FILE, '{{shout title}}{{ti‸tle}}')).toContain('"Über uns"');
    await editor.rename('about.md', 'team.md');
    expect(['ran.txt', '.gen'].filter((name) => existsSync(join(editor.site, name)))).toEqual([]);
  });

  test('runs with --scripts, and what it prints does not reach the editor', async () => {
    const editor = await startEditor({ ...SITE, '/theme/helpers.js': HELPERS }, { args: ['--scripts', '--stdio'] });
    expect(await editor.hover(FILE, '{{sho‸ut title}}')).toContain('"ÜBER UNS"');
    expect(await editor.problems(FILE, '{{shuot title}}')).toMatchObject([{ marked: 'shuot' }]);
    expect(existsSync(join(editor.site, 'ran.txt'))).toBe(true);
  });
});
