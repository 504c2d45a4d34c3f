import { type Message, msg } from '../../base/messages.ts';
import { lookupsOf } from '../../tree/links/lookups.ts';
import { describeUnresolved } from '../../tree/links/messages.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { contains } from '../../tree/queries/relatives.ts';
import { BOOLEAN, listOf, NODE, type ValueType } from '../checker/value-types.ts';
import { asNode, asText, asTextOrNode, type BuiltInHelper, type HelperCall, startingPageOf } from './helper.ts';
import { checkLiteralSelector, selectorOf } from './keys.ts';
import { isEqual } from './logic.ts';

function query(call: HelperCall, selector: unknown, ...values: unknown[]): readonly Node[] {
  const { options, state } = call;
  const scope = 'in' in options.hash ? asNode(options.hash.in) : state.site.nodes.of(state.entry.tree.root);
  return scope?.query(selectorOf(call, selector, values)) ?? [];
}

function find(call: HelperCall, value: unknown): Node | null {
  const { state, options } = call;
  const from = startingPageOf(call);
  if (value instanceof Node) return value;
  const reference = asText(value);
  if (reference === '') return null;
  const matches = lookupsOf(state.entry.tree).byName(from, reference, undefined, state.entry.tree);
  const [match] = matches;
  if (match && matches.length === 1) return state.site.nodes.of(match);
  if (matches.length > 1 || !options.hash.optional) {
    const describe = (): Message => msg`find "${reference}" ${describeUnresolved(reference, from, matches)}`;
    state.warn('unknown-page', options.templateLine, reference, describe);
  }
  return null;
}

function includes(outer: unknown, inner: unknown): boolean {
  if (Array.isArray(outer)) return outer.some((item) => isEqual(item, inner));
  if (typeof outer === 'string') return outer.includes(asText(inner));
  const [outerNode, innerNode] = [asNode(outer), asNode(inner)];
  return outerNode !== null && innerNode !== null && contains(entryOf(outerNode), entryOf(innerNode));
}

/** The result of a helper whose argument at an index is a selector, followed by the values for its placeholders. */
function withSelectorAt(index: number, result: ValueType): BuiltInHelper['returns'] {
  return (call, ...values) => {
    checkLiteralSelector(call, values.slice(index));
    return result;
  };
}

/** Helpers that find nodes. */
export const FINDING_HELPERS: BuiltInHelper[] = [
  { usage: 'query "css" … [in=node]', returns: withSelectorAt(0, listOf(NODE)), run: query },
  {
    usage: 'queryOne "css" … [in=node]',
    returns: withSelectorAt(0, NODE),
    run: (call, css, ...values) => query(call, css, ...values)[0] ?? null,
  },
  {
    usage: 'closest node "css" …',
    returns: withSelectorAt(1, NODE),
    run: (call, node, selector, ...values) => asNode(node)?.closest(selectorOf(call, selector, values)) ?? null,
  },
  {
    usage: 'matches node "css" …',
    kind: 'test',
    returns: withSelectorAt(1, BOOLEAN),
    run: (call, node, selector, ...values) => asNode(node)?.matches(selectorOf(call, selector, values)) ?? false,
  },
  {
    usage: 'contains node other',
    kind: 'test',
    takes: { node: (outer) => includes(outer, null) },
    returns: BOOLEAN,
    run: (_, outer, inner) => includes(outer, inner),
  },
  { usage: 'find "reference" [optional=true]', takes: { reference: asTextOrNode }, returns: NODE, run: find },
];
