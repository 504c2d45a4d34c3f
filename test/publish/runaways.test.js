import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { genIn, siteWithGen } from '../support/installation.js';
import { noise } from '../support/pictures.js';
import { onPosix } from '../support/platform.js';
import { spawnGen } from '../support/servers.js';
import {
  BARE_THEME,
  failures,
  gen,
  makeSite,
  publish,
  readFolder,
  renderPage,
  seededRandom,
  write,
} from '../support/sites.js';

describe('a signal', () => {
  const pagesOf = (text) => Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`${name}.md`, text]));
  const workFoldersIn = (site) => readdirSync(join(site, 'dist')).filter((name) => name.startsWith('.gen-work'));

  onPosix.each([
    ['SIGINT', [], 'for (;;);'],
    ['SIGINT', ['--watch'], 'for (;;);'],
    ['SIGTERM', [], 'for (const end = Date.now() + 300; Date.now() < end; );'],
    ['SIGHUP', [], ''],
  ])('%s while pages are rendered %j leaves the old output, and no work folder', async (signal, flags, rest) => {
    const { folder, files } = await publish({ ...BARE_THEME, ...pagesOf('Old') });
    write(folder, {
      ...pagesOf('New'),
      '/theme/helpers.js': `export const stop = (name) => { if (name !== 'c') return; process.kill(process.pid, '${signal}'); ${rest} };`,
      '/theme/templates/layouts/file.hbs': '{{html}}{{stop name}}',
    });
    const { child, exited } = spawnGen(folder, ['build', ...flags]);
    await exited;
    expect(child.signalCode ?? child.exitCode).toBe(flags.includes('--watch') ? 0 : signal);
    expect([workFoldersIn(folder), readFolder(join(folder, 'dist'))]).toEqual([[], files]);
  });

  onPosix.each(['SIGINT', 'SIGTERM'])('%s while files are moved leaves the new output', async (signal) => {
    const { folder } = await publish({ ...BARE_THEME, ...pagesOf('Old') });
    const signaller = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
      const { renameSync } = fs;
      fs.renameSync = (from, to) => (to.endsWith('b/index.html') && process.kill(process.pid, '${signal}'), renameSync(from, to));
      syncBuiltinESMExports();`;
    write(folder, { ...pagesOf('New'), '/signal.mjs': signaller });
    const env = { NODE_OPTIONS: `--import ${pathToFileURL(join(folder, 'signal.mjs'))}` };
    const { child, exited } = spawnGen(folder, ['build'], { env });
    await exited;
    expect(child.signalCode).toBe(signal);
    const wanted = await publish({ ...BARE_THEME, ...pagesOf('New') });
    expect([workFoldersIn(folder), readFolder(join(folder, 'dist'))]).toEqual([[], wanted.files]);
  });
});

describe('the limit for includes', () => {
  const megabytes = (count) => `${'x'.repeat(1023)}\n`.repeat(count * 1024);

  test.each([
    ['code', 11, '{{#include /big.txt}}\n\n', 0],
    ['code', 4, '{{#include /big.txt}}\n\n', 2],
    ['a fence', 4, '```\n{{#include /big.txt}}\n```\n\n', 2],
    ['Markdown', 4, '{{< include "/big.txt" language="md" >}}\n\n', 2],
    ['a snippet with code', 4, '{{#include /parts/a.md}}\n\n', 2],
  ])('holds for %s of %i MB, three times', async (_, size, include, shown) => {
    const files = { '/big.txt': megabytes(size), '/parts/a.md': '{{#include /big.txt}}' };
    const { html, warnings } = await renderPage(include.repeat(3), files);
    expect([Math.round(html.length / 2 ** 20), warnings]).toEqual([
      shown * size,
      [expect.stringContaining('exceed the limit')],
    ]);
  });
});

describe('a diagram', () => {
  const edges = (count, arrow) => {
    const random = seededRandom(1);
    return Array.from({ length: count }, (_, index) => `n${index % 150}${arrow}n${random(150)}`).join('\n');
  };
  const names = (letter) => Array.from({ length: 20 }, (_, index) => letter + index).join(' ');

  test.each([
    ['dot', `digraph {\n${edges(800, '->')}\n}`, 800],
    ['dot', `digraph { layout=dot; {${names('a')}} -> {${names('b')}} }`, 400],
  ])('in %s that is too dense stays code (%#)', async (language, code, count) => {
    const { html, hints } = await renderPage(`\`\`\`${language}\n${code}\n\`\`\``);
    expect([html.includes('<svg'), hints]).toEqual([
      false,
      [expect.stringMatching(`it has ${count} edges for \\d+ nodes, and the limit is 150 more`)],
    ]);
  });

  test("in Mermaid that is too dense is left to the browser, or stays code above Mermaid's own limit", async () => {
    const fence = (count) => `\`\`\`mermaid\ngraph TD\n${edges(count, '-->')}\n\`\`\`\n\n`;
    const { html, hints } = await renderPage(fence(400) + fence(800));
    expect(html.match(/<svg|diagram-source|language-mermaid/g)).toEqual(['diagram-source', 'language-mermaid']);
    expect(hints).toEqual([expect.stringContaining('the limit is 500')]);
  });

  test('whose layout does not end is stopped, and the next one is drawn', async () => {
    const endless = `graph { layout=fdp; maxiter=100000000; ${edges(200, '--')} }`;
    const { html, hints } = await renderPage(`\`\`\`dot\n${endless}\n\`\`\`\n\n\`\`\`dot\ndigraph { a -> b }\n\`\`\``);
    expect([html.match(/<svg/g).length, hints]).toEqual([
      1,
      [expect.stringContaining('its layout took longer than the limit of 5 seconds')],
    ]);
  });
});

test('an endless loop in Sass is stopped', async () => {
  const files = {
    'a.md': '',
    '/assets/a.scss': '@while true {}',
    '/theme/templates/layouts/file.hbs': '{{asset "a.scss"}}',
  };
  expect(await failures(files)).toEqual([expect.stringMatching(/^assets\/a.scss: .* no progress for 20 seconds/)]);
});

onPosix.each([
  ['read -r -n 1; kill -9 $$', 'its process was killed, most likely for lack of memory'],
  ['read -r -n 1; exit 3', 'its process ended with exit code 3'],
  ['exec sleep 100', 'its process did not finish within 2\\d seconds'],
])('if Pagefind does "%s", the build ends without search, and says why', async (script, cause) => {
  const site = makeSite({
    'a.md': 'Text',
    '/meta.yaml': 'gen: { search: true }',
    '/pagefind': `#!/usr/bin/env bash\n${script}`,
  });
  chmodSync(join(site, 'pagefind'), 0o755);
  const { code, stderr } = await gen(site, ['build'], { PAGEFIND_EXTENDED_BINARY_PATH: join(site, 'pagefind') });
  expect([code, stderr]).toEqual([0, expect.stringMatching(`search is left out because Pagefind failed: ${cause}`)]);
  expect([
    existsSync(join(site, 'dist/a')),
    readdirSync(join(site, 'dist')).filter((name) => /work|pagefind/.test(name)),
  ]).toEqual([true, []]);
});

test('if sharp is installed but does not load, its own error is shown', async () => {
  const files = {
    'a.md': '![](a.png)',
    'a.png': await noise().png().toBuffer(),
    '/node_modules/sharp/index.js': 'throw new Error("libvips is for another system\\nMore");',
  };
  expect(genIn(siteWithGen(files, { without: ['sharp'] }), ['build']).stderr).toContain(
    '"sharp" is installed, but cannot be loaded: libvips is for another system.',
  );
});
