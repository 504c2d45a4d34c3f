import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findPackageFolder(folder: string): string {
  const found = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return found ? folder : findPackageFolder(dirname(folder));
}

/** The folder that gen is installed in. */
export const PACKAGE_FOLDER: string = findPackageFolder(dirname(fileURLToPath(import.meta.url)));

/** Holds what was worked out when gen was compiled, by one build of the sample: the rehearsal. */
export const PREPARED_FOLDER: string = join(PACKAGE_FOLDER, 'lib', 'prepared');

/** Whether this run is that rehearsal. */
export const IS_REHEARSAL: boolean = process.env.GEN_REHEARSAL === '1';

/** gen's version. */
export function version(): string {
  return JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'package.json'), 'utf8')).version;
}

const require = createRequire(import.meta.url);

/** Loads a dependency at once. */
export function loadLibrary<Library>(name: string): Library {
  return require(name);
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
