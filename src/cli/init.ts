import { mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { extensionOf, realLocation } from '../base/locations.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, failure } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { CACHE_FOLDER } from '../source/files/cache-folder.ts';
import { MANIFEST_NAME } from '../source/files/listing.ts';
import { filesBelow, writeAllNew } from '../source/files/new-files.ts';
import { isFolder, statsOf } from '../source/files/read.ts';
import { scanFolder } from '../source/files/scan.ts';
import { isRepositoryBoilerplate, MARKDOWN_EXTENSIONS } from '../source/names.ts';
import { META_FILES } from '../source/options/config.ts';
import { copySchemaFor, SCHEMA_COMMENT } from '../source/options/schema-copy.ts';
import { defaultContentFolder } from '../source/options/site-folders.ts';
import { type Run, UsageError } from './flags.ts';
import { print, printError } from './terminal.ts';
import { yamlText } from './yaml-text.ts';

/** A config file or page that shows a folder to be a site. A README alone only counts after a build. */
function findSiteFile(folder: string): string | undefined {
  const location = realLocation(resolve(folder));
  const wasBuilt =
    statsOf(join(location, CACHE_FOLDER)) !== null || statsOf(join(location, 'dist', MANIFEST_NAME)) !== null;
  const rules = { allowedFolders: [location], git: { site: location, isLeftOut: true }, depth: 4 };
  const isPage = (path: string): boolean =>
    MARKDOWN_EXTENSIONS.has(extensionOf(path)) && (wasBuilt || !isRepositoryBoilerplate(path));
  return (
    META_FILES.find((name) => statsOf(join(location, name))) ??
    scanFolder({ location, label: '.' }, rules).files.find(({ path }) => isPage(path))?.path
  );
}

/** The files of a sample site. An example theme uses the sample with the same name, if there is one. */
function filesOfSample(isSkeleton: boolean | undefined, example: string | undefined): Map<string, string | Buffer> {
  const [samples, examples] = ['sample', 'examples'].map((name) => join(PACKAGE_FOLDER, name)) as [string, string];
  if (example === undefined) return filesBelow(join(samples, isSkeleton ? 'skeleton' : 'site'));
  if (isSkeleton) throw new UsageError('--example and --skeleton cannot be combined, because each creates a theme.');
  const names = readdirSync(examples);
  if (!names.includes(example)) {
    const suggestion = didYouMean(example, names, `Available examples: ${names.join(', ')}.`);
    throw new UsageError(`there is no example "${example}".${suggestion}`);
  }
  const theme = [...filesBelow(join(examples, example))].filter(([path]) => path !== 'package.json');
  return new Map([
    ...filesBelow(join(samples, isFolder(join(samples, example)) ? example : 'site')),
    ...theme.map(([path, bytes]) => [`theme/${path}`, bytes] as const),
  ]);
}

/** `gen init` */
export const run: Run = async (folder = '.', { title, skeleton, example, quiet }) => {
  const files = filesOfSample(skeleton, example);
  mkdirSync(folder, { recursive: true });
  const { label, location } = defaultContentFolder(folder);
  // The sample's `docs/` would mix with existing pages, or hide them.
  const isEmpty = isFolder(location) && readdirSync(location).every((name) => name.startsWith('.'));
  const existing = label === '.' || isEmpty ? findSiteFile(folder) : label;
  if (existing !== undefined) {
    const message =
      'already exists, so this folder is a site or contains one. Preview the site with "gen serve", or pass a new folder to "gen init".';
    throw failure('already-exists', at(join(folder, existing)), message);
  }

  files.set('.gitignore', 'dist/\nnode_modules/\n');
  if (title?.trim()) {
    const meta = String(files.get('meta.yaml')).replace(/^title: .*/m, () => `title: ${yamlText(title.trim())}`);
    files.set('meta.yaml', meta);
  }
  files.set('meta.yaml', `${SCHEMA_COMMENT}\n${files.get('meta.yaml')}`);
  for (const path of writeAllNew(folder, files)) {
    printError(`${join(folder, path)}: already exists, and was not changed.`);
  }
  copySchemaFor(folder, SCHEMA_COMMENT);
  if (quiet) return 0;
  const cd = folder === '.' ? [] : [`cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`];
  print(`Created a site in ${folder === '.' ? 'this folder' : folder}. Next:`);
  print([...cd, 'gen serve --open', 'gen create "My first post"', 'gen build'].map((command) => `  ${command}`));
  return 0;
};
