import nodeModule, { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hashOf } from '../base/hash.ts';
import { importEsm, lazyLibrary } from '../base/libraries.ts';
import { isWithin, labelOf } from '../base/locations.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, failure, messageOf, type Place, SiteError } from '../base/problems.ts';
import { readBytes, type SourceFile } from './files.ts';
import * as hooks from './module-hooks.ts';

const childProcess = lazyLibrary<typeof import('node:child_process')>('node:child_process');

/** The exports of a script or of `helpers.js`. */
export type Exports = Record<string, unknown>;

let hasHooks = false;
let generation = 0;

/**
 * Makes the next import of each script run it, and the site's files that it imports, anew. No state outlives a load.
 */
export function forgetModules(folders: readonly string[]): void {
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

/** Where in a user's module something was thrown, read from the stack. */
export function placeInModule(file: SourceFile, thrown: unknown): Place {
  const stack = thrown instanceof Error ? (thrown.stack ?? '') : '';
  for (const name of [pathToFileURL(file.location).href, file.location]) {
    const start = stack.indexOf(name);
    const line = start < 0 ? undefined : /^(?:\?gen=[\w-]+)?:(\d+)/.exec(stack.slice(start + name.length))?.[1];
    if (line !== undefined) return at(file.label, Number(line));
  }
  return at(file.label);
}

/** The script or `helpers.js` that something thrown came from, as `path:line`, if its stack names one. */
export function scriptInStack(thrown: unknown): string | null {
  const [, url, line] = /(file:\S+?)\?gen=[\w-]+:(\d+)/.exec((thrown as Error | null)?.stack ?? '') ?? [];
  return url === undefined ? null : `${labelOf(process.cwd(), fileURLToPath(url))}:${line}`;
}

/** A syntax error from `import` carries no line, but Node's own check prints one. */
function lineOfSyntaxError(source: Buffer): number | null {
  const { stderr } = childProcess().spawnSync(process.execPath, ['--input-type=module', '--check'], { input: source });
  return Number(/^\[stdin\]:(\d+)/m.exec(String(stderr))?.[1]) || null;
}

/** Node 26 warns of `register`. Older releases lack what replaces it, or have that with faults. */
function addHooks(): void {
  if (Number.parseInt(process.versions.node, 10) >= 26) {
    (nodeModule as unknown as { registerHooks(given: typeof hooks): void }).registerHooks(hooks);
  } else nodeModule.register(pathToFileURL(join(PACKAGE_FOLDER, 'lib', 'module-hooks.js')));
}

/** Imports a script or `helpers.js`. A failure becomes an error with its file and line. */
export async function importModule(file: SourceFile): Promise<Exports> {
  const source = readBytes(file);
  if (!hasHooks) addHooks();
  hasHooks = true;
  try {
    return await importEsm<Exports>(`${pathToFileURL(file.location).href}?gen=${generation}-${hashOf(source, 12)}`);
  } catch (thrown) {
    if (thrown instanceof SiteError) throw thrown;
    const line = placeInModule(file, thrown).line ?? (thrown instanceof SyntaxError ? lineOfSyntaxError(source) : null);
    throw failure(at(file.label, line), `cannot be loaded: ${messageOf(thrown)}`);
  }
}
