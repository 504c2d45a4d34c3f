// What `gen serve` adds to a page: its problems, reloading, and the origin of each element.
import { chmodSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { BUSY_SITE } from '../support/busy-site.js';
import { attribute, nodesOf } from '../support/html.js';
import { IS_WINDOWS, onPosix } from '../support/platform.js';
import { start } from '../support/servers.js';
import { BARE_THEME, holding, makeSite, PNG, PROJECT, page, publish, tempFolder, write } from '../support/sites.js';

const [LAYOUTS, PARTIALS] = ['/theme/templates/layouts', '/theme/templates/includes'];
const OWN = { headers: { 'X-Gen-Inspector': '1' } };
const squeeze = (text) => text.replace(/\s+/g, ' ').trim();

/** A preview whose editor is a script that logs its arguments. */
async function startWithEditor(site) {
  const folder = write(tempFolder(), { '/code': '#!/bin/sh\necho "$@" >> "$0.log"\n', '/code.log': '' });
  chmodSync(join(folder, 'code'), 0o755);
  const server = await start(site, ['serve'], { env: { LAUNCH_EDITOR: '', VISUAL: `${join(folder, 'code')} --wait` } });
  return { ...server, opened: () => readFileSync(join(folder, 'code.log'), 'utf8') };
}

async function openPage(files, path = '/a/') {
  const site = makeSite(files);
  const [server, tab] = [await startWithEditor(site), await openTab()];
  const faults = [];
  tab.on('pageerror', ({ message }) => faults.push(message));
  await tab.goto(server.origin + path);
  const panel = async () => squeeze(await tab.innerText('gen-inspector section'));
  return { site, server, tab, faults, panel };
}

browserTest("a page shows its own warnings and hints without moving, and no other page's", async () => {
  const { site, tab, panel, faults } = await openPage({
    'a.md': 'See [[Nowhere]].\n\n{{< include part.txt.md />}}',
    'part.txt.md': '\n\n[x](gone.md)',
    'b.md': 'See [[Elsewhere]].',
    [`${PARTIALS}/footer.hbs`]: '{{titel}}\n{{#if isDraft}}{{nxet}}{{/if}}\n<a href="/b/#none">B</a>',
    [`${LAYOUTS}/wide.hbs`]: '{{ulr}}',
  });
  await expect.poll(panel).toMatch(/warning docs\/a.md:1 wikilink \[\[Nowhere\]\]/);
  expect((await panel()).match(/(?:warning|hint) \S+:\d+/g).sort()).toEqual([
    'hint theme/templates/includes/footer.hbs:2',
    'hint theme/templates/includes/footer.hbs:3',
    'warning docs/a.md:1',
    'warning docs/part.txt.md:3',
    'warning theme/templates/includes/footer.hbs:1',
  ]);
  const layout = () =>
    tab.evaluate(() => [
      document.documentElement.scrollHeight,
      document.documentElement.scrollWidth,
      ...[...document.body.querySelectorAll('*')].map((element) => JSON.stringify(element.getBoundingClientRect())),
    ]);
  const shown = await layout();
  const holder = await tab.evaluateHandle(() => document.querySelector('gen-inspector'));
  await holder.evaluate((element) => element.remove());
  expect(await layout()).toEqual(shown);
  await holder.evaluate((element) => document.documentElement.append(element));

  write(site, { 'a.md': 'Fixed', [`${PARTIALS}/footer.hbs`]: '{{#if isDraft}}{{nxet}}{{/if}}' });
  await expect.poll(() => tab.innerText('gen-inspector .bar').catch(() => '')).toMatch(/Source\s+1 hint$/);
  await tab.evaluate(() => Object.assign(window, { isSamePage: true }) && null);
  write(site, { [`${PARTIALS}/footer.hbs`]: '{{#if isDraft}}{{next}}{{/if}}' });
  await expect.poll(() => tab.isVisible('gen-inspector section')).toBe(false);
  expect([await tab.evaluate(() => window.isSamePage), faults]).toEqual([true, []]);
});

test('a page has its hint although the site only lists the first page with it', async () => {
  const { get } = await start(makeSite({ 'a.md': '{{< frob >}}', 'b.md': '\n{{< frob >}}' }), ['serve']);
  const { problems } = JSON.parse((await get('/-/ask/page-problems?file=b/index.html', OWN)).text);
  expect(problems).toMatchObject([{ code: 'unknown-component', path: 'docs/b.md', line: 2, canOpen: true }]);
});

describe('a save', () => {
  const FILES = {
    'a.md': '![](a.png) ![](later.png)',
    'a.png': PNG,
    'b.md': '',
    'b.png': PNG,
    '/static/s.js': 'fetch("/d.txt").then((response) => response.text()).then(() => { window.hasFetched = true; });',
    '/static/d.txt': 'one',
    [`${LAYOUTS}/base.hbs`]: '<body>{{{body}}}<script src="/s.js"></script><script src="/new.js"></script></body>',
    [`${LAYOUTS}/file.hbs`]: '{{html}}',
  };

  browserTest('reloads a page only if it changes the page or a file that the page has loaded', async () => {
    const { site, tab } = await openPage(FILES);
    const isSamePage = () => tab.evaluate(() => window.isSamePage === true).catch(() => true);
    const mark = async () => {
      await tab.waitForFunction(() => window.hasFetched);
      await tab.evaluate(() => Object.assign(window, { isSamePage: true }) && null);
    };
    await mark();
    for (const files of [
      { 'b.md': 'Other' },
      { 'b.png': Buffer.concat([PNG, Buffer.alloc(1)]) },
      { 'a.md': `${FILES['a.md']}\n\n%% A comment. %%` },
      { [`${LAYOUTS}/dir.hbs`]: 'List' },
    ]) {
      // The page asks for its problems again once it has decided to stay.
      const stays = tab.waitForResponse(/page-problems/);
      write(site, files);
      await stays;
      expect(await isSamePage(), Object.keys(files)[0]).toBe(true);
    }
    for (const files of [
      { 'a.png': Buffer.concat([PNG, Buffer.alloc(1)]) },
      { '/static/s.js': `${FILES['/static/s.js']} // Changed` },
      { '/static/d.txt': 'two' },
      { '/static/new.js': '' },
      { 'a.md': page('draft: true', FILES['a.md']) },
    ]) {
      write(site, files);
      await expect.poll(isSamePage, { message: Object.keys(files)[0] }).toBe(false);
      await mark();
    }
  });

  browserTest('that changes the page keeps its scroll position, details, tabs and typed text', async () => {
    const details = (title) => `<details><summary>${title}</summary>Inside</details>\n\n`;
    const tabs = (name) => `=== "${name} 1"\n\n    One\n\n=== "${name} 2"\n\n    Two\n\n`;
    const form =
      '<input id="q"><input type="password"><textarea></textarea><select><option>a<option>b</select>\n' +
      '<div id="box" style="height:50px;overflow:auto"><p style="height:500px"></p></div>\n\n';
    const text = (start) =>
      `${start}\n\n${details('First')}${details('Second')}${tabs('Tab')}${form}${'A line.\n\n'.repeat(200)}`;
    const { site, tab, faults } = await openPage({ 'a.md': text('Old') });
    await tab.click('text=Second');
    await tab.click('text=Tab 2');
    await tab.fill('textarea', 'Notes');
    await tab.fill('[type=password]', 'secret');
    await tab.selectOption('select', 'b');
    await tab.fill('#q', 'typed');
    await tab.evaluate(() => {
      document.querySelector('#box').scrollTop = 100;
      scrollTo({ top: 1500, behavior: 'instant' });
      return new Promise(requestAnimationFrame);
    });
    const state = () =>
      tab
        .evaluate(() => {
          const all = (selector, read) => [...document.querySelectorAll(`main ${selector}`)].map(read);
          return {
            start: document.querySelector('.prose p').textContent,
            open: all('details[open] summary', ({ textContent }) => textContent),
            tabs: all('label:has(:checked)', ({ textContent }) => textContent),
            values: all(':is(#q, [type=password], textarea, select)', ({ value }) => value),
            scroll: [Math.round(scrollY), document.querySelector('#box').scrollTop],
            focus: document.activeElement.id,
          };
        })
        .catch(() => null);
    write(site, { 'a.md': text(`New\n\n${details('Added')}${tabs('Added')}`) });
    await expect.poll(state).toEqual({
      start: 'New',
      open: ['Second'],
      tabs: ['Added 1', 'Tab 2'],
      values: ['typed', '', 'Notes', 'b'],
      scroll: [1500, 100],
      focus: 'q',
    });
    expect(faults).toEqual([]);
  });

  browserTest('leaves an open search alone, and the next search finds the new text', async () => {
    const { site, tab } = await openPage({ 'a.md': 'Owl', 'b.md': 'Heron', '/meta.yaml': 'gen: { search: true }' });
    const results = () => tab.innerText('.results').catch(() => '');
    await tab.fill('[type=search]', 'heron');
    await expect.poll(results).toContain('Heron');
    const stays = tab.waitForResponse(/page-problems/);
    write(site, { 'b.md': 'Heron and albatross' });
    await stays;
    await tab.fill('[type=search]', 'albatross');
    await expect.poll(results).toContain('Heron and albatross');
  });
});

describe('the origin of an element', () => {
  const FILES = {
    'a.md': page(
      'title: A',
      '%% A\ncomment %%\nFirst\nand **second** line, [a link](b.md).\n\n::: note\nIn a note\n:::\n\n![[b#Part]]\n\n{{< include "../snippet.md" lines="3-" />}}\n\n| Cell |\n| --- |\n| Below |',
    ),
    'b.md': 'Intro\n\n## Part\n\nEmbedded',
    '/meta.yaml': 'gen: { content: docs }',
    '/snippet.md': 'Skipped\n\nIncluded',
    [`${PARTIALS}/footer.hbs`]:
      '<footer style="padding-bottom: 50vh">\n{{#each root.children}}\n  {{> item}}\n{{/each}}\n</footer><script>document.querySelector("footer").prepend(document.createElement("hr"));' +
      'addEventListener("load", () => document.querySelector("footer").insertAdjacentHTML("afterbegin", "<i>Scripted</i>"))</script>',
    [`${PARTIALS}/item.hbs`]: '{{! An item. }}\n<a href="{{url}}">Item {{title}}</a> <span>{{excerpt}}</span>',
  };

  browserTest('is shown on Alt-click, with the chain of partials or the Markdown line', async () => {
    const { tab, panel, faults } = await openPage(FILES);
    const chainOf = async (selector) => {
      await tab.keyboard.press('Escape');
      await tab
        .locator(selector)
        .first()
        .click({ modifiers: ['Alt'] });
      await expect.poll(() => tab.isVisible('gen-inspector section')).toBe(true);
      return (await panel()).match(/[\w.-]+:\d+/g).join(' ');
    };
    expect(await chainOf('text=Item B')).toBe('item.hbs:2 footer.hbs:3 frame.hbs:12 base.hbs:11');
    expect(await chainOf('.prose strong')).toBe('a.md:7 prose.hbs:7 file.hbs:3 frame.hbs:10 base.hbs:11');
    expect(await chainOf('text=a link')).toMatch(/^a.md:7 prose.hbs:7/);
    expect(await chainOf('text=In a note')).toMatch(/^a.md:10 callout.hbs:9 a.md:9 prose.hbs:7/);
    expect(await chainOf('.markdown-alert-title')).toMatch(/^callout.hbs:8 a.md:9 /);
    expect(await chainOf('.embed h2')).toMatch(/^b.md:3 include.hbs:4 a.md:13 /);
    expect(await chainOf('text=Included')).toMatch(/^snippet.md:3 include.hbs:7 a.md:15 /);
    expect(await chainOf('td')).toMatch(/^a.md:19 /);
    expect(await chainOf('footer >> text=Intro')).toMatch(/^b.md:1 item.hbs:2 /);
    expect(await chainOf('text=Scripted')).toMatch(/^footer.hbs:1 /);
    expect([await panel(), new URL(tab.url()).pathname, faults]).toEqual([
      expect.stringContaining('A script created <i>. It is inside <footer>'),
      '/a/',
      [],
    ]);
  });

  browserTest(
    'is right after a script has added, reordered or wrapped elements, and inside a modal dialog',
    async () => {
      const script = `const [list, table, wrapper] = [document.querySelector('ul'), document.querySelector('table'), document.createElement('div')];
      document.body.prepend(Object.assign(document.createElement('p'), { textContent: 'made' }));
      list.append(list.firstElementChild);
      table.replaceWith(wrapper);
      wrapper.append(table);`;
      const lines = [
        '<body>',
        '<p>one</p>',
        '<p>two</p>',
        '<ul><li>first</li>',
        '<li>last</li></ul>',
        '<table><tr><td>cell</td></tr></table>',
        '<dialog><b>modal</b></dialog>',
      ];
      const { tab, panel } = await openPage({
        'a.md': '',
        [`${LAYOUTS}/base.hbs`]: `${lines.join('\n')}{{{body}}}<script>${script}</script></body>`,
        [`${LAYOUTS}/file.hbs`]: '',
      });
      const expected = { one: 2, two: 3, first: 4, last: 5, cell: 6, made: 1, modal: 7 };
      for (const [text, line] of Object.entries(expected)) {
        if (text === 'modal') await tab.evaluate(() => document.querySelector('dialog').showModal());
        await tab.click(`body >> text="${text}"`, { modifiers: ['Alt'] });
        await expect.poll(panel, { message: text }).toContain(`base.hbs:${line} `);
      }
      await tab.click('gen-inspector [aria-label=Close]');
      expect(await tab.isVisible('gen-inspector section')).toBe(false);
    },
  );

  test.each([
    ['> [!NOTE]\n> Text', '<p', 'docs/a.md:2'],
    ['A[^1]\n\n[^1]: Note\n\nLast', '<li', 'docs/a.md:3'],
    ['`a\nb` *c*', '<em', 'docs/a.md:2'],
    ['A\n\n{{< highlight js >}}\n\nlet a;\n{{< /highlight >}}', '<span', 'docs/a.md:5'],
    ['```js\n\nlet a;\n```', '<span', 'docs/a.md:3'],
    ['{{< include /code.js lines="2-" />}}', '<span', 'code.js:3'],
  ])('of %j has the line of its %s', async (text, tag, place) => {
    const { get } = await start(makeSite({ ...BARE_THEME, 'a.md': text, '/code.js': 'first;\nsecond;\nlet a;' }), [
      'serve',
    ]);
    const { html, origins, places } = JSON.parse((await get('/-/ask/origins?file=a/index.html', OWN)).text);
    const [, index] = [...html.matchAll(new RegExp(`${tag} data-gen-origin=(\\d+)`, 'g'))].at(-1);
    const { path, line } = places[origins[index][0]];
    expect(`${path}:${line}`).toBe(place);
  });

  browserTest('opens in the editor with one more click, and a built-in partial is ejected', async ({ skip }) => {
    skip(IS_WINDOWS, 'The editor is a shell script.');
    const { site, server, tab, panel } = await openPage(FILES);
    await tab.click('gen-inspector >> text=Source');
    await tab.click('text=Item B');
    await tab.click('[aria-label="Open theme/templates/includes/item.hbs:2"]');
    await expect.poll(server.opened).toBe(`--wait -r -g ${site}/theme/templates/includes/item.hbs:2:1\n`);
    await tab.click('h1', { modifiers: ['Alt'] });
    await tab.click('[aria-label="Eject (built-in theme)/templates/includes/title.hbs:4"]');
    await expect
      .poll(panel)
      .toMatch(
        /Copied the template to theme\/templates\/includes\/title.hbs\. from theme\/templates\/includes\/title.hbs:4 Open/,
      );
    const title = 'theme/templates/includes/title.hbs';
    expect(readFileSync(join(site, title), 'utf8')).toBe(readFileSync(join(PROJECT, title), 'utf8'));
    await expect.poll(server.opened).toContain(`${site}/${title}:4:1`);
  });

  browserTest('keeps the message of the last action, in whatever order the answers arrive', async ({ skip }) => {
    skip(IS_WINDOWS, 'The editor is a shell script.');
    const { tab, panel } = await openPage(FILES);
    const holders = new Map();
    await tab.route(/\/-\/(?:do|ask)\//, async (route) => {
      const name = new URL(route.request().url()).pathname.split('/').pop();
      const hold = holders.get(name);
      if (!holders.delete(name)) return route.continue();
      const response = await route.fetch();
      hold(() => route.fulfill({ response }));
    });
    /** Holds back the next answer of a kind. Resolves, once it is there, to a function that delivers it. */
    const holdAnswer = (name) => new Promise((resolve) => holders.set(name, resolve));
    const [opening, ejecting] = [holdAnswer('open'), holdAnswer('eject')];
    await tab.click('text=Item B', { modifiers: ['Alt'] });
    await tab.click('[aria-label="Open theme/templates/includes/item.hbs:2"]');
    await tab.click('h1', { modifiers: ['Alt'] });
    await expect.poll(panel).toMatch(/^<h1>/);
    const refreshing = holdAnswer('origins');
    await tab.click('[aria-label="Eject (built-in theme)/templates/includes/title.hbs:4"]');
    const [deliverOpen, deliverEject, deliverOrigins] = await Promise.all([opening, ejecting, refreshing]);
    await deliverEject();
    await expect.poll(panel).toContain('Copied the template to');
    await deliverOpen();
    await deliverOrigins();
    await expect.poll(panel).toContain('from theme/templates/includes/title.hbs:4');
    expect(await panel()).toContain('Copied the template to');
  });

  test('is known for every element of every page, whose structure a trace does not change', async () => {
    const site = makeSite({
      ...BUSY_SITE,
      'dot.md': '```dot\ndigraph { a -> b }\n```',
      'raw.html': page('title: R', '<p>\n<b>x</b></p>'),
    });
    const pages = Object.keys((await publish(site)).files).filter((file) => file.endsWith('.html'));
    const { text, get } = await start(site, ['serve']);
    const elementsOf = (html) => {
      const body = nodesOf(html).find(({ tagName }) => tagName === 'body');
      const below = (node) =>
        (node.childNodes ?? []).filter(({ tagName }) => tagName).flatMap((child) => [child, ...below(child)]);
      return below(body).filter((element) => attribute(element, 'src') !== '/-/live.js');
    };
    const outline = (elements) => elements.map(({ tagName, parentNode }) => `${parentNode.tagName} > ${tagName}`);
    let traced = 0;
    for (const file of pages) {
      const served = elementsOf(await text(encodeURI(`/base/${file}`)));
      const { html } = JSON.parse((await get(`/-/ask/origins?file=${encodeURIComponent(file)}`, OWN)).text);
      if (html === null) continue;
      traced++;
      expect(outline(elementsOf(html)), file).toEqual(outline(served));
      expect(outline(elementsOf(html).filter((element) => !attribute(element, 'data-gen-origin'))), file).toEqual([]);
    }
    expect(traced).toBeGreaterThan(10);
  });

  onPosix('is behind the guard, opens only source files, overwrites nothing, and is in no build', async () => {
    const outside = write(tempFolder(), { '/secret.md': 'Secret' });
    const site = makeSite({ ...FILES, '/.env': 'KEY=1' });
    const { get, opened } = await startWithEditor(site);
    symlinkSync(join(outside, 'secret.md'), join(site, 'docs/link.md'));
    const post = (action, path, options = OWN) =>
      get(`/-/do/${action}?path=${encodeURIComponent(path)}&line=1`, { method: 'POST', ...options });
    const isDone = async (...call) => JSON.parse((await post(...call)).text).isDone;
    const header = '(built-in theme)/templates/includes/header.hbs';
    expect([
      (await get('/-/ask/origins?file=a/index.html')).status,
      (await get('/-/ask/page-problems?file=a/index.html')).status,
      (await post('open', 'docs/a.md', {})).status,
      (await post('eject', header, { headers: { ...OWN.headers, Origin: 'http://localhost:1' } })).status,
      (await post('eject', header, { ...OWN, method: 'GET' })).status,
    ]).toEqual([403, 403, 403, 403, 405]);
    for (const path of ['.env', join(outside, 'secret.md'), 'docs/link.md', 'docs/../.env', 'docs', header])
      expect(await isDone('open', path), path).toBe(false);
    for (const path of [
      'docs/a.md',
      '(built-in theme)/templates/../../package.json',
      header.replace('header', 'footer'),
    ])
      expect(await isDone('eject', path), path).toBe(false);
    expect([opened(), existsSync(join(site, PARTIALS, 'header.hbs'))]).toEqual(['', false]);
    expect(readFileSync(join(site, PARTIALS, 'footer.hbs'), 'utf8')).toBe(FILES[`${PARTIALS}/footer.hbs`]);
    const { files } = await publish(site);
    expect(['data-gen', '\ufdd2', 'live.js'].flatMap((text) => holding(files, text))).toEqual([]);
  });
});
