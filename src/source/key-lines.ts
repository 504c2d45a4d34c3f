// Finds the line of a key in YAML, TOML or JSON, for messages. The parsers of TOML and JSON and the fast YAML path
// report no positions, and the text may include front matter fences, so this scans the outline of the text itself.

import { matchFrom } from '../base/regexp.ts';
import { lineAt } from './files/decode.ts';

/** A key in source order. `name` is unquoted and in lower case, and `depth` is 0 at the top level. */
interface OutlineKey {
  name: string;
  depth: number;
  offset: number;
}

const QUOTED = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'`;
const NAME = new RegExp(String.raw`${QUOTED}|[\w-]+`, 'g');
const DOTTED_NAME = String.raw`(?:${NAME.source})(?: *\. *(?:${NAME.source}))*`;
const TOML_TABLE = new RegExp(String.raw`\[\[? *(${DOTTED_NAME}) *\]`, 'y');
const TOML_KEY = new RegExp(String.raw`(${DOTTED_NAME})[ \t]*=[ \t]*`, 'y');
const YAML_KEY = new RegExp(String.raw`(?:(${QUOTED}) *:|([^\s#"'[{].*?):(?!\S))[^\S\n]*`, 'y');
const LINE_START = /^[^\S\n]*(?:-[^\S\n]+)*(?=[^\s#])/gm;
const LEADING_COMMENTS = /\s*(?:(?:<!--[\s\S]*?-->|%%[\s\S]*?%%)\s*)*/y;
const BRACKET_OR_STRING = /[[{]|"""|'''/y;
const INLINE_TOKEN = new RegExp(
  String.raw`"""[^]*?"""|'''[^]*?'''|#.*|[[\]{}]|(${QUOTED}|[^\s,:=[\]{}"'][^\s,:=[\]{}]*)(?:[ \t]*([:=]))?`,
  'g',
);
/** What can follow `key:` when its value is on the lines below: nothing, a comment, an anchor or a tag. */
const NO_VALUE = /(?:[&!]\S*[^\S\n]*)*(?:#|$)/my;

/** Adds a key, or each part of a dotted TOML key. Returns the depth of the keys inside it. */
function addKey(keys: OutlineKey[], typed: string, isDotted: boolean, depth: number, offset: number): number {
  const names = (isDotted && typed.match(NAME)) || [typed.trim()];
  for (const [index, name] of names.entries())
    keys.push({ name: name.replace(/^(["'])(.*)\1$/, '$2').toLowerCase(), depth: depth + index, offset });
  return depth + names.length;
}

/** Adds the keys inside a bracketed value, or skips a multi-line TOML string. Returns the offset of its end. */
function scanInline(keys: OutlineKey[], text: string, start: number, depth: number): number {
  const open: number[] = [];
  let inner = depth;
  for (let token = matchFrom(INLINE_TOKEN, text, start); token; token = INLINE_TOKEN.exec(text)) {
    const [typed, name = '', separator] = token;
    if (typed === '{' || typed === '[') open.push(inner);
    else if (typed === '}' || typed === ']') inner = open.pop() ?? depth;
    else if (separator) inner = addKey(keys, name, separator === '=', open.at(-1) ?? depth, token.index);
    if (open.length === 0) return INLINE_TOKEN.lastIndex;
  }
  return text.length;
}

function outlineOf(text: string): OutlineKey[] {
  const keys: OutlineKey[] = [];
  /** The indentation of each enclosing YAML key. */
  const indents: number[] = [];
  let tableDepth = 0;
  // Lines that are indented further than this continue a YAML string.
  let stringIndent = Number.POSITIVE_INFINITY;
  const first = text.lastIndexOf('\n', matchFrom(LEADING_COMMENTS, text, 0)?.[0].length) + 1;
  for (let line = matchFrom(LINE_START, text, first); line; line = LINE_START.exec(text)) {
    if (`${line[0]}-`.indexOf('-') > stringIndent) continue;
    stringIndent = Number.POSITIVE_INFINITY;
    const [indent, start] = [line[0].length, LINE_START.lastIndex];
    const mayBeToml = indents.length === 0;
    while ((indents.at(-1) ?? -1) >= indent) indents.pop();
    const table = mayBeToml && matchFrom(TOML_TABLE, text, start);
    const tomlKey = mayBeToml && matchFrom(TOML_KEY, text, start);
    const key = table || tomlKey || matchFrom(YAML_KEY, text, start);
    let depth = table ? 0 : tableDepth + indents.length;
    if (key) depth = addKey(keys, key[1] ?? key[2] ?? '', Boolean(table || tomlKey), depth, start);
    let end = start + (key?.[0].length ?? 0);
    if (table) tableDepth = depth;
    else if (key && !tomlKey) indents.push(indent);
    if (matchFrom(BRACKET_OR_STRING, text, end)) end = scanInline(keys, text, end, depth);
    else if (key && !table && !tomlKey && !matchFrom(NO_VALUE, text, end)) stringIndent = indent;
    LINE_START.lastIndex = Math.max(end, start + 1);
  }
  return keys;
}

/** The index of the first key with this path, or -1. */
function indexOfPath(keys: readonly OutlineKey[], path: readonly string[]): number {
  const names = path.map((name) => name.toLowerCase());
  let matched = 0;
  return keys.findIndex(({ name, depth }) => {
    matched = Math.min(matched, depth);
    if (matched === depth && name === names[depth]) matched++;
    return matched === names.length;
  });
}

/** One file often has many problems, so its outline is kept. */
let last = { text: '', keys: [] as OutlineKey[] };

/**
 * The line that sets a top-level key, or a nested one given as a path such as `['gen', 'theme']`.
 * With `value`, the line of that value or key inside it, if it is found.
 */
export function lineOfKey(text: string, key: string | readonly string[], value?: string): number | null {
  if (last.text !== text) last = { text, keys: outlineOf(text) };
  const { keys } = last;
  const path = [key].flat();
  const index = indexOfPath(keys, path);
  const start = keys[index]?.offset;
  if (start === undefined) return null;
  if (!value) return lineAt(text, start);
  const child = keys[indexOfPath(keys, [...path, value])];
  if (child) return lineAt(text, child.offset);
  const end = keys.find(({ depth }, other) => other > index && depth < path.length)?.offset;
  const wholeValue = new RegExp(`(?<!\\w)${value.slice(0, 1000).replace(/\W/g, '\\$&')}(?!\\w)`);
  return lineAt(text, start + Math.max(0, text.slice(start, end).search(wholeValue)));
}
