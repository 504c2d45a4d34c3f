import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { lazy } from './collections.ts';
import { IS_WARM_UP_BUILD, PRECOMPUTED_FOLDER } from './package.ts';

function readIfExists(location: string): Buffer | undefined {
  try {
    return readFileSync(location);
  } catch {
    return undefined;
  }
}

/**
 * Runs a CommonJS file with the V8 bytecode cached by the warm-up build, which saves most of a short build's time.
 * On any other build of Node, the file is compiled as usual.
 */
export function requireWithBytecode<Exports>(location: string): Exports {
  const source = readFileSync(location);
  // V8 only checks the source's length and a version tag, which Node releases with different bytecode can share.
  const node = `${process.version}-${process.arch}-${statSync(process.execPath, { throwIfNoEntry: false })?.size}`;
  const cache = join(PRECOMPUTED_FOLDER, `${basename(location)}-${crc32(source)}-${node}.bytecode`);
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename: location, cachedData: readIfExists(cache) });
  if (IS_WARM_UP_BUILD) process.once('exit', () => writeFileSync(cache, script.createCachedData()));
  const module = { exports: {} };
  script
    .runInThisContext()
    .call(module.exports, module.exports, createRequire(location), module, location, dirname(location));
  return module.exports as Exports;
}

/** Like `lazyLibrary`, with cached bytecode. For large single-file libraries that nearly every build loads. */
export function lazyLargeLibrary<Library>(name: string): () => Library {
  return lazy(() => requireWithBytecode<Library>(createRequire(import.meta.url).resolve(name)));
}
