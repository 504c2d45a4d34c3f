import type { MarkdownOptions } from '../construct.ts';
import { type PageBytes, type PageFormat, type ParsedPage, parsePage } from '../page.ts';

/** Pages to parse, in memory that all threads share. */
export interface SharedWork {
  options: MarkdownOptions;
  bytes: SharedArrayBuffer;
  /** Where each page ends in `bytes`. */
  ends: number[];
  formats: PageFormat[];
  /** The index of the first page that no thread has claimed yet. */
  next: Int32Array;
}

/** The parsed pages from index `start` on. */
export interface ParsedBatch {
  start: number;
  parses: (ParsedPage | null)[];
}

const BATCH_SIZE = 32;

/** Copies pages into shared memory. */
export function shareWork(pages: readonly PageBytes[], options: MarkdownOptions): SharedWork {
  let length = 0;
  const ends = pages.map((page) => {
    length += page.bytes.length;
    return length;
  });
  const bytes = new SharedArrayBuffer(length);
  const view = new Uint8Array(bytes);
  for (const [index, page] of pages.entries()) view.set(page.bytes, ends[index - 1] ?? 0);
  const formats = pages.map((page) => page.format);
  return { options, bytes, ends, formats, next: new Int32Array(new SharedArrayBuffer(4)) };
}

/** Claims and parses batches until none is left. */
export function* parseBatches({ options, bytes, ends, formats, next }: SharedWork): Generator<ParsedBatch> {
  const all = Buffer.from(bytes);
  for (let start = Atomics.add(next, 0, BATCH_SIZE); start < ends.length; start = Atomics.add(next, 0, BATCH_SIZE)) {
    const parses = formats.slice(start, start + BATCH_SIZE).map((format, offset) => {
      const index = start + offset;
      return parsePage({ bytes: all.subarray(ends[index - 1] ?? 0, ends[index]), format }, options);
    });
    yield { start, parses };
  }
}
