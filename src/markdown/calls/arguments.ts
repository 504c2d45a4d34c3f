import { type Data, setValue } from '../../source/fields.ts';

const ARGUMENT =
  /(?:([\w.:@-]{1,80})[ \t]?=[ \t]?)?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`|\{([^{}]*)\}|\[([^[\]]*)\](?=[\s,]|$)|([^\s"]+))/gs;

/** A value without quotes is a number or `true` or `false` if it prints as one again. */
function plainValue(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Reads `a "b c" k=v n=5` into values by position and by name. With `hasCommas`, commas part them too. */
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

/** The same arguments, where each bare word such as `open` is a name whose value is true. */
export function withFlags(args: Data): Data {
  return Object.fromEntries(
    Object.entries(args).map(([key, value]) => (/^\d/.test(key) ? [String(value), true] : [key, value])),
  );
}
