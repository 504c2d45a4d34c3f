import { runInNewContext } from 'node:vm';
import { parse } from 'acorn';
import { describe, expect, test } from 'vitest';
import { BARE_THEME, failures, hints, holding, makeSite, publish, write } from '../support/sites.js';

const linking = (name, files) => ({
  ...BARE_THEME,
  'a.md': '',
  '/theme/templates/layouts/file.hbs': `{{asset "${name}"}}`,
  ...files,
});

describe('an import that git ignores', () => {
  const IGNORED = {
    '/.gitignore': 'local*\nnode_modules',
    '/local.json': '"sesame"',
    '/local.scss': '.sesame { top: 0 }',
  };
  const SCRIPT = { '/assets/a.ts': 'import word from "../local.json"; alert(word);' };

  test.each([
    ['a.ts', SCRIPT],
    ['a.scss', { '/assets/a.scss': '@use "../local";' }],
    ['a.scss', { '/assets/a.scss': 'a { background: url(../local.json) }' }],
  ])('is refused in %s', async (name, files) => {
    expect(await failures(linking(name, { ...IGNORED, ...files }), { gitignore: true })).toEqual([
      expect.stringMatching(/local\.\w+ cannot be imported because git ignores it/),
    ]);
  });

  test.each([
    [undefined, [expect.stringMatching(/^local.json: git ignores this file, but an asset imports it/)]],
    [false, []],
  ])('is allowed with gitignore: %s', async (gitignore, wanted) => {
    const result = await publish(linking('a.ts', { ...IGNORED, ...SCRIPT }), { gitignore });
    expect([holding(result.files, 'sesame'), hints(result)]).toEqual([['assets/a.js'], wanted]);
  });

  test('is allowed from an installed package', async () => {
    const files = {
      '/assets/a.ts': 'import word from "kit/local.json"; alert(word);',
      '/node_modules/kit/local.json': '"kit"',
    };
    const result = await publish(linking('a.ts', { ...IGNORED, ...files }), { gitignore: true });
    expect([result.files['assets/a.js'].includes('"kit"'), hints(result)]).toEqual([true, []]);
  });

  test('is refused once git starts to ignore it, whatever the cache holds', async () => {
    const site = makeSite(linking('a.ts', { ...IGNORED, ...SCRIPT, '/.gitignore': '' }));
    await publish(site, { gitignore: true });
    write(site, { '/.git/info/exclude': 'local.json' });
    expect(await failures(site, { gitignore: true })).toEqual([expect.stringContaining('git ignores it')]);
  });
});

test('a private key cannot be imported under any name, but code that parses keys can', async () => {
  const importing = (text) =>
    linking('a.ts', { '/assets/a.ts': 'import a from "../a.txt"; alert(a);', '/a.txt': text });
  expect(await failures(importing('-----BEGIN PRIVATE KEY-----\nMIIE'))).toEqual([
    expect.stringContaining('it contains a private key'),
  ]);
  expect(hints(await publish(importing('startsWith("-----BEGIN PRIVATE KEY-----")')))).toEqual([]);
});

test.each([
  [
    5,
    'function f(a, b) { try { b(); } catch (e) {} return { a: a, c: a == null ? b : a, d: a == null ? undefined : a.b, e: "x\\ny" }; }',
  ],
  [2015, 'const f = (a, b) => { a = a || b; return a == null ? b : a; };'],
])('a script in edition %i needs no newer one once it is minified', async (ecmaVersion, code) => {
  const { files } = await publish(linking('a.js', { '/assets/a.js': code }));
  expect(files['assets/a.js'].length).toBeLessThan(code.length);
  expect(parse(files['assets/a.js'], { ecmaVersion }).body).toHaveLength(1);
});

test.each([
  ['pkg:kit', { '.': { sass: './src/all.scss', default: './index.js' } }],
  ['pkg:kit', { style: './src/all.scss' }],
  ['pkg:kit/theme', { './theme.scss': { sass: './src/all.scss' } }],
  ['pkg:kit/all', { './*': { sass: './src/*.scss' } }],
])('Sass finds %s through the exports %j', async (url, exports) => {
  const { files } = await publish(
    linking('a.scss', {
      '/assets/a.scss': `@use "${url}" as kit;`,
      '/node_modules/kit/package.json': JSON.stringify({ name: 'kit', exports }),
      '/node_modules/kit/src/all.scss': 'b { top: 0 }',
    }),
  );
  expect(files['assets/a.css']).toBe('b{top:0}');
});

test('@warn and @debug are hints at their line, from the cache too', async () => {
  const site = makeSite(
    linking('a.scss', {
      '/assets/a.scss': '@use "b";\n@debug 1 + 1;',
      '/assets/_b.scss': 'b { top: 0 }\n\n@warn "Old";',
    }),
  );
  for (const result of [await publish(site), await publish(site)]) {
    expect([result.files['assets/a.css'], hints(result).sort()]).toEqual([
      'b{top:0}',
      ['assets/_b.scss:3: @warn: Old', 'assets/a.scss:2: @debug: 2'],
    ]);
  }
});

/** Runs a compiled script, and returns what it passed to `report`. */
function run(code, globals) {
  let reported;
  const document = { head: { append() {} }, createElement: () => ({}) };
  runInNewContext(code, {
    ...globals,
    document,
    report: (value) => {
      reported = value;
    },
  });
  return reported;
}

test.each(['css', 'scss'])('a CSS module in %s gives its class names', async (extension) => {
  const { files } = await publish(
    linking('a.ts', {
      '/assets/a.ts': `import styles from "./card.module.${extension}"; report(styles.title);`,
      [`/assets/card.module.${extension}`]: '.title { top: 0 }',
    }),
  );
  const name = run(files['assets/a.js']);
  expect(name).toMatch(/^card_.*title$/);
  expect(holding(files, `.${name}{top:0}`)).toEqual([expect.stringMatching(/^assets\/bundled\//)]);
});

test.each([
  [
    'a.ts',
    { '/assets/a.ts': '\nimport names from "./b.css"; alert(names);', '/assets/b.css': 'b { top: 0 }' },
    /^assets\/a.ts:2: .* exports nothing/,
  ],
  ['a.less', { '/assets/a.less': '' }, /^assets\/a.less: .* does not compile \.less/],
])('what %s cannot get is reported', async (name, files, message) => {
  expect(hints(await publish(linking(name, files)))).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ jsxFactory: 'h' }, 'h b'],
  [{ jsx: 'react-jsx', jsxImportSource: 'kit' }, 'kit b'],
])('TSX is compiled, with the options %j', async (compilerOptions, wanted) => {
  const { files } = await publish(
    linking('a.tsx', {
      '/assets/a.tsx': 'const text: string = "a"; report(<b>{text}</b>);',
      '/tsconfig.json': JSON.stringify({ compilerOptions }),
      '/node_modules/kit/jsx-runtime.js': 'export const jsx = (tag) => "kit " + tag;',
    }),
  );
  expect([run(files['assets/a.js'], { h: (tag) => `h ${tag}` }), 'assets/a.tsx' in files]).toEqual([wanted, false]);
});
