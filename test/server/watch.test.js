import { appendFileSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { editAtRandom } from '../support/edits.js';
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
  await expect.poll(log).toMatch(/link "b.md".*The last output stays/s);
  expect(outputOf(site)['a/index.html']).toContain('One');
  write(site, { 'b.md': '' });
  await expect.poll(() => outputOf(site)['a/index.html']).toContain('Two');
  child.kill('SIGINT');
  expect(await exited).toBe(0);
});
