import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { gen, holding, PNG, page, publish, write } from '../support/sites.js';
import { imported, pathsOf } from './support.js';

/** Twenty words that no other seed gives. */
const prose = (seed) => Array.from({ length: 20 }, (_, index) => `${seed}word${index}`).join(' ');
const source = (title, seed, more = '') => page(`title: ${title}\n${more}`, prose(seed));
const built = (title, ...seeds) =>
  `<html lang="de"><head><title>${title} | Old site</title></head><body><h1>${title}</h1>${seeds.map((seed) => `<p>${prose(seed)}</p>`)}`;
const sitemap = (...paths) =>
  `<urlset>${paths.map((path) => `<url><loc>https://example.com${path}</loc></url>`).join('\n')}</urlset>`;
const AGAINST = ['--against', 'old'];

/** A site of no generator that gen knows. */
const BLOG = {
  'README.md': prose('readme'),
  'posts/alps.md': source('The Alps', 'alps', 'date: 2020-01-05\ntags: [Web Dev]'),
  'posts/baltic.md': source('Baltic Sea', 'baltic', 'date: 2021-02-06'),
  'posts/cairo.md': source('Cairo', 'cairo', 'date: 2021-03-07'),
  'posts/plan.md': source('SECRET', 'plan', 'date: 2021-03-08'),
  'pages/me.md': source('About me', 'me'),
  'old/index.html': built('Old site', 'alps', 'baltic', 'cairo'),
  'old/2020/alps/index.html': built('The Alps', 'alps'),
  'old/2021/baltic/index.html': built('Baltic Sea', 'baltic'),
  'old/2021/cairo/index.html': built('Cairo', 'cairo'),
  'old/p/8f3a.html': built('Who I am', 'me'),
};

describe('with the old output folder', () => {
  test('a site of an unknown generator gets its URLs, title and language, and what was not published stays out', async () => {
    const { site, meta, stdout, code } = await imported(BLOG, AGAINST);
    expect({ code, title: meta.title, language: meta.language }).toEqual({
      code: 0,
      title: 'Old site',
      language: 'de',
    });
    expect(meta.gen.permalinks).toEqual({ posts: '/:year/:slug/' });
    expect(await pathsOf(site)).toEqual({
      'posts/alps.md': '/2020/alps/',
      'posts/baltic.md': '/2021/baltic/',
      'posts/cairo.md': '/2021/cairo/',
      'pages/me.md': '/p/8f3a.html',
    });
    expect(stdout).toContain('Checked against old/: 5 of 5 old URLs kept.');
    expect(stdout).toContain('Pages that are not in old/: README.md, posts/plan.md.');
    const { files } = await publish(site);
    expect([holding(files, 'SECRET'), holding(files, 'readmeword')]).toEqual([[], []]);
  });

  test('tags, feeds, redirects, archives and later pages keep answering, and any other page is listed as lost', async () => {
    const { site, meta, stdout } = await imported(
      {
        ...BLOG,
        'old/topics/web_dev/index.html': built('Web Dev', 'alps'),
        'old/rss.xml': '<rss version="2.0"></rss>',
        'old/was/index.html': '<meta http-equiv="refresh" content="0; url=../2021/cairo/">',
        'old/2021/02/index.html': built('February'),
        'old/seite/2/index.html': built('Old site'),
        'old/issues/1/index.html': built('One'),
        'old/issues/2/index.html': built('Two'),
      },
      AGAINST,
    );
    expect(meta.gen.redirects).toEqual({
      '/2021/02/': '/archive/2021/',
      '/rss.xml': '/',
      '/seite/2/': '/',
      '/was/': '/2021/cairo/',
    });
    expect((await publish(site)).files['topics/web_dev/index.html']).toContain('The Alps');
    expect(stdout).toContain('10 of 12 old URLs kept');
    expect(stdout).toContain('Old pages that are lost: /issues/1/, /issues/2/.');
    expect((await gen(site, ['check', ...AGAINST])).stdout).toContain('Kept 10 of 12 old URLs');
  });

  test('a file is published where it was, and one that was not only if a page links to it', async () => {
    const { site } = await imported(
      {
        ...BLOG,
        'pages/me.md': `${source('About me', 'me')}\n\n![Me](me.png)`,
        'pages/me.png': PNG,
        'pages/cv.pdf': 'A public file',
        'pages/salary.pdf': 'SECRET',
        'old/files/cv.pdf': 'A public file',
        ...{ 'public/a.txt': 'A', 'public/b.txt': 'B', 'public/c.txt': 'SECRET', 'old/a.txt': 'A', 'old/b.txt': 'B' },
      },
      AGAINST,
    );
    const { files } = await publish(site);
    expect([files['files/cv.pdf'], files['a.txt'], holding(files, 'SECRET')]).toEqual(['A public file', 'A', []]);
    expect(Object.keys(files).filter((file) => file.endsWith('me.png'))).toHaveLength(1);
  });

  test.each([
    [
      'two sources fit one page',
      {
        'pages/x.md': source('Twin', 'SECRET'),
        'pages/y.md': source('Twin', 'SECRET'),
        'old/9/index.html': built('Twin', 'SECRET'),
      },
      'pages/x.md (/9/), pages/y.md (/9/)',
    ],
    [
      'only the title fits',
      { 'pages/x.md': page('title: Plans', 'SECRET'), 'old/9/index.html': built('Plans') },
      'pages/x.md (/9/)',
    ],
    [
      'the old page had only a teaser',
      {
        'pages/diary.md': page('title: Diary', `${prose('a')} ${prose('SECRET')} ${prose('c')}`),
        'old/diary/index.html': built('Diary', 'a'),
      },
      'pages/diary.md (/diary/)',
    ],
    [
      'the old page asked for a password',
      { 'pages/diary.md': source('Diary', 'SECRET'), 'old/diary/index.html': built('Diary', 'cipher') },
      'pages/diary.md (/diary/)',
    ],
  ])('where %s, the match is listed and not guessed', async (_, files, listed) => {
    const { site, stdout } = await imported({ ...BLOG, ...files }, AGAINST);
    expect(stdout).toContain(`Pages with no certain match in the old build, which may have been private: ${listed}.`);
    expect(holding((await publish(site)).files, 'SECRET')).toEqual([]);
  });

  test('twins that were both public stay so, and neither gets a guessed URL', async () => {
    const twins = { 'pages/x.md': source('Twin', 't'), 'pages/y.md': source('Twin', 't') };
    const pages = { 'old/q/index.html': built('Twin', 't'), 'old/r/index.html': built('Twin', 't') };
    const { site, stdout } = await imported({ ...BLOG, ...twins, ...pages }, AGAINST);
    expect(stdout).toContain(
      'Public pages with no certain match in the old build: pages/x.md (/q/ or /r/), pages/y.md (/q/ or /r/).',
    );
    expect(await pathsOf(site)).toMatchObject({ 'pages/x.md': expect.stringMatching(/x\/$/) });
  });

  test('pages with one title are told apart by their text, also in a script without spaces', async () => {
    const [one, other] = ['今天天气很好我们一起去公园散步吧', '这本书讲的是很久以前一个国王的故事'];
    const asEntities = [...other].map((character) => `&#x${character.charCodeAt(0).toString(16)};`).join('');
    const { site } = await imported(
      {
        ...{ 'notes/a.md': page('title: 笔记', one), 'notes/b.md': page('title: 笔记', other) },
        ...{ 'old/1/index.html': `<h1>笔记</h1>${asEntities}`, 'old/2/index.html': `<h1>笔记</h1>${one}` },
      },
      AGAINST,
    );
    expect(await pathsOf(site)).toEqual({ 'a.md': '/2/', 'b.md': '/1/' });
  });

  test("the generator's output folder is found, overrules its settings, and leaves drafts as they are", async () => {
    const { site, meta, stdout } = await imported({
      'hugo.toml': 'title = "T"',
      'content/a.md': source('A', 'a'),
      'content/b.md': source('B', 'b'),
      'content/hidden.md': source('SECRET', 'h'),
      'content/soon.md': source('Soon', 's', 'draft: true'),
      'public/index.html': built('T'),
      'public/a/index.html': built('A', 'a'),
      'public/by/a/theme/index.html': built('B', 'b'),
    });
    expect(await pathsOf(site)).toEqual({ 'a.md': '/a/', 'b.md': '/by/a/theme/' });
    expect([meta.gen.ignore, stdout]).toEqual([
      ['hidden.md'],
      expect.stringContaining('Checked against public/: 3 of 3'),
    ]);
  });
});

test('a sitemap gives the URLs and the address, and a page named like a tag or in a folder of its own is not guessed', async () => {
  const { site, meta, stdout } = await imported(
    {
      ...Object.fromEntries(Object.entries(BLOG).filter(([path]) => !path.startsWith('old/'))),
      'posts/rust.md': source('SECRET', 'rust'),
      'private/contact.md': source('SECRET', 'contact'),
      'map.xml': sitemap(
        ...['', '2020/alps/', '2021/baltic-sea', '2021/cairo/', 'me.html', 'tags/rust/', 'contact/'].map(
          (path) => `/base/${path}`,
        ),
      ),
    },
    ['--against', 'map.xml'],
  );
  expect(meta.url).toBe('https://example.com/base/');
  expect(await pathsOf(site)).toEqual({
    'posts/alps.md': '/base/2020/alps/',
    'posts/baltic.md': '/base/2021/baltic-sea/',
    'posts/cairo.md': '/base/2021/cairo/',
    'pages/me.md': '/base/me.html',
  });
  expect(stdout).toContain('private/contact.md (/contact/)');
  expect(stdout).toContain('matched by URL alone');
});

describe('an old build that is not of this site', () => {
  const site = Object.fromEntries(['a', 'b', 'c', 'd', 'e'].map((name) => [`content/${name}.md`, source(name, name)]));
  const stale = { 'hugo.toml': '', ...site, 'public/index.html': built('T'), 'public/a/index.html': built('a', 'a') };

  test.each([
    ['is out of date', stale, 1],
    [
      'has the same names and other texts',
      {
        ...stale,
        ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`public/${name}/index.html`, built(name, 'x')])),
      },
      0,
    ],
  ])('and that %s fails the import, which writes nothing', async (_, files, count) => {
    const { code, meta, stderr } = await imported(files, ['--against', 'public']);
    expect({ code, meta }).toEqual({ code: 1, meta: null });
    expect(stderr).toContain(`public: matches only ${count} of 5 pages`);
  });

  test('changes nothing if gen found it by itself', async () => {
    const [found, without] = [await imported(stale), await imported({ 'hugo.toml': '', ...site })];
    expect({ ...found.meta, title: '' }).toEqual({ ...without.meta, title: '' });
    expect(found.stdout).toContain('public/ was not used. It matches only 1 of 5 pages');
  });

  test('is used with --force', async () => {
    expect(await pathsOf((await imported(stale, ['--force'])).site)).toEqual({ 'a.md': '/a/' });
  });

  test('or that does not exist is an error', async () => {
    expect(await imported(stale, ['--against', 'nope'])).toMatchObject({
      code: 1,
      meta: null,
      stderr: expect.stringContaining('nope: no such file'),
    });
  });
});

test('gen check --against names the pages that would become public, as hints', async () => {
  const { site } = await imported({ 'hugo.toml': 'baseURL = "https://example.com/b/"', 'content/a.md': '' });
  write(site, {
    '/content/new.md': '',
    '/content/moved.md': page('aliases: [/was/]'),
    '/content/quiet.md': page('sitemap: false'),
    '/content/soon.md': page('draft: true'),
    '/map.xml': sitemap('/b/', '/b/a/', '/b/was/'),
  });
  const against = ['check', '--against', join(site, 'map.xml')];
  expect(await gen(site, against)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('content/new.md: this page would become public'),
  });
  const { code, stdout } = await gen(site, [...against, '--pedantic', '--json']);
  expect(code).toBe(1);
  expect(JSON.parse(stdout).filter((problem) => problem.code === 'newly-public')).toMatchObject([
    { severity: 'hint', path: 'content/new.md' },
  ]);
});

describe('with the settings of a known generator', () => {
  const HUGO = { 'hugo.toml': '', 'content/a.md': source('A', 'a'), 'content/b.md': source('B', 'b') };
  const PUBLIC = {
    'public/index.html': built('T'),
    'public/a/index.html': built('A', 'a'),
    'public/b/index.html': built('B', 'b'),
  };

  test('a page that they exclude stays out, although a preview left it in the output', async () => {
    const { site, stdout } = await imported({
      ...{ ...HUGO, ...PUBLIC, 'hugo.toml': '[[cascade]]\ndraft = true\ntarget.path = "/wip/**"' },
      ...{ 'content/wip/x.md': source('X', 'SECRET'), 'public/wip/x/index.html': built('X', 'SECRET') },
    });
    expect(holding((await publish(site)).files, 'SECRET')).toEqual([]);
    expect(stdout).toContain('although the old settings exclude them: content/wip/x.md.');
  });

  test('a list whose text was not printed keeps its URL, and a short page that was locked stays out', async () => {
    const { site, stdout } = await imported({
      ...{ ...HUGO, ...PUBLIC, 'content/club/_index.md': source('Club', 'club', 'url: /verein/') },
      ...{ 'content/door.md': page('title: Door', 'The code is SECRET.'), 'public/door/index.html': built('Door') },
      'public/verein/index.html': built('Club'),
    });
    expect(await pathsOf(site)).toEqual({ 'a.md': '/a/', 'b.md': '/b/', 'club/_index.md': '/verein/' });
    expect(stdout).toContain('only partly shown on the old site: content/club/_index.md (0%).');
  });

  test('against a sitemap, a private page takes no URL of a list, and the files of a private bundle stay out', async () => {
    const { site } = await imported(
      {
        ...{ ...HUGO, 'content/c.md': '', 'content/private/tags.md': 'SECRET', 'content/private/archive.md': 'SECRET' },
        ...{ 'content/trip/index.md': 'SECRET', 'content/trip/scans/a.pdf': 'SECRET' },
      },
      ['--dry-run'],
    );
    writeFileSync(join(site, 'map.xml.gz'), gzipSync(sitemap('/', '/a/', '/b/', '/c/', '/tags/', '/archive/')));
    expect((await gen(site, ['import', '--against', 'map.xml.gz'])).code).toBe(0);
    expect(holding((await publish(site)).files, 'SECRET')).toEqual([]);
  });

  test.each([
    ['map.xml', 'matches only 1 of 2 pages'],
    ['.', "this folder contains the site's source files"],
  ])('--against %s is refused', async (path, message) => {
    const files = { ...HUGO, 'map.xml': sitemap('/a/', '/x/', '/y/', '/z/') };
    expect(await imported(files, ['--against', path])).toMatchObject({
      code: 1,
      meta: null,
      stderr: expect.stringContaining(message),
    });
  });
});

test('an output whose pages are filled by a script is matched by path and title', async () => {
  const shell = (title) => `<title>${title}</title><div id="app"></div>`;
  const { site } = await imported(
    {
      ...{ 'notes/a.md': source('One', 'a'), 'notes/b.md': source('Two', 'b'), 'notes/c.md': source('Three', 'c') },
      ...{ 'old/n/one/index.html': shell('One'), 'old/n/b/index.html': shell('Two') },
    },
    AGAINST,
  );
  expect(await pathsOf(site)).toEqual({ 'a.md': '/n/one/', 'b.md': '/n/b/' });
});

test.each([
  ['two words and a title', page('title: First', 'Alpha text.'), '<h1>First</h1>Alpha text.'],
  ['five words alone', page('title: First', 'Über die Brücke nach Köln'), 'Über die Brücke nach Köln'.normalize('NFD')],
])('%s are enough to match', async (_, text, html) => {
  const { site } = await imported({ 'notes/a.md': text, 'old/7/index.html': html }, AGAINST);
  expect(await pathsOf(site)).toEqual({ 'a.md': '/7/' });
});

test('assets/ beside the pages is only published as far as the old site did', async () => {
  const files = { 'a.md': source('A', 'a'), 'old/a/index.html': built('A', 'a'), 'assets/pay.csv': 'SECRET' };
  expect(holding((await publish((await imported(files, AGAINST)).site)).files, 'SECRET')).toEqual([]);
});

test('against a sitemap, the year tells two sources of one name apart, and HTML files and queries are listed', async () => {
  const { site, stdout } = await imported(
    {
      ...{
        'content/posts/notes.md': page('date: 2020-03-04'),
        'content/notes.md': 'SECRET',
        'content/pay.html': 'SECRET',
      },
      ...{ 'content/team.md': '', 'content/team.de.md': '' },
      'map.xml': sitemap('/2020/03/notes/', '/team/', '/de/team/', '/?p=1'),
    },
    ['--against', 'map.xml'],
  );
  expect(await pathsOf(site)).toEqual({
    'posts/notes.md': '/2020/03/notes/',
    'team.md': '/team/',
    'team.de.md': '/de/team/',
  });
  expect(holding((await publish(site)).files, 'SECRET')).toEqual([]);
  for (const text of ['3 of 4 old URLs kept', 'content/pay.html', 'with a query string: /?p=1'])
    expect(stdout).toContain(text);
});
