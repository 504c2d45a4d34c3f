import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from './package.ts';
import { messageOf } from './problems.ts';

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

export const acorn = lazyLibrary<typeof import('acorn')>('acorn');

export const cssSelect = lazyLibrary<typeof import('css-select')>('css-select');

export const cssWhat = lazyLibrary<typeof import('css-what')>('css-what');

export const fastGlob = lazyLibrary<typeof import('fast-glob')>('fast-glob');

export const picomatch = lazyLibrary<typeof import('picomatch')>('picomatch');

export const saxes = lazyLibrary<typeof import('saxes')>('saxes');

/** Loads an optional dependency. If that fails, `failure` has the cause, or is null if the package is not installed. */
export function loadOptional<Library>(name: string): { library: Library | null; failure: string | null } {
  try {
    return { library: loadLibrary<Library>(name), failure: null };
  } catch (thrown) {
    const [cause = ''] = messageOf(thrown).trim().split('\n');
    const isAbsent = cause.includes(`Cannot find module '${name}'`) || cause.includes(`tried to access ${name}`);
    return { library: null, failure: isAbsent ? null : cause.replace(/\.$/, '') };
  }
}

/** The ES modules that `loadLibrary` is asked for, and that have imports of their own. */
const ES_MODULES = [
  'css-what',
  'css-select',
  'markdown-it-cjk-friendly',
  'beautiful-mermaid',
  'get-east-asian-width',
  'domhandler',
];

/** Under Yarn's Plug'n'Play, `require` cannot resolve the imports of an ES module, but it finds one that is loaded. */
export async function preloadForPlugAndPlay(): Promise<void> {
  if (process.versions.pnp) await Promise.all(ES_MODULES.map((name) => importEsm(name)));
}
