import { borrowBytes, type Chunks } from '../base/chunks.ts';
import { at, type Place } from '../base/problems.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';
import type { Entry } from '../tree/core/entry.ts';

/** The body of a route: a string, bytes, or a file to copy. */
export type Content = string | Buffer | Chunks | SourceFile;

/** One URL of the site. */
export interface Route {
  /** Its file in the output folder, such as `blog/index.html`. */
  readonly file: string;
  /** The entry that it renders, if it is a page. */
  readonly entry?: Entry;
  /** Whether any other route for the same URL takes precedence, as it does over a generated page. */
  readonly isFallback?: boolean;
  /** Whether it is a redirect. Imported sites often list an old URL twice, so a conflict is only a warning. */
  readonly isRedirect?: boolean;
  /** Whether it is a file that is copied unchanged. Of two such files for one URL, the first is published. */
  readonly isCopy?: boolean;
  /** Whether a template of `page-outputs/` makes it. */
  readonly isPageOutput?: boolean;
  /** Whether it is produced on other threads, and so is worth starting early. */
  readonly isSlow?: boolean;
  /** Where problems with this route are reported. */
  place(): Place;
  content(): Content | Promise<Content>;
}

/** The route of a file that is copied unchanged. */
export function copyRoute(file: string, source: SourceFile): Route {
  const content = (): Content => (source.location === '' ? readBytes(source) : source);
  return { file, isCopy: true, place: () => at(source.label), content };
}

export function isSourceFile(content: Content): content is SourceFile {
  return typeof content !== 'string' && 'location' in content;
}

/** In-memory content as bytes. The buffer is only valid until the next call. */
export function borrowContent(content: Exclude<Content, SourceFile>): Buffer {
  return Buffer.isBuffer(content) ? content : borrowBytes(typeof content === 'string' ? [content] : content);
}

export function bytesOf(content: Content): Buffer {
  if (isSourceFile(content)) return readBytes(content);
  return Buffer.isBuffer(content) ? content : Buffer.from(borrowContent(content));
}
