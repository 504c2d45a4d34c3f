import { closeSync, lstatSync, openSync, readdirSync, type Stats } from 'node:fs';
import { join, sep } from 'node:path';
import { folderOf } from '../../base/locations.ts';
import { NONBLOCKING_READ, readInto, type SourceFile, withFile } from '../../source/files/read.ts';

const CHUNK = 1 << 20;
const [existingChunk, sourceChunk] = [Buffer.allocUnsafe(CHUNK), Buffer.allocUnsafe(CHUNK)];

/** Whether an open file matches what `chunkAt` returns. It is compared in chunks, to keep memory use flat. */
function isSameStream(descriptor: number, chunkAt: (offset: number) => Buffer): boolean {
  for (let offset = 0; ; offset += CHUNK) {
    const length = readInto(descriptor, existingChunk, 0, CHUNK, offset);
    if (chunkAt(offset).compare(existingChunk, 0, length) !== 0) return false;
    if (length < CHUNK) return true;
  }
}

/** The output folder before a build changes it. Nothing is written or deleted through a symbolic link. */
export class ExistingOutput {
  readonly #out: string;
  /** For each folder: true if it exists, false if it does not, or the path of the file or link that blocks it. */
  readonly #folders = new Map<string, boolean | string>([['', true]]);

  constructor(out: string) {
    this.#out = out;
  }

  #lstat(path: string): Stats | undefined {
    return lstatSync(this.#out + sep + path, { throwIfNoEntry: false });
  }

  #folderAt(folder: string): boolean | string {
    let state = this.#folders.get(folder);
    if (state === undefined) {
      state = this.#folderAt(folderOf(folder));
      const stats = state === true ? this.#lstat(folder) : null;
      if (stats !== null) state = stats !== undefined && (stats.isDirectory() || folder);
      this.#folders.set(folder, state);
    }
    return state;
  }

  /** The stats of a path, or the path of a file or link that is where one of its parent folders should be. */
  at(file: string): Stats | string | undefined {
    const folder = this.#folderAt(folderOf(file));
    return folder === true ? this.#lstat(file) : folder || undefined;
  }

  /** Every file below a folder. */
  filesBelow(folder: string): string[] {
    return readdirSync(join(this.#out, folder), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? this.filesBelow(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
    );
  }

  /** Whether a file already has this content. False if it cannot be read. */
  hasContent(file: string, content: Buffer | SourceFile): boolean {
    let descriptor: number | undefined;
    try {
      const opened = openSync(this.#out + sep + file, NONBLOCKING_READ);
      descriptor = opened;
      if (Buffer.isBuffer(content)) {
        return isSameStream(opened, (offset) =>
          content.length < CHUNK ? content : content.subarray(offset, offset + CHUNK),
        );
      }
      return withFile(content, (source) =>
        isSameStream(opened, (offset) => sourceChunk.subarray(0, readInto(source, sourceChunk, 0, CHUNK, offset))),
      );
    } catch {
      return false;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}
