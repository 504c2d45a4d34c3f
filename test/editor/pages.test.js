import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startEditor } from '../support/editor.js';
import { PNG, page, write } from '../support/sites.js';

const SITE = {
  '/meta.yaml': 'url: https://example.com\nmenu:\n  - { title: Setup, url: guide/install.md }\n',
  'a.md': '',
  'guide/install.md': page('title: Install\ntags: [setup, Größe]', '## On Linux\n\ntext ^note\n\n## Größe 😀\n'),
  'guide/my café.md': page('title: "Tea: hot"\ntags: [setup]\nparents: [Install]', '😀 [x](install.md) `install.md`\n'),
  'guide/map.png': PNG,
  'notes/one/todo.md': '',
  'notes/two/todo.md': '![[Install#On Linux]]\r\n\r\n[a][r]\r\n\r\n[r]: ../../guide/install.md\r\n',
  '/theme/templates/layouts/wide.hbs': '{{html}}',
  '/theme/templates/components/notice.hbs': '{{@args.level}}{{@body}}',
  '/theme/templates/includes/card.hbs': '{{size}}{{heading}}',
  '/theme/assets/site.css': '',
};

describe('diagnostics', () => {
  test('are the problems of a build, in unsaved text', async () => {
    const editor = await startEditor(SITE);
    const text = '---\r\nparents: [Instal]\r\nlayout: wied\r\n---\r\n😀é [zzzqqq](zzzqqq) and [[Install#On Linx]]\r\n';
    expect(
      (await editor.problems('a.md', text)).map(({ line, marked, code, severity }) => [line, marked, code, severity]),
    ).toEqual([
      [2, 'Instal', 'broken-parent', 2],
      [5, 'zzzqqq', 'broken-link', 2],
      [5, '#On Linx', 'broken-anchor', 2],
      [3, 'wied', 'unknown-layout', 2],
    ]);
  });

  test('appear in other files, and follow changes on disk', async () => {
    const editor = await startEditor(SITE);
    await editor.problems('guide/install.md', page('title: Install', '## On Windows'));
    expect(editor.current('notes/two/todo.md')).toMatchObject([{ line: 1, code: 'broken-anchor' }]);
    expect(await editor.problems('a.md', '[[Later]]')).toHaveLength(1);
    write(editor.site, { 'later.md': '' });
    await expect.poll(() => editor.current('a.md'), { timeout: 10_000 }).toEqual([]);
    rmSync(join(editor.site, 'docs/later.md'));
    await expect.poll(() => editor.current('a.md'), { timeout: 10_000 }).toHaveLength(1);
  });

  test('of a large site are sent for the edited file first, and are the same after the next load', async () => {
    const many = Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`n${index}.md`, '']));
    const editor = await startEditor({ ...SITE, ...many });
    for (const [path, text, marked] of [
      ['a.md', '## New\n\n[a](#new) [b](#nope) [[Instal]] {{< include "n1.md" >}}', ['#nope', 'Instal']],
      ['/theme/templates/includes/card.hbs', '{{titel}}', ['titel']],
    ]) {
      await editor.settle(path);
      const sent = editor.nextDiagnostics(path);
      await editor.type(path, text);
      const first = await sent;
      expect(first.map((each) => each.marked)).toEqual(marked);
      expect(await editor.problems(path)).toEqual(first);
    }
  });

  test('are only for the site of a repository, even if that is in docs/', async () => {
    const editor = await startEditor({ 'meta.yaml': '', 'content/a.md': '', '/notes.md': '' });
    expect(await editor.problems('content/a.md', '[a](/a/) [[b]]')).toMatchObject([{ marked: 'b' }]);
    expect([await editor.problems('/notes.md', '[[b]]'), await editor.rename('/notes.md', '/old.md')]).toEqual([
      [],
      null,
    ]);
  });

  test('of a meta.yaml that stops the load do not stop completion', async () => {
    const editor = await startEditor(SITE);
    await editor.settle('a.md');
    expect(await editor.problems('/meta.yaml', 'gen:\n  content: nowhere')).toMatchObject([{ line: 2, severity: 1 }]);
    expect(await editor.labels('a.md', '[[Ins‸')).toContain('Install');
  });

  test('use the site above a theme that has its own meta.yaml, and each site of a folder', async () => {
    const editor = await startEditor({
      '/one/meta.yaml': '',
      '/one/docs/a.md': '',
      '/one/theme/meta.yaml': '',
      '/two/meta.yaml': '',
      '/two/docs/b.md': '',
    });
    expect(await editor.problems('/one/theme/templates/layouts/file.hbs', '{{ulr}}')).toMatchObject([
      { marked: 'ulr' },
    ]);
    expect(await editor.problems('/two/docs/b.md', '[[a]]')).toMatchObject([{ code: 'unknown-page' }]);
  });
});

describe('completion', () => {
  test.each([
    ['a wikilink', 'a.md', '😀\r\né [[inst‸', 'Install', '😀\r\né [[Install'],
    ['a wikilink whose name is ambiguous', 'a.md', '[[to‸]]', 'notes/two/todo', '[[notes/two/todo]]'],
    ['a wikilink, from inside it', 'a.md', '[[Ins‸tal#a]] b', 'Install', '[[Install#a]] b'],
    ['a path, from inside it', 'a.md', '[x](ins‸tal.md#a)', 'guide/install.md', '[x](guide/install.md#a)'],
    ['a heading that was just typed', 'a.md', '## Own\n[[#‸]]', 'Own', '## Own\n[[#Own]]'],
    ['a callout', 'a.md', '::: ti‸', 'tip', '::: tip'],
    ['the argument of a block', 'a.md', '::: notice le‸vl=1', 'level=', '::: notice level=1'],
    ['an embed', 'a.md', '![[ma‸]]', 'map.png', '![[map.png]]'],
    ['the heading of a wikilink', 'a.md', '[[Install#Gr‸]]', 'Größe 😀', '[[Install#Größe 😀]]'],
    [
      'a path, from a word of it',
      'notes/one/todo.md',
      '[x](caf‸)',
      '../../guide/my café.md',
      '[x](../../guide/my%20café.md)',
    ],
    ['a path in a folder', 'a.md', '[x](./guide/‸', './guide/install.md', '[x](./guide/install.md'],
    ['a URL', 'a.md', '[x](/tags/s‸)', '/tags/setup/', '[x](/tags/setup/)'],
    ['an image', 'a.md', '![x](‸)', 'guide/map.png', '![x](guide/map.png)'],
    ['a definition', 'a.md', '[r]: ins‸', 'guide/install.md', '[r]: guide/install.md'],
    ['an anchor', 'a.md', '[x](guide/install.md#‸)', 'on-linux', '[x](guide/install.md#on-linux)'],
    ['an include', 'a.md', '{{< include "caf‸" >}}', 'guide/my café.md', '{{< include "guide/my café.md" >}}'],
    [
      'a parent in an open list',
      'a.md',
      '---\r\nparents: [Install, Te‸',
      'Tea: hot',
      '---\r\nparents: [Install, "Tea: hot"',
    ],
    ['a parent in quotes', 'a.md', '+++\nparents = ["Te‸"]\n+++', 'Tea: hot', '+++\nparents = ["Tea: hot"]\n+++'],
    ['a tag in a block list', 'a.md', '---\ntags:\n  - x\n  - gr‸\n---', 'Größe', '---\ntags:\n  - x\n  - Größe\n---'],
    ['a layout', 'a.md', '---\nlayout: ‸\n---', 'wide', '---\nlayout: wide\n---'],
    ['a cover', 'a.md', '---\ncover: m‸\n---', 'guide/map.png', '---\ncover: guide/map.png\n---'],
    ['a key of _data.yaml', 'guide/_data.yaml', 'layout: w‸', 'wide', 'layout: wide'],
    ['a component', 'a.md', '{{< no‸', 'notice', '{{< notice'],
    ['a component as a block', 'a.md', '::: ta‸', 'tabs', '::: tabs'],
    ["a component's argument", 'a.md', '{{< notice ‸ >}}', 'level=', '{{< notice level= >}}'],
  ])('of %s', async (_, path, text, label, expected) => {
    expect(await (await startEditor(SITE)).accept(path, text, label)).toBe(expected);
  });

  test('has the pages that a language has no translation of, and the URLs of every language', async () => {
    const editor = await startEditor({
      '/meta.yaml': 'gen: { languages: [en, de] }',
      'only.md': '',
      'a.md': '',
      'de/a.md': '',
    });
    expect([await editor.labels('de/a.md', '[[‸'), await editor.labels('a.md', '[x](/de/a‸')]).toEqual([
      ['only'],
      ['/de/a/'],
    ]);
  });

  test('offers nothing in prose or after the front matter, and at most 100 pages', async () => {
    const many = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`n${index}.md`, '']));
    const editor = await startEditor({ ...SITE, ...many });
    expect([await editor.labels('a.md', 'text‸'), await editor.labels('a.md', '---\na: b\n---\ntags: ‸')]).toEqual([
      [],
      [],
    ]);
    expect(await editor.labels('a.md', '::: tip\nx\n:::‸')).toEqual([]);
    expect(await editor.labels('a.md', '[[‸')).toHaveLength(100);
    expect(await editor.labels('a.md', '[[n149‸')).toEqual(['n149']);
  });
});

test.each([
  ['a link, from its text', '😀\r\n[t‸ext](guide/install.md)', 'docs/guide/install.md:1:0'],
  ['a heading', '[x](guide/install.md#gr‸öße-)', 'docs/guide/install.md:9:0'],
  ['a wikilink with a heading', '[[Install#On Linux|la‸bel]]', 'docs/guide/install.md:5:0'],
  ['a link with a definition', '[t‸wo\nlines][R]\n\n[r]: guide/install.md', 'docs/guide/install.md:1:0'],
  ['a block', '[[Inst‸all#^note]]', 'docs/guide/install.md:7:5'],
  ['an anchor of the same page', '[x](#b‸)\n\n## B', 'docs/a.md:3:0'],
  ['an encoded path', '[x](guide/my%20caf%C3%A9.m‸d)', 'docs/guide/my café.md:1:0'],
  ['an image', '![](guide/m‸ap.png)', 'docs/guide/map.png:1:0'],
  ['a parent', '---\nparents: [Ins‸tall]\n---', 'docs/guide/install.md:1:0'],
  ['a layout', '---\nlayout: wi‸de\n---', 'theme/templates/layouts/wide.hbs:1:0'],
  ['a component', '{{< not‸ice />}}', 'theme/templates/components/notice.hbs:1:0'],
  ['nothing, for a path in code', '[x](guide/install.md) `guide/ins‸tall.md`', null],
])('the definition of %s', async (_, text, place) => {
  expect(await (await startEditor(SITE)).definition('a.md', text)).toBe(place);
});

test('the references of a page are its backlinks, its children and the settings that name it', async () => {
  const editor = await startEditor(SITE);
  const expected = [
    'docs/guide/my café.md:4:10 Install',
    'docs/guide/my café.md:6:7 install.md',
    'docs/notes/two/todo.md:1:3 Install#On Linux',
    'docs/notes/two/todo.md:5:5 ../../guide/install.md',
    'meta.yaml:3:25 guide/install.md',
  ];
  expect((await editor.references('guide/install.md', `‸${SITE['guide/install.md']}`)).sort()).toEqual(expected);
  expect((await editor.references('a.md', '[[Ins‸tall]]')).sort()).toEqual(['docs/a.md:1:2 Install', ...expected]);
});

describe('each "Did you mean" has a quick fix', () => {
  const TEMPLATE = '/theme/templates/layouts/wide.hbs';
  test.each([
    ['a.md', '😀\r\n[instal.md](guide/instal.md#on-linux)‸', '😀\r\n[instal.md](guide/install.md#on-linux)'],
    ['a.md', '[x](/guide/instal/)‸', '[x](/guide/install/)'],
    ['a.md', '[x][r]‸\n\n[r]: guide/my%20cafe.md', '[x][r]\n\n[r]: guide/my%20café.md'],
    ['a.md', '![](mapp.png)‸', '![](guide/map.png)'],
    ['a.md', 'Instal [[Instal|é]]‸', 'Instal [[Install|é]]'],
    ['a.md', '[x](guide/install.md#on-linx)‸', '[x](guide/install.md#on-linux)'],
    ['a.md', '---\nparents: ["Tea: hott"]‸\n---', '---\nparents: ["Tea: hot"]\n---'],
    ['a.md', '---\nparents: [Tea hot]‸\n---', '---\nparents: ["Tea: hot"]\n---'],
    ['a.md', '---\ncover: mapp.png‸\n---', '---\ncover: guide/map.png\n---'],
    ['a.md', '---\nlayout: wied‸\n---', '---\nlayout: wide\n---'],
    ['a.md', '---\ntitel: A‸\n---', '---\ntitle: A\n---'],
    ['a.md', '---\nmenu: mian‸\n---', '---\nmenu: main\n---'],
    ['a.md', '{{< notcie >}}‸\na\n{{< /notcie >}}', '{{< notice >}}\na\n{{< /notice >}}'],
    [
      'a.md',
      '{{< notice level=1 />}}\n\n{{< notice levle=1 />}}‸',
      '{{< notice level=1 />}}\n\n{{< notice level=1 />}}',
    ],
    ['a.md', '{{< ref "instal" >}}‸', '{{< ref "guide/install.md" >}}'],
    ['/meta.yaml', 'gen:\n  serach: true‸', 'gen:\n  search: true'],
    ['/meta.yaml', 'gen:\n  markdown:\n    emojis: false‸', 'gen:\n  markdown:\n    emoji: false'],
    ['/meta.yaml', 'gen:\n  permalinks: /:yaer/:slug/‸', 'gen:\n  permalinks: /:year/:slug/'],
    ['/meta.yaml', 'gen:\n  nav:\n    - guide/instal.md‸', 'gen:\n  nav:\n    - guide/install.md'],
    ['/meta.yaml', 'gen:\n  order: [guide/instal.md]‸', 'gen:\n  order: [guide/install.md]'],
    ['/meta.yaml', 'gen:\n  urls: { guide/instal.md: /i/ }‸', 'gen:\n  urls: { guide/install.md: /i/ }'],
    ['/meta.yaml', 'gen:\n  redirects: { /i/: guide/instal.md }‸', 'gen:\n  redirects: { /i/: guide/install.md }'],
    ['/meta.yaml', 'gen:\n  ignore: [ntoes]‸', 'gen:\n  ignore: [notes]'],
    [TEMPLATE, '<b class="titel">é😀{{parent.titel}}‸</b>', '<b class="titel">é😀{{parent.title}}</b>'],
    [TEMPLATE, '{{@pgae.title}}‸', '{{@page.title}}'],
    [TEMPLATE, '{{#eahc posts}}‸\r\n{{/eahc}}', '{{#each posts}}\r\n{{/each}}'],
    [TEMPLATE, '{{> includes/crad.hbs}}‸', '{{> card}}'],
    [TEMPLATE, '{{> card haeding=1 size=1}}‸', '{{> card heading=1 size=1}}'],
    [TEMPLATE, '{{asset "stie.css"}}‸', '{{asset "site.css"}}'],
    [TEMPLATE, '{{limit posts 1 ofset=1}}‸', '{{limit posts 1 offset=1}}'],
    [TEMPLATE, '{{meta.titel}}‸', '{{meta.title}}'],
    [TEMPLATE, '{{eq type "fiel"}}‸', '{{eq type "file"}}'],
    [TEMPLATE, '{{query "fiel"}}‸', '{{query "file"}}'],
    [TEMPLATE, '{{query "file:psot"}}‸', '{{query "file:post"}}'],
    [TEMPLATE, '{{t "nxet"}}‸', '{{t "next"}}'],
    [TEMPLATE, '{{#contentFor "haed"}}‸{{/contentFor}}', '{{#contentFor "head"}}{{/contentFor}}'],
  ])('%s: %j', async (path, text, expected) => {
    const editor = await startEditor(SITE);
    expect((await editor.fixes(path, text))[0]).toBe(expected);
    expect((await editor.problems(path, expected)).filter(({ message }) => message.includes('Did you mean'))).toEqual(
      [],
    );
  });

  test('and two pages of one name have one each', async () => {
    expect(await (await startEditor(SITE)).fixes('a.md', '[[todoo]]‸')).toEqual([
      '[[notes/one/todo]]',
      '[[notes/two/todo]]',
    ]);
  });
});

describe('renaming a file', () => {
  test('edits what refers to it, in unsaved text too, and writes nothing', async () => {
    const editor = await startEditor(SITE);
    await editor.type('a.md', '😀\r\n😀 [new](guide/install.md)\r\n');
    const { changes } = await editor.rename('guide/install.md', 'start/einführung.md');
    expect(
      Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [editor.labelOf(uri), editor.edited(uri, edits)]),
      ),
    ).toEqual({
      'docs/a.md': '😀\r\n😀 [new](start/einführung.md)\r\n',
      'docs/guide/my café.md': SITE['guide/my café.md'].replace('(install.md)', '(../start/einführung.md)'),
      'docs/notes/two/todo.md': SITE['notes/two/todo.md'].replace('guide/install', 'start/einführung'),
      'meta.yaml': `${SITE['/meta.yaml'].replace('guide/install', 'start/einführung')}gen:\n  redirects:\n    /guide/install/: start/einführung.md\n`,
    });
    expect(await editor.definition('a.md', '[[Ins‸tall]]')).toBe('docs/guide/install.md:1:0');
    expect(editor.messages).toEqual([]);
  });

  test('creates meta.yaml if the editor can, warns of what it breaks, and ignores a template', async () => {
    const capabilities = { workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['create'] } } };
    const editor = await startEditor(
      { 'a.md': '', 'b.md': '[[a]]', '/theme/templates/includes/x.hbs': '' },
      { capabilities },
    );
    expect((await editor.rename('b.md', 'c.md')).documentChanges).toMatchObject([
      { kind: 'create', uri: editor.uriOf('/meta.yaml') },
      { edits: [{ newText: 'gen:\n  redirects:\n    /b/: c.md\n' }] },
    ]);
    expect(await editor.rename('/theme/templates/includes/x.hbs', '/theme/templates/includes/y.hbs')).toBe(null);
    expect(await editor.rename('a.md', '/a.md')).toBe(null);
    expect(editor.messages).toEqual([
      expect.stringContaining('docs/a.md: after a move to a.md, this file would be outside the content folder.'),
    ]);
  });

  test('says why nothing is updated if a page cannot be read', async () => {
    const editor = await startEditor({
      'guide/a.md': '',
      'b.md': '---\ntitle: [\n---\n[a](guide/a.md)',
      '/theme/templates/includes/x.hbs': '',
    });
    expect(await editor.rename('/theme/templates/includes/x.hbs', '/theme/templates/includes/y.hbs')).toBe(null);
    expect(editor.messages).toEqual([]);
    expect(await editor.rename('guide/a.md', 'guide/c.md')).toBe(null);
    expect(await editor.rename('guide', 'manual')).toBe(null);
    const warning = expect.stringMatching(/^No links were updated.*docs\/b\.md.*cannot read this YAML/s);
    expect(editor.messages).toEqual([warning, warning]);
  });
});

test('the server ends when the editor says so', async () => {
  const { connection, exited } = await startEditor(SITE);
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect(await exited).toBe(0);
});
