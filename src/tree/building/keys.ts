import { folderOf } from '../../base/locations.ts';
import { type Data, flagOf, inherit, textOf, valueAtPath } from '../../source/fields.ts';
import type { Options } from '../../source/options/options.ts';
import type { Entry } from '../core/entry.ts';
import { type EntryData, NO_DATA } from '../core/facts.ts';
import type { FolderScope } from '../core/folder-scope.ts';

/** Warns that the value of a front matter key is unusable. `message` follows the key's name. */
export function warnInvalid(entry: Entry, key: string, message: string): void {
  entry.tree.problems.warn('invalid-value', entry.placeOfKey(key), `"${key}" ${message}`);
}

/** Reads a boolean key, and warns about any other value. */
export function flagAt(entry: Entry, key: string): boolean | null {
  const value = entry.data.values[key];
  if (value === undefined || value === null || value === '') return null;
  const flag = flagOf(value);
  if (flag === null) warnInvalid(entry, key, 'is neither true nor false, so it is ignored. Set it to true or false.');
  return flag;
}

/** Reads a string key that is never inherited, and warns about a list or a map. */
export function textAt(entry: Entry, key: string): string | null {
  const value = entry.data.ownValues[key];
  if (typeof value === 'object' && value !== null)
    warnInvalid(entry, key, 'is not a string, so it is ignored. Put its value in quotes.');
  return textOf(value);
}

function isEmpty(data: Data): boolean {
  for (const _key in data) return false;
  return true;
}

/** Adds the keys of the option `keys` that a page only has under another name. */
function withRenamedKeys(written: Data, keys: Options['keys']): Data {
  let data = written;
  for (const key in keys) {
    const values = [key, ...(keys[key] ?? [])].map((name) => valueAtPath(written, name));
    // `published` may be a date in one page, and a flag in the next.
    const value = values.find((each, index) => (each ?? '') !== '' && (index === 0 || typeof each !== 'boolean'));
    if (value !== undefined && value !== written[key]) data = { ...data, [key]: value };
  }
  return data;
}

/** An entry's front matter, merged over what it inherits from the folders above. */
export function readData(entry: Entry, scopeOf: (folder: string) => FolderScope): EntryData {
  const stem = entry.stem ?? '';
  const scope = scopeOf(entry.hasFolder ? stem : folderOf(stem));
  const written = entry.page ? withRenamedKeys(entry.page.data, entry.tree.config.keys) : NO_DATA.values;
  const inherited = scope.valuesFor(entry);
  return {
    scope,
    values: isEmpty(inherited) ? written : inherit(inherited, written),
    ownValues: entry.hasFolder && scope.settings ? inherit(scope.settings.data, written) : written,
  };
}
