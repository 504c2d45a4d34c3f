// Node never forgets a module, so a changed one needs a new URL, and so do the site's files that it imports.
// The hooks also spare a site from needing a package.json that says its `.js` files are ES modules.
import type { LoadFnOutput, LoadHook, ResolveHook } from 'node:module';

/** Node's older hooks give promises, and its newer ones give and want plain values. */
function after<Value, Result>(
  value: Value | Promise<Value>,
  use: (value: Value) => Result | Promise<Result>,
): Result | Promise<Result> {
  return value instanceof Promise ? value.then(use) : use(value);
}

/** Passes a script's version on to the local files that it imports. */
export const resolve: ResolveHook = (specifier, context, next) =>
  after(next(specifier, context), (resolved) => {
    const version = /\?gen=[\w-]+$/.exec(context.parentURL ?? '')?.[0];
    const isLocal = /^(?:\.{1,2}\/|#)/.test(specifier) && !resolved.url.includes('?');
    return version && isLocal ? { ...resolved, url: resolved.url + version } : resolved;
  });

/** Takes a site's `.js` file as an ES module if it imports or exports, and else as CommonJS. */
export const load: LoadHook = (url, context, next) => {
  if (!/\.js\?gen=[\w-]+$/.test(url)) return next(url, context);
  return after<LoadFnOutput, LoadFnOutput>(next(url, { ...context, format: 'module' }), (loaded) => {
    const isModule = /^\s*(?:export|import)[\s{*]|[;}]\s*export(?: default |\s*\{| const | function )/m.test(
      String(loaded.source),
    );
    return isModule ? loaded : next(url, { ...context, format: 'commonjs' });
  });
};
