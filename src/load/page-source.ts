import { hashOf } from '../base/hash.ts';
import { at, failure } from '../base/problems.ts';
import type { PageBytes, PageFormat, ParsedPage } from '../markdown/page.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';
import type { FileHashCache } from '../source/files/stamps.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import { formatOf } from './page-formats.ts';

/** Below this size, reading a file costs no more than a `stat`, so its hash is not cached. */
const MIN_CACHED_SIZE = 2048;

/** A file that may be a page. If its hash is cached, it is only read when something needs its bytes. */
export class PageSource implements PageBytes {
  readonly format: PageFormat;
  parse: ParsedPage | null = null;
  readonly #file: SourceFile;
  #bytes: Buffer | undefined;
  #hash: string | undefined;

  constructor(file: SourceFile, hashes: FileHashCache | null) {
    this.#file = file;
    this.format = formatOf(file.path);
    this.#hash = hashes?.hashOf(file.location);
    if (this.#hash !== undefined) return;
    this.#bytes = readBytes(file, MAX_PAGE_BYTES);
    if (this.#bytes.length >= MIN_CACHED_SIZE) hashes?.record(file.location, this.hash);
  }

  get hash(): string {
    this.#hash ??= hashOf(this.bytes);
    return this.#hash;
  }

  get bytes(): Buffer {
    if (this.#bytes) return this.#bytes;
    const bytes = readBytes(this.#file, MAX_PAGE_BYTES);
    if (hashOf(bytes) !== this.#hash)
      throw failure('file-changed', at(this.#file.label), 'this file changed while gen was running. Run gen again.');
    this.#bytes = bytes;
    return bytes;
  }
}
