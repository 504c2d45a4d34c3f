import { rewriteCssUrls } from './css-urls.ts';
import { decodeEntities, escapeHtml } from './html-text.ts';

/** An attribute of a tag in some HTML. */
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

// A tokenizer would add a seventh to the build of a small site, whose feed needs this, only to load.
const ATTRIBUTES = `[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*`;
// Patterns, as an HTML tokenizer takes longer to load than these take to run on a large site.
const MARKUP = new RegExp(
  `<!--[^]*?(?:-->|$)|<(script|style|textarea)(?=[\\s>])(${ATTRIBUTES})>[^]*?(?=</\\1|$)|<([a-z][\\w-]*)(?=\\s)(${ATTRIBUTES})>`,
  'gi',
);
const ATTRIBUTE = /([^\s"'=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+)))?/g;
const URL_ATTRIBUTES = new Set([
  ...['href', 'xlink:href', 'action', 'formaction', 'poster'],
  ...['src', 'srcset', 'imagesrcset', 'data-src', 'data-srcset'],
]);

/** Replaces each attribute with what `visit` gives for it, if anything. Comments and scripts are passed over. */
export function rewriteAttributes(html: string, visit: (attribute: Attribute) => string | undefined): string {
  return html.replace(MARKUP, (whole: string, ...groups: [string?, string?, string?, string?, number?]) => {
    const [rawTextTag, rawTextAttributes, plainTag, plainAttributes, tagOffset = 0] = groups;
    const tag = rawTextTag ?? plainTag;
    const attributes = rawTextAttributes ?? plainAttributes;
    if (!tag || !attributes) return whole;
    const start = tag.length + 1;
    const rewritten = attributes.replace(
      ATTRIBUTE,
      (typed: string, name: string, ...rest: [string?, string?, string?, number?]) => {
        const value = rest[0] ?? rest[1] ?? rest[2];
        if (value === undefined) return typed;
        const offset = tagOffset + start + (rest[3] ?? 0);
        return (
          visit({
            tag: tag.toLowerCase(),
            name: name.toLowerCase(),
            value: decodeEntities(value),
            typed,
            all: attributes,
            offset,
          }) ?? typed
        );
      },
    );
    return whole.slice(0, start) + rewritten + whole.slice(start + attributes.length);
  });
}

/** Whether an attribute holds one URL or several. */
export function holdsUrls({ tag, name, value }: Attribute): boolean {
  return (
    URL_ATTRIBUTES.has(name) ||
    (name === 'style' && /url\(|image-set\(/.test(value)) ||
    (tag === 'object' && name === 'data')
  );
}

/** Changes each URL in an attribute's value. A `srcset` or a `style` may hold several. */
export function mapUrls(name: string, value: string, change: (url: string) => string): string {
  if (name === 'style') return rewriteCssUrls(value, change);
  if (!name.endsWith('srcset')) return change(value.trim());
  return value.replace(/([^\s,](?:\S*[^\s,])?)(\s[^,]*)?/g, (_, url: string, size = '') => change(url) + size);
}

/** Changes each URL in the attributes of some HTML. */
export function rewriteUrls(html: string, change: (url: string) => string): string {
  return rewriteAttributes(html, (attribute) => {
    const { name, value } = attribute;
    if (!holdsUrls(attribute)) return undefined;
    const changed = mapUrls(name, value, change);
    return changed === value ? undefined : `${name}="${escapeHtml(changed)}"`;
  });
}
