import { posix } from 'node:path';
import { addTo } from '../base/collections.ts';
import { folderOf } from '../base/locations.ts';
import { readIfPossible } from '../source/files/read.ts';
import { type AssetFile, isSource, languageOf } from './jobs.ts';

const LOCAL_IMPORT = /(\bfrom|\bimport|\bimport\s*\()\s*["'](\.{1,2}\/[^"'?#\n]+|\/assets\/[^"'?#\n]+)/g;

/**
 * The plain modules that must stay files of their own. A browser runs a module once for all that import it, so one
 * that two starting points reach would lose its state if each had a copy.
 */
export function sharedModules(files: ReadonlyMap<string, AssetFile>, isNamed: (name: string) => boolean): string[] {
  const imported = new Map<string, string[]>();
  const starts = new Set<string>();
  for (const [name, { file }] of files) {
    if (languageOf(name) !== 'js' || isSource(name)) continue;
    const code = (file.bytes ?? readIfPossible(file.location))?.toString() ?? '';
    if (/\bmodule\.exports\b/.test(code) && !/^\s*export\b/m.test(code)) continue;
    imported.set(name, []);
    if (isNamed(name) || code.includes('import.meta')) starts.add(name);
    for (const [, form = '', path = ''] of code.matchAll(LOCAL_IMPORT)) {
      const other = path.startsWith('/') ? path.slice('/assets/'.length) : posix.join(folderOf(name), path);
      addTo(imported, name, other);
      if (form.endsWith('(') || path.startsWith('/')) starts.add(other);
    }
  }
  const inner = new Set([...imported.values()].flat());
  const reaches = new Map<string, number>();
  for (const start of [...imported.keys()].filter((name) => starts.has(name) || !inner.has(name))) {
    const reached = new Set([start]);
    for (const name of reached) for (const other of imported.get(name) ?? []) reached.add(other);
    for (const name of reached) reaches.set(name, (reaches.get(name) ?? 0) + 1);
  }
  return [...imported.keys()].filter((name) => (reaches.get(name) ?? 0) > 1);
}
