import type { AnyNode, Element } from 'domhandler';
import { lazyLibrary, saxes } from '../../base/libraries.ts';
import { escapeXml } from '../../markdown/html/xml.ts';

const domhandler = lazyLibrary<typeof import('domhandler')>('domhandler');

/** Parses an SVG into its root element. Throws if it is not well-formed. */
export function parseSvg(text: string): Element {
  const [parser, handler] = [new (saxes().SaxesParser)(), new (domhandler().DomHandler)()];
  parser.on('opentag', ({ name, attributes }) => handler.onopentag(name, { ...attributes }));
  parser.on('closetag', () => handler.onclosetag());
  parser.on('text', (data) => handler.ontext(data));
  parser.on('cdata', (data) => handler.ontext(data));
  // Drawing programs declare their own entities, which the parser does not read.
  parser.on('doctype', (doctype) => {
    for (const [, name = '', value = ''] of doctype.matchAll(/<!ENTITY\s+(\S+)\s+"([^"]*)"/g))
      parser.ENTITIES[name] = value;
  });
  parser.write(text).close();
  return handler.root.children.find(isElement) as Element;
}

export function isElement(node: AnyNode | null): node is Element {
  return node !== null && 'attribs' in node;
}

/** An element and all elements inside it, in document order. */
export function elementsFrom(element: Element): Element[] {
  return [element, ...element.children.filter(isElement).flatMap(elementsFrom)];
}

/** The text directly inside an element. */
export function ownTextOf({ children }: Element): string {
  return children.map((child) => ('data' in child ? child.data : '')).join('');
}

export function tagOf(name: string, attributes: Readonly<Record<string, string>>, content: string): string {
  const printed = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(value)}"`);
  return `<${name}${printed.join('')}>${content}</${name}>`;
}

/** Prints a node as XML. `replacements` has the XML to print in place of some elements. */
export function printSvg(node: AnyNode, replacements: ReadonlyMap<Element, string>): string {
  if (!isElement(node)) return 'data' in node ? escapeXml(node.data) : '';
  const content = (): string => node.children.map((child) => printSvg(child, replacements)).join('');
  return replacements.get(node) ?? tagOf(node.name, node.attribs, content());
}
