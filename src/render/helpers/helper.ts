import type { Data } from '../../source/fields.ts';
import { PageDate } from '../../source/page-date.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { entryOf, Node } from '../../tree/node.ts';
import type { CheckedCall, ValueType } from '../checker/value-types.ts';
import type { Lookup } from '../lookup.ts';
import type { Frame, RenderState, TemplateLine } from '../render-state.ts';
import { describeValue, unwrap } from '../values.ts';

/** Renders the content of a block. */
export type Block = (context: unknown, options?: { data?: Frame; blockParams?: unknown[] }) => string;

/** What Handlebars passes to every helper. */
export interface HandlebarsOptions {
  name: string;
  hash: Data;
  data: Frame;
  fn?: Block;
  inverse?: Block;
  templateLine: TemplateLine;
  column: number;
}

/** A helper as Handlebars calls it: with the context as `this`, and its options last. */
export type RuntimeHelper = (this: unknown, ...values: unknown[]) => unknown;

/** One call of a helper. */
export interface HelperCall {
  context: unknown;
  options: HandlebarsOptions;
  state: RenderState;
  lookup: Lookup;
}

/** Converts an argument, or throws `WrongType`. */
export type Converter = (value: unknown) => unknown;

/** A built-in helper. */
export interface BuiltInHelper {
  /** How it is written. Its name, how many values it needs and its `key=` options are read from this. */
  usage: string;
  /** A `block` renders its own content. Used as a block, a `test` works like `if`, and any other helper like `with`. */
  kind?: 'block' | 'test';
  /** Whether it gets its arguments in their wrappers, such as `Html`. Other helpers get plain values. */
  keepsWrapping?: boolean;
  takesAnyOption?: boolean;
  /** For the checker: what a word of `usage` accepts, where that differs from its usual meaning in `usage.ts`. */
  takes?: Readonly<Record<string, Converter>>;
  /** For the checker: the type of its result, or a function that checks a call and infers that type. */
  returns: ValueType | ((call: CheckedCall, ...values: ValueType[]) => ValueType);
  run(call: HelperCall, ...values: unknown[]): unknown;
}

/** Thrown by a helper that was given a value of the wrong type. */
export class WrongType extends Error {
  readonly expected: string;

  constructor(expected: string, value: unknown) {
    super(`needs ${expected}, but got ${describeValue(value)}`);
    this.expected = expected;
  }
}

/** A list. A missing value counts as empty, so that no template fails at the root or at a leaf. */
export function asList(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value === null || value === undefined) return [];
  throw new WrongType('a list', value);
}

/** A list or a map. */
export function asCollection(value: unknown): object {
  if (typeof value === 'object' && value !== null && !(value instanceof Node)) return value;
  throw new WrongType('a list, such as "children"', value);
}

/** A node, or null for a missing value. */
export function asNode(value: unknown): Node | null {
  if (value instanceof Node || value === null || value === undefined) return value ?? null;
  throw new WrongType('a node', value);
}

/** The page that paths start from: the context if it is one, as in a list of posts, else the page being rendered. */
export function startingPageOf({ context, state }: HelperCall): Entry {
  const node = unwrap(context);
  return node instanceof Node && entryOf(node).page ? entryOf(node) : state.entry;
}

/** A string. A missing value counts as empty. */
export function asText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'object') throw new WrongType('a string', value);
  return String(value);
}

/** Any value as it would print. */
export function asPrinted(value: unknown): string {
  return value instanceof Node || value instanceof PageDate ? String(value) : asText(value);
}

/** A number, which may be written as a string. */
export function asNumber(value: unknown): number {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number !== 'number' || Number.isNaN(number)) throw new WrongType('a number', value);
  return number;
}

/** A whole number that is not below `least`. */
export function asCount(value: unknown, least = 0): number {
  const count = asNumber(value);
  if (!Number.isInteger(count) || count < least) throw new WrongType(`a whole number, ${least} or more`, value);
  return count;
}

/** A string or a node. */
export function asTextOrNode(value: unknown): string | Node {
  return value instanceof Node ? value : asText(value);
}
