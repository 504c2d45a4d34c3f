import { lazyLibrary } from '../base/libraries.ts';
import { readStart, type SourceFile, withFile } from './files.ts';

const imageMeta = lazyLibrary<typeof import('image-meta')>('image-meta');

/** The size of an image as it is shown, in pixels. */
export interface ImageSize {
  width: number;
  height: number;
}

/** The size of an image, or null if the bytes do not tell it. */
export function imageSizeOf(bytes: Buffer): ImageSize | null {
  try {
    const { width, height, orientation = 1 } = imageMeta().imageMeta(bytes);
    if (!width || !height) return null;
    // From 5 up, a camera's orientation turns the picture on its side.
    return orientation >= 5 ? { width: height, height: width } : { width, height };
  } catch {
    return null;
  }
}

/** The size of an image file, from as little of it as tells. */
export function readImageSize(file: SourceFile): ImageSize | null {
  if (file.bytes) return imageSizeOf(file.bytes);
  return withFile(file, (descriptor, size) => {
    const fromStart = (length: number): ImageSize | null => imageSizeOf(readStart(descriptor, Math.min(size, length)));
    return fromStart(1 << 16) ?? (size > 1 << 16 ? fromStart(1 << 22) : null);
  });
}
