import { getOrInsert } from '../base/collections.ts';
import { at, errorsIn, type Note, type Problems, SiteError } from '../base/problems.ts';
import { canonicalValue, type Data, deepFreeze, setValue } from '../source/fields.ts';
import { parseDataFile } from '../source/formats/data-file.ts';
import type { NodeContent } from './content.ts';
import type { Entry } from './core/entry.ts';
import { type FolderScope, keyOf } from './core/folder-scope.ts';
import type { DataSource } from './core/records.ts';

// Nothing is inherited from Object, so that `data.constructor` is as empty as any other missing key.
const NO_FILES: object = Object.create(null, { [Symbol.toPrimitive]: { value: () => '[object Object]' } });

/** Builds the `data` of nodes. A data file is parsed on first use, and only then is a broken one an error. */
export class DataFiles {
  readonly #content: Pick<NodeContent, 'readTable'>;
  readonly #problems: Problems;
  readonly #parsed = new Map<DataSource, { value: unknown; notes: Note[] }>();
  readonly #prototypes = new Map<FolderScope, object>();

  constructor(content: Pick<NodeContent, 'readTable'>, problems: Problems) {
    this.#content = content;
    this.#problems = problems;
  }

  #parse(record: DataSource): { value: unknown; notes: Note[] } {
    return getOrInsert(this.#parsed, record, () => {
      const notes: Note[] = [];
      const bytes = record.bytes ?? this.#content.readTable(record.file);
      return { value: deepFreeze(parseDataFile(record.file.path, bytes, notes)), notes };
    });
  }

  #valueOf(record: DataSource): unknown {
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
      const sources = [...scope.dataFiles, ...scope.tables];
      const prototype = sources.length > 0 ? Object.create(outer) : outer;
      for (const name of new Set(sources.map(keyOf))) {
        const used = scope.sourceOf(name) as DataSource;
        // A CSV file beside a data file of the same name is usually the same data for download.
        const rivals = used.bytes ? scope.dataFiles : scope.tables;
        const other = rivals.find((source) => source !== used && keyOf(source) === name)?.file.label;
        const clash =
          other &&
          `this file and ${other} are both "data.${name}", and only this file is used. Rename one of the files.`;
        const get = (): unknown => {
          if (clash) this.#problems.warn('duplicate-source', at(used.file.label), clash);
          return this.#valueOf(used);
        };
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
  peek(record: DataSource): unknown {
    return this.#parse(record).value;
  }

  /** Whether an entry's own data has a key. */
  hasKey({ dataFile, data }: Entry, name: string): boolean {
    return Object.hasOwn((dataFile ? this.peek(dataFile) : data.values) ?? {}, name);
  }
}
