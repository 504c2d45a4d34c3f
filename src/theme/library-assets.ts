import { join } from 'node:path';
import type { AssetFile } from '../assets/jobs.ts';
import { isWithin, realLocation } from '../base/locations.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { BUNDLED_MERMAID } from '../markdown/diagrams/mermaid/libraries.ts';
import { readIfPossible, type SourceFile, statsOf } from '../source/files/read.ts';
import type { Config } from '../source/options/config.ts';
import { packageFolder } from '../source/options/site-folders.ts';

/** The names under `/assets/` of the files that come from packages. Temml's stylesheet expects `Temml.woff2` beside it. */
export const LIBRARY_ASSETS = {
  mermaid: 'gen/mermaid.min.js',
  mathStyles: 'gen/temml.css',
  mathFont: 'gen/stix-two-math.woff2',
  scriptFont: 'gen/Temml.woff2',
} as const;

function fileOf(from: string, name: string, path: string): SourceFile | null {
  const folder = packageFolder(from, name);
  return folder && { path, location: realLocation(join(folder.location, path)), label: `${folder.label}/${path}` };
}

/** The single-file build of the `mermaid` that the site has installed, if any. */
export function ownMermaidOf({ site, isConfined }: Config): SourceFile | null {
  const file = fileOf(site, 'mermaid', 'dist/mermaid.min.js');
  if (!file || !statsOf(file.location)?.isFile() || (isConfined && !isWithin(site, file.location))) return null;
  // Before version 10 it had another interface. Such a copy is usually another package's dependency.
  const manifest = readIfPossible(join(file.location, '../../package.json'))?.toString() ?? '';
  return /"version": *"\d\./.test(manifest) ? null : file;
}

/** Adds the files of Mermaid and of math to the built-in assets, which are only published where a page links them. */
export function addLibraryAssets(config: Config, assets: Map<string, AssetFile>): void {
  const files = {
    [LIBRARY_ASSETS.mermaid]: ownMermaidOf(config) ?? fileOf(PACKAGE_FOLDER, ...BUNDLED_MERMAID),
    [LIBRARY_ASSETS.mathStyles]: fileOf(PACKAGE_FOLDER, 'temml', 'dist/Temml-Local.css'),
    [LIBRARY_ASSETS.scriptFont]: fileOf(PACKAGE_FOLDER, 'temml', 'dist/Temml.woff2'),
    [LIBRARY_ASSETS.mathFont]: fileOf(
      PACKAGE_FOLDER,
      '@fontsource/stix-two-math',
      'files/stix-two-math-latin-400-normal.woff2',
    ),
  };
  for (const [name, file] of Object.entries(files)) if (file) assets.set(name, { file, isBuiltIn: true, layer: 0 });
}
