import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { loadSite } from '../../lib/index.js';
import { noise } from '../support/pictures.js';
import { makeRepository } from '../support/repository.js';
import { start, startHost } from '../support/servers.js';
import {
  BARE_THEME,
  failures,
  gen,
  hints,
  holding,
  load,
  messages,
  PNG,
  page,
  publish,
  render,
  tempFolder,
  urls,
  write,
} from '../support/sites.js';

const options = (yaml) => ({ '/meta.yaml': `gen:\n  ${yaml}` });

describe('a CSV file', () => {
  const build = (template, files) =>
    publish({
      ...BARE_THEME,
      '/theme/templates/layouts/dir.hbs': template,
      'index.md': '',
      't.csv': 'a,b\n1,2',
      ...files,
    });
  const READ = '{{#each data.t}}{{b}}{{/each}}';

  test.each([
    ['is not read', '', {}, { isPublished: true, hints: 0 }],
    ['is read', READ, {}, { isPublished: true, hints: 1 }],
    ['is read and linked by a page', READ, { 'a.md': '[t](t.csv)' }, { isPublished: true, hints: 0 }],
    [
      'is read and linked by a template',
      `${READ}{{#each attachments}}{{url}} {{/each}}`,
      {},
      { isPublished: true, hints: 0 },
    ],
    ['is named as data', READ, options('dataFiles: "*.csv"'), { isPublished: false, hints: 0 }],
    [
      'is named and linked',
      READ,
      { ...options('dataFiles: docs/t.csv'), 'a.md': '[t](t.csv)' },
      { isPublished: true, hints: 0 },
    ],
  ])('that %s', async (_, template, files, expected) => {
    const result = await build(template, files);
    expect(result.files['index.html']).toMatch(template ? /^2/ : /^$/);
    expect({ isPublished: 't.csv' in result.files, hints: hints(result).length }).toEqual(expected);
    expect(messages(result)).toEqual([]);
  });

  test('that is ragged is only an error if it is read', async () => {
    const files = { 't.csv': 'a,b\n1,2\n3' };
    expect((await build('{{length (sort attachments by="order")}}{{json data}}', files)).problems).toEqual([]);
    await expect(build(READ, files)).rejects.toThrow('docs/t.csv:3: this row has 1 value');
  });

  test('gives way to a key or a data file of its name', async () => {
    const files = { '_data.yaml': 'k: key', 'y.yaml': 'yaml', 's/k.csv': 'a\n1', 's/y.csv': 'a\n1', 's/a.md': '' };
    const result = await build('{{data.k}} {{data.y}}', files);
    expect({ html: result.files['s/index.html'], problems: result.problems }).toEqual({
      html: 'key yaml',
      problems: [],
    });
  });

  test('has its columns checked', async () => {
    const result = await build('{{#each data.t}}{{clinet}}{{/each}}', {
      't.csv': 'client\nx',
      ...options('dataFiles: t.csv'),
    });
    expect(hints(result)).toEqual([expect.stringContaining('Did you mean "client"?')]);
  });

  test('a glob in dataFiles that matches nothing is a warning', async () => {
    const result = await build('', { 's/u.csv': '', ...options('dataFiles: [u.csv]') });
    expect(messages(result)).toEqual([expect.stringMatching(/^meta\.yaml:2: .*Did you mean "\*\*\/u\.csv"\?/)]);
  });

  test('is read again after a save', async () => {
    const { folder } = await build(READ);
    const server = await start(folder, ['serve']);
    expect((await server.get('/')).text).toMatch(/^2/);
    write(folder, { 't.csv': 'a,b\n1,3' });
    await expect.poll(async () => (await server.get('/')).text).toMatch(/^3/);
  });
});

describe('pagesFrom', () => {
  const DIR = { 'work/index.md': page('pagesFrom: rows'), ...options('dataFiles: "**/*.csv"') };
  const childrenOf = async (files) => (await load({ ...DIR, ...files })).root.firstChild.children;

  test('makes a page from each row, named by its name, slug or title', async () => {
    const csv = 'Name,Slug,Title,tags,order,Markdown\none,,First,"a, b",10,*Hi*\n,two,Second,,9,\n,,Third one,,,';
    const children = await childrenOf({ 'work/rows.csv': csv, 'work/_data.yaml': 'tags: [c]' });
    expect(children.map(({ url, title, html, tags }) => ({ url, title, html, tags: tags.join() }))).toEqual([
      { url: '/work/two/', title: 'Second', html: '', tags: 'c' },
      { url: '/work/one/', title: 'First', html: '<p><em>Hi</em></p>\n', tags: 'a,b' },
      { url: '/work/third-one/', title: 'Third one', html: '', tags: 'c' },
    ]);
  });

  test.each([
    { 'rows.yaml': '- { title: A }' },
    { 'work/rows.json': '{ "items": [{ "title": "A" }] }', 'work/index.md': page('pagesFrom: rows.items') },
    { 'work/index.md': page('pagesFrom: rows\nrows: [{ title: A }]') },
    { 'work/index.md': '', 'work/_data.yaml': 'pagesFrom: rows', 'work/rows.tsv': 'title\nA' },
  ])('reads %j', async (files) => {
    expect(urls(await childrenOf({ '/meta.yaml': '', ...files }))).toEqual(['/work/a/']);
  });

  test.each([
    [
      { 'work/rows.csv': 'title\nA b\n\nC\na-B' },
      'docs/work/rows.csv:5: this row has the same name, "a-b", as docs/work/rows.csv:2.',
    ],
    [{ 'work/rows.csv': 'title,x\nA,1\n,2' }, 'docs/work/rows.csv:3: this row has no "name", "slug" or "title"'],
    [{ 'work/rows.csv': 'title,x\nA,1\nB' }, 'docs/work/rows.csv:3: this row has 1 value'],
    [{ 'work/rows.csv': 'name\n../x' }, 'docs/work/rows.csv:2: this row has the name "../x", which points outside'],
    [{ 'work/rows.csv': 'name\na', 'work/a.md': '' }, 'docs/work/rows.csv:2'],
    [
      { 'work/rows.yaml': '[{ name: a }, { name: a }]' },
      'item 2 has the same name, "a", as item 1 of docs/work/rows.yaml',
    ],
    [{ 'work/rows.yaml': 'a: b' }, 'docs/work/index.md:2: "pagesFrom" needs a list'],
    [
      { 'work/rosw.csv': '' },
      'docs/work/index.md:2: "pagesFrom" refers to "rows", but this folder has no data with that name. Did you mean "rosw"?',
    ],
    [{ 'work/rows.csv': '', 'work/index.md': page('pagesFrom: rows.csv') }, 'Did you mean "rows"?'],
  ])('%j is an error', async (files, message) => {
    expect(await failures({ ...DIR, '/meta.yaml': '', ...files })).toEqual([expect.stringContaining(message)]);
  });

  test('a problem in a page is reported at its row', async () => {
    const result = await publish({ ...DIR, 'work/rows.csv': 'title,markdown\nA,\nB,[x](none.md)' });
    expect(messages(result)).toEqual([expect.stringMatching(/^docs\/work\/rows\.csv:3: link "none\.md"/)]);
  });

  test('a draft row and its image stay private, or the published file is a warning', async () => {
    const files = {
      ...DIR,
      'work/rows.csv': 'title,draft,cover\nA,no,a.png\nZebra,TRUE,zebra.png',
      'work/a.png': PNG,
      'work/zebra.png': PNG,
    };
    const result = await publish(files);
    expect([holding(result.files, 'zebra'), 'work/a.png' in result.files]).toEqual([[], true]);
    expect(messages(await publish({ ...files, '/meta.yaml': '' }))).toEqual([
      expect.stringMatching(/^docs\/work\/rows\.csv:3: this row is a draft, but the whole file is published/),
    ]);
  });

  test.each(['work/index.md', 'work.md'])('the rows of the draft %s are not published', async (path) => {
    const files = {
      'a.md': '',
      [path]: page('pagesFrom: rows\ndraft: true'),
      'rows.yaml': '- { title: Zebra, cover: /zebra.png }',
      'zebra.png': PNG,
    };
    const result = await publish(files);
    expect({ leaks: holding(result.files, 'zebra'), problems: result.problems }).toEqual({ leaks: [], problems: [] });
    expect((await publish(files, { drafts: true })).files).toHaveProperty(['work/zebra/index.html']);
  });

  test('a translated file that makes no pages is a hint', async () => {
    const files = { 'work/rows.csv': 'name\na', 'work/rows.de.csv': 'name\na', 'work/index.de.md': '' };
    const result = await publish({ ...DIR, ...files, ...options('dataFiles: "**/*.csv"\n  languages: [en, de]') });
    expect(hints(result)).toEqual([expect.stringMatching(/^docs\/work\/rows\.de\.csv: no pages are generated/)]);
  });

  test('a column in another letter case is suggested for sort', async () => {
    const files = { 'work/rows.csv': 'name,Year\na,1', 'work/index.md': page('pagesFrom: rows\nsort: -year') };
    expect(messages(await publish({ ...DIR, ...files }))).toEqual([expect.stringContaining('Did you mean "Year"?')]);
  });

  test('each language has its own rows, and scripts see the pages', async () => {
    const { files } = await publish({
      ...BARE_THEME,
      '/theme/templates/layouts/file.hbs': '{{title}} {{join translations}} {{data.seen}}',
      ...options('dataFiles: work/rows.csv\n  languages: [en, de]'),
      'work/index.md': page('pagesFrom: rows'),
      'work/index.de.md': page('pagesFrom: rows'),
      'work/rows.csv': 'name,title\na,Bridge',
      'work/rows.de.csv': 'name,title\na,Brücke',
      'work/a.gen.js': 'export default (dir, site) => site.set(dir.firstChild, { seen: 1 });',
    });
    expect(files['de/work/a/index.html']).toBe('Brücke Bridge 1');
    expect(Object.keys(files).filter((file) => file.endsWith('.csv'))).toEqual([]);
  });
});

describe('gitDates', () => {
  function history() {
    const repository = makeRepository({ ...options('gitDates: true') });
    const commit = (day, files) => repository.commit(files, `--date=2024-01-${day}T23:30:00+02:00`);
    commit('01', { 'old.md': 'old', 'für dich.md': 'text', 'edited.md': 'a', 'own.md': page('updated: 2020-01-01') });
    commit('02', { 'edited.md': 'b' });
    mkdirSync(join(repository.folder, 'docs/sub'));
    repository.git('mv', 'docs/old.md', 'docs/sub/moved.md');
    commit('03', { 'new.md': 'new' });
    return { ...repository, commit };
  }
  const datesOf = async (folder) => {
    const site = await loadSite(folder, { cache: false });
    const dates = site.root.leaves.map(({ name, updated }) => [name, updated && String(updated)]);
    return { dates: Object.fromEntries(dates), warnings: messages(site) };
  };

  test('a page has the date of the last commit that changed its text', async () => {
    const { folder } = history();
    expect(await datesOf(write(folder, { 'untracked.md': '' }))).toEqual({
      dates: {
        moved: '2024-01-01',
        'für dich': '2024-01-01',
        edited: '2024-01-02',
        new: '2024-01-03',
        own: '2020-01-01',
        untracked: null,
      },
      warnings: [],
    });
  });

  test('an edit on another branch follows the rename', async () => {
    const { folder, git, commit } = history();
    git('checkout', '-qb', 'side', 'HEAD~1');
    commit('04', { 'old.md': 'old and more' });
    git('checkout', '-q', 'main');
    git('merge', '-q', '--no-edit', 'side');
    expect((await datesOf(folder)).dates.moved).toBe('2024-01-04');
  });

  test('a shallow clone gives a warning, and only the dates that are certain', async () => {
    const clone = tempFolder();
    execFileSync('git', ['clone', '-q', '--depth=2', pathToFileURL(history().folder).href, clone]);
    expect(await datesOf(clone)).toEqual({
      dates: { moved: null, 'für dich': null, edited: null, new: '2024-01-03', own: '2020-01-01' },
      warnings: [expect.stringMatching(/^meta\.yaml:2: the repository is a shallow clone.*fetch-depth: 0/)],
    });
  });

  test('without a repository or without git, there is a warning', async () => {
    expect(messages(await load({ ...options('gitDates: true'), 'a.md': '' }))).toEqual([
      expect.stringContaining('the content is not in a git repository'),
    ]);
    expect((await gen(history().folder, ['check'], { PATH: '' })).stderr).toContain('git is not installed');
  });

  test('the built-in theme does not call a post updated on the day it was written', async () => {
    const { folder, commit } = history();
    commit('05', {
      '2024-01-04-late.md': 'a',
      '2024-01-05-same.md': 'b',
      '2024-01-06-early.md': 'c',
      '/meta.yaml': 'url: https://example.com\ngen: { gitDates: true }',
    });
    const { files } = await publish(folder);
    expect(['late', 'same', 'early'].filter((name) => files[`${name}/index.html`].includes('Updated'))).toEqual([
      'late',
    ]);
    expect(files['sitemap.xml']).toContain('/early/</loc><lastmod>2024-01-06<');
  });

  test('serve shows a new commit, and host fetches the history', async () => {
    const { folder, commit } = history();
    const host = await startHost(tempFolder(), ['--repo', pathToFileURL(folder).href]);
    expect((await host.get('/sub/moved/')).text).toContain('datetime="2024-01-01"');
    expect(host.log()).not.toContain('shallow');
    const server = await start(write(folder, { 'new.md': 'newer' }), ['serve']);
    expect((await server.get('/new/')).text).toContain('datetime="2024-01-03"');
    commit('09');
    await expect.poll(async () => (await server.get('/new/')).text).toContain('datetime="2024-01-09"');
  });
});

test("a photo's date is when it was taken", async () => {
  const photo = (IFD2, format = 'jpeg') =>
    noise(8, 8)
      .withExif({ IFD0: { DateTime: '2030:01:01 00:00:00' }, IFD2 })
      .toFormat(format)
      .toBuffer();
  const template = '{{#each (sort root.attachments by="date")}}{{name}}={{date.iso}} {{/each}}';
  const { html } = await render(template, {
    ...options('timezone: Europe/Berlin'),
    'b.jpg': await photo({ DateTimeOriginal: '2021:06:01 12:00:00' }),
    'c.webp': await photo({ DateTimeOriginal: '2020:06:01 12:00:00', OffsetTimeOriginal: '-05:00' }, 'webp'),
    'd.png': await photo({ DateTimeDigitized: '2019:01:01 08:00:00' }, 'png'),
    'e.jpg': await photo({ DateTimeOriginal: '0000:00:00 00:00:00' }),
    'f.jpg': 'not an image',
  });
  expect(html).toBe('d=2019-01-01T08:00:00+01:00 c=2020-06-01T12:00:00-05:00 b=2021-06-01T12:00:00+02:00 e= f= ');
});

test('sourceFile is for helpers and scripts, and not for templates', async () => {
  const helpers =
    'import { readFileSync } from "node:fs"; export const read = (node) => readFileSync(node.sourceFile, "utf8");';
  const files = { 'a.md': 'text', 'b.txt': 'attached', '/theme/helpers.js': helpers };
  const { html, warnings } = await render('{{read this}} {{read root.attachments.[0]}} [{{sourceFile}}]', files);
  expect(html).toBe('text attached []');
  expect(warnings).toEqual([expect.stringContaining('only scripts and helpers can read "sourceFile"')]);
});
