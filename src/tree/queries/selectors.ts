import type { Selector } from 'css-what';
import { addTo, getOrInsert } from '../../base/collections.ts';
import { cssSelect, cssWhat } from '../../base/libraries.ts';
import { MessageError, msg } from '../../base/messages.ts';
import { messageOf } from '../../base/problems.ts';
import { didYouMean } from '../../base/suggest.ts';
import { type Entry, NONE } from '../core/entry.ts';
import { contains, descendantsOf, isInMenu, isPage } from './relatives.ts';
import { CLASS_ATTRIBUTE, createAdapter, ID_ATTRIBUTE, ITEMS_OF, type NodeOf } from './selector-adapter.ts';
import { SIMPLE_SELECTORS } from './simple-selectors.ts';

const TYPES = ['dir', 'file', 'asset', 'data', 'tag', 'archive', 'link'];
const NO_TYPES: ReadonlySet<string> = new Set();
const PSEUDOS = {
  post: (entry: Entry) => entry.facts.isPost,
  page: isPage,
  draft: (entry: Entry) => entry.facts.isDraft,
  menu: isInMenu,
  childless: (entry: Entry) => entry.children.length === 0,
};

/** Thrown for a selector that cannot be used. */
export class SelectorError extends MessageError {
  override readonly name = 'SelectorError';
}

/** The nodes that selectors read, and the selectors that were compiled for them. */
export interface NodeSource {
  of: NodeOf;
  readonly matchers: Map<string, Matcher>;
}

/** A compiled selector, and the node types that appear anywhere in it. */
export interface Matcher {
  test: (entry: Entry) => boolean;
  types: ReadonlySet<string>;
}

/** Validates and collects a selector's types, maps `#id` and `.class` to slug and tags, and lets `~=` match items. */
function adapt(alternatives: Selector[][], types: Set<string>): void {
  for (const token of alternatives.flat()) {
    if (token.type === 'tag') {
      token.name = token.name.toLowerCase();
      if (!TYPES.includes(token.name)) {
        const remedy = didYouMean(token.name, TYPES, `The types are ${TYPES.join(', ')}.`);
        throw new MessageError(msg`no node has the type "${token.name}".${remedy}`);
      }
      types.add(token.name);
    } else if (token.type === 'attribute' && token.ignoreCase === 'quirks') {
      Object.assign(token, { name: token.name === 'id' ? ID_ATTRIBUTE : CLASS_ATTRIBUTE, ignoreCase: true });
    } else if (token.type === 'attribute' && token.action === 'element') {
      const whole = { ...token, name: ITEMS_OF + token.name, action: 'any', value: `\n${token.value}\n` };
      Object.assign(token, { type: 'pseudo', name: 'is', data: [[{ ...token }], [whole]] });
    } else if (token.type === 'pseudo') {
      if (token.name === 'empty') token.name = 'childless';
      if (Array.isArray(token.data)) adapt(token.data, types);
    }
  }
}

/** The types in the last compound of a selector, which is the one that selects the result. */
function subjectTypes(tokens: readonly Selector[]): string[] {
  const subject = tokens.slice(tokens.findLastIndex(cssWhat().isTraversal) + 1);
  return subject.flatMap((token) => {
    if (token.type === 'tag') return [token.name];
    const isChoice = token.type === 'pseudo' && /^(?:is|where|matches)$/.test(token.name) && Array.isArray(token.data);
    return isChoice ? (token.data as Selector[][]).flatMap(subjectTypes) : [];
  });
}

function filesOf(owner: Entry): readonly Entry[] {
  const byOwner = owner.tree.cached('filesByOwner', () => {
    const lists = new Map<Entry | null, Entry[]>();
    for (const file of owner.tree.files) addTo(lists, file.parent, file);
    return lists;
  });
  return byOwner.get(owner) ?? NONE;
}

function parse(selector: string): { alternatives: Selector[][]; types: Set<string> } {
  const alternatives = cssWhat().parse(selector);
  if (alternatives.length === 0) throw new Error('it is empty.');
  if (alternatives.some((tokens) => cssWhat().isTraversal(tokens.at(-1) as Selector)))
    throw new Error('it ends in a combinator.');
  const types = new Set<string>();
  adapt(alternatives, types);
  return { alternatives, types };
}

function compile(selector: string, scope: Entry, nodeOf: NodeOf): Matcher {
  const { alternatives, types } = parse(selector);
  const hasFileTypes = types.has('asset') || types.has('data');
  const extraChildren = (entry: Entry): readonly Entry[] =>
    hasFileTypes ? filesOf(entry).filter(({ type }) => types.has(type)) : NONE;
  const adapter = createAdapter(extraChildren, nodeOf);
  const options = { adapter, pseudos: PSEUDOS, xmlMode: true, relativeSelector: false, context: [scope] };
  const tests = alternatives.map((tokens) => {
    const subjects = subjectTypes(tokens);
    const scoped = cssWhat().isTraversal(tokens[0] as Selector)
      ? [...(cssWhat().parse(':scope')[0] ?? []), ...tokens]
      : tokens;
    const test = cssSelect().compile([scoped], options);
    return (entry: Entry): boolean => (!entry.file || subjects.includes(entry.type)) && test(entry);
  });
  return { test: (entry) => tests.some((test) => test(entry)), types };
}

function matcherFor(selector: string, scope: Entry, nodes: NodeSource): Matcher {
  if (typeof selector !== 'string') throw new SelectorError('a selector must be a string, such as "#blog > :post".');
  const nodeOf: NodeOf = (entry) => nodes.of(entry);
  const simple = SIMPLE_SELECTORS.get(selector);
  if (simple) return { test: (entry) => simple(entry, nodeOf), types: NO_TYPES };
  try {
    if (/:scope|(?:^|,)\s*[>+~]/.test(selector)) return compile(selector, scope, nodeOf);
    return getOrInsert(nodes.matchers, selector, () => compile(selector, scope, nodeOf));
  } catch (thrown) {
    const cause = messageOf(thrown)
      .replace(/, found $/, ' at its end')
      .replace(/^\w/, (first) => first.toLowerCase());
    const pseudo = /pseudo-class (:\S+)/.exec(cause)?.[1];
    const known = Object.keys(PSEUDOS).map((name) => `:${name}`);
    const meant = pseudo && didYouMean(pseudo, known);
    const remedy = meant
      ? msg`.${meant}`
      : /[.?]$/.test(cause)
        ? ''
        : '. Write a CSS selector, such as "#blog > file.rust:post".';
    throw new SelectorError(
      msg`invalid selector "${selector}": ${thrown instanceof MessageError ? thrown.original : cause}${remedy}`,
    );
  }
}

/** Whether a selector only has parts that css-select is certain to accept. */
function isPlain(alternatives: readonly Selector[][]): boolean {
  return alternatives.flat().every((token) => {
    if (token.type !== 'pseudo')
      return /^(?:tag|attribute|descendant|child)$/.test(token.type) && !('namespace' in token && token.namespace);
    if (token.data === null) return Object.hasOwn(PSEUDOS, token.name);
    return /^(?:is|not)$/.test(token.name) && Array.isArray(token.data) && isPlain(token.data);
  });
}

/** Throws a `SelectorError` if a selector is invalid. A plain one is only parsed, since css-select is slow to load. */
export function validateSelector(selector: string, scope: Entry, nodes: NodeSource): void {
  try {
    if (SIMPLE_SELECTORS.has(selector) || isPlain(parse(selector).alternatives)) return;
  } catch {
    // Compiling it fails too, with a full message.
  }
  matcherFor(selector, scope, nodes);
}

export function matches(entry: Entry, selector: string, nodes: NodeSource): boolean {
  return matcherFor(selector, entry, nodes).test(entry);
}

/** An entry itself, or its nearest ancestor, that matches a selector. */
export function closest(entry: Entry, selector: string, nodes: NodeSource): Entry | null {
  const { test } = matcherFor(selector, entry, nodes);
  let candidate: Entry | null = entry;
  while (candidate && !test(candidate)) candidate = candidate.parent;
  return candidate;
}

/** The pages below a scope, plus its files, terms and years if their type appears in the selector. */
function candidatesBelow(scope: Entry, types: ReadonlySet<string>): Entry[] {
  const { taxonomies, archiveIndex } = scope.tree;
  let candidates = descendantsOf(scope);
  if (types.has('asset') || types.has('data')) {
    candidates = [...filesOf(scope), ...candidates.flatMap((page) => [page, ...filesOf(page)])];
  }
  for (const index of [...taxonomies.values(), archiveIndex]) {
    if (index && types.has(index.type) && index !== scope && contains(scope, index)) {
      candidates = candidates.concat(index.children);
    }
  }
  return candidates;
}

/** The entries below another that match a selector, in reading order. */
export function query(scope: Entry, selector: string, nodes: NodeSource): Entry[] {
  const { test, types } = matcherFor(selector, scope, nodes);
  return candidatesBelow(scope, types).filter((entry) => test(entry));
}
