import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { genIn, siteWithGen } from './support/installation.js';
import { GEN, makeSite, PROJECT, readFolder } from './support/sites.js';

test('the libraries whose insides gen leans on are pinned', () => {
  const { dependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json')));
  for (const name of ['markdown-it', 'highlight.js', 'handlebars']) expect(dependencies[name]).toMatch(/^[\d.]+$/);
});

test('bytecode is only given to the very Node that made it', () => {
  const spy = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(code, options) { super(code, options); console.log(options.cachedData ? 'bytecode' : 'source'); }
    };
    if (process.env.AS) Object.defineProperty(process, 'version', { value: process.env.AS });`;
  const site = makeSite({ '/spy.cjs': spy });
  const loadedAs = (AS) =>
    spawnSync(process.execPath, ['-r', './spy.cjs', GEN, '-v'], { cwd: site, encoding: 'utf8', env: { AS } }).stdout;
  expect([loadedAs(''), loadedAs('v20.0.0')].map((text) => text.split('\n')[0])).toEqual(['bytecode', 'source']);
});

test('heavy libraries are only loaded by a site that needs them', () => {
  const spy = 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));';
  const site = makeSite({ '2024-01-01-a.md': '---\ntags: [x]\n---\n```rust\nfn a() {}\n```', '/spy.cjs': spy });
  const { stdout } = spawnSync(process.execPath, ['-r', './spy.cjs', GEN, 'build'], { cwd: site, encoding: 'utf8' });
  expect(stdout.match(/(?<=languages[\\/])\w+/g)).toEqual(['rust']);
  expect(stdout).not.toMatch(
    /node_modules[\\/](?:html-minifier-terser|esbuild|sass|sharp|luxon|fast-glob|vscode-[\w-]+)[\\/]/,
  );
});

test('without Pagefind, search is a clear warning and the site has no search box', () => {
  const site = siteWithGen({ 'a.md': '', '/meta.yaml': 'gen: { search: true }' }, { without: ['pagefind'] });
  const { status, stderr } = genIn(site, ['build']);
  expect([status, stderr]).toEqual([0, expect.stringContaining('Run "npm install pagefind"')]);
  expect(readFolder(join(site, 'dist'))['index.html']).not.toContain('search');
});

test('the exported types check a script, a helper and a program, with no other package installed', () => {
  const program = `import { build, type Helper, type HelperOptions, loadSite, type Script } from 'gen-ssg';
    import schema from 'gen-ssg/meta.schema.json' with { type: 'json' };
    export const script: Script = (dir, site) => { site.set(site.addPage(dir, { title: dir.graph.parents[0]?.title }), {}); };
    export const year: number | undefined = (await loadSite()).root.date?.year;
    export const shout: Helper<[text: string]> = (text, options) => text.toUpperCase() + options.data.page.url + schema.title;
    export const wrap: Helper = function (tag: string, { fn, hash }: HelperOptions<{ id: string }>) { return tag + hash.id + fn?.(this.parent); };
    export const wrong = (await build()).site.root.nextSibbling;
    export const wrongHelper: Helper<[count: number]> = (count) => count.length;`;
  const options = {
    compilerOptions: { strict: true, noEmit: true, module: 'nodenext', types: [] },
    files: ['use.mts'],
  };
  const without = readdirSync(join(PROJECT, 'node_modules'));
  const site = siteWithGen({ '/use.mts': program, '/tsconfig.json': JSON.stringify(options) }, { without });
  const { stdout } = spawnSync(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc')], {
    cwd: site,
    encoding: 'utf8',
  });
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^use.mts\(7,.*'nextSibbling' does not exist/),
    expect.stringMatching(/^use.mts\(8,.*'length' does not exist/),
  ]);
});
