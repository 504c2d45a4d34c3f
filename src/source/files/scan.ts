import { basename, join, resolve, sep } from 'node:path';
import type FastGlob from 'fast-glob';
import { compareText } from '../../base/collections.ts';
import { fastGlob, picomatch } from '../../base/libraries.ts';
import { labelOf } from '../../base/locations.ts';
import type { Problem } from '../../base/problems.ts';
import { explain } from '../../base/system-errors.ts';
import type { Folder } from '../options/site-folders.ts';
import { GIT_IGNORES } from './disk-gate.ts';
import { GitIgnore } from './gitignore.ts';
import type { LeftOut } from './left-out.ts';
import { type FolderChain, type FolderEntry, type ListingRules, listFolder } from './listing.ts';
import type { Overlay } from './overlay.ts';
import type { SourceFile } from './read.ts';

const IGNORED = 'the option "ignore" matches it';

/** What to leave out of a scan. */
export interface ScanRules extends ListingRules {
  /** Globs, relative to the scanned folder. */
  ignore?: readonly string[];
  /** Locations of files and folders. */
  skip?: readonly string[];
  /** The site whose `.gitignore` files apply, and whether their matches are left out or only flagged. */
  git?: { site: string; isLeftOut: boolean };
  /** How many folders deep to look. */
  depth?: number;
}

/** The files below a folder, ordered by path, and what could not be listed. */
export interface Scan {
  files: SourceFile[];
  leftOut: LeftOut[];
  /** The paths that matched `skip`. */
  skipped: string[];
  /** The locations in which gitignore rules were looked for. */
  rules: readonly string[];
  problems: Problem[];
}

/** Read even if git ignores them: they can mark pages as drafts, so skipping one could publish those. */
const FOLDER_DATA = /(?:^|\/)_data\.(?:[\w-]+\.)?(?:ya?ml|json|toml)$/i;

type ListEntries = (path: string, chain: FolderChain) => FolderEntry[];
type Visit = (path: string, entry: FolderEntry) => void;

function walkAll(path: string, chain: FolderChain, list: ListEntries, visit: Visit): void {
  for (const entry of list(path, chain)) {
    if (entry.isFolder) walkAll(`${path}${entry.name}/`, [...chain, entry.location], list, visit);
    else visit(path + entry.name, entry);
  }
}

/** fast-glob applies the globs. It reads folders through `list`, which keeps it out of loops and pipes. */
function walkUnignored(root: string, ignore: readonly string[], list: ListEntries, visit: Visit): void {
  const chains = new Map<string, FolderChain>([[root, [root]]]);
  const readFolder = (asked: string): object[] => {
    const folder = resolve(asked);
    const chain = chains.get(folder) ?? [folder];
    return list(folder === root ? '' : `${labelOf(root, folder)}/`, chain).map((entry) => {
      if (entry.isFolder) chains.set(join(folder, entry.name), [...chain, entry.location]);
      const [isDirectory, isFile, isSymbolicLink] = [() => entry.isFolder, () => !entry.isFolder, () => false];
      return { entry, name: entry.name, isDirectory, isFile, isSymbolicLink };
    });
  };
  const fs = { readdirSync: readFolder } as unknown as FastGlob.FileSystemAdapter;
  // In a glob with braces, fast-glob would take quotes for quoting, and drop them.
  const globs = ignore.map((glob) =>
    glob.includes('{') ? glob.replace(/\\.|\[[^\]]*\]|(['"`])/g, bracketQuote) : glob,
  );
  const options = { cwd: root, ignore: globs, dot: true, followSymbolicLinks: false, fs };
  for (const match of fastGlob().sync('**', { ...options, objectMode: true })) {
    visit(match.path, (match.dirent as unknown as { entry: FolderEntry }).entry);
  }
}

function bracketQuote(typed: string, quote?: string): string {
  return quote ? `[${quote}]` : typed;
}

/** Lists the files below a folder. Symbolic links are followed while they stay within the allowed folders. */
export function scanFolder(folder: Folder, rules: ScanRules, overlay?: Overlay): Scan {
  const git = rules.git && new GitIgnore(folder.location, rules.git.site);
  const scan: Scan = { files: [], leftOut: [], skipped: [], rules: git?.locations ?? [], problems: [] };
  const { files, leftOut, skipped, problems } = scan;
  const prefix = folder.label === '.' ? '' : `${folder.label}/`;
  const leaveOut = (path: string, code: LeftOut['code'], reason: string): void =>
    void leftOut.push({ path: prefix + path, kind: 'skipped', code, reason });
  /** Paths that were listed but not yet visited or opened. Those that remain at the end matched an ignore glob. */
  const unvisited = rules.ignore?.length ? new Set<string>() : null;

  // fast-glob would still descend into a folder that matches `!(docs|blog)`.
  const exceptions = rules.ignore?.filter((glob) => /!\([^/]*\)$/.test(glob)) ?? [];
  const isExcepted = exceptions.length > 0 ? picomatch()(exceptions, { dot: true }) : null;
  const isWanted = (path: string, { location }: FolderEntry): boolean => {
    if (rules.skip?.includes(location)) skipped.push(path);
    else if (isExcepted?.(path.replace(/\/$/, ''))) leaveOut(path, 'ignored', IGNORED);
    else if (rules.git?.isLeftOut && !FOLDER_DATA.test(path) && git?.ignores(path))
      leaveOut(path, 'git-ignored', GIT_IGNORES);
    else {
      unvisited?.add(path);
      return true;
    }
    return false;
  };
  const list: ListEntries = (path, chain) => {
    unvisited?.delete(path);
    if (chain.length > (rules.depth ?? Number.POSITIVE_INFINITY)) return [];
    try {
      const onSkip = (name: string, reason: string): void => {
        if (name === '.gitignore') git?.add(path, `${chain.at(-1)}${sep}${name}`);
        leaveOut(path + name, name === '' ? 'output' : 'system-file', reason);
      };
      const names = listFolder(chain, rules, onSkip, overlay);
      return names.filter((entry) => isWanted(`${path}${entry.name}${entry.isFolder ? '/' : ''}`, entry));
    } catch (thrown) {
      const label = (prefix + path).slice(0, -1) || basename(folder.location);
      const message = `cannot be listed: ${explain(thrown)}`;
      problems.push({ code: 'read-failed', severity: 'error', path: label, line: null, message });
      return [];
    }
  };
  const visit: Visit = (path, { problem, location }) => {
    unvisited?.delete(path);
    if (problem) return void problems.push({ ...problem, path: prefix + path, line: null });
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

/** Lists the files below a folder, with no ignore rules and no link that leads out of it. */
export function filesInside(location: string): Scan['files'] {
  return scanFolder({ location, label: '.' }, { allowedFolders: [location] }).files;
}
