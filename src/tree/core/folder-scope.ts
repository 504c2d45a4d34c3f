import { addTo, getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { at, type Place } from '../../base/problems.ts';
import { type Data, inherit } from '../../source/fields.ts';
import type { SettingsFile } from '../../source/formats/data-file.ts';
import { lineOfKey } from '../../source/key-lines.ts';
import { fold } from '../../source/names.ts';
import { type Cascade, type CascadeSubject, cascadesOf, siteCascadesOf } from './cascade.ts';
import type { DataRecord } from './records.ts';
import type { Tree } from './tree.ts';

/** The key under which `data` holds a data file. */
export function keyOf({ file, plainPath = file.path }: DataRecord): string {
  return withoutExtension(fileNameOf(plainPath));
}

/** What the pages in one folder inherit. */
export class FolderScope {
  /** Every `_data.yaml` from the root down to here, merged. */
  readonly values: Data;
  /** This folder's own `_data.yaml`. */
  readonly settings: SettingsFile | null;
  /** The data files in this folder. */
  readonly dataFiles: readonly DataRecord[];
  readonly outer: FolderScope | null;
  readonly #cascades: readonly Cascade[];
  /** Whether a cascade here or above makes the values differ from page to page. */
  readonly #hasCascades: boolean;

  constructor(outer: FolderScope | null, settings: SettingsFile | null, cascades: Cascade[], dataFiles: DataRecord[]) {
    this.outer = outer;
    this.settings = settings;
    this.dataFiles = dataFiles;
    this.#cascades = cascades;
    this.#hasCascades = cascades.length > 0 || (outer ? outer.#hasCascades : false);
    this.values = this.#over(outer?.values ?? {});
  }

  /** Merges this folder's `_data.yaml` over inherited values, and drops those that its data files override. */
  #over(outer: Data): Data {
    const inherited = this.dataFiles.length > 0 ? { ...outer } : outer;
    for (const record of this.dataFiles) delete inherited[keyOf(record)];
    return this.settings ? inherit(inherited, this.settings.data) : inherited;
  }

  /** What one page here inherits: `values`, with each `cascade` that applies to it. */
  valuesFor(subject: CascadeSubject): Data {
    if (!this.#hasCascades) return this.values;
    const values = this.#over(this.outer?.valuesFor(subject) ?? {});
    const applying = this.#cascades.filter((cascade) => cascade.appliesTo(subject));
    return applying.reduce((merged, cascade) => inherit(merged, cascade.values), values);
  }

  /** The nearest `_data.yaml` or `cascade` that sets a key. */
  placeOfKey(key: string, value?: string): Place | null {
    const cascade = this.#cascades.find(({ values }) => Object.hasOwn(values, key));
    if (cascade) return cascade.placeOfKey(key);
    let { settings } = this;
    while (settings?.under && lineOfKey(settings.text, key) === null) settings = settings.under;
    if (settings && Object.hasOwn(settings.data, key)) return at(settings.label, lineOfKey(settings.text, key, value));
    return this.outer?.placeOfKey(key, value) ?? null;
  }
}

/** Returns a function that finds the scope of any content folder. */
export function scopeFinder({ config, records }: Pick<Tree, 'config' | 'records'>): (folder: string) => FolderScope {
  const filesByFolder = new Map<string, DataRecord[]>();
  for (const record of records.dataFiles) addTo(filesByFolder, folderOf(record.plainPath ?? record.file.path), record);
  const cascades = cascadesOf(records.pages);
  const ofSite = config.cascade.length > 0 ? new FolderScope(null, null, siteCascadesOf(config), []) : null;
  const scopes = new Map<string, FolderScope>();
  const scopeOf = (folder: string): FolderScope =>
    getOrInsert(scopes, folder, () => {
      const outer = folder === '' ? ofSite : scopeOf(folderOf(folder));
      const settings = records.folderData.get(folder) ?? null;
      return new FolderScope(outer, settings, cascades.get(fold(folder)) ?? [], filesByFolder.get(folder) ?? []);
    });
  return scopeOf;
}
