import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BARE_THEME, failures, gen, makeSite, messages, publish, readFolder } from '../support/sites.js';

const TEXTS = {
  'a.md': '# Café\n\n{{< include "/code/a.py" >}}\n\n--8<-- "parts/a.md"\n',
  '/code/a.py': '# café\nprint(1)\n',
  '/parts/a.md': 'Un café.\n\nDeux.\n',
  '/assets/a.ts': 'import { word } from "./b";\nalert(word + `\ncafé`);\n',
  '/assets/b.ts': 'export const word: string = "thé";\n',
  '/assets/c.scss': 'a {\n  b { content: "é" }\n}\n',
  '/assets/d.css': 'a {\n  content: "é"\n}\n',
  '/assets/e.js': 'var word =\n  "é";\n',
  '/theme/helpers.js': 'export const word = () =>\n  "café";\n',
  '/theme/a.gen.ts': 'export default (_: object, site) =>\n  site.addFile("/a.txt", "café");\n',
  '/theme/templates/layouts/file.hbs':
    '{{html}} é\n{{word}} {{asset "a.ts"}} {{asset "c.scss"}} {{asset "d.css"}} {{asset "e.js"}} {{inline "d.css"}}\n',
};

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['a byte order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('a site that is saved with %s has the same output, hashes too', async (_, encode) => {
  const saved = Object.fromEntries(Object.entries(TEXTS).map(([path, text]) => [path, encode(text)]));
  for (const minify of [true, false]) {
    const wanted = await publish({ ...BARE_THEME, ...TEXTS }, { minify });
    expect([messages(wanted), wanted.files['a.txt']]).toEqual([[], 'café']);
    expect((await publish({ ...BARE_THEME, ...saved }, { minify })).files).toEqual(wanted.files);
  }
});

const NESTED = {
  '/src/pages/guide/a.md': '# A',
  '/src/look/templates/layouts/file.hbs': 'Own {{title}}',
  '/src/public/b.txt': 'B',
};

test('a backslash separates folders in options', async () => {
  const meta = 'gen:\n  content: src\\pages\n  theme: src\\look\n  static: [src\\public]\n  out: build\\www';
  const site = makeSite({ ...NESTED, '/meta.yaml': meta });
  await publish(site);
  const files = readFolder(join(site, 'build/www'));
  expect([files['guide/a/index.html'].includes('Own A'), files['b.txt']]).toEqual([true, 'B']);
});

test('and in flags', async () => {
  const site = makeSite(NESTED);
  const flags = ['--content', 'src\\pages', '--theme', 'src\\look'];
  await gen(site, ['build', '.\\', ...flags, '--out', 'build\\www']);
  expect(readFolder(join(site, 'build/www'))['guide/a/index.html']).toContain('Own A');
  expect((await gen(site, ['eval', '{{title}}', ...flags, '--page', 'src\\pages\\guide\\a.md'])).stdout).toBe('A\n');
});

test('a first build that fails leaves no folder that it made', async () => {
  const site = makeSite({ 'a.md': '', '/theme/templates/layouts/file.hbs': '{{> none}}', '/kept/a.txt': '' });
  await failures(site, { out: 'kept/build/www', cache: false });
  expect([existsSync(join(site, 'kept/build')), readdirSync(join(site, 'kept'))]).toEqual([false, ['a.txt']]);
});
