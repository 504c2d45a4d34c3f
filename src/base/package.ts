import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findPackageFolder(folder: string): string {
  const found = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return found ? folder : findPackageFolder(dirname(folder));
}

/** The folder that gen is installed in. */
export const PACKAGE_FOLDER: string = findPackageFolder(dirname(fileURLToPath(import.meta.url)));

/** Holds the results of the warm-up build: one build of the sample site, run when gen is compiled. */
export const PRECOMPUTED_FOLDER: string = join(PACKAGE_FOLDER, 'lib', 'precomputed');

export const IS_WARM_UP_BUILD: boolean = process.env.GEN_WARM_UP_BUILD === '1';

export function version(): string {
  return JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'package.json'), 'utf8')).version;
}

/** The parts of packages that `scripts/compile.js` copies or bundles, to keep the install small and to load fast. */
export const VENDOR_FOLDER: string = join(PACKAGE_FOLDER, 'lib', 'vendor');
