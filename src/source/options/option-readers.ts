import { extensionOf } from '../../base/locations.ts';
import { msg } from '../../base/messages.ts';
import { ERROR_CODES, PROBLEM_CODES } from '../../base/problem-codes.ts';
import { type Problems, SEVERITIES } from '../../base/problems.ts';
import { didYouMean, nearestNames } from '../../base/suggest.ts';
import { commaListOf, type Data, flagOf, isData, textOf, textsOf } from '../fields.ts';
import { languageCodeOf } from '../languages.ts';
import { MARKDOWN_EXTENSIONS } from '../names.ts';
import { luxon } from '../page-date.ts';
import { OptionError, type PlaceOfOption, readText } from './option-values.ts';
import type { ImageOptions, Options } from './options.ts';
import { DEFAULT_IMAGES, IMAGE_FORMATS, MARKDOWN_SWITCHES, META_KEYS, PERMALINK_TOKEN } from './options.ts';
import { readBasePath, readPermalinks, readRedirects, readStatic, readUrls } from './url-options.ts';

const RENAMABLE_KEYS = ['title', 'linkTitle', 'description', 'date', 'updated', 'author', 'tags', 'cover', 'order'];

function readFlag(value: unknown): boolean {
  const flag = flagOf(value);
  if (flag === null) throw new OptionError('must be true or false.');
  return flag;
}

function readPageSize(value: unknown): number {
  const size = Number(textOf(value));
  if (!Number.isInteger(size) || size < 1) throw new OptionError('must be a whole number, 1 or more.');
  return size;
}

function readTimezone(value: unknown): string {
  const zone = readText(value);
  const { type, isValid } = luxon().Info.normalizeZone(zone);
  if (!isValid || type === 'system')
    throw new OptionError(`has the unknown time zone "${zone}". Use a name such as Europe/Berlin.`);
  return zone;
}

/** A list of globs, or a text with commas between them. */
export function readGlobs(value: unknown): string[] {
  return commaListOf(typeof value === 'string' && value.includes('{') ? [value] : value);
}

function readNewPosts(value: unknown): string {
  const folder = readText(value).replaceAll('\\', '/');
  const unknown = folder.match(PERMALINK_TOKEN)?.find((token) => token !== ':year' && token !== ':month');
  if (unknown) throw new OptionError(`has the unknown token "${unknown}". Use :year and :month.`);
  if (folder.split('/').includes('..')) throw new OptionError('points outside the content folder. Remove the "..".');
  return folder;
}

function readSwitches(value: unknown): Options['markdown'] {
  if (!isData(value)) throw new OptionError('must map extension names to true or false, such as { comments: false }.');
  const names = Object.keys(MARKDOWN_SWITCHES);
  return Object.fromEntries(
    Object.entries(value).map(([name, isOn]) => {
      if (!names.includes(name))
        throw new OptionError(
          msg`has the unknown key "${name}".${didYouMean(name, names, `Valid keys: ${names.join(', ')}.`)}`,
          name,
        );
      if (flagOf(isOn) === null) throw new OptionError(`needs true or false for "${name}".`);
      return [name, flagOf(isOn)];
    }),
  );
}

function readMacros(value: unknown): Options['macros'] {
  if (!isData(value) || Object.values(value).some((text) => textOf(text) === null)) {
    throw new OptionError(`must map macro names to TeX, such as { RR: '\\mathbb{R}' }.`);
  }
  return Object.fromEntries(Object.entries(value).map(([name, text]) => [name.replace(/^\\?/, '\\'), String(text)]));
}

/** For a map, such as `{ author: authors }`, the values are used. */
function readTaxonomies(value: unknown): string[] {
  const names = [...new Set(commaListOf(isData(value) ? Object.values(value) : value))];
  const wrong = names.find((name) => !/^\p{L}[\p{L}\p{N}_-]*$/u.test(name) || /^(?:archive|assets)$/i.test(name));
  if (wrong === undefined) return names;
  throw new OptionError(`cannot contain "${wrong}". List front matter keys, such as [authors, categories].`);
}

function readKeys(value: unknown): Options['keys'] {
  if (!isData(value))
    throw new OptionError('must map front matter keys to alternative names, such as { date: pubDate }.');
  const unknown = Object.keys(value).find((key) => !RENAMABLE_KEYS.includes(key));
  if (unknown === undefined)
    return Object.fromEntries(Object.entries(value).map(([key, names]) => [key, commaListOf(names)]));
  const remedy = didYouMean(unknown, RENAMABLE_KEYS, `Valid keys: ${RENAMABLE_KEYS.join(', ')}.`);
  throw new OptionError(msg`has the unknown key "${unknown}".${remedy}`, unknown);
}

function readOrder(value: unknown): string[] {
  if (Array.isArray(value) && !value.flat(9).some(isData)) return textsOf(value);
  throw new OptionError('must be a list of source paths, such as [intro.md, guide].');
}

/** The entries are checked when the site is loaded, where each has its line. */
function readNav(value: unknown): Options['nav'] {
  if (Array.isArray(value) || (typeof value === 'string' && MARKDOWN_EXTENSIONS.has(extensionOf(value)))) return value;
  throw new OptionError('must be a list, with "- " before each entry, or a Markdown file such as SUMMARY.md.');
}

function readCascade(value: unknown): Options['cascade'] {
  const cascades = [value].flat();
  if (!cascades.every(isData)) throw new OptionError('must be a list of front matter maps, such as [{ page: true }].');
  // A target that is not understood would apply the keys to every page.
  for (const key of cascades.flatMap(Object.keys).filter((each) => !/^_?target$/.test(each))) {
    const isMisspelt = isData(cascades.find((each) => key in each)?.[key]) && nearestNames(key, ['target']).length > 0;
    if (!isMisspelt && !/^(?:path|scope)$/i.test(key)) continue;
    throw new OptionError(
      `cannot have the key "${key}". Select the pages with "target", as in { page: true, target: { path: "/guide/**" } }.`,
      key,
    );
  }
  const isGlobs = (target: unknown): boolean =>
    isData(target) &&
    Object.entries(target).every(([key, glob]) => /^(?:path|kind|environment)$/.test(key) && textOf(glob) !== null);
  if (cascades.every(({ _target = {}, target = _target }) => isGlobs(target))) return cascades;
  throw new OptionError('needs one glob for "path" or "kind" in each target, such as { path: "/guide/**" }.');
}

function readImages(value: unknown): Options['images'] {
  if (!isData(value)) return readFlag(value) && DEFAULT_IMAGES;
  const { widths = DEFAULT_IMAGES.widths, format = DEFAULT_IMAGES.format, quality = null, location, ...rest } = value;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) {
    const remedy = didYouMean(
      unknown,
      [...Object.keys(DEFAULT_IMAGES), 'location'],
      'Valid keys: widths, format, quality, location.',
    );
    throw new OptionError(msg`has the unknown key "${unknown}".${remedy}`, unknown);
  }
  if (location !== undefined && location !== 'keep' && location !== 'remove')
    throw new OptionError('needs keep or remove as its "location".');
  if (location !== undefined && Object.keys(value).length === 1) return { location };
  const isWithin = (number: number, most: number): boolean => Number.isInteger(number) && number >= 1 && number <= most;
  const numbers = commaListOf(widths).map(Number);
  numbers.sort((left, right) => left - right);
  if (numbers.length === 0 || !numbers.every((width) => isWithin(width, 16_000)))
    throw new OptionError('needs "widths" in pixels, such as [480, 960].');
  const known = imageFormatOf(format);
  if (known === undefined) throw new OptionError(`needs one of ${IMAGE_FORMATS.join(', ')} as its "format".`);
  if (quality !== null && !isWithin(Number(quality), 100)) throw new OptionError('needs a "quality" from 1 to 100.');
  return { widths: [...new Set(numbers)], format: known, quality: quality === null ? null : Number(quality), location };
}

/** Normalizes a format name such as `JPG`. */
export function imageFormatOf(typed: unknown): ImageOptions['format'] | undefined {
  return IMAGE_FORMATS.find((name) => name === textOf(typed)?.toLowerCase().replace('jpg', 'jpeg'));
}

function readLanguages(value: unknown): Options['languages'] {
  const languages: Record<string, Data> = {};
  const entries = isData(value) ? Object.entries(value) : commaListOf(value).map((code) => [code, null] as const);
  for (const [typed, keys] of entries) {
    const code = languageCodeOf(typed);
    if (code === null)
      throw new OptionError(`has "${typed}", which is not a language code. Use a code such as de, pt-BR or zh-CN.`);
    if (code in languages) throw new OptionError(`has "${code}" twice. Merge the two entries.`);
    if (keys !== null && !isData(keys))
      throw new OptionError(`needs a map of site settings for "${typed}", such as { title: Notizen }, or {}.`);
    languages[code] = keys ?? {};
  }
  return languages;
}

function readProblemLevels(value: unknown): Options['problems'] {
  if (!isData(value)) throw new OptionError('must map problem codes to severities, such as { broken-anchor: off }.');
  const levels = Object.entries(value).map(([code, typed]) => {
    const level = flagOf(typed) === false ? 'off' : textOf(typed)?.toLowerCase();
    if (!PROBLEM_CODES.some((known) => known === code)) {
      const remedy = didYouMean(code, PROBLEM_CODES, '"gen check --verbose" shows the code of each problem.');
      throw new OptionError(msg`has the unknown code "${code}".${remedy}`, code);
    }
    if (level !== 'off' && !SEVERITIES.some((severity) => severity === level))
      throw new OptionError(`needs off, hint, warning or error for "${code}".`, code);
    if (level !== 'error' && ERROR_CODES.some((known) => known === code))
      throw new OptionError(
        `cannot lower the severity of "${code}", which is always an error. Remove that line.`,
        code,
      );
    return [code, level];
  });
  return Object.fromEntries(levels);
}

const READERS: { [Key in keyof Options]: (value: unknown) => Options[Key] } = {
  content: readText,
  theme: readText,
  out: readText,
  basePath: readBasePath,
  relative: readFlag,
  permalinks: readPermalinks,
  urls: readUrls,
  redirects: readRedirects,
  static: readStatic,
  timezone: readTimezone,
  ignore: readGlobs,
  gitignore: readFlag,
  dataFiles: readGlobs,
  gitDates: readFlag,
  newPosts: readNewPosts,
  markdown: readSwitches,
  macros: readMacros,
  taxonomies: readTaxonomies,
  order: readOrder,
  nav: readNav,
  cascade: readCascade,
  languages: readLanguages,
  images: readImages,
  problems: readProblemLevels,
  pageSize: readPageSize,
  folderTags: readFlag,
  keys: readKeys,
  html: readFlag,
  minify: readFlag,
  highlight: readFlag,
  search: readFlag,
  graph: readFlag,
};

export const OPTION_NAMES = Object.keys(READERS) as (keyof Options)[];

/** Validates the options from a file or a caller. Invalid ones are reported and omitted. */
export function readOptions(given: Data, placeOf: PlaceOfOption, problems: Problems): Partial<Options> {
  const options: Data = {};
  for (const [key, value] of Object.entries(given)) {
    const name = OPTION_NAMES.find((known) => known.toLowerCase() === key.toLowerCase());
    if (name === undefined && META_KEYS.has(key)) {
      const message = `"${key}" is a site setting, not an option. Move it to the top level of meta.yaml, outside "gen:".`;
      problems.warn('unknown-option', placeOf(key), message);
    } else if (name === undefined) {
      const message = msg`unknown option "${key}".${didYouMean(key, OPTION_NAMES, 'Remove it.')}`;
      problems.warn('unknown-option', placeOf(key), message);
    } else if (value !== null && value !== undefined) {
      try {
        options[name] = READERS[name](value);
      } catch (thrown) {
        if (!(thrown instanceof OptionError)) throw thrown;
        problems.error('invalid-option', placeOf(key, thrown.key), msg`option "${name}" ${thrown.original}`);
      }
    }
  }
  return options;
}
