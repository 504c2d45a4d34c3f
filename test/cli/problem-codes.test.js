import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROBLEM_CODES } from '../../src/base/problem-codes.ts';
import { failures, gen, load, makeSite, PROJECT, page, publish, readFolder } from '../support/sites.js';

const SITE = {
  'a.md': page('title: A &amp; B', '[x](#nope) [y](gone.md)'),
  '/theme/templates/includes/footer.hbs': '{{nxet}}',
};
const withLevels = (levels, files = SITE) => ({ ...files, '/meta.yaml': `title: T\ngen:\n  problems:\n    ${levels}` });
const severities = ({ problems }) => Object.fromEntries(problems.map(({ code, severity }) => [code, severity]));

test('--json and --verbose show the code of a problem', async () => {
  const site = makeSite({ 'a.md': '[x](#nope)' });
  expect(JSON.parse((await gen(site, ['check', '--json'])).stdout)).toEqual([
    { code: 'broken-anchor', severity: 'warning', path: 'docs/a.md', line: 1, message: expect.any(String) },
  ]);
  expect((await gen(site, ['build', '--verbose'])).stderr).toMatch(/add the heading\. \[broken-anchor\]\n$/);
  expect((await gen(site, ['build'])).stderr).not.toContain('broken-anchor');
});

test('the option "problems" changes a severity, for what is found while reading and while rendering', async () => {
  const levels = 'broken-anchor: off\n    broken-link: hint\n    html-entity: warning\n    unknown-property: false';
  expect(severities(await publish(SITE))).toEqual({
    'broken-anchor': 'warning',
    'broken-link': 'warning',
    'html-entity': 'hint',
    'unknown-property': 'warning',
  });
  expect(severities(await publish(withLevels(levels)))).toEqual({ 'broken-link': 'hint', 'html-entity': 'warning' });
  expect(severities(await load(SITE, { problems: { 'broken-link': 'off', 'html-entity': 'off' } }))).toEqual({
    'broken-anchor': 'warning',
    'unknown-property': 'hint',
  });
});

test.each(['broken-link', 'unknown-property'])('%s raised to an error stops the build', async (code) => {
  const site = makeSite(withLevels(`${code}: error`));
  expect((await gen(site, ['build'])).code).toBe(1);
  expect(readFolder(join(site, 'dist'))).toEqual({});
});

test('a code that is off passes --strict, and gen check --against', async () => {
  const site = makeSite({
    ...withLevels('broken-link: off\n    lost-url: off', { 'a.md': '[y](gone.md)' }),
    '/old.txt': '/lost/',
  });
  expect((await gen(site, ['build', '--strict'])).code).toBe(0);
  expect(await gen(site, ['check', '--against', 'old.txt'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Kept 0 of 1'),
  });
});

test('an error cannot be lowered', async () => {
  const clash = { 'a.md': page('permalink: /x/'), 'b.md': page('permalink: /x/') };
  expect(await failures(withLevels('url-conflict: off', clash))).toEqual([
    expect.stringContaining('is the URL of both'),
  ]);
});

test.each([
  ['broken-ancor: off', 'has the unknown code "broken-ancor". Did you mean "broken-anchor"?'],
  ['broken-link: loud', 'needs off, hint, warning or error for "broken-link".'],
  [
    'template-error: hint',
    'cannot lower the severity of "template-error", which is always an error. Remove that line.',
  ],
])('problems: { %s } is refused at its line', async (levels, message) => {
  expect(await failures(withLevels(levels, { 'a.md': '' }))).toEqual([`meta.yaml:4: option "problems" ${message}`]);
});

test('each file that is left out has a code', async () => {
  const { leftOut } = await load({
    'a.md': '',
    'b.md': page('draft: true', '![](b.png)'),
    'b.png': '',
    'drafts/c.md': '',
    '2999-01-01-d.md': '',
    'e.md': '---js\n{}\n---',
    id_rsa: '',
    'old/f.md': '',
    '.hidden': '',
    '/meta.yaml': 'gen: { ignore: [old] }',
  });
  expect(Object.fromEntries(leftOut.map(({ path, code }) => [path.slice('docs/'.length), code]))).toEqual({
    'b.md': 'draft-key',
    'b.png': 'draft-file',
    'drafts/c.md': 'draft-folder',
    '2999-01-01-d.md': 'future',
    'e.md': 'unreadable',
    id_rsa: 'private-file',
    'old/': 'ignored',
    '.hidden': 'system-file',
  });
});

test('the manual lists every code, and every code is used', () => {
  const [manual] = readFileSync(join(PROJECT, 'docs/reference/problems.md'), 'utf8').split('## Why a file is left out');
  const listed = manual.match(/^\| `.*?\|/gm).flatMap((cell) => cell.match(/[a-z-]+/g));
  expect(listed.sort()).toEqual([...PROBLEM_CODES].sort());
  const { 'base/problem-codes.ts': _, ...sources } = readFolder(join(PROJECT, 'src'));
  const code = Object.values(sources).join();
  expect(PROBLEM_CODES.filter((each) => !code.includes(`'${each}'`))).toEqual([]);
});
