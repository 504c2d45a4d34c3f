import { rewriteCssUrls } from './css-urls.ts';
import { decodeEntities, escapeHtml } from './html-text.ts';

export interface Attribute {
  tag: string;
  name: string;
  /** Its value, entities decoded. */
  value: string;
  /** The whole attribute as it was written. */
  typed: string;
  /** All attributes of its tag, as they were written. */
  all: string;
  /** Where it starts in the HTML. */
  offset: number;
}

// Regular expressions, because an HTML tokenizer takes longer to load than these take to run on a large site.
const ATTRIBUTES = `[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*`;
const RAW_TEXT_ELEMENT = `<(script|style|textarea)(?=[\\s>])(${ATTRIBUTES})>[^]*?(?=</\\1|$)`;
const MARKUP = new RegExp(`<!--[^]*?(?:-->|$)|${RAW_TEXT_ELEMENT}|<([a-z][\\w-]*)(?=\\s)(${ATTRIBUTES})>`, 'gi');
const ATTRIBUTE = /([^\s"'=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+)))?/g;
const URL_ATTRIBUTES = new Set([
  ...['href', 'xlink:href', 'action', 'formaction', 'poster'],
  ...['src', 'srcset', 'imagesrcset', 'data-src', 'data-srcset'],
]);

/** Replaces each attribute with what `visit` returns for it, if anything. Skips comments and script bodies. */
export function rewriteAttributes(html: string, visit: (attribute: Attribute) => string | undefined): string {
  return html.replace(MARKUP, (whole: string, ...groups: [string?, string?, string?, string?, number?]) => {
    const [rawTextTag, rawTextAttributes, plainTag, plainAttributes, tagOffset = 0] = groups;
    const tag = rawTextTag ?? plainTag;
    const all = rawTextAttributes ?? plainAttributes;
    if (!tag || !all) return whole;
    const start = tag.length + 1;
    const rewritten = all.replace(ATTRIBUTE, (typed, name: string, ...rest: [string?, string?, string?, number?]) => {
      const encoded = rest[0] ?? rest[1] ?? rest[2];
      if (encoded === undefined) return typed;
      const value = decodeEntities(encoded);
      const offset = tagOffset + start + (rest[3] ?? 0);
      return visit({ tag: tag.toLowerCase(), name: name.toLowerCase(), value, typed, all, offset }) ?? typed;
    });
    return whole.slice(0, start) + rewritten + whole.slice(start + all.length);
  });
}

export function containsUrls({ tag, name, value }: Attribute): boolean {
  if (name === 'style') return /url\(|image-set\(/.test(value);
  return URL_ATTRIBUTES.has(name) || (tag === 'object' && name === 'data');
}

/** Whether some HTML ends with the opening quote of an attribute that holds a URL. */
export function opensUrlAttribute(html: string): boolean {
  const name = /\s([\w:-]+)=["']$/.exec(html)?.[1] ?? '';
  return URL_ATTRIBUTES.has(name) || name === 'data';
}

/** Rewrites each URL in an attribute's value. A `srcset` or a `style` can contain several. */
export function mapUrls(name: string, value: string, change: (url: string) => string): string {
  if (name === 'style') return rewriteCssUrls(value, change);
  if (!name.endsWith('srcset')) return change(value.trim());
  return value.replace(/([^\s,](?:\S*[^\s,])?)(\s[^,]*)?/g, (_, url: string, size = '') => change(url) + size);
}

/** Rewrites each URL in the attributes of some HTML. */
export function rewriteUrls(html: string, change: (url: string) => string): string {
  return rewriteAttributes(html, (attribute) => {
    const { name, value } = attribute;
    if (!containsUrls(attribute)) return undefined;
    const changed = mapUrls(name, value, change);
    return changed === value ? undefined : `${name}="${escapeHtml(changed)}"`;
  });
}
