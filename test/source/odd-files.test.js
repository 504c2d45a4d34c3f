import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attribute, deadLinks, nodesOf } from '../support/html.js';
import { onPosix } from '../support/platform.js';
import {
  BARE_THEME,
  failures,
  gen,
  load,
  makeSite,
  messages,
  page,
  publish,
  readFolder,
  tempFolder,
  titles,
  write,
} from '../support/sites.js';

describe('encodings and line ends', () => {
  const CLEAN = {
    'a.md': page('title: Café “one”\ntags: [x]', 'Line\nnext €\n\n```\ncode\n```\n'),
    'b.md': '+++\ntitle = "Bé"\n+++\nText\n',
    'c.toml': 'name = "Cé"\ntype = "Post"\n---\nText\n',
    '_data.yaml': 'word: né\n',
    'list.json': '[\n"é"\n]\n',
    'more.yaml': 'text: |\n  é\n  two\n',
    '/meta.yaml': 'title: Sité\ngen:\n  minify: false\n',
    '/theme/templates/includes/footer.hbs': 'é\n{{data.word}} {{data.list}} {{data.more.text}}\n',
  };
  const twin = (change) =>
    publish(Object.fromEntries(Object.entries(CLEAN).map(([path, text]) => [path, change(text)])));
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['UTF-8 with a mark', (text) => `\ufeff${text}`],
    ['UTF-16LE', (text) => utf16(`\ufeff${text}`)],
    ['UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
    ['UTF-16LE without a mark', utf16],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
  ])('%s gives the same site', async (_, change) => {
    const result = await twin(change);
    expect([result.files, messages(result)]).toEqual([(await publish(CLEAN)).files, []]);
  });

  test('Windows-1252 is known even where two of its letters form one of UTF-8', async () => {
    expect((await load({ 'a.md': Buffer.from('\x84Gru\xdf\x93 caf\xe9', 'latin1') })).root.firstChild.text).toBe(
      '„Gruß“ café',
    );
  });

  test('Windows-1252 gives the same site, with a warning for each file', async () => {
    const result = await twin((text) =>
      Buffer.from(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80'), 'latin1'),
    );
    expect(result.files).toEqual((await publish(CLEAN)).files);
    expect(messages(result)).toEqual(Array(8).fill(expect.stringContaining('read as Windows-1252')));
  });
});

describe('front matter', () => {
  const facts = ({ root: { firstChild: node } }) => [node.title, titles(node.tags), node.isDraft, node.html];

  test.each([
    ['blank lines before it', '\n\n---\ntitle: T\ntags: [a, 1]\ndraft: true\n---\nText'],
    ['spaces after its fences', '--- \ntitle: T\ntags: [a, 1]\ndraft: true\n---\t\nText'],
    ['dots as its end', '---\ntitle: T\ntags: [a, 1]\ndraft: true\n...\nText'],
    ['tabs', '---\ntitle:\tT\ntags:\n\t- a\n\t- 1\ndraft: true\n---\nText'],
    ['keys in another case', '---\nTitle: T\nTAGS: [a, 1]\nDraft: true\n---\nText'],
    ['yes, and commas', '---\ntitle: T\ntags: a, 1\ndraft: yes\n---\nText'],
    [
      'null values',
      '---\ntitle: T\ntags: [a, null, 1]\ndraft: on\ndate:\nslug: ~\nparents: null\norder:\nlayout:\n---\nText',
    ],
    ['a key with a space first', '---\ndate created: x\nTitle: T\nTags: [a, 1]\nPublished: false\n---\nText'],
    ['odd space round its fence', ' ---\u00a0\n\nAuthor: x\nTITLE: T\nTags: [a, 1]\nDRAFT: true\n---\nText'],
    ['no-break spaces', '---\ntitle:\u00a0T\ntags:\u00a0[a, 1]\ndraft:\u00a0true\n---\nText'],
    ['anchors', '---\nbase: &base { draft: true }\n<<: *base\ntitle: T\ntags: [a, 1]\n---\nText'],
  ])('with %s', async (_, text) => {
    const site = await load({ 'a.md': text }, { drafts: true });
    expect([facts(site), messages(site)]).toEqual([['T', ['a', '1'], true, '<p>Text</p>\n'], []]);
  });

  test.each([
    ['---\n---\nText', '<p>Text</p>\n'],
    ['---\n# only a comment\n---\nText', '<p>Text</p>\n'],
    ['', ''],
    ['---\nUpdate: wrong\n\nLong text.\n\n...', '<hr>\n<p>Update: wrong</p>\n<p>Long text.</p>\n<p>...</p>\n'],
    ['---\nText', '<hr>\n<p>Text</p>\n'],
    ['---\n\nSome prose.\n\n---\nText', '<hr>\n<p>Some prose.</p>\n<hr>\n<p>Text</p>\n'],
    ['---\n\nNote: prose\n\n---\n', '<hr>\n<p>Note: prose</p>\n<hr>\n'],
  ])('%j sets nothing, and loses nothing', async (text, html) => {
    const site = await load({ 'a.md': text });
    expect([facts(site), messages(site)]).toEqual([['A', [], false, html], []]);
  });

  test.each([
    ['title: Old\ntitle: New', 'New', /^docs\/a.md:3: "title" is set twice/],
    ['title: Old\nTitle: New', 'New', /^docs\/a.md:3: "title" is set twice/],
    ['a: 1\ntitle: Rust: a review', 'Rust: a review', /^docs\/a.md:3: .* Put it in quotes: title: "Rust: a review"/],
    ['title: [Draft]', 'A', /^docs\/a.md:2: "title" is not a string/],
  ])('%j is read, with a warning', async (fields, title, message) => {
    const site = await load({ 'a.md': page(fields) });
    expect([site.root.firstChild.title, messages(site)]).toEqual([title, [expect.stringMatching(message)]]);
  });

  test.each([
    ['---\nAuthor: x\ndraft: true\n', /^docs\/a.md:1: front matter is never closed/],
    ['---\ntitle: T\n\nText', /^docs\/a.md:1: front matter is never closed/],
    [page('title: T\ntags: [a'), /^docs\/a.md:3: cannot read this YAML/],
    ['+++\na = 1\nb = \n+++\n', /^docs\/a.md:3: cannot read this TOML/],
    [page('draft:true'), /^docs\/a.md:2: .*a space after each colon/],
  ])('%j is an error', async (text, message) =>
    expect(await failures({ 'a.md': text })).toEqual([expect.stringMatching(message)]),
  );
});

describe('names', () => {
  onPosix('any name gives a page whose links work, in a site folder with glob characters', async () => {
    const names = ['with space', 'a#b', 'c?d', '50%', '[e] (f)', '🎉', '日本語', 'g\\h', 'constructor', '__proto__'];
    const site = join(tempFolder(), 'my [site] *{a,b}');
    const pages = names.map((name) => [
      `${name}.MD`,
      page(
        `tags: [${JSON.stringify(name)}]\n__proto__: { draft: true }`,
        `[file](<${encodeURIComponent(name.replace('\\', ''))}.txt>)`,
      ),
    ]);
    write(site, {
      ...Object.fromEntries([...pages, ...names.map((name) => [`${name.replace('\\', '')}.txt`, ''])]),
      '/meta.yaml': 'gen:\n  ignore: [nothing]',
    });
    const result = await publish(site);
    expect([
      result.site.root.children.length,
      result.site.root.allTags.length,
      messages(result),
      deadLinks(result.files, 'https://example.com/'),
    ]).toEqual([10, 10, [], []]);
    expect([{}.draft, Object.keys(result.site.find('constructor').data)]).toEqual([undefined, ['tags', '__proto__']]);
  });

  test("editors' swap and backup files are left out", async () => {
    const litter = [
      '.a.md.swp',
      'a.md~',
      '#a.md#',
      '.#a.md',
      'a.md.bak',
      'a.md.save',
      'a.md.swm',
      '~$a.docx',
      '.DS_Store',
      '/static/.DS_Store',
      '/theme/templates/layouts/file.hbs~',
    ];
    expect((await publish({ 'a.md': '', ...Object.fromEntries(litter.map((name) => [name, '{{'])) })).files).toEqual(
      (await publish({ 'a.md': '' })).files,
    );
  });

  test.skipIf(process.platform !== 'linux')('names that differ only in case are named together', async () => {
    expect(messages(await publish({ 'a.md': '', 'P.png': '', 'p.png': '' }))).toEqual([
      expect.stringMatching(/^docs\/P.png: \/P.png differs only in case from \/p.png/),
    ]);
  });

  test.each([
    'slug: ../../x',
    'slug: ..',
    'permalink: /../x',
    'permalink: /%2e%2e/x',
    'path: a\\..\\..\\x',
    'dirname: ../..',
    'aliases: [../../x]',
    'redirect_from: /a/../../x',
  ])('%s cannot leave the output', async (field) => {
    expect(await failures({ 'a.md': page(field) })).toEqual([
      expect.stringMatching(/^docs\/a.md:2: .* points outside its folder/),
    ]);
  });

  test('a tag cannot leave its folder, and a name that no disk holds is refused', async () => {
    expect((await load({ 'a.md': page('tags: [../../x, .., /]') })).root.allTags.map(({ url }) => url)).toEqual([
      '/tags/tag/',
      '/tags/x/',
      '/tags/tag-2/',
    ]);
    expect(await failures({ 'a.md': page(`slug: ${'x'.repeat(300)}`) })).toEqual([
      expect.stringMatching(/^docs\/a.md:2: .* over 255 bytes/),
    ]);
  });
});

describe('what is not a plain file', () => {
  onPosix('a dangling link, loops, a pipe and a link out of the site are each skipped with a warning', async () => {
    const [site, outside] = [makeSite({ 'a.md': '', '/shared/kept.md': '' }), makeSite({ 'private.md': '' })];
    const links = {
      'dangling.md': 'none',
      'self.md': 'self.md',
      up: '..',
      out: join(outside, 'docs'),
      inside: '../shared',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(site, 'docs', name));
    symlinkSync(outside, join(site, 'static'));
    execFileSync('mkfifo', [join(site, 'docs/pipe.md')]);
    const result = await publish(site);
    expect(titles(result.site.root.leaves)).toEqual(['A', 'Kept']);
    expect(messages(result)).toEqual(
      [
        /dangling.md: .* broken symbolic link/,
        /out: .* points outside the site/,
        /pipe.md: .* pipe/,
        /self.md: .* loop/,
        /up: .* loop/,
        /^static: .* points outside the site/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  onPosix('the content folder may be a link, and meta.yaml may not be a pipe', async () => {
    const site = tempFolder();
    symlinkSync(join(makeSite({ 'a.md': '' }), 'docs'), join(site, 'docs'));
    expect(titles((await publish(site)).site.root.children)).toEqual(['A']);
    execFileSync('mkfifo', [join(site, 'meta.yaml')]);
    expect(await failures(site)).toEqual([expect.stringMatching(/^meta.yaml: .*not a regular file/)]);
  });

  onPosix('a content folder that is a link to nothing publishes nothing in its place', async () => {
    const site = makeSite({ '/private.md': '' });
    symlinkSync('gone', join(site, 'docs'));
    expect(await failures(site)).toEqual([expect.stringContaining('the content folder "docs" does not exist')]);
  });

  onPosix('a file or folder that cannot be read is an error', async () => {
    const site = makeSite({ 'a.md': '', 'b.md': '', 'c/d.md': '' });
    await publish(site, { out: 'warm-up', cache: false });
    chmodSync(site, 0o777);
    for (const path of ['docs/b.md', 'docs/c']) chmodSync(join(site, path), 0);
    // Root may read anything, so it steps down while the content is read.
    const isRoot = process.geteuid() === 0;
    if (isRoot) process.seteuid(65_534);
    const errors = await failures(site, { cache: false }).finally(() => isRoot && process.seteuid(0));
    chmodSync(join(site, 'docs/c'), 0o755);
    expect(errors).toEqual([
      expect.stringMatching(/^docs\/c: cannot be listed: permission denied/),
      expect.stringMatching(/^docs\/b.md: cannot be read: permission denied/),
    ]);
  });

  test('a file that vanishes during the build is an error, and nothing is written', async () => {
    const site = makeSite({ 'a.md': '', 'gone.txt': '' });
    const onProgress = (step) => step === 'writing' && rmSync(join(site, 'docs/gone.txt'), { force: true });
    expect(await failures(site, { onProgress })).toEqual([
      expect.stringMatching(/^docs\/gone.txt: cannot be read: it does not exist/),
    ]);
    expect(readFolder(join(site, 'dist'))).toEqual({});
  });
});

describe('limits', () => {
  const bomb = [
    'a0: &a0 [x, x, x, x, x, x, x, x, x]',
    ...Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join(', ')}]`),
  ].join('\n');

  test.each(
    [
      [{ 'a.md': page(`text: ${'x'.repeat(2 ** 20)}`) }, /^docs\/a.md:1: front matter is over the limit of 1 MB/],
      [{ 'a.md': page(bomb) }, /^docs\/a.md:\d+: .*aliases expand to more than the limit of 100000 values/],
      [{ 'a.md': '', '/meta.yaml': bomb }, /^meta.yaml:\d+: .*aliases expand/],
      [{ 'a.md': page('a: &a [*a]') }, /^docs\/a.md:2: .*does not refer to an anchor that ends before it/],
      [{ 'a.md': page(`a: ${'['.repeat(20_000)}${']'.repeat(20_000)}`) }, /^docs\/a.md:\d+: cannot read this YAML/],
      [{ 'a.md': '', [`${'d/'.repeat(65)}a.md`]: '' }, /nested deeper than the limit of 64 levels/],
    ].map(([files, message]) => [message, files]),
  )('%s', async (message, files) => expect(await failures(files)).toEqual([expect.stringMatching(message)]));

  test('a page over 32 MB is refused, and 64 folders are not', async () => {
    const site = makeSite({ 'a.md': '', [`${'d/'.repeat(64)}a.md`]: '' });
    truncateSync(join(site, 'docs/a.md'), 32 * 2 ** 20 + 1);
    expect(await failures(site)).toEqual([expect.stringMatching(/^docs\/a.md: is over the limit of 32 MB/)]);
  });

  test('long runs of brackets, stars and quotes lose nothing without a word', async () => {
    const site = await load({
      'a.md': `${'[['.repeat(20_000)} end`,
      'b.md': `${'*a '.repeat(20_000)}end`,
      'c.md': `${'>'.repeat(20_000)} end`,
    });
    expect(site.root.children.map((node) => node.text.endsWith('end'))).toEqual([true, true, false]);
    expect(messages(site)).toEqual([expect.stringMatching(/^docs\/c.md:1: .*nesting limit of 100 levels/)]);
  });
});

test('with html: false, content cannot put script into a page', async () => {
  const svg = `data:image/svg+xml;base64,${btoa('<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>')}`;
  const text = [
    '<script>alert(1)</script>',
    '<img src=x onerror=alert(1)>',
    '[a](javascript:alert(1))',
    '[b](JaVa&#83;cript:alert(1))',
    '<javascript:alert(1)>',
    `[c](${svg}) ![d](${svg})`,
    '[e](data:text/html,<script>)',
    '[[x|<script>]]',
    '![[x" onerror="y]]',
    '## h {#a"onclick="b}',
    '> [!NOTE] <script>',
    '```"><script>\n```',
    '![" onerror="x](y "\\" onerror=\\"x")',
  ].join('\n\n');
  const { files } = await publish({ ...BARE_THEME, 'a.md': text }, { html: false });
  const nodes = nodesOf(files['a/index.html']);
  expect(
    nodes.filter(
      (node) =>
        node.nodeName === 'script' ||
        node.attrs?.some(({ name }) => name.startsWith('on')) ||
        /^(?:javascript|data):/i.test(attribute(node, 'href')),
    ),
  ).toEqual([]);
  expect(Object.keys(files).filter((file) => file.endsWith('.svg'))).toEqual([]);
});

test('the output is the same in any time zone, locale and order of files', async () => {
  const files = Object.entries({
    '/meta.yaml':
      'url: https://example.com\nlanguage: xx\ngen: { search: true, graph: true, permalinks: "/:year/:month/:day/:slug/" }',
    'a.md': page('date: 2024-03-05T23:30:00\ntags: [Ä, z, I, ı]'),
    'b.md': '+++\ndate = 2024-12-31T23:59:00\n+++\n',
    'c.md': page('date: 2024W011'),
    'Ä.md': 'Text',
    'Z.md': '',
    'İ.md': '',
  });
  const outputs = [];
  for (const [TZ, LC_ALL] of [
    ['UTC', 'C'],
    ['Pacific/Kiritimati', 'tr_TR.UTF-8'],
    ['America/Adak', 'sv_SE.UTF-8'],
  ]) {
    const site = makeSite(Object.fromEntries(files.reverse()));
    expect((await gen(site, ['build', '--strict'], { TZ, LC_ALL, LANG: LC_ALL })).code).toBe(0);
    outputs.push(readFolder(join(site, 'dist'), 'base64'));
  }
  expect(outputs.slice(1)).toEqual([outputs[0], outputs[0]]);
});
