import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SiteError } from '../../lib/index.js';
import {
  BARE_THEME,
  failures,
  gen,
  holding,
  load,
  makeSite,
  messages,
  PROJECT,
  page,
  publish,
  titles,
  urls,
} from '../support/sites.js';

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, 'Text']));
const withNav = (nav, files) => ({ ...files, '/meta.yaml': `gen:\n  nav:${nav}` });
const DRAFT = page('draft: true');

/** A tree as `Label(children)`. `>` marks a link, and `-` a node outside the navigation. */
const outline = ({ children }) =>
  children
    .map(
      (node) =>
        `${node.inNav ? '' : '-'}${node.type === 'link' ? '>' : ''}${node.shortTitle}${node.hasChildren ? `(${outline(node)})` : ''}`,
    )
    .join(' ');

const SITE = withNav(
  `
    - Getting started:
        - DNS cache: main/dns-cache.md
        - main/install.md
    - { page: guide.md, title: Handbook, children: [main/faq.md, main/install.md] }
    - reference
    - _tabs/*
    - Source: https://example.com/src
    - ...`,
  {
    ...empty('main/dns-cache.md', 'main/install.md', 'main/faq.md', 'reference/api.md', '_tabs/about.md', 'news.md'),
    'guide.md': '# Guide',
  },
);

describe('a list in meta.yaml', () => {
  test('gives each kind of entry its place, and moves no URL', async () => {
    const site = await load(SITE);
    expect([outline(site.root), messages(site)]).toEqual([
      'Getting started(DNS cache Install) Handbook(Faq >Install) Reference(Api) About >Source News',
      [],
    ]);
    const { type, url, depth, ancestors, folder, previous, next } = site.find('main/faq.md');
    expect({
      type,
      url,
      depth,
      above: titles(ancestors),
      folder: folder.url,
      previous: previous.url,
      next: next.url,
    }).toEqual({
      type: 'file',
      url: '/main/faq/',
      depth: 2,
      above: ['Home', 'Guide'],
      folder: '/main/',
      previous: '/guide/',
      next: '/reference/',
    });
    expect([site.find('guide').type, site.find('dns-cache').title, site.root.firstChild.url]).toEqual([
      'dir',
      'DNS cache',
      '/getting-started/',
    ]);
    expect(urls(site.root.query('#guide > link, [isExternal]'))).toEqual(['/main/install/', 'https://example.com/src']);
    expect(site.find('faq').graph.trails.map(titles)).toEqual([['Home', 'Guide', 'Faq']]);
  });

  test('shows in a theme that knows nothing of it, and a folder that has left the tree still lists its pages', async () => {
    const { files } = await publish(
      {
        ...SITE,
        ...BARE_THEME,
        '/theme/templates/layouts/dir.hbs': '{{join children}}',
        '/theme/templates/layouts/file.hbs': '{{join ancestors}} | {{previous}} | {{next}}',
      },
      { pedantic: true },
    );
    expect(['main/install', 'getting-started', 'tabs'].map((path) => files[`${path}/index.html`])).toEqual([
      'Home, Getting started | DNS cache | Guide',
      'DNS cache, Install',
      'About',
    ]);
  });

  test.each(['40ac902', '11c361f'])('shows in the built-in theme of release %s', async (release) => {
    const theme = join(PROJECT, 'test/release', release, 'ejected-theme');
    const html = (await publish(SITE, { theme, strict: true })).files['main/install/index.html'];
    const linksIn = (name) => new RegExp(`class="${name}".*?</nav>`, 's').exec(html)[0].match(/(?<=href=")[^"]+/g);
    expect([linksIn('crumbs'), linksIn('neighbours'), linksIn('side').slice(0, 4)]).toEqual([
      ['/', '/getting-started/'],
      ['/main/dns-cache/', '/guide/'],
      ['/getting-started/', '/main/dns-cache/', '/main/install/', '/guide/'],
    ]);
  });

  test.each([
    ['[b.md]', 'B -A(-X -Y) -C'],
    ['[a/index.md]', 'A(-X -Y) -B -C'],
    ['[a]', 'A(X Y) -B -C'],
    ['[docs/a/]', 'A(X Y) -B -C'],
    ['[c.md, ..., a/y.md]', 'C A(X) B Y'],
    ['[{ page: a/index.md, children: [..., a/x.md] }]', 'A(Y X) -B -C'],
    ['[{ More: ... }, c.md]', 'More(A(X Y) B) C'],
    ['[a/*.md, a/*, ...]', 'X Y A B C'],
    ['[{ page: a/x.md, children: [a] }, ...]', 'X(A(Y)) B C'],
    ['[{ Start: / }, { url: c.md, title: See }, { Top: "b.md#top" }, ...]', '>Start >See >Top A(X Y) B C'],
    ['[{ url: "https://example.com/", title: Out, children: [b.md] }, ...]', '>Out(B) A(X Y) C'],
  ])('%s gives %s', async (nav, expected) => {
    const site = await load(withNav(` ${nav}`, empty('a/index.md', 'a/x.md', 'a/y.md', 'b.md', 'c.md')));
    expect([outline(site.root), messages(site)]).toEqual([expected, []]);
  });

  test('comes before order and sort, which still arrange the pages of a folder/*', async () => {
    const files = { ...empty('t/a.md', 't/b.md', 'x.md'), 't/_data.yaml': 'sort: -title', 'y.md': page('order: 1') };
    expect(outline((await load(withNav(' [x.md, t/*, y.md]', files))).root)).toBe('X B A Y');
  });

  test('gives a group the URL of its folder, and never one that is taken', async () => {
    const files = {
      ...empty('guide/a.md', 'faq/index.md', 'faq/b.md', 'c.md', 'd.md', 'e.md'),
      '/static/old/index.html': '',
    };
    const nav = ' [{ Guide: [guide/a.md] }, { FAQ: [faq] }, { Old: [c.md] }, { Old: [d.md] }, { "?": [e.md] }]';
    const { site } = await publish(withNav(nav, files), { strict: true });
    expect(urls(site.root.children)).toEqual(['/guide/', '/faq/contents/', '/old/contents/', '/old-2/', '/section/']);
  });

  test('leaves links, inherited data and URLs from titles to the folders', async () => {
    const files = {
      'a/from.md': '[[note]] [x](note.md)',
      'a/_data.yaml': 'colour: red',
      ...empty('a/note.md', 'b/note.md', '2024-01-01-post.md'),
    };
    const nav = ' [{ page: b, children: [a/from.md] }, { Label: 2024-01-01-post.md }]';
    const site = await load(withNav(nav, files), { permalinks: '/:title/' });
    const { links, data } = site.find('from');
    expect([urls(links), data.colour, urls(site.root.posts)]).toEqual([['/a/note/'], 'red', ['/post/']]);
  });

  test("takes no post out of a folder's feed", async () => {
    const files = { 'blog/index.md': page('feed: true', 'Text'), ...empty('blog/2024-01-01-a.md', '2024-01-02-b.md') };
    const result = await publish(withNav(' [blog/*, { page: blog, children: [2024-01-02-b.md] }]', files));
    expect(result.files['blog/feed.xml'].match(/(?<=<title>)\w(?=<)/g)).toEqual(['A']);
  });

  test('links to generated pages and files, under a base path', async () => {
    const files = { 'a.md': page('tags: x'), 'terms.pdf': '', 'api.yaml': 'a: 1' };
    const result = await publish(withNav(' [/tags/, terms.pdf, api.yaml, a.md]', files), {
      basePath: '/b/',
      pedantic: true,
    });
    expect(urls(result.site.root.children)).toEqual(['/b/tags/', '/b/terms.pdf', '/b/api.yaml', '/b/a/']);
    expect(result.files['api.yaml']).toBe('a: 1');
  });

  test("can place a script's pages, while the script sees its folder", async () => {
    const script =
      'export default (dir, site) => site.addPage(dir, { name: "made", title: "Of " + dir.children.length });';
    const site = await load(withNav(' [d/a.md, d/made]', { 'd/a.md': '', 'd/x.gen.js': script }));
    expect([outline(site.root), messages(site)]).toEqual(['A Of 1', []]);
  });
});

describe('a Markdown file', () => {
  const files = empty('README.md', 'g/a.md', 'g/b c.md', 'g/d.md', 'z.md');
  test.each([
    [
      '# Summary\n[Intro](README.md)\n# Part\n- [`A` *b*](g/a.md)\n  - [B](g/b%20c.md)\n  - [Soon]()\n- ...\n\n[End](z.md)',
      '>Intro Part(A b(B) G(D)) End',
    ],
    [
      '# One\n- [A](g/a.md)\n## Two\n1. [B](<g/b c.md>)\n# Three\n* Four\n  * [D](./g/d.md)\n---\n- [Z](z.md)',
      'One(A Two(B)) Three(Four(D)) Z',
    ],
    [
      '---\ntitle: x\n---\n# My book\n<!-- - [A](g/a.md) -->\n%%\n- [A](g/a.md)\n%%\n- [Z](z.md)\n- [G](g/)',
      'Z G(A B C D)',
    ],
  ])('%j gives %s, and is not published', async (summary, expected) => {
    const result = await publish({ ...withNav(' SUMMARY.md', files), 'SUMMARY.md': summary });
    expect([outline(result.site.root), messages(result)]).toEqual([expected, []]);
    expect(result.site.leftOut.map(({ code }) => code)).toEqual(['nav-file']);
  });

  test('stays a page if it is the home page', async () => {
    const { root } = await load({ ...withNav(' README.md', empty('a.md')), 'README.md': 'Hello\n\n- [One](a.md)' });
    expect([root.text, outline(root)]).toEqual(['Hello One', 'One']);
  });

  test('has paths that start at its own folder, and its mistakes have their lines', async () => {
    const summary = '- [A](a.md)\n- [B](instal.md)\n- [C](javascript:alert(1))';
    const site = await load({ ...withNav(' g/toc.md', empty('g/a.md', 'g/install.md')), 'g/toc.md': summary });
    expect(messages(site)).toEqual([
      'docs/g/toc.md:2: "g/instal.md" in "nav" matches no page or folder. Did you mean "Install" (docs/g/install.md)?',
      expect.stringMatching(/^docs\/g\/toc.md:3: "javascript:alert\(1\)" in "nav" could run a script/),
    ]);
  });
});

describe('mistakes', () => {
  test('an entry that matches nothing is a warning at its own line, and its children move up', async () => {
    const nav =
      '\n    - install.md\n    - G:\n        - { page: instal.md, children: [b.md] }\n    - instal.md\n    - x.md';
    const site = await load(withNav(nav, empty('install.md', 'b.md', 'x.md')), { ignore: ['x.md'] });
    expect([outline(site.root), messages(site)]).toEqual([
      'Install G(B)',
      [
        ...[5, 6].map(
          (line) =>
            `meta.yaml:${line}: "instal.md" in "nav" matches no page or folder. Did you mean "Install" (docs/install.md)?`,
        ),
        expect.stringMatching(/^meta.yaml:7: "x.md" in "nav" is left out because /),
      ],
    ]);
  });

  test('a draft leaves no trace of its label, of its group or of its file, until drafts are shown', async () => {
    const nav =
      ' [{ Secret one: [{ Secret two: plan.md }, _drafts/*] }, { page: plan.md, title: Secret three, children: [a.md] }]';
    const files = {
      ...withNav(nav, { 'plan.md': DRAFT, 'plan.png': '', '_drafts/b.md': '', 'a.md': '' }),
      '/theme/templates/outputs/meta.json.hbs': '{{json meta}}',
    };
    const result = await publish(files, { graph: true });
    expect([
      outline(result.site.root),
      messages(result),
      holding(result.files, 'secret'),
      holding(result.files, 'plan'),
    ]).toEqual(['A', [], [], []]);
    expect(outline((await load(files, { drafts: true })).root)).toBe('Secret one(Secret two B) >Secret three(A)');
  });

  test.each([
    ['\n    - page: a.md\n      children:\n        - G: [a.md]', /^meta.yaml:5: docs\/a.md is listed inside itself/],
    ['\n    - a.md\n    - { pgae: a.md, title: A }', /^meta.yaml:4: .*unknown key "pgae". Did you mean "page"\?/],
    ['\n    - A: a.md\n      B: a.md', /^meta.yaml:3: .*Put "- " before "B"/],
    ['\n    - Empty:', /^meta.yaml:3: an entry of "nav" cannot be read/],
    ['\n    - [a.md]', /^meta.yaml:3: an entry of "nav" cannot be read/],
    [' { A: a.md }', /^meta.yaml:2: option "nav" must be a list/],
    [' NONE.md', /^meta.yaml:2: option "nav" cannot read "NONE.md"/],
  ])('%j is an error', async (nav, message) => {
    expect(await failures(withNav(nav, empty('a.md')))).toEqual([expect.stringMatching(message)]);
  });

  test('a folder whose own page is a draft loses its label, and a label without its space is no link', async () => {
    const site = await load(withNav(' [{ Secret: d }, "A:a.md"]', { 'd/index.md': DRAFT, ...empty('d/b.md', 'a.md') }));
    expect([outline(site.root), messages(site)]).toEqual(['D(B) -A', [expect.stringContaining('Put a space after')]]);
  });

  test('labels stay text, and no link runs a script', async () => {
    const nav = ` [{ "<img src=x>": [{ "<u>": a.md }] }, { X: "Java\\tScript:alert(1)" }, { Y: "data:text/html,x" }, { Z: 'https://example.com/"><i>' }]`;
    const result = await publish(withNav(nav, empty('a.md')));
    expect(
      ['<img src=x>', '<u>', 'script:', 'data:text', '"><i>'].flatMap((text) =>
        holding(result.files, text).filter((file) => file.endsWith('.html')),
      ),
    ).toEqual([]);
    expect(result.problems.map(({ code }) => code)).toEqual(['invalid-url', 'invalid-url']);
  });
});

test("a language has the first one's structure with its own titles, unless it has a nav of its own", async () => {
  const meta =
    'gen:\n  languages: { en: {}, de: {}, fr: { gen: { nav: [{ Bé: b.md }] } } }\n  nav: [{ G: [{ Label: b.md }, a.md] }, { H: [only.md] }]';
  const files = {
    ...empty('a.md', 'b.md', 'only.md', 'a.de.md', 'a.fr.md', 'b.fr.md'),
    'b.de.md': '# Zwei',
    '/meta.yaml': meta,
  };
  const site = await load(files);
  expect([site.languages.map(outline), messages(site)]).toEqual([['G(Label A) H(Only)', 'G(Zwei A)', 'Bé -A'], []]);
  expect(urls(site.root.firstChild.translations)).toEqual(['/de/g/']);
});

describe('commands', () => {
  test('gen tree and gen graph show the line that placed each node', async () => {
    const site = makeSite(
      withNav('\n    - G:\n        - Label: a.md\n    - Out: https://example.com/', {
        'a.md': '# A',
        'b.md': '',
        'u.md': page('unlisted: true'),
      }),
    );
    expect((await gen(site, ['tree'])).stdout).toBe(`Home  /
├── G  /g/  [meta.yaml:3]
│   └── Label (A)  /a/  [meta.yaml:4]
├── Out  → https://example.com/  [meta.yaml:5]
├── B  /b/  (not in nav)
└── U  /u/  (unlisted)
`);
    expect(JSON.parse((await gen(site, ['tree', '--json'])).stdout).slice(3)).toMatchObject([
      { nav: 'meta.yaml:5' },
      { inNav: false },
    ]);
    const { nodes, edges } = JSON.parse((await gen(site, ['graph', '--format', 'json'])).stdout);
    expect([nodes[2].nav, edges[1]]).toEqual(['meta.yaml:4', { from: '/g/', to: '/a/', type: 'folder' }]);
    expect((await gen(site, ['graph'])).stdout).toContain('label="Label\\n(meta.yaml:4)"');
  });

  test('gen create says nothing below a folder that opts out of the navigation', async () => {
    const site = makeSite({ 'a.md': '', 'log/index.md': page('nav: no'), '/meta.yaml': 'gen: { nav: [a.md] }' });
    expect(await gen(site, ['create', 'New', '--dir', 'log'])).toMatchObject({ code: 0, stderr: '' });
  });

  test('gen create says when its page will not be in the navigation', async () => {
    const site = makeSite(withNav(' [blog]', empty('blog/a.md', 'log/b.md')));
    const create = async (folder) =>
      (await gen(site, ['create', 'New', '--date', '2024-01-01', '--dir', folder])).stderr;
    expect([await create('blog'), await create('log')]).toEqual([
      '',
      'docs/log/2024-01-01-new.md: this page will not be in the navigation. Add "log/2024-01-01-new.md" or its folder "log" to "nav" in meta.yaml.\n',
    ]);
  });
});

test('for any site and any nav, each page is in the tree once, parents and children agree, and no URL goes', async () => {
  const FILES = [
    'index.md',
    'a.md',
    'a/index.md',
    'a/x.md',
    'a/b/y.md',
    'a/b/README.md',
    'c/z.md',
    'c/2024-01-01-p.md',
    '_t/w.md',
    'g.md',
    'g/v.md',
    'tags.md',
  ];
  const TARGETS = [
    ...FILES,
    'a',
    'a/b',
    'c',
    'g',
    '_t/*',
    'a/*',
    'c/*',
    '*',
    '...',
    '/',
    '/archive/',
    'a.md#x',
    'none',
    'https://example.com/',
  ];
  const TEXTS = [
    '',
    'Text',
    'Text',
    DRAFT,
    page('nav: false'),
    page('tags: t\nparents: [c]'),
    page('layout: archive'),
    page('layout: tags'),
    page('sort: -title'),
  ];
  const label = fc.constantFrom('A', 'B', 'C', 'G', 'Tags', 'Archive');
  const { list } = fc.letrec((tie) => ({
    list: fc.array(tie('entry'), { minLength: 1, maxLength: 4 }),
    entry: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...TARGETS),
      fc.record({ title: label, children: tie('list') }),
      fc.record({ page: fc.constantFrom(...TARGETS), title: label, children: tie('list') }, { requiredKeys: ['page'] }),
    ),
  }));
  const sites = fc.record(Object.fromEntries(FILES.map((path) => [path, fc.constantFrom(...TEXTS)])), {
    requiredKeys: [],
  });
  const theme = {
    ...BARE_THEME,
    '/theme/templates/layouts/dir.hbs': '{{join descendants}}{{graph.trails}}{{related}}',
  };
  let checked = 0;
  const property = fc.asyncProperty(sites, list, async (files, nav) => {
    const folder = makeSite({ ...theme, ...files, 'always.md': '' });
    const before = await publish(folder, { cache: false }).catch(() => fc.pre(false));
    const after = await publish(folder, { cache: false, nav }).catch((error) => {
      if (!(error instanceof SiteError) || !/^(?:.* is listed inside itself .*\n?)+$/.test(error.message)) throw error;
      return null;
    });
    if (!after) return;
    checked++;
    const { root } = after.site;
    const walk = (node) => [node, ...node.children.flatMap(walk)];
    const nodes = walk(root);
    expect(new Set(nodes).size).toBe(nodes.length);
    expect(nodes.slice(1).map((node) => nodes.indexOf(node))).toEqual(
      root.descendants.map((node) => nodes.indexOf(node)),
    );
    for (const node of nodes)
      for (const [index, child] of node.children.entries())
        expect([
          child.parent === node,
          child.depth,
          child.previousSibling === (node.children[index - 1] ?? null),
        ]).toEqual([true, node.depth + 1, true]);
    const pagesOf = (site) =>
      walk(site.root).filter(
        (node) => node.sourcePath?.endsWith('.md') && (node.markdown !== '' || node.type === 'file'),
      );
    const now = nodes.filter(({ type }) => type !== 'link').map(({ sourcePath, url }) => `${sourcePath} ${url}`);
    for (const { sourcePath, url } of pagesOf(before.site))
      expect(now.filter((each) => each === `${sourcePath} ${url}`)).toHaveLength(1);
    expect(Object.keys(after.files)).toEqual(expect.arrayContaining(Object.keys(before.files)));
    const read = [];
    for (let node = root; node; node = node.next) read.push(node);
    expect(urls(read)).toEqual(urls(nodes.filter(({ type, inNav }) => inNav && type !== 'link')));
  });
  await fc.assert(property, { seed: 25, numRuns: 300 });
  expect(checked).toBeGreaterThan(100);
}, 120_000);
