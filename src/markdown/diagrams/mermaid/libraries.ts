import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Context } from 'node:vm';
import { lazy } from '../../../base/collections.ts';
import { lazyLibrary, loadLibrary } from '../../../base/libraries.ts';
import { PACKAGE_FOLDER } from '../../../base/package.ts';
import { packageFolder } from '../../../source/options/site-folders.ts';

const vm = lazyLibrary<typeof import('node:vm')>('node:vm');

/** The package and the path of gen's own copy of Mermaid. */
export const BUNDLED_MERMAID = ['@mermaid-js/tiny', 'dist/mermaid.tiny.js'] as const;

function locationOf(name: string, path: string): string {
  return join(packageFolder(PACKAGE_FOLDER, name)?.location ?? '', path);
}

/** The library that draws at build time. */
export const staticLibrary = lazy(() => {
  // The package only exports an `import` entry, and parsing is synchronous, so the file is required by path.
  const loaded = loadLibrary<typeof import('beautiful-mermaid')>(locationOf('beautiful-mermaid', 'dist/index.js'));
  // The first layout replaces globals for a moment, so it must not be one that a timeout can stop.
  loaded.renderMermaidSVG('graph TD\na');
  return loaded;
});

// Without a DOM, Mermaid's sanitizer is a function with no methods. Nothing is drawn here, so it need not do anything.
const SANITIZER_STUB = 'Object.assign(Function.prototype, { addHook() {}, sanitize: (text) => text })';
const PARSE = 'failure = null; mermaid.parse(source).catch((thrown) => { failure = thrown; })';

const context = lazy((): Context => {
  // Mermaid's parser is asynchronous. In this mode, its promises have settled when `runInContext` returns.
  const created = vm().createContext({ structuredClone, TextEncoder, URL }, { microtaskMode: 'afterEvaluate' });
  vm().runInContext(SANITIZER_STUB, created);
  vm().runInContext(readFileSync(locationOf(...BUNDLED_MERMAID), 'utf8'), created);
  return created;
});

/** What Mermaid's own parser throws for a diagram. Null if it accepts it, or needs a browser to decide. */
export function parseFailureOf(source: string): { name?: string; message?: string } | null {
  vm().runInContext(PARSE, Object.assign(context(), { source }));
  const { failure } = context();
  return failure?.name === 'ReferenceError' ? null : failure;
}
