import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, linkSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { onPosix } from '../support/platform.js';
import {
  BARE_THEME,
  failures,
  GEN,
  gen,
  makeSite,
  messages,
  PROJECT,
  page,
  publish,
  readFolder,
  write,
} from '../support/sites.js';

const dist = (site) => readFolder(join(site, 'dist'));
const clean = async (site) => (await publish(site, { out: 'clean', cache: false })).files;
const manyPages = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`p${index}.md`, `${text} ${index}`]));

describe('the output folder', () => {
  test('only changed files are written, and only its own are deleted', async () => {
    const site = makeSite({
      ...BARE_THEME,
      'a.md': 'A',
      'b.md': 'B',
      'c/d.md': '',
      '/dist/CNAME': 'mine',
      '/dist/b/note.txt': 'mine',
    });
    await publish(site);
    const before = statSync(join(site, 'dist/index.html'));
    for (const path of ['docs/b.md', 'docs/c']) rmSync(join(site, path), { recursive: true });
    const result = await publish(write(site, { 'a.md': 'Z' }));
    expect([result.written, result.deleted, Object.keys(result.files)]).toEqual([
      1,
      3,
      ['.gen-manifest', '404.html', 'CNAME', 'a/index.html', 'b/note.txt', 'index.html'],
    ]);
    expect([statSync(join(site, 'dist/index.html')).ino, existsSync(join(site, 'dist/c'))]).toEqual([
      before.ino,
      false,
    ]);
  });

  test('a file of its own that was changed or removed is put right', async () => {
    const { folder, files } = await publish({ ...BARE_THEME, 'a.md': 'A', 'b.md': 'B' });
    rmSync(join(write(folder, { '/dist/a/index.html': '<p>Z</p>\n' }), 'dist/b'), { recursive: true });
    expect((await publish(folder)).files).toEqual(files);
  });

  test.each([['/dist/a/index.html'], ['/dist/a']])('%s is only overwritten with --force', async (path) => {
    const site = makeSite({ ...BARE_THEME, 'a.md': 'A', [path]: 'mine' });
    expect(await failures(site)).toEqual([
      expect.stringMatching(/^dist\/a.*: this file is in the way.*gen has no record of writing it.*--force/),
    ]);
    expect(Object.values(dist(site))).toEqual(['mine']);
    expect((await publish(site, { force: true })).files['a/index.html']).toBe('<p>A</p>\n');
  });

  test('a file of its own is known under another letter case, where the disk takes both for one', async () => {
    const renamed = async (makeTwin) => {
      const { folder } = await publish({ 'a.md': '', '/static/Logo.txt': 'Old' });
      makeTwin(join(folder, 'dist/Logo.txt'), join(folder, 'dist/logo.txt'));
      rmSync(join(folder, 'static/Logo.txt'));
      return write(folder, { '/static/logo.txt': 'New' });
    };
    // A hard link is what such a disk shows: two names for one file.
    const { files } = await publish(await renamed((...names) => existsSync(names[1]) || linkSync(...names)));
    expect(Object.entries(files).filter(([name]) => /logo/i.test(name))).toEqual([['logo.txt', 'New']]);
    if (process.platform !== 'linux') return;
    expect(await failures(await renamed(cpSync))).toEqual([
      expect.stringMatching(/^dist.logo.txt: this file is in the way.*gen has no record/),
    ]);
  });

  test('a file can become a folder, and back', async () => {
    const { folder, files } = await publish({ 'a.md': '', '/static/x': 'file' });
    rmSync(join(folder, 'static/x'));
    expect((await publish(write(folder, { '/static/x/y/z': 'inner' }))).files['x/y/z']).toBe('inner');
    rmSync(join(folder, 'static/x'), { recursive: true });
    expect((await publish(write(folder, { '/static/x': 'file' }))).files).toEqual(files);
  });

  test.each(['.', '..', 'docs', 'docs/blog', 'docs/img', 'theme', 'theme/assets', 'static'])(
    '%s is refused, even with --force',
    async (out) => {
      expect(await failures({ ...BARE_THEME, 'blog/a.md': '', 'img/a.png': '' }, { out, force: true })).toEqual([
        expect.stringContaining('the output folder overlaps'),
      ]);
    },
  );

  test('an output folder inside the content is never read as content', async () => {
    const { folder, files } = await publish({ '/a.md': '', '/pic.txt': '' }, { out: 'public' });
    expect((await publish(folder, { out: 'other' })).files).toEqual(files);
  });

  test.each([
    ['an error in a late page', { 'z.md': page('layout: bad'), '/theme/templates/layouts/bad.hbs': '{{> none}}' }, {}],
    ['a warning under --strict', { 'z.md': '[[none]]' }, { strict: true }],
  ])('%s leaves the last output as it was', async (_, broken, options) => {
    const { folder, files } = await publish({ 'a.md': 'Old' });
    expect(await failures(write(folder, { 'a.md': 'New', ...broken }), options)).toHaveLength(1);
    expect([dist(folder), readdirSync(join(folder, 'dist')).filter((name) => name.startsWith('.gen-work'))]).toEqual([
      files,
      [],
    ]);
  });
});

describe('the manifest', () => {
  test('a folder with a manifest of version 1 opens', async () => {
    const site = makeSite({ ...BARE_THEME, 'kept.md': 'New' });
    cpSync(join(PROJECT, 'test/fixtures/output-v1'), join(site, 'dist'), { recursive: true });
    const { files } = await publish(site, { strict: true });
    expect(Object.keys(files)).toEqual(['.gen-manifest', '404.html', 'CNAME', 'index.html', 'kept/index.html']);
    expect(JSON.parse(files['.gen-manifest'])).toEqual({
      version: 1,
      files: ['404.html', 'index.html', 'kept/index.html'],
    });
  });

  test('a newer one is refused', async () => {
    expect(await failures({ 'a.md': '', '/dist/.gen-manifest': '{"version": 2}' })).toEqual([
      expect.stringContaining('written by a newer version of gen'),
    ]);
  });

  test.each([[''], ['\0\0garbage'], ['null'], ['{"version":1,"files":7}']])(
    'the damaged manifest %j is survived',
    async (text) => {
      const { folder } = await publish({ 'a.md': 'Old', 'b.md': '' });
      rmSync(join(write(folder, { '/dist/.gen-manifest': text, 'a.md': 'New' }), 'docs/b.md'));
      expect((await publish(folder)).files).toEqual(await clean(folder));
    },
  );

  test('without the cache, a manifest that was cut short still counts', async () => {
    const { folder, files } = await publish({ 'a.md': 'Old' }, { cache: false });
    const result = await publish(
      write(folder, { '/dist/.gen-manifest': files['.gen-manifest'].slice(0, -5), 'a.md': 'New' }),
      { cache: false },
    );
    expect([result.files, messages(result)]).toEqual([await clean(folder), [expect.stringContaining('was damaged')]]);
  });

  onPosix('no entry can delete outside the output folder, and no link there is written through', async () => {
    const site = makeSite({ 'a.md': '', '/safe/file': 'safe', '/dist/keep': '' });
    symlinkSync('../safe', join(site, 'dist/link'));
    const files = [
      '../safe/file',
      join(site, 'safe/file'),
      'link/file',
      'a/../../safe/file',
      '..\\safe\\file',
      '.',
      '',
      7,
    ];
    await publish(write(site, { '/dist/.gen-manifest': JSON.stringify({ version: 1, files }) }));
    await publish(write(site, { '/static/link/file': 'new' }), { force: true });
    expect([readFolder(join(site, 'safe')), dist(site)['link/file']]).toEqual([{ file: 'safe' }, 'new']);
  });
});

describe('faults', () => {
  onPosix(
    'killed before any change to the disk, a build leaves whole files, and the next gives the clean result',
    async () => {
      const killer = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
      let left = Number(process.env.KILL_AT);
      for (const name of ['writeFileSync', 'renameSync', 'unlinkSync', 'rmdirSync', 'rmSync']) {
        const real = fs[name];
        fs[name] = (...values) => (left-- === 0 && process.kill(process.pid, 'SIGKILL'), real(...values));
      }
      syncBuiltinESMExports();`;
      const { folder: site, files: old } = await publish(
        { ...BARE_THEME, 'a.md': 'Old', 'gone.md': 'Old', '/kill.mjs': killer },
        { cache: false },
      );
      cpSync(join(site, 'dist'), join(site, 'old'), { recursive: true });
      rmSync(join(write(site, { 'a.md': 'New', 'added.md': 'New' }), 'docs/gone.md'));
      const wanted = await clean(site);
      // The next build is of another site again, so that it must know the files of the killed one as its own.
      const next = makeSite({ ...BARE_THEME, 'a.md': 'Next' });
      const wantedNext = await clean(next);
      let step = 0;
      for (; ; step++) {
        rmSync(join(site, 'dist'), { recursive: true });
        cpSync(join(site, 'old'), join(site, 'dist'), { recursive: true });
        const args = ['--import', pathToFileURL(join(site, 'kill.mjs')), GEN, 'build', '--no-cache'];
        if (spawnSync(process.execPath, args, { cwd: site, env: { ...process.env, KILL_AT: step } }).signal === null) {
          break;
        }
        for (const [file, text] of Object.entries(dist(site))) {
          if (!file.startsWith('.gen-')) expect([old[file], wanted[file]]).toContain(text);
        }
        expect((await publish(next, { out: join(site, 'dist'), cache: false })).files).toEqual(wantedNext);
      }
      expect([step > 8, dist(site)]).toEqual([true, wanted]);
    },
  );

  onPosix('when a write fails, the last output stays whole', async () => {
    const { folder, files } = await publish({ 'a.md': 'Old' });
    write(folder, { 'a.md': 'word '.repeat(200_000) });
    const limited = spawn('sh', ['-c', 'trap "" XFSZ; ulimit -f 200; exec "$0" "$1" build', process.execPath, GEN], {
      cwd: folder,
    });
    const [stderr, [code]] = await Promise.all([limited.stderr.toArray(), once(limited, 'exit')]);
    expect([code, stderr.join(''), dist(folder)]).toEqual([
      1,
      expect.stringMatching(/^dist: cannot be written/),
      files,
    ]);
    expect((await publish(folder)).files).toEqual(await clean(folder));
  });

  test('builds at once into one folder do not mix', async () => {
    const sites = ['one', 'two', 'three'].map((word) => makeSite({ ...manyPages(150, word), [`${word}.md`]: '' }));
    const out = join(sites[0], 'dist');
    const results = await Promise.all(sites.map((site) => gen(site, ['build', '-o', out])));
    expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
    expect(await Promise.all(sites.map(clean))).toContainEqual(readFolder(out));
  });
});
