import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.ts';
import { nodesOf } from '../support/html.js';
import { gen, makeSite, PROJECT, page, publish, readFolder, tempFolder, write } from '../support/sites.js';

const read = (site, path) => readFileSync(join(site, path), 'utf8');

describe('the command line', () => {
  test.each(COMMANDS.map(({ usage }) => usage.split(' ')[0]))('gen %s --help shows examples', async (name) => {
    expect(await gen(tempFolder(), [name, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(new RegExp(`Examples:\n  gen ${name}`)),
    });
  });

  test('--version prints the version', async () => {
    expect((await gen(PROJECT, ['--version'])).stdout).toBe(`${JSON.parse(read(PROJECT, 'package.json')).version}\n`);
  });

  test.each([
    [['biuld'], 'Did you mean "build"?'],
    [['build', '--stirct'], 'Did you mean "--strict"?'],
    [['build', '-x'], 'unknown option'],
    [['build', '--out'], 'value is missing'],
    [['create'], 'the title is missing'],
    [['create', 'a', 'b'], 'unexpected argument "b"'],
    [['create', 'a', '--date', 'soon'], 'cannot be read'],
    [['create', 'a', '-d', '../..'], 'must be a folder inside docs/'],
    [['graph', '--format', 'png'], 'must be one of'],
    [['tree', '--select', 'a['], 'invalid selector'],
    [['serve', '-p', 'x'], 'must be a number'],
  ])('%j is wrong usage', async (args, message) => {
    expect(await gen(makeSite({ 'a.md': '' }), args)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('gen build', () => {
  test('ends with one summary line', async () => {
    const site = makeSite({ 'a.md': '', 'b.md': page('draft: true'), '2030-01-01-c.md': '' });
    expect(await gen(site, ['b', '--now', '2029001', '-o', '007'])).toEqual({
      code: 0,
      stderr: '',
      stdout: expect.stringMatching(
        /^Built 3 pages and 2 other files from docs\/ \(skipped 1 draft and 1 future post\) in [\d.]+ m?s to 007\/\n$/,
      ),
    });
  });

  test('reports every problem in one run, without a stack, and writes nothing', async () => {
    const site = makeSite({
      'a.md': page('tags: [x'),
      'b.md': '[[none]]',
      'c.md': page('slug: b'),
      '/theme/templates/includes/unused.hbs': '{{#if a}}',
    });
    const { code, stdout, stderr } = await gen(site, ['build']);
    expect(
      stderr
        .trim()
        .split('\n')
        .map((line) => line.split(' ')[0]),
    ).toEqual(['docs/b.md:1:', 'docs/a.md:2:', 'docs/c.md:2:', 'theme/templates/includes/unused.hbs:1:', 'Stopped']);
    expect([code, stdout, existsSync(join(site, 'dist'))]).toEqual([1, '', false]);
  });

  test.each([
    [{ '/docs/pic.png': '' }, [], /^docs: the content folder contains no pages/],
    [{ 'a.md': '' }, ['--content', 'none'], /the content folder "none" does not exist/],
    [{}, ['none'], /^none: no such folder/],
  ])('%j with %j is an error', async (files, args, message) => {
    expect(await gen(makeSite(files), ['build', ...args])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
  });

  test('warnings exit 0, or 1 under --strict, and their repeats are folded', async () => {
    const site = makeSite(
      Object.fromEntries(Array.from({ length: 9 }, (_, index) => [`${index}.md`, '[[none\u001bc]]'])),
    );
    const [plain, strict] = [await gen(site, ['build']), await gen(site, ['build', '--strict', '--verbose'])];
    expect([
      plain.code,
      plain.stderr.match(/wikilink/g).length,
      strict.code,
      strict.stderr.match(/wikilink/g).length,
    ]).toEqual([0, 5, 1, 9]);
    expect(plain.stderr).toContain('4 more places');
    expect(plain.stderr).not.toContain('\u001b');
  });
});

describe('starting things', () => {
  test.each([[[]], [['--skeleton']]])('init %j, create and a strict build work in turn', async (flags) => {
    const site = join(tempFolder(), 'new');
    expect((await gen(join(site, '..'), ['init', 'new', '--title', 'Notes: mine', ...flags])).code).toBe(0);
    const { stdout } = await gen(site, ['create', 'Hello'], { TZ: 'Pacific/Kiritimati' });
    expect([stdout, read(site, stdout.trim())]).toEqual([
      expect.stringMatching(/^docs\/(?:blog\/)?\d{4}-\d\d-\d\d-hello\.md\n$/),
      '# Hello\n\n',
    ]);
    expect((await gen(site, ['build', '--strict'])).code).toBe(0);
    expect(read(site, 'dist/index.html')).toMatch(/<title>Notes: mine<\/title>.*>Hello<\/a>/s);
    expect(read(site, '.gitignore')).toBe('dist/\nnode_modules/\n');
  });

  test("a date in a title does not become the post's", async () => {
    const site = makeSite({ 'a.md': '' });
    await gen(site, ['create', 'Road to 2999-01-01', '--date', '2024-03-05']);
    expect(String((await publish(site)).site.root.posts[0].date)).toBe('2024-03-05');
  });

  test('create writes front matter for its flags, and the title comes back as typed', async () => {
    const site = makeSite({ 'a: b.md': '' });
    const title = '../Node.js & Vec<T>';
    const args = [
      'c',
      title,
      '-d',
      'blog/x',
      '--date',
      '5 Mar 2024',
      '--tags',
      'C#,1.10',
      '--parents',
      'a: b',
      '--draft',
    ];
    expect((await gen(site, args)).stdout).toBe('docs/blog/x/2024-03-05-node-js-vec-t.md\n');
    const [post] = JSON.parse((await gen(site, ['tree', '--json', '--drafts', '--select', ':draft'])).stdout);
    expect(post).toEqual({
      type: 'file',
      title,
      url: '/blog/x/node-js-vec-t/',
      sourcePath: 'blog/x/2024-03-05-node-js-vec-t.md',
      date: '2024-03-05',
      tags: ['C#', '1.10'],
      parents: ['/a-b/'],
    });
  });

  test.each([
    [['create', 'A', '--date', '2024-01-01'], '2024-01-01-a.md'],
    [['init'], '/meta.yaml'],
    [['eject', 'footer'], '/theme/templates/includes/footer.hbs'],
  ])('%j never overwrites', async (args, path) => {
    const site = makeSite({ [path]: 'title: mine' });
    expect(await gen(site, args)).toMatchObject({ code: 1, stderr: expect.stringContaining('already exists') });
    expect(Object.values(readFolder(site))).toEqual(['title: mine']);
  });

  test('an ejected theme gives the same pages', async () => {
    const { folder, files } = await publish({ 'd/2024-01-01-a.md': page('tags: x') });
    expect((await gen(folder, ['eject', 'layouts/file.hbs'])).stdout).toBe('theme/templates/layouts/file.hbs\n');
    expect((await gen(folder, ['eject'])).code).toBe(0);
    expect(readFolder(join(folder, 'theme'))).toEqual(readFolder(join(PROJECT, 'theme')));
    expect((await publish(folder, { strict: true })).files).toMatchObject({
      ...files,
      '.gen-manifest': expect.any(String),
    });
  });
});

describe('looking at a site', () => {
  const ODD_TITLE = 'Say "hi" [x]\n<b> & \\N';
  const files = {
    'd/a.md': page(`title: ${JSON.stringify(ODD_TITLE)}\nparents: [b]`, '[[b]]'),
    '2024-01-01-b.md': page('parents: [a]\ntags: x'),
  };

  test('check exits 1 on a warning, and writes nothing', async () => {
    const site = makeSite(files);
    expect(await gen(site, ['check', '--json'])).toMatchObject({ code: 0, stdout: '[]\n' });
    const { code, stdout } = await gen(write(site, { 'c.md': '\n[x](#none)' }), ['check', '--json']);
    expect([code, JSON.parse(stdout), readdirSync(site)]).toEqual([
      1,
      [expect.objectContaining({ severity: 'warning', path: 'docs/c.md', line: 2 })],
      ['docs'],
    ]);
  });

  test('tree draws the tree', async () => {
    expect((await gen(makeSite({ 'd/a.md': '', '2024-01-01-b.md': files['2024-01-01-b.md'] }), ['tree'])).stdout).toBe(
      'Home  /\n├── D  /d/\n│   └── A  /d/a/\n└── B  /b/  2024-01-01  #x  parents: A\n',
    );
  });

  test('graph prints folders, parents and links, and titles stay text', async () => {
    const site = makeSite(files);
    const graph = async (...args) => (await gen(site, ['graph', ...args])).stdout;
    const edges = JSON.parse(await graph('--format', 'json', '--links')).edges.map(
      ({ from, type, to }) => `${from} ${type} ${to}`,
    );
    expect(edges).toEqual([
      '/ folder /d/',
      '/d/ folder /d/a/',
      '/b/ parent /d/a/',
      '/ folder /b/',
      '/d/a/ parent /b/',
      '/d/a/ link /b/',
    ]);
    expect(await graph()).toContain('label="Say \\"hi\\" [x]\\n<b> & \\\\N"');
    expect(await graph('--format', 'mermaid')).toContain('n2["Say #34;hi#34; #91;x#93; #60;b#62; #38; #92;N"]');
    const texts = nodesOf(await graph('--format', 'svg'))
      .filter(({ nodeName }) => nodeName === 'text')
      .map((text) => text.childNodes[0].value);
    expect(texts).toEqual(expect.arrayContaining(ODD_TITLE.split('\n')));
  });
});
