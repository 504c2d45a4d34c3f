import { dirname, join, posix } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Exception, Importer } from 'sass';
import { lazyLibrary } from '../../base/libraries.ts';
import { extensionOf, fileNameOf, folderOf, labelOf } from '../../base/locations.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { at, messageOf, type Problem } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import { decodeText } from '../../source/files/decode.ts';
import { readIfPossible } from '../../source/files/read.ts';
import { packageFolder } from '../../source/options/site-folders.ts';
import type { AssetImports } from './imports.ts';

const sass = lazyLibrary<typeof import('sass')>('sass');

/** The files that a Sass import may refer to, in the order in which they are tried. */
function candidatesFor(path: string): string[] {
  const suffixes = /\.(?:s[ac]ss|css)$/.test(path)
    ? ['']
    : ['.scss', '.sass', '.css', '/_index.scss', '/index.scss', '/_index.sass', '/index.sass'];
  return suffixes.flatMap((suffix) => [path + suffix, posix.join(folderOf(path), `_${fileNameOf(path)}${suffix}`)]);
}

function fileIn(imports: AssetImports, importer: string, path: string): string | undefined {
  const candidates = candidatesFor(path);
  return (
    candidates.map((each) => imports.assetAt(importer, each)).find(Boolean) ??
    candidates.map((each) => imports.fileAt(importer, each)).find(Boolean)
  );
}

/** Resolves `bootstrap/scss/grid`, with an optional `~` or `pkg:`. A bare name uses the `sass` or `style` field. */
function packageFile(imports: AssetImports, importer: string, url: string): string | undefined {
  const specifier = url.replace(/^(?:~|pkg:)/, '');
  const folder = imports.packageOf(importer, specifier);
  if (folder === undefined) return undefined;
  const manifest = join(folder, 'package.json');
  const { sass, style } = JSON.parse(readIfPossible(manifest)?.toString() ?? '{}');
  const path = specifier.replace(/^(?:@[^/]+\/)?[^/]+\/?/, '');
  const paths = path ? [path] : [sass, style, 'index'].filter((each) => typeof each === 'string');
  return paths.map((each) => fileIn(imports, manifest, each)).find(Boolean);
}

function sourceAt(imports: AssetImports, location: string): { contents: string; syntax: 'scss' | 'indented' | 'css' } {
  const extension = extensionOf(location);
  const syntax = extension === '.sass' ? 'indented' : extension === '.css' ? 'css' : 'scss';
  return { contents: decodeText(imports.read(location)), syntax };
}

function problemOf(thrown: unknown, imports: AssetImports, entry: string): Problem {
  const { span, sassMessage = messageOf(thrown) } = thrown as Partial<Exception>;
  const location = span?.url?.protocol === 'file:' ? fileURLToPath(span.url) : entry;
  const message = sassMessage.startsWith("Can't find stylesheet")
    ? `${span?.text.trim()} names no file. Correct it, or install its package.`
    : sassMessage.replace(/^Error: /, '').replace(/\s*\n\s*/g, ' ');
  const place = at(imports.labelAt(location), span ? span.start.line + 1 : null);
  return { code: 'asset-error', severity: 'error', ...place, message };
}

/** Compiles Sass to CSS, optionally with an inline source map. */
export function compileSass(entry: string, imports: AssetImports, hasSourceMap: boolean): string | Problem {
  if (!packageFolder(PACKAGE_FOLDER, 'sass')) {
    const message = 'cannot be compiled, as the optional package "sass" is not installed. Run "npm install sass".';
    return { code: 'asset-error', severity: 'error', ...at(imports.labelAt(entry)), message };
  }
  // This importer handles every path, so Sass never reads a file itself.
  const importer: Importer<'sync'> = {
    nonCanonicalScheme: 'pkg',
    canonicalize(url, { containingUrl }) {
      const from = containingUrl ? fileURLToPath(containingUrl) : entry;
      // Sass first tries the path as an absolute URL. Declining makes it retry as written, which theme layers need.
      if (url.startsWith('file:')) return null;
      const path = decodePath(url);
      const location =
        (url.startsWith('pkg:') ? undefined : fileIn(imports, from, path)) ??
        packageFile(imports, from, path) ??
        fileIn(imports, entry, path);
      return location === undefined ? null : pathToFileURL(location);
    },
    load: (url) => ({ ...sourceAt(imports, fileURLToPath(url)), sourceMapUrl: url }),
  };
  try {
    const { contents, syntax } = sourceAt(imports, entry);
    const { css, sourceMap } = sass().compileString(contents, {
      ...{ syntax, url: pathToFileURL(entry), importer, importers: [importer], logger: sass().Logger.silent },
      ...{ sourceMap: hasSourceMap, sourceMapIncludeSources: true },
    });
    if (!sourceMap) return css;
    const sources = sourceMap.sources.map((url) =>
      url.startsWith('file:') ? labelOf(dirname(entry), fileURLToPath(url)) : url,
    );
    const map = Buffer.from(JSON.stringify({ ...sourceMap, sources })).toString('base64');
    return `${css}\n/*# sourceMappingURL=data:application/json;base64,${map} */`;
  } catch (thrown) {
    return problemOf(thrown, imports, entry);
  }
}
