import { BOOLEAN, listOf, NUMBER } from '../checker/value-types.ts';
import { asCount, asNumber, type BuiltInHelper, WrongType } from './helper.ts';

const MAX_RANGE = 100_000;

/** Drops the error of binary fractions, so that 0.1 + 0.2 is 0.3. */
function decimal(number: number): number {
  return Number.isInteger(number) ? number : Number(number.toPrecision(15));
}

function asNonZero(value: unknown): number {
  if (asNumber(value) === 0) throw new WrongType('a number other than 0', value);
  return asNumber(value);
}

/** Rounds halves away from zero, as people do: 1.005 with two digits is 1.01. */
function round(number: number, digits: number): number {
  const scale = 10 ** Math.min(digits, 15);
  return (Math.sign(number) * Math.round(decimal(Math.abs(number) * scale))) / scale;
}

/** `range 3` is 1, 2, 3, and `range 0 10 5` is 0, 5, 10. */
function range(first: unknown, last: unknown, step: number): number[] {
  const [start, end] = last === undefined ? [1, asNumber(first)] : [asNumber(first), asNumber(last)];
  const length = Math.floor(decimal((end - start) / step)) + 1;
  if (length > MAX_RANGE) throw new WrongType(`an end value that produces at most ${MAX_RANGE} numbers`, end);
  return Array.from({ length }, (_, index) => decimal(start + index * step));
}

function foldNumbers(operation: (left: number, right: number) => number): BuiltInHelper['run'] {
  return (_, ...values) => decimal(values.map(asNumber).reduce(operation));
}

/** Helpers that calculate. */
export const NUMBER_HELPERS: BuiltInHelper[] = [
  { usage: 'add number number …', returns: NUMBER, run: foldNumbers((left, right) => left + right) },
  { usage: 'subtract number number …', returns: NUMBER, run: foldNumbers((left, right) => left - right) },
  { usage: 'multiply number number …', returns: NUMBER, run: foldNumbers((left, right) => left * right) },
  {
    usage: 'divide number divisor',
    takes: { divisor: asNonZero },
    returns: NUMBER,
    run: (_, number, divisor) => decimal(asNumber(number) / asNonZero(divisor)),
  },
  {
    usage: 'mod number divisor',
    takes: { divisor: asNonZero },
    returns: NUMBER,
    run: (_, number, divisor) => decimal(asNumber(number) % asNonZero(divisor)),
  },
  {
    usage: 'round number [digits]',
    takes: { digits: (value) => asCount(value) },
    returns: NUMBER,
    run: (_, number, digits = 0) => round(asNumber(number), asCount(digits)),
  },
  {
    usage: 'range number [last] [step]',
    takes: { last: asNumber, step: asNonZero },
    returns: listOf(NUMBER),
    // A `last` that is given but missing must not turn the first number into the end.
    run: (_, first, ...rest) => range(first, rest.length > 0 ? (rest[0] ?? null) : undefined, asNonZero(rest[1] ?? 1)),
  },
  {
    usage: 'inc number [by]',
    takes: { by: asNumber },
    returns: NUMBER,
    run: (_, number, by = 1) => asNumber(number) + asNumber(by),
  },
  { usage: 'even number', kind: 'test', returns: BOOLEAN, run: (_, number) => asNumber(number) % 2 === 0 },
];
