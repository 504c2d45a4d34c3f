import { availableParallelism } from 'node:os';
import type { Sharp } from 'sharp';
import { getOrInsert, lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { loadLibrary } from '../base/libraries.ts';
import { at, failure, type Place, SiteError } from '../base/problems.ts';

import { readBytes, type SourceFile } from '../source/files/read.ts';
import type { ImageInfo } from '../source/images/image-info.ts';
import type { ImageSize } from '../source/images/image-size.ts';
import { MAX_PIXELS } from '../source/limits.ts';

/** A copy of an image in another size or format. */
export interface Resized extends ImageSize {
  file: SourceFile;
  info: ImageInfo;
  /** The displayed size of the original. */
  natural: ImageSize;
  /** Of the original, counting all its frames. */
  pixels: number;
  format: NonNullable<ImageInfo['format']>;
  quality: number | null;
  /** The first place that asked for it. */
  place: Place;
}

/** The error for an image that cannot be read, at the place that shows it. */
export function damagedImage(file: SourceFile, place: Place, cause: string): SiteError {
  const message = `the picture ${file.label} is damaged: ${cause}. Replace it, or set "images: false" to publish all pictures as they are.`;
  return failure('damaged-image', place, message);
}

/** More pixels than this are only decoded together if they are one picture. */
const PIXELS_AT_ONCE = 120_000_000;
/** A photo is decoded at a half, quarter or eighth of its size, as long as this much of its shorter side is left. */
const SHORT_SIDE = 1200;
const MOST_KEPT_PIXELS = 30_000_000;

/** The library, or null where it is not installed. */
export const sharp = lazy(() => {
  try {
    const library = loadLibrary<typeof import('sharp').default>('sharp');
    library.cache(false);
    return library;
  } catch {
    return null;
  }
});

const working = { jobs: 0, pixels: 0, waiting: [] as (() => void)[] };

/** Runs a job once a core is free, and there is room for its pixels. */
async function inTurn<Result>(pixels: number, job: () => Promise<Result>): Promise<Result> {
  while (working.jobs > 0 && (working.jobs >= availableParallelism() || working.pixels + pixels > PIXELS_AT_ONCE)) {
    await new Promise<void>((resume) => working.waiting.push(resume));
  }
  working.jobs++;
  working.pixels += pixels;
  try {
    return await job();
  } finally {
    working.jobs--;
    working.pixels -= pixels;
    for (const resume of working.waiting.splice(0)) resume();
  }
}

/**
 * How many times smaller than the original the pixels are that a size is made from. It follows from the two alone, so
 * a size has the same bytes whichever others are made with it.
 */
function shrinkOf({ natural, width, height, info }: Resized): number {
  const room = Math.min(
    natural.width / width,
    natural.height / height,
    Math.min(natural.width, natural.height) / SHORT_SIDE,
  );
  return info.format === 'jpeg' ? ([8, 4, 2].find((shrink) => shrink <= room) ?? 1) : 1;
}

/** Decodes a picture, and gives a way to start from its pixels. sharp turns colours into sRGB, and drops all metadata. */
async function decode(resized: Resized): Promise<() => Sharp> {
  const { file, info, natural, pixels } = resized;
  const bytes = readBytes(file);
  if (hashOf(bytes) !== info.hash)
    throw failure('file-changed', at(file.label), 'changed while gen ran. Run gen again.');
  const library = sharp() as NonNullable<ReturnType<typeof sharp>>;
  // Browsers only turn these two by their EXIF data.
  const autoOrient = info.format === 'jpeg' || info.format === 'png';
  const open = (): Sharp =>
    library(bytes, { autoOrient, animated: info.frames > 1, failOn: 'error', limitInputPixels: MAX_PIXELS });
  const shrink = shrinkOf(resized);
  // Frames have delays that plain pixels would lose, and a huge picture is better streamed.
  if (info.frames > 1 || pixels / shrink ** 2 > MOST_KEPT_PIXELS) return open;
  const [width, height] = [natural.width, natural.height].map((side) => Math.ceil(side / shrink));
  const { data, info: raw } = await open()
    .resize(width, height, { fit: 'fill' })
    .raw()
    .toBuffer({ resolveWithObject: true });
  return () => library(data, { raw: { width: raw.width, height: raw.height, channels: raw.channels } });
}

/** The sizes that wait for one decoding of a picture. */
type Batch = { resized: Resized; resolve(bytes: Buffer): void; reject(cause: unknown): void }[];

const batches = new Map<string, Batch>();

async function makeAll(key: string, batch: Batch): Promise<void> {
  let start: Promise<() => Sharp> | undefined;
  // More may join while the first are made.
  for (const { resized, resolve, reject } of batch) {
    const { file, width, height, format, quality, place } = resized;
    try {
      start ??= decode(resized);
      // On photos this takes half of the usual time, for a few more bytes and no less quality.
      const effort = format === 'webp' && resized.info.format === 'jpeg' ? { effort: 1 } : {};
      const options = quality === null || format === 'png' ? effort : { ...effort, quality };
      resolve(await (await start)().resize(width, height).toFormat(format, options).toBuffer());
    } catch (thrown) {
      // The library's own message may be that of another picture, which failed at the same time.
      reject(thrown instanceof SiteError ? thrown : damagedImage(file, place, 'its pixels cannot be read'));
    }
  }
  batches.delete(key);
}

/** Makes one size of a picture. All that are asked for together share one decoding. */
export function makeResized(resized: Resized): Promise<Buffer> {
  const key = `${resized.info.hash} ${shrinkOf(resized)}`;
  return new Promise((resolve, reject) => {
    const batch = getOrInsert(batches, key, () => []);
    if (batch.push({ resized, resolve, reject }) === 1) void inTurn(resized.pixels, () => makeAll(key, batch));
  });
}
