import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { attribute, nodesOf } from '../support/html.js';
import { start, startHost } from '../support/servers.js';
import { makeSite, PNG, PROJECT, page, publish, tempFolder, write } from '../support/sites.js';

const WIDE = `## One\n\n${'long'.repeat(40)}\n\n## Two\n\n\`\`\`js\nconst line = '${'wide '.repeat(40)}'; // note\n\`\`\`\n\n|${' head |'.repeat(14)}\n|${'---|'.repeat(14)}\n|${' cell |'.repeat(14)}\n\n`;
const ALERTS = ['NOTE', 'TIP', 'IMPORTANT', 'WARNING', 'CAUTION']
  .map((kind) => `> [!${kind}]\n> Text with [a link](/).\n\n`)
  .join('');

/** The sample of `gen init`, with every kind of page. */
function richSite(meta = '') {
  const site = tempFolder();
  cpSync(join(PROJECT, 'sample/site'), site, { recursive: true });
  return write(site, {
    'guide/top.png': PNG,
    'authors/ada.md': page('cover: /guide/top.png', 'Writes.'),
    'course.md': page('series: true'),
    'guide/find.md': page('layout: search'),
    'guide/part.md': page('parents: [Course]'),
    'guide/wide.md': page(
      `cover: top.png\nauthors: [ada]\ncategories: [c]\nparents: [Course, About]\ntitle: ${'Unbroken'.repeat(8)}\ntags: [${'tag'.repeat(20)}]`,
      WIDE + ALERTS,
    ),
    '/meta.yaml': `title: Site\nauthor: Me\n${meta}\nlogo: /guide/top.png\neditUrl: https://example.com/\ngen: { search: true, graph: true, pageSize: 1, taxonomies: [authors, categories] }`,
  });
}
const KINDS = [
  '/',
  '/page/2/',
  '/about/',
  '/blog/',
  '/blog/one-post-two-places/',
  '/guide/',
  '/guide/writing/',
  '/guide/linking/',
  '/guide/wide/',
  '/guide/find/',
  '/tags/',
  '/tags/news/',
  '/authors/',
  '/authors/ada/',
  '/archive/',
  '/archive/2025/',
  '/graph/',
  '/none/',
];

const linksIn = (html, pattern) =>
  nodesOf(pattern.exec(html)?.[0] ?? '')
    .map((node) => attribute(node, 'href'))
    .filter(Boolean);

const SIDE = /<nav class="side".*?<\/nav>/s;

describe('what pages hold', () => {
  test('a page shows its parents, children, backlinks and related pages, and a directory the pages that name it', async () => {
    const { files } = await publish({
      'd/own.md': '',
      'topic.md': page('parents: [d]\ntags: x'),
      'child.md': page('parents: [topic]'),
      'fan.md': '[[topic]]',
    });
    const topic = files['topic/index.html'];
    expect(
      [/Part of.*?<\/p>/s, /In this topic.*?<\/ul>/s, /Linked from.*?<\/ul>/s].map((part) => linksIn(topic, part)),
    ).toEqual([['/d/'], ['/child/'], ['/fan/']]);
    expect(linksIn(topic, /Related.*?<\/ul>/s)).toContain('/child/');
    expect(linksIn(files['d/index.html'], /class="cards".*?<\/ul>/s)).toEqual(['/d/own/', '/topic/']);
  });

  test("the side tree opens the current branch, also on a directory's own page, and holds the others closed", async () => {
    const { files } = await publish({
      'a/x.md': '',
      'a/2024-01-01-post.md': '',
      'b/y.md': '',
      'c.md': '',
      'd.md': '',
      'e.md': '',
    });
    const pages = ['', 'a/', 'a/x/', 'a/post/'].map((path) => files[`${path}index.html`]);
    expect(pages.map((html) => linksIn(html, SIDE).join(' '))).toEqual(
      Array(4).fill('/a/ /a/x/ /b/ /b/y/ /c/ /d/ /e/'),
    );
    expect(pages.map((html) => html.match(/(?<=<details open><summary>)\w+/g))).toEqual([null, ['A'], ['A'], ['A']]);
  });

  test('the side tree follows nav: it has the posts that are named, marks other sites, and skips the rest', async () => {
    const nav = [{ Start: '/' }, { G: ['2024-01-01-p.md', 'a.md', { Out: 'https://example.com/' }] }];
    const { files } = await publish({ '2024-01-01-p.md': '', '2024-01-02-q.md': '', 'a.md': '', 'b.md': '' }, { nav });
    const [home, post] = [files['index.html'], files['p/index.html']];
    expect(linksIn(post, SIDE)).toEqual(['/', '/g/', '/p/', '/a/', 'https://example.com/']);
    expect([home, post].map((html) => html.match(/(?<=aria-current="page">)\w+/g))).toEqual([['Start'], ['P']]);
    expect([post.match(/(?<=rel="external">)\w+/g), linksIn(post, /class="neighbours".*?<\/nav>/s)]).toEqual([
      ['Out'],
      ['/g/', '/a/'],
    ]);
  });

  test("a blog's home page shows its posts, and a manual's its contents first", async () => {
    const posts = { '2024-01-01-p.md': '', '2024-01-02-q.md': '', '2024-01-03-r.md': '', '2024-01-04-s.md': '' };
    const lists = { 'about.md': '', 'archives.md': page('layout: archives'), 'guide/a.md': '' };
    const cardsOf = async (files) =>
      (await publish(files)).files['index.html'].match(/(?<=<h2>)[^<]+|(?<=<li> <a href=")[^"]+/g);
    expect(await cardsOf({ ...posts, ...lists })).toEqual([
      'Recent posts',
      '/s/',
      '/r/',
      '/q/',
      '/p/',
      'Contents',
      '/guide/',
    ]);
    expect(await cardsOf({ '2024-01-01-p.md': '', ...lists })).toEqual([
      'Contents',
      '/about/',
      '/guide/',
      'Recent posts',
      '/p/',
    ]);
  });

  test('a page adds itself to the header, where it is then shown once', async () => {
    const { files } = await publish({
      'a.md': page('menu: { main: { name: Me } }'),
      'b.md': '',
      'd/c.md': page('menu: main'),
    });
    expect(linksIn(files['b/index.html'], /<nav aria-label="Site">.*?<\/nav>/s)).toEqual([
      '/a/',
      '/d/c/',
      '/b/',
      '/d/',
    ]);
  });

  test('a part of a series has its number and neighbours, its trails, and a graph', async () => {
    const part = page('parents: [Course]');
    const { files } = await publish({
      'course.md': page('series: true'),
      'topic.md': '',
      'x.md': '',
      '2024-01-01-a.md': part,
      '2024-03-01-c.md': part,
      '2024-02-01-b.md': page('parents: [Course, Topic]', '[[x]]'),
    });
    const html = files['b/index.html'];
    expect(html.match(/Part \d of \d/g)).toEqual(['Part 2 of 3']);
    expect(
      ['series', 'links trails', 'links around'].map((name) =>
        linksIn(html, new RegExp(`class="${name}".*?</section>`, 's')).join(' '),
      ),
    ).toEqual(['/course/ /a/ /c/', '/ /course/ / /topic/', '/course/ /topic/ /x/']);
    expect(html.match(/<line [^>]*>/g).map((line) => line.includes('family'))).toEqual([true, true, false]);
  });

  test('a cover is on its post, its card and in link previews, but one of another host is never loaded', async () => {
    const { files } = await publish({
      '2024-01-01-a.md': page('cover: a.png'),
      'a.png': PNG,
      '2024-01-02-b.md': page('image: https://example.org/b.png'),
      '2024-01-03-c.md': page('cover: a.png', '![](a.png)'),
    });
    const counts = ['', 'a/', 'b/', 'c/'].map((path) =>
      [/<img /g, /og:image/g].map((pattern) => files[`${path}index.html`].match(pattern)?.length ?? 0).join(),
    );
    expect(counts).toEqual(['2,0', '1,1', '0,1', '1,1']);
  });

  test('a menu marks its section under a base path, and keys that were meant for something else do no harm', async () => {
    const pages = { 'd/a.md': page('linkTitle: Short'), 'e.md': '' };
    const meta = 'menu: [{ title: Start, url: / }, { url: /d/ }, { title: Out, url: "https://example.org/" }]';
    const html = (await publish({ ...pages, '/meta.yaml': meta }, { basePath: '/b/', pedantic: true })).files[
      'd/a/index.html'
    ];
    expect(/<nav aria-label="Site">(.*?)<\/nav>/.exec(html)[1].match(/href="[^#].*?(?=<\/a>)/g)).toEqual([
      'href="/b/">Start',
      'href="/b/d/" aria-current="true">D',
      'href="https://example.org/">Out',
    ]);
    expect(html).toContain('aria-current="page">Short</a>');
    for (const other of [
      'menu: { main: [a] }\nlogo: { light: a.png }',
      'menu: [a, b]\nlogo: true',
      'menu: wide\nlogo: My text',
    ]) {
      expect((await publish({ ...pages, '/meta.yaml': other }, { pedantic: true })).files['e/index.html']).toContain(
        '<a href="/d/">D</a>',
      );
    }
  });

  test("a folder's card says what is inside, and a site with no title is called by what is known of it", async () => {
    const posts = { '2017/01-02-a.md': '', '2017/01-03-b.md': '', '2017/01-04-c.md': '' };
    const { files } = await publish({ ...posts, 'a.md': '', 'b.md': '', 'c.md': '' });
    expect(/class="inside">.*?<\/p>/s.exec(files['index.html'])[0].replace(/<.*?>/g, '')).toMatch(/3 posts +C B A/);
    const titleWith = async (meta) =>
      /<title>(.*?)</.exec((await publish({ ...posts, '/meta.yaml': meta })).files['index.html'])[1];
    expect([
      await titleWith(''),
      await titleWith('author: Ada'),
      await titleWith('url: https://www.example.com'),
    ]).toEqual(['Blog', 'Ada', 'example.com']);
  });

  test('a logo with only a viewBox keeps its shape', async () => {
    const { files } = await publish({
      'a.md': '',
      '/static/l.svg': '<svg viewBox="0 0 18 9"></svg>',
      '/meta.yaml': 'logo: /l.svg',
    });
    expect(files['index.html']).toContain('src="/l.svg" width="64" height="32"');
  });

  test('scripts stay under 12 kB, and styles under 25 kB', async () => {
    const { files } = await publish({ 'a.md': '' }, { search: true });
    const bytesOf = (ending) =>
      Buffer.byteLength(
        Object.entries(files)
          .flatMap(([path, text]) => (path.startsWith('assets/') && path.endsWith(ending) ? text : []))
          .join(''),
      );
    expect([bytesOf('.js') > 0 && bytesOf('.js') < 12_000, bytesOf('.css') > 0 && bytesOf('.css') < 25_000]).toEqual([
      true,
      true,
    ]);
  });

  test('a page with nothing to put in a box has no box', async () => {
    const { files } = await publish({ 'index.md': 'Only this.' });
    expect(files['index.html']).not.toMatch(/<(?:nav|section|ul|footer|svg|form)\b/);
  });

  test('the head has canonical, Open Graph, feed and breadcrumb data, and meta.yaml sets accent, links and words', async () => {
    const meta =
      'title: S\nurl: https://example.com/x/\nlanguage: he\naccent: "#0a7d55"\nlinks: [{ title: Out, url: /d/ }]\nwords: { newer: Neuer, archive: Archiv }';
    const html = (await publish({ '/meta.yaml': meta, 'd/2024-01-01-a.md': 'Text', 'd/2024-02-01-b.md': '' })).files[
      'd/a/index.html'
    ];
    const parts = [
      '<html lang="he" dir="rtl" style="--brand: #0a7d55">',
      '<link rel="canonical" href="https://example.com/x/d/a/">',
      '"og:description" content="Text"',
      'type="application/atom+xml" title="S" href="/x/feed.xml"',
      '<a href="/x/d/">Out</a>',
      'Neuer',
      '>Archiv<',
    ];
    for (const part of parts) expect(html).toContain(part);
    const { itemListElement } = JSON.parse(/ld\+json">(.*?)<\/script>/s.exec(html)[1]);
    expect(itemListElement.map(({ position, name }) => `${position} ${name}`)).toEqual(['1 S', '2 D', '3 A']);
  });

  test('among 3,000 siblings a page stays under 15 kB, with a window of them, and so does the graph', async () => {
    const script =
      'export default (dir, site) => { for (let n = 0; n < 3000; n++) site.addPage(dir, { name: "a-note-of-usual-length-" + n, markdown: "Short." }); }';
    const { files } = await publish({ 'notes/make.gen.js': script, 'other/closed.md': '' }, { graph: true });
    const html = files['notes/a-note-of-usual-length-1500/index.html'];
    const side = linksIn(html, /<nav class="side".*?<\/nav>/s);
    expect(side).toEqual(
      expect.arrayContaining(['/notes/a-note-of-usual-length-1490/', '/notes/a-note-of-usual-length-1510/', '/other/']),
    );
    expect(side).not.toContain('/other/closed/');
    expect(side).toEqual(
      expect.arrayContaining(['/notes/a-note-of-usual-length-1489/', '/notes/a-note-of-usual-length-1511/']),
    );
    expect(files['graph/index.html']).toContain('3000 more pages');
    for (const text of [html, files['graph/index.html']]) {
      expect(Buffer.byteLength(text)).toBeLessThan(15_000);
    }
  });
});

/** Runs in the page, and gives the elements that moved while it loaded. */
function layoutShifts() {
  const observer = new PerformanceObserver(() => {});
  observer.observe({ type: 'layout-shift', buffered: true });
  return observer.takeRecords().flatMap(({ sources }) => sources.map(({ node }) => node?.outerHTML?.slice(0, 80)));
}

describe('in a browser', () => {
  browserTest('the switch keeps its choice, code is copied, the contents follow, and links have previews', async () => {
    const [{ origin }, tab] = [
      await startHost(richSite()),
      await openTab({ viewport: { width: 1400, height: 500 }, permissions: ['clipboard-read', 'clipboard-write'] }),
    ];
    const background = () => tab.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await tab.goto(`${origin}/blog/one-post-two-places/`);
    const light = await background();
    await tab.click('.scheme');
    await tab.focus('.prose a');
    await expect.poll(() => tab.textContent('.preview')).toMatch(/^Linking\w/);
    await tab.evaluate(axe.source);
    expect((await tab.evaluate(() => window.axe.run())).violations).toEqual([]);
    await tab.keyboard.press('Escape');
    expect(await tab.isVisible('.preview')).toBe(false);

    await tab.goto(`${origin}/guide/wide/#two`);
    expect([light, await background()]).toEqual(['rgb(255, 255, 255)', 'rgb(22, 24, 29)']);
    await expect.poll(() => tab.textContent('.toc [aria-current]')).toBe('Two');
    await tab.click('.copy');
    expect(await tab.evaluate(() => navigator.clipboard.readText())).toMatch(/^const line = .* note$/);
    await tab.keyboard.press('Control+k');
    expect(await tab.evaluate(() => document.activeElement.name)).toBe('q');
  });

  browserTest(
    'the side tree opens branches in place, loads those of a large site, and keeps its position',
    async () => {
      for (const count of [40, 400]) {
        const notes = Object.fromEntries(Array.from({ length: count }, (_, index) => [`a/p${index + 1}.md`, '']));
        const site = makeSite({
          ...notes,
          'b/x.md': '',
          'b/c/y.md': '',
          '/meta.yaml': 'gen: { relative: true }',
        });
        const [{ origin }, tab] = [await startHost(site), await openTab({ viewport: { width: 1200, height: 500 } })];
        await tab.goto(`${origin}/b/x/`);
        expect(await tab.isVisible('.side >> text="P20"')).toBe(false);
        await tab.click('.side summary >> nth=0');
        const link = tab.locator('.side >> text="P20"');
        await link.scrollIntoViewIfNeeded();
        const { y } = await link.boundingBox();
        expect([tab.url(), await tab.locator('.side').evaluate(({ scrollTop }) => scrollTop > 0)]).toEqual([
          `${origin}/b/x/`,
          true,
        ]);
        await link.click();
        await tab.waitForURL(`${origin}/a/p20/index.html`);
        expect((await link.boundingBox()).y).toBeCloseTo(y, -1);
      }
    },
  );

  browserTest('a nested menu opens within a narrow window, and closes with Escape', async () => {
    const menu = 'menu: [{ title: More, children: [{ url: /about/ }, { title: Deep, children: [{ url: /guide/ }] }] }]';
    const [{ origin }, tab] = [
      await startHost(richSite(menu)),
      await openTab({ viewport: { width: 360, height: 800 } }),
    ];
    await tab.goto(`${origin}/about/`);
    await tab.click('.submenu summary');
    const { x, width } = await tab.locator('.submenu > ul').boundingBox();
    expect([await tab.locator('.submenu a').allInnerTexts(), x >= 0 && x + width <= 360]).toEqual([
      ['About', 'Guide'],
      true,
    ]);
    await tab.evaluate(axe.source);
    expect((await tab.evaluate(() => window.axe.run())).violations).toEqual([]);
    await tab.keyboard.press('Escape');
    expect(await tab.isVisible('.submenu a')).toBe(false);
  });

  browserTest('a search page finds a page under a base path', async () => {
    const site = makeSite({
      'a.md': 'An albatross',
      'find.md': page('layout: search'),
      '/meta.yaml': 'gen: { basePath: /x/ }',
    });
    const [{ origin }, tab] = [await startHost(site), await openTab()];
    await tab.goto(`${origin}/x/find/`);
    await tab.fill('.search-page input', 'albatross');
    expect(await tab.getAttribute('.search-page li a', 'href')).toBe('/x/a/');
  });

  browserTest('the footer of a short page is in its place before its text has been parsed', async () => {
    const [{ origin }, tab] = [await startHost(makeSite({ '2024-01-01-a.md': '' })), await openTab()];
    await tab.goto(`${origin}/404.html`);
    const top = () => tab.evaluate(() => Math.round(document.querySelector('.bottom').getBoundingClientRect().top));
    const whole = await top();
    await tab.evaluate(() => document.querySelector('.bottom').replaceChildren());
    expect(await top()).toBe(whole);
  });

  for (const [colorScheme, width] of [
    ['light', 360],
    ['dark', 1400],
  ]) {
    browserTest(
      `no kind of page has an axe violation, scrolls sideways, shifts or asks another host (${colorScheme}, ${width} px)`,
      async () => {
        const [{ origin }, tab] = [
          await startHost(richSite()),
          await openTab({ colorScheme, viewport: { width, height: 800 } }),
        ];
        const origins = new Set();
        tab.on('request', (request) => origins.add(new URL(request.url()).origin));
        for (const path of KINDS) {
          await tab.goto(origin + path);
          expect.soft(await tab.evaluate(layoutShifts), path).toEqual([]);
          await tab.evaluate(axe.source);
          const { violations } = await tab.evaluate(() => window.axe.run());
          expect
            .soft(
              violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
              path,
            )
            .toEqual([]);
          expect.soft(await tab.evaluate(() => document.documentElement.scrollWidth), path).toBeLessThanOrEqual(width);
        }
        expect([...origins]).toEqual([origin]);
      },
    );
  }

  browserTest('a right-to-left site does not scroll sideways either, and the skip link comes first', async () => {
    const [{ origin }, tab] = [
      await startHost(richSite('language: ar')),
      await openTab({ viewport: { width: 360, height: 800 } }),
    ];
    await tab.goto(`${origin}/guide/wide/`);
    await tab.keyboard.press('Tab');
    const state = await tab.evaluate(() => [
      document.documentElement.scrollWidth,
      document.activeElement.hash,
      document.activeElement.getBoundingClientRect().top >= 0,
    ]);
    expect(state).toEqual([360, '#main', true]);
  });

  browserTest('with JavaScript off, and from file://, links lead through the site', async () => {
    const { out } = await publish(richSite(), { relative: true });
    const tab = await openTab({ javaScriptEnabled: false, viewport: { width: 360, height: 800 } });
    await tab.goto(pathToFileURL(join(out, 'index.html')).href);
    for (const link of [
      '.top nav >> text=Guide',
      '.top nav >> text=Menu',
      '.side >> text=Linking',
      '.cards >> text=One post',
      '.tags >> text=graph',
    ])
      await tab.click(link);
    expect([
      await tab.textContent('h1'),
      await tab.isVisible('input'),
      await tab.locator('.top').evaluate((top) => getComputedStyle(top).display),
    ]).toEqual(['graph', false, 'flex']);
  });

  for (const [command, launch] of [
    ['serve', (site) => start(site, ['serve'])],
    ['host', startHost],
  ]) {
    browserTest(`search finds a page under a base path in gen ${command}, and shows its text as text`, async () => {
      const site = makeSite({
        'd/a.md': '# Birds\n\nThe `<img src=x>` albatross & co.',
        'b.md': 'Fish',
        '/meta.yaml': 'gen: { search: true, basePath: /x/ }',
      });
      const [{ origin }, tab] = [await launch(site), await openTab()];
      await tab.goto(`${origin}/x/b/`);
      await tab.fill('input[type=search]', 'albatross');
      expect([await tab.textContent('.results a'), await tab.locator('.results img').count()]).toEqual([
        expect.stringContaining('<img src=x> albatross & co'),
        0,
      ]);
      await tab.keyboard.press('Enter');
      await tab.waitForURL(`${origin}/x/d/a/`);
    });
  }
});
