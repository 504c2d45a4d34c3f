/// <reference lib="dom" />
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

/** The child of the traced copy that stands for a child in the page. An inline script may have added or changed some. */
function counterpartOf(child: Element, siblings: readonly Element[], traced: Element): Element | undefined {
  const others = Array.from(traced.children);
  const byKey = (
    keyOf: (element: Element) => string | undefined,
    tracedKeyOf: typeof keyOf,
  ): [Element[], Element[]] => [
    siblings.filter((each) => keyOf(each) === keyOf(child)),
    others.filter((each) => tracedKeyOf(each) === keyOf(child)),
  ];
  const tagOf = ({ localName }: Element): string => localName;
  const bySignature = byKey((each) => parsed.get(each)?.signature, signatureOf);
  const [own, matching] =
    [bySignature, byKey(tagOf, tagOf)].find(([left, right]) => left.length === right.length) ?? bySignature;
  return matching[own.indexOf(child)];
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
  let traced: Element | undefined = copy.documentElement;
  for (const [depth, element] of path.entries()) {
    if (depth > 0) traced = counterpartOf(element, parsed.get(path[depth - 1] as Element)?.children ?? [], traced);
    if (!traced) break;
    // An element that the browser implies, such as a `<tbody>`, has the origin of its parent.
    const index = traced.getAttribute('data-gen-origin');
    origin = { element, places: index === null ? origin.places : placesAt(Number(index)) };
  }
  return origin;
}
