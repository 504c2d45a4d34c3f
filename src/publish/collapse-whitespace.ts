// Works on UTF-8 bytes, which a page needs anyway, in one pass. The bytes are written as literals, since V8 would
// load a named constant anew for each byte.

import { borrowBytes } from '../base/chunks.ts';

/** A comment, or an element whose content is not markup. */
const RAW_MARKUP = /<!--[\s\S]*?-->|<(pre|textarea|script|style|xmp|listing)(?=[\s>])([^<>]*)>([\s\S]*?)<\/\1\s*>/iy;

/** Whether the bytes after a `<` start like `RAW_MARKUP`: `!`, `pr`, `te`, `sc`, `st`, `xm` or `lis`. */
function mayBeRaw(bytes: Buffer, index: number): boolean {
  const pair = ((bytes[index] as number) << 8) | (bytes[index + 1] as number) | 0x2020;
  if (pair === 0x6c69) return ((bytes[index + 2] as number) | 0x20) === 0x73;
  return pair === 0x212d || pair === 0x7072 || pair === 0x7465 || pair === 0x7363 || pair === 0x7374 || pair === 0x786d;
}

/** Whether the byte after a `<` makes it the start of a tag: a letter, `/`, `!` or `?`. */
function startsTag(byte: number): boolean {
  return ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a) || byte === 0x2f || byte === 0x21 || byte === 0x3f;
}

/**
 * Shortens each run of whitespace between tags to one space, and drops one at the start. Raw markup is replaced with
 * the result of `replaceRaw`, for which each character is one byte. Returns null if a tag has a `<` or no end.
 */
export function collapseWhitespace(html: string, replaceRaw: (match: RegExpExecArray) => string): Buffer | null {
  const bytes = borrowBytes([html]);
  const [end, text, output] = [bytes.length, bytes.toString('latin1'), Buffer.allocUnsafe(bytes.length)];
  let length = 0;
  let spaceEnd = 0;
  for (let index = 0; index < end; ) {
    let byte = bytes[index++] as number;
    // A space, tab, line feed, form feed or carriage return.
    if (byte <= 0x20 && (byte === 0x20 || (0x3600 >> byte) & 1)) {
      if (spaceEnd !== length) output[length++] = 0x20;
      spaceEnd = length;
      continue;
    }
    if (byte !== 0x3c || index + 2 >= end || !startsTag(bytes[index] as number)) {
      output[length++] = byte;
      continue;
    }
    if (mayBeRaw(bytes, index)) {
      RAW_MARKUP.lastIndex = index - 1;
      const match = RAW_MARKUP.exec(text);
      if (match) {
        const replaced = replaceRaw(match);
        length += output.write(replaced.length < match[0].length ? replaced : match[0], length, 'latin1');
        index = RAW_MARKUP.lastIndex;
        continue;
      }
    }
    // Copies a tag up to its `>`. A quote after `=` starts a value, in which `>` is text.
    output[length++] = byte;
    for (let quote = 0, isAfterEquals = false; ; ) {
      if (index === end) return null;
      byte = bytes[index++] as number;
      output[length++] = byte;
      if (byte === 0x3c) return null;
      if (quote !== 0) quote = byte === quote ? 0 : quote;
      else if (byte === 0x3e) break;
      else if (byte > 0x20) {
        if (isAfterEquals && (byte === 0x22 || byte === 0x27)) quote = byte;
        isAfterEquals = byte === 0x3d;
      }
    }
  }
  return output.subarray(0, length);
}
