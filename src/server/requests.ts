import type { IncomingMessage } from 'node:http';
import { lookup } from 'mrmime';
import { extensionOf } from '../base/locations.ts';
import { decodePath, outputFileOf } from '../base/url-paths.ts';

const EXTRA_MIME_TYPES = new Map([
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

/** The parsed URL of a request. */
export interface RequestTarget {
  /** The path as it was sent, still percent-encoded. */
  path: string;
  /** Its query, with the `?`. */
  query: string;
  /** The output file that it refers to. Null outside the base path. */
  file: string | null;
}

/** Parses the URL of a request. The file is only looked up in the route table, never on disk. */
export function parseRequestTarget({ url = '/' }: Pick<IncomingMessage, 'url'>, basePath: string): RequestTarget {
  const queryStart = url.indexOf('?');
  const path = queryStart < 0 ? url : url.slice(0, queryStart);
  const decoded = path.includes('%') ? decodePath(path) : path;
  const base = basePath.includes('%') ? decodePath(basePath) : basePath;
  const file = decoded.startsWith(base) ? outputFileOf(decoded.slice(base.length - 1)) : null;
  return { path, query: queryStart < 0 ? '' : url.slice(queryStart), file };
}

/** The `Content-Type` of an output file. */
export function contentTypeOf(file: string): string {
  const extension = extensionOf(file);
  const known = EXTRA_MIME_TYPES.get(extension) ?? (extension === '' ? 'text/plain' : lookup(extension));
  const type = typeof known === 'string' ? known : 'application/octet-stream';
  return /^text\/|[/+](?:json|xml)$/.test(type) ? `${type}; charset=utf-8` : type;
}

/** The redirect that a static host would send: from `/` to the base path, or to add a folder's trailing slash. */
export async function redirectFor(
  { path, query, file }: RequestTarget,
  basePath: string,
  hasFile: (file: string) => boolean | Promise<boolean>,
): Promise<string | null> {
  if (file === null) return path === '/' || `${path}/` === basePath ? basePath + query : null;
  return !path.endsWith('/') && (await hasFile(`${file}/index.html`)) ? `${path}/${query}` : null;
}

/** The 404 pages to try for a missing file: its language's first, then the site's. */
export function notFoundFilesFor({ file }: RequestTarget): string[] {
  const language = /^[a-z]{2,3}(?:-\w+)*\//.exec(file ?? '')?.[0];
  return language === undefined ? ['404.html'] : [`${language}404.html`, '404.html'];
}
