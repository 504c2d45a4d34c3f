import { chmodSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { onPosix } from '../support/platform.js';
import { gen, makeSite, messages, PNG, page, publish, readFolder, tempFolder } from '../support/sites.js';

/** Runs `gen mv`. `changed` has each file whose bytes are new, as in `makeSite`, and null for one that is gone. */
async function move(files, from, to, { flags = [], encoding = 'utf8', env } = {}) {
  const site = typeof files === 'string' ? files : makeSite(files);
  const before = readFolder(site, encoding);
  const result = await gen(site, ['mv', from, to, ...flags], env);
  const after = readFolder(site, encoding);
  const paths = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
  const changed = paths.map((path) => [path.startsWith('docs/') ? path.slice(5) : `/${path}`, after[path] ?? null]);
  return { ...result, site, changed: Object.fromEntries(changed) };
}

const redirects = (...rules) => `gen:\n  redirects:\n${rules.map((rule) => `    ${rule}\n`).join('')}`;

describe('each reference keeps its style', () => {
  const files = {
    'guide/setup.md': '# Getting ready\n\n## Tools',
    'guide/other.md': '',
    '/meta.yaml': 'url: https://example.com/sub/\n',
  };
  const STYLES = [
    ['[a](../guide/setup.md)', '[a](../start/first%20steps.md)'],
    ['[a](<../guide/setup.md> "Title")', '[a](<../start/first steps.md> "Title")'],
    ['[a](../guide/setup#tools)', '[a](../start/first%20steps#tools)'],
    ['[a](../guide/setup.html?x=1)', '[a](../start/first%20steps.html?x=1)'],
    ['[a](/guide/setup.md)', '[a](/start/first%20steps.md)'],
    ['[a](/docs/guide/setup.md)', '[a](/docs/start/first%20steps.md)'],
    ['[a](@/guide/setup.md)', '[a](@/start/first%20steps.md)'],
    ['[a]({filename}/guide/setup.md)', '[a]({filename}/start/first%20steps.md)'],
    ['[a](guide/setup.md)', '[a](start/first%20steps.md)'],
    ['[a](/guide/setup/)', '[a](/start/first-steps/)'],
    ['[a](/sub/guide/setup)', '[a](/sub/start/first-steps)'],
    ['[a](../../guide/setup/)', '[a](../../start/first-steps/)'],
    ['[a](..\\guide\\setup.md)', '[a](../start/first%20steps.md)'],
    ['[a][r] [b][r]\n\n[r]: ../guide/setup.md', '[a][r] [b][r]\n\n[r]: ../start/first%20steps.md'],
    ['<a href="../guide/setup.md">a</a>', '<a href="../start/first%20steps.md">a</a>'],
    ['[[setup]] [[setup#Tools|label]] ![[setup]]', '[[first steps]] [[first steps#Tools|label]] ![[first steps]]'],
    ['[[guide/setup]] [[setup.md]]', '[[start/first steps]] [[first steps.md]]'],
    ['[[Getting ready]]', '[[Getting ready]]'],
    ['| [[setup\\|a]] |\n| - |', '| [[first steps\\|a]] |\n| - |'],
    ['{{< include "../guide/setup.md#tools" >}}', '{{< include "../start/first steps.md#tools" >}}'],
    ['{{#include ../guide/setup.md:1}}', '{{#include ../start/first steps.md:1}}'],
    ['[a]({{< ref "guide/setup.md" >}})', '[a]({{< ref "start/first steps.md" >}})'],
    [
      '{{< card link="/guide/setup/" title="guide/setup.md" />}}',
      '{{< card link="/start/first-steps/" title="guide/setup.md" />}}',
    ],
    [page('parents: [setup] # why'), page('parents: [first steps] # why')],
    [page('parent: "[[setup]]"\nsummary: guide/setup.md'), page('parent: "[[first steps]]"\nsummary: guide/setup.md')],
    ["+++\nparents = ['guide/setup.md']\n+++", "+++\nparents = ['start/first steps.md']\n+++"],
    [page('draft: true\nnext: ../guide/setup.md'), page('draft: true\nnext: ../start/first steps.md')],
    [
      '../guide/setup.md `[a](../guide/setup.md)` [../guide/setup.md](../guide/setup.md) <!-- [a](../guide/setup.md) -->',
      '../guide/setup.md `[a](../guide/setup.md)` [../guide/setup.md](../start/first%20steps.md) <!-- [a](../guide/setup.md) -->',
    ],
    [
      '%% [[setup]] %%\n\n```\n[[setup]]\n```\n\n[[setup]]',
      '%% [[setup]] %%\n\n```\n[[setup]]\n```\n\n[[first steps]]',
    ],
  ];

  test('when its target moves', async () => {
    const pages = Object.fromEntries(STYLES.map(([text], index) => [`notes/n${index}.md`, text]));
    const { site, stderr } = await move({ ...files, ...pages }, 'docs/guide/setup.md', 'docs/start/first steps.md');
    const after = readFolder(join(site, 'docs'));
    expect([stderr, STYLES.map((_, index) => after[`notes/n${index}.md`])]).toEqual([
      '',
      STYLES.map(([, text]) => text),
    ]);
    expect(messages(await publish(site, { drafts: true }))).toEqual([]);
  });

  test('when its own page moves', async () => {
    const text = page(
      'cover: map.png',
      '[a](./b.md) ![](map.png) <img srcset="map.png 1x, map.png 2x"> [b](/x/b/) [[b]] [c](#top)\n```rs\n{{#include a.rs}}\n```',
    );
    const { changed } = await move({ 'x/a.md': text, 'x/b.md': '', 'x/map.png': PNG, 'x/a.rs': '' }, 'x/a.md', 'y/');
    expect(changed['y/a.md']).toBe(
      text.replace('./b.md', '../x/b.md').replaceAll('map.png', '../x/map.png').replace('a.rs', '../x/a.rs'),
    );
  });

  test('and gets quotes or a longer path where the new name needs them', async () => {
    const files = {
      'a.md': '',
      'x/b, c.md': '',
      'x/n.md': page('parents: [a]', '[[a]]'),
      'm.md': page('parents: [a]'),
    };
    const { changed } = await move(files, 'a.md', 'y/b, c.md');
    expect(changed['x/n.md']).toBe(page('parents: ["y/b, c"]', '[[y/b, c]]'));
  });

  test('and a name that the move makes ambiguous is rewritten too', async () => {
    const { changed } = await move({ 'x/todo.md': '# Tasks', 'y/a.md': '', 'n.md': '[[todo]]' }, 'y/a.md', 'y/todo.md');
    expect(changed['n.md']).toBe('[[x/todo]]');
  });

  test('in a file that several pages include or inherit from', async () => {
    const files = {
      '/snippets/s.md': '[t](/t.md)',
      'a.md': '{{< include "snippets/s.md" >}}',
      'x/_data.yaml': '# kept\nparents: [t.md]\n',
      'x/b.md': '{{< include "snippets/s.md" >}}',
      't.md': '',
    };
    expect((await move(files, 't.md', 'u.md')).changed).toMatchObject({
      '/snippets/s.md': '[t](/u.md)',
      'x/_data.yaml': '# kept\nparents: [u.md]\n',
    });
  });
});

describe('meta.yaml', () => {
  test('has each of its paths rewritten, and keeps its comments', async () => {
    const meta = (name) => `# The site
logo: ${name}/logo.png   # small
menu:
  - { title: blog, url: /${name}/ }
gen:
    nav:
        - blog: ${name}/index.md
        - ${name}/*
    order: ['${name}/b.md']
    urls: { ${name}/b.md: /b.html }
    permalinks: { ${name}: /posts/:slug/ }
    ignore: [${name}/private, "${name}/*.psd"]
    newPosts: ${name}/:year
    cascade: [{ author: A, target: { path: "/${name}/**" } }]
    redirects:
        /old/: ${name}/a.md # since 2020
`;
    const files = {
      'blog/index.md': '',
      'blog/a.md': '',
      'blog/b.md': '',
      'blog/logo.png': PNG,
      'blog/private/p.md': '',
      'blog/x.psd': '',
    };
    const { changed, stderr } = await move({ ...files, '/meta.yaml': meta('blog') }, 'blog', 'news');
    expect([stderr, changed['/meta.yaml']]).toEqual([
      '',
      `${meta('news')}        /blog/: news/index.md\n        /blog/logo.png: news/logo.png\n`,
    ]);
  });

  test.each([
    ['title: A', `title: A\n${redirects('/a/: b.md')}`],
    ['# only a comment\n', `# only a comment\n${redirects('/a/: b.md')}`],
    ['gen:\ntitle: A\n', `${redirects('/a/: b.md')}title: A\n`],
    ['gen:\n  redirects: # later\n  graph: true\n', 'gen:\n  redirects: # later\n    /a/: b.md\n  graph: true\n'],
    ['gen: { graph: true }\n', 'gen: { redirects: { /a/: b.md }, graph: true }\n'],
    ['gen:\n  redirects: {}\n', 'gen:\n  redirects: {/a/: b.md}\n'],
    [
      'gen:\r\n  graph: true\r\nfooter: |\r\n  x\r\n',
      'gen:\r\n  graph: true\r\n  redirects:\r\n    /a/: b.md\r\nfooter: |\r\n  x\r\n',
    ],
  ])('%j gets a redirect', async (text, expected) => {
    expect((await move({ 'a.md': '', '/meta.yaml': text }, 'a.md', 'b.md')).changed['/meta.yaml']).toBe(expected);
  });

  test('as a site.json without options gets them', async () => {
    const { changed } = await move({ 'a.md': '', '/site.json': '{\n  "title": "J"\n}' }, 'a.md', 'b.md');
    expect(JSON.parse(changed['/site.json'])).toEqual({ title: 'J', gen: { redirects: { '/a/': 'b.md' } } });
  });

  test('can be a site.json, and the navigation a Markdown file', async () => {
    const files = {
      'x/a.md': '',
      'SUMMARY.md': '- [A](./x/a.md)\n',
      '/site.json': '{ "gen": { "nav": "SUMMARY.md" } }',
    };
    const { changed, site } = await move(files, 'x/a.md', 'x/b.md');
    expect([changed['SUMMARY.md'], JSON.parse(changed['/site.json']).gen.redirects]).toEqual([
      '- [A](./x/b.md)\n',
      { '/x/a/': 'x/b.md' },
    ]);
    expect((await move(site, 'SUMMARY.md', 'x/NAV.md')).changed).toMatchObject({
      'x/NAV.md': '- [A](./b.md)\n',
      '/site.json': expect.stringContaining('"nav": "x/NAV.md"'),
    });
  });
});

describe('redirects', () => {
  test('cover the pages, files, feeds and later pages of a folder, and a move back removes them', async () => {
    const posts = Object.fromEntries([1, 2, 3].map((day) => [`blog/2024-01-0${day}-p${day}.md`, '']));
    const files = {
      ...posts,
      'blog/index.md': page('feed: true'),
      'blog/map.png': PNG,
      '/meta.yaml': 'url: https://example.com\ngen:\n  pageSize: 2\n',
    };
    const before = Object.keys((await publish(files)).files);
    const { site, changed } = await move(files, 'blog', 'news');
    expect(changed['/meta.yaml'].split('redirects:\n')[1].trim().split(/\n +/)).toEqual([
      '/blog/*: /news/*',
      '/blog/feed.xml: news/index.md',
      '/blog/page/2/: /news/page/2/',
      '/blog/map.png: news/map.png',
    ]);
    const { files: after, problems } = await publish(site, { out: tempFolder(), cache: false });
    expect([before.filter((file) => !(file in after)), problems]).toEqual([[], []]);
    const back = await move(site, 'news', 'blog');
    expect([back.stderr.includes('new problem'), back.changed['/meta.yaml'].includes('    /blog/')]).toEqual([
      false,
      false,
    ]);
  });

  test('are not added for a draft, for its image, or for a URL that stays', async () => {
    const files = {
      'a.md': page('permalink: /fixed/'),
      'd.md': page('draft: true', '![](secret.png)'),
      'secret.png': PNG,
    };
    expect((await move(files, 'a.md', 'b.md')).changed).toEqual({ 'a.md': null, 'b.md': files['a.md'] });
    expect(Object.keys((await move(files, 'd.md', 'e.md')).changed)).toEqual(['d.md', 'e.md']);
    expect(Object.keys((await move(files, 'secret.png', 'hidden.png')).changed)).toEqual([
      'd.md',
      'secret.png',
      'hidden.png',
    ]);
  });

  test('lead from a folder that is left empty to the new one', async () => {
    expect((await move({ 'x/a.md': '', 'y/b.md': '' }, 'x/a.md', 'y')).changed['/meta.yaml']).toBe(
      redirects('/x/: /y/', '/x/a/: y/a.md'),
    );
  });

  test('keep the URL of a file in static/', async () => {
    const { changed } = await move(
      { 'a.md': '![](/img/a.png)', '/static/img/a.png': PNG },
      'static/img',
      'static/images',
    );
    expect(changed).toMatchObject({
      'a.md': '![](/images/a.png)',
      '/meta.yaml': redirects('/img/a.png: /images/a.png'),
    });
  });
});

test('the files of a draft move with it, and so does the cascade that makes it one', async () => {
  const meta = (name) => `gen:\n  cascade: [{ draft: true, target: { path: /${name} } }]\n`;
  const files = { 'a.md': '', 'plan.md': '', 'plan.docx': 'x', 'plan.assets/a.png': 'y', '/meta.yaml': meta('plan') };
  const { changed, stderr } = await move(files, 'plan.md', 'idea.md');
  expect([stderr, changed]).toMatchObject([
    '',
    { 'idea.docx': 'x', 'idea.assets/a.png': 'y', '/meta.yaml': meta('idea') },
  ]);
});

test.each([
  [{ 'u/_data.yaml': 'unlisted: true', 'u/p.md': '' }, 'u/p.md', 'p.md', 'docs/p.md is no longer unlisted'],
  [
    { 'd/raw.html': '<img src="../a.png">', 'd/index.md': '' },
    'd',
    'x/d',
    'docs/x/d/raw.html has links that start with "../"',
  ],
  [
    { '2024-01-01-p.md': '', '/meta.yaml': 'url: https://example.com' },
    '2024-01-01-p.md',
    'x/',
    'Feed readers may show 1 post again',
  ],
  [
    { 'u.md': '#+DRAFT: t\n\n[[a]]' },
    'a.md',
    'b.md',
    'docs/u.md cannot be read, so its references were not rewritten.',
  ],
  [{ 'p.md': '' }, 'p.md', '_drafts/', 'docs/_drafts/p.md is no longer published.'],
])('it says what else changes: %j', async (files, from, to, notice) => {
  expect(await move({ 'a.md': '', ...files }, from, to)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(notice),
  });
});

test('translations and the page beside a folder move with it', async () => {
  const files = {
    '/meta.yaml': 'gen:\n  languages: [en, de, fr]\n',
    'a.md': '',
    'a.de.md': '',
    'fr/a.md': '',
    'n.de.md': '[x](a.md)',
    'g.md': '',
    'g/p.md': '',
    'fr/g/p.md': '',
  };
  const first = await move(files, 'a.md', 'b.md');
  expect(first.changed).toMatchObject({ 'b.md': '', 'b.de.md': '', 'fr/b.md': '', 'n.de.md': '[x](b.md)' });
  expect(first.changed['/meta.yaml']).toContain('/de/a/: b.de.md');
  expect((await move(first.site, 'g', 'h')).changed).toMatchObject({ 'h.md': '', 'h/p.md': '', 'fr/h/p.md': '' });
  expect((await move(first.site, 'fr/b.md', 'fr/c.md')).changed).not.toHaveProperty(['b.md']);
});

test.each([
  ['UTF-8 with a BOM and mixed line endings', (link) => Buffer.from(`\ufeff😀 é\r\nb\rc\n[a](${link}) \t\r\n\r\n`)],
  ['UTF-16', (link) => Buffer.from(`\ufeff😀 é\r\n[a](${link})`, 'utf16le')],
  ['big-endian UTF-16', (link) => Buffer.from(`\ufeff😀 é\r\n[a](${link})`, 'utf16le').swap16()],
  ['Windows-1252', (link) => Buffer.from(`\x93caf\xe9\x94 [a](${link}) \x80`, 'latin1')],
  [
    'damaged UTF-8',
    (link) =>
      Buffer.concat([
        Buffer.from('éééééé\ufffd '),
        Buffer.from([0xe2, 0x82, 0x20, 0xff]),
        Buffer.from(` [a](${link})`),
      ]),
  ],
])('no other byte changes in %s', async (_, bytesWith) => {
  const { changed } = await move({ 'a.md': '', 'n.md': bytesWith('a.md') }, 'a.md', 'é.md', { encoding: 'hex' });
  expect(changed['n.md']).toBe(bytesWith('é.md').toString('hex'));
});

test('from a subfolder, it finds a site that has been built but has no meta.yaml', async () => {
  const { folder } = await publish({ 'x/a.md': '', 'n.md': '[[a]]' });
  await gen(join(folder, 'docs/x'), ['mv', 'a.md', 'b.md']);
  expect(readFolder(folder)).toMatchObject({ 'docs/n.md': '[[b]]', 'meta.yaml': redirects('/x/a/: x/b.md') });
});

test('--dry-run prints the edits, and changes nothing', async () => {
  const { stdout, changed } = await move({ 'a.md': '', 'n.md': '\n[[a]]' }, 'a.md', 'b.md', { flags: ['--dry-run'] });
  expect([changed, stdout.trim().split('\n')]).toEqual([
    {},
    [
      'docs/n.md:2: a → b',
      'meta.yaml:1: + gen:',
      'meta.yaml:1: +   redirects:',
      'meta.yaml:1: +     /a/: b.md',
      'Would move docs/a.md to docs/b.md.',
      'Would rewrite 1 reference, and add 1 redirect.',
    ],
  ]);
});

test('it says what becomes public, and what a template loses', async () => {
  const files = { 'a.md': '', '_drafts/d.md': '', '/theme/templates/includes/footer.hbs': '{{find "a.md"}}' };
  expect((await move(files, '_drafts/d.md', 'd.md')).stderr).toBe('docs/d.md becomes public, at /d/.\n');
  expect((await move(files, 'a.md', 'other.md')).stderr).toMatch(
    /^The move caused 1 new problem:\ntheme\/templates\/includes\/footer.hbs:1: find "a.md"/,
  );
});

describe('nothing changes', () => {
  const script = 'export default (dir, site) => { site.addPage(dir, { title: "S", markdown: "[[a]]" }); };';
  test.each([
    [
      'if a name means a draft too',
      { 'x/a.md': page('draft: true'), 'x/m.md': '[[a]]' },
      'a.md',
      'b.md',
      '"a" points to docs/a.md, but to docs/x/a.md when drafts are included',
    ],
    [
      'if an ignored folder would be published',
      { '/meta.yaml': 'gen: { gitignore: true }', '/.gitignore': 'diary/', 'diary/d.md': '' },
      'diary',
      'journal',
      'docs/diary/d.md: this move would publish the file',
    ],
    [
      'if a section would lose its draft page',
      { 's/_index.md': page('draft: true'), 's/p.md': '' },
      's/_index.md',
      's/intro.md',
      'docs/s/p.md: this move would publish the file',
    ],
    [
      'if an ignored page would lose its image',
      { '/meta.yaml': 'gen: { ignore: [priv] }', 'priv/p.md': '![](../s.png)', 's.png': PNG },
      'priv',
      'old/priv',
      'docs/s.png: this move would publish the file',
    ],
    [
      'if the settings cannot be read',
      { '/meta.yaml': 'gen: [' },
      'a.md',
      'b.md',
      'meta.yaml:1: cannot read this YAML',
    ],
    ['for a missing source', {}, 'nope.md', 'docs/x.md', 'no such file or folder'],
    ['over an existing file', {}, 'a.md', 'n.md', 'docs/n.md: already exists'],
    ['for a folder into itself', {}, 'x', 'x/y', 'is inside a path that is being moved'],
    ['below a file', {}, 'a.md', 'n.md/a.md', 'part of this path is a file'],
    ['out of the site', {}, 'docs/a.md', '../a.md', 'is outside the site'],
    ['out of the content', {}, 'docs/a.md', 'a.md', 'would be outside the content folder'],
    [
      'for the content folder',
      {},
      'docs',
      'content',
      'gen cannot move meta.yaml, or the site, content, theme or static folder itself',
    ],
    ['if a page would stop being one', {}, 'a.md', 'b', 'would no longer be a page'],
    [
      'into an ignored folder',
      { '/meta.yaml': 'gen: { ignore: [old] }' },
      'a.md',
      'old/a.md',
      'would be left out because the option "ignore"',
    ],
    ['if two pages would have one URL', { 'c.md': page('permalink: /b/') }, 'a.md', 'b.md', 'after this move,'],
    [
      'if a named folder would be empty',
      { 'm.md': page('parents: [x]') },
      'x/p.md',
      'p.md',
      'docs/m.md:2: "x" points to docs/x',
    ],
    [
      'if a script refers to the page',
      { 's.gen.js': script },
      'a.md',
      'b.md',
      'docs/s.gen.js:1: "a" would no longer point to docs/a.md',
    ],
    [
      'if a private file would be published',
      { 'm.md': '%% ![](s.png) %%', 's.png': PNG },
      's.png',
      't.png',
      'this move would publish the file',
    ],
    [
      'if what git ignores would be published',
      { '/meta.yaml': 'gen: { gitignore: true }', '/.gitignore': 'docs/x/s.md', 'x/s.md': '' },
      'x',
      'y',
      'docs/x/s.md: this move would publish the file',
    ],
  ])('%s', async (_, files, from, to, message) => {
    const { code, stderr, changed } = await move({ 'a.md': '', 'n.md': '[[a]]', 'x/p.md': '', ...files }, from, to);
    expect({ code, stderr, changed }).toEqual({ code: 1, stderr: expect.stringContaining(message), changed: {} });
  });

  test('if a new folder would become the content folder', async () => {
    expect((await move({ '/a.md': '', '/b.md': '' }, 'a.md', 'docs/a.md')).stderr).toContain(
      'would make docs/ the content folder',
    );
  });

  test.each([1, 2, 3, 4, 5, 6])('if step %i of the writing fails', async (step) => {
    const preload = join(tempFolder(), 'fail.mjs');
    writeFileSync(
      preload,
      `import fs from 'node:fs';
      const { renameSync } = fs;
      let count = 0;
      fs.renameSync = (...paths) => {
        if (++count === ${step}) throw Object.assign(new Error(), { code: 'ENOSPC' });
        renameSync(...paths);
      };`,
    );
    const env = { NODE_OPTIONS: `--import ${pathToFileURL(preload)}` };
    const { code, stderr, changed, site } = await move(
      { 'x/a.md': '[n](../n.md)', 'n.md': '[a](x/a.md)' },
      'x',
      'y/z/x',
      { env },
    );
    expect({ code, changed, names: readdirSync(join(site, 'docs')) }).toEqual({
      code: 1,
      changed: {},
      names: ['n.md', 'x'],
    });
    expect(stderr).toContain('the disk is full. Free some space and run gen again. Nothing was changed.');
  });

  onPosix('if a symbolic link would break', async () => {
    const site = makeSite({ 'a.md': '', 'n.md': '' });
    symlinkSync('a.md', join(site, 'docs/link.md'));
    expect(await move(site, 'a.md', 'b.md')).toMatchObject({
      changed: {},
      stderr: expect.stringContaining('docs/link.md: is reached through a symbolic link'),
    });
  });
});

onPosix('an edited file keeps its permissions', async () => {
  const site = makeSite({ 'a.md': '', 'n.md': '[[a]]' });
  chmodSync(join(site, 'docs/n.md'), 0o750);
  expect([(await move(site, 'a.md', 'b.md')).changed['n.md'], statSync(join(site, 'docs/n.md')).mode & 0o777]).toEqual([
    '[[b]]',
    0o750,
  ]);
});

describe('a CSV file that is only data', () => {
  const site = (glob) => ({
    'work/index.md': '',
    'work/a.csv': 'a\n1',
    '/meta.yaml': `gen:\n  dataFiles: ["${glob}"]\n`,
  });

  test.each([
    ['work/a.csv', 'jobs/a.csv'],
    ['work/*.csv', 'jobs/*.csv'],
  ])('stays private when its folder moves, as %s becomes %s', async (glob, moved) => {
    const { code, changed } = await move(site(glob), 'docs/work', 'docs/jobs');
    expect({ code, meta: changed['/meta.yaml'] }).toEqual({ code: 0, meta: expect.stringContaining(`["${moved}"]`) });
  });

  test('is not moved out of its glob', async () => {
    const { code, stderr, changed } = await move(site('work/*.csv'), 'docs/work/a.csv', 'docs/a.csv');
    expect({ code, changed }).toEqual({ code: 1, changed: {} });
    expect(stderr).toContain('docs/work/a.csv: this move would publish the whole file at /a.csv');
  });
});
