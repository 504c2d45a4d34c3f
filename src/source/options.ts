import type { Place, Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { decodePath, encodePath, isExternal, isSafePath } from '../base/url-paths.ts';
import { commaListOf, type Data, flagOf, isData, textOf } from './fields.ts';
import { luxon } from './page-date.ts';

/** The parts of Markdown that have a switch, and whether each is on by itself. */
export const MARKDOWN_SWITCHES = {
  math: true,
  diagrams: true,
  components: true,
  embeds: true,
  comments: true,
  attributes: true,
  definitions: true,
  marks: true,
  emoji: true,
  cjk: true,
  typography: false,
  breaks: false,
  inlineTags: false,
  escapes: false,
} as const;

/** The name of such a part. */
export type MarkdownSwitch = keyof typeof MARKDOWN_SWITCHES;

/** The options that stand under `gen:` in `meta.yaml`. */
export interface Options {
  /** The content folder. */
  content: string | null;
  /** The theme's folder, or the name of an installed package. */
  theme: string | null;
  /** The output folder. */
  out: string | null;
  /** Where the site is hosted, such as `/blog/`. */
  basePath: string | null;
  /** Makes links relative, so that the site opens from `file://`. */
  relative: boolean;
  /** The URL pattern of posts. */
  permalinks: string;
  /** The zone of times that name none. */
  timezone: string | null;
  /** Globs of content to leave out. */
  ignore: readonly string[];
  /** Leaves out what git ignores. Null does so only where the content is the site folder itself. */
  gitignore: boolean | null;
  /** The folder that `gen create` writes to, from the content folder. It may hold `:year` and `:month`. */
  newPosts: string | null;
  /** Switches parts of Markdown on or off, by name. */
  markdown: Readonly<Partial<Record<MarkdownSwitch, boolean>>>;
  /** TeX macros for every formula, by name with its backslash. */
  macros: Readonly<Record<string, string>>;
  /** The default size of a page in `paginate`. */
  pageSize: number;
  /** Makes a post's folder name its first tag. */
  folderTags: boolean;
  /** False escapes raw HTML in Markdown. */
  html: boolean;
  minify: boolean;
  highlight: boolean;
  /** Publishes a search index. */
  search: boolean;
  /** Publishes `/graph/`. */
  graph: boolean;
}

/** The value of each option that is not set. */
export const DEFAULT_OPTIONS: Readonly<Options> = {
  content: null,
  theme: null,
  out: null,
  basePath: null,
  relative: false,
  permalinks: '/:dir/:slug/',
  timezone: null,
  ignore: [],
  gitignore: null,
  newPosts: null,
  markdown: {},
  macros: {},
  pageSize: 20,
  folderTags: false,
  html: true,
  minify: true,
  highlight: true,
  search: false,
  graph: false,
};

/** Finds the tokens of a `permalinks` pattern. */
export const PERMALINK_TOKEN = /:([a-z]+(?:_[a-z]+)*)/gi;
const PERMALINK_TOKENS = ['dir', 'slug', 'year', 'month', 'mon', 'day', 'title'];

/** Thrown by a reader with what is wrong with an option's value. */
class WrongValue extends Error {}

function readText(value: unknown): string {
  const text = textOf(value);
  if (text === null) throw new WrongValue('must be a text.');
  return text;
}

function readFlag(value: unknown): boolean {
  const flag = flagOf(value);
  if (flag === null) throw new WrongValue('must be true or false.');
  return flag;
}

function readPageSize(value: unknown): number {
  const size = Number(textOf(value));
  if (!Number.isInteger(size) || size < 1) throw new WrongValue('must be a whole number, 1 or more.');
  return size;
}

/** A base path with a slash at each end, percent-encoded. */
export function normalizeBasePath(path: string): string {
  return encodePath(`/${decodePath(path)}/`.replace(/\/{2,}/g, '/'));
}

function readBasePath(value: unknown): string {
  const path = value === '' ? '/' : readText(value);
  if (isExternal(path) || !isSafePath(decodePath(path))) throw new WrongValue('must be a path such as /blog/.');
  return normalizeBasePath(path);
}

function readPermalinks(value: unknown): string {
  const pattern = readText(value);
  for (const [, token = ''] of pattern.matchAll(PERMALINK_TOKEN)) {
    if (PERMALINK_TOKENS.includes(token)) continue;
    const known = PERMALINK_TOKENS.map((name) => `:${name}`);
    throw new WrongValue(
      `has the unknown token ":${token}".${didYouMean(`:${token}`, known, `Use ${known.join(' ')}.`)}`,
    );
  }
  if (!isSafePath(pattern)) throw new WrongValue('leaves the site. Remove its ".." and backslashes.');
  return pattern;
}

function readTimezone(value: unknown): string {
  const zone = readText(value);
  const { type, isValid } = luxon().Info.normalizeZone(zone);
  if (!isValid || type === 'system') throw new WrongValue(`names no zone: "${zone}". Use one such as Europe/Berlin.`);
  return zone;
}

function readGlobs(value: unknown): string[] {
  return commaListOf(typeof value === 'string' && value.includes('{') ? [value] : value);
}

function readNewPosts(value: unknown): string {
  const folder = readText(value).replaceAll('\\', '/');
  const unknown = folder.match(PERMALINK_TOKEN)?.find((token) => token !== ':year' && token !== ':month');
  if (unknown) throw new WrongValue(`has the unknown token "${unknown}". Use :year and :month.`);
  if (folder.split('/').includes('..')) throw new WrongValue('leaves the content folder. Remove its "..".');
  return folder;
}

function readSwitches(value: unknown): Options['markdown'] {
  if (!isData(value)) throw new WrongValue('must hold names with true or false, such as { comments: false }.');
  const names = Object.keys(MARKDOWN_SWITCHES);
  return Object.fromEntries(
    Object.entries(value).map(([name, isOn]) => {
      if (!names.includes(name))
        throw new WrongValue(`has no "${name}".${didYouMean(name, names, `It has ${names.join(', ')}.`)}`);
      if (flagOf(isOn) === null) throw new WrongValue(`needs true or false for "${name}".`);
      return [name, flagOf(isOn)];
    }),
  );
}

function readMacros(value: unknown): Options['macros'] {
  if (!isData(value) || Object.values(value).some((text) => textOf(text) === null)) {
    throw new WrongValue(`must hold names with their TeX, such as { RR: '\\mathbb{R}' }.`);
  }
  return Object.fromEntries(Object.entries(value).map(([name, text]) => [name.replace(/^\\?/, '\\'), String(text)]));
}

const READERS: { [Key in keyof Options]: (value: unknown) => Options[Key] } = {
  content: readText,
  theme: readText,
  out: readText,
  basePath: readBasePath,
  relative: readFlag,
  permalinks: readPermalinks,
  timezone: readTimezone,
  ignore: readGlobs,
  gitignore: readFlag,
  newPosts: readNewPosts,
  markdown: readSwitches,
  macros: readMacros,
  pageSize: readPageSize,
  folderTags: readFlag,
  html: readFlag,
  minify: readFlag,
  highlight: readFlag,
  search: readFlag,
  graph: readFlag,
};

/** The name of each option. */
export const OPTION_NAMES = Object.keys(READERS) as (keyof Options)[];

/** Checks the options that a file or a caller gave. Those that are wrong are reported and left out. */
export function readOptions(given: Data, placeOf: (key: string) => Place, problems: Problems): Partial<Options> {
  const options: Data = {};
  for (const [key, value] of Object.entries(given)) {
    const name = OPTION_NAMES.find((known) => known.toLowerCase() === key.toLowerCase());
    if (name === undefined) {
      problems.warn(placeOf(key), `unknown option "${key}".${didYouMean(key, OPTION_NAMES, 'Remove it.')}`);
    } else if (value !== null && value !== undefined) {
      try {
        options[name] = READERS[name](value);
      } catch (thrown) {
        if (!(thrown instanceof WrongValue)) throw thrown;
        problems.error(placeOf(key), `option "${name}" ${thrown.message}`);
      }
    }
  }
  return options;
}
