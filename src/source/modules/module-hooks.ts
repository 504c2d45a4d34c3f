import { readFileSync, statSync } from 'node:fs';

// Node never forgets a module, so a changed one needs a new URL, and so do the site's files that it imports.
// The hooks also spare a site from needing a package.json that says its `.js` files are ES modules.
import { createRequire, type LoadFnOutput, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';

const TYPESCRIPT = /\.m?ts\?gen=[\w-]+$/;

/** Node's older hooks give promises, and its newer ones give and want plain values. */
function after<Value, Result>(
  value: Value | Promise<Value>,
  use: (value: Value) => Result | Promise<Result>,
): Result | Promise<Result> {
  return value instanceof Promise ? value.then(use) : use(value);
}

/** TypeScript names a file without its extension, or with `.js` for `.ts`. */
function asOnDisk(specifier: string, parent = ''): string {
  if (!specifier.startsWith('.') || !TYPESCRIPT.test(parent)) return specifier;
  const spellings = [
    specifier,
    specifier.replace(/js$/, 'ts'),
    ...['.ts', '.js', '/index.ts'].map((ending) => specifier + ending),
  ];
  return spellings.find((each) => statSync(new URL(each, parent), { throwIfNoEntry: false })?.isFile()) ?? specifier;
}

function compileTypeScript(location: string): LoadFnOutput {
  const { transformSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const options = { loader: 'ts', format: 'esm', sourcefile: location, sourcemap: 'inline', target: 'node20' } as const;
  try {
    return {
      format: 'module',
      shortCircuit: true,
      source: transformSync(readFileSync(location, 'utf8'), options).code,
    };
  } catch (thrown) {
    const [first] = (thrown as { errors?: { text: string; location?: { line: number } }[] }).errors ?? [];
    // Only the message and the stack cross from the thread that runs these hooks.
    throw first ? Object.assign(new Error(first.text), { stack: `at ${location}:${first.location?.line}` }) : thrown;
  }
}

/** Passes a script's version on to the local files that it imports. */
export const resolve: ResolveHook = (specifier, context, next) =>
  after(next(asOnDisk(specifier, context.parentURL), context), (resolved) => {
    const version = /\?gen=[\w-]+$/.exec(context.parentURL ?? '')?.[0];
    const isLocal = /^(?:\.{1,2}\/|#)/.test(specifier) && !resolved.url.includes('?');
    return version && isLocal ? { ...resolved, url: resolved.url + version } : resolved;
  });

/** Takes a site's `.js` file as an ES module if it imports or exports, and else as CommonJS. */
export const load: LoadHook = (url, context, next) => {
  if (TYPESCRIPT.test(url)) return compileTypeScript(fileURLToPath(url));
  if (!/\.js\?gen=[\w-]+$/.test(url)) return next(url, context);
  return after<LoadFnOutput, LoadFnOutput>(next(url, { ...context, format: 'module' }), (loaded) => {
    const isModule = /^\s*(?:export|import)[\s{*]|[;}]\s*export(?: default |\s*\{| const | function )/m.test(
      String(loaded.source),
    );
    return isModule ? loaded : next(url, { ...context, format: 'commonjs' });
  });
};
