import { dirname, posix } from 'node:path';
import type { Loader, OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { hashOf } from '../../base/hash.ts';
import { extensionOf, folderOf } from '../../base/locations.ts';
import { at, messageOf } from '../../base/problems.ts';
import { decodePath, encodePath, isExternal, splitUrl } from '../../base/url-paths.ts';
import { lineAt, lineContaining } from '../../source/files/decode.ts';
import { type AssetSetting, type Compiled, isSource } from '../jobs.ts';
import type { AssetImports } from './imports.ts';
import { compileSass } from './sass.ts';
import { compileTailwind, importerOfTailwind } from './tailwind.ts';

const LOADERS = new Map<string, Loader>([
  ...['.js', '.mjs', '.cjs'].map((extension) => [extension, 'js'] as const),
  ...['.ts', '.mts', '.cts'].map((extension) => [extension, 'ts'] as const),
  ...(['jsx', 'tsx', 'css', 'json'] as const).map((loader) => [`.${loader}`, loader] as const),
  ['.txt', 'text'],
]);

const CSS_MODULE = /\.module\.(?:s?css|sass)$/i;

/** The state of compiling one asset. */
export interface Compilation {
  name: string;
  entry: string;
  shared: readonly string[];
  /** The words in the site that may be Tailwind classes. Null in a first run, which finds out if they are needed. */
  classes: readonly string[] | null;
  setting: AssetSetting;
  imports: AssetImports;
  result: Compiled;
  hasCssModules: boolean;
}

/** Keeps an asset out of the bundle. `url` is called with its relative URL and its content hash. */
function markExternal(
  work: Compilation,
  location: string,
  url: (relative: string, hash: string) => string,
): OnResolveResult {
  const name = work.imports.nameAt(location) as string;
  work.result.named.push(name);
  const relative = encodePath(posix.relative(`/${folderOf(work.name)}`, `/${name}`));
  return { external: true, path: url(relative, hashOf(work.imports.read(location), 10)) };
}

/** Resolves a CSS `url()`. An asset keeps its own URL, another file is copied, and anything else is left as a URL. */
function resolveUrl(work: Compilation, { path: url, importer }: OnResolveArgs): OnResolveResult {
  const { imports, result } = work;
  const { path, query, fragment } = splitUrl(url);
  const decoded = decodePath(path);
  // Sass does not report which source file a URL came from, so each of them is tried.
  const importers = isSource(importer) ? [importer, ...Object.keys(result.inputs)] : [importer];
  const from = imports.nameAt(importer);
  const isAssetOnly = from !== undefined && !isSource(from) && !decoded.includes('node_modules/');
  const location = importers
    .map((start) => (isAssetOnly ? imports.assetAt(start, decoded) : imports.fileAt(start, decoded)))
    .find(Boolean);
  if (location !== undefined && imports.nameAt(location) === undefined)
    return { path: location, suffix: fragment, pluginData: 'file' };
  if (location !== undefined) {
    const queryFor = (hash: string): string => query || (isSource(work.name) ? `?v=${hash}` : '');
    return markExternal(work, location, (relative, hash) => relative + queryFor(hash) + fragment);
  }
  const assetUrl = posix.join('/assets', folderOf(from ?? work.name), decoded);
  const source = importers.find((start) => imports.read(start).includes(path)) ?? importer;
  const line = lineContaining(imports.read(source).toString(), path);
  result.unresolved.push({ ...at(imports.labelAt(source), line), url: assetUrl });
  if (folderOf(from ?? work.name) === folderOf(work.name)) return { external: true, path: url };
  const rebased = posix.relative(posix.join('/assets', folderOf(work.name)), assetUrl);
  return { external: true, path: encodePath(rebased) + query + fragment };
}

/** The asset that an import refers to. TypeScript imports omit the extension, or use `.js` for a `.ts` file. */
function importedAsset({ imports }: Compilation, { path: typed, importer, kind }: OnResolveArgs): string | undefined {
  const path = decodePath(splitUrl(typed).path);
  if (kind === 'import-rule') return imports.assetAt(importer, path) ?? imports.assetAt(importer, `${path}.css`);
  if (!path.startsWith('.')) return undefined;
  const suffixed = ['.ts', '.js', '.tsx', '.jsx', '/index.ts', '/index.js'].map((suffix) => path + suffix);
  const candidates = [path, path.replace(/js$/, 'ts'), ...suffixed];
  return candidates.map((each) => imports.assetAt(importer, each)).find(Boolean);
}

/** Notes that a script imports names from a stylesheet. Only a CSS module has any. */
function checkStyleImport(work: Compilation, { path, importer, kind }: OnResolveArgs): void {
  if (kind !== 'import-statement' || !/\.(?:s?css|sass)$/i.test(path)) return;
  const code = work.imports.read(importer).toString();
  const statement = [...code.matchAll(/\bfrom\s*["']([^"'\n]+)["']/g)].find(([, from]) => from === path);
  if (!statement) return;
  if (CSS_MODULE.test(path)) work.hasCssModules = true;
  else {
    const message = `"${path}" exports nothing, so this import is an empty object. Rename the file to *.module${extensionOf(path)} to import its class names.`;
    const place = at(work.imports.labelAt(importer), lineAt(code, statement.index));
    work.result.problems.push({ code: 'empty-import', severity: 'hint', ...place, message });
  }
}

function resolveImport(work: Compilation, args: OnResolveArgs): OnResolveResult | undefined {
  const { path, importer, kind } = args;
  if (kind === 'entry-point') return { path: work.entry };
  if (isExternal(path) || path.startsWith('/') || (kind === 'url-token' && /^(?:[#?]|$)/.test(path)))
    return { external: true };
  if (kind === 'url-token') return resolveUrl(work, args);
  checkStyleImport(work, args);
  const location = importedAsset(work, args);
  if (location === undefined) {
    if (!path.startsWith('.')) work.imports.packageOf(importer, path);
    return undefined;
  }
  if (!work.shared.includes(work.imports.nameAt(location) ?? '')) return { path: location };
  return markExternal(
    work,
    location,
    (relative) => (relative.startsWith('.') ? relative : `./${relative}`) + splitUrl(path).query,
  );
}

/** An esbuild plugin that reads every file through `AssetImports`, and compiles Sass and Tailwind. */
export function pluginFor(work: Compilation): Plugin {
  const { imports, setting, result } = work;
  return {
    name: 'gen',
    setup(build) {
      build.onResolve({ filter: /(?:)/ }, (args) => resolveImport(work, args));
      build.onLoad({ filter: /(?:)/ }, async ({ path, pluginData }) => {
        const resolveDir = dirname(path);
        // Without an import of its names, nothing could use the renamed classes of a CSS module.
        const cssLoader = work.hasCssModules && CSS_MODULE.test(path) ? 'local-css' : 'css';
        if (pluginData !== 'file' && /\.s[ac]ss$/i.test(path))
          return {
            contents: compileSass(path, imports, setting.hasSourceMaps, result.problems),
            loader: cssLoader,
            resolveDir,
          };
        try {
          const known = pluginData === 'file' ? undefined : LOADERS.get(extensionOf(path));
          const loader = known === 'css' ? cssLoader : (known ?? 'file');
          const contents = imports.read(path);
          const importer = known === 'css' ? importerOfTailwind(path, imports) : undefined;
          if (importer === undefined) return { contents, loader, resolveDir };
          const tailwind = imports.packageOf(importer, 'tailwindcss');
          if (tailwind === undefined) {
            const message =
              'this file imports Tailwind, which is not installed, so the Tailwind styles are missing. Run "npm install tailwindcss".';
            result.problems.push({
              code: 'missing-package',
              severity: 'warning',
              ...at(imports.labelAt(importer)),
              message,
            });
            result.isCacheable = false;
            return { contents: '', loader };
          }
          result.usesTailwind = true;
          return work.classes ? { ...(await compileTailwind(path, tailwind, work)), loader } : { contents: '', loader };
        } catch (thrown) {
          return { errors: [{ text: messageOf(thrown) }] };
        }
      });
    },
  };
}
