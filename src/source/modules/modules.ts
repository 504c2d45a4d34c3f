import nodeModule, { createRequire } from 'node:module';
import { basename, join, posix } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { getOrInsert } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { importEsm, lazyLibrary } from '../../base/libraries.ts';
import { isWithin, labelOf } from '../../base/locations.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { at, failure, messageOf, type Place, SiteError } from '../../base/problems.ts';
import { lineAt } from '../files/decode.ts';
import { readBytes, type SourceFile } from '../files/read.ts';
import * as hooks from './module-hooks.ts';
import { localModulesOf } from './versions.ts';

const childProcess = lazyLibrary<typeof import('node:child_process')>('node:child_process');

/** The exports of a script or of `helpers.js`. */
export type Exports = Record<string, unknown>;

let hasHooks = false;
let generation = 0;

/** Makes the next import re-run each script and the site files that it imports, so no state outlives a load. */
export function invalidateModules(folders: readonly string[]): void {
  if (!hasHooks) return;
  generation++;
  const { cache } = createRequire(import.meta.url);
  for (const location of Object.keys(cache)) {
    const isOfSite = folders.some(
      (folder) => isWithin(folder, location) && !labelOf(folder, location).includes('node_modules/'),
    );
    if (isOfSite) delete cache[location];
  }
}

function labelBeside(file: SourceFile, location: string): string {
  return posix.join(file.label, labelOf(file.location, location));
}

const importsOf = new WeakMap<SourceFile, Map<string, string>>();

function modulesOf(file: SourceFile): Map<string, string> {
  return getOrInsert(importsOf, file, () => localModulesOf(file.location));
}

/** Reads from a stack trace where an error was thrown in a user's module, or in one that it imports. */
export function placeInModule(file: SourceFile, thrown: unknown): Place {
  const stack = thrown instanceof Error ? (thrown.stack ?? '') : '';
  const frames = [...modulesOf(file).keys()].flatMap((location) =>
    [pathToFileURL(location).href, location].flatMap((name) => {
      const start = stack.indexOf(name);
      const line = start < 0 ? undefined : /^(?:\?gen=[\w-]+)?:(\d+)/.exec(stack.slice(start + name.length))?.[1];
      return line === undefined ? [] : { start, place: at(labelBeside(file, location), Number(line)) };
    }),
  );
  return frames.sort((left, right) => left.start - right.start)[0]?.place ?? at(file.label);
}

/** The `path:line` of the script or `helpers.js` in an error's stack trace, if there is one. */
export function scriptInStack(thrown: unknown): string | null {
  const [, url, line] = /(file:\S+?)\?gen=[\w-]+:(\d+)/.exec((thrown as Error | null)?.stack ?? '') ?? [];
  return url === undefined ? null : `${labelOf(process.cwd(), fileURLToPath(url))}:${line}`;
}

/** A syntax error from `import` has no line number, but `node --check` prints one. */
function placeOfSyntaxError(file: SourceFile): Place | undefined {
  for (const [location, input] of modulesOf(file)) {
    if (!/\.m?js$/.test(location)) continue;
    const { stderr } = childProcess().spawnSync(process.execPath, ['--input-type=module', '--check'], { input });
    const line = Number(/^\[stdin\]:(\d+)/m.exec(String(stderr))?.[1]);
    if (line) return at(labelBeside(file, location), line);
  }
  return undefined;
}

/** The error for a missing import has no line number, so the specifier is searched for in the importer. */
function placeOfMissingImport(file: SourceFile, message: string): Place | undefined {
  const [, missing = '', importer = ''] = /^Cannot find \w+ '(.*)' imported from (.*)/.exec(message) ?? [];
  const code = modulesOf(file).get(importer);
  const offset = code?.search(new RegExp(`["'/]${basename(missing).replace(/\W/g, '\\$&')}["'/]`)) ?? -1;
  return code && offset >= 0 ? at(labelBeside(file, importer), lineAt(code, offset)) : undefined;
}

/** Node 26 deprecates `register`. In older releases, `registerHooks` is missing or buggy. */
function addHooks(): void {
  // Bun has neither, and loads TypeScript and ES modules by itself.
  if (process.versions.bun) return;
  if (Number.parseInt(process.versions.node, 10) >= 26) {
    (nodeModule as unknown as { registerHooks(given: typeof hooks): void }).registerHooks(hooks);
  } else nodeModule.register(pathToFileURL(join(PACKAGE_FOLDER, 'lib', 'module-hooks.js')));
}

/** Imports a script or `helpers.js`. A failure becomes an error with its file and line. */
export async function importModule(file: SourceFile): Promise<Exports> {
  const source = readBytes(file);
  importsOf.delete(file);
  // Compiled TypeScript has different line numbers from its source.
  if (/\.m?ts$/.test(file.path) || /\.m?ts["']/.test(source.toString())) process.setSourceMapsEnabled(true);
  if (!hasHooks) addHooks();
  hasHooks = true;
  try {
    return await importEsm<Exports>(`${pathToFileURL(file.location).href}?gen=${generation}-${hashOf(source, 12)}`);
  } catch (thrown) {
    if (thrown instanceof SiteError) throw thrown;
    let place = placeInModule(file, thrown);
    if (place.line === null) {
      const message = messageOf(thrown);
      place = (thrown instanceof SyntaxError ? placeOfSyntaxError(file) : placeOfMissingImport(file, message)) ?? place;
    }
    throw failure('script-error', place, `cannot be loaded: ${messageOf(thrown)}`);
  }
}
