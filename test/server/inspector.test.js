import { readdirSync } from 'node:fs';
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { start, startHost } from '../support/servers.js';
import { gen, holding, makeSite, page, publish, write } from '../support/sites.js';

const SITE = {
  'blog/_data.yaml': 'mood: calm',
  'blog/2024-01-01-a.md': page(
    'title: <img src=x> A\nparents: [About]',
    '::: note\nSee [[About]] and [[Nowhere]].\n:::',
  ),
  'blog/plan.md': page('draft: true'),
  'about.md': '',
  'list.json': '[1]',
  id_rsa: 'key',
  '/meta.yaml': 'gen: { basePath: /x/ }',
  '/theme/templates/includes/footer.hbs': '{{#if isPost}}<a href="/gone/">Gone</a>{{/if}}',
};
const OWN = { 'X-Gen-Inspector': '1' };

browserTest('one click from a page, it shows that node, tries selectors and templates, and follows saves', async () => {
  const site = makeSite(SITE);
  const [server, tab] = [await start(site, ['serve']), await openTab()];
  const [faults, origins] = [[], new Set()];
  tab
    .on('pageerror', (error) => faults.push(error.message))
    .on('request', (request) => origins.add(new URL(request.url()).origin));
  const shows = (selector, text) =>
    expect.poll(async () => (await tab.innerText(selector)).replace(/\s+/g, ' ')).toMatch(text);

  await tab.goto(`${server.origin}/x/blog/a/`);
  const height = await tab.evaluate(() => document.documentElement.scrollHeight);
  expect(
    await tab.evaluate(() => {
      const way = document.querySelector('gen-inspector');
      way.remove();
      const without = document.documentElement.scrollHeight;
      document.documentElement.append(way);
      return without;
    }),
  ).toBe(height);
  await tab.click('text=Inspect');
  await shows('#heading h1', '<img src=x> A');
  await shows('#tree', /Plandraft <img src=x> A/);
  await shows(
    '#details',
    /graph.parents About .*data.mood "?calm"? docs\/blog\/_data.yaml:1 .*data.list 1 docs\/list.json/,
  );
  await shows(
    '#details',
    /Layouts file,? ?base built-in theme .*header.* Partials footer theme Components callout built-in theme/,
  );

  await tab.fill('#template', '{{parent.titel}}');
  await shows('#result', 'no node has the property "titel". Did you mean "title"?');
  await tab.fill('#template', '{{#each}');
  await shows('#result', 'error template:1');
  await tab.fill('#template', '{{#cached}}{{data.mood}} {{slug}}{{/cached}}');
  await shows('#result', 'calm a');
  write(site, { 'blog/_data.yaml': 'mood: wild' });
  await shows('#result', 'wild a');

  await tab.fill('#selector', 'fiel');
  await shows('#matches', 'Did you mean "file"?');
  await tab.fill('#selector', ':draft');
  await tab.click('#matches >> text=Plan');
  await shows('#result', 'wild plan');

  await tab.evaluate(axe.source);
  expect(
    (await tab.evaluate(() => window.axe.run())).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
  ).toEqual([]);
  await tab.click('text=Problems');
  await shows('#problems', /a.md:6 wikilink \[\[Nowhere\]\].*footer.hbs:1 the link "\/gone\/"/);
  expect(await tab.innerText('#problems')).not.toContain('titel');
  await tab.click('button >> text=Left out');
  await shows(
    '#left-out',
    /docs\/blog\/plan.md Because it has "draft: true". docs\/id_rsa Because it looks like a key/,
  );
  write(site, { '/theme/templates/includes/footer.hbs': '{{#if x}}' });
  await tab.click('button >> text=Node');
  await shows('#errors', 'footer.hbs:1 {{#if}} is never closed');
  write(site, { '/meta.yaml': 'gen: { content: nope }' });
  await shows('#problems', 'the content folder "nope" does not exist');
  expect([faults, [...origins], await tab.locator('img').count()]).toEqual([[], [server.origin], 0]);
});

browserTest('in a long folder it loads only the rows round the chosen node', async () => {
  const script =
    'export default (dir, site) => { for (let n = 1; n <= 5000; n++) site.addPage(dir, { name: "n" + n }); }';
  const [{ origin }, tab] = [
    await start(makeSite({ 'many/make.gen.js': script, 'a.md': '' }), ['serve']),
    await openTab(),
  ];
  await tab.goto(`${origin}/-/#/many/n2550/`);
  expect([await tab.innerText('#tree [aria-current]'), (await tab.locator('#tree a').count()) < 110]).toEqual([
    'N2550',
    true,
  ]);
  await tab.click('text=2,400 more');
  await expect.poll(() => tab.innerText('#tree')).toMatch(/2,600 previous\s+N2601/);
});

test('it answers only to its own page on this machine, and is in no build and not in host', async () => {
  const site = makeSite(SITE);
  const server = await start(site, ['serve']);
  const statusOf = async (path, headers) => (await server.get(path, { headers })).status;
  expect([await statusOf('/-/'), await statusOf('/-/ask/site', OWN)]).toEqual([200, 200]);
  expect([
    await statusOf('/-/ask/site'),
    await statusOf('/-/ask/site', { ...OWN, Origin: 'http://localhost:1' }),
    await statusOf('/-/ask/site', { ...OWN, 'Sec-Fetch-Site': 'same-site' }),
    await statusOf('/-/', { Host: 'example.com' }),
    await statusOf('/-/', { 'X-Forwarded-For': '192.0.2.1' }),
  ]).toEqual(Array(5).fill(403));
  expect((await server.get('/x/', { headers: { 'X-Forwarded-For': '192.0.2.1' } })).text).not.toContain(
    'data-inspector',
  );
  const host = await startHost(site);
  expect([
    await host.status('/-/'),
    await host.status('/-/ask/site'),
    holding((await publish(site)).files, 'inspect'),
  ]).toEqual([404, 404, []]);
});

test.each([
  [['{{join children}}'], 0, 'About, Blog\n', ''],
  [['{{data.mood}} {{> status}}', '--page', 'docs/blog/plan.md', '--drafts'], 0, 'calm <mark>Draft</mark>\n', ''],
  [['{{titel}}'], 0, '\n', 'template:1: no node has the property "titel". Did you mean "title"?'],
  [['{{#if}}'], 1, '', 'template:1: {{#if}} is never closed.'],
  [['{{title}}', '--page', 'abuot'], 1, '', '--page "abuot" matches no page. Did you mean "About"'],
  [[], 2, '', 'the template is missing'],
])('gen eval %o', async (args, code, stdout, stderr) => {
  const site = makeSite(SITE);
  expect(await gen(site, ['eval', ...args])).toEqual({
    code,
    stdout,
    stderr: stderr && expect.stringContaining(stderr),
  });
  expect(readdirSync(site).sort()).toEqual(['docs', 'meta.yaml', 'theme']);
});

browserTest('it shows the tree of nav, with the line that placed a page or a link', async () => {
  const meta = 'gen:\n  nav:\n    - G:\n        - a.md\n        - Out: https://example.com/100%';
  const [server, tab] = [
    await start(makeSite({ 'a.md': '', 'b.md': '', '/meta.yaml': meta }), ['serve']),
    await openTab(),
  ];
  const shows = (selector, text) =>
    expect.poll(async () => (await tab.innerText(selector)).replace(/\s+/g, ' ')).toMatch(text);
  await tab.goto(`${server.origin}/-/#/a/`);
  await shows('#heading', 'placed by meta.yaml:4');
  await shows('#tree', /G 2 A Out Bnot in nav/);
  await tab.click('#tree >> text=Out');
  await shows('#heading', 'link · placed by meta.yaml:5');
});
