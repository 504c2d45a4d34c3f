const ORIENTATION = 0x112;
const GPS_DIRECTORY = 0x8825;
const LATITUDE = 2;
const EXIF_DIRECTORY = 0x8769;
/** The tags of when a photo was taken and of when it was digitized, each with that of its offset from UTC. */
const TIME_TAGS = [
  [0x9003, 0x9011],
  [0x9004, 0x9012],
] as const;
/** EXIF data is a small TIFF file, which starts with one of these in JPEG, PNG, WebP, AVIF and HEIC alike. */
const TIFF_STARTS = ['MM\0*\0\0\0', 'II*\0'];

const MAX_GPS_TAGS = 64;
const MAX_GPS_VALUE = 4096;

export type ByteRange = readonly [start: number, end: number];

interface Exif {
  orientation: number;
  hasPosition: boolean;
  /** In ISO 8601, with an offset if the camera recorded one. */
  takenAt: string | null;
}

/** The size of one value of each TIFF type, by the type's number. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];

/** Reads the directories of a TIFF file. Its methods throw for an offset outside the bytes. */
class Tiff {
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  numberAt(offset: number, size: number): number {
    return this.#bytes[0] === 0x49 ? this.#bytes.readUIntLE(offset, size) : this.#bytes.readUIntBE(offset, size);
  }

  /** The offsets of a directory's entries. */
  entriesOf(directory: number): number[] {
    return Array.from({ length: this.numberAt(directory, 2) }, (_, index) => directory + 2 + 12 * index);
  }

  /** The value of a tag, by default in the first directory. */
  tagValue(tag: number, directory = this.numberAt(4, 4)): number | undefined {
    const entry = this.entriesOf(directory).find((each) => this.numberAt(each, 2) === tag);
    return entry === undefined ? undefined : this.numberAt(entry + 8, this.numberAt(entry + 2, 2) === 3 ? 2 : 4);
  }

  /** The start of the value of a tag that is a text of more than four bytes. */
  tagText(tag: number, directory: number, length: number): string {
    const start = this.tagValue(tag, directory);
    return start === undefined ? '' : this.#bytes.toString('latin1', start, start + length);
  }
}

function timeTakenIn(tiff: Tiff): string | null {
  const directory = tiff.tagValue(EXIF_DIRECTORY);
  for (const [timeTag, offsetTag] of directory === undefined ? [] : TIME_TAGS) {
    const textOf = (tag: number, length: number): string => tiff.tagText(tag, directory as number, length);
    const [, year, month, day, time] =
      /^([1-9]\d{3})\D(\d\d)\D(\d\d)\D(\d\d:\d\d:\d\d)/.exec(textOf(timeTag, 19)) ?? [];
    if (year) return `${year}-${month}-${day}T${time}${/^[+-]\d\d:\d\d/.exec(textOf(offsetTag, 6)) ?? ''}`;
  }
  return null;
}

/** A damaged directory must not hide the others, which may have a GPS position. */
function orNull<Value>(read: () => Value): Value | null {
  try {
    return read();
  } catch {
    return null;
  }
}

function readTiff(bytes: Buffer): Exif {
  const tiff = new Tiff(bytes);
  const gps = tiff.tagValue(GPS_DIRECTORY);
  const latitude = gps === undefined ? undefined : tiff.tagValue(LATITUDE, gps);
  // A camera without a GPS fix writes zeros.
  const hasPosition = latitude !== undefined && [0, 8, 16].some((part) => tiff.numberAt(latitude + part, 4) !== 0);
  return { orientation: tiff.tagValue(ORIENTATION) ?? 1, hasPosition, takenAt: orNull(() => timeTakenIn(tiff)) };
}

/** The ranges of the GPS directory and of its values. None if the bytes only happen to start like a TIFF file. */
function gpsRangesOf(bytes: Buffer): ByteRange[] {
  try {
    const tiff = new Tiff(bytes);
    const gps = tiff.tagValue(GPS_DIRECTORY);
    const entries = gps === undefined ? [] : tiff.entriesOf(gps);
    if (gps === undefined || entries.length === 0 || entries.length > MAX_GPS_TAGS) return [];
    const values = entries.flatMap((entry): ByteRange[] => {
      const size = (TYPE_SIZES[tiff.numberAt(entry + 2, 2)] ?? 0) * tiff.numberAt(entry + 4, 4);
      const start = tiff.numberAt(entry + 8, 4);
      // A value of up to four bytes is stored in its entry.
      return size > 4 && size < MAX_GPS_VALUE && start + size <= bytes.length ? [[start, start + size]] : [];
    });
    return [[gps, gps + 2 + 12 * entries.length], ...values];
  } catch {
    return [];
  }
}

/** Where an image has GPS data in EXIF. A file can hold several images, each with its own. Zeros leave it valid. */
export function gpsRangesIn(bytes: Buffer): ByteRange[] {
  const ranges: ByteRange[] = [];
  for (const mark of ['MM\0*', 'II*\0']) {
    for (let start = bytes.indexOf(mark, 0, 'latin1'); start >= 0; start = bytes.indexOf(mark, start + 1, 'latin1'))
      for (const [from, to] of gpsRangesOf(bytes.subarray(start))) ranges.push([start + from, start + to]);
  }
  return ranges;
}

/** Finds and parses the EXIF data in part of an image. Null if it is missing or corrupt. */
export function exifIn(bytes: Buffer): Exif | null {
  const [start] = TIFF_STARTS.map((mark) => bytes.indexOf(mark, 0, 'latin1'))
    .filter((offset) => offset >= 0)
    .sort((left, right) => left - right);
  return start === undefined ? null : orNull(() => readTiff(bytes.subarray(start)));
}
