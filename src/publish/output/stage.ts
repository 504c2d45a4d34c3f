import { closeSync, mkdirSync, openSync, readSync, writeFileSync } from 'node:fs';
import { sep } from 'node:path';
import { folderOf } from '../../base/locations.ts';
import { codeOf } from '../../base/system-errors.ts';
import { type SourceFile, withFile } from '../../source/files/read.ts';

const CHUNK = 1 << 20;

/** Copies in chunks. A write error is rethrown outside `withFile`, which would report it as a read error. */
function copy(source: SourceFile, location: string): void {
  const target = openSync(location, 'w');
  let writeFailure: unknown;
  try {
    withFile(source, (descriptor, size) => {
      const chunk = Buffer.allocUnsafe(Math.min(size + 1, CHUNK));
      for (let count = readSync(descriptor, chunk); count > 0 && !writeFailure; count = readSync(descriptor, chunk)) {
        try {
          writeFileSync(target, chunk.subarray(0, count));
        } catch (thrown) {
          writeFailure = thrown;
        }
      }
    });
  } finally {
    closeSync(target);
  }
  if (writeFailure) throw writeFailure;
}

/** The staging folder: the changed files, laid out as they will be in the output folder. */
export class Stage {
  readonly location: string;
  readonly #folders = new Set<string>();

  constructor(location: string) {
    this.location = location;
  }

  #makeFolder(folder: string): void {
    if (this.#folders.has(folder)) return;
    if (folder !== '') this.#makeFolder(folderOf(folder));
    try {
      mkdirSync(this.location + sep + folder);
    } catch (thrown) {
      // On a case-insensitive file system, two names may be the same folder.
      if (codeOf(thrown) !== 'EEXIST') throw thrown;
    }
    this.#folders.add(folder);
  }

  write(file: string, content: Buffer | SourceFile): void {
    this.#makeFolder(folderOf(file));
    const location = this.location + sep + file;
    if (Buffer.isBuffer(content)) writeFileSync(location, content);
    else copy(content, location);
  }
}
