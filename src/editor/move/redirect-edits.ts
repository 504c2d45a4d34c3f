import type { Pair, YAMLMap, Node as YamlNode } from 'yaml';
import { parseYamlDocument, yaml } from '../../source/formats/yaml.ts';
import type { Replacement } from '../replacements.ts';
import type { RedirectRule } from './old-urls.ts';

// Edits the option `redirects` in the text of meta.yaml. Printing a parsed document again would change other bytes.

type ParsedPair = Pair<YamlNode, YamlNode | null>;
type ParsedMap = YAMLMap<YamlNode, YamlNode | null>;

const OPTION_PATH = ['gen', 'redirects'];

function rangeOf(node: YamlNode | null | undefined): [start: number, end: number] {
  return [node?.range?.[0] ?? 0, node?.range?.[1] ?? 0];
}

function pairIn({ items }: ParsedMap, isKey: (key: string) => boolean): ParsedPair | undefined {
  return items.findLast(({ key }) => yaml().isScalar(key) && isKey(String(key.value)));
}

function lineStartOf(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The start of the line after the one on which a value ends. */
function nextLineOf(text: string, end: number): number {
  return text[end - 1] === '\n' ? end : text.indexOf('\n', end) + 1 || text.length;
}

function scalar(value: string, isJson: boolean): string {
  return !isJson && /^(?=.*[./])[\p{L}/_][\p{L}\p{N} ./_*-]*$/u.test(value) ? value : JSON.stringify(value);
}

function blockOf(keys: readonly string[], rules: readonly RedirectRule[], indent: string, step: string): string {
  const [key, ...inner] = keys;
  if (key !== undefined) return `${indent}${key}:\n${blockOf(inner, rules, indent + step, step)}`;
  return rules.map(([old, target]) => `${indent}${scalar(old, false)}: ${scalar(target, false)}\n`).join('');
}

function flowOf(keys: readonly string[], rules: readonly RedirectRule[], isJson: boolean): string {
  const [key, ...inner] = keys;
  if (key !== undefined) return `${isJson ? `"${key}"` : key}: { ${flowOf(inner, rules, isJson)} }`;
  return rules.map(([old, target]) => `${scalar(old, isJson)}: ${scalar(target, isJson)}`).join(', ');
}

function insertLines(text: string, offset: number, lines: string): Replacement {
  return { start: offset, end: offset, text: offset > 0 && text[offset - 1] !== '\n' ? `\n${lines}` : lines };
}

/** A comment on the same line stays. */
function removal(text: string, map: ParsedMap, pair: ParsedPair): Replacement {
  const [[start], [, end]] = [rangeOf(pair.key), rangeOf(pair.value)];
  const rest = text.slice(end, nextLineOf(text, end));
  if (map.flow) return { start, end: end + (/^\s*,\s*/.exec(text.slice(end))?.[0].length ?? 0), text: '' };
  if (rest.trim() !== '') return { start, end: end + rest.search(/\S/), text: '' };
  return { start: lineStartOf(text, start), end: end + rest.length, text: '' };
}

/** The edits that add some rules to the option, and remove those with some keys. */
export function redirectEdits(
  text: string,
  added: readonly RedirectRule[],
  removed: readonly string[],
  isJson: boolean,
): Replacement[] {
  const { isMap } = yaml();
  const { contents } = parseYamlDocument(text);
  if (!isMap(contents))
    return added.length > 0 ? [insertLines(text, text.length, blockOf(OPTION_PATH, added, '', '  '))] : [];
  let [map, missing] = [contents as ParsedMap, OPTION_PATH];
  let pair: ParsedPair | undefined;
  for (const name of OPTION_PATH) {
    pair = pairIn(map, (key) => key.toLowerCase() === name);
    if (!isMap(pair?.value)) break;
    [map, missing, pair] = [pair.value as ParsedMap, missing.slice(1), undefined];
  }
  const gone = missing.length > 0 ? [] : removed.flatMap((old) => pairIn(map, (key) => key === old) ?? []);
  const removals = gone.map((each) => removal(text, map, each));
  if (added.length === 0) return removals;

  const [first] = rangeOf(map.items[0]?.key);
  const indent = ' '.repeat(first - lineStartOf(text, first));
  const depth = OPTION_PATH.length - missing.length;
  const step = ' '.repeat((depth > 0 && indent.length / depth) || 2);
  if (pair) {
    // The key is there, but has no value.
    const [start, end] = rangeOf(pair.value);
    if (map.flow || end > start)
      return [{ start, end, text: `${end > start ? '' : ' '}{ ${flowOf(missing.slice(1), added, isJson)} }` }];
    return [
      insertLines(text, nextLineOf(text, rangeOf(pair.key)[1]), blockOf(missing.slice(1), added, indent + step, step)),
    ];
  }
  if (map.flow) {
    const start = map.items.length > 0 ? first : rangeOf(map)[0] + 1;
    return [
      { start, end: start, text: flowOf(missing, added, isJson) + (map.items.length > gone.length ? ', ' : '') },
      ...removals,
    ];
  }
  const last = map.items.at(-1) as ParsedPair;
  const end = Math.max(rangeOf(last.key)[1], rangeOf(last.value)[1]);
  return [...removals, insertLines(text, nextLineOf(text, end), blockOf(missing, added, indent, step))];
}
