import type { Data } from '../../source/fields.ts';
import type { Node } from '../../tree/node.ts';
import type { Paging } from '../render-state.ts';

// The exported types for a theme's `helpers.ts`.

/** The `@` variables of a call, without their `@`. */
export interface HelperVariables {
  /** The page that is being rendered. */
  page: Node;
  meta: Readonly<Data>;
  paging: Readonly<Paging>;
  /** The place in an `each`. These are null outside one. */
  index: number | null;
  key: string | number | null;
  first: boolean | null;
  last: boolean | null;
  [name: string]: unknown;
}

/** Renders the inside of a block with a context. */
export type HelperBlock = (context: unknown, options?: { data?: Data; blockParams?: unknown[] }) => string;

/** The last argument of every helper. `Hash` is the type of its named arguments. */
export interface HelperOptions<Hash = Data> {
  /** The name that it was called by. */
  name: string;
  hash: Hash;
  data: HelperVariables;
  /** Where it is called as a block: its inside, and its `{{else}}`. */
  fn?: HelperBlock;
  inverse?: HelperBlock;
  /** Reads a name of a value as a template would. */
  lookupProperty(owner: unknown, name: string | number): unknown;
}

/**
 * A function that a theme's `helpers.ts` exports. `Helper<[text: string]>` takes a string and then its options, and a
 * plain `Helper` takes whatever its parameters say. `this` is the context.
 */
export type Helper<Values extends unknown[] = unknown[], Context = Node> = unknown[] extends Values
  ? // As a method, it accepts functions with narrower parameters.
    { run(this: Context, ...values: unknown[]): unknown }['run']
  : (this: Context, ...values: [...Values, options: HelperOptions]) => unknown;
