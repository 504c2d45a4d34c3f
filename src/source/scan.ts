import { type Dirent, existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import type FastGlob from 'fast-glob';
import { compareText } from '../base/collections.ts';
import { lazyLibrary } from '../base/libraries.ts';
import { isWithin, labelOf } from '../base/locations.ts';
import type { Problem, Severity } from '../base/problems.ts';
import { codeOf, explain } from '../base/system-errors.ts';
import type { SourceFile } from './files.ts';
import { MAX_FOLDER_DEPTH } from './limits.ts';
import type { Folder } from './site-folders.ts';

const fastGlob = lazyLibrary<typeof FastGlob>('fast-glob');

/** The file in which gen records what it wrote to an output folder. */
export const MANIFEST_NAME = '.gen-manifest';

/** The start of the name of the folder that a build works in. */
export const WORK_FOLDER_PREFIX = '.gen-work-';

/** Why a symbolic link is skipped. */
export const DANGLING_LINK = 'it is a link to nothing. Remove it, or restore its target.';
export const OUTWARD_LINK = 'it is a link that leads out of the site. Copy its target in instead.';

/** What to leave out of a scan. */
export interface ScanRules {
  /** Globs, from the scanned folder. */
  ignore?: readonly string[];
  /** Locations of files and folders. */
  skip?: readonly string[];
  /** Whether names that start with a dot are listed. */
  dotFiles?: boolean;
  /** The folders that symbolic links may lead into. */
  allowedFolders: readonly string[];
}

/** The files below a folder, ordered by path, and what could not be listed. */
export interface Scan {
  files: SourceFile[];
  problems: Problem[];
}

const LITTER = /~$|^#.*#$|^~\$|^\.#|^\._|\.sw[g-p]$|^(?:\.DS_Store|\.git|Thumbs\.db|desktop\.ini|4913)$|___jb_\w+___$/;
const BACKUP = /\.(?:bak|orig|tmp)$|\.(?:md|markdown)\.(?:save(?:\.\d+)?|old|backup)$/i;

/** Whether a file is one that editors and file managers leave behind. */
export function isLitter(name: string): boolean {
  return LITTER.test(name);
}

/** One name in a folder. A fault is only reported if the name is not ignored. */
interface Found {
  name: string;
  location: string;
  isFolder: boolean;
  fault: { severity: Severity; message: string } | null;
}

/** A folder's real location, with those of the folders that lead to it. */
type Lineage = readonly string[];

function inspect(dirent: Dirent, lineage: Lineage, rules: ScanRules): Found {
  const { name } = dirent;
  let location = `${lineage.at(-1)}${sep}${name}`;
  const refuse = (severity: Severity, message: string): Found => ({
    name,
    location,
    isFolder: false,
    fault: { severity, message },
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

function listFolder(lineage: Lineage, rules: ScanRules): Found[] {
  const dirents = readdirSync(lineage.at(-1) as string, { withFileTypes: true });
  const isOutput = dirents.some(({ name }) => name === MANIFEST_NAME || name.startsWith(WORK_FOLDER_PREFIX));
  if (isOutput && lineage.length > 1) return [];
  const found: Found[] = [];
  for (const dirent of dirents) {
    const { name } = dirent;
    const isLeftOver = dirent.isDirectory()
      ? name === '.git'
      : isLitter(name) || (!rules.dotFiles && BACKUP.test(name));
    if (isLeftOver || (!rules.dotFiles && (name[0] === '.' || name === 'node_modules'))) continue;
    const entry = inspect(dirent, lineage, rules);
    if (!rules.skip?.includes(entry.location)) found.push(entry);
  }
  return found;
}

type List = (path: string, lineage: Lineage) => Found[];
type Visit = (path: string, found: Found) => void;

function walkAll(path: string, lineage: Lineage, list: List, visit: Visit): void {
  for (const found of list(path, lineage)) {
    if (found.isFolder) walkAll(`${path}${found.name}/`, [...lineage, found.location], list, visit);
    else visit(path + found.name, found);
  }
}

/** fast-glob applies the globs. It reads folders through `list`, which keeps it out of loops and pipes. */
function walkUnignored(root: string, ignore: readonly string[], list: List, visit: Visit): void {
  const lineages = new Map<string, Lineage>([[root, [root]]]);
  const readFolder = (asked: string): object[] => {
    const folder = resolve(asked);
    const lineage = lineages.get(folder) ?? [folder];
    return list(folder === root ? '' : `${labelOf(root, folder)}/`, lineage).map((found) => {
      if (found.isFolder) lineages.set(join(folder, found.name), [...lineage, found.location]);
      const [isDirectory, isFile, isSymbolicLink] = [() => found.isFolder, () => !found.isFolder, () => false];
      return { found, name: found.name, isDirectory, isFile, isSymbolicLink };
    });
  };
  const fs = { readdirSync: readFolder } as unknown as FastGlob.FileSystemAdapter;
  const options = {
    cwd: root,
    ignore: [...ignore],
    dot: true,
    objectMode: true as const,
    followSymbolicLinks: false,
    fs,
  };
  for (const entry of fastGlob().sync('**', options)) {
    visit(entry.path, (entry.dirent as unknown as { found: Found }).found);
  }
}

/** Lists the files below a folder. Symbolic links are followed while they stay within the allowed folders. */
export function scanFolder(folder: Folder, rules: ScanRules): Scan {
  const { files, problems }: Scan = { files: [], problems: [] };
  const prefix = folder.label === '.' ? '' : `${folder.label}/`;
  const list: List = (path, lineage) => {
    try {
      return listFolder(lineage, rules);
    } catch (thrown) {
      const label = (prefix + path).slice(0, -1) || basename(folder.location);
      problems.push({ severity: 'error', path: label, line: null, message: `cannot be listed: ${explain(thrown)}` });
      return [];
    }
  };
  const visit: Visit = (path, { fault, location }) => {
    if (fault) problems.push({ ...fault, path: prefix + path, line: null });
    else files.push({ path: path.normalize('NFC'), label: prefix + path, location });
  };
  if (rules.ignore?.length) walkUnignored(folder.location, rules.ignore, list, visit);
  else walkAll('', [folder.location], list, visit);
  files.sort((left, right) => compareText(left.path, right.path) || compareText(left.label, right.label));
  problems.sort((left, right) => compareText(left.path ?? '', right.path ?? ''));
  return { files, problems };
}
