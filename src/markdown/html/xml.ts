import { escapeHtml } from './html-text.ts';

export const XML_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

/** Escapes a string for XML, and drops the control characters that XML cannot represent. */
export function escapeXml(text: string): string {
  return escapeHtml(text.toWellFormed().replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, ''));
}

export function element(name: string, text: string, attributes = ''): string {
  return `<${name}${attributes}>${escapeXml(text)}</${name}>`;
}
