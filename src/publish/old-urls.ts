import { dirname, join, resolve } from 'node:path';
import { extensionOf, realLocation } from '../base/locations.ts';
import { at, failure, type Place, type Problem } from '../base/problems.ts';
import { decodePath, outputFileOf, splitUrl } from '../base/url-paths.ts';
import { decodeEntities } from '../markdown/html/html-text.ts';
import { decodeText, lineCounter } from '../source/files/decode.ts';
import { isFolder, readBytes, statsOf } from '../source/files/read.ts';
import { scanFolder } from '../source/files/scan.ts';
import { urlOfFile } from './route-claims.ts';

/** A URL of an old site, as a path that may start with the base path. */
export interface OldUrl extends Place {
  url: string;
}

/** What only the old theme asked for. */
const OF_THEME = new Set(['.css', '.js', '.mjs', '.map', '.woff', '.woff2', '.ttf', '.otf', '.eot', '.gz', '.br']);

function urlsOfFolder(folder: string): OldUrl[] {
  const location = realLocation(resolve(folder));
  return scanFolder({ location, label: '.' }, { allowedFolders: [location] })
    .files.filter(({ path }) => !OF_THEME.has(extensionOf(path)) && !/(?:^|\/)page\/1\/index\.html$/.test(path))
    .map(({ path }) => ({ ...at(folder), url: urlOfFile(path) }));
}

function pathOf(typed: string): string {
  return decodePath(splitUrl(`/${typed.replace(/^(?:https?:)?\/\/[^/]*/i, '')}`).path).replace(/\/{2,}/g, '/');
}

/** An index names its sitemaps by URL, and each is looked for at any end of its path, beside the index. */
function urlsOfSitemap(file: string, text: string, seen: Set<string>): OldUrl[] {
  const lineOf = lineCounter(text, 1);
  const urls = [...text.matchAll(/<loc>\s*(?:<!\[CDATA\[)?(.*?)(?:\]\]>)?\s*<\/loc>/g)].map((match) => ({
    ...at(file, lineOf(match.index)),
    url: pathOf(decodeEntities(match[1] ?? '')),
  }));
  if (!text.includes('<sitemapindex')) return urls;
  return urls.flatMap(({ url, ...place }) => {
    const names = url.split('/');
    const found = names
      .map((_, start) => join(dirname(file), ...names.slice(start)))
      .find((each) => statsOf(each)?.isFile());
    if (found === undefined || seen.has(resolve(found)))
      throw failure(
        'invalid-argument',
        place,
        `the sitemap ${url} is not here. Save it at that path beside this file.`,
      );
    return readOldUrls(found, seen);
  });
}

/** The URLs of an output folder, a sitemap, or a list with one on each line. */
export function readOldUrls(path: string, seen = new Set<string>()): OldUrl[] {
  if (/^https?:\/\//i.test(path))
    throw failure('invalid-argument', at(path), 'gen fetches nothing. Save the sitemap, and name that file.');
  if (!statsOf(path))
    throw failure(
      'invalid-argument',
      at(path),
      'no such file or folder. Name a sitemap, a list of URLs or the old output folder.',
    );
  const text = isFolder(path) ? null : decodeText(readBytes({ path, label: path, location: resolve(path) }));
  const ofLine = (line: string, index: number): OldUrl[] =>
    /^\s*(?:#|$)/.test(line) ? [] : [{ ...at(path, index + 1), url: pathOf(line.trim()) }];
  const urls =
    text === null
      ? urlsOfFolder(path)
      : /^\s*</.test(text)
        ? urlsOfSitemap(path, text, seen.add(resolve(path)))
        : text.split('\n').flatMap(ofLine);
  if (urls.length === 0 && seen.size <= 1)
    throw failure(
      'invalid-argument',
      at(path),
      'holds no URL. Name a sitemap, a list of URLs or the old output folder.',
    );
  return urls;
}

/** A warning for each old URL that none of some output files answers. */
export function lostUrls(urls: readonly OldUrl[], files: ReadonlySet<string>, basePath: string): Problem[] {
  const base = decodePath(basePath);
  const published = new Set([...files].map((file) => file.normalize('NFC')));
  const isAnswered = (path: string): boolean =>
    published.has(outputFileOf(path)) || published.has(outputFileOf(`${path}/`));
  return urls
    .filter(({ url }) => !isAnswered(url) && !(`${url}/`.startsWith(base) && isAnswered(url.slice(base.length - 1))))
    .map(({ url, ...place }) => ({
      code: 'lost-url',
      severity: 'warning',
      ...place,
      message: `${url} would be lost.`,
    }));
}
