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

/** What stands between two brackets. */
interface Group {
  opener: string;
  offset: number;
  parts: Part[];
}

type Part = string | Group;

function splitAt(parts: readonly Part[], separator: string): Part[][] {
  const pieces: Part[][] = [[]];
  for (const part of parts) {
    if (part === separator) pieces.push([]);
    else pieces.at(-1)?.push(part);
  }
  return pieces;
}

function stringOf(token: string, names: Data): unknown {
  const [, prefix = '', , body] = STRING.exec(token) ?? [];
  if (body === undefined) return CODE;
  const escaped = (_: string, sign: string): string =>
    sign.length > 1
      ? String.fromCharCode(Number.parseInt(sign.slice(1), 16))
      : ({ n: '\n', t: '\t', '\n': '' }[sign] ?? sign);
  const text = /r/i.test(prefix) ? body : body.replace(/\\(u[\da-f]{4}|x[\da-f]{2}|[nt\n\\'"])/gi, escaped);
  if (!/f/i.test(prefix)) return text;
  return joined(text.split(/\{([^{}]*)\}/).map((piece, index) => (index % 2 === 0 ? piece : names[piece])));
}

function joined(values: readonly unknown[]): unknown {
  const whole = values.every(Array.isArray)
    ? values.flat()
    : values.every((value) => typeof value === 'string')
      ? values.join('')
      : null;
  return whole === null || whole.length > MAX_LENGTH ? CODE : whole;
}

function groupValueOf({ opener, parts }: Group, names: Data): unknown {
  if (opener === '(' && parts.length > 0 && !parts.includes(',')) return evaluate(parts, names);
  const items = splitAt(parts, ',').filter((item) => item.length > 0);
  if (opener !== '{') return items.map((item) => evaluate(item, names));
  return Object.fromEntries(
    items
      .map((item) => splitAt(item, ':').map((side) => evaluate(side, names)))
      .filter(([key]) => typeof key === 'string'),
  );
}

function evaluate(parts: readonly Part[], names: Data): unknown {
  const [first] = parts;
  if (first === undefined) return CODE;
  if (parts.includes(',')) return groupValueOf({ opener: '[', offset: 0, parts: [...parts] }, names);
  if (parts.includes('+')) return joined(splitAt(parts, '+').map((summand) => evaluate(summand, names)));
  if (parts.length > 1) return joined(parts.map((part) => (typeof part === 'string' ? stringOf(part, names) : CODE)));
  if (typeof first !== 'string') return groupValueOf(first, names);
  if (/^\d[\d.]*$/.test(first)) return Number(first);
  return CONSTANTS.get(first) ?? (Object.hasOwn(names, first) ? names[first] : stringOf(first, names));
}

/** The constants that a Python file spells out, over those of an earlier one. Nothing of it is run. `None` is false. */
export function readPython(text: string, earlier: Data, notes: Note[]): Data | undefined {
  const refuse = (offset: number, cause: string): undefined =>
    void notes.push({
      code: 'import-failed',
      severity: 'error',
      line: lineAt(text, offset),
      message: `cannot read this Python: ${cause}. Check its quotes and brackets.`,
    });
  const top: Group = { opener: '', offset: 0, parts: [] };
  const open = [top];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const group = open.at(-1) as Group;
    if (token === '"' || token === "'") return refuse(index, 'a text has no end');
    if (CLOSERS.has(token)) {
      const inner = { opener: token, offset: index, parts: [] };
      group.parts.push(inner);
      if (open.push(inner) > MAX_NESTING) return refuse(index, 'its brackets are nested too deep');
    } else if (/^[)\]}]$/.test(token)) {
      if (CLOSERS.get(open.pop()?.opener ?? '') !== token) return refuse(index, `this "${token}" closes nothing`);
    } else if (group === top && /^[ \t]/.test(token) && text[index - 1] === '\n') top.parts.push(' ');
    else if (token === '\n' ? group === top : !/^[\s#]|^\\\n/.test(token)) group.parts.push(token);
  }
  if (open[1]) return refuse(open[1].offset, `this "${open[1].opener}" is never closed`);

  const names = { ...earlier };
  for (const statement of splitAt(top.parts, '\n')) {
    // What is indented may or may not be run.
    const isSure = statement[0] !== ' ';
    const [name, sign, ...rest] = isSure ? statement : statement.slice(1);
    const sides = splitAt([name ?? '', sign ?? '', ...rest], '=');
    if (sign === '+=' && typeof name === 'string')
      setValue(names, name, isSure ? joined([names[name], evaluate(rest, names)]) : CODE);
    const value = isSure ? evaluate(sides.at(-1) ?? [], names) : CODE;
    for (const [target, more] of sides.slice(0, -1))
      if (typeof target === 'string' && !more) setValue(names, target, value);
  }
  return names;
}
