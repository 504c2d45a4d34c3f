import { getOrInsert } from '../base/collections.ts';
import { at, errorsIn, type Note, type Problems, SiteError } from '../base/problems.ts';
import { canonicalValue, type Data, deepFreeze, setValue } from '../source/fields.ts';
import { parseDataFile } from '../source/formats/data-file.ts';
import type { Entry } from './core/entry.ts';
import { type FolderScope, keyOf } from './core/folder-scope.ts';
import type { DataRecord } from './core/records.ts';

// Nothing is inherited from Object, so that `data.constructor` is as empty as any other missing key.
const NO_FILES: object = Object.create(null, { [Symbol.toPrimitive]: { value: () => '[object Object]' } });

/** Builds the `data` of nodes. A data file is parsed on first use, and only then is a broken one an error. */
export class DataFiles {
  readonly #problems: Problems;
  readonly #parsed = new Map<DataRecord, { value: unknown; notes: Note[] }>();
  readonly #prototypes = new Map<FolderScope, object>();

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  #parse(record: DataRecord): { value: unknown; notes: Note[] } {
    return getOrInsert(this.#parsed, record, () => {
      const notes: Note[] = [];
      return { value: deepFreeze(parseDataFile(record.file.path, record.bytes, notes)), notes };
    });
  }

  #valueOf(record: DataRecord): unknown {
    const { value, notes } = this.#parse(record);
    this.#problems.addNotes(record.file.label, notes);
    const errors = errorsIn(notes);
    if (errors.length > 0) throw new SiteError(errors.map((note) => ({ ...note, path: record.file.label })));
    return value;
  }

  /** An object with a getter for each data file in a folder and above it. Listing `data` therefore parses none. */
  #prototypeOf(scope: FolderScope | null): object {
    if (!scope) return NO_FILES;
    return getOrInsert(this.#prototypes, scope, () => {
      const outer = this.#prototypeOf(scope.outer);
      const prototype = scope.dataFiles.length > 0 ? Object.create(outer) : outer;
      const byName = new Map<string, DataRecord>();
      for (const record of scope.dataFiles) {
        const name = keyOf(record);
        const other = byName.get(name)?.file.label;
        const clash = other && `this and ${other} are both "data.${name}", and this one is used. Rename one.`;
        const get = (): unknown => {
          if (clash) this.#problems.warn('duplicate-source', at(record.file.label), clash);
          return this.#valueOf(record);
        };
        byName.set(name, record);
        Object.defineProperty(prototype, name, { get, configurable: true });
      }
      return prototype;
    });
  }

  /** A page's values, with the data files in scope as their prototype. For a data node, the content of its file. */
  dataOf({ dataFile, data: { scope, values } }: Entry): Readonly<Data> {
    if (dataFile || !scope) return (dataFile && (this.#valueOf(dataFile) as Data)) ?? {};
    const data: Data = {};
    for (const key of Object.keys(values)) setValue(data, key, deepFreeze(canonicalValue(key, values[key])));
    return Object.freeze(Object.setPrototypeOf(data, this.#prototypeOf(scope)));
  }

  /** What a data file holds. Asking does not count as using it, so nothing is reported, and a broken one is empty. */
  peek(record: DataRecord): unknown {
    return this.#parse(record).value;
  }

  /** Whether an entry's own data has a key. */
  hasKey({ dataFile, data }: Entry, name: string): boolean {
    return Object.hasOwn((dataFile ? this.peek(dataFile) : data.values) ?? {}, name);
  }
}
