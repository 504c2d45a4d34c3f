// Compiles src/ into lib/: a few bundles, since Node loads those much faster than many modules, and the type
// declarations. It also writes meta.schema.json.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { withChecker } from './declarations.js';
import { readDefaults, readMetaSchema } from './meta-schema.js';
import { bundleDeclarations } from './public-types.js';
import { REFERENCE_PAGES, readReferenceTexts } from './reference-texts.js';
import { readTemplateTypes } from './template-types.js';

const SCHEMA = 'meta.schema.json';
const BUNDLE = { outdir: 'lib', bundle: true, packages: 'external', platform: 'node', target: 'node20.19' };
const COMMONJS = {
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
};

function fingerprintOfSources() {
  const hash = createHash('sha256').update(process.version);
  const files = ['src', 'theme', 'scripts'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((path) => join(folder, path)),
  );
  for (const file of [...files.filter((path) => /\.\w+$/.test(path)).sort(), ...REFERENCE_PAGES, 'package.json']) {
    hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}

/** As ES modules of their own, these would make every command start Node's module loader. */
const INCLUDED = {
  cac: './node_modules/cac/dist/index.js',
  'github-slugger': './node_modules/github-slugger/index.js',
};

/** esbuild leaves such characters in patterns. With even one, Node needs several more milliseconds to read a bundle. */
function escapeNonAscii(file) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/(?<!\\)[\u0080-\uffff]/g, escaped));
}

async function bundleProgram(name, source, external = []) {
  const licences = Object.keys(INCLUDED).map(
    (included) => `${included}\n\n${readFileSync(`node_modules/${included}/LICENSE`, 'utf8')}`,
  );
  await build({
    ...BUNDLE,
    ...COMMONJS,
    entryPoints: { [name]: `src/${source}.ts` },
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    lineLimit: 200,
    alias: INCLUDED,
    external,
    footer: { js: `/* This file may include:\n\n${licences.join('\n')}*/` },
  });
  escapeNonAscii(`lib/${name}.cjs`);
}

async function bundle() {
  await build({
    ...BUNDLE,
    format: 'esm',
    entryPoints: ['src/index.ts', 'src/source/modules/module-hooks.ts'],
    entryNames: '[name]',
  });
  const heavyCommands = [
    'build',
    'check',
    'tree',
    'graph',
    'eval',
    'serve',
    'host',
    'eject',
    'import',
    'mv',
    'lsp',
  ].map((name) => `./src/cli/${name}.ts`);
  await bundleProgram('start', 'cli/start');
  await bundleProgram('start-light', 'cli/start', heavyCommands);
  await bundleProgram('themed-text', 'cli/create/themed-text');
  await bundleProgram('parse-worker', 'markdown/batch/parse-worker');
  await bundleProgram('stage-worker', 'publish/output/stage-worker');
  await bundleProgram('asset-worker', 'assets/worker/main');
  await bundleProgram('search-worker', 'features/search/search-worker');
  await bundleProgram('render-worker', 'server/host/render-worker');
  await build({
    ...BUNDLE,
    ...COMMONJS,
    entryPoints: ['src/cli/gen.ts', 'src/base/native-import.ts'],
    entryNames: '[name]',
  });
  await build({
    entryPoints: ['index.html', 'app.ts', 'style.css'].map((name) => `src/server/inspector/page/${name}`),
    outdir: 'lib/inspector',
    bundle: true,
    loader: { '.html': 'copy' },
  });
  await build({
    entryPoints: ['src/server/preview/client/live.ts'],
    outdir: 'lib/inspector',
    bundle: true,
  });
  // As one file, it loads in a fraction of the time of its seventy modules.
  await build({
    ...BUNDLE,
    entryPoints: { 'vendor/yaml/yaml': './node_modules/yaml/dist/index.js' },
    format: 'cjs',
    outExtension: COMMONJS.outExtension,
    minifyWhitespace: true,
    lineLimit: 200,
  });
  chmodSync('lib/gen.cjs', 0o755);
}

/** Packages of which gen needs only a small part. Each of these files is copied to `lib/vendor/`, under a new name. */
const VENDORED = {
  '@expo-google-fonts/inter': {
    '400Regular/Inter_400Regular.ttf': 'inter/Inter-Regular.ttf',
    '700Bold/Inter_700Bold.ttf': 'inter/Inter-Bold.ttf',
    LICENSE_FONT: 'inter/LICENSE',
  },
  harfbuzzjs: {
    'dist/index.mjs': 'harfbuzz/index.mjs',
    'dist/harfbuzz.js': 'harfbuzz/harfbuzz.js',
    'dist/harfbuzz.wasm': 'harfbuzz/harfbuzz.wasm',
    LICENSE: 'harfbuzz/LICENSE',
  },
  papaparse: { 'papaparse.min.js': 'papaparse/index.cjs', LICENSE: 'papaparse/LICENSE' },
  yaml: { LICENSE: 'yaml/LICENSE' },
};

function copyVendored() {
  for (const [name, files] of Object.entries(VENDORED))
    for (const [source, target] of Object.entries(files))
      cpSync(`node_modules/${name}/${source}`, `lib/vendor/${target}`);
}

/** Builds the sample once, and has gen keep its bytecode, compiled templates and minified assets in lib/precomputed/. */
function runWarmUpBuild() {
  const site = mkdtempSync(join(tmpdir(), 'gen-warm-up-'));
  try {
    mkdirSync('lib/precomputed');
    cpSync('sample/site', site, { recursive: true });
    // With these, the files in theme/assets/gen/ are minified now, and a site that uses them need not start esbuild.
    const markers =
      '<math alttext=""></math><pre class="diagram-source"></pre><div class="tab-panel"><b id="a" class="gen-badge">';
    writeFileSync(join(site, 'docs/warm-up.md'), markers);
    // With a template of the site's own, the checker runs and leaves its bytecode.
    cpSync('theme/templates/layouts/file.hbs', join(site, 'theme/templates/layouts/warm-up.hbs'));
    const options = {
      cwd: site,
      stdio: ['ignore', 'ignore', 'inherit'],
      env: { ...process.env, GEN_WARM_UP_BUILD: '1' },
    };
    for (const command of [
      ['create', 'Post'],
      ['build', '--quiet'],
    ])
      execFileSync(process.execPath, [resolve('lib/gen.cjs'), ...command], options);
  } finally {
    rmSync(site, { recursive: true, force: true });
  }
}

const fingerprint = fingerprintOfSources();
if (!existsSync(SCHEMA) || !existsSync('lib/fingerprint') || readFileSync('lib/fingerprint', 'utf8') !== fingerprint) {
  rmSync('lib', { recursive: true, force: true });
  await bundle();
  copyVendored();
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
  writeFileSync('lib/index.d.ts', bundleDeclarations('lib/types/index.d.ts'));
  rmSync('lib/types', { recursive: true });
  const defaults = await readDefaults();
  withChecker((checker, typeOf) => {
    writeFileSync('lib/template-types.json', JSON.stringify(readTemplateTypes(checker, typeOf)));
    writeFileSync(SCHEMA, `${JSON.stringify(readMetaSchema(checker, typeOf, defaults), null, 2)}\n`);
  });
  writeFileSync('lib/reference-texts.json', JSON.stringify(readReferenceTexts()));
  runWarmUpBuild();
  // The parse cache is keyed by this too, so a change to the code never meets parses from before it.
  writeFileSync('lib/fingerprint', fingerprint);
}
