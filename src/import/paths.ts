import { posix } from 'node:path';
import { lazyLibrary, loadLibrary, picomatch } from '../base/libraries.ts';
import { fileNameOf, withoutExtension } from '../base/locations.ts';
import type { Data } from '../source/fields.ts';
import { luxon, type PageDate } from '../source/page-date.ts';
import type { Settings } from './settings.ts';

// The parts that the rules of many generators share.

const unidecode = lazyLibrary<(text: string) => string>('unidecode');

/** A folder as it was set, without `./` and a slash at its end. */
export function folderFrom(typed: string): string {
  return posix.normalize(`./${typed.replaceAll('\\', '/')}/`).replace(/\/$/, '');
}

/** A path from a folder on, or null if it lies elsewhere. */
export function below(folder: string, path: string): string | null {
  if (folder === '.' && path !== '.') return /^\.\.(?:\/|$)/.test(path) ? null : path;
  return path === folder ? '' : path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : null;
}

/** The name of a file without its extension. */
export function stemOf(path: string): string {
  return withoutExtension(fileNameOf(path));
}

/** A URL from parts, any of which may be empty. It keeps a slash at its end. */
export function urlFrom(...parts: string[]): string {
  return posix.join('/', ...parts);
}

/** Whether a name in a path starts with `_`. */
export function hasUnderscore(path: string): boolean {
  return /(?:^|\/)_/.test(path);
}

/** A text in Latin letters without accents: `Привет` is `Privet`. */
export function inAscii(text: string): string {
  return /^[ -~]*$/.test(text) ? text : unidecode()(text.normalize('NFKC')).replaceAll('[?]', '');
}

/** A text with a dash for each run of some characters, and none at its ends. */
export function withDashes(text: string, outside: RegExp): string {
  return text.split(outside).join('-').split('-').filter(Boolean).join('-');
}

/** A date in one of luxon's formats, in its own offset unless a zone is named. */
export function formatted(date: PageDate | null, format: string, zone?: string): string {
  if (!date) return '';
  const moment = luxon().DateTime.fromISO(date.iso, { setZone: true, locale: 'en' });
  const inZone = moment.setZone(zone ?? moment.zone);
  return (inZone.isValid ? inZone : moment).toFormat(format);
}

const STRFTIME: Data = {
  Y: 'yyyy',
  y: 'yy',
  m: 'MM',
  '-m': 'M',
  d: 'dd',
  '-d': 'd',
  b: 'LLL',
  B: 'LLLL',
  H: 'HH',
  M: 'mm',
  S: 'ss',
  j: 'ooo',
};

/** A date in a format such as `%Y/%m`. */
export function strftime(date: PageDate | null, format: string, zone?: string): string {
  return format.replace(/%(-?\w)/g, (typed, letter: string) =>
    STRFTIME[letter] ? formatted(date, String(STRFTIME[letter]), zone) : typed,
  );
}

/** A pattern with a value for each `:token` that has one. */
export function filled(pattern: string, values: Readonly<Record<string, string | undefined>>): string {
  const names = Object.keys(values)
    .filter((name) => /^\w+$/.test(name))
    .sort((left, right) => right.length - left.length);
  return pattern.replace(new RegExp(`:(${names.join('|')})`, 'g'), (_, name: string) => values[name] ?? '');
}

/** Matches paths against globs. One that names a folder matches all in it. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  const plain = globs
    .map((glob) => glob.replace(/^\.?\/|\/$/g, ''))
    .filter((glob) => glob !== '' && !/^![^(]/.test(glob));
  const matches = picomatch()(
    plain.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (path) => path !== '' && matches(path);
}

/** Matches paths against the lines of a file like `.gitignore`. */
export function linesMatcher(lines: string): (path: string) => boolean {
  const rules = loadLibrary<typeof import('ignore')>('ignore')().add(lines);
  return (path) => path !== '' && !path.startsWith('../') && rules.ignores(path);
}

/** A regular expression of another language, or null where this one cannot read it. */
export function regExpFrom(source: string, flags = ''): RegExp | null {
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

/** The texts under some keys, at any depth of a menu, in the order written. */
export function targetsIn(menu: Settings, keys: readonly string[]): string[] {
  if (Array.isArray(menu.value)) return menu.items().flatMap((item) => targetsIn(item, keys));
  const entries = menu.entries();
  const isTarget = ([key]: [string, Settings]): boolean => keys.includes(key);
  return [
    ...entries.filter(isTarget).flatMap(([, value]) => value.text() ?? []),
    ...entries.flatMap(([, value]) => targetsIn(value, keys)),
  ];
}
