import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from './package.ts';

const require = createRequire(import.meta.url);

/** Loads a dependency at once. */
export function loadLibrary<Library>(name: string): Library {
  // Node 22.12 warns that to require an ES module is experimental, which is nothing that a user can mend.
  const { emitWarning } = process;
  process.emitWarning = (warning, ...rest: unknown[]) => {
    if (rest[0] !== 'ExperimentalWarning') Reflect.apply(emitWarning, process, [warning, ...rest]);
  };
  try {
    return require(name);
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Imports an ES module. */
export function importEsm<Exports>(name: string): Promise<Exports> {
  const { nativeImport } = loadLibrary<typeof import('./native-import.ts')>(
    join(PACKAGE_FOLDER, 'lib', 'native-import.cjs'),
  );
  return nativeImport(name) as Promise<Exports>;
}

/** A getter that loads a dependency on first use, since most runs need few of them. */
export function lazyLibrary<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= loadLibrary<Library>(name));
}

/** The matcher of globs. */
export const picomatch = lazyLibrary<typeof import('picomatch')>('picomatch');
