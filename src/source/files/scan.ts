import { basename, join, resolve, sep } from 'node:path';
import type FastGlob from 'fast-glob';
import { compareText } from '../../base/collections.ts';
import { lazyLibrary, picomatch } from '../../base/libraries.ts';
import { labelOf } from '../../base/locations.ts';
import type { Problem } from '../../base/problems.ts';
import { explain } from '../../base/system-errors.ts';
import type { Folder } from '../options/site-folders.ts';
import { GitIgnore } from './gitignore.ts';
import type { LeftOut } from './left-out.ts';
import { type Found, type Lineage, type ListingRules, listFolder } from './listing.ts';
import type { SourceFile } from './read.ts';

const fastGlob = lazyLibrary<typeof FastGlob>('fast-glob');

/** Why a path that a glob matches is left out. */
const IGNORED = 'the option "ignore" names it';

/** What to leave out of a scan. */
export interface ScanRules extends ListingRules {
  /** Globs, from the scanned folder. */
  ignore?: readonly string[];
  /** Locations of files and folders. */
  skip?: readonly string[];
  /** The site whose `.gitignore` files count, and whether what they name is left out or only marked. */
  git?: { site: string; isLeftOut: boolean };
  /** How many folders deep to look. */
  depth?: number;
}

/** The files below a folder, ordered by path, and what could not be listed. */
export interface Scan {
  files: SourceFile[];
  leftOut: LeftOut[];
  /** The paths of what `skip` named. */
  skipped: string[];
  problems: Problem[];
}

/** These may make drafts, so to pass over one could publish more. */
const FOLDER_DATA = /(?:^|\/)_data\.(?:[\w-]+\.)?(?:ya?ml|json|toml)$/i;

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
  const scan: Scan = { files: [], leftOut: [], skipped: [], problems: [] };
  const { files, leftOut, skipped, problems } = scan;
  const prefix = folder.label === '.' ? '' : `${folder.label}/`;
  const git = rules.git && new GitIgnore(folder.location, rules.git.site);
  const leaveOut = (path: string, code: LeftOut['code'], reason: string): void =>
    void leftOut.push({ path: prefix + path, kind: 'skipped', code, reason });
  /** What was listed, and has been neither visited nor opened. In the end that is what the globs name. */
  const unvisited = rules.ignore?.length ? new Set<string>() : null;

  // fast-glob would go into a folder that `!(docs|blog)` names.
  const exceptions = rules.ignore?.filter((glob) => /!\([^/]*\)$/.test(glob)) ?? [];
  const isExcepted = exceptions.length > 0 ? picomatch()(exceptions, { dot: true }) : null;
  const isWanted = (path: string, { location }: Found): boolean => {
    if (rules.skip?.includes(location)) skipped.push(path);
    else if (isExcepted?.(path.replace(/\/$/, ''))) leaveOut(path, 'ignored', IGNORED);
    else if (rules.git?.isLeftOut && !FOLDER_DATA.test(path) && git?.ignores(path))
      leaveOut(path, 'git-ignored', 'git ignores it');
    else {
      unvisited?.add(path);
      return true;
    }
    return false;
  };
  const list: List = (path, lineage) => {
    unvisited?.delete(path);
    if (lineage.length > (rules.depth ?? Number.POSITIVE_INFINITY)) return [];
    try {
      const names = listFolder(lineage, rules, (name, reason) => {
        if (name === '.gitignore') git?.add(path, `${lineage.at(-1)}${sep}${name}`);
        leaveOut(path + name, name === '' ? 'output' : 'system-file', reason);
      });
      return names.filter((found) => isWanted(`${path}${found.name}${found.isFolder ? '/' : ''}`, found));
    } catch (thrown) {
      const label = (prefix + path).slice(0, -1) || basename(folder.location);
      problems.push({
        code: 'read-failed',
        severity: 'error',
        path: label,
        line: null,
        message: `cannot be listed: ${explain(thrown)}`,
      });
      return [];
    }
  };
  const visit: Visit = (path, { fault, location }) => {
    unvisited?.delete(path);
    if (fault) return void problems.push({ ...fault, path: prefix + path, line: null });
    const file: SourceFile = { path: rules.isVerbatim ? path : path.normalize('NFC'), label: prefix + path, location };
    if (rules.git?.isLeftOut === false && git?.ignores(path)) file.isGitIgnored = true;
    files.push(file);
  };

  if (rules.ignore?.length) walkUnignored(folder.location, rules.ignore, list, visit);
  else walkAll('', [folder.location], list, visit);
  for (const path of unvisited ?? []) leaveOut(path, 'ignored', IGNORED);
  files.sort((left, right) => compareText(left.path, right.path) || compareText(left.label, right.label));
  problems.sort((left, right) => compareText(left.path ?? '', right.path ?? ''));
  return scan;
}
