import { didYouMean, nearestNames } from '../../base/suggest.ts';

import type { Tree } from '../../tree/core/tree.ts';
import { NODE_PROPERTIES, Node } from '../../tree/node.ts';
import { hasPlaceholder, withValues } from '../../tree/queries/selector-values.ts';
import { SelectorError } from '../../tree/queries/selectors.ts';
import { isBuiltInLine } from '../render-state.ts';
import { asText, type HelperCall } from './helper.ts';

/** Any site may leave these out. */
const OPTIONAL_KEYS = ['this', 'order', 'weight', 'frontpage'];

/** The names that a key can be a typo of: the properties, and the keys of any page. */
function knownNames(tree: Tree): ReadonlySet<string> {
  return tree.cached(
    'known names',
    () => new Set([...NODE_PROPERTIES, ...tree.allPages.flatMap(({ data }) => Object.keys(data.values))]),
  );
}

function isKnown(tree: Tree, name: string): boolean {
  return NODE_PROPERTIES.has(name) || OPTIONAL_KEYS.includes(name) || knownNames(tree).has(name);
}

/** Reports a key of a list of pages that no page of the whole site has, which is most likely a typo. */
export function checkKey({ state, options }: HelperCall, list: readonly unknown[], keys: string): void {
  const { tree } = state.entry;
  if (!(list[0] instanceof Node) || list[0].type === 'data') return;
  for (const key of keys.split(',')) {
    const name = key.trim().replace(/^-|\..*/g, '');
    if (isKnown(tree, name) || name in list[0].data) continue;
    const suggest = (): string => didYouMean(name, knownNames(tree), 'Name a property or a key of front matter.');
    state.warn('unknown-key', options.templateLine, name, () => `no page has "${name}".${suggest()}`);
  }
}

/** What looks wrong in a selector. A theme may ask for a key that this site does not use, so only one close to another counts. */
export function slipIn(selector: string, tree: Tree): string | null {
  if (selector.includes('{{'))
    return 'holds {{ }}, which is plain text inside quotes. Write a ? there, and the value after the selector: query "[author=?]" title';
  if (/\bdata\b/.test(selector.replace(/\[.*?\]/g, ''))) return null;
  for (const [, name = ''] of selector.matchAll(/\[\s*([\w-]+)/g)) {
    const [meant] = isKnown(tree, name)
      ? []
      : nearestNames(name, knownNames(tree)).filter((near) => Math.abs(near.length - name.length) < 3);
    if (meant !== undefined) return `asks for "${name}", which no page has. Did you mean "${meant}"?`;
  }
  return null;
}

/** The selector that a helper was given, with its values. What looks like a slip in it is a hint. */
export function selectorOf({ state, options }: HelperCall, typed: unknown, values: readonly unknown[]): string {
  const selector = asText(typed);
  const { tree } = state.entry;
  const isOwn = state.callPlace !== null || !isBuiltInLine(options.templateLine);
  const slip = isOwn && /[[{]/.test(selector) ? tree.cached(`slip ${selector}`, () => slipIn(selector, tree)) : null;
  if (slip !== null)
    state.report(
      'suspicious-selector',
      'hint',
      options.templateLine,
      selector,
      () => `the selector "${selector}" ${slip}`,
    );
  if (values.length > 0 && !hasPlaceholder(selector))
    throw new SelectorError(
      `the selector "${selector}" has no "?" for the value after it. Add one, as in "[author=?]".`,
    );
  return withValues(selector, values);
}
