import { lazyLibrary } from '../../base/libraries.ts';
import { messageOf, type Note } from '../../base/problems.ts';
import { canonicalKey, type Data, isData, isTextKey, lineOfKey, setValue } from '../fields.ts';

const toml = lazyLibrary<typeof import('smol-toml')>('smol-toml');

/** Dates become texts, as in YAML, so that they keep their offset and survive the cache. */
function toPlain(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString().replace('.000', '');
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map(toPlain);
  if (!isData(value)) return value;
  const data: Data = {};
  for (const [key, inner] of Object.entries(value)) setValue(data, key, toPlain(inner));
  return data;
}

/** The parser rolls `2023-02-30` over into March, so a bare date is quoted before it sees one. */
function quoteBareDates(text: string): string {
  if (text.includes('"""') || text.includes("'''")) return text;
  return text.replace(
    /^([ \t]*[\w.-]+[ \t]*=[ \t]*)(\d{4}-\d\d?-\d\d?(?:[T ]\d[\d:.]*(?:Z| ?[+-][\d:]+)?)?)(?=[ \t]*(?:#|$))/gim,
    '$1"$2"',
  );
}

/** Reads TOML. It gives undefined, and an error note, when the text is broken. */
export function readToml(text: string, notes: Note[]): Data | undefined {
  try {
    return toPlain(toml().parse(quoteBareDates(text), { integersAsBigInt: 'asNeeded' })) as Data;
  } catch (thrown) {
    const line = thrown instanceof toml().TomlError ? thrown.line : null;
    const cause = messageOf(thrown).split('\n', 1).join('').replace('Invalid TOML document: ', '');
    notes.push({
      code: 'invalid-data',
      severity: 'error',
      line,
      message: `cannot read this TOML: ${cause}. Check its quotes and brackets.`,
    });
    return undefined;
  }
}

/** A number, or the numbers in a list, as they were typed on their key's line. */
function asTyped(text: string, key: string, value: unknown): unknown {
  const line = text.split('\n')[(lineOfKey(text, key) ?? 0) - 1] ?? '';
  const bare: string[] =
    line
      .slice(line.indexOf('=') + 1)
      .replace(/"(?:[^"\\]|\\.)*"|'[^']*'|#.*/g, '')
      .match(/[^\s,[\]]+(?: \d[^\s,\]]*)?/g) ?? [];
  const numbers = bare.filter((word) => word !== 'true' && word !== 'false');
  if (!Array.isArray(value)) return numbers[0] ?? value;
  return value.map((item) => (typeof item === 'number' ? (numbers.shift() ?? item) : item));
}

/** Reads the TOML of front matter, where known keys match in any case and texts stay as typed. */
export function readTomlFields(text: string, notes: Note[]): Data | undefined {
  const parsed = readToml(text, notes);
  if (!parsed) return undefined;
  const data: Data = {};
  for (const [typedKey, value] of Object.entries(parsed)) {
    const key = canonicalKey(typedKey);
    const holdsNumber =
      typeof value === 'number' || (Array.isArray(value) && value.some((item) => typeof item === 'number'));
    const isRewritten = holdsNumber || (key === 'date' && /'''|"""/.test(text));
    setValue(data, key, isRewritten && isTextKey(key) ? asTyped(text, key, value) : value);
  }
  return data;
}
