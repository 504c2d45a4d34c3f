import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { browserTest, openTab } from '../support/browser.js';
import { start, startHost } from '../support/servers.js';
import {
  BARE_THEME,
  gen,
  hints,
  holding,
  load,
  makeSite,
  messages,
  PNG,
  PROJECT,
  page,
  publish,
  readFolder,
  titles,
} from '../support/sites.js';

const meta = (languages = '{ en: {}, de: { title: Notizen } }', more = '') => ({
  '/meta.yaml': `title: Notes\nurl: https://example.com\n${more}\ngen:\n  languages: ${languages}`,
});
const hrefsIn = (html) => html.match(/(?<=(?:href|src)=")[^"]*/g);

test('each language is a tree of its own, with its own meta, data and made pages', async () => {
  const { files, site, problems } = await publish({
    ...meta('{ en: {}, de: { title: Notizen }, pt_br: {}, zh-cn: {}, fr: {} }'),
    '2025-03-05-a.md': page('tags: [x]'),
    '2025-03-05-a.de.md': page('tags: [y]', '> [!NOTE]\n> Text'),
    'pt-BR/b.md': '',
    'c.zh_CN.md': '',
    '_data.yaml': 'one: en\ntwo: en',
    '_data.de.yaml': 'two: de',
    'list.yaml': '[en]',
    'de/list.yaml': '[de]',
  });
  const [, de] = site.languages;
  expect([site.languages.map(({ language, url }) => `${language} ${url}`), problems]).toEqual([
    ['en /', 'de /de/', 'pt-BR /pt-br/', 'zh-CN /zh-cn/'],
    [],
  ]);
  expect([
    site.root.meta.title,
    de.meta.title,
    de.data.one,
    de.data.two,
    de.data.list,
    site.root.data.list,
    de.posts[0].sourcePath,
  ]).toEqual(['Notes', 'Notizen', 'en', 'de', ['de'], ['en'], '2025-03-05-a.de.md']);
  expect(Object.keys(files).filter((path) => /^(?:de|fr)\//.test(path))).toEqual(
    [
      '404.html',
      'a/index.html',
      'archive/2025/index.html',
      'archive/index.html',
      'feed.xml',
      'index.html',
      'tags/index.html',
      'tags/y/index.html',
    ].map((path) => `de/${path}`),
  );
  for (const part of ['lang="de"', '5. März 2025', '>Hinweis<', 'hreflang="en" href="https://example.com/a/"'])
    expect(files['de/a/index.html']).toContain(part);
  expect(hrefsIn(/class="languages".*?<\/details>/s.exec(files['de/a/index.html'])[0])).toEqual([
    '/a/',
    '/pt-br/',
    '/zh-cn/',
  ]);
  expect([
    files['sitemap.xml'].includes('hreflang="de" href="https://example.com/de/a/"'),
    files['sitemap.xml'].includes('404'),
  ]).toEqual([true, false]);
});

test.each([
  ['a.de.md', '[x](b.md) [x](/b/) [[B]] [x](b.de.md) [x](/base/b/)', Array(5).fill('/de/be/')],
  [
    'de/a.md',
    '[x](b.md) [x](../b.md) [[Bee]] [x](/) [x](/tags/t/)',
    ['/de/be/', '/de/be/', '/de/be/', '/de/', '/de/tags/t/'],
  ],
  [
    'de/a.md',
    '[x](only.md) [[only]] [x](/only/) [x](b.en.md) [x](/fr/b/) [[b.fr]]',
    ['/only/', '/only/', '/only/', '/b/', '/fr/b/', '/fr/b/'],
  ],
  ['de/a.md', '![](p.png) ![](../p.png) ![[p.png]] ![](q.png)', ['/p.png', '/p.png', '/p.png', '/de/q.png']],
  ['a.md', '[x](b.md) [x](b.de.md) [x](/de/be/) [x](/de/) ![](q.png)', ['/b/', '/de/be/', '/de/be/', '/de/', '/q.png']],
])('in %s, %s leads to %o', async (path, text, wanted) => {
  const files = {
    'b.md': page('title: Bee\ntags: t'),
    'b.de.md': page('slug: be\ntags: t'),
    'fr/b.md': '',
    'only.md': '',
    'p.png': PNG,
    'q.png': PNG,
    'de/q.png': PNG,
  };
  const site = await load({ ...meta('[en, de, fr]'), ...files, [path]: text }, { basePath: '/base/' });
  const node = site.languages.flatMap((root) => root.children).find(({ sourcePath }) => sourcePath === path);
  expect([hrefsIn(node.html), messages(site)]).toEqual([wanted.map((url) => `/base${url}`), []]);
});

test('scripts, components, outputs and href stay in their language', async () => {
  const { files } = await publish(
    {
      ...meta('{ en: {}, de: {}, fr: {} }'),
      ...BARE_THEME,
      'a.md': '',
      'b.de.md': '{{< pages select="file" >}}',
      'trip/index.md': '',
      'trip/index.de.md': '',
      'trip/p.png': PNG,
      'x.gen.js':
        'export default (dir, site) => { site.addPage(dir, { name: "made" }); site.addFile("/n.txt", dir.language); }',
      '/theme/templates/outputs/o.txt.hbs':
        '{{href "/trip/"}} {{href "/a/"}} {{href "/o.txt"}} {{#with (find "trip")}}{{attachments.[0].url}}{{/with}} {{formatDate "2025-03-05" language="fr"}}',
    },
    { strict: true },
  );
  expect(files).toMatchObject({
    'n.txt': 'en',
    'de/n.txt': 'de',
    'de/o.txt': '/de/trip/ /a/ /de/o.txt /trip/p.png 5 mars 2025',
  });
  expect([hrefsIn(files['de/b/index.html']), Object.keys(files).filter((path) => /^fr\/|png$/.test(path))]).toEqual([
    ['/de/b/', '/de/made/', '/de/trip/'],
    ['trip/p.png'],
  ]);
});

test("titles sort by the language's alphabet, and reading time follows its pace", async () => {
  const names = ['Zebra', 'Äpple', 'Bil'];
  const pages = Object.fromEntries(
    names.flatMap((name) => ['', '.sv'].map((mark) => [`${name}${mark}.md`, 'word '.repeat(1000)])),
  );
  const site = await load({ ...meta('[en, sv]'), ...pages, '_data.yaml': 'sort: title' });
  expect(site.languages.map(({ children }) => `${titles(children)} ${children[0].readingTime}`)).toEqual([
    'Äpple,Bil,Zebra 5',
    'Bil,Zebra,Äpple 6',
  ]);
});

test("a draft's files stay out whatever its language, and a draft translation takes none from its original", async () => {
  const draft = (text) => page('draft: true', text);
  const result = await publish({
    ...meta('[en, de, fr]'),
    'a.de.md': '![](wanted.png)',
    'x.md': draft('![](wanted.png)'),
    'x.de.md': '',
    'trip/index.md': '',
    'trip/index.de.md': draft(''),
    'trip/gallery.png': PNG,
    'wanted.png': PNG,
    'plan.de.md': draft('![](one.png)'),
    'one.png': PNG,
    'secret/index.fr.md': draft(''),
    'secret/two.png': PNG,
    'fr/three.png': PNG,
    'y.md': '',
    'y.de.md': draft(''),
    'y.de.png': PNG,
    'y.de.assets/q.png': PNG,
    'de/trip/own.png': PNG,
    'z.md': draft('![](z1.png)'),
    'z1.png': PNG,
    'de/z1.png': PNG,
    'de/z.png': PNG,
  });
  expect([Object.keys(result.files).filter((path) => path.endsWith('.png')), holding(result.files, '/fr/')]).toEqual([
    ['trip/gallery.png', 'wanted.png'],
    [],
  ]);
  expect(hints(result)).toEqual([
    expect.stringMatching(/^docs\/x.de.md: this translation is published, although docs\/x.md is a draft/),
  ]);
});

test('an alias that a translation shares with its original moves below its language', async () => {
  const { files } = await publish(
    { ...meta(), 'a.md': page('aliases: [/old/]'), 'a.de.md': page('aliases: [/old/]') },
    { strict: true },
  );
  expect([files['old/index.html'], files['de/old/index.html']].map((html) => /url=([^"]*)/.exec(html)[1])).toEqual([
    '/a/',
    '/de/a/',
  ]);
});

test('where only another language has pages, the top of the site leads there', async () => {
  const { files } = await publish({ ...meta(), 'de/a.md': '' });
  expect([files['index.html'].includes('url=/de/'), 'de/a/index.html' in files]).toEqual([true, true]);
});

test.each([
  [
    meta('[en, german]'),
    'meta.yaml:5: option "languages" has "german", which is not a language code. Use a code such as de',
  ],
  [meta('[en]', 'language: English'), 'meta.yaml:3: language "English" is not a language code.'],
  [
    { ...meta(), 'b.de.md': '', 'de/b.md': '' },
    'docs/de/b.md: this file and docs/b.de.md are both the "de" version of b.md.',
  ],
  [
    { ...meta(), 'b.md': page('translationKey: k'), 'c.md': page('translationKey: k') },
    'docs/c.md:2: docs/b.md has the same language and the same translationKey, "k"',
  ],
  [{ ...meta(), 'b.de.md': page('parents: [a]') }, 'docs/b.de.md:2: parent "a" is not in this page\'s language'],
  [
    { ...meta('[en, de]\n  ignore: [own]'), 'own/b.md': '', 'de/own/b.md': '' },
    'docs/de/own/b.md: this translation is published, although docs/own/ is ignored.',
  ],
  [meta('{ en: {}, de: { url: "https://example.de" } }'), '"url" is the same for all languages'],
  [
    { 'a.de.md': '', 'vue.js.md': '' },
    'docs/a.de.md: this page looks like a translation, but is built as "en". Set the option "languages: [en, de]"',
  ],
])('%o is reported', async (files, message) => {
  const result = await load({ 'a.md': '', ...files }).catch((error) => error);
  expect([...messages(result), ...hints(result)]).toEqual([expect.stringContaining(message)]);
});

test('without the option, a.de.md builds as it did, and language alone picks the words', async () => {
  const { files, problems } = await publish({
    'a.de.md': page('tags: x'),
    '/meta.yaml': 'language: de\nwords: { skip: Los }',
  });
  expect([/>Schlagwörter</.test(files['a.de/index.html']), />Los</.test(files['a.de/index.html']), problems]).toEqual([
    true,
    true,
    [],
  ]);
});

test('every language has every word, with the same blanks', () => {
  const { 'en.yaml': english, ...others } = readFolder(join(PROJECT, 'theme/words'));
  const shapeOf = (text) =>
    Object.entries(parse(text)).map(([key, word]) => [
      key,
      key === 'callouts' ? Object.keys(word) : (word.other ?? word).match(/\{\w+\}/g)?.sort(),
    ]);
  expect(Object.keys(others)).toHaveLength(12);
  for (const text of Object.values(others)) expect(shapeOf(text)).toEqual(shapeOf(english));
});

test('the commands take a language', async () => {
  const site = makeSite({ ...meta('[en, de, fr]'), 'a.md': '', 'a.de.md': '', 'fr/b.md': '' });
  const run = async (...args) => (await gen(site, args)).stdout;
  expect([
    await run('tree', '--language', 'FR'),
    await run('eval', '{{url}}', '--page', 'a', '--language', 'de'),
  ]).toEqual(['Notes  /fr/\n└── B  /fr/b/\n', '/de/a/\n']);
  expect(await run('graph', '--language', 'de')).toContain('"/de/a/"');
  expect(await run('check', '--verbose')).toContain(
    'docs/a.md: has no translation into fr.\ndocs/fr/b.md: has no translation into en, de.\n',
  );
  const create = (code) => run('create', 'X', '--date', '2025-01-01', '-d', 'blog', '--language', code);
  expect([await create('en'), await create('de'), await create('fr')]).toEqual([
    'docs/blog/2025-01-01-x.md\n',
    'docs/blog/2025-01-01-x.de.md\n',
    'docs/fr/blog/2025-01-01-x.md\n',
  ]);
  expect(await gen(site, ['tree', '--language', 'it'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Available languages: en, de, fr.'),
  });
});

browserTest('search, the 404 page and the inspector know the language', async () => {
  const site = makeSite({
    '/meta.yaml': 'gen: { search: true, languages: [en, de] }',
    'a.md': 'Albatros',
    'a.de.md': 'Albatros',
  });
  const [server, host, tab] = [await start(site, ['serve']), await startHost(site), await openTab()];
  for (const each of [server, host])
    expect(await each.get('/de/nope/')).toMatchObject({ status: 404, text: expect.stringContaining('nicht gefunden') });
  await tab.goto(`${host.origin}/de/`);
  await tab.fill('input[type=search]', 'albatros');
  await expect
    .poll(() => tab.locator('.results a').evaluateAll((links) => links.map((link) => link.pathname)))
    .toEqual(['/de/a/']);
  await tab.goto(`${server.origin}/-/?url=/de/a/`);
  await tab.fill('#selector', 'file');
  await expect.poll(() => tab.innerText('#matches')).toMatch(/1 match\s+A\s+\/de\/a\//);
});

test('translations are symmetric, and no list or feed holds a page of another language', async () => {
  const name = fc.constantFrom('a', 'b', 'd/index', 'd/c', 'd/2024-01-01-p', '2024-02-01-q');
  const source = fc.record({
    name,
    code: fc.constantFrom('en', 'de', 'fr'),
    inFolder: fc.boolean(),
    key: fc.constantFrom('', '', 'k', 'l'),
    other: name,
    draft: fc.constantFrom(false, false, false, true),
  });
  const LISTS = [
    'children',
    'siblings',
    'ancestors',
    'descendants',
    'links',
    'backlinks',
    'related',
    'tags',
    'posts',
    'allTags',
    'archive',
    'previous',
    'next',
    'older',
    'newer',
    'root',
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(source, { selector: (each) => each.name + each.code, maxLength: 14, size: 'max' }),
      async (sources) => {
        const pages = sources.map(({ name, code, inFolder, key, other, draft }) => [
          inFolder ? `${code}/${name}.md` : `${name}.${code}.md`,
          page(
            `translationKey: ${key}\nparents: [${other}]\ntags: [t]\ndraft: ${draft}`,
            `only-${code} [[${other}]] [x](/${other}.md)`,
          ),
        ]);
        const { site, files } = await publish(
          { ...meta('[en, de, fr]'), 'index.md': '', ...Object.fromEntries(pages) },
          { cache: false },
        );
        for (const root of site.languages) {
          for (const node of [root, ...root.descendants, ...root.allTags, ...root.archive]) {
            const listed = [
              ...LISTS.map((list) => node[list] ?? []),
              node.graph.parents,
              node.graph.children,
              node.graph.trails,
              node.query('*'),
            ].flat(2);
            expect(listed.filter(({ language }) => language !== root.language)).toEqual([]);
            expect(node.translations.every((other) => other.translations.includes(node))).toBe(true);
            expect(new Set([node, ...node.translations].map(({ language }) => language)).size).toBe(
              node.translations.length + 1,
            );
          }
          for (const [path, text] of Object.entries(files)) {
            const isOwn = (/^(de|fr)\//.exec(path)?.[1] ?? 'en') === root.language;
            if (!isOwn) expect(text).not.toContain(`only-${root.language}`);
          }
        }
      },
    ),
    { numRuns: 40 },
  );
});
