import { isUtf8 } from 'node:buffer';
import { getOrInsert, lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { extensionOf } from '../base/locations.ts';
import { at, errorsIn, failure, messageOf, type Problems, SiteError } from '../base/problems.ts';
import type { LeftOut } from '../source/files/left-out.ts';
import { toolFolderReason } from '../source/files/private-names.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';
import type { Config } from '../source/options/config.ts';
import { compileCached } from './compile-cache.ts';
import { minifyCode } from './compiler.ts';
import { type AssetFile, type AssetSetting, type Compiled, isSource, languageOf, outputNameOf } from './jobs.ts';
import { sharedModules } from './shared-modules.ts';

/** Where a built-in asset goes whose name a theme's Sass or TypeScript has taken. */
const ASIDE = 'built-in/';

/** An asset as it is published. */
export interface Asset {
  /** Its name under `/assets/`. */
  name: string;
  /** The hash of all that it was made from. */
  version(): string;
  content: string | SourceFile;
  /** The fonts and images that it brings from packages, by name, in base64. */
  bundled: Compiled['bundled'];
  /** The other assets that its `url()`s refer to. */
  named: readonly string[];
  /** The Sass and TypeScript that went into it, and so is not published. */
  sources: readonly string[];
}

/** What assets need to know of the site that they are in. */
export interface AssetHost {
  config: Config;
  problems: Problems;
  leftOut: readonly LeftOut[];
  /** Whether the name of an asset appears in one of the site's own templates. */
  isInTemplates(name: string): boolean;
  /** Whether something is published at a path. */
  isPublished(path: string): boolean;
}

/** The files under `/assets/` in one snapshot, and what each compiles to. */
export class Assets {
  readonly files: ReadonlyMap<string, AssetFile>;

  readonly #host: AssetHost;
  readonly #made = new Map<string, Asset | SiteError>();
  readonly #shared = lazy(() => sharedModules(this.files, this.#host.isInTemplates));
  readonly #sources = lazy(
    () => new Map([...this.files.keys()].filter(isSource).map((name) => [outputNameOf(name), name])),
  );
  readonly #setting = lazy((): AssetSetting => {
    const { site, content, themes, isConfined, minify, isPreview, basePath } = this.#host.config;
    const files = [...this.files].map(
      ([
        name,
        {
          file: { location, label, bytes },
        },
      ]) => [name, { location, label, text: languageOf(name) ? bytes?.toString() : undefined }],
    );
    const roots = [{ location: site, label: '.' }, content, ...themes];
    // The workings of other tools, such as `_sass/`, are there to be imported.
    const leftOut = this.#host.leftOut.map(({ path }) => path).filter((path) => !toolFolderReason(path));
    return {
      site,
      files: Object.fromEntries(files),
      leftOut,
      roots,
      isConfined,
      minify,
      hasSourceMaps: isPreview,
      url: `${basePath}assets/`,
    };
  });

  constructor(files: ReadonlyMap<string, AssetFile>, host: AssetHost) {
    this.files = files;
    this.#host = host;
  }

  #compile(name: string, file: SourceFile): Compiled {
    const { config, problems, isPublished } = this.#host;
    let compiled: Compiled;
    try {
      compiled = compileCached(
        name,
        languageOf(name) === 'js' && !isSource(name) ? this.#shared().filter((other) => other !== name) : [],
        this.#setting(),
        config.cache,
      );
    } catch (thrown) {
      const problem = {
        code: 'asset-error' as const,
        severity: 'error' as const,
        ...at(file.label),
        message: `cannot be compiled: ${messageOf(thrown)}`,
      };
      compiled = { text: null, bundled: {}, inputs: {}, named: [], unresolved: [], problems: [problem] };
    }
    if (isSource(name) && errorsIn(compiled.problems).length > 0) throw new SiteError(compiled.problems);
    // A plain file was always published as it is, and an import map or another server may make sense of it.
    for (const { path, line, message, severity } of compiled.problems) {
      const outcome = severity === 'error' ? `So ${file.label} is published as it is. ` : '';
      problems.hint(
        'asset-error',
        { path, line },
        `${message} ${outcome}If this is meant, name the file *.min${extensionOf(name)}, which gen leaves alone.`,
      );
    }
    for (const { url, ...place } of compiled.unresolved) {
      if (!isPublished(url))
        problems.hint(
          'broken-link',
          place,
          `a url() here leads to ${url}, where no file is. Correct it, or add the file.`,
        );
    }
    return compiled;
  }

  #make(name: string, { file, isBuiltIn }: AssetFile): Asset {
    const version = lazy(() => hashOf(readBytes(file), 10));
    const plain = { name, version, content: file, bundled: {}, named: [], sources: [] };
    const language = languageOf(name);
    const bytes = language && readBytes(file);
    if (!language || !bytes || (!isUtf8(bytes) && !isSource(name))) return plain;
    const typed = bytes.toString();
    if (isBuiltIn) return { ...plain, content: this.#host.config.minify ? minifyCode(language, typed) : typed };
    if (/\.min\.(?:css|m?js)$/.test(name)) return { ...plain, content: typed };
    const { text, inputs, bundled, named } = this.#compile(name, file);
    const hashes = Object.values(inputs).sort();
    return {
      name: outputNameOf(name),
      version: hashes.length > 1 || isSource(name) ? lazy(() => hashOf(text + hashes.join(), 10)) : version,
      content: text ?? typed,
      bundled,
      named: named.filter((other) => !languageOf(other)),
      sources: [...this.files].flatMap(([other, { file }]) =>
        isSource(other) && file.location in inputs ? other : [],
      ),
    };
  }

  /** An asset, compiled if it is a style sheet or a script. Null if there is none. It throws if Sass or TypeScript fails. */
  get(name: string): Asset | null {
    const asset = this.files.get(name);
    const made =
      asset &&
      getOrInsert(this.#made, name, () => {
        try {
          return this.#make(name, asset);
        } catch (thrown) {
          if (thrown instanceof SiteError) return thrown;
          throw thrown;
        }
      });
    if (made instanceof SiteError) throw made;
    return made ?? null;
  }

  /** The Sass or TypeScript that compiles to a name, where a template names it or no plain file has that name. */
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

  /** The asset that a template means by a name. A plain file of a higher layer takes the place of a source. */
  find(name: string): Asset | null {
    const [own, plain] = [this.files.get(name), this.files.get(outputNameOf(name))];
    if (own && plain && plain.layer > own.layer) return this.get(outputNameOf(name));
    if (own && plain && own !== plain && !plain.isBuiltIn && plain.layer === own.layer) {
      this.#host.problems.hint(
        'asset-conflict',
        at(plain.file.label),
        `this is not published, as ${own.file.label} compiles to its URL. Remove or rename it.`,
      );
    }
    const asset = this.get(name);
    const rival = asset && own === plain ? this.sourceOf(name) : undefined;
    if (!asset || rival === undefined) return asset;
    if (own?.isBuiltIn) return getOrInsert(this.#made, ASIDE + name, () => ({ ...asset, name: ASIDE + name })) as Asset;
    throw failure(
      'asset-conflict',
      at(own?.file.label ?? name),
      `this and ${this.files.get(rival)?.file.label} would both be /assets/${name}, and templates ask for both. Rename one.`,
    );
  }
}
