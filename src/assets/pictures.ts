import { readdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { getOrInsert, lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { loadLibrary } from '../base/libraries.ts';
import { at, failure } from '../base/problems.ts';
import { CACHE_FOLDER, readCheckedFile, writeCheckedFile } from '../source/cache-folder.ts';
import type { Config } from '../source/config.ts';
import type { Disk } from '../source/disk.ts';
import { readBytes, type SourceFile } from '../source/files.ts';
import { MAX_PIXELS } from '../source/limits.ts';
import { type PictureFacts, pictureFactsOf } from '../source/picture-facts.ts';
import { Stamps } from '../source/stamps.ts';
import type { Pictures, Resized } from '../tree/core/resized.ts';
import { damagedPicture } from '../tree/links/resizing.ts';

const CACHED = 'picture-';
/** More pixels than this are only decoded together if they are one picture. */
const PIXELS_AT_ONCE = 120_000_000;
const SPARE_FILES = 300;

const sharp = lazy(() => {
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

/** sharp turns a picture's colours into sRGB by its profile, and leaves all metadata out. */
async function encode({ file, facts, width, height, format, quality, place }: Resized): Promise<Buffer> {
  const bytes = readBytes(file);
  if (hashOf(bytes) !== facts.hash) throw failure(at(file.label), 'changed while gen ran. Run gen again.');
  // Browsers only turn these two by their EXIF data.
  const autoOrient = facts.format === 'jpeg' || facts.format === 'png';
  const library = sharp() as NonNullable<ReturnType<typeof sharp>>;
  try {
    return await library(bytes, {
      autoOrient,
      animated: facts.frames > 1,
      failOn: 'error',
      limitInputPixels: MAX_PIXELS,
    })
      .resize(width, height)
      .toFormat(format, quality === null || format === 'png' ? {} : { quality })
      .toBuffer();
  } catch {
    // The library's own message may be that of another picture, which failed at the same time.
    throw damagedPicture(file, place, 'its pixels cannot be read');
  }
}

/** Takes pictures that are out of use from the cache, once they outnumber the others. */
function prune(site: string, used: readonly string[]): void {
  const folder = join(site, CACHE_FOLDER);
  const kept = new Set(used.map((name) => CACHED + name));
  try {
    const unused = readdirSync(folder).filter((name) => name.startsWith(CACHED) && !kept.has(name));
    if (unused.length > kept.size + SPARE_FILES) for (const name of unused) rmSync(join(folder, name));
  } catch {
    // A cache that cannot be tidied only costs room.
  }
}

/** The pictures of one load. Each size is made once, and kept in the cache under a name that its content decides. */
export function picturesOf(config: Config, disk: Disk): Pictures {
  const { site, cache, reusesPictures } = config;
  const stamps = lazy(() =>
    cache && (config.isOneOff || config.isPreview) ? new Stamps(site, 'picture.stamps') : null,
  );
  const underWay = new Map<string, Promise<Buffer>>();
  const read = (file: SourceFile): PictureFacts => {
    const stored = stamps()?.hashOf(file.location);
    if (stored !== undefined) return JSON.parse(stored);
    const facts = pictureFactsOf(readBytes(file));
    stamps()?.record(file.location, JSON.stringify(facts));
    return facts;
  };
  const make = async (name: string, resized: Resized): Promise<Buffer> => {
    const stored = reusesPictures ? readCheckedFile(site, CACHED + name) : null;
    const bytes = stored ?? (await inTurn(resized.pixels, () => encode(resized)));
    if (cache && !stored) writeCheckedFile(site, CACHED + name, bytes);
    return bytes;
  };
  return {
    factsOf: (file) =>
      sharp() ? getOrInsert(disk.readings<PictureFacts>('picture'), file.location, () => read(file)) : null,
    make: (name, resized) =>
      getOrInsert(underWay, name, () => make(name, resized).finally(() => underWay.delete(name))),
    finish(names) {
      if (!cache || names.length === 0) return;
      stamps()?.save();
      prune(site, names);
    },
  };
}
