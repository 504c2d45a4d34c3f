import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Problems } from '../../src/base/problems.ts';
import { Disk } from '../../src/source/files/disk.ts';
import { makeSite, write } from '../support/sites.js';

test('a change to gitignore rules is reported, even if an include has read them since', () => {
  const site = makeSite({ '/.git/info/exclude': '', '/a.md': '' });
  const [disk, rules] = [new Disk(), join(site, '.git/info/exclude')];
  disk.scan({ location: site, label: '.' }, { allowedFolders: [site], git: { site, isLeftOut: true } }, new Problems());
  write(site, { '/.git/info/exclude': 'a.md' });
  disk.followRules([rules]);
  expect([disk.changedRules(), disk.changedRules()]).toEqual([[rules], []]);
});
