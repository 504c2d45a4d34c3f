import { lazyLibrary } from '../../base/libraries.ts';
import { messageOf, type Note } from '../../base/problems.ts';
import { canonicalKey, type Data, isData, isTextKey, setValue } from '../fields.ts';
import { lineOfKey } from '../key-lines.ts';

const toml = lazyLibrary<typeof import('smol-toml')>('smol-toml');

/** Dates become strings, as in YAML, so that they keep their offset and survive the cache. */
function toPlain(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString().replace('.000', '');
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map(toPlain);
  if (!isData(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, toPlain(inner)]));
}

/** The parser rolls `2023-02-30` over into March, so a bare date is quoted before it sees one. */
function quoteBareDates(text: string): string {
  if (text.includes('"""') || text.includes("'''")) return text;
  return text.replace(
    /^([ \t]*[\w.-]+[ \t]*=[ \t]*)(\d{4}-\d\d?-\d\d?(?:[T ]\d[\d:.]*(?:Z| ?[+-][\d:]+)?)?)(?=[ \t]*(?:#|$))/gim,
    '$1"$2"',
  );
}

/** Parses TOML. On a syntax error, adds a note and returns undefined. */
export function readToml(text: string, notes: Note[]): Data | undefined {
  try {
    return toPlain(toml().parse(quoteBareDates(text), { integersAsBigInt: 'asNeeded' })) as Data;
  } catch (thrown) {
    const line = thrown instanceof toml().TomlError ? thrown.line : null;
    const cause = messageOf(thrown).split('\n', 1).join('').replace('Invalid TOML document: ', '');
    const message = `cannot read this TOML: ${cause}. Check its quotes and brackets.`;
    notes.push({ code: 'invalid-data', severity: 'error', line, message });
    return undefined;
  }
}

/** Replaces a number, or the numbers in a list, with their source text, so that `1.10` keeps its zero. */
function asTyped(text: string, key: string, value: unknown): unknown {
  const line = text.split('\n')[(lineOfKey(text, key) ?? 0) - 1] ?? '';
  const unquoted = line.slice(line.indexOf('=') + 1).replace(/"(?:[^"\\]|\\.)*"|'[^']*'|#.*/g, '');
  const bare: string[] = unquoted.match(/[^\s,[\]]+(?: \d[^\s,\]]*)?/g) ?? [];
  const numbers = bare.filter((word) => word !== 'true' && word !== 'false');
  if (!Array.isArray(value)) return numbers[0] ?? value;
  return value.map((item) => (typeof item === 'number' ? (numbers.shift() ?? item) : item));
}

/** Parses TOML front matter, where known keys are case-insensitive and string keys keep their source text. */
export function readTomlFields(text: string, notes: Note[]): Data | undefined {
  const parsed = readToml(text, notes);
  if (!parsed) return undefined;
  const data: Data = {};
  for (const [typedKey, value] of Object.entries(parsed)) {
    const key = canonicalKey(typedKey);
    const hasNumber =
      typeof value === 'number' || (Array.isArray(value) && value.some((item) => typeof item === 'number'));
    const isRewritten = hasNumber || (key === 'date' && /'''|"""/.test(text));
    setValue(data, key, isRewritten && isTextKey(key) ? asTyped(text, key, value) : value);
  }
  return data;
}
