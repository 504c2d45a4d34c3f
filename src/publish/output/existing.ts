import { closeSync, constants, lstatSync, openSync, readdirSync, readSync, type Stats } from 'node:fs';
import { join, sep } from 'node:path';
import { withFile } from '../../source/files.ts';
import { folderOf } from '../../source/locations.ts';
import { type Content, isSourceFile } from '../route.ts';

const CHUNK = 1 << 20;
const [written, wanted] = [Buffer.allocUnsafe(CHUNK), Buffer.allocUnsafe(CHUNK)];

/** Whether two sources give the same bytes. Each is read in chunks, so that a large video costs no memory. */
function isSameStream(descriptor: number, size: number, chunkAt: (offset: number, length: number) => Buffer): boolean {
  for (let offset = 0; offset < size; offset += CHUNK) {
    const length = Math.min(CHUNK, size - offset);
    if (
      readSync(descriptor, written, 0, length, offset) !== length ||
      chunkAt(offset, length).compare(written, 0, length) !== 0
    )
      return false;
  }
  return true;
}

/** What the output folder holds before a build changes it. It never looks through a symbolic link. */
export class ExistingOutput {
  readonly #out: string;
  /** For each folder: true if it is one, false if nothing is there, or the file or link that stands in its way. */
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

  /** What stands at a path, or the path of what stands where one of its folders should. */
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

  /** Whether a regular file of some size already holds this content. */
  holds(file: string, size: number, content: Exclude<Content, string>): boolean {
    if (!isSourceFile(content) && content.length !== size) return false;
    let descriptor: number;
    try {
      descriptor = openSync(this.#out + sep + file, constants.O_RDONLY);
    } catch {
      return false;
    }
    try {
      if (!isSourceFile(content))
        return isSameStream(descriptor, size, (offset, length) => content.subarray(offset, offset + length));
      return withFile(content, (source, sourceSize) => {
        const chunkAt = (offset: number, length: number): Buffer =>
          wanted.subarray(0, readSync(source, wanted, 0, length, offset));
        return sourceSize === size && isSameStream(descriptor, size, chunkAt);
      });
    } finally {
      closeSync(descriptor);
    }
  }
}
