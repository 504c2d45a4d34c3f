import { messageOf } from './problems.ts';

const EXPLANATIONS = new Map([
  ['EACCES', 'permission denied. Change its permissions'],
  ['EPERM', 'permission denied. Change its permissions'],
  ['ENOENT', 'it does not exist. If it was moved while gen was running, run gen again'],
  ['ENOSPC', 'the disk is full. Free some space and run gen again'],
  ['EDQUOT', 'the disk quota is used up. Free some space and run gen again'],
  ['EFBIG', 'a file is larger than this disk or account allows. Raise that limit'],
  ['EROFS', 'the disk is read-only. Choose another folder'],
  ['ELOOP', 'it is a loop of symbolic links. Remove the link'],
  ['EISDIR', 'it is a folder, not a file. Rename it'],
  ['ENOTDIR', 'part of the path is a file, not a folder. Move that file'],
  ['EEXIST', 'a file exists where a folder is needed. Move that file'],
  ['ENAMETOOLONG', 'the name is too long for this disk. Shorten it'],
]);

/** The code of a failed system call, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | null {
  const code = (thrown as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : null;
}

/** Describes why a system call failed and what to do, without absolute paths. */
export function explain(thrown: unknown): string {
  return `${EXPLANATIONS.get(codeOf(thrown) ?? '') ?? messageOf(thrown)}.`;
}
