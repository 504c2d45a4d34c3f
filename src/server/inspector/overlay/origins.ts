/// <reference lib="dom" />
import { addTo } from '../../../base/collections.ts';
import type { OriginsAnswer, SourcePlace } from '../answers.ts';
import { whenParsed } from '../page/dom.ts';

// A previewed page has the same HTML as in a build. To find an element's origin, the server renders the page again with
// a trace, and the element is matched with its counterpart in that copy.

/** Where an element came from. */
export interface ElementOrigin {
  /** Where it is written, and then each place that passed it on. */
  places: SourcePlace[];
  /** The nearest element that is in the page's HTML. It is another one if a script made the element. */
  element: Element;
}

/** An element as it was before the page's deferred scripts could move or change it. */
interface ParsedElement {
  signature: string;
  parent: Element | null;
  children: Element[];
}

const parsed = new WeakMap<Element, ParsedElement>();

function signatureOf({ localName, id, classList }: Element): string {
  return `${localName} ${id} ${classList.value}`;
}

/** Records the structure of the page. */
export function rememberStructure(): void {
  whenParsed(() => {
    for (const element of Array.from(document.querySelectorAll('*'))) {
      const children = Array.from(element.children).filter(({ localName }) => localName !== 'gen-inspector');
      parsed.set(element, { signature: signatureOf(element), parent: element.parentElement, children });
    }
  });
}

type KeyOf = (element: Element) => string;

/** From the strictest on. A script may have added, moved or changed some elements before their parent was recorded. */
const MATCHING_KEYS: readonly KeyOf[] = [
  (element) => `${parsed.get(element)?.signature ?? signatureOf(element)} ${element.textContent?.replace(/\s+/g, '')}`,
  (element) => parsed.get(element)?.signature ?? signatureOf(element),
  ({ localName }) => localName,
];

function groupBy(elements: readonly Element[], keyOf: KeyOf): Map<string, Element[]> {
  const groups = new Map<string, Element[]>();
  for (const element of elements) addTo(groups, keyOf(element), element);
  return groups;
}

/** The child of the traced copy that stands for a child in the page. Elements only match if as many have their key. */
function counterpartOf(
  child: Element,
  siblings: readonly Element[],
  traced: Element,
  keys: readonly KeyOf[],
): Element | undefined {
  let [own, others] = [siblings, Array.from(traced.children)];
  for (const keyOf of keys) {
    const [left, right] = [groupBy(own, keyOf), groupBy(others, keyOf)];
    const isMatched = (element: Element): boolean =>
      left.get(keyOf(element))?.length === right.get(keyOf(element))?.length;
    if (isMatched(child)) return right.get(keyOf(child))?.[left.get(keyOf(child))?.indexOf(child) ?? -1];
    [own, others] = [own.filter((each) => !isMatched(each)), others.filter((each) => !isMatched(each))];
  }
  return undefined;
}

export function originOf(target: Element, { html, origins, places }: OriginsAnswer): ElementOrigin {
  const placesAt = (index: number): SourcePlace[] => origins[index]?.map((each) => places[each] as SourcePlace) ?? [];
  if (html === null) return { element: target, places: placesAt(0) };
  let known: Element | null = target;
  while (known && !parsed.has(known)) known = known.parentElement;
  const path: Element[] = [];
  for (let element = known; element; element = parsed.get(element)?.parent ?? null) path.unshift(element);
  // DOMParser runs no script, so it would read the inside of `<noscript>` as elements.
  const copy = new DOMParser().parseFromString(
    html.replace(/(<noscript\b[^<>]*>).*?(?=<\/noscript)/gis, '$1'),
    'text/html',
  );
  let origin: ElementOrigin = { element: document.documentElement, places: [] };
  let traced: Element = copy.documentElement;
  for (const [depth, element] of path.entries()) {
    const parent = path[depth - 1];
    // A script may have wrapped elements in a new one. They are then only matched if they are unchanged.
    const keys = origin.element === parent ? MATCHING_KEYS : MATCHING_KEYS.slice(0, 1);
    const match = parent ? counterpartOf(element, parsed.get(parent)?.children ?? [], traced, keys) : traced;
    if (!match) continue;
    traced = match;
    // An element that the browser implies, such as a `<tbody>`, has the origin of its parent.
    const index = traced.getAttribute('data-gen-origin');
    origin = { element, places: index === null ? origin.places : placesAt(Number(index)) };
  }
  return origin;
}
