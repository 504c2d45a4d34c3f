import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { lazy } from './collections.ts';
import { IS_WARM_UP_BUILD, PRECOMPUTED_FOLDER } from './package.ts';

function readOrNothing(location: string): Buffer | undefined {
  try {
    return readFileSync(location);
  } catch {
    return undefined;
  }
}

/**
 * Runs a CommonJS file with the bytecode that the warm-up build left for it, which spares a short build most of its time.
 * On any other build of Node, the file is compiled as usual.
 */
export function requireWithBytecode<Exports>(location: string): Exports {
  const source = readFileSync(location);
  // V8 only checks the length of the source, and a tag that releases of Node with different bytecode can share.
  const node = `${process.version}-${process.arch}-${statSync(process.execPath, { throwIfNoEntry: false })?.size}`;
  const cache = join(PRECOMPUTED_FOLDER, `${basename(location)}-${crc32(source)}-${node}.bytecode`);
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename: location, cachedData: readOrNothing(cache) });
  if (IS_WARM_UP_BUILD) process.once('exit', () => writeFileSync(cache, script.createCachedData()));
  const module = { exports: {} };
  script
    .runInThisContext()
    .call(module.exports, module.exports, createRequire(location), module, location, dirname(location));
  return module.exports as Exports;
}

/** `lazyLibrary` for a large library of one file, which nearly every build loads. */
export function lazyLargeLibrary<Library>(name: string): () => Library {
  return lazy(() => requireWithBytecode<Library>(createRequire(import.meta.url).resolve(name)));
}
