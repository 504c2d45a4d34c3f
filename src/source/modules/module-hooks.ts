// Node never unloads a module, so a changed one needs a new URL, and so do the site's files that it imports.
// The hooks also let a site use ES modules in `.js` files without `"type": "module"` in a package.json.
import { readFileSync, statSync } from 'node:fs';
import { createRequire, type LoadFnOutput, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { decodeText } from '../files/decode.ts';

const TYPESCRIPT = /\.m?ts\?gen=[\w-]+$/;
const ESM_SYNTAX = /^\s*(?:export|import)[\s{*]|[;}]\s*export(?: default |\s*\{| const | function )/m;

type MaybePromise<Value> = Value | Promise<Value>;

/** Node's older hooks are asynchronous, and its newer ones are synchronous. This works with both. */
function after<In, Out>(value: MaybePromise<In>, use: (value: In) => MaybePromise<Out>): MaybePromise<Out> {
  return value instanceof Promise ? value.then(use) : use(value);
}

/** TypeScript imports may omit the extension, or use `.js` for `.ts`. */
function asOnDisk(specifier: string, parent = ''): string {
  if (!specifier.startsWith('.') || !TYPESCRIPT.test(parent)) return specifier;
  const extended = ['.ts', '.js', '/index.ts'].map((ending) => specifier + ending);
  const spellings = [specifier, specifier.replace(/js$/, 'ts'), ...extended];
  return spellings.find((each) => statSync(new URL(each, parent), { throwIfNoEntry: false })?.isFile()) ?? specifier;
}

function compileTypeScript(location: string): LoadFnOutput {
  const { transformSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const options = { loader: 'ts', format: 'esm', sourcefile: location, sourcemap: 'inline', target: 'node20' } as const;
  try {
    const source = transformSync(decodeText(readFileSync(location)), options).code;
    return { format: 'module', shortCircuit: true, source };
  } catch (thrown) {
    const [first] = (thrown as { errors?: { text: string; location?: { line: number } }[] }).errors ?? [];
    // Only an error's message and stack survive the transfer from the hooks thread.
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

/** Loads a site's `.js` file as an ES module if it imports or exports, and otherwise as CommonJS. */
export const load: LoadHook = (url, context, next) => {
  if (TYPESCRIPT.test(url)) return compileTypeScript(fileURLToPath(url));
  const extension = /\.(m?js)\?gen=[\w-]+$/.exec(url)?.[1];
  if (extension === undefined) return next(url, context);
  const source = decodeText(readFileSync(fileURLToPath(url)));
  const isModule = extension === 'mjs' || ESM_SYNTAX.test(source);
  return isModule ? { format: 'module', shortCircuit: true, source } : next(url, { ...context, format: 'commonjs' });
};
