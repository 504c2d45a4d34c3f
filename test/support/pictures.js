import sharp from 'sharp';

/** A block of EXIF data, as TIFF, that holds one short number for each tag. */
export function exif(tags) {
  const entries = Object.entries(tags);
  const bytes = Buffer.alloc(14 + 12 * entries.length);
  bytes.write('4d4d002a00000008', 'hex');
  bytes.writeUInt16BE(entries.length, 8);
  for (const [index, [tag, value]] of entries.entries()) {
    bytes.writeUInt16BE(Number(tag), 10 + 12 * index);
    bytes.write('000300000001', 12 + 12 * index, 'hex');
    bytes.writeUInt16BE(value, 18 + 12 * index);
  }
  return bytes;
}

export const ORIENTATION = 0x112;

/** The head of a JPEG that is 3 pixels wide and 2 high, with some EXIF data. */
export function jpegWith(tiff) {
  const start = Buffer.from('ffd8ffe10000457869660000', 'hex');
  start.writeUInt16BE(tiff.length + 8, 4);
  return Buffer.concat([start, tiff, Buffer.from('ffc0000b080002000301011100ffd9', 'hex')]);
}

/** EXIF data with a latitude. */
export function withPosition(degrees) {
  const directory = (tag, type, value) => `0001${tag}${type}00000001000000${value}00000000`;
  const tiff = `4d4d002a00000008${directory('8825', '0004', '1a')}${directory('0002', '0005', '2c')}`;
  return Buffer.concat([Buffer.from(tiff, 'hex'), Buffer.from([0, 0, 0, degrees]), Buffer.alloc(20)]);
}

/** A picture that compresses badly, ready for a format. At 900 by 600 it is over 200 kB. */
export function noise(width = 900, height = 600, channels = 3) {
  const pixels = Buffer.alloc(width * height * channels);
  for (let index = 0, state = 1; index < pixels.length; index++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    pixels[index] = state >>> 24;
  }
  return sharp(pixels, { raw: { width, height, channels } });
}
