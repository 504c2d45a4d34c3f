import { lstatSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { at, failure, NOWHERE, type Place, type Problem, type Problems, SiteError } from '../../base/problems.ts';
import { explainDateError, parseDate } from '../dates.ts';
import { type Data, deepFreeze, isData, mergeData, textOf, textsOf } from '../fields.ts';
import { DANGLING_LINK } from '../files/listing.ts';
import type { Overlay } from '../files/overlay.ts';
import { isFolder } from '../files/read.ts';
import { readSettings, type SettingsFile } from '../formats/data-file.ts';
import { lineOfKey } from '../key-lines.ts';
import { languageCodeOf, type SiteLanguage } from '../languages.ts';
import { readLanguageList } from './language-config.ts';
import { OPTION_NAMES, readOptions } from './option-readers.ts';
import type { PlaceOfOption } from './option-values.ts';
import { DEFAULT_IMAGES, DEFAULT_OPTIONS, type ImageOptions, type Options } from './options.ts';
import { defaultContentFolder, type Folder, folderAt, localThemeFolder, packageFolder } from './site-folders.ts';
import { findStaticFolders, type StaticFolder } from './static-folders.ts';
import { readThemeDefaults, withDefaults } from './theme-defaults.ts';
import { normalizeBasePath } from './url-options.ts';

/** How to read a site. Each value overrides the option of the same name in `meta.yaml`. */
export interface LoadOptions extends Partial<Options> {
  /** The author of pages that do not set one. */
  author?: string;
  /** Includes drafts. */
  drafts?: boolean;
  /** Includes posts that are dated after `now`. */
  future?: boolean;
  /** The current time, which decides which posts are in the future. */
  now?: Date | string;
  /** False neither reads nor writes `.gen/`. */
  cache?: boolean;
  /** False turns off scripts and `helpers.js`. */
  scripts?: boolean;
  /** @internal The site is discarded after this run, so cached pages need not be read in advance. */
  isOneOff?: boolean;
  /** @internal Whether `gen host` reads it. */
  isHosted?: boolean;
  /** @internal Whether `gen serve` reads it. */
  isPreview?: boolean;
  /** @internal Whether images and other slow results are taken from the cache even if `cache` is false. */
  reusesResults?: boolean;
  /** @internal Used instead of `meta.yaml`. */
  settings?: SettingsFile;
  /** @internal Changes that are only in memory. */
  overlay?: Overlay;
  /** @internal Hints to report if the site has no `meta.yaml`. */
  hintsWithoutMeta?: readonly Problem[];
  /** @internal Called with the number of content files, before any is read. */
  onScanned?: (config: Config, files: number) => void;
}

type ResolvedOption = 'content' | 'theme' | 'out' | 'basePath' | 'gitignore' | 'images' | 'languages' | 'static';
type RunFlag = 'drafts' | 'future' | 'cache' | 'scripts' | 'isOneOff' | 'isHosted' | 'isPreview' | 'reusesResults';

/** Everything that decides how one site is read and published. */
export interface Config extends Omit<Options, ResolvedOption>, Record<RunFlag, boolean> {
  /** The site's languages, the one at `/` first. Empty without the option. */
  languages: readonly SiteLanguage[];
  /** The URL prefix of this language: `/de`, or empty for the first. */
  prefix: string;
  images: ImageOptions | false;
  /** Whether photos are published without their GPS position. */
  removesLocation: boolean;
  /** The site folder. */
  site: string;
  content: Folder;
  /** The site's themes, highest priority first, without the built-in theme. */
  themes: Folder[];
  /** The folders that are published as they are. */
  staticFolders: StaticFolder[];
  out: Folder;
  basePath: string;
  /** The scheme and host of `meta.url`. */
  origin: string | null;
  meta: Data;
  /** The file that `meta` was read from, and its text. */
  metaLabel: string | null;
  metaText: string;
  /** The options that `meta.yaml` or the caller sets, in lower case. */
  givenOptions: ReadonlySet<string>;
  gitignore: boolean;
  language: string;
  author: string | null;
  now: number;
  onScanned: ((config: Config, files: number) => void) | undefined;
  /** The folders that symbolic links may lead into. */
  allowedFolders: string[];
  /** Whether the site is untrusted, and may not read outside its folder. */
  isConfined: boolean;
}

/** The files that `meta` is read from, in the order tried. */
export const META_FILES: readonly string[] = ['meta.yaml', 'meta.yml', 'site.json'];

/** Reads the first of `names` that exists in a folder. */
function readMeta(
  site: string,
  folder: string,
  names: readonly string[],
  isConfined: boolean,
  problems: Problems,
  overlay?: Overlay,
) {
  const exists = (location: string): unknown =>
    lstatSync(location, { throwIfNoEntry: false }) ?? overlay?.contents.get(location);
  const path = names.find((name) => exists(join(folder, name)));
  if (path === undefined) return null;
  const label = labelOf(site, join(folder, path));
  const location = realLocation(join(folder, path));
  if (!isConfined || isWithin(site, location))
    return readSettings({ path, label, location, bytes: overlay?.contents.get(location) }, problems);
  problems.error(
    'read-failed',
    at(label),
    'is a symbolic link that points outside the repository. Replace it with a file.',
  );
  return null;
}

function lineOfOption(text: string, key: string, value?: string, language?: string): number | null {
  if (language === undefined) return lineOfKey(text, ['gen', key], value);
  const lineUnder = (code: string): number | null => lineOfKey(text, ['gen', 'languages', code, 'gen', key], value);
  return lineUnder(language) ?? lineUnder(language.replaceAll('-', '_'));
}

function readSiteUrl(meta: Data, placeOfKey: (key: string) => Place, problems: Problems): URL | null {
  const typed = textOf(meta.url);
  if (typed === null) return null;
  if (/^https?:\/\//i.test(typed) && URL.canParse(typed)) return new URL(typed);
  const message = `url "${typed}" is not a full URL, so it is ignored. Write it as https://example.com/.`;
  problems.warn('invalid-value', placeOfKey('url'), message);
  return null;
}

function readNow(now: LoadOptions['now'], zone: string | null, problems: Problems): number {
  if (typeof now !== 'string') return now?.getTime() ?? Date.now();
  const date = parseDate(now, zone);
  if (typeof date !== 'string') return date.timestamp;
  problems.error('invalid-argument', NOWHERE, `--now: ${explainDateError(now, date)}`);
  return Date.now();
}

function findThemes(site: string, name: string | null, placeOf: PlaceOfOption, problems: Problems): Folder[] {
  const local = localThemeFolder(site);
  if (local && !isFolder(local.location)) problems.warn('skipped-file', at(local.label), `skipped: ${DANGLING_LINK}`);
  const locals = local ? [local] : [];
  if (name === null) return locals;
  // Naming `.theme` skips a `theme/` that belongs to another tool, even if `.theme/` does not exist yet.
  if (name === '.theme' || isFolder(folderAt(site, name).location)) return [folderAt(site, name)];
  const installed = packageFolder(site, name);
  if (installed) return [...locals, installed];
  const message = `theme "${name}" is neither a folder nor an installed package. Correct the name, or install the package.`;
  problems.error('invalid-option', placeOf('theme'), message);
  return [];
}

function findContent(site: string, path: string | null | undefined): Folder {
  return path ? folderAt(site, path) : defaultContentFolder(site);
}

/** `location` alone says nothing about resizing, so the theme's choice still holds. */
function resolveImages(
  given: Options['images'],
  ofTheme: Options['images'] = {},
): Pick<Config, 'images' | 'removesLocation'> {
  const resizing = given && given.widths === undefined ? ofTheme : given;
  return {
    images: resizing && { ...DEFAULT_IMAGES, ...resizing },
    removesLocation: given && given.location === 'remove',
  };
}

/** Options as templates see them. The entries of `nav` are left out, as they may have the labels of drafts. */
function withoutNavEntries(options: unknown): Data {
  const shown = Object.entries(isData(options) ? options : {}).map(([key, value]) => {
    if (key.toLowerCase() === 'nav') return [key, value !== null];
    if (key.toLowerCase() !== 'languages' || !isData(value)) return [key, value];
    const languages = Object.entries(value).map(([code, own]) => [
      code,
      isData(own) && isData(own.gen) ? { ...own, gen: withoutNavEntries(own.gen) } : own,
    ]);
    return [key, Object.fromEntries(languages)];
  });
  return Object.fromEntries(shown);
}

/** Resolves the real location of a site folder. Throws if it does not exist. */
export function requireSiteFolder(path: string): string {
  const site = realLocation(resolve(path));
  if (!isFolder(site))
    throw failure('invalid-argument', at(path), 'no such folder. Check the path, or create a site with "gen init".');
  return site;
}

/** Reads `meta.yaml` and the caller's options. Throws if there is no usable content folder. */
export function readConfig(siteFolder: string, given: LoadOptions, problems: Problems, isConfined = false): Config {
  const stop = (place: Place, message: string): SiteError => {
    problems.error('invalid-option', place, message);
    return new SiteError(problems.list);
  };
  const site = requireSiteFolder(siteFolder);

  const { drafts = false, future = false, cache = true, scripts = true, reusesResults = cache, ...rest } = given;
  const { isOneOff = false, isHosted = false, isPreview = false, onScanned, ...others } = rest;
  const { author, now, settings, overlay, hintsWithoutMeta = [], ...givenOptions } = others;
  const run = { drafts, future, cache, scripts, reusesResults, isOneOff, isHosted, isPreview, onScanned };
  const flags = readOptions(givenOptions, () => NOWHERE, problems);
  const readContentMeta = (): SettingsFile | null => {
    const { location } = findContent(site, flags.content);
    return isFolder(location) ? readMeta(site, location, ['site.json'], isConfined, problems, overlay) : null;
  };
  const file = settings ?? readMeta(site, site, META_FILES, isConfined, problems, overlay) ?? readContentMeta();
  if (!file) problems.addAll(hintsWithoutMeta);
  const own = file?.data ?? {};
  const placeOfKey = (key: string): Place => (file ? at(file.label, lineOfKey(file.text, key)) : NOWHERE);
  const placeOf: PlaceOfOption = (key, value, language) => {
    const isFromCaller = Object.hasOwn(flags, language === undefined ? key : 'languages');
    return file && !isFromCaller ? at(file.label, lineOfOption(file.text, key, value, language)) : NOWHERE;
  };

  for (const key of ['title', 'description', 'url', 'language']) {
    if (typeof own[key] !== 'object' || own[key] === null) continue;
    const message = `"${key}" is not a string, so it is ignored. Put its value in quotes.`;
    problems.warn('invalid-value', placeOfKey(key), message);
    delete own[key];
  }
  const written = own.gen ?? {};
  if (!isData(written))
    problems.error('invalid-option', placeOfKey('gen'), '"gen" must contain options, one on each indented line.');
  const chosen = { ...readOptions(isData(written) ? written : {}, placeOf, problems), ...flags };
  const content = findContent(site, chosen.content);
  const themes = findThemes(site, chosen.theme ?? null, placeOf, problems);
  const staticFolders = findStaticFolders(site, chosen.static ?? {}, content, placeOf, problems);
  const namedStatic = staticFolders.filter(({ isNamed }) => isNamed);
  for (const [key, folders] of Object.entries({ content: [content], theme: themes, static: namedStatic })) {
    if (isConfined && folders.some(({ location }) => !isWithin(site, location)))
      throw stop(placeOf(key), `the ${key} folder is outside the repository. Move it into the repository.`);
  }
  if (!isFolder(content.location)) {
    const message = `the content folder "${content.label}" does not exist. Create it, or correct its name.`;
    throw stop(placeOf('content'), message);
  }

  const separateThemes = themes.filter(({ location }) => location !== site);
  const defaults = readThemeDefaults(separateThemes, problems);
  const meta = mergeData(defaults.meta, own);
  const options = withDefaults(withDefaults(DEFAULT_OPTIONS, defaults.options), chosen);
  problems.levels = options.problems;
  const url = readSiteUrl(meta, placeOfKey, problems);
  const typedLanguage = textOf(meta.language);
  const main = typedLanguage === null ? null : languageCodeOf(typedLanguage);
  const languages = readLanguageList(options.languages, main, placeOf, problems);
  if (typedLanguage !== null && main === null) {
    const message = `language "${typedLanguage}" is not a language code. Use a code such as de, pt-BR or zh-CN.`;
    const severity = languages.length > 0 ? 'error' : 'hint';
    problems.add({ code: 'invalid-option', severity, ...placeOfKey('language'), message });
  }
  const { search, graph } = options;
  const hasNav = options.nav !== null || languages.some((language) => language.options.nav !== undefined);
  const hasOptions = isData(meta.gen) || search || graph || hasNav;
  const shownOptions = { ...withoutNavEntries(written), search, graph, ...(hasNav && { nav: true }) };
  return {
    ...options,
    ...run,
    site,
    content,
    themes,
    staticFolders,
    out: folderAt(site, options.out ?? 'dist'),
    basePath: options.basePath ?? normalizeBasePath(url?.pathname ?? '/'),
    origin: url?.origin ?? null,
    // Themes read `meta.gen` to decide whether to show a search box, so it has the resolved values.
    meta: deepFreeze(hasOptions ? { ...meta, gen: shownOptions } : meta),
    metaLabel: file?.label ?? null,
    metaText: file?.text ?? '',
    givenOptions: new Set(Object.keys({ ...(written as Data), ...flags }).map((name) => name.toLowerCase())),
    gitignore: options.gitignore ?? content.location === site,
    languages,
    prefix: '',
    language: languages[0]?.code ?? main ?? typedLanguage?.replace('_', '-') ?? 'en',
    author: textOf(author) ?? (textsOf(meta.author).join(', ') || null),
    now: readNow(now, options.timezone, problems),
    ...resolveImages(options.images, defaults.options.images),
    allowedFolders: [site, ...[content, ...themes, ...namedStatic].map(({ location }) => location)],
    isConfined,
  };
}

/** Where an option, or one of its values, is set in `meta.yaml`. A key that is not a given option is top-level. */
export function placeInMeta(config: Config, key: string, value?: string): Place {
  const { metaLabel, metaText, languages, givenOptions } = config;
  const option = OPTION_NAMES.find((name) => name === key);
  const override = option && languages.find(({ code }) => code === config.language)?.options[option];
  const language = override !== undefined && override === config[key as keyof Config] ? config.language : undefined;
  const isOption = language !== undefined || (option !== undefined && givenOptions.has(key.toLowerCase()));
  const line = isOption ? lineOfOption(metaText, key, value, language) : lineOfKey(metaText, key, value);
  return at(metaLabel ?? 'meta.yaml', line);
}
