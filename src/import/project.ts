import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { getOrInsert } from '../base/collections.ts';
import { extensionOf, isWithin, labelOf, pathIn, realLocation } from '../base/locations.ts';
import { at, failure, type Note, Problems } from '../base/problems.ts';
import { isData } from '../source/fields.ts';
import { readIfPossible, readText, statsOf } from '../source/files/read.ts';
import { readJson } from '../source/formats/json.ts';
import { readToml } from '../source/formats/toml.ts';
import { readFullYaml } from '../source/formats/yaml.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import { readJavaScript } from './code/javascript.ts';
import { readPython } from './code/python.ts';
import { Settings } from './settings.ts';

/** The folder of another generator's settings. It only ever reads, and nothing outside the site. */
export class Project {
  /** The folder that gets the `meta.yaml`. */
  readonly site: string;
  readonly location: string;
  readonly problems = new Problems();
  /** The settings that were asked for and are code, by the label of their file. */
  readonly notUnderstood = new Map<string, Set<string>>();
  readonly #names = new Map<string, string[]>();

  constructor(site: string, location: string) {
    this.site = site;
    this.location = location;
  }

  /** A path from the site folder, as messages and `meta.yaml` have it. */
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

  /** The path of the first name in a folder that matches. */
  find(pattern: RegExp, folder = ''): string | undefined {
    const name = this.list(folder || '.').find((each) => pattern.test(each));
    return name && pathIn(folder, name);
  }

  /** The text of a file, or none if it is not there. */
  text(path: string): string {
    const location = realLocation(join(this.location, path));
    if (!statsOf(location)?.isFile() || !isWithin(this.site, location)) return '';
    return readText({ path, label: this.labelOf(path), location }, this.problems);
  }

  /** The same for a file that only has to show whose it is. */
  mentions(path: string | undefined, pattern: RegExp): boolean {
    return (
      path !== undefined && pattern.test(readIfPossible(join(this.location, path), MAX_PAGE_BYTES)?.toString() ?? '')
    );
  }

  /** A value as settings that name a file when they meet code. */
  settingsOf(path: string, value: unknown): Settings {
    return new Settings(value, (key) =>
      getOrInsert(this.notUnderstood, this.labelOf(path), () => new Set()).add(key || 'all of it'),
    );
  }

  /** The settings in a file, read by its extension, and over those of another. A broken file ends the import. */
  read(path: string | undefined, under?: Settings): Settings {
    if (path === undefined) return under ?? new Settings({});
    if (/\.[cm]?[jt]s$/.test(path)) return this.settingsOf(path, readJavaScript(this, path).exported('default'));
    const [text, notes]: [string, Note[]] = [this.text(path), []];
    const value = this.#parse(extensionOf(path), text, notes, under) ?? {};
    this.problems.addNotes(this.labelOf(path), notes);
    this.problems.assertNone();
    if (typeof value !== 'object')
      throw failure('import-failed', at(this.labelOf(path), 1), 'must hold keys with values.');
    const settings = this.settingsOf(path, value);
    return under ? this.settingsOf(path, under.with(settings).value) : settings;
  }

  #parse(extension: string, text: string, notes: Note[], under?: Settings): unknown {
    if (extension === '.py') return readPython(text, isData(under?.value) ? under.value : {}, notes);
    if (extension === '.toml') return readToml(text, notes);
    if (extension === '.json') return readJson(text, notes);
    // `!ENV [NAME, fallback]` has its fallback here.
    const plain = text.replace(/!ENV +\[[^\]\n]*,([^,\]\n]*)\]|!ENV +\S+|\n(?:---|\.\.\.)\s*$/g, (_, fallback = '') =>
      fallback.trim(),
    );
    return readFullYaml(plain, true, notes);
  }
}
