import { getOrInsert } from '../../base/collections.ts';
import type { Disk } from './disk.ts';
import { readBytes, type SourceFile } from './read.ts';

/** Reads the attachments that are CSV files, for one load, and remembers which were used as data. */
export class TableReader {
  readonly used = new Set<SourceFile>();
  readonly #disk: Disk;

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** Throws if the file cannot be read. */
  read(file: SourceFile): Buffer {
    this.used.add(file);
    return getOrInsert(this.#disk.readings<Buffer>('bytes'), file.location, () => readBytes(file));
  }
}
