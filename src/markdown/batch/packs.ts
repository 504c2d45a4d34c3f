import { deserialize, serialize } from 'node:v8';
import { borrowBytes } from '../../base/chunks.ts';
import type { ParsedPage } from '../page.ts';

/** Parsed pages by content hash. */
export type Parses = Map<string, ParsedPage | null>;

/** The part of a page that V8 serializes. The HTML is appended after all entries, as V8 would copy it repeatedly. */
type PackEntry = [key: string, parse: object | null, htmlLength: number];

/** Serializes parsed pages. The result is only valid until the next call of `borrowBytes`. */
export function pack(parses: readonly [string, ParsedPage | null][]): Buffer {
  const entries = parses.map(([key, parse]): PackEntry => {
    const withoutHtml = parse && { ...parse, document: { ...parse.document, html: null } };
    return [key, withoutHtml, parse?.document.html.length ?? 0];
  });
  const [start, head] = [Buffer.alloc(4), serialize(entries)];
  start.writeUInt32LE(head.length);
  return borrowBytes([start, head, ...parses.flatMap(([, parse]) => parse?.document.html ?? [])]);
}

/** Adds the pages of a pack to `into`. */
export function unpack(bytes: Buffer, into: Parses): void {
  let offset = 4 + bytes.readUInt32LE();
  for (const [key, stored, length] of deserialize(bytes.subarray(4, offset)) as PackEntry[]) {
    const parse = stored as ParsedPage | null;
    if (parse) parse.document.html = bytes.subarray(offset, offset + length);
    offset += length;
    into.set(key, parse);
  }
}
