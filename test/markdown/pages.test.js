import { describe, expect, test } from 'vitest';
import { attribute, nodesOf } from '../support/html.js';
import { load, messages, page, publish, render } from '../support/sites.js';

const only = async (text, options) => (await load({ 'a.md': text }, options)).root.firstChild;

describe('comments', () => {
  test.each([
    ['Shown. %%Private remark.%%', 'Shown.'],
    ['a%%b%%c 2024%%d%%', 'ac 2024'],
    ['a\n%% b %%\nc', 'a\nc'],
    ['a %%b\n\n# c\n\n```\nd %% e\n```\n\nf%% g', 'a  g'],
    ['- a\n%%\n- b\n%%\n- c', '- a\n- c'],
    ['> a\n> %%b%%\n> c', '> a\n> c'],
    ['%%a%% b\n\n<div>%%c%%</div>', 'b\n\n<div></div>'],
    ['At 100%% %%a%% and `%%`', 'At 100%%  and `%%`'],
    ['%%a `%%` b%%c', 'c'],
  ])('%j is %j', async (text, left) => {
    const [node, wanted] = [await only(text), await only(left)];
    expect([node.markdown, node.html]).toEqual([left, wanted.html]);
  });

  test.each([
    'From 100%% to 50%%.',
    '`%%a%%` and ``b ` %%c%%``',
    '```\n%%a%%\n```',
    '    %%a%%',
    '<pre>%%a%%</pre>',
    '\\%%a\\%%',
    'for %%i in a',
  ])('%j holds none', async (text) => expect((await only(text)).markdown).toBe(text));

  test('one that is never closed hides the rest, with a warning, and lines keep their numbers', async () => {
    const site = await load({ 'a.md': page('title: A', '%%\nb\n%%\n\n[[none]]\n\nShown. %%Private\n\nMore') });
    expect([site.root.firstChild.text, messages(site).map((line) => line.split(' ', 3).join(' '))]).toEqual([
      '[[none]] Shown.',
      ['docs/a.md:10: this %%', 'docs/a.md:8: wikilink [[none]]'],
    ]);
  });

  test('they can be switched off, and a switch that does not exist is an error', async () => {
    expect((await only('%%a%%', { markdown: { comments: false } })).text).toBe('%%a%%');
    await expect(only('', { markdown: { coments: false } })).rejects.toThrow('Did you mean "comments"?');
  });
});

test.each([
  ['**提示：**请先保存文件。', '<p><strong>提示：</strong>请先保存文件。</p>\n'],
  [
    '这是一句\n很长的话。\n**下一句**\nand\n한국어\n문장',
    '<p>这是一句很长的话。<strong>下一句</strong>\nand\n한국어\n문장</p>\n',
  ],
  ['Intro\n\n- שלום\n- עולם gen', '<p dir="ltr">Intro</p>\n<ul dir="rtl">\n<li>שלום</li>\n<li>עולם gen</li>\n</ul>\n'],
])('%j is %j', async (text, html) => expect((await only(text)).html).toBe(html));

test.each([
  ['<div class="a">\n\nOne\n\n<!--more-->\n\nTwo\n\n</div>', '<div class="a">\n<p>One</p></div>'],
  ['<div><br>\n<p>One</p>\n<!--more-->\n<p>Two</p>\n</div>', '<div><br>\n<p>One</p></div>'],
  ['One <b>two<!--more--> three</b>', '<p>One <b>two</b></p>'],
])('the excerpt of %j is closed', async (text, excerpt) => expect((await only(text)).excerpt).toBe(excerpt));

test('the description is the first paragraph with words', async () => {
  const badge = '[![Build](https://example.com/b.svg)](https://example.com/)';
  expect(
    (await only(`# T\n\n${badge} | ${badge}\n\n![a](https://example.com/a.png)\n\nThe *words*.\n\nMore.`)).description,
  ).toBe('The words.');
});

describe('footnotes', () => {
  const NOTE = 'a[^n] b[^n]\n\n[^n]: c';

  test('one that is cited twice has one number', async () =>
    expect((await only(NOTE)).html.match(/>\[.*?\]</g)).toEqual(['>[1]<', '>[1]<']));

  test('each text on a page reaches its own', async () => {
    const { html } = await render('{{#each root.children}}<section>{{html}}</section>{{/each}}', {
      'a.md': NOTE,
      'b.md': NOTE,
      'c.md': NOTE,
    });
    const idsIn = (part, name) =>
      nodesOf(part)
        .flatMap((node) => attribute(node, name)?.replace('#', '') ?? [])
        .sort();
    expect([new Set(idsIn(html, 'id')).size, idsIn(html, 'id').includes('fn1')]).toEqual([9, true]);
    for (const part of html.split('<section>')) expect([...new Set(idsIn(part, 'href'))]).toEqual(idsIn(part, 'id'));
  });
});

test('no id of the built-in theme equals that of a heading, and its links still lead to its own', async () => {
  const { files } = await publish({ 'd/a.md': '## Main\n## Side tree\n## Page main', 'd/b.md': '' });
  const nodes = nodesOf(files['d/a/index.html']);
  const ids = nodes.flatMap((node) => attribute(node, 'id') ?? []);
  const targetOf = (name) =>
    nodes.find(
      (node) =>
        `#${attribute(node, 'id')}` ===
        attribute(
          nodes.find((link) => attribute(link, 'class') === name),
          'href',
        ),
    ).nodeName;
  expect([new Set(ids).size, targetOf('skip'), targetOf('to-side')]).toEqual([ids.length, 'main', 'nav']);
  expect(files['d/b/index.html']).toContain('href="#side-tree"');
});

test('one text takes about as long to read in every script', async () => {
  const sentences = [
    'The old lighthouse keeper climbed the stairs every evening and lit the lamp, so that the ships could find their way home.',
    '年老いた灯台守は毎晩階段を上り、船が帰り道を見つけられるように、ランプに火をともしていました。',
    '年迈的灯塔看守人每天傍晚都爬上楼梯点亮那盏灯，好让船只能够找到回家的路。',
    '늙은 등대지기는 매일 저녁 계단을 올라가 배들이 집으로 돌아오는 길을 찾을 수 있도록 등불을 밝혔습니다.',
    'ผู้ดูแลประภาคารชราเดินขึ้นบันไดทุกเย็นและจุดตะเกียง เพื่อให้เรือทั้งหลายสามารถหาทางกลับบ้านได้',
  ];
  const [english, ...others] = await Promise.all(
    sentences.map(async (text) => (await only(`${text}\n\n`.repeat(200))).readingTime),
  );
  for (const minutes of others) expect(Math.abs(minutes / english - 1)).toBeLessThan(0.25);
});

test('a base path reaches imagesrcset and image-set', async () => {
  const { html } = await render(
    `<link imagesrcset="/a.png 1x, /b.png 2x"><p style='background: image-set("/a.png" 1x)'>`,
    {},
    { basePath: '/x/' },
  );
  expect(html.match(/\/x\/\w\.png/g)).toHaveLength(3);
});
