import { dirname, join, posix, resolve } from 'node:path';
import type { BuildFailure, BuildOptions, BuildResult, Message } from 'esbuild';
import { hashOf } from '../../base/hash.ts';
import { lazyLibrary } from '../../base/libraries.ts';
import { fileNameOf, folderOf, labelOf, withoutExtension } from '../../base/locations.ts';
import { at, type Problem, type Severity } from '../../base/problems.ts';
import { encodePath, isExternal } from '../../base/url-paths.ts';
import { rewriteCssUrls } from '../../markdown/html/css-urls.ts';
import { lineAt } from '../../source/files/decode.ts';
import { statsOf } from '../../source/files/read.ts';
import { type AssetSetting, BUNDLED_FOLDER, type Compiled, isSource, languageOf } from '../jobs.ts';
import { Imports } from './imports.ts';
import { pluginFor, type Work } from './plugin.ts';

/** The compiler of CSS, JavaScript and TypeScript. */
export const esbuild = lazyLibrary<typeof import('esbuild')>('esbuild');

type Built = BuildResult<{ write: false; metafile: true }>;

const COMMON = { logLevel: 'silent', legalComments: 'inline', tsconfigRaw: '{}' } as const;

/** Minifies a text that imports nothing. A script keeps its top-level names, and one with a fault stays as it is. */
export async function minifyText(loader: 'css' | 'js', text: string): Promise<string> {
  const minified = await esbuild()
    .transform(text, { ...COMMON, loader, minify: true })
    .catch(() => null);
  return minified && !minified.warnings.some(isSyntaxFault) ? minified.code.trimEnd() : text;
}

/** esbuild reads on past a fault in CSS, as a browser does. */
function isSyntaxFault({ id }: Message): boolean {
  return id === 'css-syntax-error' || id === 'js-comment-in-css';
}

function problemOf({ imports, setting, entry }: Work, { text, location }: Message, severity: Severity): Problem {
  const file = location ? resolve(setting.site, location.file) : entry;
  const missing = /^Could not resolve (".*")/.exec(text)?.[1];
  const message = missing
    ? `the import ${missing} names no file. Correct it, or install its package.`
    : `${text.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase()).replace(/\.$/, '')}.`;
  // A line of what Sass has made is no line of its file.
  const typed = /\.s[ac]ss$/i.test(file) ? imports.read(file).toString() : null;
  const line =
    typed === null
      ? (location?.line ?? null)
      : missing && typed.includes(missing.slice(1, -1))
        ? lineAt(typed, typed.indexOf(missing.slice(1, -1)))
        : null;
  return { code: 'asset-error', severity, ...at(imports.labelAt(file), line), message };
}

/** No browser runs decorators, so TypeScript's are compiled, in the dialect that the nearest `tsconfig.json` names. */
function typeScriptOptions({ name, entry, imports }: Work): BuildOptions {
  if (!isSource(name) || languageOf(name) !== 'js') return {};
  const location = ['.', '..', '../..']
    .map((folder) => join(dirname(entry), folder, 'tsconfig.json'))
    .find((each) => statsOf(each) && !imports.whyRefused(each));
  const flags =
    (location ? imports.read(location).toString() : '')
      .match(/^(?!\s*\/\/).*/gm)
      ?.join()
      .matchAll(/"(experimentalDecorators|useDefineForClassFields)"\s*:\s*(true|false)/g) ?? [];
  const compilerOptions = Object.fromEntries([...flags].map(([, key, value]) => [key, value === 'true']));
  return { supported: { decorators: false, using: false }, tsconfigRaw: { compilerOptions } };
}

function run(work: Work, options: BuildOptions): Promise<Built> {
  const { name, entry, setting } = work;
  return esbuild().build({
    ...COMMON,
    entryPoints: [{ in: entry, out: withoutExtension(name) }],
    absWorkingDir: setting.site,
    outdir: 'assets',
    assetNames: `${BUNDLED_FOLDER}[name]-[hash]`,
    nodePaths: setting.roots.map(({ location }) => join(location, 'node_modules')),
    minify: setting.minify,
    sourcemap: setting.hasSourceMaps && 'inline',
    plugins: [pluginFor(work)],
    ...typeScriptOptions(work),
    ...options,
    write: false,
    metafile: true,
  });
}

/** A script with no `import` or `export` is not bundled, which would take its globals away. */
async function buildScript(work: Work): Promise<{ built: Built; isBundled: boolean }> {
  const alone = await run(work, {});
  const isModule = Object.values(alone.metafile.inputs).some(({ format }) => format === 'esm');
  const code = work.imports.read(work.entry).toString();
  const needsBundle = isSource(work.name)
    ? isModule || /\bimport\s*\(/.test(code)
    : isModule && /\bimport\b|\bfrom\b/.test(code);
  if (!needsBundle) return { built: alone, isBundled: false };
  const options = { bundle: true, publicPath: work.setting.url };
  const built = await run(work, { ...options, format: 'esm' });
  const script = Object.entries(built.metafile.outputs).find(([path]) => path.endsWith('.js'))?.[1];
  const needsModule =
    script?.exports.length ||
    script?.imports.some(({ external }) => external) ||
    built.outputFiles.some(({ text }) => text.includes('import.meta'));
  if (needsModule || !isSource(work.name)) return { built, isBundled: true };
  // In a function it also runs from a `<script>` that is no module. Only a top-level `await` rules that out.
  const wrapped = await run(work, { ...options, format: 'iife', banner: { js: '"use strict";' } }).catch(() => built);
  return { built: wrapped, isBundled: true };
}

/** Takes the files that esbuild made. The styles that a script imports become a sheet that it links. */
function collect({ name, setting, result }: Work, { outputFiles }: Built): void {
  let link = '';
  for (const { path, contents, text } of outputFiles) {
    const made = labelOf(join(setting.site, 'assets'), path);
    if (made.startsWith(BUNDLED_FOLDER) && withoutExtension(made) !== withoutExtension(name))
      result.bundled[made] = Buffer.from(contents).toString('base64');
    else if (languageOf(made) === languageOf(name)) result.text = setting.minify ? text.trimEnd() : text;
    else {
      const rooted = rewriteCssUrls(text, (url) =>
        isExternal(url) || /^[#/]/.test(url) ? url : posix.join(setting.url, folderOf(name), url),
      );
      const sheet = `${BUNDLED_FOLDER}${fileNameOf(withoutExtension(name))}-${hashOf(rooted, 8)}.css`;
      result.bundled[sheet] = Buffer.from(rooted).toString('base64');
      link = `document.head.append(Object.assign(document.createElement("link"),{rel:"stylesheet",href:${JSON.stringify(setting.url + encodePath(sheet))}}));\n`;
    }
  }
  result.text = (result.text ?? '').replace(/(?=\/\/# sourceMappingURL=data:)|$/, () => link);
}

/** Compiles one asset with all that it imports. What is wrong with it is in the result. */
export async function compileAsset(name: string, shared: readonly string[], setting: AssetSetting): Promise<Compiled> {
  const imports = new Imports(setting);
  const result: Compiled = { text: null, bundled: {}, inputs: imports.inputs, named: [], unresolved: [], problems: [] };
  const work = { name, entry: setting.files[name]?.location ?? '', shared, setting, imports, result };
  try {
    const { built, isBundled } =
      languageOf(name) === 'js'
        ? await buildScript(work)
        : { built: await run(work, { bundle: true }), isBundled: false };
    const needsChange = isSource(name) || setting.minify || isBundled || Object.keys(built.metafile.inputs).length > 1;
    if (needsChange && result.problems.length === 0) collect(work, built);
    if (!isSource(name))
      result.problems.push(
        ...built.warnings
          .filter(isSyntaxFault)
          .slice(0, 1)
          .map((warning) => problemOf(work, warning, 'hint')),
      );
  } catch (thrown) {
    const { errors } = thrown as Partial<BuildFailure>;
    if (!errors) throw thrown;
    result.problems.push(...errors.map((error) => problemOf(work, error, 'error')));
  }
  return result;
}
