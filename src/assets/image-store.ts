import { getOrInsert, lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import type { Disk } from '../source/files/disk.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';
import { ResultCache } from '../source/files/result-cache.ts';
import { FileHashCache } from '../source/files/stamps.ts';
import { exifIn } from '../source/images/exif.ts';
import { type ImageInfo, imageInfoOf } from '../source/images/image-info.ts';
import { type ImageSize, readImageSize } from '../source/images/image-size.ts';
import { exifPartsOf } from '../source/images/photo-parts.ts';
import { versionOfTools } from '../source/modules/versions.ts';
import type { Config } from '../source/options/config.ts';
import { makeResized, type Resized, sharp } from './resize.ts';
import type { FontData } from './svg/fonts.ts';
import { type Raster, type RasterJob, rasterize } from './svg/rasterize.ts';

const rasterizerVersion = lazy(() => versionOfTools(['sharp']));

/** Reads and resizes the images of one load. Each size is made once, and cached under a name that is its hash. */
export class ImageStore {
  /** The resized images that were requested, by name. An image is only generated if its URL is printed. */
  readonly resized = new Map<string, Resized>();
  /** Resized images that are already in memory, by name. */
  ready: ReadonlyMap<string, Uint8Array> = new Map();
  readonly #config: Config;
  readonly #disk: Disk;
  readonly #inProgress = new Map<string, Promise<Buffer>>();
  readonly #cache: ResultCache;
  readonly #infoCache = lazy(() => {
    const { site, cache, isHosted } = this.#config;
    return cache && !isHosted ? new FileHashCache(site, 'picture.stamps') : null;
  });

  constructor(config: Config, disk: Disk) {
    this.#config = config;
    this.#disk = disk;
    this.#cache = new ResultCache(config, 'picture-');
  }

  /** Throws if the file cannot be read. */
  sizeOf(file: SourceFile): ImageSize | null {
    if (file.location === '') return readImageSize(file);
    return getOrInsert(this.#disk.readings<ImageSize | null>('image size'), file.location, () => readImageSize(file));
  }

  /** Throws if the file cannot be read. */
  photoTimeOf(file: SourceFile): string | null {
    const read = (): string | null =>
      exifPartsOf(file)
        .map((part) => exifIn(part)?.takenAt)
        .find(Boolean) ?? null;
    return file.location === ''
      ? read()
      : getOrInsert(this.#disk.readings<string | null>('photo time'), file.location, read);
  }

  /** Null if images cannot be resized, because sharp is missing or does not load. */
  infoOf(file: SourceFile): ImageInfo | null {
    if (!sharp().library) return null;
    if (file.location === '') return imageInfoOf(readBytes(file));
    return getOrInsert(this.#disk.readings<ImageInfo>('image info'), file.location, () => {
      const stored = this.#infoCache()?.hashOf(file.location);
      if (stored !== undefined) return JSON.parse(stored);
      const info = imageInfoOf(readBytes(file));
      this.#infoCache()?.record(file.location, JSON.stringify(info));
      return info;
    });
  }

  async #make(name: string): Promise<Buffer> {
    const ready = this.ready.get(name);
    if (ready) return Buffer.from(ready);
    const stored = this.#cache.read(name);
    const bytes = stored ?? (await makeResized(this.resized.get(name) as Resized));
    if (!stored) this.#cache.write(name, bytes);
    return bytes;
  }

  /** Generates one of `resized`. Throws if the original is damaged. */
  make(name: string): Promise<Buffer> {
    return getOrInsert(this.#inProgress, name, () => this.#make(name).finally(() => this.#inProgress.delete(name)));
  }

  /** The content of a font file, which is read once. */
  fontDataOf(file: SourceFile): FontData {
    return getOrInsert(this.#disk.readings<FontData>('font'), file.location, () => {
      const bytes = readBytes(file);
      return { label: file.label, bytes, hash: hashOf(bytes) };
    });
  }

  /**
   * Makes an image from SVG. It is cached with its notes, under the hash of all that it is made from. `check` is called
   * before it is drawn, and may throw.
   */
  async rasterize(job: RasterJob, check: () => void): Promise<Raster> {
    const images = [...job.images].map(([url, bytes]) => [url, hashOf(bytes)]);
    const key = [rasterizerVersion(), job.svg, job.fonts.map(({ label, hash }) => label + hash), images];
    const name = `${hashOf(JSON.stringify(key), 20)}.${job.format}`;
    const stored = this.#cache.read(name);
    const end = stored?.indexOf('\n') ?? 0;
    if (stored) return { notes: JSON.parse(stored.toString('utf8', 0, end)), bytes: stored.subarray(end + 1) };
    check();
    const { bytes, notes } = await rasterize(job);
    if (bytes) this.#cache.write(name, Buffer.concat([Buffer.from(`${JSON.stringify(notes)}\n`), bytes]));
    return { bytes, notes };
  }

  /** Ends a build. */
  finish(): void {
    if (this.resized.size > 0) this.#infoCache()?.save();
    this.#cache.prune();
  }
}
