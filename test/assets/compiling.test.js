import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { genIn, siteWithGen } from '../support/installation.js';
import { IS_WINDOWS } from '../support/platform.js';
import { start } from '../support/servers.js';
import {
  BARE_THEME,
  failures,
  GEN,
  gen,
  hints,
  holding,
  makeSite,
  PNG,
  publish,
  readFolder,
  render,
  write,
} from '../support/sites.js';

const linking = (...names) => ({
  ...BARE_THEME,
  'a.md': '',
  '/theme/templates/layouts/file.hbs': names.map((name) => `{{asset "${name}"}}`).join(' '),
});
const assetsOf = (files) => Object.keys(files).filter((path) => path.startsWith('assets/'));
const versionIn = ({ files }) => files['a/index.html'].split('?v=')[1];
const PACKAGE = {
  '/node_modules/kit/package.json': '{ "name": "kit", "main": "index.js", "sass": "scss/all.scss" }',
  '/node_modules/kit/index.js': 'export const greet = (name) => "hi " + name;',
  '/node_modules/kit/kit.css': '@font-face { font-family: k; src: url(./k.woff2) }',
  '/node_modules/kit/k.woff2': 'font',
  '/node_modules/kit/scss/_all.scss': '$gap: 3px;',
};

describe('Sass and TypeScript', () => {
  test('are compiled when asked for, with their imports, and are then not published', async () => {
    const result = await publish({
      ...linking('main.scss', 'app.ts'),
      ...PACKAGE,
      '/theme/assets/main.scss': '@use "parts/colours"; @use "kit"; a { b { color: colours.$ink; top: kit.$gap } }',
      '/theme/assets/parts/_colours.scss': '$ink: red;',
      '/assets/parts/_colours.scss': '$ink: green;',
      '/theme/assets/app.ts':
        'import { greet } from "kit"; import { name } from "./name"; globalThis.said = greet(name as string);',
      '/theme/assets/name.ts': 'export const name: string = "you";',
      '/theme/assets/unasked.scss': 'not { valid',
    });
    const { files } = result;
    expect(files['a/index.html']).toMatch(/^\/assets\/main\.css\?v=\w{10} \/assets\/app\.js\?v=\w{10}$/);
    expect(assetsOf(files)).toEqual(['assets/app.js', 'assets/main.css', 'assets/unasked.scss']);
    expect(files['assets/main.css']).toBe('a b{color:green;top:3px}');
    const globals = {};
    runInNewContext(files['assets/app.js'], globals);
    expect([globals, result.problems]).toEqual([{ said: 'hi you' }, []]);
  });

  test.each([
    [
      { 'main.scss': '@use "part";', '_part.scss': 'a {\n  top: $nope;\n}' },
      'theme/assets/_part.scss:2: Undefined variable.',
    ],
    [
      { 'main.scss': '\n@use "nope";' },
      'theme/assets/main.scss:2: @use "nope" matches no file. Correct the path, or install the package.',
    ],
    [
      { 'main.scss': '// x\n\n@import "nope.css";' },
      'theme/assets/main.scss:3: the import "nope.css" matches no file. Correct the path, or install the package.',
    ],
    [{ 'app.ts': 'import "./b";', 'b.ts': '\nlet a = (' }, 'theme/assets/b.ts:2: unexpected end of file.'],
    [
      { 'app.ts': '\nimport "missing";' },
      'theme/assets/app.ts:2: the import "missing" matches no file. Correct the path, or install the package.',
    ],
  ])('an error in %o has its file and line, and the last output stays', async (assets, message) => {
    const [name] = Object.keys(assets);
    const { folder, files } = await publish({ ...linking(name), [`/theme/assets/${name}`]: '' });
    write(folder, Object.fromEntries(Object.entries(assets).map(([path, text]) => [`/theme/assets/${path}`, text])));
    expect([await failures(folder), readFolder(join(folder, 'dist'))]).toEqual([[message], files]);
  });

  test("a theme's main.scss leaves room for the built-in main.css, and gives way to the site's", async () => {
    const theme = { ...linking('main.scss', 'main.css'), '/theme/assets/main.scss': 'a { top: 1px }' };
    const { files } = await publish(theme);
    expect([files['assets/main.css'], files['assets/built-in/main.css']]).toEqual([
      'a{top:1px}',
      expect.stringContaining('.prose'),
    ]);
    expect((await publish({ ...theme, '/assets/main.css': 'a { top: 2px }' })).files['assets/main.css']).toBe(
      'a{top:2px}',
    );
    expect(await failures({ ...theme, '/theme/assets/main.css': '' })).toEqual([
      expect.stringContaining('both would be published as /assets/main.css'),
    ]);
  });

  test.each([
    ['{}', '(value, context) => { globalThis.kind = context.kind; }', 'class'],
    [
      '{ "compilerOptions": { "experimentalDecorators": true } }',
      '(value, context) => { globalThis.kind = typeof context; }',
      'undefined',
    ],
  ])('decorators are compiled, with the tsconfig.json %s', async (tsconfig, decorator, kind) => {
    const { files } = await publish({
      ...linking('a.ts'),
      '/theme/tsconfig.json': tsconfig,
      '/theme/assets/a.ts': `const mark = ${decorator};\n@mark class A {}`,
    });
    const globals = {};
    runInNewContext(files['assets/a.js'], globals);
    expect(globals.kind).toBe(kind);
  });

  test('a plain file that a compiled one pushes out is a hint', async () => {
    const result = await publish({ ...linking('m.scss'), '/assets/m.scss': '', '/assets/m.css': 'a { top: 0 }' });
    expect(hints(result)).toEqual([
      expect.stringMatching(/^assets\/m.css: this file is not published because assets\/m.scss/),
    ]);
  });

  test('styles that a script imports are linked by it', async () => {
    const { files } = await publish(
      { ...linking('app.ts'), ...PACKAGE, '/theme/assets/app.ts': 'import "kit/kit.css";' },
      { basePath: '/b/' },
    );
    const [, sheet] = /href:"\/b\/(.*?)"/.exec(files['assets/app.js']);
    expect(files[/url\("?\/b\/(.*?)"?\)/.exec(files[sheet])[1]]).toBe('font');
  });

  test('without the sass package, only a site that asks for Sass fails, with the remedy', () => {
    const site = siteWithGen({ ...linking('main.scss'), '/theme/assets/main.scss': '' }, { without: ['sass'] });
    expect(genIn(site, ['build'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Run "npm install sass"'),
    });
  });
});

describe('plain files', () => {
  test('newer syntax is minified, imports are bundled, and what they name is found from the new place', async () => {
    const { files, problems } = await publish({
      ...linking('css/site.css'),
      ...PACKAGE,
      '/assets/css/site.css':
        '@import "https://example.com/a.css";\n@import "parts/b.css";\n@import "kit/kit.css";\n@scope (.a) { b { & i { top: 0 } } }',
      '/assets/css/parts/b.css': 'b { background: url(dot.png), url(../../../top.png) }',
      '/assets/css/parts/dot.png': PNG,
      '/static/top.png': PNG,
      '/assets/late.js': 'const   answer = await   fetch("/a");\nexport { answer };',
    });
    expect(files['assets/css/site.css'].replace(/-\w{8}\./, '.').replaceAll('"', '')).toBe(
      '@importhttps://example.com/a.css;b{background:url(parts/dot.png),url(../../top.png)}@font-face{font-family:k;src:url(../bundled/k.woff2)}@scope(.a){b{& i{top:0}}}',
    );
    expect([files['assets/late.js'], problems]).toEqual([
      expect.stringMatching(/^\w+ \w=await fetch\("\/a"\);export/),
      [],
    ]);
    expect(assetsOf(files)).toContain('assets/css/parts/b.css');
  });

  test('a classic script keeps its globals, and its tests for other module systems', async () => {
    const code =
      'var counter = 1; function next() { return ++counter; }\nif (typeof module === "object") module.exports = require("nope");';
    const globals = {};
    runInNewContext((await publish({ 'a.md': '', '/assets/old.js': code })).files['assets/old.js'], globals);
    expect([globals.next(), globals.counter]).toEqual([2, 2]);
  });

  test('a module that two scripts share stays one, and so does one that is loaded late', async () => {
    const { files } = await publish({
      ...linking('a.js', 'b.js'),
      '/assets/a.js':
        'import { list } from "./state.js"; import { own } from "./own.js"; list.push(own); import("./late.js");',
      '/assets/b.js': 'import { list } from "./state.js"; console.log(list);',
      '/assets/state.js': 'export const list = [];',
      '/assets/own.js': 'export const own = "only here";',
      '/assets/late.js': 'export default "heavy";',
    });
    expect(files['assets/a.js'].match(/\.\/\w+\.js|only here|heavy/g)).toEqual([
      './state.js',
      'only here',
      './late.js',
    ]);
  });

  test('a fault is a hint with its line, and the file is published as it always was', async () => {
    const assets = {
      '/assets/a.js': '\nlet a = (',
      '/assets/b.js': '\n\nimport "missing";',
      '/assets/c.css': 'a {\n  background: url(no.png) }',
      '/assets/d.min.js': 'let = (',
    };
    const result = await publish({ 'a.md': '', ...assets }, { strict: true });
    expect(hints(result).map((hint) => hint.split('. ')[0])).toEqual([
      'assets/a.js:2: unexpected end of file',
      'assets/b.js:3: the import "missing" matches no file',
      'assets/c.css:2: a url() points to /assets/no.png, but there is no such file',
    ]);
    expect([result.files['assets/a.js'], result.files['assets/b.js']]).toEqual([
      assets['/assets/a.js'],
      assets['/assets/b.js'],
    ]);
  });

  test.each([
    ['/theme/assets/b.css', 'b { top: 1px; background: url(f.png) }'],
    ['/theme/assets/f.png', 'other'],
  ])('the hash follows %s', async (path, text) => {
    const first = await publish({
      ...linking('a.css'),
      '/theme/assets/a.css': '@import "b.css";',
      '/theme/assets/b.css': 'b { background: url(f.png) }',
      '/theme/assets/f.png': 'one',
    });
    expect(versionIn(await publish(first.folder))).toBe(versionIn(first));
    expect(versionIn(await publish(write(first.folder, { [path]: text })))).not.toBe(versionIn(first));
  });
});

test.each([
  ['a.ts', 'import data from "../../outside.json"; console.log(data);'],
  ['a.ts', 'import data from "kit/../../../outside.json"; console.log(data);'],
  ['a.ts', 'const name = String(Date.now()); import("../../out" + name + ".json");'],
  ['a.ts', 'import text from "../.env" with { type: "text" }; console.log(text);'],
  ['a.ts', 'import text from "../prod.env"; console.log(text);'],
  ['a.ts', 'import data from "../link.json"; console.log(data);'],
  ['a.scss', '@use "../../outside";'],
  ['a.ts', 'import url from "../docs/plan.md"; console.log(url);'],
  ['a.ts', 'import data from "../docs/private/a.json"; console.log(data);'],
  ['a.scss', '@use "sass:meta"; @include meta.load-css("OUTER/outside.css");'],
  ['a.scss', 'a { background: url(../../outside.json) }'],
  ['a.css', '@import "../../outside.css";'],
  ['a.js', 'import data from "../../outside.json"; console.log(data);'],
])('%s cannot pull in a private file: %s', async (name, code) => {
  const outer = makeSite({ '/outside.json': '"sesame"', '/outside.css': '.sesame { top: 0 }' });
  const site = write(join(outer, 'site'), {
    ...linking(name),
    ...PACKAGE,
    '/.env': 'sesame',
    'plan.md': '---\ndraft: true\n---\nsesame',
    'private/a.json': '"sesame"',
    '/meta.yaml': 'gen: { ignore: [private] }',
    '/prod.env': 'sesame',
    [`/assets/${name}`]: code.replace('OUTER', pathToFileURL(outer).href),
  });
  if (!IS_WINDOWS) symlinkSync(join(outer, 'outside.json'), join(site, 'link.json'));
  const { stderr } = await gen(site, ['build']);
  expect([holding(readFolder(join(site, 'dist')), 'sesame'), stderr]).toEqual([
    [],
    expect.stringMatching(/^assets\/a\.\w+(:1)?: .*(cannot be imported|matches no file)/),
  ]);
});

test('inline prints an asset in place, compiled, and with URLs that work on any page', async () => {
  const assets = {
    '/assets/logo.svg': '<?xml version="1.0"?>\n<svg><title>A &amp; B</title></svg>\n',
    '/assets/css/top.scss': 'a { b { background: url(../dot.png) } }',
    '/assets/dot.png': PNG,
    '/assets/early.ts': 'const end: string = "</script>";',
  };
  const { html, files } = await render(
    '{{inline "logo.svg"}}|{{inline "css/top.scss"}}|{{inline "early.ts"}}|{{inline "dot.png"}}',
    assets,
    { basePath: '/b/', minify: true },
  );
  expect(html.replace(/\?v=\w+/, '').split('|')).toEqual([
    '<svg><title>A &amp; B</title></svg>',
    'a b{background:url(/b/assets/dot.png)}',
    'const end="<\\/script>";',
    `data:image/png;base64,${PNG.toString('base64')}`,
  ]);
  expect(assetsOf(files)).toEqual(['assets/dot.png', 'assets/logo.svg']);
});

test('a compiler only starts for an asset of the site that the cache does not know', () => {
  const spy =
    'const threads = require("worker_threads"); const { Worker } = threads; threads.Worker = class extends Worker { constructor(...all) { super(...all); if (all[0].includes("asset-worker")) console.log("started"); } };';
  const site = makeSite({ 'a.md': '', '/assets/dot.png': PNG, '/meta.yaml': 'gen: { search: true }', '/spy.cjs': spy });
  const starts = () =>
    spawnSync(process.execPath, ['-r', './spy.cjs', GEN, 'build', '-q'], { cwd: site, encoding: 'utf8' }).stdout !== '';
  const before = starts();
  write(site, { '/assets/a.css': 'a { top: 0 }' });
  expect([before, starts(), starts()]).toEqual([false, true, false]);
});

browserTest(
  'serve gives source maps, swaps a sheet when a file that it imports changes, and shows an error',
  async () => {
    const site = makeSite({
      ...BARE_THEME,
      'a.md': 'Text',
      '/theme/templates/layouts/base.hbs':
        '<link rel="stylesheet" href="{{asset "main.scss"}}"><script src="{{asset "app.ts"}}"></script><body>{{{body}}}</body>',
      '/theme/assets/main.scss': '@use "part";',
      '/theme/assets/_part.scss': 'p { color: rgb(1, 0, 0) }',
      '/theme/assets/app.ts': 'var loadedAt: number = Math.random();',
    });
    const server = await start(site, ['serve']);
    const sourcesOf = async (path) =>
      JSON.parse(Buffer.from((await server.text(path)).match(/base64,(\S+)/)[1], 'base64')).sources.map((source) =>
        source.split('/').at(-1),
      );
    expect([await sourcesOf('/assets/main.css'), await sourcesOf('/assets/app.js')]).toEqual([
      ['_part.scss'],
      ['app.ts'],
    ]);

    const tab = await openTab();
    await tab.goto(`${server.origin}/a/`);
    const colour = () => tab.evaluate(() => getComputedStyle(document.querySelector('p')).color).catch(() => '');
    const loadedAt = await tab.evaluate('loadedAt');
    write(site, { '/theme/assets/_part.scss': 'p { color: rgb(2, 0, 0) }' });
    await expect.poll(colour).toBe('rgb(2, 0, 0)');
    expect(await tab.evaluate('loadedAt')).toBe(loadedAt);
    write(site, { '/theme/assets/_part.scss': 'p {\n  color: $nope }' });
    await expect
      .poll(() => tab.innerText('body').catch(() => ''))
      .toContain('theme/assets/_part.scss:2: Undefined variable');
    write(site, { '/theme/assets/_part.scss': 'p { color: rgb(3, 0, 0) }' });
    await expect.poll(colour).toBe('rgb(3, 0, 0)');
  },
);

test('Sass that a template asks for by a computed name replaces the built-in stylesheet of that name', async () => {
  const { files } = await publish({
    'a.md': '',
    '/meta.yaml': 'style: main.scss',
    '/assets/main.scss': 'a { b { color: red } }',
    '/theme/templates/includes/footer.hbs': '<link rel="stylesheet" href="{{asset meta.style}}">',
  });
  expect(files['assets/main.css']).toContain('a b{color:red}');
});
