import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { genIn, siteWithGen } from '../support/installation.js';
import { start, startHost } from '../support/servers.js';
import {
  BARE_THEME,
  failures,
  gen,
  hints,
  holding,
  makeSite,
  messages,
  PROJECT,
  page,
  publish,
  render,
  tempFolder,
  write,
} from '../support/sites.js';

const output = (name, source) => ({ [`/theme/templates/page-outputs/${name}.hbs`]: source });
const layout = (source) => ({
  ...BARE_THEME,
  '/theme/templates/layouts/file.hbs': `{{#if sourcePath}}${source}{{/if}}`,
});
const printing = (name) => layout(`{{#with (output "${name}")}}{{url}}{{/with}}`);
const named = (files, name) => Object.keys(files).filter((file) => file.endsWith(name));
const font = (style) =>
  readFileSync(join(PROJECT, `node_modules/@expo-google-fonts/inter/${style}/Inter_${style}.ttf`));

describe('a page output', () => {
  const TEXT = output('a.txt', '{{title}} & more');

  test.each([
    ['{{#with (output "a.txt")}}{{url}}{{/with}}', ['b/a.txt', 'c/a.txt']],
    ['{{#with (output "a.txt")}}{{title}} {{size}}{{/with}}', []],
    ['{{#with (output "a.txt" root)}}{{permalink}}{{/with}}', ['a.txt']],
    ['{{#if (output "a.txt" root)}}{{href (output "a.txt")}}{{/if}}', ['b/a.txt', 'c/a.txt']],
    ['{{#cached}}{{lookup (output "a.txt" root) "path"}}{{/cached}}', ['a.txt']],
    ['{{share (lookup (output "a.txt") "permalink")}}', ['b/a.txt', 'c/a.txt']],
    ['{{#with (output "a.txt" nextSibling)}}{{json url}}{{/with}}', ['c/a.txt']],
  ])('with %s, is published as %j', async (template, expected) => {
    const result = await publish({
      ...layout(template),
      ...TEXT,
      '/meta.yaml': 'url: https://example.com/base/',
      '/theme/helpers.js': 'export const share = (url) => "https://other.test/?u=" + encodeURIComponent(url);',
      '/static/robots.txt': '',
      'b.md': '',
      'c.md': '',
    });
    expect({ files: named(result.files, 'a.txt'), problems: result.problems }).toEqual({
      files: expected,
      problems: [],
    });
  });

  test('is escaped for its format, and lies beside a page of any URL', async () => {
    const { files } = await publish({
      ...layout('{{lookup (output "a.json") "url"}} {{lookup (output "a.html") "url"}}'),
      ...output('a.json', '{ "title": "{{title}}" }'),
      ...output('a.html', '<head></head><a href="/">{{title}}</a>'),
      '/meta.yaml': 'gen: { basePath: /base/ }',
      'b.md': page('title: \'"<b>"\'\npermalink: /für.html\nnoindex: true'),
    });
    expect(JSON.parse(files['für/a.json'])).toEqual({ title: '"<b>"' });
    expect(files['für/a.html']).toBe(
      '<head><meta name="robots" content="noindex"></head><a href="/base/">&quot;&lt;b&gt;&quot;</a>',
    );
  });

  test('may print the URL of another', async () => {
    const { files } = await publish({
      ...printing('list.txt'),
      ...output('list.txt', '{{lookup (output "list.txt") "url"}} {{lookup (output "a.txt" root) "url"}}'),
      ...TEXT,
      'b.md': '',
    });
    expect(files['a.txt']).toBe('Home & more');
  });

  test('gives way to a file with its URL, with a warning', async () => {
    const result = await publish({ ...printing('a.txt'), ...TEXT, 'b/index.md': 'x', 'b/a.txt': 'own' });
    expect(result.files['b/a.txt']).toBe('own');
    expect(messages(result)).toEqual([
      'docs/b/a.txt: this file has the URL /b/a.txt, so the a.txt of docs/b/index.md is not published. Rename this file or the output template.',
    ]);
  });

  test('cannot be where a page needs a folder', async () => {
    const files = { ...printing('a.txt'), ...TEXT, 'b.md': '', 'c.md': page('permalink: /b/a.txt/') };
    expect(messages(await publish(files))).toEqual([expect.stringContaining('this file has the URL /b/a.txt/, so')]);
  });

  test('a link to it is broken only if it is not published', async () => {
    const result = await publish({
      ...printing('a.txt'),
      ...TEXT,
      'b.md': '[1](a.txt) [2](/c/a.txt)\n\n[3](/a.txt)',
      'c.md': '',
    });
    expect(messages(result)).toEqual([expect.stringContaining('docs/b.md:3: link "/a.txt" matches no page or file')]);
  });

  test('an unknown name is reported, also in a branch that never runs', async () => {
    const result = await publish({ ...layout('{{#if isDraft}}{{output "a.tx"}}{{/if}}'), ...TEXT, 'b.md': '' });
    expect(hints(result)).toEqual([expect.stringContaining('no page output "a.tx". Did you mean "a.txt"?')]);
  });

  test.each([
    ['{{#if isDraft}}{{#each (combine children)}}{{title}}{{/each}}{{/if}}', 'Did you mean "page.title"?'],
    ['<a href="{{output "a.txt"}}">', 'write {{#with (output "a.txt")}}{{permalink}}{{/with}}'],
  ])('%s gets advice that works', async (template, advice) => {
    expect(hints(await publish({ ...layout(template), ...TEXT, 'b.md': '' }))).toEqual([
      expect.stringContaining(advice),
    ]);
  });

  test('its template is checked', async () => {
    const result = await publish({ ...BARE_THEME, ...output('a.txt', '{{titel}}'), 'b.md': '' });
    expect(hints(result)).toEqual([expect.stringMatching(/a\.txt\.hbs:1: .*Did you mean "title"/)]);
  });

  test('is made on demand by serve, and by host', async () => {
    const site = makeSite({
      ...layout('{{lookup (output "a.txt") "url"}} {{lookup (output "b.txt" root) "url"}}'),
      ...TEXT,
      ...output('b.txt', 'b'),
      'b.md': '',
    });
    const [server, host] = [await start(site, ['serve']), await startHost(site)];
    for (const { get } of [server, host]) {
      expect((await get('/b/a.txt')).text).toBe('B & more');
      expect((await get('/b.txt')).text).toBe('b');
      expect((await get('/a.txt')).status).toBe(404);
    }
    write(site, { 'b.md': '# New' });
    await expect.poll(async () => (await server.get('/b/a.txt')).text).toBe('New & more');
  });
});

describe('a card', () => {
  const svg = (content) => `<svg width="200" height="100"><rect width="200" height="100" fill="#fff"/>${content}</svg>`;
  const siteWith = (content, files) => ({
    ...printing('c.png'),
    ...output('c.png', svg(content)),
    'a.md': '',
    ...files,
  });
  const draw = async (content, files) => {
    const result = await publish(siteWith(content, files));
    const bytes = readFileSync(join(result.out, 'a/c.png'));
    return { ...result, bytes, pixels: await sharp(bytes).removeAlpha().raw().toBuffer() };
  };
  const text = (attributes, content = 'Hello') => `<text x="10" y="50" ${attributes}>${content}</text>`;
  const expectSame = async (left, right, files) => {
    const [one, other] = [await draw(left, files), await draw(right, files)];
    expect([...messages(one), ...messages(other)]).toEqual([]);
    expect(one.pixels.includes(0)).toBe(true);
    expect(one.pixels.equals(other.pixels)).toBe(true);
  };

  test('has the size of its SVG, as a PNG or a JPEG', async () => {
    const source = '<svg viewBox="0 0 40 20" width="400">{{#with (output "c.jpg")}}{{width}}{{/with}}</svg>';
    const { files, out } = await publish({
      ...layout('{{#with (output "c.jpg")}}{{url}} {{width}}x{{height}}{{/with}}'),
      ...output('c.jpg', source),
      'a.md': '',
    });
    expect(files['a/index.html']).toBe('/a/c.jpg 400x200');
    expect(await sharp(join(out, 'a/c.jpg')).metadata()).toMatchObject({ format: 'jpeg', width: 400, height: 200 });
  });

  test.each([
    ['a stylesheet', `<style>text { font: bold 9px Inter } .a { font-size: 30px }</style>${text('class="a"')}`],
    ['a style attribute', text('font-size="9" style="font-size: 22.5pt; font-weight: 900"')],
    ['inheritance', `<g font-size="15" font-weight="bold">${text('font-size="2em"', '\n  Hello\n')}</g>`],
    ['a tspan', '<text y="20" font-size="30"><tspan x="5%" dy="1em" font-weight="700">Hello</tspan></text>'],
  ])('is styled by %s', (_, content) => expectSame(content, text('font-size="30" font-weight="700"')));

  test('right-to-left text starts at the right', () =>
    expectSame(
      '<text x="190" y="50" font-size="30" direction="rtl">Hello!</text>',
      '<text x="190" y="50" font-size="30" text-anchor="end">!Hello</text>',
    ));

  test("uses the theme's fonts, and does not publish them", async () => {
    const fonts = { '/theme/fonts/a.ttf': font('900Black') };
    const content = text('font-size="30" font-weight="900"');
    const [bold, black] = [await draw(content), await draw(content, fonts)];
    const ink = ({ pixels }) => pixels.filter((value) => value === 0).length;
    expect(ink(black)).toBeGreaterThan(ink(bold) * 1.1);
    expect(named(black.files, '.ttf')).toEqual([]);
  });

  test('is the same on a machine without fonts', async () => {
    const site = makeSite(siteWith(text('font-size="30" font-family="Inter, serif"')));
    const config = join(tempFolder(), 'fonts.conf');
    writeFileSync(config, '<fontconfig/>');
    await gen(site, ['build', '--no-cache'], { FONTCONFIG_FILE: config, LANG: 'tr_TR.UTF-8' });
    const { bytes } = await draw(text('font-size="30" font-family="Inter, serif"'));
    expect(readFileSync(join(site, 'dist/a/c.png')).equals(bytes)).toBe(true);
  });

  test('a character that no font has is left out, and reported again from the cache', async () => {
    const first = await draw(text('font-size="30"', 'Hel😉lo'));
    expect(first.pixels.equals((await draw(text('font-size="30"'))).pixels)).toBe(true);
    expect(messages(first)).toEqual([expect.stringMatching(/^docs\/a\.md: in c\.png, no font .* "😉" \(U\+1F609\)/)]);
    expect(messages(await publish(first.folder))).toEqual(messages(first));
  });

  test('is cached by its content', async () => {
    const { folder } = await draw(text('', '{{title}}'));
    const cached = () => readdirSync(join(folder, '.gen')).filter((name) => name.endsWith('.png'));
    await publish(write(folder, { 'a.md': 'Other text.' }));
    expect(cached()).toHaveLength(1);
    await publish(write(folder, { 'a.md': '# Other title' }));
    expect(cached()).toHaveLength(2);
  });

  test.each([
    [text('font-family="Intre"'), 'c.png.hbs: the theme has no font "Intre". Did you mean "Inter"?'],
    [text('textLength="9"'), 'does not support textLength'],
    ['<rect fill="oklch(55% 0.2 150)"/>', 'does not support oklch(55% 0.2 150)'],
    ['<style>rect { stroke: var(--c) }</style>', 'does not support var(--c)'],
    [`<clipPath id="c">${text('')}</clipPath>`, 'does not support text in a <clipPath>'],
    ['<foreignObject/>', 'does not support <foreignObject>'],
    ['<image href="https://example.com/a.png"/>', 'is on another host'],
    ['<image href="/none.png"/>', 'matches no file'],
    ['<image href="/sec{{lower "RET"}}.png"/>', 'matches no file'],
    ['<image href="/a/c.png"/>', 'matches no file'],
    ['<image href="/a/index.html"/>', 'cannot be read'],
  ])('%s is a warning', async (content, message) => {
    const secret = { 'secret.png': 'x', 'draft.md': page('draft: true', '![](secret.png)') };
    expect(messages(await draw(content, secret))).toEqual([expect.stringContaining(message)]);
  });

  test('HTML entities work', () => expectSame(text('', 'a&middot;&nbsp;b'), text('', 'a·\u00a0b')));

  test('a damaged font is a warning', async () => {
    expect(messages(await draw('', { '/theme/fonts/a.ttf': 'x' }))).toEqual([
      expect.stringContaining('theme/fonts/a.ttf is not'),
    ]);
  });

  test('a format that gen does not make is a hint', async () => {
    const result = await publish({ ...printing('c.webp'), ...output('c.webp', svg('')), 'a.md': '' });
    expect(hints(result)).toEqual([expect.stringContaining('is not converted to .webp')]);
  });

  test.each(['font-size="90"', 'dy="60"'])('text that runs over the edge with %s is a hint', async (attributes) => {
    expect(hints(await draw(text(attributes)))).toEqual([expect.stringContaining('"Hello" runs over the edge')]);
  });

  test.each([
    ['<p>{{title}}</p>', 'template must output an SVG with a size'],
    ['<svg width="9" height="9"><g></svg>', 'not valid XML'],
    ['<svg width="900000" height="900000"/>', 'cannot be drawn'],
  ])('%s is an error', async (source, message) => {
    const found = await failures({ ...printing('c.png'), ...output('c.png', source), 'a.md': '' });
    expect(found).toEqual([expect.stringContaining(message)]);
  });

  test.each(['{{cover.url}}', '{{resize cover 20}}', '{{asset "red.svg"}}'])('shows the image %s', async (url) => {
    const red =
      '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><path d="M0 0h40v20H0z" fill="red"/></svg>';
    const { pixels, files, problems } = await draw(`<image href="${url}" width="200" height="100"/>`, {
      '/meta.yaml': 'url: https://example.com',
      'a.md': page('cover: red.png'),
      'red.png': await sharp(Buffer.from(red)).png().toBuffer(),
      '/theme/assets/red.svg': red,
    });
    const middle = (50 * 200 + 100) * 3;
    expect([...pixels.subarray(middle, middle + 3)].map((value) => Math.round(value / 255))).toEqual([1, 0, 0]);
    expect({ problems, resized: named(files, '.webp') }).toEqual({ problems: [], resized: [] });
  });

  test('without sharp, no card is linked, with a warning', async () => {
    const site = siteWithGen({ '/meta.yaml': 'socialCards: true', 'a.md': '' }, { without: ['sharp'] });
    expect((await genIn(site, ['build'])).stderr).toContain(
      'card.png is not generated because the optional package "sharp"',
    );
    expect(readFileSync(join(site, 'dist/a/index.html'), 'utf8')).not.toContain('og:image');
  });
});

describe('toMarkdown', () => {
  const convert = async (text, files) =>
    (await render('{{{toMarkdown html}}}', { 'a.md': text, '/meta.yaml': 'url: https://e.org', ...files })).html;

  test.each([
    '## A *b* **c** `d` ~~e~~',
    '- a\n  - b\n- [x] c',
    '3. a\n\n   b\n\n4. c',
    '| a | b |\n| :-- | --: |\n| `x\\|y` | 2 |',
    '````js\nlet a = `\n```\n`;\n````',
    'Text[^1] and $x^2$.\n\n$$\na=b\n$$\n\n[^1]: A note.',
    '> [!WARNING]\n> Careful.',
    'Vec\\<T> \\&amp; \\*stars\\*',
    '| a |\n| --- |\n| one<br>two |',
    'Hi\\![l](https://e.org/) \\$x$ costs $5 or $6',
    '## C \\#',
    '```mermaid\npie\n "a": 1\n```',
  ])('keeps %j', async (text) => {
    expect(await convert(text)).toBe(text);
  });

  test('expands components, drops comments and scripts, and makes links absolute', async () => {
    const text =
      '::: details More\n[[b]] <!-- secret --> %%secret%%\n:::\n\n<script>a()</script>\n\n{{< youtube abc >}}';
    expect(await convert(text, { 'b.md': '' })).toBe(
      '**More**\n\n[b](https://e.org/b/)\n\n[YouTube](https://www.youtube-nocookie.com/embed/abc)',
    );
  });

  test('drops what is hidden, and keeps which lines of code were removed', async () => {
    const text = '<p hidden>x</p>\n\n```js\nkeep()\na = 1 // [!code --]\na = 2 // [!code ++]\n```';
    expect(await convert(text)).toBe('```diff\n keep()\n-a = 1\n+a = 2\n```');
  });

  test('a table without a header, and with merged cells, stays a table', async () => {
    const markdown = await convert('<table><tr><td colspan="2">a</td></tr><tr><td>b</td><td>c</td></tr></table>');
    expect(new MarkdownIt().render(markdown).match(/<td>\w*/g)).toEqual(['<td>a', '<td>', '<td>b', '<td>c']);
  });
});

test('combine renames the ids that pages share, and what refers to them', async () => {
  const text = (other) =>
    `## Top\n\nNote[^1] [there](${other}.md#top) [all](${other}.md) [out](a.md)\n\n` +
    '<label for="x">a</label><input id="x"><svg><path id="p"/><use href="#p" fill="url(#p)"/></svg>\n\n[^1]: n';
  const template = '{{#each (combine (list siblings siblings))}}<div id="{{id}}">{{html}}</div>{{/each}}';
  const { html, warnings } = await render(template, { 'b.md': text('c'), 'c.md': text('b') });
  const [first, second] = html.split('<div id="page-c">');
  const values = (part, pattern) => [...part.matchAll(pattern)].map(([, value]) => value);
  const ids = values(html, / id="(.*?)"/g);
  expect(new Set(ids).size).toBe(ids.length);
  expect(values(first, /href="(.*?)"/g)).toEqual(['#fn1', '#page-c-top', '#page-c', '/a/', '#p', '#fnref1']);
  expect(second).toContain('<label for="page-c-x">a</label><input id="page-c-x">');
  expect(second).toContain('<use href="#page-c-p" fill="url(#page-c-p)"/>');
  expect(values(html, /href="#(.*?)"/g).filter((id) => !ids.includes(id))).toEqual([]);
  expect(warnings).toEqual([]);
});

describe('the built-in theme', () => {
  const ON = 'url: https://example.com/\nsocialCards: true\nmarkdownCopies: true\nprintView: true\n';
  const SITE = {
    '/meta.yaml': ON,
    'guide/one.md': '# One\n\nSee [two](two.md).\n\n::: details More\nHidden words.\n:::',
    'guide/two.md': `# ${'A very long TITLE with Wide words '.repeat(9)}\n\n$x$`,
    'guide/draft.md': page('draft: true', 'zebra'),
    'guide/unlisted.md': page('unlisted: true', 'yak'),
    'hidden/index.md': page('unlisted: true'),
    'hidden/below.md': '',
    'guide/quiet.md': page('noindex: true'),
  };

  test('makes none of them by default', async () => {
    const { files } = await publish({ ...SITE, '/meta.yaml': '' });
    expect(['card.png', '.md', 'llms.txt', 'print.html'].flatMap((name) => named(files, name))).toEqual([]);
  });

  test('makes cards, copies and print views, which show nothing that is hidden', async () => {
    const { files, problems } = await publish(SITE);
    expect(problems).toEqual([]);
    expect(named(files, 'print.html')).toEqual(['guide/print.html', 'print.html']);
    expect(named(files, '.md')).toEqual(['guide/index.md', 'guide/one/index.md', 'guide/two/index.md', 'index.md']);
    expect(named(files, 'card.png')).toContain('guide/two/card.png');
    expect(files['llms.txt']).toContain('## Guide\n\n- [Guide](https://example.com/guide/index.md)\n- [One](');
    expect(files['guide/print.html']).toContain('/assets/gen/math.css');
    expect([holding(files, 'zebra'), holding(files, 'yak')]).toEqual([[], ['guide/unlisted/index.html']]);
  });

  test('gives the same files, and no finding, once it is ejected', async () => {
    const [builtIn, site] = [await publish(SITE), makeSite(SITE)];
    await gen(site, ['eject']);
    const { files, problems } = await publish(site);
    const outputsOf = (all) => Object.entries(all).filter(([file]) => /\.(?:png|md|txt)$/.test(file));
    expect(outputsOf(files)).toEqual(outputsOf(builtIn.files));
    expect(problems).toEqual([]);
  });

  test("its templates do not count as a reference to a draft's card.png", async () => {
    const { files } = await publish({ 'a.md': '', 'card.png': 'zebra', 'b.md': page('draft: true', '![](card.png)') });
    expect(holding(files, 'zebra')).toEqual([]);
  });

  test('the print view has the styles of components, and links that work in a PDF', async () => {
    const { files, problems } = await publish({
      '/meta.yaml': ON,
      '/theme/templates/components/box.hbs':
        '{{#contentFor "head"}}<style>.box{}</style>{{/contentFor}}<p class="box"></p>',
      'guide/a.md': '{{< box >}}\n\n[out](../b.md)',
      'b.md': '[print](guide/print.html)',
    });
    expect(files['guide/print.html']).toMatch(
      /<style>\.box\{\}<\/style>\s*<\/head>.*href="https:\/\/example.com\/b\/"/s,
    );
    expect(files['b/index.html']).toContain('href="/guide/print.html"');
    expect(problems).toEqual([]);
  });

  test('a setting under "gen:" is reported with its place', async () => {
    expect(messages(await publish({ '/meta.yaml': 'gen:\n  printView: true', 'a.md': '' }))).toEqual([
      expect.stringContaining('Move it to the top level'),
    ]);
  });

  browserTest('a wide table fits the paper', async () => {
    const cells = Array(5).fill('`A_VERY_LONG_NAME_OF_SOME_SETTING_OR_OTHER`').join('|');
    const server = await start(makeSite({ '/meta.yaml': ON, 'g/a.md': `|a|b|c|d|e|\n|-|-|-|-|-|\n|${cells}|` }), [
      'serve',
    ]);
    const tab = await openTab({ viewport: { width: 640, height: 900 } });
    await tab.emulateMedia({ media: 'print' });
    await tab.goto(`${server.origin}/g/print.html`);
    expect(await tab.evaluate(() => document.querySelector('table').offsetWidth)).toBeLessThanOrEqual(640);
  });

  test("a site's own llms.txt replaces the built-in one", async () => {
    const { files, problems } = await publish({ ...SITE, '/static/llms.txt': 'own' });
    expect({ text: files['llms.txt'], problems }).toEqual({ text: 'own', problems: [] });
  });

  browserTest('the print view shows collapsed text, and starts each page on a new sheet', async () => {
    const server = await start(makeSite({ ...SITE, 'guide/draft.md': '' }), ['serve']);
    const tab = await openTab();
    await tab.goto(`${server.origin}/guide/print.html`);
    expect(await tab.getByText('Hidden words.').evaluate((element) => element.checkVisibility())).toBe(true);
    const sheets = (await tab.pdf()).toString('latin1').match(/\/Type \/Page\b/g);
    // The contents, "Draft" with "One", and "Quiet" with the long title.
    expect(sheets).toHaveLength(3);
  });
});
