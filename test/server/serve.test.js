import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { editAtRandom } from '../support/edits.js';
import { INSTALLED_GEN, siteWithGen } from '../support/installation.js';
import { IS_WINDOWS } from '../support/platform.js';
import { start } from '../support/servers.js';
import {
  BARE_THEME,
  gen,
  makeSite,
  PROJECT,
  page,
  publish,
  seededRandom,
  tempFolder,
  write,
} from '../support/sites.js';

const withoutScript = (html) => html.replace(/<script src="\/-\/live\.js"[^>]*><\/script>/, '');

test('answers as a real host would, from routes alone', async () => {
  const site = makeSite({
    'a.md': '',
    'b.md': '',
    'c.md': '',
    'clip.mp4': '0123456789',
    'private.json': '1',
    '404.md': 'Lost',
    '/meta.yaml': 'gen: { basePath: /x/, pageSize: 1 }',
  });
  const { get, status } = await start(site, ['serve']);
  expect(await get('/')).toMatchObject({ status: 301, headers: { location: '/x/' } });
  expect(await get('/x/a?q=1')).toMatchObject({ status: 301, headers: { location: '/x/a/?q=1' } });
  expect(await get('/x/assets/main.css?v=1')).toMatchObject({
    status: 200,
    headers: { 'content-type': 'text/css; charset=utf-8' },
  });
  expect(await get('/x/clip.mp4', { headers: { range: 'bytes=2-4' } })).toMatchObject({
    status: 206,
    text: '234',
    headers: { 'content-type': 'video/mp4', 'content-range': 'bytes 2-4/10' },
  });
  expect(await get('/x/none/')).toMatchObject({ status: 404, text: expect.stringContaining('Lost') });
  expect([await status('/x/page/3/'), await status('/x/page/4/'), await status('/x/page/3')]).toEqual([200, 404, 301]);
  for (const path of [
    '/a/',
    '/x/a.md',
    '/x/private.json',
    '/x/../meta.yaml',
    '/x/%2e%2e/meta.yaml',
    '/x/docs/a.md',
    '/x/%',
    '//x/a',
  ])
    expect(await status(path), path).toBe(404);
  expect([
    (await get('/x/', { headers: { host: 'example.com' } })).status,
    (await get('/x/', { method: 'POST' })).status,
    existsSync(join(site, 'dist')),
  ]).toEqual([403, 405, false]);
});

test('takes the next port when the default is busy, but not when one was named, and stops on Ctrl+C', async () => {
  const site = makeSite({ 'a.md': '' });
  const [first, second] = [await start(site, ['serve'], { port: [] }), await start(site, ['serve'], { port: [] })];
  const port = new URL(first.origin).port;
  expect(Number(new URL(second.origin).port)).toBeGreaterThan(Number(port));
  expect(await gen(site, ['serve', '-p', port])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('another program is using the port'),
  });
  first.child.kill('SIGINT');
  // On Windows, one process cannot send Ctrl+C to another, and `kill` ends it at once.
  expect(await first.exited).toBe(IS_WINDOWS ? null : 0);
});

test('sees every kind of change', async () => {
  const site = makeSite({ 'a.md': 'one' });
  const { text, status } = await start(site, ['serve']);
  const sees = (files, path, expected) => write(site, files) && expect.poll(() => text(path)).toContain(expected);
  await sees({ 'a.md': 'two' }, '/a/', 'two');
  renameSync(join(write(site, { '.a.md.tmp': 'by rename' }), 'docs/.a.md.tmp'), join(site, 'docs/a.md'));
  await sees({}, '/a/', 'by rename');
  await sees({ 'x/y/z/new.md': 'deep' }, '/x/y/z/new/', 'deep');
  await sees({ 'x/y/z/new.md': 'deeper' }, '/x/y/z/new/', 'deeper');
  renameSync(join(site, 'docs/x'), join(site, 'docs/moved'));
  await expect.poll(() => status('/x/y/z/new/')).toBe(404);
  await sees({ 'moved/y/z/new.md': 'after the move' }, '/moved/y/z/new/', 'after the move');
  rmSync(join(site, 'docs/moved'), { recursive: true });
  await sees({ 'moved/y/z/new.md': 'remade' }, '/moved/y/z/new/', 'remade');
  await sees({ 'moved/y/z/new.md': 'still watched' }, '/moved/y/z/new/', 'still watched');
  await sees({ '/meta.yaml': 'title: Renamed' }, '/', 'Renamed');
  await sees({ '/static/s.txt': 'static' }, '/s.txt', 'static');
  await sees({ '/assets/s.css': 'a{}' }, '/assets/s.css', 'a{}');
  await sees(
    {
      '/theme/templates/layouts/file.hbs': '{{word 1}}',
      '/theme/helpers.js': 'export { word } from "./word.js";',
      '/theme/word.js': 'export const word = () => "first";',
    },
    '/a/',
    'first',
  );
  await sees({ '/theme/word.js': 'export const word = () => "second";' }, '/a/', 'second');
  await sees({ 's.gen.js': 'export default (dir, site) => site.addFile("/made.txt", "v1");' }, '/made.txt', 'v1');
  await sees({ 's.gen.js': 'export default (dir, site) => site.addFile("/made.txt", "v2");' }, '/made.txt', 'v2');
  rmSync(join(site, 'docs'), { recursive: true });
  await expect.poll(() => status('/a/')).not.toBe(200);
  mkdirSync(join(site, 'docs'));
  await sees({ 'index.md': 'again' }, '/', 'again');
});

/** Previews a site with a gen whose `@parcel/watcher` is this code. */
async function startWithWatcher(files, code) {
  const site = siteWithGen(
    { ...BARE_THEME, ...files, '/node_modules/@parcel/watcher/index.js': code },
    { without: ['@parcel'] },
  );
  return { site, ...(await start(site, ['serve'], { command: INSTALLED_GEN, env: { NODE_PATH: '' } })) };
}

test('finds the changes whose events the watcher lost', async () => {
  const { site, text, status } = await startWithWatcher(
    { 'a.md': 'Old', 'b.md': 'Old', 'gone.md': '' },
    `const real = require(${JSON.stringify(join(PROJECT, 'node_modules/@parcel/watcher'))});
    exports.subscribe = (folder, tell, options) =>
      real.subscribe(folder, (error, events) => tell(error, events.filter(({ path }) => path.endsWith('a.md'))), options);`,
  );
  rmSync(join(site, 'docs/gone.md'));
  write(site, { 'b.md': 'New', 'new.md': '', 'a.md': 'New' });
  await expect.poll(() => text('/b/')).toContain('New');
  expect([await status('/new/'), await status('/gone/')]).toEqual([200, 404]);
});

test("without the watcher's optional part, it says so and still follows the disk", async () => {
  const { site, text, log } = await startWithWatcher({ 'a.md': 'Old' }, 'throw new Error("No prebuild");');
  expect(log()).toContain('Reinstall gen without --omit=optional');
  for (const [files, path, shown] of [
    [{ 'a.md': 'New' }, '/a/', 'New'],
    [{ 'deep/b.md': 'Added' }, '/deep/b/', 'Added'],
    [{ '/static/c.txt': 'Static' }, '/c.txt', 'Static'],
    [
      { '/theme/helpers.js': 'export const x = () => "One";', '/theme/templates/layouts/file.hbs': '{{x}}{{meta.y}}' },
      '/a/',
      'One',
    ],
    [{ '/theme/helpers.js': 'export const x = () => "Two";' }, '/a/', 'Two'],
    [{ '/meta.yaml': 'y: Three' }, '/a/', 'TwoThree'],
  ]) {
    write(site, files);
    await expect.poll(() => text(path)).toContain(shown);
  }
});

test('follows a site folder that is replaced as a whole, and its .gitignore', async () => {
  const top = makeSite({ '/site/a.md': 'Old', '/next/a.md': 'New', '/next/b.md': '', '/next/.gitignore': '' });
  const { text, status } = await start(join(top, 'site'), ['serve']);
  renameSync(join(top, 'site'), join(top, 'old'));
  renameSync(join(top, 'next'), join(top, 'site'));
  await expect.poll(() => text('/a/')).toContain('New');
  write(top, { '/site/.gitignore': 'b.md' });
  await expect.poll(() => status('/b/')).toBe(404);
});

test('does not reload for what tools write below dot-folders, also in a site folder with brackets', async () => {
  const site = write(join(tempFolder(), '[blog]'), {
    '/a.md': 'Old',
    '/.git/index': '',
    '/.obsidian/workspace.json': '',
  });
  const { text } = await start(site, ['serve']);
  const version = async () => Number(/data-version="(\d+)"/.exec(await text('/a/'))[1]);
  const before = await version();
  write(site, { '/.git/index': '1', '/.git/HEAD': '', '/.obsidian/workspace.json': '1', '/dist/a.html': '' });
  // Long enough for a reload of its own, which a save at the same moment would have shared.
  await sleep(700);
  expect(await version()).toBe(before);
  write(site, { '/a.md': 'New' });
  await expect.poll(version).toBeGreaterThan(before);
});

browserTest('a redirect keeps the query and the fragment', async () => {
  const [{ origin }, tab] = [await start(makeSite({ 'a.md': page('aliases: [/old/]') }), ['serve']), await openTab()];
  await tab.goto(`${origin}/old/?q=1#part`, { waitUntil: 'commit' });
  await expect.poll(() => tab.url()).toBe(`${origin}/a/?q=1#part`);
});

test('scripts start afresh on each load, and one that fails late does not end the server', async () => {
  const script =
    'import word from "./word.cjs";\nconst all = [];\nexport default (dir, site) => { all.push(word + dir.firstChild.text); site.addFile("/x.txt", all.join()); };';
  const site = makeSite({ 'a.md': '1', 'word.cjs': 'module.exports = "a";', 's.gen.js': script });
  const { text, log } = await start(site, ['serve']);
  write(site, {
    'a.md': '2',
    'word.cjs': 'module.exports = "b";',
    'late.gen.js': 'export default () => {\n  Promise.reject(new Error("late"));\n};',
  });
  await expect.poll(log).toContain('docs/late.gen.js:2: late');
  await expect.poll(() => text('/x.txt')).toBe('b2');
});

test('finds a content folder outside the site once it is there', async () => {
  const folder = makeSite({ '/site/meta.yaml': 'gen: { content: ../elsewhere }' });
  const { text } = await start(folder, ['serve', 'site']);
  write(folder, { '/elsewhere/a.md': 'Found' });
  await expect.poll(() => text('/a/')).toContain('Found');
});

test('sees a checkout that changes 1,000 files at once', async () => {
  const version = (word) =>
    Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`d${index % 20}/p${index}.md`, `# ${word}`]));
  const site = makeSite({
    ...BARE_THEME,
    ...version('Old'),
    '/theme/templates/layouts/dir.hbs': '{{length (query "[title=New]")}};',
  });
  const { text } = await start(site, ['serve']);
  write(site, version('New'));
  await expect.poll(() => text('/')).toMatch(/^1000;/);
});

test('starts on a broken site, shows the lines in the terminal too, and recovers', async () => {
  const site = makeSite({ 'a.md': page('title: T\ntags: [x'), '/meta.yaml': 'gen:\n  content: none' });
  const { get, log, text } = await start(site, ['serve']);
  expect(await get('/')).toMatchObject({ status: 500, text: expect.stringContaining('meta.yaml:2') });
  write(site, { '/meta.yaml': '' });
  await expect.poll(log).toMatch(/docs\/a.md:3: .*\n {2}1 \| ---\n {2}2 \| title: T\n> 3 \| tags: \[x/);
  write(site, { 'a.md': 'Mended' });
  await expect.poll(() => text('/a/')).toContain('Mended');
});

test('after any edit, every page equals a fresh build', async () => {
  const [site, random] = [makeSite({ 'index.md': 'Home' }), seededRandom(5)];
  const { get } = await start(site, ['serve']);
  const out = makeSite({});
  let known = [];
  for (let step = 0; step < 40; step++) {
    editAtRandom(site, random, step);
    const { '.gen-manifest': _, ...files } = (
      await publish(site, { out, drafts: true, future: true, minify: false, cache: false })
    ).files;
    known = [...new Set([...known, ...Object.keys(files)])];
    const served = async () => {
      const responses = await Promise.all(known.map(async (file) => [file, await get(`/${file}`)]));
      return Object.fromEntries(
        responses.filter(([, { status }]) => status !== 404).map(([file, { text }]) => [file, withoutScript(text)]),
      );
    };
    await expect.poll(served, { message: `step ${step}` }).toEqual(files);
  }
});

const LONG = '\n\nA line.'.repeat(200);

browserTest('the browser reloads and keeps its place, also across an error page', async () => {
  const site = makeSite({ 'a.md': `# One${LONG}` });
  const [{ origin }, tab] = [await start(site, ['serve']), await openTab()];
  await tab.goto(`${origin}/a/`);
  await tab.evaluate(() => scrollTo(0, 1500));
  const state = () =>
    tab.evaluate(() => [document.querySelector('h1').textContent, Math.round(scrollY)]).catch(() => null);
  write(site, { 'a.md': `# Two${LONG}` });
  await expect.poll(state).toEqual(['Two', 1500]);
  write(site, { '/theme/templates/includes/footer.hbs': 'before\n{{> none}}\nafter' });
  await expect.poll(state).toEqual(['The site has an error', 0]);
  expect(await tab.textContent('main')).toMatch(
    /footer.hbs:2: there is no partial "none".*1 \| before\n> 2 \| \{\{> none\}\}\n {2}3 \| after/s,
  );
  write(site, { '/theme/templates/includes/footer.hbs': '' });
  await expect.poll(state).toEqual(['Two', 1500]);
});

browserTest('a stylesheet is swapped without a reload, and a draft is marked in any theme', async () => {
  const site = makeSite({
    'a.md': page('draft: true'),
    '/assets/s.css': 'body { color: rgb(1, 1, 1) }',
    '/theme/templates/layouts/base.hbs': '<link rel="stylesheet" href="{{asset "s.css"}}"><body></body>',
  });
  const [{ origin }, tab] = [await start(site, ['serve']), await openTab()];
  await tab.goto(`${origin}/a/`);
  await tab.evaluate(() => Object.assign(window, { isSamePage: true }) && null);
  write(site, { '/assets/s.css': 'body { color: rgb(2, 2, 2) }' });
  await expect
    .poll(() =>
      tab.evaluate(() => [getComputedStyle(document.body).color, window.isSamePage, document.styleSheets.length]),
    )
    .toEqual(['rgb(2, 2, 2)', true, 1]);
  expect(await tab.textContent('aside')).toBe('Draft: not published');
});
