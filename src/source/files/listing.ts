import { existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import { isWithin, labelOf } from '../../base/locations.ts';
import type { Note, Severity } from '../../base/problems.ts';
import { codeOf, explain } from '../../base/system-errors.ts';
import { MAX_FOLDER_DEPTH } from '../limits.ts';
import type { ListedName, Overlay } from './overlay.ts';

/** The file in which gen records what it wrote to an output folder. */
export const MANIFEST_NAME = '.gen-manifest';

/** The name prefix of a build's temporary folder. */
export const WORK_FOLDER_PREFIX = '.gen-work-';

/** Why a symbolic link is skipped. */
export const DANGLING_LINK = 'it is a broken symbolic link. Remove the link, or restore its target.';
export const OUTWARD_LINK =
  'it is a symbolic link that points outside the site. Replace the link with a copy of its target.';

const JUNK_FILE =
  /~$|^#.*#$|^~\$|^\.#|^\._|\.sw[g-p]$|^(?:\.DS_Store|\.git|Thumbs\.db|desktop\.ini|4913)$|___jb_\w+___$/;
const BACKUP = /\.(?:bak|orig|tmp)$|\.(?:md|markdown)\.(?:save(?:\.\d+)?|old|backup)$/i;

/** Whether a name is that of a temporary or metadata file of an editor or a file manager. */
export function isJunkFile(name: string): boolean {
  return JUNK_FILE.test(name);
}

/** An entry of a folder. Its problem is only reported if the entry is not ignored. */
export interface FolderEntry {
  name: string;
  location: string;
  isFolder: boolean;
  problem: Omit<Note, 'line'> | null;
}

/** The real locations of a folder's ancestors, ending with its own. Used to detect symbolic link loops. */
export type FolderChain = readonly string[];

export interface ListingRules {
  /** Includes dotfiles and backups, and does not normalize the Unicode in names. */
  isVerbatim?: boolean;
  /** The folders that symbolic links may lead into. */
  allowedFolders: readonly string[];
}

function inspect(dirent: ListedName, chain: FolderChain, rules: ListingRules): FolderEntry {
  const { name } = dirent;
  let location = dirent.storedAt ?? `${chain.at(-1)}${sep}${name}`;
  const refuse = (severity: Severity, message: string): FolderEntry => {
    const code = severity === 'error' ? 'read-failed' : 'skipped-file';
    return { name, location, isFolder: false, problem: { code, severity, message } };
  };
  if (name.includes('\ufffd') && !existsSync(location)) return refuse('error', 'its name is not UTF-8. Rename it.');
  let kind: ListedName | Stats = dirent;
  if (dirent.isSymbolicLink()) {
    try {
      location = realpathSync.native(location);
      kind = statSync(location);
    } catch (thrown) {
      const cause = codeOf(thrown) === 'ENOENT' ? DANGLING_LINK : explain(thrown);
      return refuse('warning', `skipped: ${cause}`);
    }
    const allows = (folder: string): boolean =>
      isWithin(folder, location) && !labelOf(folder, location).split('/').includes('.git');
    if (!rules.allowedFolders.some(allows)) return refuse('warning', `skipped: ${OUTWARD_LINK}`);
    if (chain.some((folder) => isWithin(location, folder)))
      return refuse(
        'warning',
        'skipped: it is a symbolic link to one of its own parent folders, which makes a loop. Remove the link.',
      );
  }
  if (kind.isFile()) return { name, location, isFolder: false, problem: null };
  if (!kind.isDirectory()) return refuse('warning', 'skipped: it is a pipe, socket or device, not a file. Remove it.');
  if (chain.length <= MAX_FOLDER_DEPTH) return { name, location, isFolder: true, problem: null };
  return refuse(
    'error',
    `folders are nested deeper than the limit of ${MAX_FOLDER_DEPTH} levels. Move this folder higher up.`,
  );
}

function skipReason(dirent: ListedName, { isVerbatim }: ListingRules): string | null {
  const { name } = dirent;
  if (name === '.git') return 'it belongs to git';
  if (!dirent.isDirectory() && (isJunkFile(name) || (!isVerbatim && BACKUP.test(name))))
    return 'it is a backup or system file from an editor or a file manager';
  if (isVerbatim) return null;
  if (name[0] === '.') return 'its name starts with a dot';
  return name === 'node_modules' ? 'it contains installed packages' : null;
}

type OnSkip = (name: string, reason: string) => void;

/** Lists one folder. `onSkip` is called for each skipped entry, or once with `''` if this is an output folder. */
export function listFolder(chain: FolderChain, rules: ListingRules, onSkip: OnSkip, overlay?: Overlay): FolderEntry[] {
  const folder = chain.at(-1) as string;
  const dirents: ListedName[] = overlay?.namesIn(folder) ?? readdirSync(folder, { withFileTypes: true });
  const isOutput = dirents.some(({ name }) => name === MANIFEST_NAME || name.startsWith(WORK_FOLDER_PREFIX));
  if (isOutput && chain.length > 1) {
    onSkip('', 'it is an output folder of gen');
    return [];
  }
  const found: FolderEntry[] = [];
  for (const dirent of dirents) {
    const reason = skipReason(dirent, rules);
    if (reason === null) found.push(inspect(dirent, chain, rules));
    else onSkip(dirent.isDirectory() ? `${dirent.name}/` : dirent.name, reason);
  }
  return found;
}
