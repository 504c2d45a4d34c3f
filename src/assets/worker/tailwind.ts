import { createRequire } from 'node:module';
import { dirname, join, posix } from 'node:path';
import type { OnLoadResult } from 'esbuild';
import { fastGlob } from '../../base/libraries.ts';
import { folderOf, isWithin, labelOf, withSlashes } from '../../base/locations.ts';
import { at, formatProblem, messageOf, SiteError } from '../../base/problems.ts';
import { decodePath, encodePath, isExternal, splitUrl } from '../../base/url-paths.ts';
import { rewriteCssUrls } from '../../markdown/html/css-urls.ts';
import { decodeIfText, lineContaining } from '../../source/files/decode.ts';
import { foldersOf } from '../../source/files/disk-gate.ts';
import { isFolder, readIfPossible } from '../../source/files/read.ts';
import { MAX_PAGE_BYTES } from '../../source/limits.ts';
import { importModule, invalidateModules } from '../../source/modules/modules.ts';
import { localModulesOf } from '../../source/modules/versions.ts';
import { classCandidatesIn } from '../class-names.ts';
import { hashOfInput } from '../jobs.ts';
import type { AssetImports } from './imports.ts';
import type { Compilation } from './plugin.ts';
import { reportProgress } from './progress.ts';
import { packageFile } from './sass.ts';

// Runs the Tailwind that the site has installed. Its own scanner is not used, as that would read drafts too.

type Tailwind = typeof import('tailwindcss');
type TailwindCompiler = Awaited<ReturnType<Tailwind['compile']>>;
type ModuleLoader = NonNullable<NonNullable<Parameters<Tailwind['compile']>[1]>['loadModule']>;

const IMPORT = /@(?:import|reference)\s*["']([^"']+)["']/g;
const NOT_SCANNED = /\.(?:s?css|sass|less|map|lock|log)$/i;

function localStylesheet(imports: AssetImports, importer: string, path: string): string | undefined {
  return imports.fileAt(importer, path) ?? imports.fileAt(importer, `${path}.css`);
}

/** The file that imports Tailwind: a stylesheet itself, or a local file that it imports at any depth. */
export function importerOfTailwind(location: string, imports: AssetImports): string | undefined {
  const reached = new Set([location]);
  for (const each of reached) {
    const css = imports.refusalReason(each) === null ? imports.read(each).toString() : '';
    for (const [, path = ''] of css.includes('@') ? css.replace(/\/\*.*?\*\//gs, '').matchAll(IMPORT) : []) {
      if (/^tailwindcss(?:\/|$)/.test(path)) return each;
      const imported = localStylesheet(imports, each, path);
      if (imported !== undefined) reached.add(imported);
    }
  }
  return undefined;
}

/** Tailwind pastes an imported file into the one that it compiles, so the URLs in it must start there. */
function withUrlsFrom(root: string, location: string, css: string, imports: AssetImports): string {
  const [rootName, name] = [imports.nameAt(root), imports.nameAt(location)];
  const folder =
    rootName === undefined || name === undefined
      ? labelOf(dirname(root), dirname(location))
      : posix.relative(`/${folderOf(rootName)}`, `/${folderOf(name)}`);
  const imported = [...css.matchAll(IMPORT)].map(([, path]) => path);
  return rewriteCssUrls(css, (url) => {
    const { path, query, fragment } = splitUrl(url);
    const isRelative = path !== '' && !path.startsWith('/') && !isExternal(url) && !imported.includes(url);
    return isRelative ? encodePath(posix.join(folder, decodePath(path))) + query + fragment : url;
  });
}

/** Loads what `@plugin` or `@config` names. */
async function loadModule({ imports, result }: Compilation, path: string, importer: string): ReturnType<ModuleLoader> {
  const isLocal = path.startsWith('.');
  const folder = isLocal ? undefined : imports.packageOf(importer, path);
  const local = ['', '.js', '.ts'].map((suffix) => isLocal && imports.fileAt(importer, path + suffix)).find(Boolean);
  if (!local && folder === undefined)
    throw new Error(`"${path}" matches no file. Correct the path, or install the package`);
  const location = local || createRequire(join(folder as string, 'package.json')).resolve(path);
  for (const each of local ? localModulesOf(location).keys() : [])
    result.rules[each] = hashOfInput(each, readIfPossible(each));
  const exports = await importModule({ path, label: imports.labelAt(location), location });
  return { path: location, base: location, module: (exports.default ?? exports) as never };
}

/** Makes a glob absolute. `base` is the stylesheet that has it. A folder stands for all files below it. */
function globOf({ base, pattern }: { base: string; pattern: string }): string {
  const [, fixed = '', rest = ''] = /^((?:[^*{]*(?:\/|$))?)(.*)$/s.exec(withSlashes(pattern)) ?? [];
  const start = join(dirname(base), fixed).replace(/[\\/]$/, '');
  return fastGlob().convertPathToPattern(start) + (rest !== '' ? `/${rest}` : isFolder(start) ? '/**' : '');
}

/** The classes to make CSS for: those of the site, and those in the files outside the content that `@source` names. */
function candidatesFor(
  { sources, root }: TailwindCompiler,
  { setting, entry, imports, result, classes }: Compilation,
): string[] {
  const named = [...sources, ...(root === null || root === 'none' ? [] : [{ ...root, negated: false }])];
  const [globs, excluded] = [false, true].map((kind) => named.filter(({ negated }) => negated === kind).map(globOf));
  if (!globs?.length) return root === 'none' ? [] : [...(classes ?? [])];
  // A file may be added to such a folder, and no input of the cached result would show that.
  result.isCacheable = false;
  const { content, others, out } = setting.area;
  const isContent = (location: string): boolean =>
    isWithin(content, location) &&
    !labelOf(content, location).includes('node_modules/') &&
    !others.some((theme) => theme !== content && isWithin(theme, location));
  const files = globs.flatMap((glob) => {
    const ignore = [...(excluded ?? []), ...(glob.includes('/node_modules/') ? [] : ['**/node_modules/**'])];
    const matches = fastGlob().sync(glob, { ignore, suppressErrors: true });
    if (matches.length === 0) {
      const message = `an @source rule points to ${labelOf(setting.site, glob)}, which matches no file. Correct the path, or remove the rule.`;
      result.problems.push({ code: 'broken-link', severity: 'hint', ...at(imports.labelAt(entry)), message });
    }
    return matches.map((each) => join(each));
  });
  const scanned = files.filter(
    (location) =>
      !isContent(location) &&
      !isWithin(out, location) &&
      !NOT_SCANNED.test(location) &&
      imports.refusalReason(location) === null,
  );
  const found = scanned.flatMap((location) => {
    reportProgress();
    return classCandidatesIn(decodeIfText(readIfPossible(location, MAX_PAGE_BYTES) ?? Buffer.alloc(0)) ?? '');
  });
  return [...(root === 'none' && !files.some(isContent) ? [] : (classes ?? [])), ...found];
}

/** Compiles a stylesheet with the Tailwind in a folder. The result is CSS without local imports. */
export async function compileTailwind(root: string, folder: string, work: Compilation): Promise<OnLoadResult> {
  const { imports, setting } = work;
  const sheets = new Map([[root, imports.read(root).toString()]]);
  // Tailwind only passes `base` back, so it can be the importing file and not its folder.
  const loadStylesheet = async (
    path: string,
    importer: string,
  ): Promise<{ path: string; base: string; content: string }> => {
    const location = localStylesheet(imports, importer, path) ?? packageFile(imports, importer, `pkg:${path}`);
    if (location === undefined)
      throw new Error(`the import "${path}" matches no file. Correct the path, or install the package`);
    sheets.set(location, imports.read(location).toString());
    return {
      path: location,
      base: location,
      content: withUrlsFrom(root, location, sheets.get(location) ?? '', imports),
    };
  };
  try {
    const manifest = join(folder, 'package.json');
    const { version } = JSON.parse(readIfPossible(manifest)?.toString() ?? '{}');
    if (Number.parseInt(version, 10) < 4)
      throw new Error(
        `gen needs version 4 of "tailwindcss", but version ${version} is installed. Run "npm install tailwindcss@4"`,
      );
    invalidateModules(foldersOf(setting.area));
    const { compile } = createRequire(manifest)('tailwindcss') as Tailwind;
    const compiler = await compile(sheets.get(root) ?? '', {
      base: root,
      loadStylesheet,
      loadModule: (path, importer) => loadModule(work, path, importer),
    });
    return { contents: compiler.build(candidatesFor(compiler, work)), loader: 'css', resolveDir: dirname(root) };
  } catch (thrown) {
    const text = thrown instanceof SiteError ? thrown.problems.map(formatProblem).join(' ') : messageOf(thrown);
    // Tailwind's errors have no position, but most quote what is wrong.
    const quoted = /[`"](.+?)[`"]/.exec(text)?.[1];
    const [file = root, css = ''] = [...sheets].find(([, each]) => lineContaining(each, quoted) !== null) ?? [];
    return {
      errors: [{ text: text.replace(/\s*\n\s*/g, ' '), location: { file, line: lineContaining(css, quoted) ?? 1 } }],
    };
  }
}
