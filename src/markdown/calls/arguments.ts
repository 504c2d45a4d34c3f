import { type Data, setValue } from '../../source/fields.ts';

const ARGUMENT =
  /(?:([\w.:@-]{1,80})[ \t]?=[ \t]?)?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`|\{([^{}]*)\}|\[([^[\]]*)\](?=[\s,]|$)|([^\s"]+))/gs;

/** An unquoted value is a boolean or a number if it converts back to the same string. */
export function plainValue(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Parses `a "b c" k=v n=5` into positional and named values. With `hasCommas`, commas separate them too. */
export function readCallArguments(text: string, hasCommas = false): Data {
  const args: Data = {};
  let position = 0;
  const spaced = hasCommas
    ? text.replace(/("(?:[^"\\]|\\.)*"|'[^']*'|`[^`]*`|\[[^[\]]*\])|,/g, (_, kept) => kept ?? ' ')
    : text;
  for (const [, key, double, single, raw, braced, listed, bare = ''] of spaced.matchAll(ARGUMENT)) {
    const quoted =
      double?.replace(/\\(["\\])/g, '$1') ?? single ?? raw ?? /^\s*(["'])(.*)\1\s*$/s.exec(braced ?? '')?.[2];
    const list = listed === undefined ? undefined : Object.values(readCallArguments(listed, true));
    setValue(args, key ?? String(position++), quoted ?? list ?? plainValue(braced?.trim() ?? bare));
  }
  return args;
}

/** Turns each positional argument, such as `open`, into a named one with the value true. */
export function withFlags(args: Data): Data {
  return Object.fromEntries(
    Object.entries(args).map(([key, value]) => (/^\d/.test(key) ? [String(value), true] : [key, value])),
  );
}
