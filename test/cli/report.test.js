import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BARE_THEME, gen, makeSite, page } from '../support/sites.js';

const SITE = {
  'a.md': page('status: draft'),
  'b.md': page('private: true'),
  id_rsa: '',
  'old/c.md': '',
  '.obsidian/d': '',
  '/meta.yaml': 'gen:\n  ignore: [old]',
};

test('check --verbose lists what was left out, with the reasons', async () => {
  expect((await gen(makeSite(SITE), ['check', '--verbose'])).stdout.split('\n')).toEqual([
    'docs/.obsidian/: left out because its name starts with a dot.',
    'docs/b.md: left out because it has "private: true".',
    'docs/id_rsa: left out because it looks like a key or a secret, and no published page links to it.',
    'docs/old/: left out because the option "ignore" matches it.',
    'Checked 3 pages and 2 other files from docs/ (skipped 1 draft, held back 1 file): 1 hint.',
    '',
  ]);
});

test('a hint fails only --pedantic, which then writes nothing', async () => {
  const site = makeSite(SITE);
  const [check, build] = [
    await gen(site, ['check', '--pedantic', '--json']),
    await gen(site, ['build', '--pedantic', '-q']),
  ];
  expect([
    check.code,
    JSON.parse(check.stdout)[0].severity,
    build.code,
    build.stderr,
    existsSync(join(site, 'dist')),
  ]).toEqual([1, 'hint', 1, expect.stringContaining('docs/a.md:2'), false]);
  expect([(await gen(site, ['check', '--json'])).stdout, (await gen(site, ['build', '--strict'])).stdout]).toEqual([
    '[]\n',
    expect.stringContaining('1 hint)'),
  ]);
});

test('each kind is folded after its first few, and what matters most comes last', async () => {
  const many = Array.from({ length: 40 }, (_, index) => [
    `p${index}.md`,
    `[a](gone-${index}.md) [[gone ${index}]] [b](p0.md#x${index}) [c](#y${index})`,
  ]);
  const site = makeSite({
    ...Object.fromEntries(many),
    'a.md': page('status: draft\ndate: soon'),
    'b.md': page('tags: ['),
  });
  const lines = (await gen(site, ['check'])).stderr.trim().split('\n');
  expect(lines.filter((line) => line.startsWith('  and')).map((line) => Number(line.split(' ')[3]))).toEqual([
    75, 35, 35,
  ]);
  expect([lines.length, ...lines.slice(-3).map((line) => line.split(' ', 2).join(' '))]).toEqual([
    21,
    'docs/a.md:3: date',
    'docs/a.md:2: "status:',
    'docs/b.md:2: cannot',
  ]);
});

test.each(['docs', 'docs/blog', 'theme/templates'])(
  'a command that is run in %s uses the site above',
  async (folder) => {
    const site = makeSite({ ...SITE, ...BARE_THEME, 'blog/e.md': '' });
    expect((await gen(join(site, folder), ['build'])).code).toBe(0);
    expect([
      existsSync(join(site, 'dist/blog/e')),
      existsSync(join(site, 'dist/old')),
      existsSync(join(site, folder, 'dist')),
    ]).toEqual([true, false, false]);
    expect(existsSync(join(site, folder, (await gen(join(site, folder), ['create', 'New'])).stdout.trim()))).toBe(true);
  },
);

test('a folder beside the content, or one that is named, is a site of its own', async () => {
  const site = makeSite({ ...SITE, '/other/a.md': '' });
  await gen(join(site, 'other'), ['build']);
  await gen(join(site, 'docs'), ['build', '.']);
  expect(['other/dist', 'docs/dist', 'dist'].map((path) => existsSync(join(site, path)))).toEqual([true, true, false]);
});

test.each([
  [{ '/a.md': '' }, 1],
  [{ '/notes/a.md': '' }, 1],
  [{ '/README.md': '', '/dist/.gen-manifest': '' }, 1],
  [{ '/README.md': '' }, 0],
])('init in %j exits with %i', async (files, code) => {
  const site = makeSite(files);
  expect([(await gen(site, ['init'])).code, existsSync(join(site, 'docs'))]).toEqual([code, code === 0]);
});
