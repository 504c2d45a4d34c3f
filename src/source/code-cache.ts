import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { once } from './collections.ts';
import { IS_REHEARSAL, PREPARED_FOLDER } from './package.ts';

function readOrNothing(location: string): Buffer | undefined {
  try {
    return readFileSync(location);
  } catch {
    return undefined;
  }
}

/**
 * Runs a CommonJS file with the bytecode that the rehearsal left for it, which spares a short build most of its time.
 * V8 refuses bytecode of another version of itself, and the file is then compiled as usual.
 */
export function requireWithBytecode<Exports>(location: string): Exports {
  const source = readFileSync(location);
  // V8 itself only checks that the source has the same length.
  const cache = join(PREPARED_FOLDER, `${basename(location)}-${crc32(source)}.bytecode`);
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename: location, cachedData: readOrNothing(cache) });
  if (IS_REHEARSAL) process.once('exit', () => writeFileSync(cache, script.createCachedData()));
  const module = { exports: {} };
  script
    .runInThisContext()
    .call(module.exports, module.exports, createRequire(location), module, location, dirname(location));
  return module.exports as Exports;
}

/** `lazyLibrary` for a large library of one file, which nearly every build loads. */
export function lazyLargeLibrary<Library>(name: string): () => Library {
  return once(() => requireWithBytecode<Library>(createRequire(import.meta.url).resolve(name)));
}
