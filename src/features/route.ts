import { borrowBytes, type Chunks } from '../base/chunks.ts';
import { at, type Place } from '../base/problems.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';

import type { Entry } from '../tree/core/entry.ts';

/** What a URL gives: text, bytes, or a file that is published as it is. */
export type Content = string | Buffer | Chunks | SourceFile;

/** One URL of the site. */
export interface Route {
  /** Its file in the output folder, such as `blog/index.html`. */
  readonly file: string;
  /** The entry that it renders, if it is a page. */
  readonly entry?: Entry;
  /** Whether it gives way to any other source for its URL, as a page that gen makes does. */
  readonly isFallback?: boolean;
  /** Whether it only sends the browser on. Old sites list an old URL twice, so a clash is no more than a warning. */
  readonly isRedirect?: boolean;
  /** Whether it is made on other threads, and so is worth starting before its turn. */
  readonly isSlow?: boolean;
  /** Where its source can be mended. */
  place(): Place;
  content(): Content | Promise<Content>;
}

/** The route of a file that is published as it is. */
export function copyRoute(file: string, source: SourceFile): Route {
  return { file, place: () => at(source.label), content: () => (source.location === '' ? readBytes(source) : source) };
}

/** Whether some content is a file on disk. */
export function isSourceFile(content: Content): content is SourceFile {
  return typeof content !== 'string' && 'location' in content;
}

/** Content that is no file, as bytes that only last until the next call. */
export function borrowContent(content: Exclude<Content, SourceFile>): Buffer {
  return Buffer.isBuffer(content) ? content : borrowBytes(typeof content === 'string' ? [content] : content);
}

/** Any content as bytes. */
export function bytesOf(content: Content): Buffer {
  if (isSourceFile(content)) return readBytes(content);
  return Buffer.isBuffer(content) ? content : Buffer.from(borrowContent(content));
}
