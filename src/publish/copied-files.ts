import { at, type Problems } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import { readPart, type SourceFile, withFile } from '../source/files/read.ts';
import { exifIn } from '../source/images/exif.ts';
import { isPhoto } from '../source/images/location.ts';
import { exifPartsOf } from '../source/images/photo-parts.ts';

const LFS_POINTER = 'version https://git-lfs.github.com/spec/';
const MAX_POINTER_BYTES = 1024;

/** The content of a file that is small enough to be a pointer. Empty for any other. */
function readIfSmall(file: SourceFile): Buffer {
  return file.bytes ?? withFile(file, (descriptor, size) => readPart(descriptor, size < MAX_POINTER_BYTES ? size : 0));
}

/** Checks copied files for what their owner may not mean to publish: Git LFS pointers and GPS positions. */
export class CopiedFiles {
  readonly #problems: Problems;
  readonly #withPosition: string[] = [];

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  /** Throws if the file cannot be read. */
  check(file: SourceFile): void {
    const mayHaveExif = isPhoto(file.path);
    const parts = mayHaveExif ? exifPartsOf(file) : [readIfSmall(file)];
    if (parts[0]?.toString('latin1', 0, LFS_POINTER.length) === LFS_POINTER) {
      const message =
        'this file is a Git LFS pointer, so the pointer is published instead of the real file. Install git-lfs, and run "git lfs pull".';
      this.#problems.hint('lfs-pointer', at(file.label), message);
    } else if (mayHaveExif && parts.some((part) => exifIn(part)?.hasPosition)) this.#withPosition.push(file.label);
  }

  /** Reports all photos with a GPS position in one hint. */
  finish(): void {
    const [first] = this.#withPosition.sort();
    if (first === undefined) return;
    const { length } = this.#withPosition;
    const message = `${countOf(length, 'published photo')} ${length === 1 ? 'contains the GPS position where it was' : 'contain the GPS positions where they were'} taken${length === 1 ? '' : ', including this photo'}. Set the option "images: { location: remove }" to publish photos without their position.`;
    this.#problems.hint('gps-position', at(first), message);
  }
}
