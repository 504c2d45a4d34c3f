import { extensionOf } from '../base/locations.ts';
import type { Place, Problem } from '../base/problems.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { Folder } from '../source/options/site-folders.ts';

/** A file under `/assets/`. */
export interface AssetFile {
  file: SourceFile;
  isBuiltIn: boolean;
  /** Of two files, that of the higher layer wins: the built-in theme is 0, and the site's own `assets/` the highest. */
  layer: number;
}

/** What the compiler is told of a site. */
export interface AssetSetting {
  site: string;
  /** The assets by name. `text` is there where the file on disk is not what counts. */
  files: Record<string, { location: string; label: string; text?: string }>;
  /** The folders that an import may reach, besides packages. */
  roots: readonly Folder[];
  /** Whether even packages must lie in those. */
  isConfined: boolean;
  /** The files and folders of the site that are not published, from the site folder. */
  leftOut: readonly string[];
  minify: boolean;
  hasSourceMaps: boolean;
  /** The URL of `/assets/`. */
  url: string;
}

/** What the compiler can be asked. `shared` are the modules that stay files of their own. */
export type Job =
  | { kind: 'compile'; name: string; shared: readonly string[]; setting: AssetSetting }
  | { kind: 'minify'; language: 'css' | 'js'; text: string }
  | { kind: 'stop' };

/** What an asset compiles to. */
export interface Compiled {
  /** Null if it has an error, or needs no change. */
  text: string | null;
  /** The files that it brings along, by their names under `/assets/`, in base64. */
  bundled: Record<string, string>;
  /** The hash of every file that it was made from or names, by location. */
  inputs: Record<string, string>;
  /** The assets that it names by URL. */
  named: string[];
  /** The paths in its `url()` that are no asset, with where each is written. */
  unresolved: (Place & { url: string })[];
  problems: Problem[];
}

/** The folder under `/assets/` for what comes from packages. Its names hold a hash. */
export const BUNDLED_FOLDER = 'bundled/';

const SOURCE = /(?:\.s[ac]ss|(?<!\.d)\.m?ts)$/i;

/** Whether an asset is Sass or TypeScript. */
export function isSource(name: string): boolean {
  return SOURCE.test(name);
}

/** The name that an asset is published under once it is compiled. */
export function outputNameOf(name: string): string {
  return name.replace(SOURCE, (ending) => (/ss$/i.test(ending) ? '.css' : '.js'));
}

/** The language that an asset is, or compiles to. */
export function languageOf(name: string): 'css' | 'js' | null {
  const extension = extensionOf(outputNameOf(name));
  return extension === '.css' ? 'css' : extension === '.js' || extension === '.mjs' ? 'js' : null;
}
