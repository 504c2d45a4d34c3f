import { lazyLibrary } from '../../base/libraries.ts';
import { readHead, type SourceFile } from '../files/read.ts';
import { exifIn } from './exif.ts';

const imageMeta = lazyLibrary<typeof import('image-meta')>('image-meta');

/** The size of an image as it is shown, in pixels. */
export interface ImageSize {
  width: number;
  height: number;
}

const PIXELS_IN: Record<string, number> = { '': 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };

/** An SVG only has an intrinsic size if it sets both width and height. Otherwise it fills its container. */
function svgSizeOf(bytes: Buffer): ImageSize | null {
  const root =
    /<svg\s[^<>]*>/.exec(bytes.toString('latin1', 0, 1 << 16).replace(/<!--[\s\S]*?(?:-->|$)/g, ''))?.[0] ?? '';
  const [width, height] = ['width', 'height'].map((name) => {
    const [, number, unit = ''] = new RegExp(`\\s${name}\\s*=\\s*["']\\s*([\\d.]+)([a-z]*)\\s*["']`).exec(root) ?? [];
    return Number(number) * (PIXELS_IN[unit] ?? Number.NaN);
  });
  return width && height ? { width, height } : null;
}

/** Whether browsers rotate an image by 90 degrees. They ignore the EXIF data of WebP and AVIF. */
function isRotated(bytes: Buffer, type: string | undefined, jpegOrientation: number): boolean {
  const head = bytes.subarray(0, 1 << 16);
  if (type === 'avif' || type === 'heic') {
    const rotation = head.indexOf('\0\0\0\x09irot', 0, 'latin1');
    return rotation >= 0 && ((head[rotation + 8] ?? 0) & 1) === 1;
  }
  if (type !== 'png') return type === 'jpg' && jpegOrientation >= 5;
  const [chunk, pixels] = [head.indexOf('eXIf'), head.indexOf('IDAT')];
  return chunk >= 0 && (pixels < 0 || chunk < pixels) && (exifIn(head.subarray(chunk))?.orientation ?? 1) >= 5;
}

/** The size of an image, or null if it cannot be determined from the bytes. */
export function imageSizeOf(bytes: Buffer): ImageSize | null {
  try {
    const { width, height, type, orientation = 1 } = imageMeta().imageMeta(bytes);
    if (type === 'svg') return svgSizeOf(bytes);
    if (!width || !height) return null;
    return isRotated(bytes, type, orientation) ? { width: height, height: width } : { width, height };
  } catch {
    return null;
  }
}

/** The size of an image file, reading as little of it as possible. */
export function readImageSize(file: SourceFile): ImageSize | null {
  const head = readHead(file, 1 << 16);
  return imageSizeOf(head) ?? (head.length === 1 << 16 ? imageSizeOf(readHead(file, 1 << 22)) : null);
}

/** An SVG with only a `viewBox` has an aspect ratio but no size, so it is treated as larger than any box. */
export function shapeOfSvg(file: SourceFile): ImageSize | null {
  const [, viewBox = ''] = /\sviewBox=["']([^"']+)/.exec(readHead(file, 4096).toString('latin1')) ?? [];
  const values = viewBox.trim().split(/[\s,]+/);
  const [, , width, height] = values.map(Number);
  return width && height ? { width: 1e6 * width, height: 1e6 * height } : null;
}
