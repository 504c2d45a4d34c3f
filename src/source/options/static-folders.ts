import { isWithin } from '../../base/locations.ts';
import type { Problems } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import { isFolder, statsOf } from '../files/read.ts';
import type { PlaceOfOption } from './option-values.ts';
import type { Options } from './options.ts';
import { type Folder, folderAt } from './site-folders.ts';

/** A folder that is copied to the output unchanged. */
export interface StaticFolder extends Folder {
  /** The prefix of its output paths: empty, or ending in a slash. Null if it is not published. */
  start: string | null;
  /** Whether it is listed in the option `static`. */
  isNamed: boolean;
}

/** `static/`, and the folders listed in the option `static`. */
export function findStaticFolders(
  site: string,
  option: Options['static'],
  content: Folder,
  placeOf: PlaceOfOption,
  problems: Problems,
): StaticFolder[] {
  const named = Object.entries(option).flatMap(([typed, path]): StaticFolder[] => {
    const folder = folderAt(site, typed);
    const place = placeOf('static', typed);
    if (isWithin(folder.location, site) || isWithin(folder.location, content.location)) {
      const cause = `the static folder "${typed}" contains the site's source files, so drafts would be published too.`;
      problems.error('invalid-option', place, `${cause} Specify a folder that does not contain the content folder.`);
      return [];
    }
    const message = `the static folder "${typed}" does not exist. Create it, or correct its name.`;
    // `false` can also leave out a single file of another static folder.
    const exists = path === false ? statsOf(folder.location) !== null : isFolder(folder.location);
    if (!exists) problems.warn('invalid-option', place, message);
    const start = path === false ? null : `${decodePath(path)}/`.replace(/\/{2,}/g, '/').replace(/^\//, '');
    return [{ ...folder, start, isNamed: true }];
  });
  const usual = folderAt(site, 'static');
  if (named.some(({ location }) => location === usual.location)) return named;
  return [{ ...usual, start: '', isNamed: false }, ...named];
}
