import { type Message, msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { countOf } from '../../base/wording.ts';
import { asCount, asList, asNode, asNumber, asPrinted, asText, type BuiltInHelper, type Converter } from './helper.ts';

/** What the usual words of a `usage` accept. A word in quotes is a string, and any other may be anything. */
const CONVERTERS: Readonly<Record<string, Converter>> = {
  list: asList,
  node: asNode,
  text: asPrinted,
  number: asNumber,
  n: (value) => asCount(value),
};

/** A helper's `usage`, parsed. */
export interface Usage {
  /** The number of positional arguments that it takes. */
  least: number;
  most: number;
  needsBlock: boolean;
  /** The names of its `key=` options. Null if it takes any. */
  keys: readonly string[] | null;
  /** What the argument at an index, or the option of a name, accepts. Undefined if that is anything. */
  converterOf(argument: number | string): Converter | undefined;
}

export function usageOf({ usage, takes = {}, takesAnyOption }: BuiltInHelper): Usage {
  const words = usage.split(' ').slice(1);
  const options = new Map(
    words.flatMap((word) => (word.includes('=') ? [word.slice(1, -1).split('=', 2) as [string, string]] : [])),
  );
  const positional = words.filter((word) => word !== '…' && !word.includes('='));
  // In `union list …` every argument is a list, while the values after a selector may be anything.
  const repeated = positional.at(-1)?.includes('"') ? undefined : positional.at(-1);
  return {
    least: positional.filter((word) => !word.startsWith('[')).length,
    most: words.includes('…') ? Number.POSITIVE_INFINITY : positional.length,
    needsBlock: usage.startsWith('#'),
    keys: takesAnyOption ? null : [...options.keys()],
    converterOf(argument) {
      if (typeof argument === 'string')
        return options.has(argument) ? (takes[argument] ?? CONVERTERS[options.get(argument) ?? '']) : undefined;
      const word = positional[argument] ?? repeated ?? '';
      const name = word.replace(/\W/g, '');
      return takes[name] ?? (word.includes('"') ? asText : CONVERTERS[name]);
    },
  };
}

/** What is wrong with the shape of a call, as text that follows the helper's name. Null if nothing is. */
export function usageMistake(usage: Usage, count: number, hash: object, isBlock: boolean): Message | null {
  const { least, most, needsBlock, keys } = usage;
  if (count < least || count > most) return `was given ${countOf(count, 'argument')}.`;
  if (needsBlock && !isBlock) return 'is a block helper, so it needs a # and a closing tag.';
  for (const key in hash) if (keys && !keys.includes(key)) return msg`has no option "${key}".${didYouMean(key, keys)}`;
  return null;
}

/** The sentence that ends a message about a wrong call. */
export function howToCall({ usage }: BuiltInHelper): string {
  return ` Write it as {{${usage}}}.`;
}
