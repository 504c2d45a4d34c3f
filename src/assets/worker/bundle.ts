import { dirname, join, posix, resolve } from 'node:path';
import type { BuildFailure, BuildOptions, BuildResult, Message } from 'esbuild';
import { hashOf } from '../../base/hash.ts';
import { lazyLibrary } from '../../base/libraries.ts';
import { fileNameOf, folderOf, labelOf, withoutExtension } from '../../base/locations.ts';
import { at, errorsIn, formatProblem, type Problem, type Severity } from '../../base/problems.ts';
import { encodePath, isExternal } from '../../base/url-paths.ts';
import { rewriteCssUrls } from '../../markdown/html/css-urls.ts';
import { lineContaining } from '../../source/files/decode.ts';
import { foldersOf } from '../../source/files/disk-gate.ts';
import { statsOf } from '../../source/files/read.ts';
import { BUNDLED_FOLDER, type Compiled, type CompileJob, emptyResult, isSource, languageOf } from '../jobs.ts';
import { AssetImports } from './imports.ts';
import { type Compilation, pluginFor } from './plugin.ts';
import { targetOf } from './syntax-level.ts';

export const esbuild = lazyLibrary<typeof import('esbuild')>('esbuild');

type Built = BuildResult<{ write: false; metafile: true }>;

const COMMON = { logLevel: 'silent', legalComments: 'inline', tsconfigRaw: '{}' } as const;

/** Minifies code that has no imports. A script keeps its top-level names. Code with a syntax error is unchanged. */
export async function minifyText(loader: 'css' | 'js', text: string): Promise<string> {
  const minified = await esbuild()
    .transform(text, { ...COMMON, loader, minify: true, target: loader === 'js' ? targetOf(text) : undefined })
    .catch(() => null);
  return minified && !minified.warnings.some(isSyntaxError) ? minified.code.trimEnd() : text;
}

/** esbuild only warns about a CSS syntax error, and recovers as a browser does. */
function isSyntaxError({ id }: Message): boolean {
  return id === 'css-syntax-error' || id === 'js-comment-in-css';
}

function problemOf({ imports, setting, entry }: Compilation, { text, location }: Message, severity: Severity): Problem {
  const file = location ? resolve(setting.site, location.file) : entry;
  const missing = /^Could not resolve (".*")/.exec(text)?.[1];
  const message = missing
    ? `the import ${missing} matches no file. Correct the path, or install the package.`
    : `${text.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase()).replace(/\.$/, '')}.`;
  let line = location?.line ?? null;
  // esbuild's line is in the compiled CSS, so a missing import is searched for in the Sass source instead.
  if (/\.s[ac]ss$/i.test(file)) line = lineContaining(imports.read(file).toString(), missing?.slice(1, -1));
  return { code: 'asset-error', severity, ...at(imports.labelAt(file), line), message };
}

/** Browsers support neither decorators nor JSX, so they are compiled, in the dialect that the nearest `tsconfig.json` sets. */
function typeScriptOptions({ name, entry, imports }: Compilation): BuildOptions {
  if (!isSource(name) || languageOf(name) !== 'js') return {};
  const location = ['.', '..', '../..']
    .map((folder) => join(dirname(entry), folder, 'tsconfig.json'))
    .find((each) => statsOf(each) && !imports.refusalReason(each));
  const text = location ? imports.read(location).toString() : '';
  const uncommented = text.match(/^(?!\s*\/\/).*/gm)?.join() ?? '';
  const flags = uncommented.matchAll(
    /"(experimentalDecorators|useDefineForClassFields|jsx(?:Factory|FragmentFactory|ImportSource)?)"\s*:\s*(true|false|"[^"\\]*")/g,
  );
  // A browser cannot run JSX that is preserved.
  const compilerOptions = Object.fromEntries(
    [...flags].flatMap(([, key, value = '']) => (value === '"preserve"' ? [] : [[key, JSON.parse(value)]])),
  );
  return { supported: { decorators: false, using: false }, tsconfigRaw: { compilerOptions } };
}

function run(work: Compilation, options: BuildOptions): Promise<Built> {
  const { name, entry, setting } = work;
  return esbuild().build({
    ...COMMON,
    entryPoints: [{ in: entry, out: withoutExtension(name) }],
    absWorkingDir: setting.site,
    outdir: 'assets',
    assetNames: `${BUNDLED_FOLDER}[name]-[hash]`,
    nodePaths: foldersOf(setting.area).map((folder) => join(folder, 'node_modules')),
    sourcemap: setting.hasSourceMaps && 'inline',
    plugins: [pluginFor(work)],
    // Tailwind nests its rules, and its own command flattens them for the browsers that it supports.
    ...(work.classes && { supported: { nesting: false } }),
    ...typeScriptOptions(work),
    ...options,
    write: false,
    metafile: true,
  });
}

/** A build, and the options that made it. */
interface Attempt {
  built: Built;
  options: BuildOptions;
}

async function attempt(work: Compilation, options: BuildOptions): Promise<Attempt> {
  return { built: await run(work, options), options };
}

/** A script without `import` or `export` is not bundled, since bundling would hide its globals. */
async function findScriptForm(work: Compilation): Promise<Attempt> {
  const unbundled = await attempt(work, {});
  const { inputs, outputs } = unbundled.built.metafile;
  const isModule = Object.values(inputs).some(({ format }) => format === 'esm');
  const code = work.imports.read(work.entry).toString();
  const needsBundle = isSource(work.name)
    ? isModule ||
      /\bimport\s*\(/.test(code) ||
      Object.values(outputs).some(({ imports }) => imports.some(({ kind }) => kind === 'import-statement'))
    : isModule && /\bimport\b|\bfrom\b/.test(code);
  if (!needsBundle) return unbundled;
  const options = { bundle: true, publicPath: work.setting.url };
  const asModule = await attempt(work, { ...options, format: 'esm' });
  const { built } = asModule;
  const script = Object.entries(built.metafile.outputs).find(([path]) => path.endsWith('.js'))?.[1];
  const needsModule =
    script?.exports.length ||
    script?.imports.some(({ external }) => external) ||
    built.outputFiles.some(({ text }) => text.includes('import.meta'));
  if (needsModule || !isSource(work.name)) return asModule;
  // An IIFE also runs from a classic `<script>`. Only a top-level `await` makes this build fail.
  return attempt(work, { ...options, format: 'iife', banner: { js: '"use strict";' } }).catch(() => asModule);
}

/** Minifying must not bring in newer syntax than a script has, or it would stop running in old browsers. */
async function buildScript(work: Compilation): Promise<Attempt> {
  const plain = await findScriptForm(work);
  if (!work.setting.minify) return plain;
  // esbuild's output has `{ a }` for `{ a: a }`, so the source itself is judged where it is plain JavaScript.
  const isPlain = !isSource(work.name) && !plain.options.bundle;
  const output = plain.built.outputFiles.find(({ path }) => path.endsWith('.js'))?.text ?? '';
  const target = targetOf(isPlain ? work.imports.read(work.entry).toString() : output);
  // Shortened class names of CSS modules would clash between scripts.
  const minify = { minifyWhitespace: true, minifySyntax: true, minifyIdentifiers: !work.hasCssModules };
  return attempt(work, { ...plain.options, ...minify, target });
}

/** Collects esbuild's output. CSS that a script imports becomes a stylesheet, which the script links at run time. */
function collect({ name, setting, result }: Compilation, { outputFiles }: Built): void {
  let link = '';
  for (const { path, contents, text } of outputFiles) {
    const outputName = labelOf(join(setting.site, 'assets'), path);
    if (outputName.startsWith(BUNDLED_FOLDER) && withoutExtension(outputName) !== withoutExtension(name))
      result.bundled[outputName] = Buffer.from(contents).toString('base64');
    else if (languageOf(outputName) === languageOf(name)) result.text = setting.minify ? text.trimEnd() : text;
    else {
      const rooted = rewriteCssUrls(text, (url) =>
        isExternal(url) || /^[#/]/.test(url) ? url : posix.join(setting.url, folderOf(name), url),
      );
      const sheet = `${BUNDLED_FOLDER}${fileNameOf(withoutExtension(name))}-${hashOf(rooted, 8)}.css`;
      result.bundled[sheet] = Buffer.from(rooted).toString('base64');
      const href = JSON.stringify(setting.url + encodePath(sheet));
      link = `document.head.append(Object.assign(document.createElement("link"),{rel:"stylesheet",href:${href}}));\n`;
    }
  }
  result.text = (result.text ?? '').replace(/(?=\/\/# sourceMappingURL=data:)|$/, () => link);
}

/** Compiles one asset with its imports. Its problems are returned in the result, not thrown. */
export async function compileAsset({ name, shared, classes, setting }: CompileJob): Promise<Compiled> {
  const result = emptyResult();
  const imports = new AssetImports(setting, result);
  const entry = setting.files[name]?.location ?? '';
  const work: Compilation = { name, entry, shared, classes, setting, imports, result, hasCssModules: false };
  try {
    const isScript = languageOf(name) === 'js';
    const { built, options } = await (isScript
      ? buildScript(work)
      : attempt(work, { bundle: true, minify: setting.minify }));
    const isBundled = (isScript && options.bundle) || Object.keys(built.metafile.inputs).length > 1;
    const needsChange = isSource(name) || setting.minify || isBundled || result.usesTailwind;
    const lacksPackage = result.problems.some(({ code }) => code === 'missing-package');
    if (needsChange && !lacksPackage && errorsIn(result.problems).length === 0) collect(work, built);
    const warning = isSource(name) ? undefined : built.warnings.find(isSyntaxError);
    // A part of a Tailwind stylesheet is not CSS by itself.
    if (warning && !imports.read(entry).includes('@apply')) result.problems.push(problemOf(work, warning, 'hint'));
  } catch (thrown) {
    const { errors } = thrown as Partial<BuildFailure>;
    if (!errors) throw thrown;
    result.problems.push(...errors.map((error) => problemOf(work, error, 'error')));
  }
  // A script is built more than once.
  result.problems = [...new Map(result.problems.map((problem) => [formatProblem(problem), problem])).values()];
  return result;
}
