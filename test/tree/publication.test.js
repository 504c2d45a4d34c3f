import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exif, jpegWith, withPosition } from '../support/pictures.js';
import { makeRepository } from '../support/repository.js';
import {
  hints,
  load,
  makeSite,
  messages,
  PNG,
  page,
  publish,
  seededRandom,
  tempFolder,
  titles,
  urls,
  write,
} from '../support/sites.js';

const reasons = ({ site }) => Object.fromEntries(site.leftOut.map(({ path, reason }) => [path, reason]));
const copied = ({ files }) =>
  Object.keys(files).filter((file) => !/index\.html$|^404|^\.gen|main\.css|page-tools|side-tree/.test(file));

describe('keys', () => {
  test.each([
    ...['publish: false', 'dg-publish: no', 'isDraft: true', 'Private: yes', 'visibility: Private', 'headless: true'],
    ...['permalink: false', 'build: { render: never }', '_build:\n  render: false', 'expiryDate: 2020-01-01'],
    ...['expirydate: 2024-03-05T09:00Z', 'published: false #later', 'visibility: private #for now'],
  ])('%j makes a draft, which "draft: false" does not undo', async (fields) => {
    const files = { 'a.md': '', 'b.md': page(`${fields}\ndraft: false`) };
    const site = await load(files, { now: '2024-03-05T10:00Z' });
    expect([urls(site.root.children), site.skipped.drafts, site.problems]).toEqual([['/a/'], 1, []]);
    expect(urls((await load(files, { drafts: true })).root.query(':draft'))).toEqual(['/b/']);
  });

  test.each([
    ...['publish: true', 'publish: 2020-01-01', 'private: false', 'private: { notes: 1 }', 'visibility: public'],
    ...['permalink: no', 'build: { list: never }', 'build: 7', 'expiryDate: 2999-01-01', 'publishDate: 2020-01-01'],
  ])('%j does not', async (fields) => {
    const site = await load({ 'a.md': page(fields) });
    expect([site.root.children.length, site.problems]).toEqual([1, []]);
  });

  test.each(['draft: maybe', 'private: sort of', 'publish: later', 'expiryDate: soon', 'publishDate: 01/02/2024'])(
    '%j cannot be read, so the page is held back with a warning',
    async (fields) => {
      const site = await load({ 'a.md': '', 'b.md': page(fields) });
      expect([urls(site.root.children), messages(site)]).toEqual([
        ['/a/'],
        [expect.stringMatching(/^docs\/b.md:2: not published because .*(?:Set it to true or false|Write it as 2024)/)],
      ]);
    },
  );

  test('a page waits for its publishDate', async () => {
    const site = await load({ 'a.md': '', 'b.md': page('publishDate: 2999-01-01') });
    expect([urls(site.root.children), site.skipped.future]).toEqual([['/a/'], 1]);
  });

  test('"status: draft" between fences is a hint, until "draft" says what is meant', async () => {
    const site = await load({ 'a.md': page('status: Draft'), 'b.md': page('status: draft\ndraft: false') });
    expect([site.root.children.length, hints(site)]).toEqual([
      2,
      [expect.stringMatching(/^docs\/a.md:2: .*Add "draft: true"/)],
    ]);
  });

  test.each([
    [{ 'd/_index.md': page('private: true') }, []],
    [{ 'd/_data.yaml': 'permalink: false' }, []],
    [{ 'd/index.md': page('headless: true') }, []],
    [{ 'd/_index.md': page('build: { render: never }') }, ['/d/', '/d/a/', '/d/e/', '/d/e/b/']],
    [{ 'd/_index.md': page('cascade: { Draft: true }') }, ['/d/']],
    [{ 'd.md': page('cascade:\n  build: { render: never }') }, ['/d/']],
    [
      { 'd/_index.md': page('cascade: { draft: true }'), 'd/e/_data.yaml': 'draft: false' },
      ['/d/', '/d/e/', '/d/e/b/'],
    ],
    [{ 'index.md': page('cascade:\n  - { draft: true, _target: { path: "/d/e**" } }') }, ['/d/', '/d/a/']],
    [
      { 'index.md': page('cascade: { private: true, target: { environment: development } }') },
      ['/d/', '/d/a/', '/d/e/', '/d/e/b/'],
    ],
  ])('with %j, of the section there is %j', async (files, shown) => {
    const { root } = await load({ 'x.md': '', 'd/a.md': '', 'd/e/b.md': '', ...files });
    expect(urls(root.descendants)).toEqual([...shown, '/x/']);
  });

  test('a cascade gives its values to the pages below, and not to its own', async () => {
    const site = await load({
      'd/index.md': page('cascade: { tags: [t], x: 1 }'),
      'd/a.md': '',
      'd/b.md': page('x: 2'),
    });
    expect(site.root.descendants.map(({ data, kind }) => [data.x, kind])).toEqual([
      [undefined, null],
      [1, 't'],
      [2, 't'],
    ]);
  });
});

describe('files', () => {
  const HELD = [
    ...[
      'id_rsa',
      'a/id_ed25519_work',
      'tls.pem',
      'prod.env',
      'x.tfstate.backup',
      'app.sqlite3',
      'dump.sql.gz',
      'a.kdbx',
    ],
    ...['Gemfile', 'Gemfile.lock', 'yarn.lock', 'x.njk', 'x.liquid', 'x.gen.ts', 'vite.config.mjs'],
    ...['_layouts/a.html', '_includes/a.md', '_site/old.html', '_site/a/b.png'],
  ];

  test('secrets and the workings of other tools are held back, each with its reason', async () => {
    const result = await publish({
      'a.md': page('key: tls.pem'),
      'id_rsa.pub': '',
      ...Object.fromEntries(HELD.map((path) => [path, '---\nbroken: ['])),
      '/assets/prod.env': '',
    });
    expect([copied(result), urls(result.site.root.descendants), result.problems]).toEqual([
      ['id_rsa.pub'],
      ['/a/'],
      [],
    ]);
    expect(Object.keys(reasons(result))).toEqual(['assets/prod.env', ...HELD.map((path) => `docs/${path}`).sort()]);
    expect(reasons(result)['docs/id_rsa']).toBe('it looks like a key or a secret, and no published page links to it');
  });

  test("a published page's link sets one free, a draft's does not, and static/ publishes anything", async () => {
    const result = await publish({
      'a.md': '[k](ca.pem) ![[data.db]] [part](_includes/part.md)',
      'b.md': page('draft: true', '[k](own.pem)'),
      ...{ 'ca.pem': '', 'own.pem': '', 'data.db': '', '_includes/part.md': '', '/static/site.pem': '' },
    });
    expect([copied(result), messages(result)]).toEqual([['ca.pem', 'data.db', 'site.pem'], []]);
    expect(result.files).toHaveProperty(['includes/part/index.html']);
  });

  test("a draft's files stay out, unless a published page or the theme uses them", async () => {
    const theirs = [
      'plan.assets/old.png',
      'plan/budget.pdf',
      'plan_files/a.js',
      'plan.docx',
      'img/plan/b.png',
      'att/named.png',
      '/assets/scan.png',
      'vault/x.pdf',
    ];
    const result = await publish({
      'plan.md': page('draft: true', '![](named.png) ![[scan.png]] ![](/assets/logo.png)'),
      'plan/sub.md': '![](used.png)',
      'vault/_data.yaml': 'private: true',
      '/meta.yaml': 'image: /assets/logo.png',
      ...Object.fromEntries(
        [...theirs, 'plan/used.png', 'img/other.png', '/assets/logo.png'].map((path) => [path, PNG]),
      ),
    });
    expect(copied(result)).toEqual(['assets/logo.png', 'img/other.png', 'plan/used.png']);
    expect(hints(result)).toEqual([
      expect.stringMatching(/^docs\/plan.md: .*the pages in its folder are, such as docs\/plan\/sub.md/),
    ]);
  });

  test.each([
    ['a.Rmd', page('draft: true')],
    ['a.qmd', page('draft: true\nx: [')],
    ['a.adoc', '= Title\n:draft: true\n\nText'],
    ['a.org', '#+TITLE: A\n#+DRAFT: t\n'],
    ['a.txt', page('private: true')],
  ])('the source %s says that it is a draft, and is not copied even if it is linked', async (name, text) => {
    const result = await publish({ 'index.md': `[a](${name})`, [name]: text, 'b.Rmd': page('title: B') });
    expect([copied(result), messages(result)]).toEqual([
      ['b.Rmd'],
      [expect.stringContaining('points to a file that is left out')],
    ]);
  });

  test('photos that hold a position are counted', async () => {
    const photo = jpegWith(withPosition(52));
    const webp = Buffer.concat([Buffer.alloc(200_000), withPosition(1)]);
    const result = await publish({
      'a.md': '',
      'b.jpg': photo,
      '/static/c.JPG': photo,
      'd.webp': webp,
      'e.jpg': jpegWith(withPosition(0)),
      'f.jpg': jpegWith(exif({})),
      'drafts/g.jpg': photo,
    });
    expect(hints(result)).toEqual([
      expect.stringMatching(/^docs\/b.jpg: 3 published photos contain the GPS positions.*location: remove/),
    ]);
  });
});

describe('.gitignore', () => {
  const FILES = { '/README.md': '', '/notes.txt': '', '/secret/diary.md': '', '/.gitignore': 'notes.txt\nsecret/\n' };

  test('counts where the content is the site folder, unless it is turned off', async () => {
    const result = await publish(FILES);
    expect([copied(result), result.site.root.children, reasons(result)['secret/']]).toEqual([[], [], 'git ignores it']);
    expect(copied(await publish(FILES, { gitignore: false }))).toEqual(['notes.txt']);
  });

  test('is a hint in a content folder of its own, until the option is set', async () => {
    const files = { 'a.md': '', 'api/b.md': '', 'api/c.png': '', 'api/d.json': '1', '/.gitignore': '/docs/api' };
    expect(hints(await load(files))).toEqual([
      expect.stringMatching(/^docs: gen publishes 2 files in this folder that git ignores/),
    ]);
    const [on, off] = [await load(files, { gitignore: true }), await load(files, { gitignore: false })];
    expect([on.root.descendants.length, off.root.descendants.length, on.problems, off.problems]).toEqual([
      1,
      3,
      [],
      [],
    ]);
  });

  test('counts from the top of the repository, unless that ignores the whole site', async () => {
    const pagesWith = async (rules) => {
      const top = makeSite({
        '/.git/info/exclude': 'c.md',
        '/.gitignore': rules,
        '/www/a.md': '',
        '/www/b.md': '',
        '/www/c.md': '',
      });
      return titles((await publish(join(top, 'www'))).site.root.children);
    };
    expect([await pagesWith('www/b.md'), await pagesWith('*')]).toEqual([['A'], ['A', 'B', 'C']]);
  });

  test.skipIf(process.platform !== 'linux')('leaves out what git does, with nested files and exceptions', async () => {
    const random = seededRandom(Number(process.env.GEN_SEED ?? 5));
    const folders = ['', 'a/', 'a/b/', 'a/b/a/', '[c]/', '[c]/b/'];
    const patterns = [
      '*.txt',
      'x.txt',
      '/x.txt',
      'a',
      'a/',
      '/b',
      'b/',
      'b/*',
      'a/b',
      '**/y.*',
      'a/**',
      'X.txt',
      'b/x.txt',
      '\\[c\\]',
      '?.bin',
      '# a',
    ];
    const rules = () =>
      Array.from({ length: random(4) }, () => random.pick(['', '', '!']) + random.pick(patterns)).join('\n');
    const { folder, git } = makeRepository({ '/index.md': '' });
    write(
      folder,
      Object.fromEntries(folders.flatMap((path) => ['x.txt', 'y.bin'].map((name) => [`/${path}${name}`, '']))),
    );
    const out = tempFolder();
    for (let round = 0; round < 60; round++) {
      const written = Object.fromEntries(folders.map((path) => [`/${path}.gitignore`, rules()]));
      const result = await publish(write(folder, written), { out, cache: false });
      const kept = git('ls-files', '--others', '--exclude-standard')
        .split('\n')
        .filter((path) => /\.(?:txt|bin)$/.test(path));
      expect(copied(result), JSON.stringify(written)).toEqual(kept.sort());
    }
  });
});
