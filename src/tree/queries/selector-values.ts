import { countOf } from '../../base/wording.ts';
import { isNode } from '../core/public-names.ts';
import { SelectorError } from './selectors.ts';

const QUOTED_OR_PLACEHOLDER = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\.|(=\s*)?\?/gs;
const SPECIAL_CHARACTER = /[^\w\u0080-\u{10ffff}-]/gu;

/** Whether a selector has a `?` placeholder. */
export function hasPlaceholder(selector: string): boolean {
  return [...selector.matchAll(QUOTED_OR_PLACEHOLDER)].some(([part]) => /^(?:=\s*)?\?$/.test(part));
}

/** Replaces each `?` with a value, escaped so that it cannot change the selector. A node's value is its slug. */
export function withValues(selector: string, values: readonly unknown[]): string {
  // A method that is passed to `map` gets extra arguments, which are not values.
  if (values.length === 0 || !selector.includes('?')) return selector;
  let count = 0;
  const filled = selector.replace(QUOTED_OR_PLACEHOLDER, (part, equals: string | undefined) => {
    if (part !== '?' && equals === undefined) return part;
    const value = values[count++];
    const text = isNode(value) ? value.slug : String(value ?? '');
    // No page contains U+FFFF, so a missing value matches nothing.
    const escaped = (text || '\uffff').replace(SPECIAL_CHARACTER, (mark) => `\\${mark.charCodeAt(0).toString(16)} `);
    return equals === undefined ? escaped : `="${escaped}"`;
  });
  if (count === values.length) return filled;
  const message = `the selector "${selector}" has ${count} "?", but was given ${countOf(values.length, 'value')}. Pass one value for each "?".`;
  throw new SelectorError(message);
}
