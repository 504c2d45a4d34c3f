import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from './package.ts';

const require = createRequire(import.meta.url);

/** Loads a dependency synchronously. */
export function loadLibrary<Library>(name: string): Library {
  // Node 22.12 warns that requiring an ES module is experimental, which the user can do nothing about.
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

/** Use this instead of `import()`, which fails in code that runs from cached bytecode. */
export function importEsm<Exports>(name: string): Promise<Exports> {
  const { nativeImport } = loadLibrary<typeof import('./native-import.ts')>(
    join(PACKAGE_FOLDER, 'lib', 'native-import.cjs'),
  );
  return nativeImport(name) as Promise<Exports>;
}

/** Returns a function that loads a dependency on first use, since most runs need few of them. */
export function lazyLibrary<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= loadLibrary<Library>(name));
}

export const picomatch = lazyLibrary<typeof import('picomatch')>('picomatch');
