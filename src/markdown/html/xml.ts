import { escapeHtml } from './html-text.ts';

/** The first line of an XML file. */
export const XML_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

/** Makes any text safe in XML, which has no way at all to write most control characters. */
export function escapeXml(text: string): string {
  return escapeHtml(text.toWellFormed().replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, ''));
}

/** An element that holds a text. */
export function element(name: string, text: string, attributes = ''): string {
  return `<${name}${attributes}>${escapeXml(text)}</${name}>`;
}
