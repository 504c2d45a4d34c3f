import { closeSync, constants, fstatSync, lstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { at, failure, type Note, type Problems, SiteError } from '../../base/problems.ts';
import { explain } from '../../base/system-errors.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import { decodeText } from './decode.ts';

/** A file of the site. */
export interface SourceFile {
  /** Relative to the scanned folder, with `/` and in NFC: `blog/café.md`. */
  path: string;
  /** Its path in messages: `docs/blog/café.md`. */
  label: string;
  /** Its real, absolute path on disk. */
  location: string;
  isGitIgnored?: boolean;
  /** Its content, if it was read in advance so that later changes on disk have no effect. */
  bytes?: Buffer;
}

/** The flags for opening a file to read. Without `O_NONBLOCK`, a named pipe would block forever. */
export const NONBLOCKING_READ = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

/** Opens a regular file for `use`. Any failure to open or read it becomes an error that names the file. */
export function withFile<Result>(file: SourceFile, use: (descriptor: number, size: number) => Result): Result {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file.location, NONBLOCKING_READ);
    const stats = fstatSync(descriptor);
    if (stats.isFile()) return use(descriptor, stats.size);
    throw failure(
      'read-failed',
      at(file.label),
      'cannot be read: it is not a regular file. Replace it with a regular file.',
    );
  } catch (thrown) {
    if (thrown instanceof SiteError) throw thrown;
    throw failure('read-failed', at(file.label), `cannot be read: ${explain(thrown)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads until `length` bytes or the end of the file, since a single read may return less. Returns the count. */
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
  if (file.bytes) return file.bytes.subarray(0, length);
  return withFile(file, (descriptor, size) => readPart(descriptor, Math.min(size, length)));
}

/** Reads a whole file. Throws without reading if it is larger than `limit`. */
export function readBytes(file: SourceFile, limit: number = Number.POSITIVE_INFINITY): Buffer {
  if (file.bytes) return file.bytes;
  return withFile(file, (descriptor, size) => {
    if (size <= limit) return readPart(descriptor, size);
    throw failure(
      'read-failed',
      at(file.label),
      `is over the limit of ${limit / 2 ** 20} MB. Split the file, or add it to the option "ignore".`,
    );
  });
}

/** Reads a file, or returns null on any failure. */
export function readIfPossible(location: string, limit?: number): Buffer | null {
  try {
    return readBytes({ path: location, label: location, location }, limit);
  } catch {
    return null;
  }
}

/** The text of a file, in any encoding. Empty on any failure. */
export function readTextIfPossible(location: string): string {
  const bytes = readIfPossible(location);
  return bytes ? decodeText(bytes) : '';
}

/** The text of a template or a settings file. */
export function readText(file: SourceFile, problems: Problems): string {
  const notes: Note[] = [];
  const text = decodeText(readBytes(file, MAX_PAGE_BYTES), notes);
  problems.addNotes(file.label, notes);
  return text;
}

/** `stat`, with null for any failure. */
export function statsOf(location: string): Stats | null {
  try {
    return statSync(location, { throwIfNoEntry: false }) ?? null;
  } catch {
    return null;
  }
}

export function isFolder(location: string): boolean {
  return statsOf(location)?.isDirectory() ?? false;
}

export function isDanglingLink(location: string): boolean {
  try {
    return lstatSync(location, { throwIfNoEntry: false })?.isSymbolicLink() === true && statsOf(location) === null;
  } catch {
    return false;
  }
}

/** A key that changes when a file or folder is replaced by another. Null if it does not exist. */
export function identityOf(location: string): string | null {
  const stats = statsOf(location);
  return stats && `${stats.dev} ${stats.ino} ${stats.uid}`;
}
