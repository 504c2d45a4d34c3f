import type { Token } from 'markdown-it';
import { markdownIt } from './library.ts';

// Reads a table of contents such as SUMMARY.md: nested lists of links, under headings.

/** A link, or a heading or list item that only has a label. */
export interface ListedLink {
  label: string;
  url: string | null;
  line: number;
  children: ListedLink[];
}

/** Front matter, and `%%` comments. One that starts a line and is never closed takes the rest of the file. */
const HIDDEN = /(?<!.)---\n[\w-]+:.*?\n---$|(?<!\\)%%.*?%%|^[ \t]*%%(?!.*%%).*/gms;
const USUAL_TITLE = /^(?:summary|(?:table of )?contents|navigation)$/i;

/** Unlike a heading's title, a label keeps the alternative text of an image. */
function labelOf(tokens: readonly Token[]): string {
  const parts = tokens.map(({ type, content }) =>
    type.endsWith('break') ? ' ' : type === 'html_inline' ? '' : content,
  );
  return parts.join('').trim();
}

function linksIn(inline: Token): ListedLink[] {
  const links: ListedLink[] = [];
  const tokens = inline.children ?? [];
  let [line, start] = [(inline.map?.[0] ?? 0) + 1, 0];
  for (const [index, { type }] of tokens.entries()) {
    if (type.endsWith('break')) line++;
    if (type === 'link_open') start = index;
    if (type !== 'link_close') continue;
    const url = String(tokens[start]?.attrGet('href') ?? '') || null;
    links.push({ label: labelOf(tokens.slice(start, index)), url, line, children: [] });
  }
  return links;
}

/** The first link of a heading or a list item, or else its text. */
function itemOf(inline: Token): ListedLink {
  const line = (inline.map?.[0] ?? 0) + 1;
  return linksIn(inline)[0] ?? { label: labelOf(inline.children ?? []), url: null, line, children: [] };
}

/** Whether the first block is the title of the file, and not the first of several groups. */
function startsWithTitle(tokens: readonly Token[]): boolean {
  const [first, text, , next] = tokens;
  if (first?.tag !== 'h1' || !text) return false;
  const hasOthers = tokens.some(({ type, tag }, index) => index > 0 && type === 'heading_open' && tag === 'h1');
  return USUAL_TITLE.test(text.content) || !hasOthers || !next?.type.endsWith('list_open');
}

/** A heading has the lists below it as its children, up to a heading of its level, a rule or a link outside a list. */
export function parseLinkList(markdown: string): ListedLink[] {
  const md = markdownIt()({ html: true }).set({ maxNesting: 200 });
  // The caller reports an unsafe link, which markdown-it would silently turn into text.
  Object.assign(md, { validateLink: () => true, normalizeLink: (url: string) => url });
  // Line breaks stay, so that each link keeps its line number.
  const visible = markdown.replace(HIDDEN, (text) => text.replace(/.+/g, ''));
  const all = md.parse(visible, {}).filter(({ type }) => type !== 'html_block');
  const tokens = startsWithTitle(all) ? all.slice(3) : all;
  const top: ListedLink[] = [];
  let headings: { tag: string; item: ListedLink }[] = [];
  /** The enclosing list items. The innermost is null until its text has been read. */
  const items: (ListedLink | null)[] = [];
  const currentList = (): ListedLink[] => (items.findLast(Boolean) ?? headings.at(-1)?.item)?.children ?? top;
  for (const [index, token] of tokens.entries()) {
    const opening = tokens[index - 1];
    if (token.type === 'list_item_open') items.push(null);
    else if (token.type === 'list_item_close') items.pop();
    else if (token.type === 'hr' && items.length === 0) headings = [];
    if (token.type !== 'inline' || items.at(-1)) continue;
    const item = itemOf(token);
    if (items.length > 0) {
      currentList().push(item);
      items[items.length - 1] = item;
    } else if (opening?.type === 'heading_open') {
      headings = headings.filter(({ tag }) => tag < opening.tag);
      currentList().push(item);
      headings.push({ tag: opening.tag, item });
    } else {
      const links = linksIn(token);
      if (links.length > 0 && headings.at(-1)?.item.children.length) headings = [];
      for (const link of links) currentList().push(link);
    }
  }
  return top;
}
