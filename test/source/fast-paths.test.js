import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanFolder } from '../../src/source/files/scan.ts';
import { readPlainYaml } from '../../src/source/formats/plain-yaml.ts';
import { readFullYaml } from '../../src/source/formats/yaml.ts';
import { textOf } from '../support/arbitraries.js';
import { makeSite } from '../support/sites.js';

test('plain YAML gives what the yaml package gives, or nothing', () => {
  const words = [
    'a',
    'b c',
    '1',
    '1.10',
    '007',
    '0x1f',
    '1e3',
    '.5',
    '-1',
    'true',
    'True',
    'null',
    '~',
    '2024-01-02',
    'é',
    '.inf',
    '0o7',
  ];
  const value = fc.oneof(
    textOf(words, 1),
    textOf([...words, ...' ,:#"\'[]{}-&*!|>%@`\\?='], 4),
    fc.array(textOf(words, 1), { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
  );
  const start = fc.constantFrom(
    'title: ',
    'Tags: ',
    'x: ',
    'y: ',
    'z:',
    'tags:',
    'gen:',
    '  k: ',
    '  j:',
    '    m: ',
    '- ',
    '  - ',
    '# ',
    '  ',
    'null: ',
  );
  let read = 0;
  fc.assert(
    fc.property(fc.array(fc.tuple(start, value), { minLength: 1, maxLength: 4 }), (lines) => {
      const text = lines.map(([key, rest]) => (key.endsWith(':') ? key : key + rest)).join('\n');
      const fast = readPlainYaml(text);
      if (fast === null) return;
      const notes = [];
      read++;
      expect([fast, notes], text).toEqual([readFullYaml(text, true, notes) ?? {}, []]);
    }),
    { numRuns: 20_000 },
  );
  expect(read).toBeGreaterThan(1000);
});

test('the scan without globs finds what fast-glob finds', () => {
  const site = makeSite({
    'a.md': '',
    'b/[c] (d).md': '',
    'b/e/f.png': '',
    '.hidden/x.md': '',
    'b/node_modules/y.md': '',
    'z~': '',
  });
  const scan = (ignore) =>
    scanFolder({ location: join(site, 'docs'), label: 'docs' }, { ignore, allowedFolders: [site] });
  expect(scan([]).files.map(({ path }) => path)).toEqual(['a.md', 'b/[c] (d).md', 'b/e/f.png']);
  expect(scan(['nothing'])).toEqual(scan([]));
});
