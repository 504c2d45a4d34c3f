import { isWithin } from '../../base/locations.ts';
import type { Place, Problems } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import { isFolder } from '../files/read.ts';
import type { Options } from './options.ts';
import { type Folder, folderAt } from './site-folders.ts';

/** A folder that is neither content nor assets. */
export interface StaticFolder extends Folder {
  /** What the output files of its files start with: nothing, or a path with a slash at its end. Null if it has none. */
  start: string | null;
  /** Whether the option `static` names it. */
  isNamed: boolean;
}

/** `static/`, and the folders that the option `static` names. */
export function findStaticFolders(
  site: string,
  option: Options['static'],
  content: Folder,
  placeOf: (key: string, inner?: string) => Place,
  problems: Problems,
): StaticFolder[] {
  const named = Object.entries(option).flatMap(([typed, path]): StaticFolder[] => {
    const folder = folderAt(site, typed);
    const place = placeOf('static', typed);
    if (isWithin(folder.location, site) || isWithin(folder.location, content.location)) {
      problems.error(
        'invalid-option',
        place,
        `the static folder "${typed}" holds the site's sources, and would publish its drafts too. Name a folder beside them.`,
      );
      return [];
    }
    if (!isFolder(folder.location))
      problems.warn(
        'invalid-option',
        place,
        `the static folder "${typed}" does not exist. Create it, or correct its name.`,
      );
    const start = path === false ? null : `${decodePath(path)}/`.replace(/\/{2,}/g, '/').replace(/^\//, '');
    return [{ ...folder, start, isNamed: true }];
  });
  const usual = folderAt(site, 'static');
  return named.some(({ location }) => location === usual.location)
    ? named
    : [{ ...usual, start: '', isNamed: false }, ...named];
}
