import { addTo, getOrInsert, lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { at, errorsIn, type Note, type Place, type Problems, SiteError } from '../../base/problems.ts';
import { canonicalValue, type Data, deepFreeze, inherit, lineOfKey, setValue } from '../../source/fields.ts';
import { parseDataFile, type SettingsFile } from '../../source/formats/data-file.ts';
import { fold } from '../../source/names.ts';
import { type Cascade, type CascadeSubject, cascadesOf } from './cascade.ts';
import type { DataRecord, Records } from './records.ts';

/** Gives a data file's value. It is parsed on first use, and only then is a broken one an error. */
export function dataParser({ file, bytes }: DataRecord, problems: Problems): () => unknown {
  const parse = lazy(() => {
    const notes: Note[] = [];
    const value = deepFreeze(parseDataFile(file.path, bytes, notes));
    problems.addNotes(file.label, notes);
    return { value, errors: errorsIn(notes) };
  });
  return () => {
    const { value, errors } = parse();
    if (errors.length > 0) throw new SiteError(errors.map((note) => ({ ...note, path: file.label })));
    return value;
  };
}

function keyOf({ file, plainPath = file.path }: DataRecord): string {
  return withoutExtension(fileNameOf(plainPath));
}

// Nothing comes from Object, so that `data.constructor` is as empty as any other missing key.
const NO_FILES: object = Object.create(null, { [Symbol.toPrimitive]: { value: () => '[object Object]' } });

/** What the pages in one folder inherit. */
export class FolderScope {
  /** Every `_data.yaml` from the root down to here, merged. */
  readonly values: Data;
  /** This folder's own `_data.yaml`. */
  readonly settings: SettingsFile | null;
  readonly #cascades: readonly Cascade[];
  /** Whether a cascade here or above makes the values differ from page to page. */
  readonly #hasCascades: boolean;
  readonly #fileNames: readonly string[];
  readonly #records: readonly DataRecord[];
  readonly #outer: FolderScope | null;
  /** A getter for each data file in sight. It is the prototype of `data`, so listing `data` parses none. */
  readonly #files: object;

  constructor(
    outer: FolderScope | null,
    settings: SettingsFile | null,
    cascades: readonly Cascade[],
    files: readonly DataRecord[],
    problems: Problems,
  ) {
    this.#outer = outer;
    this.#records = files;
    this.settings = settings;
    this.#cascades = cascades;
    this.#hasCascades = cascades.length > 0 || (outer ? outer.#hasCascades : false);
    const outerFiles = outer ? outer.#files : NO_FILES;
    this.#files = files.length > 0 ? Object.create(outerFiles) : outerFiles;
    const byName = new Map<string, DataRecord>();
    for (const record of files) {
      const name = keyOf(record);
      const parse = dataParser(record, problems);
      const rival = byName.get(name);
      const get = (): unknown => {
        if (rival) {
          problems.warn(
            'duplicate-source',
            at(record.file.label),
            `this and ${rival.file.label} are both "data.${name}", and this one is used. Rename one.`,
          );
        }
        return parse();
      };
      byName.set(name, record);
      Object.defineProperty(this.#files, name, { get, configurable: true });
    }
    this.#fileNames = [...byName.keys()];
    this.values = this.#over(outer?.values ?? {});
  }

  /** This folder's `_data.yaml` over some values, less those that its data files replace. */
  #over(outer: Data): Data {
    const inherited = this.#fileNames.length > 0 ? { ...outer } : outer;
    for (const name of this.#fileNames) delete inherited[name];
    return this.settings ? inherit(inherited, this.settings.data) : inherited;
  }

  /** What one page here inherits: `values`, with each `cascade` that applies to it. */
  valuesFor(subject: CascadeSubject): Data {
    if (!this.#hasCascades) return this.values;
    const applying = this.#cascades.filter((cascade) => cascade.appliesTo(subject));
    return applying.reduce(
      (values, cascade) => inherit(values, cascade.values),
      this.#over(this.#outer?.valuesFor(subject) ?? {}),
    );
  }

  /** A node's `data`: its values, over the data files in sight. */
  dataWith(values: Data): Readonly<Data> {
    const data: Data = {};
    for (const key of Object.keys(values)) setValue(data, key, deepFreeze(canonicalValue(key, values[key])));
    return Object.freeze(Object.setPrototypeOf(data, this.#files));
  }

  /** The data files in sight, as their labels by key. */
  dataFiles(): Map<string, string> {
    const own = this.#records.map((record) => [keyOf(record), record.file.label] as const);
    return new Map([...(this.#outer?.dataFiles() ?? []), ...own]);
  }

  /** The nearest `_data.yaml` or `cascade` that sets a key. */
  placeOfKey(key: string, value?: string): Place | null {
    const cascade = this.#cascades.find(({ values }) => Object.hasOwn(values, key));
    if (cascade) return cascade.from.placeOfKey('cascade', key);
    let { settings } = this;
    while (settings?.under && lineOfKey(settings.text, key) === null) settings = settings.under;
    if (settings && Object.hasOwn(settings.data, key)) return at(settings.label, lineOfKey(settings.text, key, value));
    return this.#outer?.placeOfKey(key, value) ?? null;
  }
}

/** Gives the scope of any folder of the content. */
export function scopeFinder(records: Records, problems: Problems): (folder: string) => FolderScope {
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
        problems,
      );
    });
  return scopeOf;
}
