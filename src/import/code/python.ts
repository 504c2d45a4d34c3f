import type { Note } from '../../base/problems.ts';
import { type Data, setValue } from '../../source/fields.ts';
import { lineAt } from '../../source/files/decode.ts';
import { CODE } from '../settings.ts';

const TOKEN =
  /[ \t]+|\\\n|#.*|[a-z]{0,2}(?:"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*')|[\w.]+|[=!<>+]=|[\s\S]/gi;
const STRING = /^([a-z]*)("""|'''|"|')([\s\S]*)\2$/i;
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));
const CONSTANTS = new Map<string, unknown>(Object.entries({ True: true, False: false, None: false }));
const MAX_LENGTH = 100_000;
const MAX_NESTING = 200;

/** The tokens between a pair of brackets. */
interface BracketGroup {
  opener: string;
  offset: number;
  parts: PythonToken[];
}

type PythonToken = string | BracketGroup;

function splitAt(parts: readonly PythonToken[], separator: string): PythonToken[][] {
  const pieces: PythonToken[][] = [[]];
  for (const part of parts) {
    if (part === separator) pieces.push([]);
    else pieces.at(-1)?.push(part);
  }
  return pieces;
}

function stringOf(token: string, names: Data): unknown {
  const [, prefix = '', , body] = STRING.exec(token) ?? [];
  if (body === undefined) return CODE;
  const unescapeOne = (_: string, symbol: string): string =>
    symbol.length > 1
      ? String.fromCharCode(Number.parseInt(symbol.slice(1), 16))
      : ({ n: '\n', t: '\t', '\n': '' }[symbol] ?? symbol);
  const text = /r/i.test(prefix) ? body : body.replace(/\\(u[\da-f]{4}|x[\da-f]{2}|[nt\n\\'"])/gi, unescapeOne);
  if (!/f/i.test(prefix)) return text;
  return concat(text.split(/\{([^{}]*)\}/).map((piece, index) => (index % 2 === 0 ? piece : names[piece])));
}

function concat(values: readonly unknown[]): unknown {
  const isString = (value: unknown): boolean => typeof value === 'string';
  const whole = values.every(Array.isArray) ? values.flat() : values.every(isString) ? values.join('') : null;
  return whole === null || whole.length > MAX_LENGTH ? CODE : whole;
}

function groupValueOf({ opener, parts }: BracketGroup, names: Data): unknown {
  if (opener === '(' && parts.length > 0 && !parts.includes(',')) return evaluate(parts, names);
  const items = splitAt(parts, ',').filter((item) => item.length > 0);
  if (opener !== '{') return items.map((item) => evaluate(item, names));
  const pairs = items.map((item) => splitAt(item, ':').map((side) => evaluate(side, names)));
  return Object.fromEntries(pairs.filter(([key]) => typeof key === 'string'));
}

function evaluate(parts: readonly PythonToken[], names: Data): unknown {
  const [first] = parts;
  if (first === undefined) return CODE;
  if (parts.includes(',')) return groupValueOf({ opener: '[', offset: 0, parts: [...parts] }, names);
  if (parts.includes('+')) return concat(splitAt(parts, '+').map((summand) => evaluate(summand, names)));
  if (parts.length > 1) return concat(parts.map((part) => (typeof part === 'string' ? stringOf(part, names) : CODE)));
  if (typeof first !== 'string') return groupValueOf(first, names);
  if (/^\d[\d.]*$/.test(first)) return Number(first);
  return CONSTANTS.get(first) ?? (Object.hasOwn(names, first) ? names[first] : stringOf(first, names));
}

/** Reads the constants of a Python file without running it, on top of `inherited`. `None` becomes false. */
export function readPython(text: string, inherited: Data, notes: Note[]): Data | undefined {
  const syntaxError = (offset: number, cause: string): undefined => {
    const message = `cannot read this Python: ${cause}. Check its quotes and brackets.`;
    notes.push({ code: 'import-failed', severity: 'error', line: lineAt(text, offset), message });
  };
  const top: BracketGroup = { opener: '', offset: 0, parts: [] };
  const open = [top];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const group = open.at(-1) as BracketGroup;
    if (token === '"' || token === "'") return syntaxError(index, 'a string is never closed');
    if (CLOSERS.has(token)) {
      const inner = { opener: token, offset: index, parts: [] };
      group.parts.push(inner);
      if (open.push(inner) > MAX_NESTING) return syntaxError(index, 'its brackets are nested too deeply');
    } else if (/^[)\]}]$/.test(token)) {
      if (CLOSERS.get(open.pop()?.opener ?? '') !== token)
        return syntaxError(index, `this "${token}" has no opening bracket`);
    } else if (group === top && /^[ \t]/.test(token) && text[index - 1] === '\n') top.parts.push(' ');
    else if (token === '\n' ? group === top : !/^[\s#]|^\\\n/.test(token)) group.parts.push(token);
  }
  if (open[1]) return syntaxError(open[1].offset, `this "${open[1].opener}" is never closed`);

  const names = { ...inherited };
  for (const statement of splitAt(top.parts, '\n')) {
    // An indented statement is conditional, so the value that it assigns is unknown.
    const isTopLevel = statement[0] !== ' ';
    const [name, symbol, ...rest] = isTopLevel ? statement : statement.slice(1);
    const sides = splitAt([name ?? '', symbol ?? '', ...rest], '=');
    if (symbol === '+=' && typeof name === 'string')
      setValue(names, name, isTopLevel ? concat([names[name], evaluate(rest, names)]) : CODE);
    const value = isTopLevel ? evaluate(sides.at(-1) ?? [], names) : CODE;
    for (const [target, more] of sides.slice(0, -1))
      if (typeof target === 'string' && !more) setValue(names, target, value);
  }
  return names;
}
