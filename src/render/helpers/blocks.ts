import { inspect } from 'node:util';
import { type CheckedCall, itemOf, literalOf, TEXT, type ValueType } from '../checker/value-types.ts';
import type { Frame } from '../render-state.ts';
import { isTruthy, unwrap } from '../values.ts';
import { asCollection, type Block, type BuiltInHelper, type HandlebarsOptions, type HelperCall } from './helper.ts';

/** Renders a block if a condition is true, and otherwise its `{{else}}`. */
export function branch(context: unknown, { fn, inverse }: HandlebarsOptions, condition: boolean): string {
  return (condition ? fn : inverse)?.(context) ?? '';
}

function renderEach(context: unknown, options: HandlebarsOptions, value: unknown): string {
  if (typeof value !== 'object' || value === null) return branch(context, options, false);
  const collection = asCollection(value);
  const keys = Symbol.iterator in collection ? null : Object.keys(collection);
  const values = keys ? Object.values(collection) : (collection as Iterable<unknown>);
  const items = Array.isArray(values) ? values : [...values];
  if (items.length === 0) return branch(context, options, false);
  const data: Frame = { ...options.data };
  data._parent = options.data;
  let html = '';
  for (let index = 0; index < items.length; index++) {
    data.key = keys?.[index] ?? index;
    data.index = index;
    data.first = index === 0;
    data.last = index === items.length - 1;
    html += (options.fn as Block)(items[index], { data, blockParams: [items[index], data.key] });
  }
  return html;
}

function renderWith(context: unknown, options: HandlebarsOptions, value: unknown): string {
  if (!isTruthy(value) && value !== 0) return branch(context, options, false);
  return (options.fn as Block)(value, { data: options.data, blockParams: [value] });
}

/** Renders `{{#value}}…{{/value}}` like `if` for a boolean, `each` for a list, and `with` for anything else. */
export function renderSection(context: unknown, options: HandlebarsOptions, value: unknown): string {
  if (typeof value === 'boolean') return branch(context, options, value);
  return Array.isArray(value) ? renderEach(context, options, value) : renderWith(context, options, value);
}

function isConditionTrue({ options }: HelperCall, value: unknown): boolean {
  return isTruthy(value) || (value === 0 && Boolean(options.hash.includeZero));
}

function typeOfLookup(call: CheckedCall, owner: ValueType, key: ValueType): ValueType {
  const name = literalOf(key);
  return name === undefined ? itemOf(owner) : call.read(owner, String(name));
}

function log({ options, state }: HelperCall, ...values: unknown[]): string {
  state.site.onLog?.(values, options.hash.level);
  if (state.site.onLog) return '';
  const show = (value: unknown): string =>
    typeof value === 'string' ? value : inspect(value, { depth: 3, maxArrayLength: 20 });
  const text = values.map(show).join(' ');
  process.stderr.write(`${options.templateLine}: ${text.replace(/[\0-\x08\v-\x1f\x7f-\x9f]/g, '\ufffd')}\n`);
  return '';
}

/** Handlebars's built-in helpers, reimplemented to understand nodes and to report their line when they fail. */
export const BLOCK_HELPERS: BuiltInHelper[] = [
  {
    usage: '#if value [includeZero=true]',
    kind: 'block',
    keepsWrapping: true,
    returns: TEXT,
    run: (call, value) => branch(call.context, call.options, isConditionTrue(call, value)),
  },
  {
    usage: '#unless value [includeZero=true]',
    kind: 'block',
    keepsWrapping: true,
    returns: TEXT,
    run: (call, value) => branch(call.context, call.options, !isConditionTrue(call, value)),
  },
  {
    usage: '#each list',
    kind: 'block',
    takes: { list: asCollection },
    returns: (call, list) => call.checkLoop(list),
    run: ({ context, options }, list) => renderEach(context, options, list),
  },
  {
    usage: '#with value',
    kind: 'block',
    keepsWrapping: true,
    returns: (call, value) => call.checkBlock(value),
    run: ({ context, options }, value) => renderWith(context, options, value),
  },
  {
    usage: 'lookup value key',
    keepsWrapping: true,
    returns: typeOfLookup,
    run: ({ lookup, options }, owner, key) =>
      key === null || key === undefined
        ? undefined
        : lookup(owner, String(unwrap(key)), options.templateLine, options.data),
  },
  { usage: 'log value … [level=name]', returns: TEXT, run: log },
];
