import { getOrInsert } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { at, type Place, type Problems } from '../base/problems.ts';
import { urlOf } from '../base/url-paths.ts';
import { type SourceFile, statsOf } from '../source/files/read.ts';
import type { ImageInfo } from '../source/images/image-info.ts';
import { type ImageSize, shapeOfSvg } from '../source/images/image-size.ts';
import { isPhoto } from '../source/images/location.ts';
import { MAX_PIXELS } from '../source/limits.ts';
import type { Config } from '../source/options/config.ts';
import type { ImageOptions } from '../source/options/options.ts';
import type { ImageStore } from './image-store.ts';
import { damagedImage, type Resized, sharp } from './resize.ts';

/** Where resized images are published. Their names contain a hash. */
export const RESIZED_FOLDER = '/assets/resized/';

/** An image in Markdown gets a `srcset` from this many bytes on. */
const LARGE_IMAGE = 200_000;
const RESIZABLE = /\.(?:png|jpe?g|gif|webp|avif)$/i;
/** The limit of WebP. */
const MAX_SIDE = 16_383;
/** Increase this when resizing produces different bytes, so that the file names change too. */
const RESIZE_VERSION = 2;

/** Why sharp cannot be used, and the remedy, without a final full stop. */
export function describeMissingSharp(): string {
  const { failure } = sharp();
  return failure === null
    ? 'the optional package "sharp" is not installed. Run "npm install sharp"'
    : `the optional package "sharp" is installed, but cannot be loaded: ${failure}. Reinstall it on this machine`;
}

function withoutSharp(): string {
  return `images are not resized because ${describeMissingSharp()}, or set "images: false".`;
}

/** A requested size. With a height, the image is either cropped to that shape or scaled to fit inside it. */
export interface Box {
  width: number;
  height?: number;
  isCropped?: boolean;
  /** Whether an animation gives its first frame, and an SVG a PNG. */
  isStill?: boolean;
  format?: ImageOptions['format'];
}

/** The URL and size of a resized image. */
export interface ResizedUrl extends ImageSize {
  url: string;
}

type SourceSet = { srcset: string; sizes: string };

/** The size of an image in a box. It is never enlarged. */
export function sizeInBox(natural: ImageSize, { width, height, isCropped }: Box): ImageSize {
  const [shape, limit] =
    isCropped && height ? [{ width, height }, natural] : [natural, { width, height: height ?? natural.height }];
  const scale = Math.min(1, limit.width / shape.width, limit.height / shape.height);
  return { width: Math.max(1, Math.round(shape.width * scale)), height: Math.max(1, Math.round(shape.height * scale)) };
}

/** The requested format, unless that would lose the image's animation or transparency. */
function formatFor(info: ImageInfo, own: Resized['format'], wanted: ImageOptions['format']): Resized['format'] {
  if (wanted === 'original') return own;
  if (info.frames > 1) return 'webp';
  return wanted === 'jpeg' && info.mayBeTransparent ? 'png' : wanted;
}

/** The `srcset` of some widths, and the `sizes` of an image that fills the viewport up to `shownWidth`. */
export function sourceSetOf(all: readonly ResizedUrl[], shownWidth = Number.POSITIVE_INFINITY): SourceSet {
  const width = Math.min(shownWidth, all.at(-1)?.width ?? 0);
  return {
    srcset: all.map((shown) => `${shown.url} ${shown.width}w`).join(', '),
    sizes: `(max-width: ${width}px) 100vw, ${width}px`,
  };
}

/** The sizes and the resized copies of images, for one snapshot. */
export class Images {
  readonly #store: ImageStore;
  readonly #config: Config;
  readonly #problems: Problems;
  readonly #fileSizes = new Map<SourceFile, number | null>();

  constructor(store: ImageStore, config: Config, problems: Problems) {
    this.#store = store;
    this.#config = config;
    this.#problems = problems;
  }

  /** Null if the file is not an image, or cannot be read. A read error is reported. */
  sizeOf(file: SourceFile): ImageSize | null {
    try {
      return this.#store.sizeOf(file);
    } catch (thrown) {
      this.#problems.absorb(thrown);
      return null;
    }
  }

  /** Null if the photo does not say, or cannot be read. A read error is reported. */
  photoTimeOf(file: SourceFile): string | null {
    try {
      return isPhoto(file.path) ? this.#store.photoTimeOf(file) : null;
    } catch (thrown) {
      this.#problems.absorb(thrown);
      return null;
    }
  }

  fileSizeOf(file: SourceFile): number | null {
    return getOrInsert(this.#fileSizes, file, () => file.bytes?.length ?? statsOf(file.location)?.size ?? null);
  }

  /** Whether `resize` has returned an image of this name. */
  hasResized(name: string): boolean {
    return this.#store.resized.has(name);
  }

  #isTooLarge(file: SourceFile, pixels: number): boolean {
    const message = `this image has over ${MAX_PIXELS / 1e6} million pixels, so it is published without resizing. Scale it down first.`;
    if (pixels > MAX_PIXELS) this.#problems.hint('oversized-image', at(file.label), message);
    return pixels > MAX_PIXELS;
  }

  /** An SVG has no pixels to lose, so it is drawn as large as it takes to fill the box. */
  #sizeOfSvg(file: SourceFile, { width, height = 0 }: Box): ImageSize | null {
    const shape = this.sizeOf(file) ?? shapeOfSvg(file);
    const scale = shape ? Math.max(width / shape.width, height / shape.height) : 0;
    return shape && { width: Math.ceil(shape.width * scale), height: Math.ceil(shape.height * scale) };
  }

  #resize(file: SourceFile, box: Box, place: Place): ResizedUrl | null {
    const { images, metaLabel, basePath } = this.#config;
    const isSvg = box.isStill && /\.svg$/i.test(file.path);
    if (!images || !(isSvg || RESIZABLE.test(file.path))) return null;
    const natural = isSvg ? this.#sizeOfSvg(file, box) : this.sizeOf(file);
    if (natural && this.#isTooLarge(file, natural.width * natural.height)) return null;
    const stored = this.#store.infoOf(file);
    if (!stored) this.#problems.hint('missing-package', at(metaLabel ?? 'meta.yaml'), withoutSharp());
    if (isSvg && stored && (!natural || stored.format !== 'svg')) {
      const message =
        'this SVG has no size or is not well-formed, so it cannot be converted to the JPEG or PNG that social sites need. Add viewBox and xmlns attributes, or use a PNG.';
      this.#problems.hint('unsupported-image', at(file.label), message);
      return null;
    }
    if (stored && !natural) throw damagedImage(file, place, 'its size cannot be read');
    if (!natural || !stored?.format) return null;
    const info = box.isStill ? { ...stored, frames: 1 } : stored;
    const pixels = natural.width * natural.height * info.frames;
    const size = sizeInBox(natural, box);
    if (this.#isTooLarge(file, pixels) || Math.max(size.width, size.height) > MAX_SIDE) return null;
    const { quality } = images;
    const format = stored.format === 'svg' ? 'png' : formatFor(info, stored.format, box.format ?? images.format);
    const original = info.frames === stored.frames ? info.hash : `first frame of ${info.hash}`;
    const hash = hashOf([RESIZE_VERSION, original, size.width, size.height, quality].join(), 16);
    const name = `${hash}-${size.width}.${format === 'jpeg' ? 'jpg' : format}`;
    getOrInsert(this.#store.resized, name, () => ({ ...size, file, info, natural, pixels, format, quality, place }));
    return { ...size, url: urlOf(basePath, RESIZED_FOLDER + name) };
  }

  /** Resizes an image to each box, without duplicates. Empty if it cannot be resized. Throws if it is damaged. */
  resize(file: SourceFile, boxes: readonly Box[], place: Place): ResizedUrl[] {
    const all = boxes.flatMap((box) => this.#resize(file, box, place) ?? []);
    return [...new Map(all.map((resized) => [resized.width, resized])).values()];
  }

  /** `srcset` and `sizes` for an image in Markdown. Null if it is small, or cannot be resized. */
  sourceSetInText(file: SourceFile, place: Place, shownWidth?: number): SourceSet | null {
    const { images } = this.#config;
    if (!images || !RESIZABLE.test(file.path) || (this.fileSizeOf(file) ?? 0) <= LARGE_IMAGE) return null;
    const boxes = images.widths.map((width) => ({ width }));
    const all = this.resize(file, boxes, place);
    return all.length > 0 ? sourceSetOf(all, shownWidth) : null;
  }
}
