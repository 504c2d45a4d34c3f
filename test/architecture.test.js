// The rules in CONTRIBUTING.md.
import { join, posix } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { Problems } from '../src/base/problems.ts';
import { renderSite } from '../src/publish/build.ts';
import { loadSnapshot } from '../src/publish/snapshot.ts';
import { readConfig } from '../src/source/options/config.ts';
import { BUSY_SITE } from './support/busy-site.js';
import { makeSite, PROJECT, readFolder } from './support/sites.js';

const SRC = join(PROJECT, 'src');
const FILES = Object.entries(readFolder(SRC)).filter(([file]) => file.endsWith('.ts'));

/** The parts of `src/`. Each may only import from itself and from those before it. */
const PARTS = [
  ...['base/', 'source/', 'markdown/'],
  ...['tree/core/', 'tree/links/', 'tree/texts/', 'tree/queries/', 'tree/', 'tree/building/'],
  ...[
    'assets/',
    'theme/',
    'render/',
    'load/',
    'features/',
    'publish/',
    'server/',
    'editor/',
    'import/',
    'cli/',
    'index.ts',
  ],
];

const importsOf = (file, code, pattern) => [...code.matchAll(pattern)].map(([, name]) => posix.join(file, '..', name));

const filesMatching = (pattern) => FILES.filter(([, code]) => pattern.test(code)).map(([file]) => file);

test('each folder imports only from those above it', () => {
  const rankOf = (path) =>
    PARTS.indexOf(
      PARTS.filter((part) => path.startsWith(part))
        .sort()
        .at(-1),
    );
  const wrong = FILES.flatMap(([file, code]) =>
    importsOf(file, code, /(?:from |import\()'(\.[^']+)/g)
      .filter((other) => rankOf(file) < 0 || rankOf(other) > rankOf(file))
      .map((other) => `${file}: ${other}`),
  );
  expect(wrong).toEqual([]);
});

test('no files import each other in a circle, apart from types', () => {
  const imports = new Map(
    FILES.map(([file, code]) => [file, importsOf(file, code, /^import (?!type )[^;]*?'(\.[^']+)/gm)]),
  );
  const inCircle = [...imports.keys()].filter((file) => {
    const reached = new Set(imports.get(file));
    for (const other of reached) for (const next of imports.get(other) ?? []) reached.add(next);
    return reached.has(file);
  });
  expect(inCircle).toEqual([]);
});

/** The I/O that the code of `tree/` can reach, through any number of calls. `extra` is code to count as part of it. */
async function ioReachableFromTree(extra = '') {
  const entries = FILES.filter(([file]) => file.startsWith('tree/')).map(
    ([file], index) => `export * as part${index} from './${file}';`,
  );
  const { outputFiles } = await build({
    stdin: { contents: [...entries, extra].join('\n'), resolveDir: SRC, loader: 'ts' },
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    minifySyntax: true,
    // These load code that parsing an included file may need: gen's dependencies, and a theme's Markdown plugins.
    external: ['libraries', 'bytecode', 'package', 'plugins'].map((name) => `*/${name}.ts`),
  });
  // Unused functions are gone from the bundle, but their imports are not.
  const code = outputFiles[0].text.replace(/^\s*(?:\/\/|\/?\*).*/gm, '');
  const imports = /^import (.*) from "node:(?!path|crypto|util|buffer|url).*/gm;
  const names = [...code.matchAll(imports)].flatMap(([, list]) => list.match(/\w+(?=,| \}|$)/g));
  const rest = code.replace(/^import .*/gm, '');
  return [
    ...names
      .filter((name) => new RegExp(`(?<![.\\w])${name}\\b`).test(rest))
      .map((name) => name.replace(/\d+$/, ''))
      .filter((name) => name !== 'constants'),
    ...(rest.match(/\bfetch\(|\bprocess\.\w+|["']node:(?!crypto|vm)\w+|["']fs\b|["']handlebars/g) ?? []),
  ];
}

test('no code that the tree can call does I/O or loads Handlebars', async () => {
  expect(await ioReachableFromTree()).toEqual([]);
  expect(await ioReachableFromTree("export { readIfPossible } from './source/files/read.ts';")).toContain('openSync');
});

async function busySnapshot() {
  const problems = new Problems();
  return loadSnapshot(readConfig(makeSite(BUSY_SITE), { cache: false }, problems), problems);
}

/** Every object that can be reached from a value. */
function objectsIn(value, found = new Set()) {
  if (!['object', 'function'].includes(typeof value) || value === null || found.has(value)) return found;
  found.add(value);
  if (Buffer.isBuffer(value)) return found;
  const inner = value instanceof Map || value instanceof Set ? [...value].flat() : Object.values(value);
  for (const each of inner) objectsIn(each, found);
  return found;
}

test('records are plain data', async () => {
  const { pages, ...records } = (await busySnapshot()).tree.records;
  const all = objectsIn([records, pages.map(({ data, document }) => [data, document])]);
  expect([...all].filter((value) => typeof value === 'function')).toEqual([]);
});

test('entries are frozen, and rendering a whole site changes nothing in its tree', async () => {
  const snapshot = await busySnapshot();
  const { tree } = snapshot;
  const entries = tree.trees.flatMap(({ allPages, files }) => [...allPages, ...files]);
  expect(entries.filter((entry) => !Object.isFrozen(entry) || !Object.isFrozen(entry.facts))).toEqual([]);
  expect(() => tree.root.setFacts({})).toThrow('already set');
  expect(() => tree.problems.hint('broken-link', { path: null, line: null }, 'late')).toThrow(TypeError);

  const contentOf = (object) =>
    Buffer.isBuffer(object)
      ? [object.toString('hex')]
      : object instanceof Map || object instanceof Set
        ? [...object].flat()
        : Object.values(object);
  const before = [...objectsIn(tree)].map((object) => [object, contentOf(object)]);
  expect((await renderSite(snapshot)).pages).toBeGreaterThan(10);
  const isSame = ([object, content]) => {
    const now = contentOf(object);
    return now.length === content.length && now.every((value, index) => Object.is(value, content[index]));
  };
  expect(before.filter((each) => !isSame(each)).length).toBe(0);
});

test("only the analysis and the compiler read a template's source", () => {
  const readers = filesMatching(
    /\b(?:template|file|base|each)\.source\b|\{[\w, ]*\bsource\b[\w, ]*\}(?:\) =>|: TemplateFile| = file)/,
  );
  // In these, a `source` is a page's file, a mounted folder or the origin of a value.
  const unrelated = [
    'load/page-files.ts',
    'server/inspector/page/',
    'import/generators/hugo.ts',
    'import/generators/hugo/content.ts',
    'import/old-build/evidence.ts',
    'import/old-build/match.ts',
  ];
  expect(readers.filter((file) => !unrelated.some((start) => file.startsWith(start)))).toEqual([
    'theme/analysis.ts',
    'theme/compile.ts',
  ]);
});

test("no code reads the words of gen's own messages", () => {
  const readers = filesMatching(
    /\b(?:message|reason)\.(?:includes|startsWith|endsWith|match|replace|split)\(|\.(?:test|exec)\((?:\w+\.)?(?:message|reason)\)/,
  );
  // These read the messages of libraries.
  expect(readers).toEqual([
    'assets/worker/main.ts',
    'cli/arguments.ts',
    'source/formats/yaml.ts',
    'source/modules/modules.ts',
    'theme/syntax-errors.ts',
  ]);
});

test('no two types have the same name', () => {
  const names = FILES.flatMap(([, code]) => code.match(/(?<=^(?:export )?(?:interface|type|class) )\w+/gm) ?? []);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
