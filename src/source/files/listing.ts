import { type Dirent, existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import { isWithin, labelOf } from '../../base/locations.ts';
import type { Note, Severity } from '../../base/problems.ts';
import { codeOf, explain } from '../../base/system-errors.ts';
import { MAX_FOLDER_DEPTH } from '../limits.ts';

/** The file in which gen records what it wrote to an output folder. */
export const MANIFEST_NAME = '.gen-manifest';

/** The start of the name of the folder that a build works in. */
export const WORK_FOLDER_PREFIX = '.gen-work-';

/** Why a symbolic link is skipped. */
export const DANGLING_LINK = 'it is a link to nothing. Remove it, or restore its target.';
export const OUTWARD_LINK = 'it is a link that leads out of the site. Copy its target in instead.';

const LITTER = /~$|^#.*#$|^~\$|^\.#|^\._|\.sw[g-p]$|^(?:\.DS_Store|\.git|Thumbs\.db|desktop\.ini|4913)$|___jb_\w+___$/;
const BACKUP = /\.(?:bak|orig|tmp)$|\.(?:md|markdown)\.(?:save(?:\.\d+)?|old|backup)$/i;

/** Whether a file is one that editors and file managers leave behind. */
export function isLitter(name: string): boolean {
  return LITTER.test(name);
}

/** One name in a folder. A fault is only reported if the name is not ignored. */
export interface Found {
  name: string;
  location: string;
  isFolder: boolean;
  fault: Omit<Note, 'line'> | null;
}

/** A folder's real location, with those of the folders that lead to it. */
export type Lineage = readonly string[];

/** Which names of a folder count. */
export interface ListingRules {
  /** Whether dot-files and backups count too, and names keep the form of their accents. */
  isVerbatim?: boolean;
  /** The folders that symbolic links may lead into. */
  allowedFolders: readonly string[];
}

function inspect(dirent: Dirent, lineage: Lineage, rules: ListingRules): Found {
  const { name } = dirent;
  let location = `${lineage.at(-1)}${sep}${name}`;
  const refuse = (severity: Severity, message: string): Found => ({
    name,
    location,
    isFolder: false,
    fault: { code: severity === 'error' ? 'read-failed' : 'skipped-file', severity, message },
  });
  if (name.includes('\ufffd') && !existsSync(location)) return refuse('error', 'its name is not UTF-8. Rename it.');
  let kind: Dirent | Stats = dirent;
  if (dirent.isSymbolicLink()) {
    try {
      location = realpathSync.native(location);
      kind = statSync(location);
    } catch (thrown) {
      const cause = codeOf(thrown) === 'ENOENT' ? DANGLING_LINK : explain(thrown);
      return refuse('warning', `skipped: ${cause}`);
    }
    if (
      !rules.allowedFolders.some(
        (folder) => isWithin(folder, location) && !labelOf(folder, location).split('/').includes('.git'),
      )
    ) {
      return refuse('warning', `skipped: ${OUTWARD_LINK}`);
    }
    if (lineage.some((folder) => isWithin(location, folder))) {
      return refuse('warning', 'skipped: it is a link to a folder that holds it, a loop. Remove the link.');
    }
  }
  if (kind.isFile()) return { name, location, isFolder: false, fault: null };
  if (!kind.isDirectory()) return refuse('warning', 'skipped: it is a pipe, socket or device, not a file. Remove it.');
  if (lineage.length <= MAX_FOLDER_DEPTH) return { name, location, isFolder: true, fault: null };
  return refuse('error', `folders are nested over ${MAX_FOLDER_DEPTH} deep, the limit. Move this one up.`);
}

function whyPassedOver(dirent: Dirent, { isVerbatim }: ListingRules): string | null {
  const { name } = dirent;
  if (name === '.git') return 'it belongs to git';
  if (!dirent.isDirectory() && (isLitter(name) || (!isVerbatim && BACKUP.test(name))))
    return 'an editor or a file manager left it behind';
  if (isVerbatim) return null;
  return name[0] === '.'
    ? 'its name starts with a dot'
    : name === 'node_modules'
      ? 'it holds installed packages'
      : null;
}

/** The names in one folder. `passOver` is told of those that do not count, and with no name of a folder that is output. */
export function listFolder(
  lineage: Lineage,
  rules: ListingRules,
  passOver: (name: string, reason: string) => void,
): Found[] {
  const dirents = readdirSync(lineage.at(-1) as string, { withFileTypes: true });
  const isOutput = dirents.some(({ name }) => name === MANIFEST_NAME || name.startsWith(WORK_FOLDER_PREFIX));
  if (isOutput && lineage.length > 1) {
    passOver('', 'gen wrote it');
    return [];
  }
  const found: Found[] = [];
  for (const dirent of dirents) {
    const reason = whyPassedOver(dirent, rules);
    if (reason === null) found.push(inspect(dirent, lineage, rules));
    else passOver(dirent.isDirectory() ? `${dirent.name}/` : dirent.name, reason);
  }
  return found;
}
