import { loadLibrary } from '../../base/libraries.ts';
import { codeOf } from '../../base/system-errors.ts';

/** The last change of a file's content. Its time is null if that is before the start of a shallow clone. */
export interface LastChange {
  time: string | null;
}

/** By path from the root of the repository, in NFC. */
export type GitHistory = ReadonlyMap<string, LastChange>;

/** A git hook sets these for its own repository. */
const REPOSITORY_VARIABLE = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|\w+_PATHSPECS)$/;

// Every flag that git's configuration could change is given.
const LOG = [
  ...['log', '--reverse', '--date-order', '--raw', '-z', '--no-abbrev', '--root', '--find-renames=100%'],
  ...['--no-show-signature', '--no-ext-diff', '--no-color', '--format=%x01%aI %H'],
];

/** Reads the output of `git log`, oldest commit first. `boundary` has the commits whose parents were not fetched. */
function parseLog(output: string, boundary: ReadonlySet<string>): GitHistory {
  const history = new Map<string, LastChange>();
  const fields = output.normalize('NFC').split('\0');
  let time: string | null = null;
  for (let index = 0; index < fields.length; index++) {
    const field = (fields[index] as string).trim();
    if (field.startsWith('\x01')) {
      const [typed = '', commit = ''] = field.slice(1).split(' ');
      time = boundary.has(commit) ? null : typed;
    } else if (field.startsWith(':')) {
      const [, , before, after, status = ''] = field.split(' ');
      const path = fields[++index] as string;
      const change = history.get(path) ?? { time };
      // Both names share one record, since another branch may still change the file under its old name.
      if (status.startsWith('R')) history.set(fields[++index] as string, change);
      else if (status === 'A') history.set(path, { time });
      else if (status !== 'D' && before !== after) history.set(path, Object.assign(change, { time }));
    }
  }
  return history;
}

/**
 * When each file with one of some extensions last changed, from one call of git. A rename that changes nothing else is
 * no change. Returns the cause if git fails.
 */
export function readGitHistory(
  top: string,
  extensions: readonly string[],
  boundary: ReadonlySet<string>,
): GitHistory | string {
  const { spawnSync } = loadLibrary<typeof import('node:child_process')>('node:child_process');
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name)));
  const pathspecs = extensions.map((extension) => `:(icase)*${extension}`);
  const options = { cwd: top, env: { ...env, LC_ALL: 'C' }, encoding: 'utf8', maxBuffer: 1 << 29 } as const;
  const { error, status, stdout, stderr } = spawnSync(
    'git',
    ['-c', 'log.follow=false', ...LOG, '--', ...pathspecs],
    options,
  );
  if (error) return codeOf(error) === 'ENOENT' ? 'git is not installed' : `git failed: ${error.message}`;
  if (status === 0 || stderr.includes('does not have any commits')) return parseLog(stdout, boundary);
  return `git failed: ${stderr.trim().replace(/\s+/g, ' ').replace(/\.$/, '')}`;
}
