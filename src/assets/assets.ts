import { isUtf8 } from 'node:buffer';
import { getOrInsert, lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { extensionOf } from '../base/locations.ts';
import { at, errorsIn, failure, messageOf, type Note, type Problems, SiteError } from '../base/problems.ts';
import { decodeText } from '../source/files/decode.ts';
import type { LeftOut } from '../source/files/left-out.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';
import { reportSkipped } from '../source/modules/skipped.ts';
import type { Config } from '../source/options/config.ts';
import { compileCached } from './compile-cache.ts';
import { minifyCode } from './compiler.ts';
import {
  type AssetFile,
  type AssetSetting,
  type Compiled,
  type CompileJob,
  emptyResult,
  isSource,
  languageOf,
  outputNameOf,
} from './jobs.ts';
import { sharedModules } from './shared-modules.ts';

/** A built-in asset moves here if a theme's Sass or TypeScript compiles to its name. */
const BUILT_IN_FOLDER = 'built-in/';

/** Languages that neither a browser nor gen understands. */
const UNCOMPILED = /\.(?:less|styl|pcss|postcss|coffee|cts|vue|svelte)$/i;

/** An asset as it is published. */
export interface Asset {
  /** Its name under `/assets/`. */
  name: string;
  /** The hash of all its inputs. */
  version(): string;
  content: string | SourceFile;
  /** The fonts and images that it imports from packages, by name, in base64. */
  bundled: Compiled['bundled'];
  /** The other assets that its `url()`s refer to. */
  referenced: readonly string[];
  /** The Sass and TypeScript that went into it, and so is not published. */
  sources: readonly string[];
}

/** What assets need to know about their site. */
interface AssetHost {
  config: Config;
  problems: Problems;
  leftOut: readonly LeftOut[];
  /** Whether the name of an asset appears in one of the site's own templates. */
  isInTemplates(name: string): boolean;
  /** Whether something is published at a path. */
  isPublished(path: string): boolean;
  /** The words in the theme and the published content that may be Tailwind classes. */
  classNames(): readonly string[];
}

/** The files under `/assets/` in one snapshot, and what each compiles to. */
export class Assets {
  readonly files: ReadonlyMap<string, AssetFile>;
  readonly #host: AssetHost;
  readonly #results = new Map<string, Asset | SiteError>();
  readonly #shared = lazy(() => sharedModules(this.files, this.#host.isInTemplates));
  readonly #sources = lazy(
    () => new Map([...this.files.keys()].filter(isSource).map((name) => [outputNameOf(name), name])),
  );
  readonly #setting = lazy((): AssetSetting => {
    const { config, leftOut } = this.#host;
    const { site, content, out, themes, isConfined, minify, isPreview, basePath } = config;
    const files: AssetSetting['files'] = Object.fromEntries(
      [...this.files].map(([name, { file }]) => {
        const text = languageOf(name) && file.bytes ? decodeText(file.bytes) : undefined;
        return [name, { location: file.location, label: file.label, text }];
      }),
    );
    const others = themes.map(({ location }) => location);
    const area = { site, content: content.location, out: out.location, others, areDraftsShown: false };
    const gitIgnored = config.gitignore ? 'refused' : config.givenOptions.has('gitignore') ? 'allowed' : 'reported';
    const url = `${basePath}assets/`;
    return { site, files, isConfined, area, leftOut, gitIgnored, minify, hasSourceMaps: isPreview, url };
  });

  constructor(files: ReadonlyMap<string, AssetFile>, host: AssetHost) {
    this.files = files;
    this.#host = host;
  }

  #run(name: string, file: SourceFile): Compiled {
    const { config, problems, classNames } = this.#host;
    const isPlainScript = languageOf(name) === 'js' && !isSource(name);
    const shared = isPlainScript ? this.#shared().filter((other) => other !== name) : [];
    const job: CompileJob = { kind: 'compile', name, shared, classes: null, setting: this.#setting() };
    const first = compileCached(job, config.cache);
    if (!first.usesTailwind) return first;
    if (config.scripts) return compileCached({ ...job, classes: classNames() }, config.cache);
    const message =
      "this file imports Tailwind, which was skipped because scripts are turned off. Tailwind's styles are missing.";
    reportSkipped(file, message, config, problems);
    return first;
  }

  #compile(name: string, file: SourceFile): Compiled {
    const { problems, isPublished, isInTemplates } = this.#host;
    let compiled: Compiled;
    try {
      compiled = this.#run(name, file);
    } catch (thrown) {
      const error = failure('asset-error', at(file.label), `cannot be compiled: ${messageOf(thrown)}`);
      compiled = { ...emptyResult(), problems: [...error.problems] };
    }
    // A stylesheet that no template links may be the input of Tailwind's own command.
    const isRequired = isSource(name) || (compiled.usesTailwind && isInTemplates(name));
    if (isRequired && errorsIn(compiled.problems).length > 0) throw new SiteError(compiled.problems);
    // Problems in plain CSS or JavaScript are only hints: an import map or another server may make the file work.
    for (const problem of compiled.problems) {
      const { path, line, message, severity, code } = problem;
      if (code !== 'asset-error') {
        problems.add(code === 'missing-package' && !isInTemplates(name) ? { ...problem, severity: 'hint' } : problem);
        continue;
      }
      const outcome = severity === 'error' ? `${file.label} is published unchanged. ` : '';
      const remedy = `If the code is correct, rename the file to *.min${extensionOf(name)}, which gen does not compile.`;
      problems.hint('asset-error', { path, line }, `${message} ${outcome}${remedy}`);
    }
    if (/@tailwind \w+/.test(compiled.text ?? '') && languageOf(name) === 'css' && isInTemplates(name)) {
      const message =
        'Tailwind did not run on this file. gen only runs Tailwind 4, for a .css file that contains @import "tailwindcss".';
      problems.hint('asset-error', at(file.label), message);
    }
    for (const { url, ...place } of compiled.unresolved) {
      const message = `a url() points to ${url}, but there is no such file. Correct the URL, or add the file.`;
      if (!isPublished(url)) problems.hint('broken-link', place, message);
    }
    return compiled;
  }

  #make(name: string, { file, isBuiltIn }: AssetFile): Asset {
    const plain = {
      name,
      version: lazy(() => hashOf(readBytes(file), 10)),
      content: file,
      bundled: {},
      referenced: [],
      sources: [],
    };
    const language = languageOf(name);
    if (!language) return plain;
    const bytes = readBytes(file);
    if (/\.min\.(?:css|m?js)$/.test(name)) return isUtf8(bytes) ? { ...plain, content: bytes.toString() } : plain;
    // A stylesheet that names its own encoding is one that browsers can read.
    if (!isSource(name) && !isUtf8(bytes) && bytes.toString('latin1', 0, 9) === '@charset ') return plain;
    const notes: Note[] = [];
    const typed = decodeText(bytes, notes);
    for (const note of notes) this.#host.problems.add({ ...note, severity: 'hint', path: file.label });
    const version = lazy(() => hashOf(typed, 10));
    if (isBuiltIn)
      return { ...plain, version, content: this.#host.config.minify ? minifyCode(language, typed) : typed };
    const { text, inputs, bundled, named } = this.#compile(name, file);
    const hashes = Object.values(inputs).sort();
    return {
      name: outputNameOf(name),
      version: hashes.length > 1 || isSource(name) ? lazy(() => hashOf(text + hashes.join(), 10)) : version,
      content: text ?? typed,
      bundled,
      referenced: named.filter((other) => !languageOf(other)),
      sources: [...this.files].flatMap(([other, { file }]) =>
        isSource(other) && file.location in inputs ? other : [],
      ),
    };
  }

  /** An asset, compiled if it is a stylesheet or script, or null if missing. Throws if Sass or TypeScript fails. */
  get(name: string): Asset | null {
    const asset = this.files.get(name);
    if (!asset) return null;
    const result = getOrInsert(this.#results, name, () => {
      try {
        return this.#make(name, asset);
      } catch (thrown) {
        if (thrown instanceof SiteError) return thrown;
        throw thrown;
      }
    });
    if (result instanceof SiteError) throw result;
    return result;
  }

  /** The Sass or TypeScript that compiles to a name, if a template refers to it or no plain file has that name. */
  sourceOf(output: string): string | undefined {
    const source = this.#sources().get(output);
    const plain = this.files.get(output);
    const isHigher = !plain || (this.files.get(source ?? '')?.layer ?? 0) >= plain.layer;
    return source !== undefined && isHigher && (!plain || this.#host.isInTemplates(source)) ? source : undefined;
  }

  /** Whether a name is the output of Sass or TypeScript that a template refers to. */
  isCompiledForTemplates(output: string): boolean {
    const source = this.sourceOf(output);
    return source !== undefined && this.#host.isInTemplates(source);
  }

  /** Resolves a name that a template uses. A plain file in a higher layer overrides Sass or TypeScript. */
  find(name: string): Asset | null {
    const [own, plain] = [this.files.get(name), this.files.get(outputNameOf(name))];
    if (own && plain && plain.layer > own.layer) return this.get(outputNameOf(name));
    if (own && plain && own !== plain && !plain.isBuiltIn && plain.layer === own.layer) {
      const message = `this file is not published because ${own.file.label} compiles to the same URL. Remove or rename this file.`;
      this.#host.problems.hint('asset-conflict', at(plain.file.label), message);
    }
    if (own && UNCOMPILED.test(name)) {
      const message = `this file is published unchanged because gen does not compile ${extensionOf(name)} files. Compile it to CSS or JavaScript first.`;
      this.#host.problems.hint('asset-error', at(own.file.label), message);
    }
    const asset = this.get(name);
    const source = asset && own === plain ? this.sourceOf(name) : undefined;
    if (!asset || source === undefined) return asset;
    const moved = BUILT_IN_FOLDER + name;
    if (own?.isBuiltIn) return getOrInsert(this.#results, moved, () => ({ ...asset, name: moved })) as Asset;
    const message = `templates use both this file and ${this.files.get(source)?.file.label}, and both would be published as /assets/${name}. Rename one of the files.`;
    throw failure('asset-conflict', at(own?.file.label ?? name), message);
  }
}
