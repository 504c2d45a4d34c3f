import { dirname, join, resolve } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { decodeText } from '../files/decode.ts';
import { readIfPossible, readTextIfPossible } from '../files/read.ts';
import { packageFolder } from '../options/site-folders.ts';

/** The text of the `package.json` of some packages and of their transitive dependencies. */
export function packageManifestsOf(
  names: readonly string[],
  from: string,
  found = new Map<string, string>(),
): string[] {
  for (const name of names) {
    const folder = packageFolder(from, name)?.location;
    if (folder === undefined || found.has(folder)) continue;
    const description = readIfPossible(join(folder, 'package.json'))?.toString() ?? '';
    found.set(folder, description);
    packageManifestsOf(Object.keys(JSON.parse(description || '{}').dependencies ?? {}), folder, found);
  }
  return [...found.values()];
}

const SPECIFIER = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*["']([^"'\n]+)["']/g;

/** The source of a module and of the local files that it imports, transitively, by location. */
export function localModulesOf(location: string): Map<string, string> {
  const modules = new Map([[location, readTextIfPossible(location)]]);
  for (const [each, code] of modules) {
    for (const [, specifier = ''] of code.matchAll(SPECIFIER)) {
      const local = resolve(dirname(each), specifier);
      for (const file of specifier.startsWith('.') ? [local, `${local}.js`, `${local.replace(/\.js$/, '')}.ts`] : []) {
        const bytes = modules.has(file) ? null : readIfPossible(file);
        if (bytes) modules.set(file, decodeText(bytes));
      }
    }
  }
  return modules;
}

/** A hash of a module, its local imports, and the versions of the packages that they import. */
export function hashOfModule(location: string): string {
  const parts = [...localModulesOf(location)].flatMap(([each, code]) => {
    const packages = [...code.matchAll(SPECIFIER)].flatMap(
      ([, specifier = '']) => specifier.match(/^(?!\.)(?:@[^/]+\/)?[^/]+/) ?? [],
    );
    return [code, ...packageManifestsOf(packages, dirname(each))];
  });
  return hashOf(parts.join('\0'));
}

/** A cache key that changes with gen's own code, and with the versions of some of its dependencies. */
export function versionOfTools(packages: readonly string[]): string {
  const fingerprint = readIfPossible(join(PACKAGE_FOLDER, 'lib', 'fingerprint'));
  return hashOf([fingerprint, ...packageManifestsOf(packages, PACKAGE_FOLDER)].join());
}
