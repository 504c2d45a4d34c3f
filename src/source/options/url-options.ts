import { posix } from 'node:path';
import { msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { decodePath, encodePath, isExternal, isSafePath } from '../../base/url-paths.ts';
import { commaListOf, flagOf, isData, textOf } from '../fields.ts';
import { OptionError, readText } from './option-values.ts';
import { type Options, PERMALINK_TOKEN, PERMALINK_TOKENS } from './options.ts';

// Readers for the options that control URLs.

/** A base path with a slash at each end, percent-encoded. */
export function normalizeBasePath(path: string): string {
  return encodePath(`/${decodePath(path)}/`.replace(/\/{2,}/g, '/'));
}

export function readBasePath(value: unknown): string {
  const path = value === '' ? '/' : readText(value);
  if (isExternal(path) || !isSafePath(decodePath(path))) throw new OptionError('must be a path such as /blog/.');
  return normalizeBasePath(path);
}

function readPattern(value: unknown): string {
  const pattern = readText(value);
  for (const [, token = ''] of pattern.matchAll(PERMALINK_TOKEN)) {
    if (PERMALINK_TOKENS.includes(token)) continue;
    const known = PERMALINK_TOKENS.map((name) => `:${name}`);
    const remedy = didYouMean(`:${token}`, known, `Use ${known.join(' ')}.`);
    throw new OptionError(msg`has the unknown token ":${token}".${remedy}`);
  }
  if (!isSafePath(pattern)) throw new OptionError('points outside the site. Remove any ".." and backslashes.');
  return pattern;
}

/** Normalizes a path relative to the content folder. The content folder itself is the empty string. */
function plainSourcePath(typed: string): string {
  return posix.normalize(`./${typed.normalize('NFC').replaceAll('\\', '/')}/`).replace(/^\.\/$|\/$/, '');
}

function textPairsOf(value: unknown, example: string): [string, string][] {
  if (!isData(value)) throw new OptionError(`must contain keys with values, such as ${example}.`);
  return Object.entries(value).map(([key, given]) => {
    const text = typeof given === 'boolean' ? null : textOf(given);
    if (text === null) throw new OptionError(`needs a string for "${key}", as in ${example}.`, key);
    return [key, text];
  });
}

function requirePath(typed: string, key: string): string {
  if (!isExternal(typed) && !/[?#]/.test(typed) && isSafePath(decodePath(typed))) return typed;
  const remedy = 'Write a path such as /about/, with no host, query or "..".';
  throw new OptionError(`has "${typed}", which is not a path in the site. ${remedy}`, key);
}

export function readPermalinks(value: unknown): Options['permalinks'] {
  if (!isData(value)) return readPattern(value);
  const pairs = textPairsOf(value, '{ blog: /:year/:slug/ }');
  return Object.fromEntries(pairs.map(([folder, pattern]) => [plainSourcePath(folder), readPattern(pattern)]));
}

export function readUrls(value: unknown): Options['urls'] {
  const pairs = textPairsOf(value, '{ about.md: /about.html }');
  return Object.fromEntries(pairs.map(([path, url]) => [plainSourcePath(path), requirePath(url, path)]));
}

export function readRedirects(value: unknown): Options['redirects'] {
  const pairs = textPairsOf(value, '{ /old/: new.md }');
  for (const [old, target] of pairs) {
    const stars = requirePath(old, old).split('*').length - 1;
    if (stars > 0 && (stars > 1 || !/^\/[^*]*\*[^*]*$/.test(target)))
      throw new OptionError(`needs exactly one * in "${old}" and one in its target, as in { /old/*: /new/* }.`, old);
  }
  return Object.fromEntries(pairs);
}

/** Always returns a map, even for a list. */
export function readStatic(value: unknown): Options['static'] {
  if (!isData(value)) return Object.fromEntries(commaListOf(value).map((folder) => [folder, '/']));
  const pathOf = (folder: string): string | false =>
    flagOf(value[folder]) !== false && requirePath(textOf(value[folder]) ?? '/', folder);
  return Object.fromEntries(Object.keys(value).map((folder) => [folder, pathOf(folder)]));
}
