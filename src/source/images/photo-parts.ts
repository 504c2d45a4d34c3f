import { readPart, type SourceFile, withFile } from '../files/read.ts';

const EXIF_SCAN_BYTES = 1 << 17;

/** The parts of a photo that may hold EXIF data: its start, and in WebP also its end. */
export function exifPartsOf(file: SourceFile): Buffer[] {
  const partsOf = (size: number, read: (length: number, position: number) => Buffer): Buffer[] => {
    const length = Math.min(size, EXIF_SCAN_BYTES);
    const hasEnd = size > length && /\.webp$/i.test(file.path);
    return [0, ...(hasEnd ? [size - length] : [])].map((position) => read(length, position));
  };
  const { bytes } = file;
  if (bytes) return partsOf(bytes.length, (length, position) => bytes.subarray(position, position + length));
  return withFile(file, (descriptor, size) =>
    partsOf(size, (length, position) => readPart(descriptor, length, position)),
  );
}
