import { isUtf8 } from 'node:buffer';
import type { Note } from '../../base/problems.ts';

// Node's own decoder reads this range as Latin-1 in some releases, so it is mapped here.
export const WINDOWS_1252_HIGH = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

export function utf16Order(bytes: Buffer): 'little' | 'big' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  if (bytes.length < 4 || bytes.length % 2 === 1) return null;
  // Without a byte order mark, the zero bytes of two leading Latin characters reveal the order.
  if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'little';
  if (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return 'big';
  return null;
}

/** Decodes a file as it is, with its byte order mark and its line endings. */
export function decodeCharacters(bytes: Buffer, notes: Note[]): string {
  const order = utf16Order(bytes);
  if (order === 'little') return bytes.toString('utf16le');
  if (order === 'big') {
    const wholeUnits = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return wholeUnits.swap16().toString('utf16le');
  }
  if (isUtf8(bytes)) return bytes.toString('utf8');

  const damaged = bytes.toString('utf8');
  const line = lineAt(damaged, damaged.indexOf('\ufffd'));
  // Two Windows-1252 characters can happen to form one valid UTF-8 character, so the majority decides.
  const beyondAscii = damaged.replace(/[\0-\x7f]+/g, '');
  if (beyondAscii.replaceAll('\ufffd', '').length * 2 > beyondAscii.length) {
    const message =
      'this UTF-8 file has damaged bytes, which are shown as "\ufffd". Retype those characters, and save the file.';
    notes.push({ code: 'invalid-encoding', severity: 'warning', line, message });
    return damaged;
  }
  const message = 'this file is not UTF-8, so it was read as Windows-1252. Save it as UTF-8.';
  notes.push({ code: 'invalid-encoding', severity: 'warning', line, message });
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_HIGH.charAt(byte.charCodeAt(0) - 0x80));
}

/** Decodes a file in any common encoding, strips the byte order mark, and normalizes line endings to `\n`. */
export function decodeText(bytes: Buffer, notes: Note[] = []): string {
  let text = decodeCharacters(bytes, notes);
  while (text.charCodeAt(0) === 0xfeff) text = text.slice(1);
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Like `decodeText`, but null for a binary file. */
export function decodeIfText(bytes: Buffer, notes: Note[] = []): string | null {
  const text = decodeText(bytes, notes);
  // Any bytes decode as Windows-1252, so there control characters give a binary file away.
  return text.includes('\0') || (!isUtf8(bytes) && /[^\P{Cc}\s]/u.test(text)) ? null : text;
}

export function countLineEnds(text: string, start = 0, end: number = text.length): number {
  let count = 0;
  const part = text.slice(start, end);
  for (let index = part.indexOf('\n'); index >= 0; index = part.indexOf('\n', index + 1)) count++;
  return count;
}

/** The 1-based line number of an offset. */
export function lineAt(text: string, offset: number): number {
  return countLineEnds(text, 0, offset) + 1;
}

/** The number of the first line that contains a string. */
export function lineContaining(text: string, needle: string | undefined): number | null {
  return needle !== undefined && text.includes(needle) ? lineAt(text, text.indexOf(needle)) : null;
}

/** Returns a function from offset to line number. Call it with increasing offsets, which keeps the cost linear. */
export function lineCounter(text: string, firstLine: number): (offset: number) => number {
  let line = firstLine;
  let counted = 0;
  return (offset) => {
    line += countLineEnds(text, counted, offset);
    counted = Math.max(counted, offset);
    return line;
  };
}
