import { dirname, posix } from 'node:path';
import type { Loader, OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { hashOf } from '../../base/hash.ts';
import { extensionOf, folderOf } from '../../base/locations.ts';
import { at, messageOf } from '../../base/problems.ts';
import { decodePath, encodePath, isExternal, splitUrl } from '../../base/url-paths.ts';
import { lineAt } from '../../source/files/decode.ts';
import { type AssetSetting, type Compiled, isSource } from '../jobs.ts';
import type { Imports } from './imports.ts';
import { compileSass } from './sass.ts';

const LOADERS = new Map<string, Loader>([
  ...['.js', '.mjs', '.cjs'].map((extension) => [extension, 'js'] as const),
  ...['.ts', '.mts', '.cts'].map((extension) => [extension, 'ts'] as const),
  ...(['jsx', 'tsx', 'css', 'json'] as const).map((loader) => [`.${loader}`, loader] as const),
  ['.txt', 'text'],
]);

/** One asset while it is compiled. */
export interface Work {
  name: string;
  entry: string;
  shared: readonly string[];
  setting: AssetSetting;
  imports: Imports;
  result: Compiled;
}

/** The URL of an asset, from the one that is compiled. */
function urlFrom({ name }: Work, other: string): string {
  return encodePath(posix.relative(`/${folderOf(name)}`, `/${other}`));
}

function leaveAsFile(work: Work, location: string, url: (name: string, hash: string) => string): OnResolveResult {
  const name = work.imports.nameAt(location) as string;
  work.result.named.push(name);
  return { external: true, path: url(urlFrom(work, name), hashOf(work.imports.read(location), 10)) };
}

/** A `url()`: an asset keeps its own URL, a file of a package is brought along, and anything else stays a URL. */
function resolveUrl(work: Work, { path: url, importer }: OnResolveArgs): OnResolveResult {
  const { imports, result } = work;
  const { path, query, fragment } = splitUrl(url);
  const decoded = decodePath(path);
  // Sass does not say which of its files a URL was written in.
  const starts = isSource(importer) ? [importer, ...Object.keys(imports.inputs)] : [importer];
  const from = imports.nameAt(importer);
  const isPlainAsset = from !== undefined && !isSource(from);
  const location = starts
    .map((start) =>
      isPlainAsset && !decoded.includes('node_modules/')
        ? imports.assetAt(start, decoded)
        : imports.fileAt(start, decoded),
    )
    .find(Boolean);
  if (location !== undefined && imports.nameAt(location) === undefined)
    return { path: location, suffix: fragment, pluginData: 'file' };
  if (location !== undefined) {
    return leaveAsFile(
      work,
      location,
      (near, hash) => near + (query || (isSource(work.name) ? `?v=${hash}` : '')) + fragment,
    );
  }
  const wanted = posix.join('/assets', folderOf(from ?? work.name), decoded);
  const holder = starts.find((start) => imports.read(start).includes(path)) ?? importer;
  const text = imports.read(holder).toString();
  result.unresolved.push({
    ...at(imports.labelAt(holder), text.includes(path) ? lineAt(text, text.indexOf(path)) : null),
    url: wanted,
  });
  const isBeside = folderOf(from ?? work.name) === folderOf(work.name);
  return {
    external: true,
    path: isBeside
      ? url
      : encodePath(posix.relative(posix.join('/assets', folderOf(work.name)), wanted)) + query + fragment,
  };
}

/** The asset that an import names. TypeScript leaves an extension out, or writes `.js` for `.ts`. */
function importedAsset({ imports }: Work, { path: typed, importer, kind }: OnResolveArgs): string | undefined {
  const path = decodePath(splitUrl(typed).path);
  if (kind === 'import-rule') return imports.assetAt(importer, path) ?? imports.assetAt(importer, `${path}.css`);
  if (!path.startsWith('.')) return undefined;
  const spellings = [
    path,
    path.replace(/js$/, 'ts'),
    ...['.ts', '.js', '/index.ts', '/index.js'].map((ending) => path + ending),
  ];
  return spellings.map((each) => imports.assetAt(importer, each)).find(Boolean);
}

function resolveImport(work: Work, args: OnResolveArgs): OnResolveResult | undefined {
  const { path, importer, kind } = args;
  if (kind === 'entry-point') return { path: work.entry };
  if (isExternal(path) || path.startsWith('/') || (kind === 'url-token' && /^(?:[#?]|$)/.test(path)))
    return { external: true };
  if (kind === 'url-token') return resolveUrl(work, args);
  const location = importedAsset(work, args);
  if (location === undefined) {
    if (!path.startsWith('.')) work.imports.packageOf(importer, path);
    return undefined;
  }
  if (!work.shared.includes(work.imports.nameAt(location) ?? '')) return { path: location };
  return leaveAsFile(work, location, (near) => (near.startsWith('.') ? near : `./${near}`) + splitUrl(path).query);
}

/** Has esbuild read every file through `Imports`, and Sass through its own compiler. */
export function pluginFor(work: Work): Plugin {
  const { imports, setting, result } = work;
  return {
    name: 'gen',
    setup(build) {
      build.onResolve({ filter: /(?:)/ }, (args) => resolveImport(work, args));
      build.onLoad({ filter: /(?:)/ }, ({ path, pluginData }) => {
        const resolveDir = dirname(path);
        if (pluginData !== 'file' && /\.s[ac]ss$/i.test(path)) {
          const css = compileSass(path, imports, setting.hasSourceMaps);
          if (typeof css !== 'string') result.problems.push(css);
          return { contents: typeof css === 'string' ? css : '', loader: 'css', resolveDir };
        }
        try {
          return {
            contents: imports.read(path),
            loader: (pluginData !== 'file' && LOADERS.get(extensionOf(path))) || 'file',
            resolveDir,
          };
        } catch (thrown) {
          return { errors: [{ text: messageOf(thrown) }] };
        }
      });
    },
  };
}
