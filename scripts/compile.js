// Compiles src/ into lib/: a few bundles, since Node loads those much faster than many modules, and the type declarations.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import CleanCss from 'clean-css';
import { build } from 'esbuild';
import { minify } from 'terser';

const filesBelow = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => /\.\w+$/.test(path))
    .sort()
    .map((path) => join(folder, path));
const hashOf = (...contents) =>
  contents
    .reduce((hash, content) => hash.update(content), createHash('sha256'))
    .digest('hex')
    .slice(0, 32);

const inputs = [...filesBelow('src'), ...filesBelow('theme/assets'), 'scripts/compile.js', 'package.json'];
const fingerprint = hashOf(...inputs.map((file) => readFileSync(file)));

if (!existsSync('lib/fingerprint') || readFileSync('lib/fingerprint', 'utf8') !== fingerprint) {
  rmSync('lib', { recursive: true, force: true });
  await build({
    entryPoints: {
      gen: 'src/cli/gen.ts',
      index: 'src/index.ts',
      'parse-worker': 'src/markdown/parse-worker.ts',
      'snapshot-worker': 'src/server/host/snapshot-worker.ts',
    },
    outdir: 'lib',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
  });
  chmodSync('lib/gen.js', 0o755);
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });

  mkdirSync('lib/minified');
  for (const file of filesBelow('theme/assets')) {
    const source = readFileSync(file, 'utf8');
    const minified = file.endsWith('.css')
      ? new CleanCss({ level: 0 }).minify(source).styles
      : (await minify(source, { compress: false })).code;
    writeFileSync(join('lib/minified', hashOf(source)), minified);
  }
  // The parse cache is keyed by this too, so a change to the code never meets parses from before it.
  writeFileSync('lib/fingerprint', fingerprint);
}
