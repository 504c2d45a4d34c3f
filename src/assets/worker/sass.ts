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
import type { Imports } from './imports.ts';

const sass = lazyLibrary<typeof import('sass')>('sass');

/** The files that a path may mean in Sass, in the order tried. */
function spellingsOf(path: string): string[] {
  const endings = /\.(?:s[ac]ss|css)$/.test(path)
    ? ['']
    : ['.scss', '.sass', '.css', '/_index.scss', '/index.scss', '/_index.sass', '/index.sass'];
  return endings.flatMap((ending) => [path + ending, posix.join(folderOf(path), `_${fileNameOf(path)}${ending}`)]);
}

function fileIn(imports: Imports, importer: string, path: string): string | undefined {
  const spellings = spellingsOf(path);
  return (
    spellings.map((each) => imports.assetAt(importer, each)).find(Boolean) ??
    spellings.map((each) => imports.fileAt(importer, each)).find(Boolean)
  );
}

/** `bootstrap/scss/grid`, also after `~` or `pkg:`. A bare name is the file that the package names as its styles. */
function packageFile(imports: Imports, importer: string, typed: string): string | undefined {
  const specifier = typed.replace(/^(?:~|pkg:)/, '');
  const folder = imports.packageOf(importer, specifier);
  if (folder === undefined) return undefined;
  const description = join(folder, 'package.json');
  const { sass, style } = JSON.parse(readIfPossible(description)?.toString() ?? '{}');
  const path = specifier.replace(/^(?:@[^/]+\/)?[^/]+\/?/, '');
  return (
    [path || sass, path || style, path || 'index']
      .map((each) => typeof each === 'string' && fileIn(imports, description, each))
      .find(Boolean) || undefined
  );
}

function sourceAt(imports: Imports, location: string): { contents: string; syntax: 'scss' | 'indented' | 'css' } {
  const extension = extensionOf(location);
  return {
    contents: decodeText(imports.read(location)),
    syntax: extension === '.sass' ? 'indented' : extension === '.css' ? 'css' : 'scss',
  };
}

function problemOf(thrown: unknown, imports: Imports, entry: string): Problem {
  const { span, sassMessage = messageOf(thrown) } = thrown as Partial<Exception>;
  const location = span?.url?.protocol === 'file:' ? fileURLToPath(span.url) : entry;
  const message = sassMessage.startsWith("Can't find stylesheet")
    ? `${span?.text.trim()} names no file. Correct it, or install its package.`
    : sassMessage.replace(/^Error: /, '').replace(/\s*\n\s*/g, ' ');
  return {
    code: 'asset-error',
    severity: 'error',
    ...at(imports.labelAt(location), span ? span.start.line + 1 : null),
    message,
  };
}

/** Compiles Sass to CSS, with its source map in it if one is wanted. */
export function compileSass(entry: string, imports: Imports, hasSourceMap: boolean): string | Problem {
  if (!packageFolder(PACKAGE_FOLDER, 'sass')) {
    const message = 'cannot be compiled, as the optional package "sass" is not installed. Run "npm install sass".';
    return { code: 'asset-error', severity: 'error', ...at(imports.labelAt(entry)), message };
  }
  // With an importer for every path, Sass reads no file by itself.
  const importer: Importer<'sync'> = {
    nonCanonicalScheme: 'pkg',
    canonicalize(url, { containingUrl }) {
      const from = containingUrl ? fileURLToPath(containingUrl) : entry;
      // Sass first tries a path from the importing file. It comes again as typed, which the themes' layers need.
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
    const map = {
      ...sourceMap,
      sources: sourceMap.sources.map((url) =>
        url.startsWith('file:') ? labelOf(dirname(entry), fileURLToPath(url)) : url,
      ),
    };
    return `${css}\n/*# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')} */`;
  } catch (thrown) {
    return problemOf(thrown, imports, entry);
  }
}
