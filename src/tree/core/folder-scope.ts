import { addTo, getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { at, type Place } from '../../base/problems.ts';
import { type Data, inherit } from '../../source/fields.ts';
import type { SettingsFile } from '../../source/formats/data-file.ts';
import { lineOfKey } from '../../source/key-lines.ts';
import { fold } from '../../source/names.ts';
import { type Cascade, type CascadeSubject, cascadesOf } from './cascade.ts';
import type { DataRecord, Records } from './records.ts';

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
  readonly #cascades: readonly Cascade[];
  /** Whether a cascade here or above makes the values differ from page to page. */
  readonly #hasCascades: boolean;
  /** The data files in this folder. */
  readonly dataFiles: readonly DataRecord[];
  readonly outer: FolderScope | null;

  constructor(
    outer: FolderScope | null,
    settings: SettingsFile | null,
    cascades: readonly Cascade[],
    dataFiles: readonly DataRecord[],
  ) {
    this.outer = outer;
    this.dataFiles = dataFiles;
    this.settings = settings;
    this.#cascades = cascades;
    this.#hasCascades = cascades.length > 0 || (outer ? outer.#hasCascades : false);
    this.values = this.#over(outer?.values ?? {});
  }

  /** This folder's `_data.yaml` over some values, less those that its data files replace. */
  #over(outer: Data): Data {
    const inherited = this.dataFiles.length > 0 ? { ...outer } : outer;
    for (const record of this.dataFiles) delete inherited[keyOf(record)];
    return this.settings ? inherit(inherited, this.settings.data) : inherited;
  }

  /** What one page here inherits: `values`, with each `cascade` that applies to it. */
  valuesFor(subject: CascadeSubject): Data {
    if (!this.#hasCascades) return this.values;
    const applying = this.#cascades.filter((cascade) => cascade.appliesTo(subject));
    return applying.reduce(
      (values, cascade) => inherit(values, cascade.values),
      this.#over(this.outer?.valuesFor(subject) ?? {}),
    );
  }

  /** The nearest `_data.yaml` or `cascade` that sets a key. */
  placeOfKey(key: string, value?: string): Place | null {
    const cascade = this.#cascades.find(({ values }) => Object.hasOwn(values, key));
    if (cascade) return cascade.from.placeOfKey('cascade', key);
    let { settings } = this;
    while (settings?.under && lineOfKey(settings.text, key) === null) settings = settings.under;
    if (settings && Object.hasOwn(settings.data, key)) return at(settings.label, lineOfKey(settings.text, key, value));
    return this.outer?.placeOfKey(key, value) ?? null;
  }
}

/** Gives the scope of any folder of the content. */
export function scopeFinder(records: Records): (folder: string) => FolderScope {
  const filesByFolder = new Map<string, DataRecord[]>();
  for (const record of records.dataFiles) addTo(filesByFolder, folderOf(record.plainPath ?? record.file.path), record);
  const cascades = cascadesOf(records.pages);
  const scopes = new Map<string, FolderScope>();
  const scopeOf = (folder: string): FolderScope =>
    getOrInsert(scopes, folder, () => {
      const outer = folder === '' ? null : scopeOf(folderOf(folder));
      return new FolderScope(
        outer,
        records.folderData.get(folder) ?? null,
        cascades.get(fold(folder)) ?? [],
        filesByFolder.get(folder) ?? [],
      );
    });
  return scopeOf;
}
