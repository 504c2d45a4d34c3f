import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { getOrInsert } from '../base/collections.ts';
import { extensionOf, isWithin, labelOf, pathIn, realLocation } from '../base/locations.ts';
import { at, failure, type Note, Problems } from '../base/problems.ts';
import { type Data, isData } from '../source/fields.ts';
import { isFolder, readIfPossible, readText, statsOf } from '../source/files/read.ts';
import { filesInside } from '../source/files/scan.ts';
import { readJson } from '../source/formats/json.ts';
import { readToml } from '../source/formats/toml.ts';
import { readFullYaml } from '../source/formats/yaml.ts';
import { splitFrontMatter } from '../source/front-matter/split.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import { StaticModule } from './code/javascript.ts';
import { readPython } from './code/python.ts';
import { Settings } from './settings.ts';

/** Read-only access to the folder of another generator's config. Nothing outside the site is read. */
export class Project {
  /** The folder that gets the `meta.yaml`. */
  readonly site: string;
  readonly location: string;
  readonly problems = new Problems();
  /** The settings that an importer needed but that are computed by code, keyed by the label of their file. */
  readonly notUnderstood = new Map<string, Set<string>>();
  /** The settings that may keep pages from being published, and that an importer could not read. */
  readonly unreadExclusions = new Set<string>();
  readonly #frontMatter = new Map<string, Data>();
  readonly #names = new Map<string, string[]>();

  constructor(site: string, location: string) {
    this.site = site;
    this.location = location;
  }

  /** A path relative to the site folder, as used in messages and `meta.yaml`. */
  labelOf(path: string): string {
    return labelOf(this.site, join(this.location, path));
  }

  /** The names in a folder, sorted. */
  list(folder = '.'): string[] {
    return getOrInsert(this.#names, folder, () => {
      try {
        return readdirSync(join(this.location, folder)).sort();
      } catch {
        return [];
      }
    });
  }

  has(path: string): boolean {
    return statsOf(join(this.location, path)) !== null;
  }

  /** The path of the first entry of a folder whose name matches. */
  find(pattern: RegExp, folder = ''): string | undefined {
    const name = this.list(folder || '.').find((each) => pattern.test(each));
    return name && pathIn(folder, name);
  }

  /** The text of a file, or an empty string if it is missing. */
  text(path: string): string {
    const location = realLocation(join(this.location, path));
    if (!statsOf(location)?.isFile() || !isWithin(this.site, location)) return '';
    return readText({ path, label: this.labelOf(path), location }, this.problems);
  }

  /** The front matter of a file, which is empty if it cannot be read. */
  frontMatterOf(path: string): Data {
    return getOrInsert(this.#frontMatter, path, () => splitFrontMatter(this.text(path), []).data);
  }

  /** Whether a file's text matches a pattern. A file that cannot be read does not, and is not reported. */
  matches(path: string | undefined, pattern: RegExp): boolean {
    if (path === undefined) return false;
    return pattern.test(readIfPossible(join(this.location, path), MAX_PAGE_BYTES)?.toString() ?? '');
  }

  /** Wraps a value from a file, so that reading a computed setting is recorded in `notUnderstood`. */
  settingsOf(path: string, value: unknown): Settings {
    return new Settings(value, (key) =>
      getOrInsert(this.notUnderstood, this.labelOf(path), () => new Set()).add(key || 'the whole file'),
    );
  }

  /** Records a setting of a file that may hide pages, and that cannot be read. */
  mayHidePages(path: string, setting: string): void {
    this.unreadExclusions.add(`${setting} in ${this.labelOf(path)}`);
  }

  /** The patterns in a setting that hides pages. One that is partly or wholly code is recorded. */
  exclusionsAt(path: string, settings: Settings, key: string): string[] {
    if (!settings.isKnown(key)) this.mayHidePages(path, key);
    return new Settings(settings.at(key).value).texts();
  }

  /** The paths of the files at any depth below a folder. */
  filesIn(folder: string): string[] {
    const location = realLocation(join(this.location, folder));
    if (!isFolder(location) || !isWithin(this.site, location)) return [];
    return filesInside(location).map(({ path }) => posix.join(folder, path));
  }

  /** Parses a config file by its extension, and merges it over `base`. Throws if the file is invalid. */
  read(path: string | undefined, base?: Settings): Settings {
    if (path === undefined) return base ?? new Settings({});
    if (/\.[cm]?[jt]s$/.test(path)) return this.settingsOf(path, new StaticModule(this, path).exported('default'));
    const [text, notes]: [string, Note[]] = [this.text(path), []];
    const value = this.#parse(extensionOf(path), text, notes, base) ?? {};
    this.problems.addNotes(this.labelOf(path), notes);
    this.problems.assertNone();
    if (typeof value !== 'object')
      throw failure('import-failed', at(this.labelOf(path), 1), 'must contain keys with values.');
    const settings = this.settingsOf(path, value);
    return base ? this.settingsOf(path, base.with(settings).value) : settings;
  }

  #parse(extension: string, text: string, notes: Note[], base?: Settings): unknown {
    if (extension === '.py') return readPython(text, isData(base?.value) ? base.value : {}, notes);
    if (extension === '.toml') return readToml(text, notes);
    if (extension === '.json') return readJson(text, notes);
    // Replaces `!ENV [NAME, fallback]` with its fallback, and drops a trailing document marker.
    const plain = text.replace(/!ENV +\[[^\]\n]*,([^,\]\n]*)\]|!ENV +\S+|\n(?:---|\.\.\.)\s*$/g, (_, fallback = '') =>
      fallback.trim(),
    );
    return readFullYaml(plain, true, notes);
  }
}
