import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeRepository } from '../support/repository.js';
import { start, startHost } from '../support/servers.js';
import { BARE_THEME, gen, makeSite, page, publish, readFolder, tempFolder, write } from '../support/sites.js';

/** Builds with some of Node's file calls replaced. `patch` is given `fs`. */
function buildWith(site, patch) {
  const code = `const fs = require('node:fs'); (${patch})(fs);`;
  return gen(write(site, { '/.patch.cjs': code }), ['build'], { NODE_OPTIONS: '--require ./.patch.cjs' });
}

test('a read that gives fewer bytes than it was asked for is continued', async () => {
  const files = { ...BARE_THEME, 'a.md': `${'Word '.repeat(1000)}End`, 'b.txt': 'x'.repeat(500) };
  const site = makeSite(files);
  const shortReads = (fs) => {
    const { readSync } = fs;
    fs.readSync = (file, bytes, offset = 0, length = bytes.length, position = null) =>
      readSync(file, bytes, offset, Math.min(length, 100), position);
  };
  await buildWith(site, shortReads);
  await buildWith(write(site, { 'b.txt': `${'x'.repeat(499)}y` }), shortReads);
  expect(readFolder(join(site, 'dist'))).toEqual((await publish({ ...files, 'b.txt': `${'x'.repeat(499)}y` })).files);
});

describe('a rename that is refused', () => {
  async function changedSite() {
    const { folder } = await publish({ ...BARE_THEME, 'a.md': 'Old', 'gone.md': '' });
    rmSync(join(folder, 'docs/gone.md'));
    return write(folder, { 'a.md': 'New' });
  }
  const refusing = (times) => `(fs) => {
    const { renameSync } = fs;
    let left = ${times};
    fs.renameSync = (from, to) => {
      if (to.endsWith('index.html') && left-- > 0) throw Object.assign(new Error('held'), { code: 'EPERM' });
      renameSync(from, to);
    };
  }`;

  test('for a moment is tried again', async () => {
    const site = await changedSite();
    expect((await buildWith(site, refusing(3))).code).toBe(0);
    expect(readFolder(join(site, 'dist'))).toEqual((await publish(site, { out: tempFolder() })).files);
  });

  test('for good fails the build before anything is deleted', async () => {
    const site = await changedSite();
    expect([(await buildWith(site, refusing(99))).code, existsSync(join(site, 'dist/gone/index.html'))]).toEqual([
      1,
      true,
    ]);
  });
});

test('after git has put an older manifest back, a page that has become a draft still goes', async () => {
  const { folder, git, commit } = makeRepository({ 'a.md': '' });
  await publish(folder);
  commit();
  await publish(write(folder, { 'new.md': '', 'other.txt': 'From gen' }));
  git('checkout', '--', 'dist');
  rmSync(join(folder, 'docs/other.txt'));
  const { files } = await publish(write(folder, { 'new.md': page('draft: true') }));
  expect(Object.keys(files).filter((file) => /new|other/.test(file))).toEqual([]);
});

test.skipIf(process.platform !== 'linux')(
  'a name in static/ keeps the form of its accents, and links and servers find it',
  async () => {
    const site = makeSite({ ...BARE_THEME, 'index.md': '[a](/caf\u00e9.txt)', '/static/cafe\u0301.txt': 'Text' });
    const { files } = await publish(site, { strict: true });
    expect([files['cafe\u0301.txt'], files['index.html']]).toEqual([
      'Text',
      '<p><a href="/cafe%CC%81.txt">a</a></p>\n',
    ]);
    for (const server of [await start(site, ['serve']), await startHost(site)])
      expect(await server.text('/cafe%CC%81.txt')).toBe('Text');
  },
);

test.each([
  ['id: tag:example.com,2024:1', 'tag:example.com,2024:1'],
  ['id: /old/', 'https://example.com/old/'],
  ['id: 7', 'urn:gen:id:example.com:7'],
  ['', 'https://example.com/a/'],
])("with %j, a post's id in the feed is %s", async (fields, id) => {
  const { files } = await publish({ '2024-01-01-a.md': page(fields), '/meta.yaml': 'url: https://example.com' });
  expect(files['feed.xml']).toContain(`<entry>\n<id>${id}</id>`);
});
