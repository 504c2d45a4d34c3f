import { join, resolve } from 'node:path';
import { fileNameOf, labelOf, withoutExtension } from '../base/locations.ts';
import { at, failure, NOWHERE, Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { filesBelow, writeAllNew } from '../source/files/new-files.ts';
import { readConfig } from '../source/options/config.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { ownThemeLabelOf } from '../source/options/site-folders.ts';
import { BUILT_IN_THEME } from '../theme/theme-files.ts';
import type { Run } from './flags.ts';
import { print, printError } from './terminal.ts';

/** Finds the one theme file whose path ends with a name. The extension is optional. */
function findFile(typed: string, paths: readonly string[]): string {
  const suffix = `/${typed.replaceAll('\\', '/').replace(/^(?:\.\/)?theme\//, '')}`;
  const matches = paths.filter((path) => `/${path}`.endsWith(suffix) || `/${withoutExtension(path)}`.endsWith(suffix));
  // `card` is the partial, and `components/card` is the component.
  const partials = matches.filter((path) => path.startsWith('templates/includes/'));
  const isPartial =
    partials.length === 1 && matches.every((path) => /^templates\/(?:includes|components)\//.test(path));
  const [match, ...others] = isPartial ? partials : matches;
  if (match !== undefined && others.length === 0) return match;
  const names = paths.map((path) => fileNameOf(path).replace(/\.hbs$/, ''));
  const message =
    match === undefined
      ? `the theme has no file "${typed}".${didYouMean(typed, names, `Available files: ${names.join(', ')}.`)}`
      : `"${typed}" is ambiguous: it could be ${[match, ...others].join(' or ')}. Specify the full path.`;
  throw failure('invalid-argument', NOWHERE, message);
}

const PACKAGE_METADATA = /^(?:package(?:-lock)?\.json|readme\.\w+|changelog\.\w+)$/i;

/** `gen eject` */
export const run: Run = async (typed, { quiet }) => {
  const site = resolve(findSiteRoot('.'));
  const problems = new Problems();
  const { themes } = readConfig(site, {}, problems);
  problems.assertNone();
  const installed = themes.find(({ label }) => label.startsWith('node_modules/'));
  const packageFiles = [...(installed ? filesBelow(installed.location) : [])].filter(
    ([path]) => !PACKAGE_METADATA.test(path),
  );
  // Ejecting a whole package copies only its own files, since the built-in theme remains the fallback.
  const all = new Map(
    installed && typed === undefined ? packageFiles : [...filesBelow(BUILT_IN_THEME.location), ...packageFiles],
  );
  const only = typed === undefined ? undefined : findFile(typed, [...all.keys()]);
  const files = new Map([...all].filter(([path]) => only === undefined || path === only));
  const folder = labelOf(process.cwd(), join(site, ownThemeLabelOf(themes)));
  const kept = writeAllNew(folder, files);
  const place = at(only ? `${folder}/${only}` : folder);
  if (kept.length === files.size)
    throw failure('already-exists', place, 'already exists. Move or delete it to get a fresh copy.');
  for (const path of kept) printError(`${folder}/${path}: already exists, and was not changed.`);
  if (!quiet) print([...files.keys()].filter((path) => !kept.includes(path)).map((path) => `${folder}/${path}`));
  return 0;
};
