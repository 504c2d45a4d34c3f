import { matchFrom } from '../../../base/regexp.ts';
import { canonicalKey } from '../../../source/fields.ts';

/** A value of front matter that is being typed. */
export interface TypedValue {
  key: string;
  /** The part of the value before the cursor. In a list it is the last item. */
  word: string;
  isQuoted: boolean;
}

/** Front matter from its opening fence, with no closing fence so far. */
const OPEN_FRONT_MATTER = /^\s*(---|\+\+\+)[ \t]*\n(?![\s\S]*^\1[ \t]*$)/my;
/** The last top-level key, and its value, which may go on over indented lines and list items. */
const LAST_KEY = /(?:^|\n)([\w-]+)[ \t]*[:=]((?:.*\n(?=[ \t-]))*.*)$/;

/** The value that ends at an offset in YAML or TOML front matter. The text need not parse. */
export function valueBefore(text: string, offset: number, isWholeFile = false): TypedValue | null {
  const before = text.slice(0, offset);
  const [, key, value] =
    ((isWholeFile || matchFrom(OPEN_FRONT_MATTER, before, 0)) && LAST_KEY.exec(before.slice(-4000))) || [];
  if (key === undefined || !value) return null;
  const line = value.slice(value.lastIndexOf('\n') + 1);
  const quoted = /^(?:[^"']|"[^"]*"|'[^']*'|(?<=\w)')*(?<!\w)["']([^"']*)$/.exec(line)?.[1];
  const word = quoted ?? line.replace(/^.*[[,]|^\s*-(?=\s)/, '').trimStart();
  return { key: canonicalKey(key), word, isQuoted: quoted !== undefined };
}
