import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { Problems } from '../../src/base/problems.ts';
import { readOptions } from '../../src/source/options/option-readers.ts';
import { DEFAULT_OPTIONS } from '../../src/source/options/options.ts';
import { gen, PROJECT, readFolder, tempFolder } from '../support/sites.js';

const schemaText = readFileSync(join(PROJECT, 'meta.schema.json'), 'utf8');
const schema = JSON.parse(schemaText);
const isValid = new Ajv({ allowUnionTypes: true }).compile(schema);

test('the schema describes every option', () => {
  const options = Object.entries(schema.properties.gen.properties).filter(([, { description }]) => description);
  expect(options.map(([name]) => name).sort()).toEqual(Object.keys(DEFAULT_OPTIONS).sort());
  expect(schema.properties.gen.properties.pageSize.default).toBe(20);
});

test('it accepts the samples, and every meta.yaml in the manual', () => {
  const blocks = Object.values(readFolder(join(PROJECT, 'docs'))).flatMap(
    (text) => text.match(/(?<=^```yaml.*\n)[^`]*^gen:[^`]*/gm) ?? [],
  );
  const files = ['sample', 'examples', 'test/release'].flatMap((folder) =>
    Object.entries(readFolder(join(PROJECT, folder))),
  );
  const all = [...blocks, ...files.filter(([path]) => path.endsWith('meta.yaml')).map(([, text]) => text)];
  expect(all.length).toBeGreaterThan(20);
  expect(all.filter((text) => !isValid(parse(text)))).toEqual([]);
});

test.each([
  ...[
    'search: yes',
    'search:',
    'ignore: private',
    'taxonomies: { author: authors }',
    'languages: [en, de]',
    'images: true',
  ],
  ...['images: { format: jpg, widths: 480 }', 'cascade: { page: true }', 'static: { a: false }', 'content: 2024'],
  ...[
    'problems: { broken-link: off, broken-anchor: false }',
    'nav: [a.md, { A: [b.md] }, { page: a.md, children: [b.md] }]',
  ],
  ...[
    'serach: true',
    'search: maybe',
    'pageSize: 0',
    'markdown: { maths: true }',
    'images: { format: gif }',
    'theme: [a]',
  ],
  ...['problems: { broken-lnik: off }', 'problems: { broken-link: loud }', 'urls: [a]', 'nav: { a: b }'],
])('it agrees with gen about %s', (text) => {
  const [options, problems] = [parse(text), new Problems()];
  readOptions(options, () => ({ path: null, line: null }), problems);
  expect(isValid({ gen: options, anyKey: [1] })).toBe(problems.list.length === 0);
});

test('the meta.yaml of gen init points to it, and a build restores it', async () => {
  const site = tempFolder();
  await gen(site, ['init', '--skeleton']);
  const path = join(
    site,
    /^# yaml-language-server: \$schema=(.*)/.exec(readFileSync(join(site, 'meta.yaml'), 'utf8'))[1],
  );
  expect(readFileSync(path, 'utf8')).toBe(schemaText);
  rmSync(join(site, '.gen'), { recursive: true });
  await gen(site, ['build']);
  expect(readFileSync(path, 'utf8')).toBe(schemaText);
});
