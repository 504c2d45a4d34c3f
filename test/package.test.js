import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { GEN, makeSite, PROJECT, readFolder } from './support/sites.js';

const STAGES = ['source', 'markdown', 'tree', 'theme', 'publish', 'server', 'cli'];

/** A site with a copy of gen installed in it, and all of gen's dependencies but some. */
function siteWithGen(files, without = []) {
  const site = makeSite(files);
  const modules = join(site, 'node_modules');
  mkdirSync(modules);
  for (const part of ['package.json', 'lib', 'theme']) {
    cpSync(join(PROJECT, part), join(modules, 'gen-ssg', part), { recursive: true });
  }
  for (const name of readdirSync(join(PROJECT, 'node_modules'))) {
    if (!without.includes(name)) symlinkSync(join(PROJECT, 'node_modules', name), join(modules, name), 'junction');
  }
  return site;
}

test('each folder imports only from those above it, and the tree does no I/O', () => {
  const wrong = Object.entries(readFolder(join(PROJECT, 'src'))).flatMap(([file, code]) => {
    const stageOf = (path) => STAGES.indexOf(path.split('/')[0]);
    const imports = code.match(/(?<=(?:from |import\()')[^']+/g) ?? [];
    const isWrong = (name) =>
      name.startsWith('.')
        ? stageOf(posix.join(file, '..', name)) > stageOf(file)
        : file.startsWith('tree/') && name.startsWith('node:fs');
    return file === 'index.ts' ? [] : imports.filter(isWrong).map((name) => `${file}: ${name}`);
  });
  expect(wrong).toEqual([]);
});

test('heavy libraries are only loaded by a site that needs them', () => {
  const spy = 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));';
  const site = makeSite({ '2024-01-01-a.md': '---\ntags: [x]\n---\n```rust\nfn a() {}\n```', '/spy.cjs': spy });
  const { stdout } = spawnSync(process.execPath, ['-r', './spy.cjs', GEN, 'build'], { cwd: site, encoding: 'utf8' });
  expect(stdout.match(/(?<=languages[\\/])\w+/g)).toEqual(['rust']);
  expect(stdout).not.toMatch(/node_modules[\\/](?:html-minifier-terser|terser|clean-css|luxon|yaml|fast-glob)[\\/]/);
});

test('without Pagefind, search is a clear warning and the site has no search box', () => {
  const site = siteWithGen({ 'a.md': '', '/meta.yaml': 'gen: { search: true }' }, ['pagefind']);
  const { status, stderr } = spawnSync(process.execPath, ['node_modules/gen-ssg/lib/gen.cjs', 'build'], {
    cwd: site,
    encoding: 'utf8',
    env: { ...process.env, NODE_PATH: '' },
  });
  expect([status, stderr]).toEqual([0, expect.stringContaining('Run "npm install pagefind"')]);
  expect(readFolder(join(site, 'dist'))['index.html']).not.toContain('search');
});

test('the exported types check a script and a program', () => {
  const program = `import { build, loadSite, type Script } from 'gen-ssg';
    export const script: Script = (dir, site) => { site.set(site.addPage(dir, { title: dir.graph.parents[0]?.title }), {}); };
    export const year: number | undefined = (await loadSite()).root.date?.year;
    export const wrong = (await build()).site.root.nextSibbling;`;
  const options = {
    compilerOptions: { strict: true, noEmit: true, module: 'nodenext', target: 'es2023', types: ['node'] },
    files: ['use.mts'],
  };
  const site = siteWithGen({ '/use.mts': program, '/tsconfig.json': JSON.stringify(options) });
  const { stdout } = spawnSync(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc')], {
    cwd: site,
    encoding: 'utf8',
  });
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^use.mts\(4,.*'nextSibbling' does not exist/)]);
});
