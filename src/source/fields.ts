/** Front matter, `meta`, or any other map of values from a file. */
export type Data = Record<string, unknown>;

const TEXT_KEYS = [
  ...['title', 'name', 'type', 'slug', 'dirname', 'permalink', 'path', 'url', 'layout', 'sort', 'description'],
  ...['date', 'updated', 'lastmod', 'last_modified_at', 'modified', 'author', 'authors', 'language'],
  ...['tags', 'keywords', 'categories', 'category', 'taxonomies'],
  ...['parent', 'parents', 'alias', 'aliases', 'redirect_from'],
];
const FLAG_KEYS = ['draft', 'published', 'page', 'feed', 'frontpage'];
const OTHER_KEYS = ['order', 'weight', 'gen'];

const SYNONYMS = [
  ['author', 'authors'],
  ['parents', 'parent'],
  ['order', 'weight'],
  ['draft', 'published'],
];

const OTHER_COMMA = /[，、；،]/;

const textKeys = new Set(TEXT_KEYS);
/** The front matter keys that are read in any letter case. */
export const KNOWN_KEYS: ReadonlySet<string> = new Set([...TEXT_KEYS, ...FLAG_KEYS, ...OTHER_KEYS]);

/** Lower-cases a key that gen knows. Any other key is unchanged. */
export function canonicalKey(key: string): string {
  if (KNOWN_KEYS.has(key)) return key;
  const lower = key.toLowerCase();
  return KNOWN_KEYS.has(lower) ? lower : key;
}

/** Looks up a lower-case key, ignoring the case of the keys in `data`. */
export function valueInAnyCase(data: Data, key: string): unknown {
  return data[Object.keys(data).find((typed) => typed.toLowerCase() === key) ?? key];
}

/** The value at a path of keys, such as `sidebar.order`. */
export function valueAtPath(data: Data, path: string): unknown {
  const step = (value: unknown, key: string): unknown =>
    isData(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return path.split('.').reduce(step, data);
}

/** Whether a key's value is always read as a string, so that `title: 1.10` is not a number. */
export function isTextKey(key: string): boolean {
  return textKeys.has(key);
}

/** Whether a value is a plain object. */
export function isData(value: unknown): value is Data {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Sets a key safely, even `__proto__`. */
export function setValue(data: Data, key: string, value: unknown): void {
  if (key !== '__proto__') data[key] = value;
  else Object.defineProperty(data, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Deep-merges two maps. A null in `over` does not replace a value in `under`. */
export function mergeData(under: Data, over: Data): Data {
  const merged = { ...under };
  for (const [key, value] of Object.entries(over)) {
    const old = Object.hasOwn(under, key) ? under[key] : undefined;
    setValue(merged, key, isData(old) && isData(value) ? mergeData(old, value) : (value ?? old ?? null));
  }
  return merged;
}

/** Merges nearer values over inherited ones. Synonyms count: a nearer `weight` replaces an inherited `order`. */
export function inherit(inherited: Data, nearer: Data): Data {
  const merged = mergeData(inherited, nearer);
  for (const keys of SYNONYMS) {
    const unset = keys.filter((key) => (nearer[key] ?? null) === null);
    if (unset.length === 1) delete merged[unset[0] as string];
  }
  return merged;
}

export function deepFreeze<Value>(value: Value): Value {
  const pending: unknown[] = [value];
  for (const item of pending) {
    if (!(Array.isArray(item) || isData(item)) || Object.isFrozen(item)) continue;
    for (const inner of Object.values(Object.freeze(item))) if (typeof inner === 'object') pending.push(inner);
  }
  return value;
}

/** A scalar as a trimmed string. Null if it is empty, a list or a map. */
export function textOf(value: unknown): string | null {
  if (typeof value === 'string') return value.trim() || null;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : null;
}

/** A scalar as a finite number, or else null. */
export function numberOf(value: unknown): number | null {
  const number = Number(textOf(value) ?? Number.NaN);
  return Number.isFinite(number) ? number : null;
}

/** The layout that front matter names, without its extension. */
export function layoutNameIn({ layout }: Data): string | null {
  return textOf(layout)?.replace(/\.(?:hbs|html)$/, '') ?? null;
}

/** A value or a list of values, as strings. For a map, its `name` is used. */
export function textsOf(value: unknown): string[] {
  return addTexts(value, []);
}

function addTexts(value: unknown, texts: string[]): string[] {
  // `flatMap` is many times slower, and this runs for every tag of every page.
  if (Array.isArray(value)) for (let index = 0; index < value.length; index++) addTexts(value[index], texts);
  else {
    const text = textOf(isData(value) ? value.name : value);
    if (text !== null) texts.push(text);
  }
  return texts;
}

/** A list or a comma-separated string, as strings. */
export function commaListOf(value: unknown): string[] {
  return textsOf(typeof value === 'string' ? value.split(',') : value);
}

/** Like `commaListOf`, but also splits at Chinese, Japanese and Arabic commas, which YAML treats as text. */
export function tagListOf(value: unknown): string[] {
  const names = commaListOf(value);
  return names.some((name) => OTHER_COMMA.test(name)) ? textsOf(names.map((name) => name.split(OTHER_COMMA))) : names;
}

/** Reads `true`, `yes`, `on` and their opposites. Anything else is null. */
export function flagOf(value: unknown): boolean | null {
  if (typeof value === 'boolean') return value;
  const text = textOf(value);
  if (text === null) return null;
  return /^(true|yes|y|on|1)$/i.test(text) ? true : /^(false|no|n|off|0)$/i.test(text) ? false : null;
}

/** Converts `yes`, `no` and the like to booleans for keys such as `draft`, for use in templates. */
export function canonicalValue(key: string, value: unknown): unknown {
  return FLAG_KEYS.includes(key) ? (flagOf(value) ?? value) : value;
}
