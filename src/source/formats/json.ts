import { messageOf, type Note } from '../../base/problems.ts';
import { canonicalKey, type Data, isData, setValue } from '../fields.ts';
import { lineAt } from '../files/decode.ts';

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

/** Reads JSON. It gives undefined, and an error note, when the text is broken. */
export function readJson(text: string, notes: Note[]): unknown {
  try {
    return text.trim() === '' ? null : JSON.parse(text);
  } catch {
    const line = lineAt(text, offsetOfJsonError(text));
    notes.push({
      code: 'invalid-data',
      severity: 'error',
      line,
      message: 'cannot read this JSON. Check its commas, quotes and brackets.',
    });
    return undefined;
  }
}

/** Reads the JSON of front matter or settings, where known keys match in any case. */
export function readJsonFields(text: string, notes: Note[]): unknown {
  const value = readJson(text, notes);
  if (!isData(value)) return value;
  const data: Data = {};
  for (const [key, inner] of Object.entries(value)) setValue(data, canonicalKey(key), inner);
  return data;
}
