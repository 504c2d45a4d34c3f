import { hashOf } from '../base/hash.ts';
import { extensionOf } from '../base/locations.ts';
import type { Place, Problem } from '../base/problems.ts';
import { decodeText } from '../source/files/decode.ts';
import type { ReadableArea } from '../source/files/disk-gate.ts';
import type { LeftOut } from '../source/files/left-out.ts';
import type { SourceFile } from '../source/files/read.ts';

/** A file under `/assets/`. */
export interface AssetFile {
  file: SourceFile;
  isBuiltIn: boolean;
  /** The higher layer wins. The built-in theme is layer 0, and the site's own `assets/` is the highest. */
  layer: number;
}

/** What the compiler needs to know about a site. */
export interface AssetSetting {
  site: string;
  /** The assets by name. `text`, if set, replaces the content on disk. */
  files: Record<string, { location: string; label: string; text?: string }>;
  /** The folders that an import may reach, besides packages. */
  area: ReadableArea;
  /** Whether packages must be inside `area` too. */
  isConfined: boolean;
  leftOut: readonly LeftOut[];
  /** What becomes of an import that git ignores. It is `reported` until the option `gitignore` is set. */
  gitIgnored: 'refused' | 'reported' | 'allowed';
  minify: boolean;
  hasSourceMaps: boolean;
  /** The URL of `/assets/`. */
  url: string;
}

export interface CompileJob {
  kind: 'compile';
  name: string;
  /** The modules that must not be bundled. */
  shared: readonly string[];
  /** The words in the site that may be Tailwind classes. While this is null, Tailwind does not run. */
  classes: readonly string[] | null;
  setting: AssetSetting;
}

/** A request to the compiler. */
export type Job = CompileJob | { kind: 'minify'; language: 'css' | 'js'; text: string } | { kind: 'stop' };

/** What an asset compiles to. */
export interface Compiled {
  /** Null if it has an error, or needs no change. */
  text: string | null;
  /** The files that it imports from packages, by name under `/assets/`, in base64. */
  bundled: Record<string, string>;
  /** The hash of every file that it was compiled from or refers to, by location. */
  inputs: Record<string, string>;
  /** The same for other files that it depends on: gitignore rules, and Tailwind plugins. */
  rules: Record<string, string>;
  /** The assets that it refers to by URL. */
  named: string[];
  /** The `url()` paths that are not assets, each with its place. */
  unresolved: (Place & { url: string })[];
  problems: Problem[];
  /** Whether it imports Tailwind, and so is only complete if the job had `classes`. */
  usesTailwind: boolean;
  isCacheable: boolean;
}

export function emptyResult(): Compiled {
  return {
    text: null,
    bundled: {},
    inputs: {},
    rules: {},
    named: [],
    unresolved: [],
    problems: [],
    usesTailwind: false,
    isCacheable: true,
  };
}

/** The folder under `/assets/` for files from packages. Their names contain a hash. */
export const BUNDLED_FOLDER = 'bundled/';

const SOURCE = /(?:\.s[ac]ss|(?<!\.d)\.m?ts|\.[jt]sx)$/i;

/** Whether an asset is Sass, TypeScript or JSX. */
export function isSource(name: string): boolean {
  return SOURCE.test(name);
}

/** The name that an asset is published under once it is compiled. */
export function outputNameOf(name: string): string {
  return name.replace(SOURCE, (extension) => (/ss$/i.test(extension) ? '.css' : '.js'));
}

/** The language that an asset is, or compiles to. */
export function languageOf(name: string): 'css' | 'js' | null {
  const extension = extensionOf(outputNameOf(name));
  return extension === '.css' ? 'css' : extension === '.js' || extension === '.mjs' ? 'js' : null;
}

/** A file as the compiler sees it. Code is in UTF-8 with `\n`, so that how it was saved changes no output or hash. */
export function asInput(location: string, bytes: Buffer): Buffer {
  return /\.(?:s?css|sass|[cm]?[jt]sx?|json|txt)$/i.test(location) ? Buffer.from(decodeText(bytes)) : bytes;
}

/** The hash of a file in `inputs` or `rules`, which may not exist. */
export function hashOfInput(location: string, bytes: Buffer | null): string {
  return bytes ? hashOf(asInput(location, bytes)) : '';
}
