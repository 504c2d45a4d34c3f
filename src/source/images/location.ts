import { lazyLibrary } from '../../base/libraries.ts';
import { type ByteRange, gpsRangesIn } from './exif.ts';

const zlib = lazyLibrary<typeof import('node:zlib')>('node:zlib');

const PHOTO = /\.(?:jpe?g|jpe|jfif|heic|he?if|avif|webp|png|tiff?|dng|nef|cr2|arw)$/i;
/** A GPS property of XMP, as an attribute or as an element. Drones write their own. */
const XMP_PROPERTY =
  /[\w-]{1,30}:(?:gps\w+|latitude|longt?itude)\s*=\s*(?:"[^"]*"|'[^']*')|<([\w-]{1,30}:(?:gps\w+|latitude|longt?itude))>[^<]*<\/\1>/gi;
/** The position in the video that a phone appends to a motion photo. */
const VIDEO_POSITION = /(?<=\xa9xyz[\s\S]{4})[+-][\d.+-]+\//g;
/** The start of a PNG text chunk that may hold metadata, up to its value. It captures the type and the keyword. */
const PNG_TEXT = /^(tEXt|zTXt|iTXt)(Raw profile type \w+|exif:GPS\w+|XML:com\.adobe\.xmp)\0/;
const MAX_INFLATED = 16 * 2 ** 20;

/** Whether a file is in a format that cameras write. */
export function isPhoto(path: string): boolean {
  return PHOTO.test(path);
}

/** The matches of a pattern between the first and the last occurrence of two marks. */
function rangesOfText(bytes: Buffer, pattern: RegExp, first: string, last: string): ByteRange[] {
  const start = bytes.indexOf(first, 0, 'latin1');
  if (start < 0) return [];
  const text = bytes.toString('latin1', start, bytes.lastIndexOf(last, undefined, 'latin1') + 100);
  return [...text.matchAll(pattern)].map(({ 0: match, index }) => [start + index, start + index + match.length]);
}

function xmpRangesIn(bytes: Buffer): ByteRange[] {
  return rangesOfText(bytes, XMP_PROPERTY, '<rdf:RDF', '</rdf:RDF>');
}

/** Whether a PNG chunk, without its length and checksum, holds GPS data in a form that cannot be blanked. */
function hasEncodedLocation(chunk: Buffer): boolean {
  const [head, type, keyword = ''] = PNG_TEXT.exec(chunk.toString('latin1', 0, 60)) ?? [];
  if (head === undefined || keyword.startsWith('exif:')) return head !== undefined;
  let value = chunk.subarray(head.length);
  try {
    // In `iTXt`, two flags and two names that end in a zero come first.
    const start = type === 'iTXt' ? value.indexOf(0, value.indexOf(0, 2) + 1) + 1 : Number(type === 'zTXt');
    const isCompressed = type === 'zTXt' || (type === 'iTXt' && value[0] === 1);
    value = value.subarray(start);
    if (isCompressed) value = zlib().inflateSync(value, { maxOutputLength: MAX_INFLATED });
  } catch {
    return true;
  }
  // A raw profile is a name, a length, and lines of hexadecimal digits.
  if (keyword.startsWith('Raw')) value = Buffer.from(value.toString('latin1').replace(/^\s*\S+\s+\d+|\s/g, ''), 'hex');
  return gpsRangesIn(value).length + xmpRangesIn(value).length > 0;
}

/** Drops the chunks of a PNG that cannot be blanked, and corrects the checksums of those that were. */
function repairPng(bytes: Buffer, changed: readonly ByteRange[]): Buffer {
  const kept = [bytes.subarray(0, 8)];
  let [start, hasDropped] = [8, false];
  for (let end = 0; start + 12 <= bytes.length; start = end) {
    end = start + 12 + bytes.readUInt32BE(start);
    if (end > bytes.length) break;
    if (changed.some(([from]) => from >= start && from < end))
      bytes.writeUInt32BE(zlib().crc32(bytes.subarray(start + 4, end - 4)), end - 4);
    if (hasEncodedLocation(bytes.subarray(start + 4, end - 4))) hasDropped = true;
    else kept.push(bytes.subarray(start, end));
  }
  return hasDropped ? Buffer.concat([...kept, bytes.subarray(start)]) : bytes;
}

/** A photo without its GPS data, or null if it has none. The data is overwritten, so pixels and offsets stay as they are. */
export function withoutLocation(original: Buffer): Buffer | null {
  const binary = gpsRangesIn(original);
  const text = [...xmpRangesIn(original), ...rangesOfText(original, VIDEO_POSITION, '\xa9xyz', '\xa9xyz')];
  let bytes = binary.length + text.length > 0 ? Buffer.from(original) : original;
  for (const [start, end] of binary) bytes.fill(0, start, end);
  for (const [start, end] of text) bytes.fill(' ', start, end);
  if (bytes.toString('latin1', 0, 4) === '\x89PNG') bytes = repairPng(bytes, [...binary, ...text]);
  return bytes === original ? null : bytes;
}
