import { join, resolve } from 'node:path';
import { fileNameOf, labelOf, withoutExtension } from '../base/locations.ts';
import { at, failure, NOWHERE, Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { readConfig } from '../source/options/config.ts';
import { siteAround } from '../source/options/site-above.ts';
import { type Folder, ownThemeLabelOf } from '../source/options/site-folders.ts';
import { BUILT_IN_THEME } from '../theme/theme-files.ts';
import type { Run } from './flags.ts';
import { filesBelow, writeAllNew } from './new-files.ts';
import { print, printError } from './terminal.ts';

/** The one file that a name means. Any end of its path will do, with or without its extension. */
function pick(typed: string, paths: readonly string[]): string {
  const ending = `/${typed.replaceAll('\\', '/').replace(/^(?:\.\/)?theme\//, '')}`;
  const [match, ...rivals] = paths.filter(
    (path) => `/${path}`.endsWith(ending) || `/${withoutExtension(path)}`.endsWith(ending),
  );
  if (match !== undefined && rivals.length === 0) return match;
  if (match !== undefined) {
    throw failure(
      'invalid-argument',
      NOWHERE,
      `"${typed}" may be ${[match, ...rivals].join(' or ')}. Name one of them.`,
    );
  }
  const names = paths.map((path) => fileNameOf(path).replace(/\.hbs$/, ''));
  throw failure(
    'invalid-argument',
    NOWHERE,
    `the theme has no file "${typed}".${didYouMean(typed, names, `It has ${names.join(', ')}.`)}`,
  );
}

const OF_PACKAGE_ALONE = /^(?:package(?:-lock)?\.json|readme\.\w+|changelog\.\w+)$/i;

/** The package that a site has as its theme, if any, and the folder that is laid over that. */
function themesOf(site: string): { target: string; installed?: Folder } {
  const problems = new Problems();
  const { themes } = readConfig(site, {}, problems);
  problems.assertNone();
  const installed = themes.find(({ label }) => label.startsWith('node_modules/'));
  return { target: ownThemeLabelOf(themes), installed };
}

/** `gen eject` */
export const run: Run = async (typed, { quiet }) => {
  const site = resolve(siteAround('.'));
  const { target, installed } = themesOf(site);
  const ofPackage = [...(installed ? filesBelow(installed.location) : [])].filter(
    ([path]) => !OF_PACKAGE_ALONE.test(path),
  );
  // The whole of a package is that alone, as the built-in files under it go on serving.
  const all = new Map(
    installed && typed === undefined ? ofPackage : [...filesBelow(BUILT_IN_THEME.location), ...ofPackage],
  );
  const only = typed === undefined ? undefined : pick(typed, [...all.keys()]);
  const files = new Map([...all].filter(([path]) => only === undefined || path === only));
  const folder = labelOf(process.cwd(), join(site, target));
  const kept = writeAllNew(folder, files);
  if (kept.length === files.size) {
    throw failure(
      'already-exists',
      at(only ? `${folder}/${only}` : folder),
      'exists already. Move it away to get a fresh copy.',
    );
  }
  for (const path of kept) printError(`${folder}/${path}: exists already, and was left as it is.`);
  if (!quiet) print([...files.keys()].filter((path) => !kept.includes(path)).map((path) => `${folder}/${path}`));
  return 0;
};
