import { flagOf, isData, mergeData, textOf } from '../source/fields.ts';

/** Placeholder for a value that is only known by running the config's code. */
export const CODE = Symbol('code');

/** The key that stands for those of an object that code adds, as in `{ ...shared() }`. */
export const OTHER_KEYS = '...';

function hasCode(value: unknown): boolean {
  return value === CODE || (typeof value === 'object' && Object.values(value ?? {}).some(hasCode));
}

/** A value in another generator's config. Paths such as `params.author` are looked up case-insensitively. */
export class Settings {
  readonly value: unknown;
  readonly #path: string;
  readonly #onCode: (path: string) => void;

  constructor(value: unknown, onCode: (path: string) => void = () => {}, path = '') {
    this.value = value ?? undefined;
    this.#onCode = onCode;
    this.#path = path;
  }

  #child(key: string, value: unknown): Settings {
    return new Settings(value, this.#onCode, [this.#path, key].filter(Boolean).join('.'));
  }

  #valueAt(path: string): unknown {
    const found = this.at(path);
    if (found.value === CODE) this.#onCode(found.#path);
    return found.value === CODE ? undefined : found.value;
  }

  /** The value of one key. Unlike in a path, a dot is part of the name. */
  key(name: string): Settings {
    if (this.value === CODE) return this;
    const data = isData(this.value) ? this.value : {};
    const key = Object.hasOwn(data, name)
      ? name
      : Object.keys(data).find((each) => each.toLowerCase() === name.toLowerCase());
    return this.#child(name, key === undefined ? undefined : data[key]);
  }

  at(path: string): Settings {
    return path === '' ? this : path.split('.').reduce<Settings>((found, name) => found.key(name), this);
  }

  has(path: string): boolean {
    return this.at(path).value !== undefined;
  }

  /** Whether the value at a path, or that there is none, is known without running code. */
  isKnown(path: string): boolean {
    const [name = '', ...rest] = path.split('.');
    if (path === '') return !hasCode(this.value);
    return this.has(name) ? this.key(name).isKnown(rest.join('.')) : !(isData(this.value) && OTHER_KEYS in this.value);
  }

  /** The first non-empty string or number at these paths, as a string. */
  text(...paths: string[]): string | undefined {
    for (const path of paths.length > 0 ? paths : ['']) {
      const value = this.#valueAt(path);
      const text = typeof value === 'boolean' ? null : textOf(value);
      if (text !== null) return text;
    }
    return undefined;
  }

  flag(path = ''): boolean | undefined {
    return flagOf(this.#valueAt(path)) ?? undefined;
  }

  /** The items of a list. Any other value counts as a list of one. */
  items(path = ''): Settings[] {
    const found = this.at(path);
    return [found.#valueAt('') ?? []].flat().map((item) => found.#child('', item));
  }

  /** The strings in a list, or `fallback` if the path is not set. */
  texts(path = '', fallback: string[] = []): string[] {
    return this.has(path) ? this.items(path).flatMap((item) => item.text() ?? []) : fallback;
  }

  keys(path = ''): string[] {
    return this.entries(path).map(([key]) => key);
  }

  entries(path = ''): [string, Settings][] {
    const found = this.at(path);
    const value = found.#valueAt('');
    const entries = Object.entries(isData(value) ? value : {});
    if (entries.some(([key]) => key === OTHER_KEYS)) this.#onCode(found.#path);
    return entries.flatMap(([key, inner]) => (key === OTHER_KEYS ? [] : [[key, found.#child(key, inner)]]));
  }

  /** Reads a list such as `plugins`, whose items are `name`, `[name, options]` or `{ name: options }`. */
  named(path: string): Map<string, Settings> {
    return new Map(
      this.items(path).flatMap((item): [string, Settings][] => {
        const [first, second = item.#child('', {})] = item.items();
        const name = first?.text();
        return name === undefined ? item.entries() : [[name, second]];
      }),
    );
  }

  /** A deep merge, in which the other settings win. */
  with({ value }: Settings): Settings {
    const merged = isData(this.value) && isData(value) ? mergeData(this.value, value) : (value ?? this.value);
    return new Settings(merged, this.#onCode, this.#path);
  }
}
