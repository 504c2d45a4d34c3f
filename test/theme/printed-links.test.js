import { expect, test } from 'vitest';
import { BARE_THEME, hints, PNG, page, publish, render } from '../support/sites.js';

const SITE = {
  ...BARE_THEME,
  'a/index.md': page('cover: lake.png', '## Part'),
  'a/lake.png': PNG,
  'b.md': '',
  '2024-01-01-c.md': '',
  'list.json': '[]',
  '/static/top.png': PNG,
  '/meta.yaml': 'url: https://example.com/base/\nraw: <a href="/gone/">x</a>',
  '/static/robots.txt': '',
};

async function reported(layouts, more = {}) {
  const files = Object.entries(layouts).map(([name, text]) => [`/theme/templates/${name}.hbs`, text]);
  const result = await publish({ ...SITE, ...Object.fromEntries(files), ...more }, { strict: true });
  return hints(result).map((hint) => hint.replace('theme/templates/', '').replace(/ \(while.*/, ''));
}

test.each([
  '<a href="/b/"> <a href="/base/b"> <a href="{{root.url}}b/?q=1"> <a href="/feed.xml"> <img src="/top.png" srcset="/top.png 2x">',
  '<a href="https://example.com/other/"> <a href="mailto:a@example.com"> <a href="#"> <a href="#top"> <a href="">',
  '<a href="#end"></a><p id="end"> <a href="/a/#part"> <a href="/b/#end"> {{#each toc}}<a href="#{{id}}">{{/each}}',
  '<!-- <a href="/old/"> --><script>let a = \'<a href="/x/\' + id + \'">\';</script><form action="/api">',
  '{{#with cover}}<img src="{{url}}"><meta property="og:image" content="{{resize this 2}}">{{/with}}',
  '<a href="{{#if parent}}{{parent.url}}{{else}}/{{/if}}"> <a href="{{href "/"}}b/">',
])('%s is right', async (template) => {
  expect(await reported({ 'layouts/base': `${template}{{{body}}}` })).toEqual([]);
});

test.each([
  ['\n<a href="/nope/">', 'layouts/file.hbs:2: the link "/nope/" matches no page or file.'],
  ["{{#if title}}\n\n<a {{#if url}}href='/{{slug}}/x'{{/if}}>{{/if}}", 'layouts/file.hbs:3: the link "/'],
  ['<link href="style.css">', 'layouts/file.hbs:1: the link "style.css" matches no page or file.'],
  ['<a href="#nope">', 'the link "#nope" points to an anchor that'],
  ['<a href="/#nope">', 'the link "/#nope" points to an anchor that /base/ does not have.'],
  ['<img src="{{data.none}}">', 'this "src" is empty.'],

  ['{{{meta.raw}}}', 'layouts/file.hbs:1: the link "/gone/"'],
  [
    '{{#if data.cover}}<meta property="og:image" content="{{href data.cover absolute=true}}">{{/if}}',
    'write {{cover.permalink}}',
  ],
])('%s is reported once', async (template, message) => {
  const layouts = { 'layouts/file': `{{#if sourcePath}}${template}{{/if}}` };
  expect(await reported(layouts)).toEqual([expect.stringContaining(message)]);
});

test('a cover on a list page is reported in its include, with the remedy', async () => {
  const layouts = {
    'layouts/dir': '{{#each children}}{{> card}}{{/each}}',
    'includes/card': '{{#if data.cover}}\n<img src="{{data.cover}}">{{/if}}',
  };
  expect(await reported(layouts)).toEqual([
    expect.stringMatching(/^includes\/card.hbs:2: the image "lake.png" matches no page or file.*\{\{cover.url\}\}/),
  ]);
});

test('each place is reported, also in a component, and the built-in theme points to meta.yaml', async () => {
  const layouts = { 'components/box': '<a href="/x/"></a><a href="/x/"></a>\n<a href="/x/"></a>' };
  expect((await reported(layouts, { 'b.md': '{{< box >}}' })).map((hint) => hint.split(': ')[0])).toEqual([
    'components/box.hbs:1',
    'components/box.hbs:2',
  ]);
  expect(hints(await publish({ 'a.md': '', '/meta.yaml': 'title: T\nlinks:\n  - { title: X, url: /nope/ }' }))).toEqual(
    [expect.stringMatching(/^meta.yaml:3: the link "\/nope\/"/)],
  );
});

test('the check changes nothing that is printed', async () => {
  const template =
    '<a href="  {{~title~}}  x"\n  src="{{#each (list 1 2) as |n|}}{{n}}{{../title}}{{/each}}"> {{~{title}~}} |\n{{#if title}}\n<a href="\n{{#if title}}\ny\n{{/if}}\n">\n{{/if}}\n';
  expect((await render(template)).html).toBe('<a href="Ax"\n  src="1A2A">A|\n<a href="\ny\n">\n');
});
