import { type Data, flagOf, isData, mergeData, textOf } from '../source/fields.ts';

/** Stands for a value that only running the code would give. */
export const CODE = Symbol('code');

/** A value in another generator's settings. A path such as `params.author` leads into it, in any letter case. */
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

  #plain(path: string): unknown {
    const found = this.at(path);
    if (found.value === CODE) this.#onCode(found.#path);
    return found.value === CODE ? undefined : found.value;
  }

  /** The value under one key, which may hold dots. */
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

  /** The first of some paths that holds a text or a number. */
  text(...paths: string[]): string | undefined {
    for (const path of paths.length > 0 ? paths : ['']) {
      const value = this.#plain(path);
      const text = typeof value === 'boolean' ? null : textOf(value);
      if (text !== null) return text;
    }
    return undefined;
  }

  flag(path = ''): boolean | undefined {
    return flagOf(this.#plain(path)) ?? undefined;
  }

  /** The items of a list. Any other value is a list of one. */
  items(path = ''): Settings[] {
    const found = this.at(path);
    return [found.#plain('') ?? []].flat().map((item) => found.#child('', item));
  }

  texts(path = ''): string[] {
    return this.items(path).flatMap((item) => item.text() ?? []);
  }

  entries(path = ''): [string, Settings][] {
    const found = this.at(path);
    const value = found.#plain('');
    return Object.entries(isData(value) ? value : {}).map(([key, inner]) => [key, found.#child(key, inner)]);
  }

  /** Things that are listed by name alone, or as a name with their settings, in a list or in a map. */
  named(path: string): Map<string, Settings> {
    return new Map(
      this.items(path).flatMap((item): [string, Settings][] => {
        const [first, second = item.#child('', {})] = item.items();
        const name = first?.text();
        return name === undefined ? item.entries() : [[name, second]];
      }),
    );
  }

  /** This with other settings laid over it. */
  with({ value }: Settings): Settings {
    const merged = isData(this.value) && isData(value) ? mergeData(this.value as Data, value) : (value ?? this.value);
    return new Settings(merged, this.#onCode, this.#path);
  }
}
