import { extensionOf } from '../../base/locations.ts';
import { at, type Note, type Problems } from '../../base/problems.ts';
import { type Data, isData } from '../fields.ts';
import { decodeText } from '../files/decode.ts';
import { readText, type SourceFile } from '../files/read.ts';
import { isTable, readTable } from './csv.ts';
import { readJson, readJsonFields } from './json.ts';
import { readToml, readTomlFields } from './toml.ts';
import { readFullYaml, readYamlFields } from './yaml.ts';

export const DATA_EXTENSIONS: ReadonlySet<string> = new Set(['.yaml', '.yml', '.json', '.toml']);

/** Parses a YAML, JSON, TOML, CSV or TSV file. */
export function parseDataFile(path: string, bytes: Buffer, notes: Note[]): unknown {
  if (isTable(path)) return readTable(path, bytes, notes).rows;
  const text = decodeText(bytes, notes);
  const extension = extensionOf(path);
  if (extension === '.json') return readJson(text, notes);
  return extension === '.toml' ? readToml(text, notes) : readFullYaml(text, false, notes);
}

/** A settings file: `meta.yaml`, `site.json` or `_data.yaml`. */
export interface SettingsFile {
  label: string;
  text: string;
  data: Data;
  /** The file that this one overrides. `data` includes its values. */
  under?: SettingsFile;
}

/** Reads a settings file. A broken one is reported, and counts as empty. */
export function readSettings(file: SourceFile, problems: Problems): SettingsFile {
  const settings: SettingsFile = { label: file.label, text: '', data: {} };
  try {
    settings.text = readText(file, problems);
  } catch (thrown) {
    problems.absorb(thrown);
  }
  const notes: Note[] = [];
  const extension = extensionOf(file.path);
  const read = extension === '.json' ? readJsonFields : extension === '.toml' ? readTomlFields : readYamlFields;
  const value = read(settings.text, notes) ?? {};
  problems.addNotes(file.label, notes);
  if (!isData(value))
    problems.error('invalid-data', at(file.label, 1), 'must contain keys with values, such as "title: My site".');
  else settings.data = value;
  return settings;
}
