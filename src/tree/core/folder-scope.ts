import { addTo, getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { at, type Place } from '../../base/problems.ts';
import { type Data, inherit } from '../../source/fields.ts';
import { isTable } from '../../source/formats/csv.ts';
import type { SettingsFile } from '../../source/formats/data-file.ts';
import { lineOfKey } from '../../source/key-lines.ts';
import { itemsInLanguage, type splitLanguage, splitTableLanguage } from '../../source/languages.ts';
import { fold } from '../../source/names.ts';
import { type Cascade, type CascadeSubject, cascadesOf, siteCascadesOf } from './cascade.ts';
import type { DataSource } from './records.ts';
import type { Tree } from './tree.ts';

/** The key under which `data` holds a data file. */
export function keyOf({ file, plainPath = file.path }: DataSource): string {
  return withoutExtension(fileNameOf(plainPath));
}

/** What the pages in one folder inherit. */
export class FolderScope {
  /** Every `_data.yaml` from the root down to here, merged. */
  readonly values: Data;
  /** This folder's own `_data.yaml`. */
  readonly settings: SettingsFile | null;
  /** The data files in this folder. */
  readonly dataFiles: readonly DataSource[];
  /** The CSV files in this folder that are attachments. Any other value of the same name takes precedence. */
  readonly tables: readonly DataSource[];
  readonly outer: FolderScope | null;
  readonly #cascades: readonly Cascade[];
  /** Whether a cascade here or above makes the values differ from page to page. */
  readonly #hasCascades: boolean;

  constructor(outer: FolderScope | null, settings: SettingsFile | null, cascades: Cascade[], sources: DataSource[]) {
    this.outer = outer;
    this.settings = settings;
    this.dataFiles = sources.filter(({ bytes }) => bytes);
    this.tables = sources.filter(({ bytes }) => !bytes);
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

  /** The file that `data.<name>` reads here. */
  sourceOf(name: string): DataSource | undefined {
    const nearest = (scope: FolderScope | null, kind: 'dataFiles' | 'tables'): DataSource | undefined =>
      scope ? (scope[kind].findLast((source) => keyOf(source) === name) ?? nearest(scope.outer, kind)) : undefined;
    return nearest(this, 'dataFiles') ?? nearest(this, 'tables');
  }

  /** The names of all the files that `sourceOf` finds. */
  get sourceNames(): string[] {
    return [...new Set([...[...this.dataFiles, ...this.tables].map(keyOf), ...(this.outer?.sourceNames ?? [])])];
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

/** The data files of one language, and its attachments that are CSV files. */
export function dataSourcesOf({ config, records }: Pick<Tree, 'config' | 'records'>): DataSource[] {
  const split = ({ file }: DataSource): ReturnType<typeof splitLanguage> =>
    splitTableLanguage(config.languages, file.path);
  const tables = [
    ...records.dataFiles,
    ...records.attachments.flatMap((file) => (isTable(file.path) ? { file } : [])),
  ].filter(({ file }) => isTable(file.path));
  return [
    ...records.dataFiles.filter(({ file }) => !isTable(file.path)),
    ...itemsInLanguage(config, tables, split).map((table) => ({ ...table, plainPath: split(table).plain })),
  ];
}

/** Returns a function that finds the scope of any content folder. */
export function scopeFinder({ config, records }: Pick<Tree, 'config' | 'records'>): (folder: string) => FolderScope {
  const filesByFolder = new Map<string, DataSource[]>();
  for (const source of dataSourcesOf({ config, records }))
    addTo(filesByFolder, folderOf(source.plainPath ?? source.file.path), source);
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
