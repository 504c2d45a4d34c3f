import { posix } from 'node:path';
import { lazyLibrary, loadLibrary, picomatch } from '../base/libraries.ts';
import { fileNameOf, withoutExtension } from '../base/locations.ts';
import { parseDate } from '../source/dates.ts';
import { luxon, type PageDate } from '../source/page-date.ts';
import type { Settings } from './settings.ts';

// Path, URL, slug and date helpers that the importers share.

type Tokens = Readonly<Record<string, string | undefined>>;

const unidecode = lazyLibrary<(text: string) => string>('unidecode');

/** Normalizes a folder from a config: `./docs/` becomes `docs`. */
export function cleanFolder(typed: string): string {
  return posix.normalize(`./${typed.replaceAll('\\', '/')}/`).replace(/\/$/, '');
}

/** A path relative to a folder, or null if it is outside that folder. */
export function subpath(folder: string, path: string): string | null {
  if (folder === '.' && path !== '.') return /^\.\.(?:\/|$)/.test(path) ? null : path;
  return path === folder ? '' : path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : null;
}

/** Whether a path is a folder, or is inside it. */
export function isInside(folder: string, path: string): boolean {
  return subpath(folder, path) !== null;
}

/** The path that ends at each of some names: `a` and `a/b` for `['a', 'b']`. */
export function prefixesOf(names: readonly string[]): string[] {
  return names.map((_, index) => names.slice(0, index + 1).join('/'));
}

/** A file name without its folder and extension. */
export function stemOf(path: string): string {
  return withoutExtension(fileNameOf(path));
}

/** Joins parts, which may be empty, into a root-relative URL. A trailing slash is kept. */
export function joinUrl(...parts: string[]): string {
  return posix.join('/', ...parts);
}

/** Adds a leading slash to a relative URL. */
export function fromRoot(url: string | undefined): string | undefined {
  return url?.replace(/^(?!\w+:|\/)/, '/');
}

/** A path as a value of the option `urls`, where `%`, `?` and `#` would mean something else. */
export function escapeUrlPath(path: string): string {
  return path.replace(/[%?#]/g, encodeURIComponent);
}

/** Whether any segment of a path starts with `_`. */
export function hasUnderscore(path: string): boolean {
  return /(?:^|\/)_/.test(path);
}

/** Transliterates to ASCII: `Привет` becomes `Privet`. */
export function toAscii(text: string): string {
  return /^[ -~]*$/.test(text) ? text : unidecode()(text.normalize('NFKC')).replaceAll('[?]', '');
}

/** The letters and digits of a name, which every way to make a slug keeps: `Café au lait` becomes `cafeaulait`. */
export function nameKeyOf(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Whether a URL has a host that others can reach. */
export function isPublicUrl(url: string): boolean {
  return /^https?:\/\/(?!localhost\b|127\.|0\.0\.)./.test(url) && URL.canParse(url);
}

/** Replaces each run of separators with one dash, and trims dashes from both ends. */
export function dasherize(text: string, separator: RegExp): string {
  return text.split(separator).join('-').split('-').filter(Boolean).join('-');
}

/** Parses a date, as UTC unless it has an offset. Returns null if it is missing or invalid. */
export function tryDate(text = ''): PageDate | null {
  const date = parseDate(text, null);
  return typeof date === 'string' ? null : date;
}

/** Formats a date with a luxon format, in the date's own offset unless a zone is given. */
export function formatDate(date: PageDate | null, format: string, zone?: string): string {
  if (!date) return '';
  const moment = luxon().DateTime.fromISO(date.iso, { setZone: true, locale: 'en' });
  const inZone = moment.setZone(zone ?? moment.zone);
  return (inZone.isValid ? inZone : moment).toFormat(format);
}

/** The permalink tokens that several generators have in common, each with its luxon format. */
export const DATE_TOKENS: Tokens = { year: 'yyyy', month: 'MM', i_month: 'M', day: 'dd', i_day: 'd' };
export const TIME_TOKENS: Tokens = { hour: 'HH', minute: 'mm', second: 'ss' };

/** The value of each token for one date. */
export function dateTokens(formats: Tokens, date: PageDate | null, zone?: string): Tokens {
  return Object.fromEntries(
    Object.entries(formats).map(([token, format = '']) => [token, formatDate(date, format, zone)]),
  );
}

const STRFTIME: Tokens = {
  ...{ Y: 'yyyy', y: 'yy', m: 'MM', '-m': 'M', b: 'LLL', B: 'LLLL', d: 'dd', '-d': 'd', j: 'ooo' },
  ...{ H: 'HH', M: 'mm', S: 'ss' },
};

/** Formats a date with a format such as `%Y/%m`. */
export function strftime(date: PageDate | null, format: string, zone?: string): string {
  return format.replace(/%(-?\w)/g, (typed, letter: string) =>
    STRFTIME[letter] ? formatDate(date, STRFTIME[letter], zone) : typed,
  );
}

/** Replaces each known `:token` of a permalink pattern with its value. */
export function expandTokens(pattern: string, values: Tokens): string {
  const names = Object.keys(values)
    .filter((name) => /^\w+$/.test(name))
    .sort((left, right) => right.length - left.length);
  return pattern.replace(new RegExp(`:(${names.join('|')})`, 'g'), (_, name: string) => values[name] ?? '');
}

/** Whether a pattern has a `:token` that `expandTokens` would leave, so that the URL is not known. */
export function hasUnknownToken(pattern: string, values: Tokens): boolean {
  const blanks = Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, '']])),
  );
  return /:\w/.test(expandTokens(pattern, blanks));
}

/** The URL of a page that is a file in a folder of routes: `/a/` for `a.tsx` and `a/index.tsx`, `/a.xml` for `a.xml.ts`. */
export function routeOf(path: string): string {
  const stem = withoutExtension(path).replace(/(?:^|\/)index$/, '');
  return /\.[a-z]+$/.test(stem) ? joinUrl(stem) : joinUrl(stem, '/');
}

/** Matches paths against globs. A glob that matches a folder also matches everything in it. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  const trimmed = globs.map((glob) => glob.replace(/^\.?\/|\/$/g, ''));
  const patterns = trimmed.flatMap((glob) => (glob === '' || /^![^(]/.test(glob) ? [] : [glob, `${glob}/**`]));
  const matches = picomatch()(patterns, { dot: true });
  return (path) => path !== '' && matches(path);
}

/** Matches paths against rules in `.gitignore` syntax. */
export function gitignoreMatcher(lines: string): (path: string) => boolean {
  const rules = loadLibrary<typeof import('ignore')>('ignore')().add(lines);
  return (path) => path !== '' && !path.startsWith('../') && rules.ignores(path);
}

/** Compiles a regular expression from Go or Python. Returns null if JavaScript rejects it. */
export function tryRegExp(source: string, flags = ''): RegExp | null {
  const plain = source
    .replace(/^\(\?[a-z]+\)/, '')
    .replaceAll('\\A', '^')
    .replace(/\\[Zz]/g, () => '$');
  try {
    return new RegExp(plain, flags);
  } catch {
    return null;
  }
}

/** The string values of some keys, at any depth of a menu, in document order. */
export function targetsIn(menu: Settings, keys: readonly string[]): string[] {
  if (Array.isArray(menu.value)) return menu.items().flatMap((item) => targetsIn(item, keys));
  const entries = menu.entries();
  const own = entries.flatMap(([key, value]) => (keys.includes(key) ? (value.text() ?? []) : []));
  return [...own, ...entries.flatMap(([, value]) => targetsIn(value, keys))];
}
