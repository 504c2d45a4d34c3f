import { decodeEntities, textOfHtml } from '../../markdown/html/html-text.ts';
import { rewriteAttributes } from '../../markdown/html/html-urls.ts';

/** What the HTML of an old page says about it. */
export interface PageHead {
  /** Its `<title>`, split where a site's name may be joined to a page's. */
  titleParts: string[];
  /** Its first `<h1>` elements. */
  headings: string[];
  /** The content of each `<meta>` and the target of each `<link>`, by name. `lang` is that of `<html>`. */
  tags: Map<string, string>;
}

const MAX_HEADINGS = 3;
const SEPARATOR = /\s+(?:[-|·•–—»«/~]|::|\/\/)\s+/;

function tagsIn(head: string): Map<string, string> {
  const byTag = new Map<string, Record<string, string>>();
  rewriteAttributes(head, ({ tag, name, value, all }) => {
    if (/^(?:html|meta|link)$/.test(tag)) byTag.set(all, { ...byTag.get(all), [name]: value, tag });
    return undefined;
  });
  const tags = new Map<string, string>();
  for (const { tag, lang, name, property, rel, content, href, 'http-equiv': header } of byTag.values()) {
    const [key, value] = tag === 'html' ? ['lang', lang] : [name ?? property ?? rel ?? header, content ?? href];
    if (key && value && !tags.has(key.toLowerCase())) tags.set(key.toLowerCase(), value);
  }
  return tags;
}

export function readHead(html: string): PageHead {
  const bodyStart = html.search(/<body[\s>]/i);
  const head = bodyStart < 0 ? html : html.slice(0, bodyStart);
  const title = decodeEntities(/<title(?:\s[^<>]*)?>([^<]*)/i.exec(html)?.[1] ?? '').trim();
  const headings: string[] = [];
  for (const [, inner = ''] of html.matchAll(/<h1(?:\s[^<>]*)?>([\s\S]{0,2000}?)<\/h1>/gi))
    if (headings.push(textOfHtml(inner)) === MAX_HEADINGS) break;
  // A browser that runs scripts does not follow a refresh in there.
  const tags = tagsIn(head.replace(/<noscript[\s\S]*?<\/noscript>/gi, ''));
  return { titleParts: title.split(SEPARATOR, 10).filter(Boolean), headings, tags };
}

/** The texts that may be a page's own title. */
export function titlesOf({ titleParts, headings, tags }: PageHead): string[] {
  const joined = titleParts.flatMap((_, index) => [titleParts.slice(0, index + 1), titleParts.slice(index)]);
  return [...joined.map((parts) => parts.join(' ')), ...headings, tags.get('og:title') ?? ''];
}

/** The URL that a page redirects to, as it is written. */
export function redirectOf({ tags }: PageHead): string | undefined {
  return /^\s*0\s*[;,]\s*url\s*=\s*['"]?([^'"]+)/i.exec(tags.get('refresh') ?? '')?.[1]?.trim();
}
