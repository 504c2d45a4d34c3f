import { dirname, join, resolve } from 'node:path';
import { hashOf } from '../base/hash.ts';
import { readIfPossible } from './files.ts';
import { packageFolder } from './site-folders.ts';

/** The `package.json` of some libraries and of all that they depend on, as each would find them. */
export function descriptionsOf(names: readonly string[], from: string, found = new Map<string, string>()): string[] {
  for (const name of names) {
    const folder = packageFolder(from, name)?.location;
    if (folder === undefined || found.has(folder)) continue;
    const description = readIfPossible(join(folder, 'package.json'))?.toString() ?? '';
    found.set(folder, description);
    descriptionsOf(Object.keys(JSON.parse(description || '{}').dependencies ?? {}), folder, found);
  }
  return [...found.values()];
}

const SPECIFIER = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*["']([^"'\n]+)["']/g;

/** A hash of a module, of the files that it imports by name, and of the versions of the packages that those import. */
export function hashOfModule(location: string): string {
  const parts: string[] = [];
  const locations = new Set([location]);
  for (const each of locations) {
    const code = readIfPossible(each)?.toString() ?? '';
    parts.push(code);
    for (const [, specifier = ''] of code.matchAll(SPECIFIER)) {
      const local = resolve(dirname(each), specifier);
      if (specifier.startsWith('.')) for (const file of [local, `${local}.js`]) locations.add(file);
      else parts.push(...descriptionsOf(specifier.match(/^(?:@[^/]+\/)?[^/]+/) ?? [], dirname(each)));
    }
  }
  return hashOf(parts.join('\0'));
}
