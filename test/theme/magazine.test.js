import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { startHost } from '../support/servers.js';
import { gen, makeSite, PROJECT, publish, readFolder, tempFolder, write } from '../support/sites.js';

const run = (folder, ...args) =>
  execFileSync('npm', [...args, '--silent'], {
    cwd: folder,
    encoding: 'utf8',
    shell: process.platform === 'win32',
  }).trim();

test('the magazine theme has no code that runs in a build, and gen init starts from it', async () => {
  const site = tempFolder();
  await gen(site, ['init', '--example', 'magazine']);
  write(site, { '/meta.yaml': `url: https://example.com\n${readFileSync(join(site, 'meta.yaml'))}` });
  expect(Object.keys(readFolder(join(site, 'theme'))).filter((path) => /\.[jt]s$/.test(path))).toEqual([
    'assets/progress.ts',
  ]);
  const { files } = await publish(site, { pedantic: true, scripts: false });
  expect(files['stories/counting-steps/index.html']).toMatch(
    /og:image" content="https:\/\/example.com\/assets\/resized\/.*class="pullquote".*Part 2 of 3.*folds things/s,
  );
  expect(JSON.parse(files['feed.json']).items).toHaveLength(7);
  expect(await gen(tempFolder(), ['init', '--example', 'magasine'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean "magazine"?'),
  });
});

browserTest('installed from a tarball under a base path, it opens with no failed request', async () => {
  const site = makeSite({ '/package.json': '{ "private": true }' });
  cpSync(join(PROJECT, 'sample/magazine/docs'), join(site, 'docs'), { recursive: true });
  write(site, { '/meta.yaml': 'title: T\nurl: https://example.com/paper/\ngen: { theme: gen-theme-magazine }' });
  const tarball = run(site, 'pack', join(PROJECT, 'examples/magazine'));
  run(site, 'install', '--offline', '--no-audit', '--no-fund', `./${tarball}`);
  const { origin } = await startHost(site);

  const tab = await openTab();
  const [faults, loaded, paths] = [[], new Set(), new Set(['/paper/'])];
  // Going to the next page cancels a request that is still under way, such as that for the icon.
  const isCancelled = (request) => request.failure().errorText === 'net::ERR_ABORTED';
  tab
    .on('requestfailed', (request) => isCancelled(request) || faults.push(request.url()))
    .on('pageerror', (error) => faults.push(error.message));
  tab.on('response', (response) =>
    response.status() >= 400 ? faults.push(response.url()) : loaded.add(response.request().resourceType()),
  );
  await tab.setViewportSize({ width: 360, height: 3000 });
  for (const path of paths) {
    await tab.goto(origin + path);
    await tab.evaluate(() =>
      Promise.all([...document.images].map((image) => Object.assign(image, { loading: 'eager' }).decode())),
    );
    if (await tab.evaluate(() => document.documentElement.scrollWidth > innerWidth)) faults.push(`${path} is too wide`);
    for (const link of await tab.evaluate(() => [...document.links].map((each) => each.pathname)))
      if (link.endsWith('/')) paths.add(link);
  }
  expect([faults, [...loaded]]).toEqual([[], expect.arrayContaining(['stylesheet', 'script', 'image'])]);
  expect([...paths]).toEqual(
    expect.arrayContaining(['/paper/authors/map-room/', '/paper/categories/skills/', '/paper/reading-a-map/']),
  );
});
