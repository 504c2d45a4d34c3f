import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { noise } from '../support/pictures.js';
import { BARE_THEME, gen, makeSite, PNG, publish, readFolder, tempFolder, write } from '../support/sites.js';

const notes = (count, text = 'Text') =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index % 7}/n${index}.md`, `${text} ${index}`]));

/** Runs a build in which the given code has run first, on every thread. */
const buildAfter = (site, code, env) =>
  gen(write(site, { '/.first.cjs': code }), ['build'], {
    NODE_OPTIONS: '--require ./.first.cjs',
    GEN_THREADS: '2',
    ...env,
  });

describe('the thread that writes', () => {
  const FILES = { ...BARE_THEME, ...notes(1600), 'long.md': 'word '.repeat(200_000), 'a.png': PNG };
  // The main thread waits for the other to start, or a fast machine would be done before it.
  const onThread = (code) => `const fs = require('node:fs');
    const { isMainThread } = require('node:worker_threads');
    const { writeFileSync } = fs;
    let count = 0;
    fs.writeFileSync = (path, ...rest) => {
      if (isMainThread && ++count > 30 && !fs.existsSync('.started')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      if (!isMainThread) { writeFileSync('.started', ''); ${code} }
      writeFileSync(path, ...rest);
    };`;

  test('gives the files that one thread does', async () => {
    const site = makeSite(FILES);
    expect((await buildAfter(site, onThread(''))).code).toBe(0);
    expect(existsSync(join(site, '.started'))).toBe(true);
    await gen(site, ['build', '-o', 'alone'], { GEN_THREADS: '1' });
    expect(readFolder(join(site, 'dist'))).toEqual(readFolder(join(site, 'alone')));
  });

  test('fails the build on a full disk, and the last output stays', async () => {
    const { folder, files } = await publish({ ...BARE_THEME, 'old.md': '' });
    const { code, stderr } = await buildAfter(
      write(folder, FILES),
      onThread("throw Object.assign(new Error('full'), { code: 'ENOSPC' });"),
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('dist: cannot be written')]);
    expect(readFolder(join(folder, 'dist'))).toEqual(files);
  });
});

describe('with little memory', () => {
  const LITTLE = { NODE_OPTIONS: '--max-old-space-size=100' };

  test('a site that fits is built, with its messages', async () => {
    const site = makeSite({ 'a.md': '[x](b.md)' });
    const { code, stdout, stderr } = await gen(site, ['build', '--strict'], LITTLE);
    expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining('docs/a.md:1: link "b.md"')]);
    expect(await gen(site, ['build'], LITTLE)).toMatchObject({ code: 0, stdout: expect.stringContaining('Built') });
  });

  test('one that does not gets a sentence, and the last output stays', async () => {
    const greedy = 'const kept = []; export function greedy() { for (;;) kept.push({ at: kept.length }); }';
    const { folder, files } = await publish({ ...BARE_THEME, 'a.md': 'Old' });
    write(folder, { '/theme/helpers.js': greedy, '/theme/templates/layouts/file.hbs': '{{greedy 1}}' });
    const { code, stderr } = await gen(folder, ['build'], LITTLE);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(
        /^gen: ran out of memory\. The previous output is kept\. Raise or remove --max-old-space-size.*\n$/,
      ),
    ]);
    expect(readFolder(join(folder, 'dist'))).toEqual(files);
    expect(readdirSync(join(folder, 'dist')).filter((name) => name.startsWith('.gen-work'))).toEqual([]);
  });
});

test('a photo is decoded once for all its sizes, and with the cache not at all', async () => {
  const photo = await noise(3300, 2500).jpeg({ quality: 30 }).toBuffer();
  const site = makeSite({ ...BARE_THEME, 'a.md': '![](a.jpg)', 'a.jpg': photo });
  const counting = `const Module = require('node:module');
    const { _load } = Module;
    Module._load = (name, ...rest) => name !== 'sharp' ? _load(name, ...rest) : new Proxy(_load(name, ...rest), {
      apply: (sharp, _, [bytes, options]) => (options.raw || console.log('DECODE'), sharp(bytes, options)),
    });`;
  expect((await buildAfter(site, counting)).stdout.match(/DECODE/g)).toHaveLength(1);
  const all = readFolder(join(site, 'dist/assets/resized'), 'base64');
  expect(Object.keys(all)).toHaveLength(3);
  expect((await buildAfter(site, counting)).stdout).not.toContain('DECODE');

  const { out } = await publish(site, { cache: false, images: { widths: [480] }, out: tempFolder() });
  expect(all).toMatchObject(readFolder(join(out, 'assets/resized'), 'base64'));
});
