import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { onPosix } from '../support/platform.js';
import {
  failures,
  GEN,
  gen,
  hints,
  holding,
  load,
  makeSite,
  messages,
  PNG,
  page,
  publish,
  urls,
} from '../support/sites.js';

const withOptions = (options, files) => ({
  '/meta.yaml': `url: https://example.com\ngen: ${JSON.stringify(options)}`,
  ...files,
});
const dated = (keys = '') => page(`date: 2020-01-05\n${keys}`);

test.each([
  [{ permalinks: { blog: '/:year/:name.html' } }, 'blog/2020-01-05-A_b.md', '', '/2020/2020-01-05-A_b.html'],
  [{ permalinks: { blog: '/p/:year-:month-:slug/' } }, 'blog/About.md', '', '/p/about/'],
  [{ permalinks: { '.': '/x/:slug/', 'a/b': '/y/:slug/' } }, 'a/b/c/d.md', '', '/y/d/'],
  [{ permalinks: { '/': '/:dir/:name.html' } }, 'My_Dir/A b.md', '', '/My_Dir/A%20b.html'],
  [{ permalinks: { '.': '/:dir/:name.html' } }, 'Trip/index.md', '', '/Trip.html'],
  [{ permalinks: '/:categories/:slug/' }, 'a.md', dated('categories: [Web Dev, CSS]'), '/web-dev/css/a/'],
  [{ permalinks: '/:categories/:slug/' }, 'a.md', dated('categories: one two'), '/one/two/a/'],
  [{ permalinks: '/:categories/:slug/' }, 'a.md', dated(), '/a/'],
  [{ permalinks: '/:year/:slug/' }, 'x/undated.md', '', '/x/undated/'],
  [{ urls: { 'a.md': 'B.html' } }, 'a.md', page('permalink: /:c/'), '/B.html'],
  [{ urls: { './a/': '/z' } }, 'a/b.md', '', '/z/b/'],
  [{ urls: { 'a/b.md': '/a/' } }, 'a/b.md', '', '/a/'],
  [{ urls: { 'a.de.md': '/de/z/' }, languages: ['en', 'de'] }, 'a.de.md', '', '/de/z/'],
  [{ permalinks: '/:year/:slug/' }, 'a.md', page('date: { created: 2020-01-05, updated: 2021-01-01 }'), '/2020/a/'],
])('with %j, %s has its URL', async (options, path, text, url) => {
  const site = await load(withOptions(options, { [path]: text, 'index.md': '' }));
  expect([site.find(path).url, messages(site)]).toEqual([url, []]);
});

test('tags, the archive and files move as pages do', async () => {
  const options = {
    permalinks: { tags: '/tag/:name.html' },
    urls: { tags: '/topics/', archive: '/all/', 'x/a.png': '/logo.png' },
  };
  const { files } = await publish(
    withOptions(options, { 'a.md': page('date: 2020-01-05\ntags: [Web Dev]', '![](x/a.png)'), 'x/a.png': PNG }),
  );
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(['tag/Web-Dev.html', 'topics/index.html', 'all/2020/index.html', 'logo.png']),
  );
  expect(files['a/index.html']).toMatch(
    /href="\/tag\/Web-Dev.html"[\s\S]*src="\/logo.png"|src="\/logo.png"[\s\S]*href="\/tag\/Web-Dev.html"/,
  );
});

test('an old URL leads to a page, a section, another host, a feed or a file, also under a base path', async () => {
  const redirects = {
    '/one': 'Title',
    '/two.html': 'blog/a.md#part',
    '/three/': 'https://example.org/x',
    '/rss.xml': '/feed.xml',
    '/blog.rss': 'blog',
    '/old.png': '/new.png',
    '/was/*': '/blog/*',
    '/*/index.xml': '/*/',
    '/soon/': 'draft.md',
  };
  const result = await publish(
    withOptions(
      { redirects, basePath: '/base/' },
      {
        'blog/a.md': page('title: Title\ndate: 2020-01-05\ntags: [t]', '## Part\n[x](/one/)'),
        'draft.md': page('draft: true'),
        '/static/new.png': PNG,
      },
    ),
  );
  const { files } = result;
  const targetOf = (file) => /url=([^"]*)/.exec(files[file])?.[1];
  expect(
    ['one/index.html', 'two.html', 'three/index.html', 'was/a/index.html', 'soon/index.html'].map(targetOf),
  ).toEqual(['/base/blog/a/', '/base/blog/a/#part', 'https://example.org/x', '/base/blog/a/', undefined]);
  expect([files['rss.xml'], files['old.png']]).toEqual([files['feed.xml'], files['new.png']]);
  for (const file of ['blog.rss', 'blog/index.xml', 'tags/t/index.xml'])
    expect(files[file]).toContain('<title>Title</title>');
  expect(files['blog/a/index.xml']).toBeUndefined();
  expect(files['blog/a/index.html']).toContain('<a href="/base/blog/a/">x</a>');
  expect(messages(result)).toEqual([]);
});

test('an alias may start at the folder of its page', async () => {
  const { files } = await publish({ 'a/b/c.md': page('aliases: [../old, ./older.html]') });
  expect(holding(files, 'url=/a/b/c/')).toEqual(['a/b/older.html', 'a/old/index.html']);
});

test('static folders are published at the top or at a path, and are neither content nor assets', async () => {
  const options = { static: { 'docs/public': '/', fonts: '/f/', assets: false } };
  const { files } = await publish(
    withOptions(options, {
      'a.md': '',
      'public/.well-known/x.md': 'x',
      '/fonts/a.txt': 'a',
      '/static/b.txt': 'b',
      '/assets/main.css': 'SECRET{}',
    }),
  );
  expect([files['.well-known/x.md'], files['f/a.txt'], files['b.txt']]).toEqual(['x', 'a', 'b']);
  expect(holding(files, 'SECRET')).toEqual([]);
});

test('a glob of exceptions leaves out every other folder', async () => {
  const site = await load(
    withOptions({ ignore: ['!(a|b)', 'b/!(c)'] }, { 'a/x.md': '', 'a-old/x.md': '', 'b/c/y.md': '', 'b/d/z.md': '' }),
  );
  expect([urls(site.root.descendants), hints(site)]).toEqual([['/a/', '/a/x/', '/b/', '/b/c/', '/b/c/y/'], []]);
});

test.each([
  [{ urls: { 'a.md': '/../x' } }, 'is not a path in the site'],
  [{ urls: ['a.md'] }, 'must contain keys with values'],
  [{ redirects: { '/a/*': 'a.md' } }, 'needs exactly one * in "/a/*" and one in its target'],
  [{ redirects: { 'https://example.com/a': 'a.md' } }, 'is not a path in the site'],
  [{ permalinks: { blog: '/:yeer/' } }, 'Did you mean ":year"?'],
  [{ static: ['.'] }, 'drafts would be published too'],
  [{ static: { x: '/../' } }, 'is not a path in the site'],
  [{ static: ['dist'] }, "the output folder overlaps the site's own files"],
])('%j is an error', async (options, message) => {
  expect((await failures(withOptions(options, { 'a.md': '' }))).join()).toContain(message);
});

test.each([
  [{ urls: { 'abuot.md': '/x/' } }, 'Did you mean "about.md"?'],
  [{ urls: { 'index.md': '/x/' } }, 'is the home page'],
  [{ redirects: { '/x/': 'nothing.md' } }, 'the redirect to "nothing.md" matches no page'],
  [{ redirects: { '/about/': '/' } }, 'the old URL /about/ is taken by docs/about.md'],
  [{ redirects: { '/a.xml': 'https://example.org/a.xml' } }, 'feed readers do not follow HTML redirects'],
  [{ static: ['nothing'] }, 'the static folder "nothing" does not exist'],
])('%j is a warning', async (options, message) => {
  expect(messages(await publish(withOptions(options, { 'about.md': '', 'index.md': '' })))).toEqual([
    expect.stringContaining(message),
  ]);
});

describe('check --against', () => {
  const urlset = (...paths) =>
    `<urlset>\n${paths.map((path) => `<url><loc>https://example.com/base${path}</loc></url>\n`).join('')}</urlset>`;
  const lost = Array.from({ length: 8 }, (_, index) => `/gone-${index}/`);
  const SITE = withOptions(
    { basePath: '/base/' },
    {
      'café.md': page('aliases: [/old/]'),
      '/list.txt': `# Old\n/caf%C3%A9\r\nhttps://example.com/base/old/?a#b\n\n${lost.join('\n')}`,
      '/old/sitemap.xml':
        '<sitemapindex><sitemap><loc>https://example.com/base/en/sitemap.xml</loc></sitemap></sitemapindex>',
      '/old/en/sitemap.xml': urlset('/', '/a&amp;b/'),
      '/public/index.html': '',
      '/public/page/1/index.html': '',
      '/public/theme.css': '',
      '/public/cv.pdf': '',
    },
  );

  test.each([
    ['list.txt', lost.map((url, index) => `list.txt:${index + 5}: ${url}`), 'Kept 2 of 10'],
    ['old/sitemap.xml', ['old/en/sitemap.xml:3: /base/a&b/'], 'Kept 1 of 2'],
    ['public', ['public: /cv.pdf'], 'Kept 1 of 2'],
  ])('names each URL of %s that would be lost', async (old, expected, summary) => {
    const { code, stdout, stderr } = await gen(makeSite(SITE), ['check', '--against', old]);
    expect([code, stderr.match(/.+(?= would be lost)/g)]).toEqual([1, expected]);
    expect(stdout).toContain(summary);
  });

  const index = (...paths) =>
    `<sitemapindex>${paths.map((path) => `<sitemap><loc>https://example.com/base${path}</loc></sitemap>`).join('')}</sitemapindex>`;

  test('reads a sitemap once if an index lists it twice', async () => {
    const site = makeSite({ ...SITE, '/old/sitemap.xml': index('/en/sitemap.xml', '/en/sitemap.xml') });
    expect((await gen(site, ['check', '--against', 'old/sitemap.xml'])).stdout).toContain('Kept 1 of 2');
  });

  test('does not take the index for a missing sitemap of the same name', async () => {
    const site = makeSite({ ...SITE, '/old/sitemap.xml': index('/en/sitemap.xml', '/de/sitemap.xml') });
    const { stderr } = await gen(site, ['check', '--against', 'old/sitemap.xml']);
    expect(stderr).toContain('the sitemap /base/de/sitemap.xml was not found on disk');
  });

  test('counts a lost URL even if its warning is turned off', async () => {
    const site = makeSite(withOptions({ problems: { 'lost-url': 'off' } }, { 'a.md': '', '/list.txt': '/a/\n/b/' }));
    const { code, stdout } = await gen(site, ['check', '--against', 'list.txt']);
    expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining('Kept 1 of 2') });
  });

  onPosix.each([
    ['standard input', '"$0" "$1" check --against /dev/stdin'],
    ['a pipe', 'cat | "$0" "$1" check --against /dev/stdin'],
    ['a process substitution', '"$0" "$1" check --against <(echo /a/; echo /b/)'],
    ['a pipe, if gen restarts for more memory', 'cat | "$0" --max-old-space-size=128 "$1" check --against /dev/stdin'],
  ])('reads the list from %s', (_, command) => {
    const options = { cwd: makeSite({ 'a.md': '' }), input: '/a/\n/b/\n', encoding: 'utf8' };
    const { stdout, stderr } = spawnSync('bash', ['-c', command, process.execPath, GEN], options);
    expect(stderr).toContain(':2: /b/ would be lost');
    expect(stdout).toContain('Kept 1 of 2');
  });

  test.each([
    ['nothing.txt', 'no such file or folder'],
    ['empty.txt', 'contains no URLs'],
    ['https://example.com/sitemap.xml', 'gen does not download URLs'],
  ])('refuses %s', async (old, message) => {
    const { code, stderr } = await gen(makeSite({ 'a.md': '', '/empty.txt': '' }), ['check', '--against', old]);
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});
