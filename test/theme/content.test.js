import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { start } from '../support/servers.js';
import { BARE_THEME, makeSite, PNG, PROJECT, page, publish } from '../support/sites.js';

const PHONE = { viewport: { width: 360, height: 640 } };
const OWN_THEME = {
  ...BARE_THEME,
  '/theme/templates/layouts/base.hbs':
    '<!doctype html><meta charset="utf-8"><style>:root { color-scheme: light dark } svg, img { max-width: 100%; height: auto }</style>{{{body}}}',
};
const THEMES = [
  ['the built-in theme', {}],
  ['a theme of its own', OWN_THEME],
];
const fence = (language, source) => `\`\`\`${language}\n${source}\n\`\`\`\n\n`;

/** Serves a site below a base path, and opens its page `a`. */
async function open(text, files = {}, options = {}) {
  const site = makeSite({
    'a.md': text,
    '/meta.yaml': 'url: https://example.com/base/\ngen: { search: true }',
    ...files,
  });
  const { origin } = await start(site, ['serve']);
  const tab = await openTab(options);
  await tab.goto(`${origin}/base/a/`);
  await tab.evaluate(() => document.fonts.ready);
  return tab;
}

const boxOf = (tab, selector) => tab.locator(selector).first().boundingBox();
const overflowOf = (tab) => tab.evaluate(() => document.documentElement.scrollWidth - innerWidth);

/** The lightness of an element's darkest and lightest pixels, and the number that are dark. */
async function inkOf(tab, selector) {
  const pixels = await sharp(await tab.locator(selector).screenshot())
    .greyscale()
    .raw()
    .toBuffer();
  const sorted = pixels.toSorted();
  return { darkest: sorted[0], lightest: sorted.at(-1), dark: pixels.filter((each) => each < 160).length };
}

describe.each(THEMES)('in %s', (_, theme) => {
  browserTest('math has its strokes, boxes and font, and fits a phone', async () => {
    const marks = ['mm', '\\cancel{mm}', '\\sout{mm}', '\\fbox{$mm$}'].map(
      (tex, index) => `$$${tex}$$\n{: #m${index}}`,
    );
    const sum = Array.from({ length: 30 }, (_, index) => `a_{${index}}`).join(' + ');
    const vector = '$\\overrightarrow{ABCDEF}$\n{: #long}\n\n$\\overrightarrow{A}BCDEF$\n{: #short}';
    const matrix = '$\\begin{pmatrix} a \\\\ b \\\\ c \\end{pmatrix}$\n{: #matrix}';
    const tab = await open(
      [
        ...marks.map((each) => `&nbsp;${each}`),
        matrix,
        `$${sum}$\n{: #sum}`,
        `$$${sum}$$`,
        `$\\left(${sum}\\right)$`,
        vector,
      ].join('\n\n'),
      theme,
      PHONE,
    );
    const plain = await inkOf(tab, '#m0');
    for (const id of ['#m1', '#m2', '#m3']) expect((await inkOf(tab, id)).dark, id).toBeGreaterThan(plain.dark + 5);
    const loaded = await tab.evaluate(() =>
      [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family),
    );
    expect(loaded.join()).toContain('STIX Two Math');
    expect((await boxOf(tab, '#matrix mo')).height).toBeGreaterThan(0.8 * (await boxOf(tab, '#matrix mtable')).height);
    const arrowInk = async () => (await inkOf(tab, '#long')).dark - (await inkOf(tab, '#short')).dark;
    await expect.poll(arrowInk).toBeGreaterThan(20);
    expect((await boxOf(tab, '#sum')).height).toBeGreaterThan(60);
    expect(await overflowOf(tab)).toBe(0);
  });

  browserTest(
    'Mermaid draws in the colour scheme, follows a change of it, and runs no script of a diagram',
    async () => {
      const sources = [
        'classDiagram\nAnimal<|--Duck\nDuck : List~int~ eggs',
        'graph TD\nA["<img src=x onerror=\'window.ran=1\'>"] --o B\nclick B "javascript:window.ran=1"',
        'pie\n"Dogs": 3',
        'gantt\nsection A\nBuild :2024-01-01, 3d',
        'gitGraph\ncommit id: "First"',
        'timeline\n2024 : Launch',
        'erDiagram\np[Person]\np }o--o{ "Old car" : drives',
        'sequenceDiagram\nA-xB: Lost',
      ];
      const tab = await open(sources.map((source) => fence('mermaid', source)).join(''), theme, {
        colorScheme: 'dark',
      });
      await expect.poll(() => tab.locator('.diagram > svg').count(), { timeout: 30_000 }).toBe(sources.length);
      expect(await tab.locator('body').innerText()).toMatch(
        /List<int> eggs.*Dogs.*Build.*First.*Launch.*(?=.*Person)(?=.*Old car).*Lost/s,
      );
      const label = tab.locator('.diagram p', { hasText: 'Animal' });
      const redOfText = () => label.evaluate((each) => Number(/\d+/.exec(getComputedStyle(each).color)?.[0]));
      expect(await redOfText()).toBeGreaterThan(180);
      await tab.emulateMedia({ colorScheme: 'light' });
      await expect.poll(redOfText, { timeout: 30_000 }).toBeLessThan(80);
      expect(
        await tab.evaluate(() => [window.ran, document.querySelectorAll('[onerror], [*|href^="javascript"]').length]),
      ).toEqual([undefined, 0]);
    },
  );

  browserTest('a wide diagram scrolls on a phone, and keeps its text readable', async () => {
    const names = Array.from({ length: 12 }, (_, index) => `step${index}`);
    const text =
      fence('mermaid', `graph LR\n${names.join(' --> ')}`) +
      fence('mermaid', `graph LR\n${names.join(' --o ')}`) +
      fence('dot', `digraph { rankdir=LR; ${names.join(' -> ')} }`);
    const tab = await open(text, theme, PHONE);
    await expect.poll(() => tab.locator('.diagram > svg').count(), { timeout: 30_000 }).toBe(3);
    for (const label of await tab.getByText('step0').all())
      expect((await label.boundingBox()).height).toBeGreaterThan(10);
    expect(await overflowOf(tab)).toBe(0);
  });

  browserTest('a dot cluster with a light fill is readable in the dark scheme', async () => {
    const dot = 'digraph { subgraph cluster_a { style=filled; fillcolor=lightyellow; a } a -> b }';
    const tab = await open(fence('dot', dot), theme, { colorScheme: 'dark' });
    for (const node of [0, 1]) {
      const { darkest, lightest } = await inkOf(tab, `.node >> nth=${node}`);
      expect(lightest - darkest).toBeGreaterThan(150);
    }
  });

  browserTest('an image has the size that its author gave it', async () => {
    const image = await sharp(PNG).resize(300, 200).toBuffer();
    const text = '![[p.png|A box|120]] ![A box|120](p.png) <img height="40" src="p.png"> ![](p.png){height=40}';
    const tab = await open(text, { ...theme, 'p.png': image });
    const sizes = () =>
      tab.locator('img').evaluateAll((images) => images.map(({ width, height }) => `${width}x${height}`));
    await expect.poll(sizes).toEqual(['120x80', '120x80', '60x40', '60x40']);
  });
});

browserTest('without JavaScript, a diagram shows its source', async () => {
  const tab = await open(fence('mermaid', 'pie\n"Dogs": 3'), {}, { javaScriptEnabled: false });
  expect(await tab.locator('.diagram').innerText()).toContain('pie\n"Dogs": 3');
});

browserTest('Mermaid also draws from file://', async () => {
  const { out } = await publish({ 'd/a.md': fence('mermaid', 'pie\n"Dogs": 3') }, { relative: true });
  const tab = await openTab();
  await tab.goto(pathToFileURL(join(out, 'd/a/index.html')).href);
  await expect.poll(() => tab.locator('.diagram > svg').count(), { timeout: 30_000 }).toBe(1);
});

browserTest('a link to a heading inside a closed tab opens the tab', async () => {
  const tab = await open('[Go](#inside)\n\n=== "A"\n    a\n\n=== "B"\n    ## Inside');
  const heading = tab.locator('#inside');
  for (const round of [1, 2]) {
    expect(await heading.isVisible(), `round ${round}`).toBe(false);
    await tab.getByText('Go', { exact: true }).click();
    await expect.poll(() => heading.isVisible()).toBe(true);
    await tab.locator('.tab > label').first().click();
  }
  await tab.reload();
  await expect.poll(() => heading.isVisible()).toBe(true);
});

browserTest.each(['light', 'dark'])(
  'steps, cards and badges fit a phone and are accessible, in the %s scheme',
  async (colorScheme) => {
    const badges = ['note', 'tip', 'warning', 'danger']
      .map((type) => `{{< badge text="${type}" type="${type}" >}}`)
      .join(' ');
    const cards = '::: cards\n{{< card title="One" link="/" subtitle="Home" >}}\n\n{{< card title="Two" >}}\n:::';
    const tab = await open(`::: steps\n1. ${badges}\n2. b\n:::\n\n${cards}`, {}, { ...PHONE, colorScheme });
    await tab.evaluate(axe.source);
    expect(await tab.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id))).toEqual([]);
    expect(await overflowOf(tab)).toBe(0);
    const { x, y, width, height } = await boxOf(tab, '.gen-card');
    await tab.mouse.click(x + width - 10, y + height - 10);
    await tab.waitForURL((url) => url.pathname === '/base/');
  },
);

browserTest('search finds words inside other text, tags and descriptions, and leads to the heading', async () => {
  const tab = await open('Start.', {
    'fruit.md': page(
      'tags: [Botany]\ndescription: A glossary',
      'Intro.\n\n## Juice\n\nUn jus de l’orange, or melon—kiwi.\n\n## Other\n\n我们喜欢苹果和香蕉。 A `Vec<T> && b`.',
    ),
  });
  const resultFor = async (query) => {
    await tab.locator('.search input').fill('');
    await tab.locator('.search input').fill(query);
    const link = tab.locator('.results a[href*="fruit"]');
    return [await link.getAttribute('href'), await link.textContent()];
  };
  const expected = {
    orange: '#juice',
    'l’orange': '#juice',
    kiwi: '#juice',
    苹果: '#other',
    喜欢苹果: '#other',
    botany: '',
    glossary: '',
    fruit: '',
  };
  for (const [query, hash] of Object.entries(expected))
    expect((await resultFor(query))[0], query).toBe(`/base/fruit/${hash}`);
  expect((await resultFor('香蕉'))[1]).toMatch(/^Fruit › Other.*我们喜欢苹果和香蕉。 A Vec<T> && b/);
});

describe('the head of a page', () => {
  const svg = (attributes) =>
    `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}><rect width="9" height="9"/></svg>`;
  const frames = Buffer.from(Array.from({ length: 4 * 4 * 3 }, (_, index) => (index < 24 ? 0 : 255)));
  const gif = () =>
    sharp(frames, { raw: { width: 4, height: 4, channels: 3, pageHeight: 2 } })
      .gif()
      .toBuffer();

  test.each([
    ['a.svg', () => svg('viewBox="0 0 20 10"'), { width: 1200, height: 600 }],
    ['a.svg', () => svg('width="30" height="10"'), { width: 1200, height: 400 }],
    ['a.gif', gif, { width: 4, height: 2 }],
  ])('has a still PNG for the cover %s (%#)', async (name, make, size) => {
    const { files, out } = await publish({ 'p.md': page(`cover: ${name}`), [name]: await make() });
    const [, url] = /og:image" content="([^"]+)"/.exec(files['p/index.html']);
    expect(await sharp(join(out, url), { animated: true }).metadata()).toMatchObject({ format: 'png', ...size });
  });

  test('can have the first frame of an animation beside the animation, in one format', async () => {
    const layout = '{{resize cover 4}} {{resize cover 4 still=true}}';
    const files = {
      ...BARE_THEME,
      '/theme/templates/layouts/file.hbs': layout,
      'p.md': page('cover: a.gif'),
      'a.gif': await gif(),
    };
    const { files: published, out } = await publish(files);
    const framesOf = async (url) => (await sharp(join(out, url), { animated: true }).metadata()).pages ?? 1;
    expect(await Promise.all(published['p/index.html'].split(' ').map(framesOf))).toEqual([2, 1]);
  });

  test.each([
    ['a.svg', '<svg viewBox="0 0 2 1"><g></svg>'],
    ['a.heic', 'x'],
  ])('reports the cover %s, which cannot be shown', async (name, content) => {
    const { problems } = await publish({ 'p.md': page(`cover: ${name}`), [name]: content });
    expect(problems.map(({ code }) => code)).toContain('unsupported-image');
  });

  test('names a later page of a list as its own language version', async () => {
    const posts = ['a', 'b'].flatMap((name) => [`2024-01-01-${name}.md`, `2024-01-01-${name}.de.md`]);
    const meta = 'url: https://example.com/\ngen: { pageSize: 1, languages: [en, de] }';
    const { files } = await publish({ ...Object.fromEntries(posts.map((post) => [post, 'Text'])), '/meta.yaml': meta });
    expect(files['de/page/2/index.html'].match(/<link rel="alternate" hreflang[^>]*>/g)).toEqual([
      '<link rel="alternate" hreflang="de" href="https://example.com/de/page/2/">',
    ]);
  });
});

test.each([
  ['zh-Hant', {}, '關係圖'],
  ['zh-TW', {}, '關係圖'],
  ['zh-Hans-HK', {}, '关系图'],
  ['zh', {}, '关系图'],
  ['zh-TW', { '/theme/words/zh.yaml': 'graph: Mine' }, 'Mine'],
])('the language %s has its own script (%#)', async (language, own, word) => {
  const layout = { '/theme/templates/layouts/base.hbs': '{{t "graph"}}{{{body}}}' };
  const { files } = await publish({
    ...BARE_THEME,
    ...layout,
    ...own,
    'a.md': '',
    '/meta.yaml': `language: ${language}`,
  });
  expect(files['a/index.html']).toBe(word);
});

test("the magazine's footer shows the description as text", async () => {
  const meta = { '/meta.yaml': 'description: All about Vec<T>' };
  const { files } = await publish({ 'a.md': 'Text', ...meta }, { theme: join(PROJECT, 'examples/magazine') });
  expect(files['a/index.html']).toMatch(/<footer.*<p>All about Vec&lt;T&gt;<\/p>/s);
});
