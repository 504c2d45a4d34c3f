import { join } from 'node:path';
import type { Document, LineCounter, YAMLError } from 'yaml';
import { lazyLargeLibrary } from '../../base/bytecode.ts';
import { VENDOR_FOLDER } from '../../base/package.ts';
import type { Note } from '../../base/problems.ts';
import { canonicalKey, type Data, isData, isTextKey, setValue } from '../fields.ts';
import { lineAt } from '../files/decode.ts';
import { MAX_ALIAS_VALUES } from '../limits.ts';
import { readPlainYaml } from './plain-yaml.ts';
import { quoteTypedValues } from './typed-values.ts';

export const yaml = lazyLargeLibrary<typeof import('yaml')>(join(VENDOR_FOLDER, 'yaml', 'yaml.cjs'));

const KEY_AND_VALUE = /^( *(?:- +)?[\w-]+: +)(\S.*)$/;
const WITH_COLON = /^[^"'[{|>&*!#].*:(?:\s|$)/;
// A character that YAML reserves, or words after a closing bracket or quote.
const WITH_RESERVED = /^(?:[@`%]|\*\S* |\*\*|\[.*\] +[\p{L}\p{N}]|"[^"]*" +[\p{L}\p{N}])/u;
/** A quoted value that ends on a later line. No line of it looks like a key, which a missing quote would swallow. */
const LONG_QUOTE =
  /^( *(?:- +|[\w-]+: +){1,2})("(?:[^"\\\n]|\\.|\n(?! *[\w-]+:\s)){1,5000}"|'(?:[^'\n]|''|\n(?! *[\w-]+:\s)){1,5000}')[ \t]*$/gm;
const MAX_NESTING = 200;

/** Aborts the parsing of invalid YAML. */
class InvalidYaml extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** Parses YAML into the library's document, which has the range of each value. */
export function parseYamlDocument(text: string, lineCounter?: LineCounter): Document.Parsed {
  // The library's check for duplicate keys is quadratic, so `toValue` does it instead.
  const options = { uniqueKeys: false, prettyErrors: false, schema: 'core', resolveKnownTags: false, lineCounter };
  return yaml().parseDocument(text, options);
}

/** Fixes common YAML mistakes: wrong indentation, and a colon or reserved character in an unquoted value. */
function repair(text: string, errors: readonly YAMLError[], notes: Note[]): string {
  const offsets = errors.map((error) => error.pos[0]).sort((left, right) => left - right);
  let lineEnd = -1;
  let nextError = 0;
  const lines = text.split('\n').map((typed, index) => {
    const errorsBefore = nextError;
    lineEnd += typed.length + 1;
    while ((offsets[nextError] ?? Number.POSITIVE_INFINITY) <= lineEnd) nextError++;
    const line = typed.replace(/^[ \t]+/, (indent) => indent.replaceAll('\t', '  '));
    const [, key, value = ''] = KEY_AND_VALUE.exec(line) ?? [];
    if (nextError === errorsBefore || !(WITH_COLON.test(value) || WITH_RESERVED.test(value))) return line;
    const quoted = `${key}${JSON.stringify(value.trimEnd())}`;
    const culprit = WITH_COLON.test(value) ? 'a colon' : 'a character that is special in YAML';
    const message = `this value contains ${culprit}, and was read as a string. Put it in quotes: ${quoted.trim()}`;
    notes.push({ code: 'unquoted-value', severity: 'warning', line: index + 1, message });
    return quoted;
  });
  // Other YAML parsers do not need the later lines of a quoted value to be indented.
  const indent = (typed: string, start: string): string => typed.replaceAll('\n', `\n${' '.repeat(start.length)}`);
  const repaired = lines.join('\n');
  return errors.some(({ code }) => code === 'MISSING_CHAR') ? repaired.replace(LONG_QUOTE, indent) : repaired;
}

function toValue(document: Document.Parsed, text: string, hasKnownKeys: boolean, notes: Note[]): unknown {
  const { isAlias, isMap, isNode, isScalar, isSeq } = yaml();
  const anchors = new Map<string, { value: unknown; size: number }>();
  let size = 0;
  let expanded = 0;

  function readMap(pairs: readonly { key: unknown; value: unknown }[], depth: number, withinText: boolean): Data {
    const data: Data = {};
    const inherited: Data[] = [];
    const isTop = hasKnownKeys && depth === 0;
    for (const pair of pairs) {
      const typedKey = String(read(pair.key, depth + 1, true) ?? '');
      const key = isTop ? canonicalKey(typedKey) : typedKey;
      const value = read(pair.value, depth + 1, isTop ? isTextKey(key) : withinText);
      if (key === '<<' && [value].flat().every(isData)) {
        inherited.push(...([value].flat() as Data[]));
        continue;
      }
      if (Object.hasOwn(data, key) && notes.length < 100) {
        const line = lineAt(text, (isNode(pair.key) && pair.key.range?.[0]) || 0);
        const message = `"${key}" is set twice, and the last value is used. Remove one of the two.`;
        notes.push({ code: 'duplicate-key', severity: 'warning', line, message });
      }
      setValue(data, key, value);
    }
    for (const [key, value] of inherited.flatMap(Object.entries)) {
      if (!Object.hasOwn(data, key)) setValue(data, key, value);
    }
    return data;
  }

  function read(node: unknown, depth: number, asText: boolean): unknown {
    if (!isNode(node)) return null;
    const offset = node.range?.[0] ?? 0;
    if (depth > MAX_NESTING)
      throw new InvalidYaml(`values are nested more than ${MAX_NESTING} levels deep. Use fewer levels`, offset);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor)
        throw new InvalidYaml(
          `the alias *${node.source} does not refer to an anchor that ends before it. If you meant a string, put the value in quotes`,
          offset,
        );
      size += anchor.size;
      expanded += anchor.size;
      if (expanded <= MAX_ALIAS_VALUES) return anchor.value;
      throw new InvalidYaml(
        `its aliases expand to more than the limit of ${MAX_ALIAS_VALUES} values. Use fewer aliases`,
        offset,
      );
    }
    const sizeBefore = size++;
    let value: unknown = null;
    if (isMap(node)) value = readMap(node.items, depth, asText);
    else if (isSeq(node)) value = node.items.map((item) => read(item, depth + 1, asText));
    else if (isScalar(node)) value = asText && node.value !== null ? (node.source ?? node.value) : node.value;
    // A long string counts as many values, or aliases could repeat it without limit.
    if (typeof value === 'string') size += value.length >> 8;
    if (node.anchor) anchors.set(node.anchor, { value, size: size - sizeBefore });
    return value;
  }

  return read(document.contents, 0, false);
}

function describe(error: YAMLError): string {
  if (error.code === 'MULTIPLE_DOCS') return 'it contains several documents. Put each document in its own file';
  const cause = error.message.replace(/^\w(?=[a-z])/, (first) => first.toLowerCase());
  return `${cause}. Check its quotes, brackets and indentation`;
}

/** Parses YAML with the `yaml` package. On a syntax error, adds a note and returns undefined. */
export function readFullYaml(typed: string, hasKnownKeys: boolean, notes: Note[]): unknown {
  // Text that was copied from a web page has no-break spaces where YAML needs plain ones.
  let text = typed.replace(/^[ \u00a0]*(?:-[ \u00a0]+)?[\w-]+:[ \u00a0]/gm, (start) => start.replaceAll('\u00a0', ' '));
  if (hasKnownKeys) text = quoteTypedValues(text);
  try {
    let document = parseYamlDocument(text);
    const repairs: Note[] = [];
    // One repair can reveal the next error: tabs hide a colon.
    for (let round = 0; round < 2 && document.errors.length > 0; round++) {
      text = repair(text, document.errors, repairs);
      document = parseYamlDocument(text);
    }
    const [error] = document.errors;
    if (error) throw new InvalidYaml(describe(error), error.pos[0]);
    notes.push(...repairs.slice(0, 100));
    return toValue(document, text, hasKnownKeys, notes);
  } catch (thrown) {
    const invalid =
      thrown instanceof RangeError ? new InvalidYaml('values are nested too deeply. Use fewer levels', 0) : thrown;
    if (!(invalid instanceof InvalidYaml)) throw invalid;
    const line = lineAt(text, Math.min(invalid.offset, text.trimEnd().length));
    notes.push({
      code: 'invalid-data',
      severity: 'error',
      line,
      message: `cannot read this YAML: ${invalid.message}.`,
    });
    return undefined;
  }
}

/** Parses YAML front matter or settings, where known keys are case-insensitive and string keys keep their text. */
export function readYamlFields(text: string, notes: Note[]): unknown {
  return readPlainYaml(text) ?? readFullYaml(text, true, notes);
}

/** The keys and list indexes that lead to a value. */
export type ValuePath = readonly (string | number)[];

/** Returns a function that finds the line of a value in YAML or JSON, or of the nearest value around it. */
export function lineFinder(text: string): (path: ValuePath) => number | null {
  const { isMap, isNode, isScalar, isSeq, LineCounter } = yaml();
  const lineCounter = new LineCounter();
  const { contents } = parseYamlDocument(text, lineCounter);
  const plain = (key: unknown): string => String(key).toLowerCase().replaceAll('_', '-');
  const step = (node: unknown, part: string | number): unknown => {
    if (isSeq(node)) return node.items[part as number];
    const isWanted = ({ key }: { key: unknown }): boolean => isScalar(key) && plain(key.source) === plain(part);
    return isMap(node) ? node.items.findLast(isWanted)?.value : undefined;
  };
  return (path) => {
    let [node, offset]: [unknown, number | undefined] = [contents, undefined];
    for (const part of path) {
      node = step(node, part);
      if (isNode(node)) offset = node.range?.[0];
    }
    return offset === undefined ? null : lineCounter.linePos(offset).line;
  };
}
