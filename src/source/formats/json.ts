import { messageOf, type Note } from '../../base/problems.ts';
import { canonicalKey, isData } from '../fields.ts';
import { lineAt } from '../files/decode.ts';

/** Finds the error by binary search, as Node's messages differ by release and some have no position. */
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

/** Parses JSON. On a syntax error, adds a note and returns undefined. */
export function readJson(text: string, notes: Note[]): unknown {
  try {
    return text.trim() === '' ? null : JSON.parse(text);
  } catch {
    const line = lineAt(text, offsetOfJsonError(text));
    const message = 'cannot read this JSON. Check its commas, quotes and brackets.';
    notes.push({ code: 'invalid-data', severity: 'error', line, message });
    return undefined;
  }
}

/** Parses JSON front matter or settings, where known keys are case-insensitive. */
export function readJsonFields(text: string, notes: Note[]): unknown {
  const value = readJson(text, notes);
  if (!isData(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [canonicalKey(key), inner]));
}
