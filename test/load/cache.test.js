import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { describe, expect, test } from 'vitest';
import { startWorker } from '../../src/base/workers.ts';
import { shareWork } from '../../src/markdown/batch/batches.ts';
import { DEFAULT_MARKDOWN } from '../../src/markdown/construct.ts';
import { editAtRandom } from '../support/edits.js';
import { genIn, siteWithGen } from '../support/installation.js';
import { BARE_THEME, gen, makeSite, page, publish, readFolder, seededRandom, write } from '../support/sites.js';

const dist = (site) => readFolder(join(site, 'dist'));
const clean = async (site) => (await publish(site, { out: 'clean', cache: false })).files;
const manyPages = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`p${index}.md`, `${text} ${index}`]));

describe('the cache', () => {
  const packsOf = (site) =>
    readdirSync(join(site, '.gen'))
      .filter((name) => name.endsWith('.pack'))
      .map((name) => join(site, '.gen', name));

  test('spares a parse for each unchanged file, ignores itself in git, and is off with --no-cache', async () => {
    const site = makeSite(manyPages(3, 'Text'));
    const parses = async (options) => {
      let count = 0;
      await publish(site, { ...options, onProgress: (step) => step === 'reading' && count++ });
      return count;
    };
    expect([await parses({ cache: false }), existsSync(join(site, '.gen'))]).toEqual([3, false]);
    expect([
      await parses(),
      await parses(),
      write(site, { 'p1.md': 'New' }) && (await parses()),
      await parses({ html: false }),
    ]).toEqual([3, 0, 1, 3]);
    expect(readFileSync(join(site, '.gen/.gitignore'), 'utf8')).toBe('*\n');
  });

  test.each([
    ['cut short', (bytes) => bytes.subarray(0, 50)],
    ['changed in one word', (bytes) => Buffer.from(bytes.toString('latin1').replace('Text', 'Evil'), 'latin1')],
  ])('%s, it is rebuilt', async (_, damage) => {
    const { folder, files } = await publish(manyPages(3, 'Text'));
    for (const pack of packsOf(folder)) writeFileSync(pack, damage(readFileSync(pack)));
    expect((await publish(folder)).files).toEqual(files);
  });

  test('after any edit, a warm build equals a cold one, warnings included', async () => {
    const [site, random] = [makeSite({ 'index.md': 'Home' }), seededRandom(8)];
    for (let step = 0; step < 60; step++) {
      editAtRandom(site, random, step);
      rmSync(join(site, 'cold'), { recursive: true, force: true });
      const [warm, cold] = [await publish(site), await publish(site, { out: 'cold', cache: false })];
      expect([warm.files, warm.problems], `step ${step}`).toEqual([cold.files, cold.problems]);
    }
    expect(packsOf(site).length).toBeLessThan(25);
  });

  test('a file that is known by its stamp gives the same, and a change that hides its time and size is seen', async () => {
    const text = (word) => page('parents: [none]', `${word} `.repeat(1000));
    const site = makeSite({
      ...BARE_THEME,
      'a.md': text('old'),
      'b.md': text('old'),
      '/theme/templates/layouts/file.hbs': '{{html}}{{markdown}}',
    });
    const pinTime = () => utimesSync(join(site, 'docs/a.md'), 1e9, 1e9);
    pinTime();
    await new Promise((wake) => setTimeout(wake, 2100));
    const first = [(await gen(site, ['build'])).stderr, dist(site)];
    expect(readFileSync(join(site, '.gen/stamps'), 'utf8')).toContain('a.md');
    expect([(await gen(site, ['build'])).stderr, dist(site)]).toEqual(first);

    write(site, { 'a.md': text('new') });
    pinTime();
    await new Promise((wake) => setTimeout(wake, 2100));
    for (const pack of [null, ...packsOf(site)]) {
      if (pack) rmSync(pack);
      await gen(site, ['build']);
      expect(dist(site)).toEqual(await clean(site));
    }
  });

  // A thread that fails leaves its pages to the main one, so a build alone would not show it.
  test('the parsing thread parses', async () => {
    const worker = startWorker(
      'parse-worker',
      shareWork([{ bytes: Buffer.from('# Title'), format: 'markdown' }], DEFAULT_MARKDOWN),
    );
    const [message] = await once(worker, 'message');
    expect(deserialize(message).parses[0].document.lead.heading.id).toBe('title');
  });

  test('threads change no byte', async () => {
    const site = makeSite({ ...manyPages(1500, '```js\nlet a\n```\n[[p1]] [[none]]'), '/static/file.txt': 'x' });
    const run = async (threads) => [
      (await gen(site, ['build', '--no-cache', '--verbose', '-o', threads], { GEN_THREADS: threads })).stderr,
      readFolder(join(site, threads)),
    ];
    expect(await run('3')).toEqual(await run('1'));
  });
});

test.each(['markdown-it', 'linkify-it'])('the cache is made anew for another version of %s', async (library) => {
  const site = siteWithGen({ 'a.md': 'Text' }, { copied: ['markdown-it', 'linkify-it'] });
  const packsAfterBuild = () => {
    expect(genIn(site, ['build']).status).toBe(0);
    return readdirSync(join(site, '.gen')).filter((name) => name.endsWith('.pack'));
  };
  const before = packsAfterBuild();
  expect(packsAfterBuild()).toEqual(before);
  const description = join(site, 'node_modules', library, 'package.json');
  writeFileSync(description, JSON.stringify({ ...JSON.parse(readFileSync(description)), version: '99.0.0' }));
  expect(packsAfterBuild()).toEqual([expect.not.stringContaining(before[0])]);
});
