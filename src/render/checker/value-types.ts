import type { Assets } from '../../assets/assets.ts';
import type { Message } from '../../base/messages.ts';
import type { WarningCode } from '../../base/problem-codes.ts';
import type { Place } from '../../base/problems.ts';
import type { Tree } from '../../tree/core/tree.ts';
import type { Nodes } from '../../tree/nodes.ts';

// What the checker knows of a value. Any value may also be missing, which no template minds.

export type FieldTypes = Readonly<Record<string, ValueType>>;

/** One of gen's own objects, which has a fixed set of names. Without `fields`, `name` is that of a declared type. */
export interface RecordType {
  kind: 'record';
  name: string;
  fields?: FieldTypes;
}

/** Values that the site supplies, such as `meta` or `data.cover`. It may have any key. */
export interface DataType {
  kind: 'data';
  /** How a template would refer to it, with `[]` for the items of a list. */
  path: string;
  /** The keys that its real values have. */
  keys(): ReadonlySet<string>;
  /** Whether a key exists that `keys` leaves out, as looking for it is slow. */
  hasOtherKey?(name: string): boolean;
  /** The keys that gen itself reads in it, set or not. */
  builtInKeys?: ReadonlySet<string>;
  /** The names that other generators have for its keys. */
  foreignKeys?: ReadonlyMap<string, string>;
  /** Where a key is set, if that is only one place, which may then be the one with the typo. */
  onlyPlaceOf?(key: string): Place | null;
  child(key: string): ValueType;
  /** The type of what `each` goes through. */
  item(): ValueType;
}

export type ValueType =
  | { kind: 'unknown' }
  /** `choices` are all the values that a text can have, if they are few. */
  | { kind: 'text' | 'number' | 'boolean'; literal?: string | number | boolean; choices?: readonly string[] }
  | { kind: 'list'; item: ValueType }
  /** A declared map. Reading one from its owner gives a `DataType` with the site's real keys. */
  | { kind: 'map'; item: ValueType }
  | RecordType
  | DataType
  /** A context with extra names, such as a partial's arguments. */
  | { kind: 'scope'; base: ValueType; values: FieldTypes }
  | { kind: 'union'; options: readonly ValueType[] };

/** The site that a theme is checked against. */
export interface CheckedSite {
  tree: Tree;
  nodes: Nodes;
  assets: Assets;
}

/** One call of a built-in helper, as its `returns` sees it. */
export interface CheckedCall {
  name: string;
  context: ValueType;
  hash: FieldTypes;
  site: CheckedSite;
  /** False in a built-in template, whose findings are dropped. */
  isReported: boolean;
  /** `subject` is what rendering would report the same mistake under. */
  report(code: WarningCode, subject: string, message: Message): void;
  /** Checks that a value has a name, and returns its type. */
  read(owner: ValueType, name: string): ValueType;
  /** The same for a key such as `date.year` in `by=`, where a node's `data` keys count too. */
  readKey(item: ValueType, path: string): ValueType;
  /** Checks the call's block with another context. Without this, it is checked with the same one. */
  checkBlock(context: ValueType): ValueType;
  /** Checks the call's block for each item of a list. */
  checkLoop(list: ValueType): ValueType;
  /** Checks that there is a rendered layout to place. */
  checkBody(): ValueType;
}

export const UNKNOWN: ValueType = { kind: 'unknown' };
export const TEXT: ValueType = { kind: 'text' };
export const NUMBER: ValueType = { kind: 'number' };
export const BOOLEAN: ValueType = { kind: 'boolean' };
export const NODE: ValueType = { kind: 'record', name: 'Node' };

const PRIMITIVES: Readonly<Record<string, ValueType>> = { text: TEXT, number: NUMBER, boolean: BOOLEAN };
const MAX_OPTIONS = 8;

export function listOf(item: ValueType): ValueType {
  return { kind: 'list', item };
}

export function recordType(name: string, fields?: FieldTypes): ValueType {
  return { kind: 'record', name, fields };
}

export function isRecord(type: ValueType, name: string): boolean {
  return type.kind === 'record' && type.name === name;
}

export function scopeOf(context: ValueType, values: FieldTypes): ValueType {
  return context.kind === 'scope'
    ? { kind: 'scope', base: context.base, values: { ...context.values, ...values } }
    : { kind: 'scope', base: context, values };
}

export function literalType(value: string | number | boolean | null): ValueType {
  if (value === null) return UNKNOWN;
  return {
    kind: typeof value === 'string' ? 'text' : typeof value === 'number' ? 'number' : 'boolean',
    literal: value,
  };
}

/** The value of a type that was written in the template. */
export function literalOf(type: ValueType | undefined): string | number | boolean | undefined {
  return type && 'literal' in type ? type.literal : undefined;
}

/** A type without its literal value. */
export function widened(type: ValueType): ValueType {
  return PRIMITIVES[type.kind] ?? (isRecord(type, 'Node') ? NODE : type);
}

export function optionsOf(type: ValueType): readonly ValueType[] {
  return type.kind === 'union' ? type.options : [type];
}

/** A value of any of some types. `UNKNOWN` stays one of the options, so that a plain typo of another is still found. */
export function oneOf(types: readonly ValueType[]): ValueType {
  const options = [...new Set(types.flatMap(optionsOf).map(widened))];
  if (options.length === 0 || options.length > MAX_OPTIONS) return UNKNOWN;
  return options.length === 1 ? (options[0] as ValueType) : { kind: 'union', options };
}

/** Applies a function to a type, or to each option of a union. */
export function mapOptions(type: ValueType, change: (option: ValueType) => ValueType): ValueType {
  return type.kind === 'union' ? oneOf(type.options.map(change)) : change(type);
}

/** The type of the items of a list, or of the values of a map. */
export function itemOf(type: ValueType): ValueType {
  return mapOptions(type, (option) => {
    if (option.kind === 'scope') return itemOf(option.base);
    if (option.kind === 'data') return option.item();
    return option.kind === 'list' ? option.item : UNKNOWN;
  });
}

/** The type of a value after `[value].flat()`. */
export function flatItemOf(type: ValueType): ValueType {
  return mapOptions(type, (option) => {
    if (option.kind === 'scope') return flatItemOf(option.base);
    if (option.kind === 'data') return oneOf([option, option.item()]);
    return option.kind === 'list' ? option.item : option;
  });
}
