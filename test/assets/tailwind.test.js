import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { classCandidatesIn } from '../../src/assets/class-names.ts';
import { start, startHost } from '../support/servers.js';
import {
  BARE_THEME,
  failures,
  hints,
  makeSite,
  messages,
  PNG,
  PROJECT,
  page,
  publish,
  write,
} from '../support/sites.js';

const BASE =
  '<link rel="stylesheet" href="{{asset "site.css"}}"><body class="p-1 {{#if isRoot}}md:p-2{{/if}}">{{{body}}}';

function siteWith(css, files = {}) {
  const theme = { ...BARE_THEME, '/theme/templates/layouts/base.hbs': BASE, '/theme/assets/site.css': css };
  const site = makeSite({ ...theme, 'a.md': '', ...files });
  mkdirSync(join(site, 'node_modules'), { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules/tailwindcss'), join(site, 'node_modules/tailwindcss'), 'junction');
  return site;
}

const IMPORT = '@import "tailwindcss";';
const paddingsIn = (css) => [...css.matchAll(/\.p-(\d+)\b/g)].map(([, size]) => Number(size));

test.each([
  ['<a class="md:hover:w-1/2 -mt-0.5 p-2! *:p-1">', ['md:hover:w-1/2', '-mt-0.5', 'p-2!', '*:p-1']],
  [
    `"[&>p]:mt-2 content-['a_b'] bg-(--x) [&_[hidden]]:p-1"`,
    ['[&>p]:mt-2', "content-['a_b']", 'bg-(--x)', '[&_[hidden]]:p-1'],
  ],
  [`add(['p-1','@md:p-2'], { hidden: x })`, ['p-1', '@md:p-2', 'hidden']],
])('the classes in %s are found', (text, classes) => {
  expect(classCandidatesIn(text)).toEqual(expect.arrayContaining(classes));
});

test('Tailwind gets the classes of the theme and of published content, and none of a draft', async () => {
  const site = siteWith(IMPORT, {
    'a.md': page(
      'style: p-3',
      '<div class="p-4">p-90</div>\n\n![](a.png){.p-5}\n\n{{< badge "p-6" >}}\n\n{{< include "../part.md" >}}\n\n<!-- <b class="p-91"> -->',
    ),
    'a.png': PNG,
    '/part.md': '<b class="p-7"></b>',
    '/theme/helpers.js': "export const a = () => 'p-8';",
    '/theme/assets/app.js': "document.body.classList.add('p-9');",
    '/theme/templates/layouts/dir.hbs': '{{#each data.links}}{{style}}{{/each}} {{length data.rows}}',
    'links.yaml': '- style: p-10',
    '/static/raw.html': '<b class="p-11">',
    '/static/raw.js': '"p-13"',
    'b.md': '<script>b.className = "p-14"</script>',
    'draft.md': page('draft: true\nstyle: p-92', '<b class="p-93"></b> [x](only.html)'),
    'only.html': '<b class="p-94">',
    '2999-01-01-future.md': '<b class="p-95"></b>',
    'work/index.md': page('pagesFrom: rows'),
    'work/rows.yaml': '[{ title: A, style: p-12 }, { title: B, style: p-96, draft: true }]',
  });
  const result = await publish(site);
  const css = result.files['assets/site.css'];
  expect(paddingsIn(css)).toEqual([1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]);
  expect(css).toContain('@media(width>=48rem){.md\\:p-2{');
  expect(result.problems.filter(({ path }) => path.endsWith('.css'))).toEqual([]);
  expect(paddingsIn((await publish(site, { drafts: true })).files['assets/site.css'])).toContain(93);
});

test('imports, url(), @apply and plugins work, and a changed plugin is run again', async () => {
  const plugin = (colour) => ({
    '/theme/plugin.js': `export default ({ addBase }) => addBase({ h1: { color: '${colour}' } });`,
  });
  const site = siteWith('@import "./parts/tw.css"; @import "./parts/a.css"; @import "fonts"; @plugin "../plugin.js";', {
    '/theme/assets/parts/tw.css': IMPORT,
    '/theme/assets/parts/a.css': '.a { @apply underline; background: url(a.png) } .b{@apply p-4}',
    '/theme/assets/parts/a.png': PNG,
    '/node_modules/fonts/package.json': '{ "style": "index.css" }',
    '/node_modules/fonts/index.css': '@font-face { src: url(files/a.woff2) }',
    '/node_modules/fonts/files/a.woff2': 'font',
    ...plugin('red'),
  });
  const result = await publish(site);
  expect(result.files['assets/site.css']).toMatch(
    /\.a\{text-decoration-line:underline;background:url\(parts\/a\.png\)\}.*@font-face\{src:url\("\.\/bundled\/a-\w+\.woff2"\).*h1\{color:red\}/,
  );
  expect([...messages(result), ...hints(result)]).toEqual([]);
  expect((await publish(write(site, plugin('tan')))).files['assets/site.css']).toContain('h1{color:tan}');
});

test('@source adds files outside the content, also new ones, but no draft', async () => {
  const site = siteWith(
    `${IMPORT} @source "../../node_modules/ui"; @source "../.."; @source not "../../other/b.txt";`,
    {
      '/node_modules/ui/a.js': '"p-3"',
      '/other/a.txt': 'p-4',
      '/other/b.txt': 'p-90',
      'draft.md': page('draft: true', 'p-91'),
      'rows.yaml': 'p-92',
    },
  );
  expect(paddingsIn((await publish(site)).files['assets/site.css'])).toEqual([1, 3, 4]);
  write(site, { '/other/c.txt': 'p-5' });
  expect(paddingsIn((await publish(site)).files['assets/site.css'])).toEqual([1, 3, 4, 5]);
});

test.each([
  [`${IMPORT}\n\n.a { @apply p-nope; }`, /^theme\/assets\/site\.css:3: cannot apply unknown utility class `p-nope`/],
  [`${IMPORT}\n@plugin "missing";`, /^theme\/assets\/site\.css:2: "missing" matches no file/],
  [`${IMPORT}\n@import "../../.env";`, /\.env cannot be imported/],
])('%j is an error', async (css, pattern) => {
  expect(await failures(siteWith(css, { '/.env': 'A=1' }))).toEqual([expect.stringMatching(pattern)]);
});

test.each([
  [{}, 'Run "npm install tailwindcss"'],
  [
    { '/node_modules/tailwindcss/package.json': '{ "version": "3.4.0" }' },
    'needs version 4 of "tailwindcss", but version 3.4.0 is installed',
  ],
])('with %j, a stylesheet that no template links is only a hint', async (files, message) => {
  const result = await publish({ 'a.md': '', '/assets/input.css': IMPORT, ...files });
  expect(hints(result)).toEqual([expect.stringContaining(message)]);
});

test('a linked stylesheet whose Tailwind is not installed is a warning', async () => {
  const files = { '/theme/templates/layouts/base.hbs': BASE, '/theme/assets/site.css': IMPORT, 'a.md': '' };
  expect(messages(await publish(files))).toEqual([expect.stringMatching(/^theme\/assets\/site\.css: .*npm install/)]);
});

test.each([
  ['@tailwind base; @tailwind utilities;', 'Tailwind did not run on this file'],
  [`${IMPORT} @source "../nope";`, 'an @source rule points to theme/nope, which matches no file'],
])('%s is a hint', async (css, message) => {
  expect(hints(await publish(siteWith(css)))).toEqual([expect.stringContaining(message)]);
});

test('it does not run without scripts, even if its result is cached', async () => {
  const site = siteWith(IMPORT);
  await publish(site);
  const result = await publish(site, { scripts: false });
  expect(paddingsIn(result.files['assets/site.css'])).toEqual([]);
  expect(hints(result)).toEqual([
    expect.stringContaining('imports Tailwind, which was skipped because scripts are turned off'),
  ]);
  expect((await startHost(site)).log()).toContain('Pass --scripts');
  expect((await (await startHost(site, ['--scripts'])).get('/assets/site.css')).text).toContain('.p-1{');
});

test('under serve, a new class shows after the next save', async () => {
  const site = siteWith(IMPORT);
  const server = await start(site, ['serve']);
  const before = (await server.get('/')).text.match(/site\.css\?v=\w+/)[0];
  write(site, { 'a.md': '<b class="p-7"></b>' });
  await expect.poll(async () => paddingsIn((await server.get('/assets/site.css')).text)).toEqual([1, 7]);
  expect((await server.get('/')).text).not.toContain(before);
});
