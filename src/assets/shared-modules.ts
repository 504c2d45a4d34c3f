import { posix } from 'node:path';
import { addTo } from '../base/collections.ts';
import { folderOf } from '../base/locations.ts';
import { decodeText } from '../source/files/decode.ts';
import { readTextIfPossible } from '../source/files/read.ts';
import { type AssetFile, isSource, languageOf } from './jobs.ts';

const LOCAL_IMPORT = /(\bfrom|\bimport|\bimport\s*\()\s*["'](\.{1,2}\/[^"'?#\n]+|\/assets\/[^"'?#\n]+)/g;

/**
 * The JavaScript modules that must not be bundled. A browser runs a module once for all its importers, so one that two
 * entry points reach would have its state duplicated if each bundle had a copy.
 */
export function sharedModules(
  files: ReadonlyMap<string, AssetFile>,
  isReferenced: (name: string) => boolean,
): string[] {
  const imported = new Map<string, string[]>();
  const entryPoints = new Set<string>();
  for (const [name, { file }] of files) {
    if (languageOf(name) !== 'js' || isSource(name)) continue;
    const code = file.bytes ? decodeText(file.bytes) : readTextIfPossible(file.location);
    if (/\bmodule\.exports\b/.test(code) && !/^\s*export\b/m.test(code)) continue;
    imported.set(name, []);
    if (isReferenced(name) || code.includes('import.meta')) entryPoints.add(name);
    for (const [, form = '', path = ''] of code.matchAll(LOCAL_IMPORT)) {
      const other = path.startsWith('/') ? path.slice('/assets/'.length) : posix.join(folderOf(name), path);
      addTo(imported, name, other);
      if (form.endsWith('(') || path.startsWith('/')) entryPoints.add(other);
    }
  }
  const inner = new Set([...imported.values()].flat());
  const reachCounts = new Map<string, number>();
  for (const entryPoint of [...imported.keys()].filter((name) => entryPoints.has(name) || !inner.has(name))) {
    const reached = new Set([entryPoint]);
    for (const name of reached) for (const other of imported.get(name) ?? []) reached.add(other);
    for (const name of reached) reachCounts.set(name, (reachCounts.get(name) ?? 0) + 1);
  }
  return [...imported.keys()].filter((name) => (reachCounts.get(name) ?? 0) > 1);
}
