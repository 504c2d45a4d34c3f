import { dirname, join, posix, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Package } from 'resolve.exports';
import type { Exception, Importer, Logger } from 'sass';
import { lazyLibrary } from '../../base/libraries.ts';
import { extensionOf, fileNameOf, folderOf, labelOf } from '../../base/locations.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { at, messageOf, type Problem } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import { readIfPossible } from '../../source/files/read.ts';
import { packageFolder } from '../../source/options/site-folders.ts';
import type { AssetImports } from './imports.ts';

const packageExports = lazyLibrary<typeof import('resolve.exports')>('resolve.exports');
const sass = lazyLibrary<typeof import('sass')>('sass');

const MAX_WARNINGS = 100;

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

/** The stylesheets that a package's `exports` give for a path inside it, under Sass's conditions. */
function exportedPaths(manifest: object, path: string): string[] {
  return (path === '' ? ['.'] : [path, ...candidatesFor(path)].map((each) => `./${each}`)).flatMap((entry) => {
    try {
      const paths = packageExports().exports(manifest as Package, entry, {
        unsafe: true,
        conditions: ['sass', 'style'],
      });
      return (paths ?? []).filter((each) => /\.(?:s[ac]ss|css)$/.test(each));
    } catch {
      return [];
    }
  });
}

/** Resolves `bootstrap/scss/grid`, with an optional `~` or `pkg:`. A bare name uses the `sass` or `style` field. */
export function packageFile(imports: AssetImports, importer: string, url: string): string | undefined {
  const specifier = url.replace(/^(?:~|pkg:)/, '');
  const folder = imports.packageOf(importer, specifier);
  if (folder === undefined) return undefined;
  const location = join(folder, 'package.json');
  const manifest = JSON.parse(readIfPossible(location)?.toString() ?? '{}');
  const path = specifier.replace(/^(?:@[^/]+\/)?[^/]+\/?/, '');
  const plain = path ? [path] : [manifest.sass, manifest.style, 'index'].filter((each) => typeof each === 'string');
  const exported = exportedPaths(manifest, path);
  const paths = url.startsWith('pkg:') ? [...exported, ...plain] : [...plain, ...exported];
  return paths.map((each) => fileIn(imports, location, each)).find(Boolean);
}

function sourceAt(imports: AssetImports, location: string): { contents: string; syntax: 'scss' | 'indented' | 'css' } {
  const extension = extensionOf(location);
  const syntax = extension === '.sass' ? 'indented' : extension === '.css' ? 'css' : 'scss';
  return { contents: imports.read(location).toString(), syntax };
}

function problemOf(thrown: unknown, imports: AssetImports, entry: string): Problem {
  const { span, sassMessage = messageOf(thrown) } = thrown as Partial<Exception>;
  const location = span?.url?.protocol === 'file:' ? fileURLToPath(span.url) : entry;
  const message = sassMessage.startsWith("Can't find stylesheet")
    ? `${span?.text.trim()} matches no file. Correct the path, or install the package.`
    : sassMessage.replace(/^Error: /, '').replace(/\s*\n\s*/g, ' ');
  const place = at(imports.labelAt(location), span ? span.start.line + 1 : null);
  return { code: 'asset-error', severity: 'error', ...place, message };
}

/** Reports `@warn` and `@debug`. Sass's own deprecation notices are left out: most are about packages. */
function loggerFor(imports: AssetImports, entry: string, problems: Problem[]): Logger {
  const add = (text: string, location: string, line: number | null): void => {
    const message = text.replace(/\s*\n\s*/g, ' ');
    if (problems.length < MAX_WARNINGS)
      problems.push({ code: 'sass-warning', severity: 'hint', ...at(imports.labelAt(location), line), message });
  };
  return {
    warn(message, { deprecation, stack = '' }) {
      const [, path, line] = /^(.+?) (\d+):\d+ /.exec(stack) ?? [];
      const location = path?.startsWith('file:') ? fileURLToPath(path) : resolve(path ?? entry);
      if (!deprecation) add(`@warn: ${message}`, location, Number(line) || null);
    },
    debug: (message, { span }) =>
      add(`@debug: ${message}`, span.url ? fileURLToPath(span.url) : entry, span.start.line + 1),
  };
}

/** Compiles Sass to CSS, optionally with an inline source map. On an error it adds to `problems`, and the CSS is empty. */
export function compileSass(entry: string, imports: AssetImports, hasSourceMap: boolean, problems: Problem[]): string {
  if (!packageFolder(PACKAGE_FOLDER, 'sass')) {
    const message = 'cannot be compiled because the optional package "sass" is not installed. Run "npm install sass".';
    problems.push({ code: 'asset-error', severity: 'error', ...at(imports.labelAt(entry)), message });
    return '';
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
      ...{
        syntax,
        url: pathToFileURL(entry),
        importer,
        importers: [importer],
        logger: loggerFor(imports, entry, problems),
      },
      ...{ sourceMap: hasSourceMap, sourceMapIncludeSources: true },
    });
    if (!sourceMap) return css;
    const sources = sourceMap.sources.map((url) =>
      url.startsWith('file:') ? labelOf(dirname(entry), fileURLToPath(url)) : url,
    );
    const map = Buffer.from(JSON.stringify({ ...sourceMap, sources })).toString('base64');
    return `${css}\n/*# sourceMappingURL=data:application/json;base64,${map} */`;
  } catch (thrown) {
    problems.push(problemOf(thrown, imports, entry));
    return '';
  }
}
