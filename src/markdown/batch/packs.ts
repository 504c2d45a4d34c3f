import { deserialize, serialize } from 'node:v8';
import { borrowBytes } from '../../base/chunks.ts';
import type { ParsedPage } from '../page.ts';

/** Parses by the hash of their file's content. */
export type Parses = Map<string, ParsedPage | null>;

/** What V8 writes of a parse. The HTML follows behind all of these, since V8 would copy it several times. */
type Entry = [key: string, parse: object | null, htmlLength: number];

/** Some parses as bytes that only last until more are borrowed. */
export function pack(parses: readonly [string, ParsedPage | null][]): Buffer {
  const entries = parses.map(
    ([key, parse]): Entry => [
      key,
      parse && { ...parse, document: { ...parse.document, html: null } },
      parse?.document.html.length ?? 0,
    ],
  );
  const [start, head] = [Buffer.alloc(4), serialize(entries)];
  start.writeUInt32LE(head.length);
  return borrowBytes([start, head, ...parses.flatMap(([, parse]) => parse?.document.html ?? [])]);
}

/** Adds the parses in some such bytes to others. */
export function unpack(bytes: Buffer, into: Parses): void {
  let offset = 4 + bytes.readUInt32LE();
  for (const [key, stored, length] of deserialize(bytes.subarray(4, offset)) as Entry[]) {
    const parse = stored as ParsedPage | null;
    if (parse) parse.document.html = bytes.subarray(offset, offset + length);
    offset += length;
    into.set(key, parse);
  }
}
