import { extensionOf } from '../base/locations.ts';
import { at, messageOf, type Note, type Problems } from '../base/problems.ts';
import { decodeText, lineAt } from './decode.ts';
import { canonicalKey, type Data, isData, setValue } from './fields.ts';
import { readText, type SourceFile } from './files.ts';
import { readToml, readTomlFields } from './toml.ts';
import { readFullYaml, readYamlFields } from './yaml.ts';

/** The extensions of data files. */
export const DATA_EXTENSIONS: ReadonlySet<string> = new Set(['.yaml', '.yml', '.json', '.toml']);

/** Node words JSON errors differently in each release, and some give no position, so the place is searched for. */
function offsetOfJsonError(text: string): number {
  const isFineSoFar = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return true;
    } catch (thrown) {
      const position = /position (\d+)/.exec(messageOf(thrown))?.[1];
      return position === undefined ? messageOf(thrown).includes('end of JSON') : Number(position) >= length;
    }
  };
  let low = 0;
  for (let high = text.trimEnd().length; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if (isFineSoFar(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

function readJson(text: string, notes: Note[]): unknown {
  try {
    return text.trim() === '' ? null : JSON.parse(text);
  } catch {
    const line = lineAt(text, offsetOfJsonError(text));
    notes.push({ severity: 'error', line, message: 'cannot read this JSON. Check its commas, quotes and brackets.' });
    return undefined;
  }
}

/** The value that a YAML, JSON or TOML file holds. */
export function parseDataFile(path: string, bytes: Buffer, notes: Note[]): unknown {
  const text = decodeText(bytes, notes);
  const extension = extensionOf(path);
  if (extension === '.json') return readJson(text, notes);
  return extension === '.toml' ? readToml(text, notes) : readFullYaml(text, false, notes);
}

/** A file of keys that gen reads: `meta.yaml`, `site.json` or `_data.yaml`. */
export interface SettingsFile {
  label: string;
  text: string;
  data: Data;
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
  const read = extension === '.json' ? readJson : extension === '.toml' ? readTomlFields : readYamlFields;
  const value = read(settings.text, notes) ?? {};
  problems.addNotes(file.label, notes);
  if (!isData(value)) problems.error(at(file.label, 1), 'must hold keys with values, such as "title: My site".');
  else for (const [key, inner] of Object.entries(value)) setValue(settings.data, canonicalKey(key), inner);
  return settings;
}
