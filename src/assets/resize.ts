import { availableParallelism } from 'node:os';
import type { Sharp } from 'sharp';
import { getOrInsert, lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { loadOptional } from '../base/libraries.ts';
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
  format: Exclude<ImageInfo['format'], 'svg' | null>;
  quality: number | null;
  /** The first place that asked for it. */
  place: Place;
}

/** The error for an image that cannot be read, at the place that shows it. */
export function damagedImage(file: SourceFile, place: Place, cause: string): SiteError {
  const message = `the image ${file.label} is damaged: ${cause}. Replace it, or set "images: false" to publish all images without resizing.`;
  return failure('damaged-image', place, message);
}

/** The most pixels that are decoded in parallel. A larger image is decoded alone. */
const PIXEL_BUDGET = 120_000_000;
/** A JPEG is decoded at 1/2, 1/4 or 1/8 of its size, as long as its shorter side keeps this many pixels. */
const MIN_SHORT_SIDE = 1200;
const MAX_RAW_PIXELS = 30_000_000;

/** The library, or why it could not be loaded. */
export const sharp = lazy(() => {
  const loaded = loadOptional<typeof import('sharp').default>('sharp');
  loaded.library?.cache(false);
  return loaded;
});

const running = { jobs: 0, pixels: 0, waiting: [] as (() => void)[] };

/** Runs a job once a core is free and its pixels fit into the budget. */
export async function throttled<Result>(pixels: number, job: () => Promise<Result>): Promise<Result> {
  while (running.jobs > 0 && (running.jobs >= availableParallelism() || running.pixels + pixels > PIXEL_BUDGET)) {
    await new Promise<void>((resume) => running.waiting.push(resume));
  }
  running.jobs++;
  running.pixels += pixels;
  try {
    return await job();
  } finally {
    running.jobs--;
    running.pixels -= pixels;
    for (const resume of running.waiting.splice(0)) resume();
  }
}

/**
 * The factor by which the original is shrunk while it is decoded. It depends only on the original and the target size,
 * so a size has the same bytes whichever other sizes are generated with it.
 */
function shrinkOf({ natural, width, height, info }: Resized): number {
  if (info.format !== 'jpeg') return 1;
  const shortSide = Math.min(natural.width, natural.height);
  const limit = Math.min(natural.width / width, natural.height / height, shortSide / MIN_SHORT_SIDE);
  return [8, 4, 2].find((shrink) => shrink <= limit) ?? 1;
}

/** Decodes an image, and returns a factory of pipelines on its pixels. sharp converts to sRGB and drops metadata. */
async function decode(resized: Resized): Promise<() => Sharp> {
  const { file, info, natural, pixels } = resized;
  const bytes = readBytes(file);
  if (hashOf(bytes) !== info.hash)
    throw failure('file-changed', at(file.label), 'this file changed while gen was running. Run gen again.');
  const library = sharp().library as typeof import('sharp').default;
  // Browsers only apply the EXIF orientation to these two formats.
  const autoOrient = info.format === 'jpeg' || info.format === 'png';
  const open = (): Sharp =>
    library(bytes, { autoOrient, animated: info.frames > 1, failOn: 'error', limitInputPixels: MAX_PIXELS });
  // Social sites show transparent parts in a colour of their own.
  if (info.format === 'svg') return () => open().flatten({ background: '#fff' });
  const shrink = shrinkOf(resized);
  // Raw pixels would lose an animation's frame delays, and a huge image is better streamed.
  if (info.frames > 1 || pixels / shrink ** 2 > MAX_RAW_PIXELS) return open;
  const [width, height] = [natural.width, natural.height].map((side) => Math.ceil(side / shrink));
  const shrunk = open().resize(width, height, { fit: 'fill' });
  const { data, info: raw } = await shrunk.raw().toBuffer({ resolveWithObject: true });
  return () => library(data, { raw: { width: raw.width, height: raw.height, channels: raw.channels } });
}

/** The sizes that share one decoding of an image. */
type Batch = { resized: Resized; resolve(bytes: Buffer): void; reject(cause: unknown): void }[];

const batches = new Map<string, Batch>();

async function makeAll(key: string, batch: Batch): Promise<void> {
  let start: Promise<() => Sharp> | undefined;
  // The batch may grow during this loop.
  for (const { resized, resolve, reject } of batch) {
    const { file, width, height, format, quality, place } = resized;
    try {
      start ??= decode(resized);
      // On photos, low effort halves the time, for slightly larger files of the same quality.
      const effort = format === 'webp' && resized.info.format === 'jpeg' ? { effort: 1 } : {};
      const options = quality === null || format === 'png' ? effort : { ...effort, quality };
      resolve(await (await start)().resize(width, height).toFormat(format, options).toBuffer());
    } catch (thrown) {
      // sharp's own message is not used, as it may belong to another image that failed at the same time.
      reject(thrown instanceof SiteError ? thrown : damagedImage(file, place, 'its pixels cannot be read'));
    }
  }
  batches.delete(key);
}

/** Generates one size of an image. Sizes that are requested together share one decoding. */
export function makeResized(resized: Resized): Promise<Buffer> {
  const key = `${resized.info.hash} ${resized.info.frames} ${shrinkOf(resized)}`;
  return new Promise((resolve, reject) => {
    const batch = getOrInsert(batches, key, () => []);
    if (batch.push({ resized, resolve, reject }) === 1) void throttled(resized.pixels, () => makeAll(key, batch));
  });
}
