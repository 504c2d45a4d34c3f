import { join, posix } from 'node:path';
import { parseFeed } from '@rowanmanning/feed-parser';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import * as library from '../lib/index.js';
import { COMMANDS, COMMON_FLAGS } from '../src/cli/commands.ts';
import { BUILT_IN_HELPERS } from '../src/render/helpers/built-in.ts';
import { DEFAULT_OPTIONS } from '../src/source/options/options.ts';
import { DATE_PROPERTIES } from '../src/tree/core/public-names.ts';
import { GRAPH_PROPERTIES } from '../src/tree/graph.ts';
import { NODE_PROPERTIES } from '../src/tree/node.ts';
import { browserTest, openTab } from './support/browser.js';
import { deadLinks } from './support/html.js';
import { fences, patternOf, read, squeeze } from './support/manual.js';
import { noise } from './support/pictures.js';
import { startHost } from './support/servers.js';
import { BARE_THEME, gen, load, makeSite, PROJECT, page, publish, readFolder } from './support/sites.js';

/** The code blocks of a page that name a file after their language. */
const filesIn = (path) =>
  Object.fromEntries(
    fences(read(path))
      .filter((fence) => fence.path && !fence.path.startsWith('dist/'))
      .map((fence) => [`/${fence.path}`, fence.code]),
  );
const SAMPLE = readFolder(join(PROJECT, 'sample/site/docs'));
/** The pages of the manual, except those that guides.test.js follows. */
const PAGES = Object.entries(readFolder(join(PROJECT, 'docs'))).filter(([path]) =>
  /^(?!guides\/|recipes\/).*\.md$/.test(path),
);

test("the manual's GitHub workflow keeps dot-files, with an action that knows how", () => {
  const workflow = parseYaml(
    fences(read('docs/publishing/deploying.md')).find(({ path }) => path?.startsWith('.github/')).code,
  );
  const upload = workflow.jobs.publish.steps.find(({ uses }) => uses?.startsWith('actions/upload-pages-artifact'));
  expect(Number(upload.uses.split('@v')[1])).toBeGreaterThanOrEqual(5);
  expect(upload.with).toEqual({ path: 'dist', 'include-hidden-files': true });
});

describe('the reference', () => {
  const missing = (path, names) => [...names].filter((name) => !new RegExp(`\`#?${name}[\` (]`).test(read(path)));

  test('has every property of a node, and templates may read exactly those', async () => {
    const { root } = await load({ 'a.md': '' });
    const gettersOf = (object) =>
      Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object)))
        .filter(([, { get }]) => get)
        .map(([name]) => name);
    expect([new Set(gettersOf(root)), new Set(gettersOf(root.graph))]).toEqual([
      new Set([...NODE_PROPERTIES, 'sourceFile']),
      GRAPH_PROPERTIES,
    ]);
    const graphNames = [...GRAPH_PROPERTIES].map((name) => `graph.${name}`);
    expect(missing('docs/reference/node.md', [...NODE_PROPERTIES, ...graphNames, ...DATE_PROPERTIES])).toEqual([]);
  });

  test('has every helper, and none has the name of a property', () => {
    expect(missing('docs/reference/helpers.md', BUILT_IN_HELPERS.keys())).toEqual([]);
    expect([...BUILT_IN_HELPERS.keys()].filter((name) => NODE_PROPERTIES.has(name))).toEqual([]);
  });

  test('has every option, command, flag and export', () => {
    expect(missing('docs/reference/options.md', Object.keys(DEFAULT_OPTIONS))).toEqual([]);
    const flags = [...COMMON_FLAGS, ...COMMANDS.flatMap((command) => command.flags)].flatMap(([flag]) =>
      flag.match(/(?<!\S)--?[a-z-]+/g),
    );
    expect(
      missing('docs/reference/commands.md', [...flags, ...COMMANDS.map(({ usage }) => `gen ${usage.split(' ')[0]}`)]),
    ).toEqual([]);
    expect(missing('docs/reference/library.md', Object.keys(library))).toEqual([]);
  });

  test('has every file of the built-in theme, and that has every word that it uses', () => {
    const theme = readFolder(join(PROJECT, 'theme'));
    const words = Object.values(theme).flatMap((text) => text.match(/(?<=\bt ")\w+/g) ?? []);
    expect(words.filter((word) => !theme['words/en.yaml'].includes(`${word}:`))).toEqual([]);
    expect(
      missing(
        'docs/themes/built-in.md',
        Object.keys(theme)
          .filter((path) => !path.startsWith('words/'))
          .map((path) => posix.basename(path, '.hbs')),
      ),
    ).toEqual([]);
  });
});

/** Builds strictly, and expects no finding in any template. Some examples link to pages that they do not include. */
async function publishChecked(files) {
  const result = await publish(files, { strict: true });
  expect(
    result.problems.filter(({ path, code }) => path?.endsWith('.hbs') && !/^broken-|^missing-image/.test(code)),
  ).toEqual([]);
  return result;
}

describe('the examples', () => {
  const RECIPE_SITE = {
    'about.md': '',
    'blog/2023-12-01-one.md': page('tags: [rust]'),
    'blog/2024-02-01-two.md': page('tags: [rust]\nparents: [About]', '## Start\n### Tools'),
    'blog/2024-03-01-three.md': '',
    'trips/alps/index.md': '',
    'trips/alps/lake.jpg': '',
    'trips/alps/map.pdf': '',
  };
  const recipes = [
    ...read('docs/themes/recipes.md').split('\n## ').slice(1),
    ...read('README.md')
      .split('\n## ')
      .filter((part) => part.includes('```hbs')),
  ];

  test.each(recipes.map((text) => [text.split('\n')[0], text]))('%s gives what its page says', async (_, text) => {
    const [template, html] = ['hbs', 'html'].map(
      (wanted) => fences(text).find(({ language }) => language === wanted).code,
    );
    const { files } = await publishChecked({
      ...RECIPE_SITE,
      ...filesIn('docs/themes/recipes.md'),
      ...BARE_THEME,
      '/theme/templates/layouts/file.hbs': template,
    });
    expect(squeeze(files['blog/two/index.html'])).toBe(squeeze(html));
  });

  /** Builds each `dist/` block of a page from the named blocks above it. A later block replaces one of the same name. */
  async function resultsIn(path) {
    const theme = path.endsWith('built-in.md') ? {} : BARE_THEME;
    const files = {
      ...theme,
      'index.md': '',
      'trips/alps/lake.jpg': await noise().jpeg().toBuffer(),
      'owls.mp3': 'sound',
    };
    const results = [];
    for (const { path: name, code } of fences(read(path)).filter((fence) => fence.path)) {
      if (!name.startsWith('dist/')) files[`/${name}`] = code;
      else results.push({ name, shown: code, built: (await publishChecked(files)).files[name.slice('dist/'.length)] });
    }
    return results;
  }

  const withResults = PAGES.filter(([, text]) => /^```\w+ title="dist\//m.test(text));

  test.each(withResults.map(([path]) => path))('each result in %s is what its example builds', async (path) => {
    for (const { shown, built } of await resultsIn(`docs/${path}`)) {
      expect(squeeze(built)).toMatch(patternOf(shown));
    }
  });

  const pages = PAGES.filter(([, text]) => text.includes('```hbs'));
  const templatesIn = (text) => fences(text).filter(({ language }) => language === 'hbs');
  /** The checker's findings in a template, in a site with the files of its page. */
  const findingsIn = async (path, { path: name = 'theme/templates/layouts/file.hbs', code }, files = {}) => {
    const site = await load({ 'a.md': '', ...filesIn(`docs/${path}`), ...files, [`/${name}`]: code });
    return site.problems.filter((problem) => problem.path === name).map(library.formatProblem);
  };

  test.each(pages.filter(([path]) => path !== 'themes/checking.md'))(
    'no template in %s gives a finding',
    async (path, text) => {
      for (const template of templatesIn(text)) expect(await findingsIn(path, template), template.code).toEqual([]);
    },
  );

  test('each gen template in the table of other generators renders without a problem', async () => {
    const cells = read('docs/themes/comparison.md').match(/(?<=\*\*gen:\*\* `)[^`]+(?=` \|$)/gm);
    const template = cells.map((cell) => (cell.startsWith('{{') ? cell : `{{#if ${cell}}}…{{/if}}`)).join('\n');
    await publishChecked({ ...SAMPLE, '/theme/templates/layouts/file.hbs': template });
    expect(cells.length).toBeGreaterThan(30);
  });

  test("the checker's findings are what its page says", async () => {
    const text = read('docs/themes/checking.md');
    const [[branch, menu], shown] = [templatesIn(text), fences(text).filter(({ language }) => language === 'text')];
    const base = { ...menu, path: 'theme/templates/layouts/base.hbs' };
    const lines = (index) => shown[index].code.trim().split('\n');
    expect(await findingsIn('themes/checking.md', branch)).toEqual(lines(0));
    expect(await findingsIn('themes/checking.md', base)).toEqual(expect.arrayContaining(lines(1)));
  });

  test('the recipes for feeds are read by a feed parser', async () => {
    const [json, rss, podcast] = (await resultsIn('docs/themes/outputs.md')).map(({ built }) => built);
    const item = { title: 'Owls & "others"', published: new Date('2024-03-05') };
    expect(JSON.parse(json).items).toMatchObject([
      { title: item.title, content_html: '<p>They fly <em>quietly</em>.</p>\n' },
    ]);
    for (const xml of [rss, podcast]) {
      new SaxesParser({ xmlns: true }).write(xml).close();
      expect(parseFeed(xml).items).toMatchObject([item]);
    }
    expect(parseFeed(podcast).items[0].media).toMatchObject([
      { url: 'https://example.com/owls.mp3', length: 5, type: 'audio' },
    ]);
  });

  browserTest('the search box of a theme of your own finds a page under a base path', async () => {
    const site = makeSite({
      ...BARE_THEME,
      ...filesIn('docs/themes/search.md'),
      'a.md': 'An albatross',
      '/meta.yaml': 'gen: { search: true, basePath: /x/ }',
    });
    const [{ origin }, tab] = [await startHost(site), await openTab()];
    await tab.goto(`${origin}/x/`);
    await tab.fill('#search input', 'albatross');
    expect(await tab.getAttribute('#search li a', 'href')).toBe('/x/a/');
  });

  test('the tutorial gives a whole theme', async () => {
    const { files } = await publishChecked({ ...SAMPLE, ...filesIn('docs/themes/tutorial.md') });
    expect(deadLinks(files, 'https://example.com/')).toEqual([]);
    expect(squeeze(files['tags/graph/index.html'])).toContain(
      '<a href="/tags/">Tags</a>/ graph</nav><main><h1>graph</h1><h2><a href="/blog/one-post-two-places/">',
    );
  });

  const sessions = PAGES.flatMap(([, text]) => fences(text).filter(({ language }) => language === 'console'));

  test.each(sessions.map(({ code }) => code.split('\n')))(
    '%s prints what the manual says',
    async (command, ...printed) => {
      const words = command.slice('$ gen '.length).match(/(?<=')[^' ][^']*(?=')|[^' ]+/g);
      expect(await gen(makeSite(SAMPLE), words)).toEqual({ code: 0, stdout: printed.join('\n'), stderr: '' });
    },
  );

  test('the text of a new post is what its page says', async () => {
    const site = makeSite({ 'a.md': '', ...filesIn('docs/reference/commands.md') });
    const { stdout } = await gen(site, ['create', 'A: b', '--date', '2024-03-05']);
    expect(readFolder(site)[stdout.trim()]).toBe('---\ntitle: "A: b"\ntags: [log]\n---\n\nWritten on March 5, 2024.\n');
  });

  test.each([
    ['manual', 'guide/linking', '<a href="/guide/linking/" aria-current="page">Linking</a>'],
    [
      'catalogue',
      'blog/one-post-two-places',
      '<a href="/guide/">Guide</a>›<a href="/guide/linking/">Linking</a>› One post',
    ],
  ])('the %s theme is three templates, and builds', async (name, path, html) => {
    const theme = join(PROJECT, 'examples', name);
    const { files } = await publish(SAMPLE, { theme, strict: true });
    expect([
      Object.keys(readFolder(theme)).map((file) => posix.basename(file)),
      deadLinks(files, 'https://example.com/'),
    ]).toEqual([['base.hbs', 'dir.hbs', 'file.hbs'], []]);
    expect(squeeze(files[`${path}/index.html`])).toContain(html);
  });
});

describe("the manual's own site", () => {
  test('passes gen check, with no hint either', async () => {
    expect(await gen(PROJECT, ['check', '--pedantic'])).toMatchObject({ code: 0, stderr: '' });
  });

  test('has every page in its navigation, and in the README', async () => {
    const { root } = await library.loadSite(PROJECT, { cache: false });
    const files = root.query('file');
    expect(files.filter(({ inNav }) => !inNav).map(({ sourcePath }) => sourcePath)).toEqual([]);
    expect(
      files.map(({ sourcePath }) => sourcePath).filter((path) => !read('README.md').includes(`(docs/${path})`)),
    ).toEqual([]);
  });
});
