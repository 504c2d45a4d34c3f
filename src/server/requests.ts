import type { IncomingMessage } from 'node:http';
import { lookup } from 'mrmime';
import { extensionOf } from '../base/locations.ts';
import { decodePath, outputFileOf } from '../base/url-paths.ts';

const MORE_TYPES = new Map([
  ['.ico', 'image/x-icon'],
  ['.xml', 'application/xml'],
  ['.flac', 'audio/flac'],
  ['.m4v', 'video/mp4'],
  ['.m4b', 'audio/mp4'],
  ['.mkv', 'video/x-matroska'],
  ['.avi', 'video/x-msvideo'],
  ['.aiff', 'audio/aiff'],
  ['.srt', 'application/x-subrip'],
  ['.tar', 'application/x-tar'],
  ['.7z', 'application/x-7z-compressed'],
  ['.docx', 'application/vnd.openxmlformats-officedocument.wordprocessingml.document'],
  ['.xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  ['.pptx', 'application/vnd.openxmlformats-officedocument.presentationml.presentation'],
]);

/** What a request asks for. */
export interface Wanted {
  /** Its path, as it was sent. */
  path: string;
  /** Its query, with the `?`. */
  query: string;
  /** The output file that it names. Null outside the base path. */
  file: string | null;
}

/** Reads the URL of a request. The file is only ever looked up among routes, never on disk. */
export function wantedBy({ url = '/' }: IncomingMessage, basePath: string): Wanted {
  const mark = url.indexOf('?');
  const path = mark < 0 ? url : url.slice(0, mark);
  const decoded = path.includes('%') ? decodePath(path) : path;
  const base = basePath.includes('%') ? decodePath(basePath) : basePath;
  const file = decoded.startsWith(base) ? outputFileOf(decoded.slice(base.length - 1)) : null;
  return { path, query: mark < 0 ? '' : url.slice(mark), file };
}

/** The `Content-Type` of an output file. */
export function contentTypeOf(file: string): string {
  const extension = extensionOf(file);
  const known = MORE_TYPES.get(extension) ?? (extension === '' ? 'text/plain' : lookup(extension));
  const type = typeof known === 'string' ? known : 'application/octet-stream';
  return /^text\/|[/+](?:json|xml)$/.test(type) ? `${type}; charset=utf-8` : type;
}

/** The other URLs that a host would send a request on to: the base path from the root, and a folder's slash. */
export async function redirectFor(
  { path, query, file }: Wanted,
  basePath: string,
  hasFile: (file: string) => boolean | Promise<boolean>,
): Promise<string | null> {
  if (file === null) return path === '/' || `${path}/` === basePath ? basePath + query : null;
  return !path.endsWith('/') && (await hasFile(`${file}/index.html`)) ? `${path}/${query}` : null;
}

/** The pages that may answer for a file that is not there: that of its language, and else the site's. */
export function notFoundFilesFor({ file }: Wanted): string[] {
  const language = /^[a-z]{2,3}(?:-\w+)*\//.exec(file ?? '')?.[0];
  return language === undefined ? ['404.html'] : [`${language}404.html`, '404.html'];
}
