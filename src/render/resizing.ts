import { getOrInsert } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { at, failure, type Place, type SiteError } from '../base/problems.ts';
import { urlOf } from '../base/url-paths.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { ImageInfo } from '../source/images/image-info.ts';
import type { ImageSize } from '../source/images/image-size.ts';
import { MAX_PIXELS } from '../source/limits.ts';
import type { ImageOptions } from '../source/options/options.ts';
import { RESIZED_FOLDER, type Resized } from '../tree/core/resized.ts';
import type { Tree } from '../tree/core/tree.ts';

/** A picture in Markdown gets a `srcset` from this many bytes on. */
const LARGE_PICTURE = 200_000;
const RESIZABLE = /\.(?:png|jpe?g|gif|webp|avif)$/i;
/** WebP has no room for a longer side. */
const LONGEST_SIDE = 16_383;
/** Change this with the way that pictures are made, so that their names change too. */
const RECIPE = 2;

/** The size that a picture is wanted in. With a height it is cropped to that shape, or else made to fit inside it. */
export interface Box {
  width: number;
  height?: number;
  isCropped?: boolean;
  format?: ImageOptions['format'];
}

/** A resized picture, as a page names it. */
export interface Shown extends ImageSize {
  url: string;
}

/** The size of a picture in a box. It is never enlarged. */
export function sizeInBox(natural: ImageSize, { width, height, isCropped }: Box): ImageSize {
  const [shape, limit] =
    isCropped && height ? [{ width, height }, natural] : [natural, { width, height: height ?? natural.height }];
  const scale = Math.min(1, limit.width / shape.width, limit.height / shape.height);
  return { width: Math.max(1, Math.round(shape.width * scale)), height: Math.max(1, Math.round(shape.height * scale)) };
}

/** The format that is asked for, unless that would lose the picture's motion or transparency. */
function formatFor(facts: ImageInfo, own: Resized['format'], wanted: ImageOptions['format']): Resized['format'] {
  if (wanted === 'original') return own;
  if (facts.frames > 1) return 'webp';
  return wanted === 'jpeg' && facts.mayBeTransparent ? 'png' : wanted;
}

/** Says that a picture cannot be read, at the place that shows it. */
export function damagedPicture(file: SourceFile, place: Place, cause: string): SiteError {
  return failure(
    'damaged-image',
    place,
    `the picture ${file.label} is damaged: ${cause}. Replace it, or set "images: false" to publish all pictures as they are.`,
  );
}

function isTooLarge({ problems }: Tree, file: SourceFile, pixels: number): boolean {
  if (pixels <= MAX_PIXELS) return false;
  problems.hint(
    'oversized-image',
    at(file.label),
    `this picture has over ${MAX_PIXELS / 1e6} million pixels, and is published as it is. Scale it down first.`,
  );
  return true;
}

/** Has a copy of a picture published in another size. Null for what cannot be resized. It throws for a damaged file. */
export function resize(tree: Tree, file: SourceFile, box: Box, place: Place): Shown | null {
  const { config, records } = tree;
  if (!config.images || !RESIZABLE.test(file.path)) return null;
  const natural = records.imageSize(file);
  if (natural && isTooLarge(tree, file, natural.width * natural.height)) return null;
  const facts = records.pictures.factsOf(file);
  if (!facts) {
    const message =
      'pictures are published as they are, as the optional package "sharp" is missing. Run "npm install sharp", or set "images: false".';
    tree.problems.hint('missing-package', at(config.metaLabel ?? 'meta.yaml'), message);
  }
  if (facts && !natural) throw damagedPicture(file, place, 'its size cannot be read');
  if (!natural || !facts?.format) return null;
  const pixels = natural.width * natural.height * facts.frames;
  const size = sizeInBox(natural, box);
  if (isTooLarge(tree, file, pixels) || Math.max(size.width, size.height) > LONGEST_SIDE) return null;
  const { quality } = config.images;
  const format = formatFor(facts, facts.format, box.format ?? config.images.format);
  const hash = hashOf([RECIPE, facts.hash, size.width, size.height, quality].join(), 16);
  const path = `${RESIZED_FOLDER}${hash}-${size.width}.${format === 'jpeg' ? 'jpg' : format}`;
  getOrInsert(tree.resized, path, () => ({ ...size, file, facts, natural, pixels, format, quality, place }));
  return { ...size, url: urlOf(config.basePath, path) };
}

/** A picture in each width that it is large enough for, narrowest first. Empty if it cannot be resized. */
export function resizeAll(tree: Tree, file: SourceFile, boxes: readonly Box[], place: Place): Shown[] {
  const byWidth = new Map(
    boxes.flatMap((box) => resize(tree, file, box, place) ?? []).map((shown) => [shown.width, shown]),
  );
  return [...byWidth.values()];
}

/** The `srcset` of some sizes, and the `sizes` of a picture that fills the screen up to a width. */
export function sourceSetOf(
  all: readonly Shown[],
  shownWidth = Number.POSITIVE_INFINITY,
): { srcset: string; sizes: string } {
  const width = Math.min(shownWidth, all.at(-1)?.width ?? 0);
  return {
    srcset: all.map((shown) => `${shown.url} ${shown.width}w`).join(', '),
    sizes: `(max-width: ${width}px) 100vw, ${width}px`,
  };
}

/** Whether a picture in a text is worth a `srcset`. */
export function isLargePicture({ config, records }: Tree, file: SourceFile): boolean {
  return config.images !== false && RESIZABLE.test(file.path) && (records.fileSize(file) ?? 0) > LARGE_PICTURE;
}

/** Those two attributes for a large picture in a text. Null if it cannot be resized. */
export function sourceSetInText(
  tree: Tree,
  file: SourceFile,
  place: Place,
  shownWidth?: number,
): ReturnType<typeof sourceSetOf> | null {
  const widths = tree.config.images ? tree.config.images.widths : [];
  const all = resizeAll(
    tree,
    file,
    widths.map((width) => ({ width })),
    place,
  );
  return all.length > 0 ? sourceSetOf(all, shownWidth) : null;
}
