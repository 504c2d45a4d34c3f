const ORIENTATION = 0x112;
const GPS_DIRECTORY = 0x8825;
const LATITUDE = 2;
/** EXIF data is a small TIFF file, which starts with one of these in JPEG, PNG, WebP, AVIF and HEIC alike. */
const TIFF_STARTS = ['MM\0*\0\0\0', 'II*\0'];

interface Exif {
  orientation: number;
  hasPosition: boolean;
}

function readTiff(tiff: Buffer): Exif {
  const isLittle = tiff[0] === 0x49;
  const numberAt = (offset: number, size: number): number =>
    isLittle ? tiff.readUIntLE(offset, size) : tiff.readUIntBE(offset, size);
  const valueIn = (directory: number, tag: number): number | undefined => {
    for (let index = 0; index < numberAt(directory, 2); index++) {
      const entry = directory + 2 + 12 * index;
      if (numberAt(entry, 2) === tag) return numberAt(entry + 8, numberAt(entry + 2, 2) === 3 ? 2 : 4);
    }
    return undefined;
  };
  const gps = valueIn(numberAt(4, 4), GPS_DIRECTORY);
  const latitude = gps === undefined ? undefined : valueIn(gps, LATITUDE);
  // A camera without a GPS fix writes zeros.
  const hasPosition = latitude !== undefined && [0, 8, 16].some((part) => numberAt(latitude + part, 4) !== 0);
  return { orientation: valueIn(numberAt(4, 4), ORIENTATION) ?? 1, hasPosition };
}

/** Finds and parses the EXIF data in part of an image. Null if it is missing or corrupt. */
export function exifIn(bytes: Buffer): Exif | null {
  const [start] = TIFF_STARTS.map((mark) => bytes.indexOf(mark, 0, 'latin1'))
    .filter((offset) => offset >= 0)
    .sort((left, right) => left - right);
  try {
    return start === undefined ? null : readTiff(bytes.subarray(start));
  } catch {
    return null;
  }
}
