import { decodeCharacters, utf16Order, WINDOWS_1252_HIGH } from '../source/files/decode.ts';

/** New text for a range of a file. The offsets are in its decoded text, whose line endings are `\n`. */
export interface Replacement {
  start: number;
  end: number;
  text: string;
}

/** Replacements in the order of their text. Of two that overlap, the one that starts first or is longer is kept. */
export function inOrder(replacements: readonly Replacement[]): Replacement[] {
  const sorted = replacements.toSorted(
    (left, right) =>
      left.start - right.start ||
      Number(right.end === right.start) - Number(left.end === left.start) ||
      right.end - left.end,
  );
  let covered = 0;
  return sorted.filter(({ start, end }) => {
    if (start < covered) return false;
    covered = end;
    return true;
  });
}

function encodeWindows1252(text: string): Buffer {
  const byteOf = (character: string): number => {
    const [high, code] = [WINDOWS_1252_HIGH.indexOf(character), character.charCodeAt(0)];
    return high >= 0 ? 0x80 + high : code <= 0xff ? code : 0x3f;
  };
  return Buffer.from([...text].map(byteOf));
}

function encoderOf(bytes: Buffer, decoded: string): (text: string) => Buffer {
  const order = utf16Order(bytes);
  if (order === 'little') return (text) => Buffer.from(text, 'utf16le');
  if (order === 'big') return (text) => Buffer.from(text, 'utf16le').swap16();
  return decoded === bytes.toString() ? (text) => Buffer.from(text) : encodeWindows1252;
}

/** Applies ordered replacements to a file in its own encoding and with its own line ending. No other byte changes. */
export function replaceInBytes(bytes: Buffer, replacements: readonly Replacement[]): Buffer {
  const raw = decodeCharacters(bytes, []);
  const [encode, lineEnd] = [encoderOf(bytes, raw), /\r\n?|\n/.exec(raw)?.[0] ?? '\n'];
  const unit = encode('a').length;
  const widthOf = (character: string, byte: number): number => {
    if (character < '\x80') return unit;
    // One to three damaged bytes of UTF-8 decode as this character.
    const isDamaged = (width: number): boolean => bytes.toString('utf8', byte, byte + width) === '\ufffd';
    return character === '\ufffd' && unit === 1 ? ([3, 2].find(isDamaged) ?? 1) : encode(character).length;
  };
  let [index, offset] = [raw.search(/[^\ufeff]|$/), 0];
  let byte = encode(raw.slice(0, index)).length;
  const byteAt = (wanted: number): number => {
    while (offset < wanted) {
      const isPair = raw.startsWith('\r\n', index);
      const character = isPair ? '\r\n' : String.fromCodePoint(raw.codePointAt(index) as number);
      byte += isPair ? 2 * unit : widthOf(character, byte);
      index += character.length;
      offset += isPair ? 1 : character.length;
    }
    return byte;
  };
  const parts: Buffer[] = [];
  let copied = 0;
  for (const { start, end, text } of replacements) {
    parts.push(bytes.subarray(copied, byteAt(start)), encode(text.replaceAll('\n', lineEnd)));
    copied = byteAt(end);
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}
