import { dirname, join, resolve } from 'node:path';
import { hashOf } from '../../base/hash.ts';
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
