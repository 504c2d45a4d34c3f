import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, failure } from '../base/problems.ts';
import { META_FILES } from '../source/config.ts';
import { statsOf } from '../source/files.ts';
import { defaultContentFolder } from '../source/site-folders.ts';
import type { Run } from './flags.ts';
import { filesBelow, writeAllNew, yamlText } from './new-files.ts';
import { print, printError } from './terminal.ts';

/** `gen init` */
export const run: Run = async (folder = '.', { title, skeleton, quiet }) => {
  mkdirSync(folder, { recursive: true });
  const { label } = defaultContentFolder(folder);
  // A sample `docs/` would mix with the pages that are there, or hide them.
  const existing = label === '.' ? META_FILES.find((name) => statsOf(join(folder, name))) : label;
  if (existing !== undefined) {
    throw failure(
      at(join(folder, existing)),
      'exists already, so this is a site. Preview it with "gen serve", or name a new folder.',
    );
  }

  const files = new Map<string, string | Buffer>(
    filesBelow(join(PACKAGE_FOLDER, 'sample', skeleton ? 'skeleton' : 'site')),
  );
  files.set('.gitignore', 'dist/\n');
  if (title?.trim()) {
    files.set(
      'meta.yaml',
      String(files.get('meta.yaml')).replace(/^title: .*/m, () => `title: ${yamlText(title.trim())}`),
    );
  }
  for (const path of writeAllNew(folder, files)) {
    printError(`${join(folder, path)}: exists already, and was left as it is.`);
  }
  if (quiet) return 0;
  const enter = folder === '.' ? [] : [`  cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`];
  print([
    `Started a site in ${folder === '.' ? 'this folder' : folder}. Next:`,
    ...enter,
    '  gen serve --open',
    '  gen create "My first post"',
    '  gen build',
  ]);
  return 0;
};
