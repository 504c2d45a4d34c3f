import { hashOf } from '../../base/hash.ts';
import { saxes } from '../../base/libraries.ts';

const MAX_SVG_BYTES = 5_000_000;

/** What is needed to name an image's resized copies. It is all known without decoding the image. */
export interface ImageInfo {
  /** Null if resizing would lose something, as with an animated PNG. */
  format: 'jpeg' | 'png' | 'webp' | 'avif' | 'gif' | 'svg' | null;
  hash: string;
  frames: number;
  mayBeTransparent: boolean;
}

/** The chunk names of a WebP, or of a PNG up to its pixel data. */
function chunksIn(bytes: Buffer, isPng: boolean): string[] {
  const names: string[] = [];
  for (let start = isPng ? 8 : 12; start + 8 <= bytes.length && names.at(-1) !== 'IDAT'; ) {
    names.push(bytes.toString('latin1', start + (isPng ? 4 : 0), start + (isPng ? 8 : 4)));
    start += isPng ? 12 + bytes.readUInt32BE(start) : 8 + 2 * Math.ceil(bytes.readUInt32LE(start + 4) / 2);
  }
  return names;
}

function framesInGif(bytes: Buffer): number {
  const paletteAt = (offset: number): number => ((bytes[offset] ?? 0) & 128 ? 6 << ((bytes[offset] ?? 0) & 7) : 0);
  let frames = 0;
  for (let offset = 13 + paletteAt(10); bytes[offset] === 0x21 || bytes[offset] === 0x2c; offset++) {
    if (bytes[offset] === 0x2c) frames++;
    offset += bytes[offset] === 0x21 ? 2 : 11 + paletteAt(offset + 9);
    while (bytes[offset]) offset += (bytes[offset] as number) + 1;
  }
  return frames;
}

/** Whether a file is an SVG that can be turned into pixels. */
function isWellFormedSvg(bytes: Buffer): boolean {
  if (bytes.length > MAX_SVG_BYTES || !bytes.includes('<svg')) return false;
  const parser = new (saxes().SaxesParser)({ xmlns: true });
  let root: string | undefined;
  parser.on('opentag', ({ uri, local }) => {
    root ??= `${uri} ${local}`;
  });
  try {
    parser.write(bytes.toString()).close();
    return root === 'http://www.w3.org/2000/svg svg';
  } catch {
    return false;
  }
}

function kindOf(bytes: Buffer): Omit<ImageInfo, 'hash'> {
  const head = bytes.toString('latin1', 0, 32);
  if (head.startsWith('\xff\xd8')) return { format: 'jpeg', frames: 1, mayBeTransparent: false };
  if (head.startsWith('GIF')) return { format: 'gif', frames: Math.max(1, framesInGif(bytes)), mayBeTransparent: true };
  if (head.startsWith('\x89PNG')) {
    const chunks = chunksIn(bytes, true);
    const mayBeTransparent = (bytes[25] ?? 0) >= 4 || chunks.includes('tRNS');
    return { format: chunks.includes('acTL') ? null : 'png', frames: 1, mayBeTransparent };
  }
  if (head.startsWith('WEBP', 8)) {
    const chunks = chunksIn(bytes, false);
    const frames = Math.max(1, chunks.filter((name) => name === 'ANMF').length);
    return { format: 'webp', frames, mayBeTransparent: chunks.includes('ALPH') || chunks.includes('VP8L') };
  }
  if (/^(?:\xef\xbb\xbf)?\s*</.test(head))
    return { format: isWellFormedSvg(bytes) ? 'svg' : null, frames: 1, mayBeTransparent: false };
  const mayBeTransparent = bytes.subarray(0, 4096).includes('auxC');
  return { format: head.startsWith('ftypavif', 4) ? 'avif' : null, frames: 1, mayBeTransparent };
}

export function imageInfoOf(bytes: Buffer): ImageInfo {
  return { ...kindOf(bytes), hash: hashOf(bytes) };
}
