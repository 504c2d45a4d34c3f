import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onPosix } from '../support/platform.js';
import { hints, holding, makeSite, messages, PNG, page, publish, renderPage } from '../support/sites.js';

const DRAFT = page('draft: true');

test.each([
  [
    'a _data.yaml that git ignores',
    {
      '/.gitignore': '*.yaml',
      '/meta.yaml': 'gen: { gitignore: true }',
      'w/_data.yaml': 'draft: true',
      'w/b.md': 'SECRET',
    },
  ],
  ['a secret that a broken link has the name of', { 'b.md': '[e](prod.env)', 'deploy/prod.env': 'SECRET' }],
  ['a key under any name', { mykey: '-----BEGIN OPENSSH PRIVATE KEY-----\nSECRET' }],
  ['a file below a cascade of drafts', { 's/_index.md': page('cascade: { draft: true }'), 's/f.pdf': 'SECRET' }],
  ['what was knitted from a draft', { 'r.Rmd': DRAFT, 'r.html': 'SECRET', 'r_files/f.png': 'SECRET' }],
  ["a draft's figure", { 'd.md': `${DRAFT}{{< figure src="f.png" >}}`, 'f.png': 'SECRET' }],
  ['build.render as one key', { 'b.md': page('build.render: never', 'SECRET') }],
])('nothing leaks through %s', async (_, files) => {
  expect(holding((await renderPage('', files)).files, 'secret')).toEqual([]);
});

test.each([
  [
    'a picture that meta.yaml names',
    { '/meta.yaml': 'image: /logo.png', 'logo.md': DRAFT, 'logo.png': PNG },
    'logo.png',
  ],
  ['a page whose expiry is unset', { 'b.md': page('expiryDate: 0001-01-01T00:00:00Z') }, 'b/index.html'],
  ['a tag with a comment', { 'b.md': page('tags:\n  - x #old') }, 'tags/x/index.html'],
])('%s is published', async (_, files, path) => {
  expect(Object.keys((await renderPage('', files)).files)).toContain(path);
});

onPosix('what may publish more than was meant is reported', async () => {
  const site = makeSite({
    'a.md': page('password: hunter', 'Use %%time here.\n\nAnd %%bash there.'),
    '.hid/b.md': '',
    '/meta.yaml': 'title: A',
  });
  symlinkSync(join(site, 'docs/.hid/b.md'), join(site, 'docs/c.md'));
  const result = await publish(site);
  expect([...messages(result), ...hints(result).sort()]).toEqual([
    expect.stringContaining(
      'docs/a.md:4: the text from this %% to the next %% is left out as a comment, although the second %% starts a word',
    ),
    expect.stringContaining('docs/a.md:2: "password" does not hide a page in gen'),
    expect.stringContaining('docs/c.md: this symbolic link publishes docs/.hid/b.md'),
  ]);
  expect(hints(await publish(join(site, 'docs'))).join()).toContain("That site's meta.yaml is not read");
});
