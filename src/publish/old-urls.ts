import { readFileSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { extensionOf, realLocation } from '../base/locations.ts';
import { at, failure, type Place, type Problem } from '../base/problems.ts';
import { explain } from '../base/system-errors.ts';
import { decodePath, outputFileOf, splitUrl } from '../base/url-paths.ts';
import { decodeEntities } from '../markdown/html/html-text.ts';
import { decodeText, lineCounter } from '../source/files/decode.ts';
import { isFolder, readBytes, statsOf } from '../source/files/read.ts';
import { filesInside } from '../source/files/scan.ts';
import { urlOfFile } from './route-claims.ts';

/** A URL of an old site, as a path that may start with the base path. */
export interface OldUrl extends Place {
  url: string;
  /** Its query with the `?`, if it has one. */
  query?: string;
  /** Its file, if it comes from an output folder. */
  location?: string;
  /** The full URL, if it comes from a sitemap. */
  inSitemap?: string;
}

/** Files that only the old theme used, so nobody links to them. */
const THEME_FILES = new Set(['.css', '.js', '.mjs', '.map', '.woff', '.woff2', '.ttf', '.otf', '.eot', '.gz', '.br']);

/** The limit of the sitemap protocol. */
const MAX_SITEMAP_BYTES = 50 << 20;
const REMEDY = 'Specify a sitemap, a list of URLs or the old output folder.';

/** Whether a path is standard input or a pipe, and so can only be read once. */
export function isPipe(path: string): boolean {
  return path === '/dev/stdin' || (statsOf(path)?.isFIFO() ?? false);
}

function readList(path: string): Buffer {
  if (!isPipe(path)) return readBytes({ path, label: path, location: resolve(path) });
  try {
    // Standard input may be a socket, which cannot be opened by name.
    return readFileSync(path === '/dev/stdin' ? 0 : path);
  } catch (thrown) {
    throw failure('read-failed', at(path), `cannot be read: ${explain(thrown)}`);
  }
}

function unzipped(path: string, bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_SITEMAP_BYTES });
  } catch {
    throw failure('read-failed', at(path), 'cannot be unpacked. Unpack it yourself, and specify the unpacked file.');
  }
}

function urlsOfFolder(folder: string): OldUrl[] {
  return filesInside(realLocation(resolve(folder)))
    .filter(({ path }) => !THEME_FILES.has(extensionOf(path)) && !/(?:^|\/)page\/1\/index\.html$/.test(path))
    .map((file) => ({ ...at(folder), url: urlOfFile(file.path), location: file.location }));
}

/** The decoded path of a URL, which may have a host. */
export function pathOfUrl(typed: string): string {
  return decodePath(splitUrl(`/${typed.replace(/^(?:https?:)?\/\/[^/]*/i, '')}`).path).replace(/\/{2,}/g, '/');
}

/** A sitemap index lists URLs. Each is looked up next to the index, by its whole path and then by shorter ones. */
function urlsOfSitemap(file: string, text: string, seen: Map<string, string>): OldUrl[] {
  const lineOf = lineCounter(text, 1);
  const urls = [...text.matchAll(/<loc>\s*(?:<!\[CDATA\[)?(.*?)(?:\]\]>)?\s*<\/loc>/g)].map((match) => ({
    ...at(file, lineOf(match.index)),
    url: pathOfUrl(decodeEntities(match[1] ?? '')),
    query: splitUrl(match[1] ?? '').query,
    inSitemap: match[1],
  }));
  if (!text.includes('<sitemapindex')) return urls;
  return urls.flatMap(({ url, path, line }) => {
    const names = url.split('/');
    const found = names
      .map((_, start) => posix.join(dirname(file), ...names.slice(start)))
      .find((each) => statsOf(each)?.isFile());
    if (found !== undefined && !seen.has(resolve(found))) return readOldUrls(found, seen.set(resolve(found), url));
    // A file that was read for another URL only has the same name, as the index itself may.
    if (found !== undefined && seen.get(resolve(found)) === url) return [];
    throw failure(
      'invalid-argument',
      { path, line },
      `the sitemap ${url} was not found on disk. Download it to the same path, relative to the folder of this file.`,
    );
  });
}

/** The URLs in an output folder, a sitemap or a list. `seen` maps each sitemap file read so far to its URL. */
export function readOldUrls(path: string, seen = new Map([[resolve(path), '']])): OldUrl[] {
  if (/^https?:\/\//i.test(path))
    throw failure(
      'invalid-argument',
      at(path),
      'gen does not download URLs. Save the sitemap to a file, and specify that file.',
    );
  if (!statsOf(path)) throw failure('invalid-argument', at(path), `no such file or folder. ${REMEDY}`);
  const urlsOfLine = (line: string, index: number): OldUrl[] =>
    /^\s*(?:#|$)/.test(line)
      ? []
      : [{ ...at(path, index + 1), url: pathOfUrl(line.trim()), query: splitUrl(line.trim()).query }];
  const urlsOfText = (text: string): OldUrl[] =>
    /^\s*</.test(text) ? urlsOfSitemap(path, text, seen) : text.split('\n').flatMap(urlsOfLine);
  const urls = isFolder(path) ? urlsOfFolder(path) : urlsOfText(decodeText(unzipped(path, readList(path))));
  if (urls.length === 0 && seen.size === 1) throw failure('invalid-argument', at(path), `contains no URLs. ${REMEDY}`);
  return urls;
}

/** A path without the base path, if it has that. */
export function withoutBasePath(url: string, basePath: string): string {
  const base = decodePath(basePath);
  return `${url}/`.startsWith(base) ? url.slice(base.length - 1) || '/' : url;
}

/** A page's path without its ending. Hosts serve `/a` from `/a/index.html` and from `/a.html`. */
export function barePathOf(url: string): string {
  return url.replace(/(?:\/index)?\.html?$|\/$/, '');
}

/** The old URLs that none of the output files serves. */
export function lostUrls(urls: readonly OldUrl[], files: ReadonlySet<string>, basePath: string): OldUrl[] {
  const published = new Set([...files].map((file) => file.normalize('NFC')));
  const isServed = (path: string): boolean =>
    published.has(outputFileOf(path)) || published.has(outputFileOf(`${path}/`));
  return urls.filter(({ url }) => !isServed(url) && !isServed(withoutBasePath(url, basePath)));
}

/** The warning for one of those. */
export function lostUrlProblem({ url, path, line }: OldUrl): Problem {
  return { code: 'lost-url', severity: 'warning', path, line, message: `${url} would be lost.` };
}
