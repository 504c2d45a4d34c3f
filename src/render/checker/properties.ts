import { type Message, msg } from '../../base/messages.ts';
import { formatPlace } from '../../base/problems.ts';
import { isTypoOf, isVariantOf, suggest } from '../../base/suggest.ts';
import { PAGE_KEYS } from '../../tree/building/built-in-keys.ts';
import { FIRST_RELEASE_PROPERTIES } from '../../tree/core/public-names.ts';
import { NODE_PROPERTIES } from '../../tree/node.ts';
import { COMBINED_PAGE } from '../combine.ts';
import { describeMissingField, describeMissingInList, describeMissingProperty } from '../misses.ts';
import { declaredFieldsOf, isDeclaredField } from './declared-types.ts';
import { combined, type Mistake, type Outcome } from './findings.ts';
import type { SiteData } from './site-data.ts';
import {
  type DataType,
  type FieldTypes,
  isRecord,
  mapOptions,
  NUMBER,
  optionsOf,
  type RecordType,
  TEXT,
  UNKNOWN,
  type ValueType,
} from './value-types.ts';

/** How messages refer to the declared types. */
const RECORD_NAMES: Readonly<Record<string, string>> = {
  Node: 'a node',
  Graph: 'graph',
  PageDate: 'a date',
  TocItem: 'a heading',
  MenuItem: 'a menu entry',
  Paging: '@paging',
  ListPage: 'a pagination link',
  CombinedPage: COMBINED_PAGE,
  ImageView: 'a resized image',
};
const PRIMITIVE_NAMES = { text: 'a string', number: 'a number', boolean: 'true or false' };
const INDEX = /^-?\d+$/;

/** One name in a path, with what its check needs to know of its surroundings. */
export interface NameRead {
  name: string;
  /** The names that follow it in its path. */
  rest?: readonly string[];
  /** Whether it is read from the context itself, and not from the value of another name. */
  isFirst?: boolean;
  /** The `@` variables, which may be what was meant. */
  variables?: readonly string[];
  isInPartial?: boolean;
}

/** What the checks need to know of the theme. */
export interface ThemeNames {
  helpers: ReadonlySet<string>;
  /** Whether a template that is not built in reads a name anywhere. */
  isRead(name: string): boolean;
}

function fieldsOf({ name, fields }: RecordType): FieldTypes {
  return fields ?? declaredFieldsOf(name);
}

/** How a message refers to a value of a type. */
export function describeType(type: ValueType): string {
  if (type.kind === 'record') return RECORD_NAMES[type.name] ?? type.name;
  if (type.kind === 'scope') return describeType(type.base);
  if (type.kind === 'data') return type.path.endsWith('[]') ? `an item of ${type.path.slice(0, -2)}` : type.path;
  return type.kind === 'list' ? 'a list' : (PRIMITIVE_NAMES[type.kind as 'text'] ?? 'this value');
}

/** Knows which names each type has. */
export class Properties {
  readonly #data: SiteData;
  readonly #theme: ThemeNames;

  constructor(data: SiteData, theme: ThemeNames) {
    this.#data = data;
    this.#theme = theme;
  }

  /** The type of a name of a value. It is unknown if there is no such name. */
  typeOf(type: ValueType, name: string): ValueType {
    return mapOptions(type, (owner) => {
      if (owner.kind === 'data') return owner.child(name);
      if (owner.kind === 'scope')
        return Object.hasOwn(owner.values, name) ? (owner.values[name] as ValueType) : this.typeOf(owner.base, name);
      if (owner.kind === 'list' || owner.kind === 'text') {
        if (name === 'length') return NUMBER;
        return INDEX.test(name) ? (owner.kind === 'list' ? owner.item : TEXT) : UNKNOWN;
      }
      if (owner.kind !== 'record' || !Object.hasOwn(fieldsOf(owner), name)) return UNKNOWN;
      const field = fieldsOf(owner)[name] as ValueType;
      return field.kind === 'map' ? this.#data.typeOf(name, field.item) : field;
    });
  }

  /** The names that a value has. For the site's own data, these are its real keys. */
  namesOf(type: ValueType): string[] {
    return optionsOf(type).flatMap((owner) => {
      if (owner.kind === 'scope') return [...Object.keys(owner.values), ...this.namesOf(owner.base)];
      if (owner.kind === 'data') return [...owner.keys()];
      if (owner.kind === 'record') return Object.keys(fieldsOf(owner));
      return owner.kind === 'list' || owner.kind === 'text' ? 'length' : [];
    });
  }

  /** Whether a context has a name, which then takes precedence over a helper of that name. Null if that depends. */
  hidesHelper(type: ValueType, name: string): boolean | null {
    if (type.kind === 'scope') return Object.hasOwn(type.values, name) || this.hidesHelper(type.base, name);
    if (type.kind === 'record')
      return type.name === 'Node' ? FIRST_RELEASE_PROPERTIES.has(name) : Object.hasOwn(fieldsOf(type), name);
    return type.kind === 'list' || type.kind === 'text' ? false : null;
  }

  /** Whether a key of `by=` is read from a node's `data`. */
  isDataKey(type: ValueType, name: string): boolean {
    if (!isRecord(type, 'Node') || FIRST_RELEASE_PROPERTIES.has(name)) return false;
    return !NODE_PROPERTIES.has(name) || this.#data.typeOf('data').keys().has(name);
  }

  /** Themes read optional keys, so one that the site lacks is only a mistake if it is close to one that exists. */
  checkDataKey(owner: DataType, name: string, others: Iterable<string> = []): Outcome {
    if (owner.builtInKeys?.has(name) || owner.keys().has(name)) return 'valid';
    const [keys, builtIn = []] = [owner.keys(), owner.builtInKeys];
    // A theme that reads both `author` and `authors` supports both.
    const isMeant = (key: string): boolean => isVariantOf(name, key) && !this.#theme.isRead(key);
    const typo = [...keys, ...others, ...builtIn].find((key) => isTypoOf(name, key));
    const meant = typo ?? [...keys].find(isMeant) ?? owner.foreignKeys?.get(name);
    if (meant === undefined || owner.hasOtherKey?.(name)) return 'unknown';
    const subject =
      { data: 'no page has', '@args': 'no call passes the argument', '@slots': 'no call fills the slot' }[owner.path] ??
      `${describeType(owner)} has no`;
    const describe = (): Message => {
      const place = owner.builtInKeys?.has(meant) ? null : owner.onlyPlaceOf?.(meant);
      return msg`${subject} "${name}".${suggest(name, meant)}${place ? ` If not, correct that key in ${formatPlace(place)}.` : ''}`;
    };
    return { code: 'unknown-key', isEvident: true, describe };
  }

  /** Finds `root.url` or `meta.title` in a context that is data. Any other name may be an optional key. */
  #checkNodeNameInData(owner: DataType, { name, rest = [], isFirst }: NameRead): Outcome {
    const [next = ''] = rest;
    const isOfNode = (): boolean => {
      if (name === 'root') return NODE_PROPERTIES.has(next);
      if (name === 'meta' || name === 'data') return this.checkDataKey(this.#data.typeOf(name), next) === 'valid';
      return owner.path.endsWith('[]') && /^(?:siteTitle|allTags|isRoot)$/.test(name);
    };
    if (!isFirst || !isOfNode()) return 'unknown';
    const describe = (): Message => describeMissingField(describeType(owner), name, [], rest);
    return { code: 'unknown-property', isEvident: false, describe };
  }

  #missing(
    owner: ValueType,
    { name, rest = [], variables = [], isInPartial }: NameRead,
    scopeNames: readonly string[],
  ): Mistake {
    const names = [...(owner.kind === 'record' ? Object.keys(fieldsOf(owner)) : []), ...scopeNames];
    const describe = (): Message => {
      if (owner.kind === 'list') return describeMissingInList(name);
      if (!isRecord(owner, 'Node')) return describeMissingField(describeType(owner), name, names, rest);
      const isInData = this.#data.typeOf('data').keys().has(name);
      if (!isInData && variables.includes(name))
        return msg`no node has the property "${name}".${suggest(name, `@${name}`)}`;
      return describeMissingProperty(name, names, this.#theme.helpers, { isInData, isInPartial });
    };
    const isEvident = names.some((known) => isTypoOf(name, known)) && !isDeclaredField(name) && !PAGE_KEYS.has(name);
    return { code: 'unknown-property', isEvident, describe };
  }

  /** Whether a value has a name. `scopeNames` are the names of the scopes around it, for a suggestion. */
  check(owner: ValueType, read: NameRead, scopeNames: readonly string[] = []): Outcome {
    const { name } = read;
    switch (owner.kind) {
      case 'unknown':
      case 'map':
        return 'unknown';
      case 'union':
        return combined(owner.options.map((option) => this.check(option, read, scopeNames)));
      case 'scope':
        return Object.hasOwn(owner.values, name) ? 'valid' : this.check(owner.base, read, Object.keys(owner.values));
      case 'data': {
        const outcome = this.checkDataKey(owner, name, scopeNames);
        return outcome === 'unknown' ? this.#checkNodeNameInData(owner, read) : outcome;
      }
      case 'record':
        return Object.hasOwn(fieldsOf(owner), name) ? 'valid' : this.#missing(owner, read, scopeNames);
      default:
        return this.typeOf(owner, name) === UNKNOWN && !(owner.kind === 'list' && INDEX.test(name))
          ? this.#missing(owner, read, scopeNames)
          : 'valid';
    }
  }
}
