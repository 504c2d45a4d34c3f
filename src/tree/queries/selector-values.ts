import { countOf } from '../../base/wording.ts';
import { isNode } from '../core/public-names.ts';
import { SelectorError } from './selectors.ts';

const QUOTED_OR_PLACEHOLDER = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\.|(=\s*)?\?/gs;

/** Whether a selector has a `?` that stands for a value. */
export function hasPlaceholder(selector: string): boolean {
  return [...selector.matchAll(QUOTED_OR_PLACEHOLDER)].some(([part]) => /^(?:=\s*)?\?$/.test(part));
}

/** A selector with a value in place of each `?`, escaped so that none can change its meaning. A node counts by its slug. */
export function withValues(selector: string, values: readonly unknown[]): string {
  // As a callback of `map`, a method is given more than it asks for.
  if (values.length === 0 || !selector.includes('?')) return selector;
  let count = 0;
  const filled = selector.replace(QUOTED_OR_PLACEHOLDER, (part, equals: string | undefined) => {
    if (part !== '?' && equals === undefined) return part;
    const value = values[count++];
    const text = isNode(value) ? value.slug : String(value ?? '');
    // No page has this character, so nothing matches a value that is missing.
    const escaped = (text || '\uffff').replace(
      /[^\w\u0080-\u{10ffff}-]/gu,
      (mark) => `\\${mark.charCodeAt(0).toString(16)} `,
    );
    return equals === undefined ? escaped : `="${escaped}"`;
  });
  if (count === values.length) return filled;
  throw new SelectorError(
    `the selector "${selector}" has ${count} "?", but was given ${countOf(values.length, 'value')}. Give one for each.`,
  );
}
