import { appendFileSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { editAtRandom } from '../support/edits.js';
import { IS_WINDOWS } from '../support/platform.js';
import { spawnGen } from '../support/servers.js';
import { BARE_THEME, makeSite, publish, readFolder, seededRandom, tempFolder, write } from '../support/sites.js';

const watch = (site, ...flags) => spawnGen(site, ['build', '--watch', ...flags]);

/** A build may remove a file between its listing and its reading. */
function outputOf(site) {
  try {
    return readFolder(join(site, 'dist'));
  } catch {
    return {};
  }
}

test('after any edit, the output equals that of a cold build', async () => {
  const site = makeSite({ 'index.md': '' });
  const random = seededRandom(7);
  watch(site);
  for (let step = 0; step < 25; step++) {
    editAtRandom(site, random, step);
    if (step === 12) rmSync(join(site, 'dist/404.html'));
    write(site, { 'index.md': `Step ${step}` });
    const { files } = await publish(site, { cache: false, out: tempFolder() });
    await expect.poll(() => outputOf(site)).toEqual(files);
  }
});

test('its own log in the content sets off no build', async () => {
  const site = makeSite({ '/index.md': '' });
  const log = openSync(join(site, 'watch.log'), 'w');
  spawnGen(site, ['build', '--watch'], { stdio: ['ignore', log, log] });
  const builds = () => readFileSync(join(site, 'watch.log'), 'utf8').match(/^Built/gm)?.length;
  await expect.poll(builds).toBe(1);
  await sleep(700);
  expect(builds()).toBe(1);
});

test('its own log, piped into the site folder, does not keep it building', async () => {
  const site = makeSite({ 'index.md': '' });
  const { child, log } = watch(site);
  child.stdout.on('data', (chunk) => appendFileSync(join(site, 'watch.log'), chunk));
  await expect.poll(log).toContain('Watching');
  await sleep(700);
  expect(log().match(/^Built/gm)).toHaveLength(1);
});

test('it starts on a broken site, keeps the last output through an error, and stops on Ctrl+C', async () => {
  const site = makeSite({ ...BARE_THEME, 'a.md': 'One', '/theme/templates/layouts/file.hbs': '{{#if}' });
  const { child, exited, log } = watch(site, '--strict');
  await expect.poll(log).toMatch(/file\.hbs:1.*Waiting for a change/s);
  write(site, BARE_THEME);
  await expect.poll(() => outputOf(site)['a/index.html']).toContain('One');
  write(site, { 'a.md': 'Two [x](b.md)' });
  await expect.poll(log).toMatch(/link "b.md".*The previous output is kept/s);
  expect(outputOf(site)['a/index.html']).toContain('One');
  write(site, { 'b.md': '' });
  await expect.poll(() => outputOf(site)['a/index.html']).toContain('Two');
  child.kill('SIGINT');
  expect(await exited).toBe(IS_WINDOWS ? null : 0);
});

test.each([
  ['.git/info/exclude', '.'],
  ['.gitignore', 'site'],
])('follows %s of a repository whose site is in %s', async (rules, path) => {
  const repository = makeSite({ '/.git/HEAD': '' });
  const site = write(join(repository, path), { '/index.md': '', '/b.md': '' });
  watch(site);
  await expect.poll(() => Object.keys(outputOf(site))).toContain('b/index.html');
  write(repository, { [`/${rules}`]: 'b.md' });
  await expect
    .poll(() => Object.keys(outputOf(site)).filter((file) => file.endsWith('index.html')))
    .not.toContain('b/index.html');
});

test('publishes a page when its date arrives', async () => {
  const site = makeSite({ 'index.md': '' });
  const { log } = watch(site);
  await expect.poll(log).toContain('Watching');
  write(site, { 'b.md': `---\npublishDate: ${new Date(Date.now() + 3000).toISOString()}\n---` });
  await expect.poll(() => Object.keys(outputOf(site))).toContain('b/index.html');
});
