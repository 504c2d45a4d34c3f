import { msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { parseDate } from '../../source/dates.ts';
import { PageDate } from '../../source/page-date.ts';
import { Node } from '../../tree/node.ts';
import { compareOrderKeys, orderKeyOf } from '../../tree/queries/lists.ts';
import { BOOLEAN, type CheckedCall, literalOf, oneOf, UNKNOWN, type ValueType } from '../checker/value-types.ts';
import { isTruthy, unwrap } from '../values.ts';
import type { BuiltInHelper } from './helper.ts';

/** Converts a value for comparison with another. A template can only write a date as a string, for example. */
function coerce(value: unknown, other: unknown): unknown {
  if (value instanceof Node && typeof other === 'string') return value.title;
  if (typeof value !== 'string') return value;
  if (other instanceof PageDate) return parseDate(value);
  return typeof other === 'number' && value.trim() !== '' && !Number.isNaN(Number(value)) ? Number(value) : value;
}

/** Whether two values are the same. A node equals its title, and a date its day. */
export function isEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left instanceof PageDate && right instanceof PageDate) return left.timestamp === right.timestamp;
  if (left instanceof PageDate || right instanceof PageDate) return String(left) === String(right);
  return (coerce(left, right) ?? null) === (coerce(right, left) ?? null);
}

function isLess(left: unknown, right: unknown): boolean {
  const leftKey = orderKeyOf(coerce(left, right));
  const rightKey = orderKeyOf(coerce(right, left));
  return leftKey !== null && rightKey !== null && compareOrderKeys(leftKey, rightKey) < 0;
}

/** What `eq`, `ne`, `lt`, `gt` and `not` do. Compiled templates call these directly. */
export const COMPARISONS = {
  eq: (left: unknown, right: unknown): boolean => isEqual(unwrap(left), unwrap(right)),
  ne: (left: unknown, right: unknown): boolean => !isEqual(unwrap(left), unwrap(right)),
  lt: (left: unknown, right: unknown): boolean => isLess(unwrap(left), unwrap(right)),
  gt: (left: unknown, right: unknown): boolean => isLess(unwrap(right), unwrap(left)),
  not: (value: unknown): boolean => !isTruthy(unwrap(value)),
};

/** Finds a comparison that is never true, such as `eq type "fiel"`. */
function checkComparison(call: CheckedCall, ...sides: ValueType[]): ValueType {
  const [choices] = sides.flatMap((side) => (side.kind === 'text' && side.choices ? [side.choices] : []));
  const value = sides.map(literalOf).find((each) => typeof each === 'string');
  if (choices && value !== undefined && !choices.includes(value)) {
    const remedy = didYouMean(value, choices, `Possible values: ${choices.join(', ')}.`);
    call.report('invalid-helper-call', value, msg`this value is never "${value}".${remedy}`);
  }
  return BOOLEAN;
}

/** Helpers that compare values and combine conditions. */
export const LOGIC_HELPERS: BuiltInHelper[] = [
  { usage: 'eq a b', kind: 'test', returns: checkComparison, run: (_, left, right) => COMPARISONS.eq(left, right) },
  { usage: 'ne a b', kind: 'test', returns: checkComparison, run: (_, left, right) => COMPARISONS.ne(left, right) },
  { usage: 'lt a b', kind: 'test', returns: BOOLEAN, run: (_, left, right) => COMPARISONS.lt(left, right) },
  { usage: 'gt a b', kind: 'test', returns: BOOLEAN, run: (_, left, right) => COMPARISONS.gt(left, right) },
  {
    usage: 'and a …',
    kind: 'test',
    keepsWrapping: true,
    returns: (_, ...values) => values.at(-1) ?? UNKNOWN,
    run: (_, ...values) => values.every(isTruthy) && values.at(-1),
  },
  {
    usage: 'or a …',
    kind: 'test',
    keepsWrapping: true,
    returns: (_, ...values) => oneOf(values),
    run: (_, ...values) => values.find(isTruthy) ?? values.at(-1),
  },
  { usage: 'not value', kind: 'test', returns: BOOLEAN, run: (_, value) => COMPARISONS.not(value) },
];
