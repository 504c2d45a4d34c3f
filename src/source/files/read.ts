import { closeSync, constants, fstatSync, lstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { at, failure, type Note, type Problems, SiteError } from '../../base/problems.ts';
import { explain } from '../../base/system-errors.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import { decodeText } from './decode.ts';

/** A file of the site. */
export interface SourceFile {
  /** Its path below the folder that was scanned, with `/` and composed accents: `blog/café.md`. */
  path: string;
  /** Its path in messages: `docs/blog/café.md`. */
  label: string;
  /** Where it really is on disk. */
  location: string;
  isGitIgnored?: boolean;
  /** Its content, where that was read in advance so that later changes on disk have no effect. */
  bytes?: Buffer;
}

/** How files are opened for reading. A named pipe would otherwise wait for a writer for ever. */
export const WITHOUT_WAITING = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

/** Opens a regular file for `use`. Any failure to open or read it becomes an error that names the file. */
export function withFile<Result>(file: SourceFile, use: (descriptor: number, size: number) => Result): Result {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file.location, WITHOUT_WAITING);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) {
      throw failure('read-failed', at(file.label), 'cannot be read: it is not a regular file. Replace it with one.');
    }
    return use(descriptor, stats.size);
  } catch (thrown) {
    throw thrown instanceof SiteError
      ? thrown
      : failure('read-failed', at(file.label), `cannot be read: ${explain(thrown)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads `length` bytes from a position of an open file, or all that it has. One read may give fewer than there are. */
export function readInto(descriptor: number, bytes: Buffer, offset: number, length: number, position = 0): number {
  let filled = 0;
  while (filled < length) {
    const count = readSync(descriptor, bytes, offset + filled, Math.min(length - filled, 1 << 30), position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** Reads up to `length` bytes of an open file. */
export function readPart(descriptor: number, length: number, position = 0): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readInto(descriptor, bytes, 0, length, position));
}

/** Up to `length` bytes from the start of a file. */
export function readHead(file: SourceFile, length: number): Buffer {
  return (
    file.bytes?.subarray(0, length) ??
    withFile(file, (descriptor, size) => readPart(descriptor, Math.min(size, length)))
  );
}

/** The bytes of a file. One over the limit is refused before it is read. */
export function readBytes(file: SourceFile, limit: number = Number.POSITIVE_INFINITY): Buffer {
  return (
    file.bytes ??
    withFile(file, (descriptor, size) => {
      if (size > limit) {
        throw failure(
          'read-failed',
          at(file.label),
          `is over the limit of ${limit / 2 ** 20} MB. Split it, or ignore it.`,
        );
      }
      return readPart(descriptor, size);
    })
  );
}

/** The bytes at a location, or null where a failure to read them needs no message. */
export function readIfPossible(location: string, limit?: number): Buffer | null {
  try {
    return readBytes({ path: location, label: location, location }, limit);
  } catch {
    return null;
  }
}

/** The text of a template or a settings file. */
export function readText(file: SourceFile, problems: Problems): string {
  const notes: Note[] = [];
  const text = decodeText(readBytes(file, MAX_PAGE_BYTES), notes);
  problems.addNotes(file.label, notes);
  return text;
}

/** What is at a location, links followed, or null if nothing can be reached there. */
export function statsOf(location: string): Stats | null {
  try {
    return statSync(location, { throwIfNoEntry: false }) ?? null;
  } catch {
    return null;
  }
}

/** Whether a folder is at a location. */
export function isFolder(location: string): boolean {
  return statsOf(location)?.isDirectory() ?? false;
}

/** Whether a symbolic link that leads nowhere is at a location. */
export function isDanglingLink(location: string): boolean {
  try {
    return lstatSync(location, { throwIfNoEntry: false })?.isSymbolicLink() === true && statsOf(location) === null;
  } catch {
    return false;
  }
}

/** What tells the file or folder at a location from one that takes its place. Null if nothing is there. */
export function identityOf(location: string): string | null {
  const stats = statsOf(location);
  return stats && `${stats.dev} ${stats.ino} ${stats.uid}`;
}
