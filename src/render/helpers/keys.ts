import { type Message, msg } from '../../base/messages.ts';
import { didYouMean, nearestNames, suggest } from '../../base/suggest.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { NODE_PROPERTIES, Node } from '../../tree/node.ts';
import { hasPlaceholder, withValues } from '../../tree/queries/selector-values.ts';
import { SelectorError, validateSelector } from '../../tree/queries/selectors.ts';
import { type CheckedCall, literalOf, type ValueType } from '../checker/value-types.ts';
import { isBuiltInLine } from '../render-state.ts';
import { asText, type HelperCall } from './helper.ts';

/** Keys that gen itself defines, so they are no typo even if no page sets them. */
const OPTIONAL_KEYS = ['this', 'order', 'weight', 'frontpage'];

/** The names that a key can be a typo of: the properties, and the keys of any page. */
function knownNames(tree: Tree): ReadonlySet<string> {
  const dataKeys = (): string[] => tree.allPages.flatMap(({ data }) => Object.keys(data.values));
  return tree.cached('known names', () => new Set([...NODE_PROPERTIES, ...dataKeys()]));
}

function isKnown(tree: Tree, name: string): boolean {
  return NODE_PROPERTIES.has(name) || OPTIONAL_KEYS.includes(name) || knownNames(tree).has(name);
}

/** Warns of a key, as in `by=`, that no page in the site has, which is most likely a typo. */
export function checkKey({ state, options }: HelperCall, list: readonly unknown[], keys: string): void {
  const { tree } = state.entry;
  if (!(list[0] instanceof Node) || list[0].type === 'data') return;
  for (const key of keys.split(',')) {
    const name = key.trim().replace(/^-|\..*/g, '');
    if (isKnown(tree, name) || name in list[0].data) continue;
    const remedy = (): Message => didYouMean(name, knownNames(tree), 'Use a node property or a front matter key.');
    state.warn('unknown-key', options.templateLine, name, () => msg`no page has "${name}".${remedy()}`);
  }
}

/** Describes a likely mistake in a selector. A theme may use keys that a site lacks, so only near misses count. */
export function selectorMistake(selector: string, tree: Tree): Message | null {
  if (selector.includes('{{'))
    return 'contains {{ }}, which is not evaluated inside quotes. Write ? in its place, and pass the value after the selector: query "[author=?]" title';
  if (/\bdata\b/.test(selector.replace(/\[.*?\]/g, ''))) return null;
  for (const [, name = ''] of selector.matchAll(/\[\s*([\w-]+)/g)) {
    if (isKnown(tree, name)) continue;
    const suggestion = nearestNames(name, knownNames(tree)).find((near) => Math.abs(near.length - name.length) < 3);
    if (suggestion !== undefined) return msg`refers to "${name}", which no page has.${suggest(name, suggestion)}`;
  }
  return null;
}

function fillSelector(selector: string, values: readonly unknown[]): string {
  if (values.length > 0 && !hasPlaceholder(selector)) {
    const message = `the selector "${selector}" has no "?" for the value after it. Add a "?", as in "[author=?]".`;
    throw new SelectorError(message);
  }
  return withValues(selector, values);
}

function describeMistake(selector: string, tree: Tree): Message | null {
  const mistake = /[[{]/.test(selector)
    ? tree.cached(`mistake ${selector}`, () => selectorMistake(selector, tree))
    : null;
  return mistake && msg`the selector "${selector}" ${mistake}`;
}

/** A helper's selector with its `?` placeholders filled in. A likely mistake in it is reported as a hint. */
export function selectorOf({ state, options }: HelperCall, typed: unknown, values: readonly unknown[]): string {
  const selector = asText(typed);
  const isOwn = state.callPlace !== null || !isBuiltInLine(options.templateLine);
  const mistake = isOwn ? describeMistake(selector, state.entry.tree) : null;
  if (mistake !== null) state.report('suspicious-selector', 'hint', options.templateLine, selector, () => mistake);
  return fillSelector(selector, values);
}

/** For the checker: compiles a selector that is written in the template. The values for its placeholders follow it. */
export function checkLiteralSelector(call: CheckedCall, [type, ...values]: readonly ValueType[]): void {
  const selector = literalOf(type);
  if (typeof selector !== 'string' || !call.isReported) return;
  const { tree, nodes } = call.site;
  const mistakes = tree.trees.map((each) => describeMistake(selector, each.withHidden ?? each));
  if (mistakes[0] && mistakes.every(Boolean)) call.report('suspicious-selector', selector, mistakes[0]);
  // The dummy value is valid after `=`, `#` and `.`. Elsewhere a `?` may stand for a node type or a number.
  const isCompiled = !/(?<![=#.]\s*)\?/.test(selector) || values.length === 0;
  try {
    const filled = fillSelector(
      selector,
      values.map(() => 'value'),
    );
    if (isCompiled) validateSelector(filled, tree.root, nodes);
  } catch (thrown) {
    if (!(thrown instanceof SelectorError)) throw thrown;
    call.report('invalid-helper-call', call.name, thrown.original);
  }
}
