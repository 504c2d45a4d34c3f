import { canonicalKey, type Data, isTextKey } from '../fields.ts';

const UNSURE = Symbol('unsure');
const ODD_CHARACTER = /[\0-\t\v-\x1f\x7f-\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff\ufffe\uffff]/;
const PAIR = /^( *)([A-Za-z][\w-]{0,99}):(?: (.*))?$/;
const ITEM = /^( *)- (.*)$/;
const NOT_PLAIN = /^[-?:,[\]{}#&*!|>'"%@`]|: |:$| #/;
const KEYWORD = /^(?:null|true|false|~)$/i;
const MAYBE_NUMBER = /^[+.\d][\da-fox.+-]*$|^\+?\.(?:inf|nan)$/i;

function readScalar(text: string, asText: boolean): unknown {
  if (/^"[^"\\]*"$|^'[^']*'$/.test(text)) return text.slice(1, -1);
  if (text === '' || NOT_PLAIN.test(text)) return UNSURE;
  if (text === 'true' || text === 'false') return asText ? text : text === 'true';
  if (KEYWORD.test(text)) return UNSURE;
  if (asText || !MAYBE_NUMBER.test(text) || /^\d{4}-\d\d-\d\d$/.test(text)) return text;
  return /^\d{1,15}$/.test(text) ? Number(text) : UNSURE;
}

function readValue(text: string, asText: boolean): unknown {
  if (!text.startsWith('[')) return readScalar(text, asText);
  const inner = text.slice(1, -1);
  if (!text.endsWith(']') || /[[\]{}]/.test(inner)) return UNSURE;
  const items = inner.trim() === '' ? [] : inner.split(',').map((item) => readScalar(item.trim(), asText));
  return items.includes(UNSURE) ? UNSURE : items;
}

interface Cursor {
  lines: string[];
  next: number;
}

function readList(cursor: Cursor, indent: number, asText: boolean): unknown {
  const items: unknown[] = [];
  for (; ; cursor.next++) {
    const item = ITEM.exec(cursor.lines[cursor.next] ?? '');
    if (item?.[1]?.length !== indent) return items.includes(UNSURE) ? UNSURE : items;
    items.push(readScalar((item[2] as string).trim(), asText));
  }
}

function readNested(cursor: Cursor, outerIndent: number, asText: boolean): unknown {
  const line = cursor.lines[cursor.next] ?? '';
  const indent = line.search(/[^ ]/);
  if (indent >= outerIndent && ITEM.test(line)) return readList(cursor, indent, asText);
  if (indent <= outerIndent) return null;
  return outerIndent > 16 ? UNSURE : readMap(cursor, indent, asText);
}

function readMap(cursor: Cursor, indent: number, withinText: boolean): Data | typeof UNSURE {
  const data: Data = {};
  while (cursor.next < cursor.lines.length) {
    const pair = PAIR.exec(cursor.lines[cursor.next] as string);
    if (!pair) return UNSURE;
    const [, spaces = '', typedKey = '', rest = ''] = pair;
    if (spaces.length < indent) break;
    const key = indent === 0 ? canonicalKey(typedKey) : typedKey;
    if (spaces.length > indent || Object.hasOwn(data, key) || KEYWORD.test(key)) return UNSURE;
    cursor.next++;
    const asText = indent === 0 ? isTextKey(key) : withinText;
    const text = rest.trim();
    const value = text === '' ? readNested(cursor, indent, asText) : readValue(text, asText);
    if (value === UNSURE) return UNSURE;
    data[key] = value;
  }
  return data;
}

/**
 * Parses the simple subset of YAML that most front matter uses, many times faster than the `yaml` package.
 * Returns null for anything outside that subset, and the caller falls back to the package.
 */
export function readPlainYaml(text: string): Data | null {
  if (ODD_CHARACTER.test(text)) return null;
  const lines = text.split('\n').filter((line) => !/^ *(?:#|$)/.test(line));
  const data = readMap({ lines, next: 0 }, 0, false);
  return data === UNSURE ? null : data;
}
