import { type Chunks, textOfChunks } from '../base/chunks.ts';
import { absoluteUrl, isExternal } from '../base/url-paths.ts';
import { type Heading, type ParsedHeading, walkMarkers } from '../markdown/document.ts';
import { escapeHtml, textOfHtml } from '../markdown/html/html-text.ts';
import { rewriteUrls } from '../markdown/html/html-urls.ts';
import { parseMarkdown } from '../markdown/parser.ts';
import { parseDate } from '../source/dates.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { ImageSize } from '../source/images/image-size.ts';
import type { PageDate } from '../source/page-date.ts';
import type { Entry, SlotHtml } from './core/entry.ts';
import { recordOf, TOC_ITEM } from './core/public-names.ts';
import { IMAGE_FILE } from './links/media.ts';
import { headingsOf, planOf, type TextPlan } from './texts/plan.ts';

/** What a node cannot compute from the tree, because it needs templates or the disk. `render/` implements it. */
export interface NodeContent {
  htmlOf(entry: Entry): Chunks;
  /** The start of that HTML, up to the end of the excerpt. */
  excerptOf(entry: Entry): string;
  /** Renders the content of a page's title or of one of its headings, which has math or a call. Null if it cannot. */
  headingHtmlOf(entry: Entry, innerHtml: string): string | null;
  imageSizeOf(file: SourceFile): ImageSize | null;
  /** The size of a page output that is an image. */
  outputSizeOf(output: Entry): ImageSize | null;
  fileSizeOf(file: SourceFile): number | null;
  /** When a photo was taken, in ISO 8601. Null for any other file. */
  photoTimeOf(file: SourceFile): string | null;
  /** The content of an attachment that is a CSV file. */
  readTable(file: SourceFile): Buffer;
}

/** A heading, with the headings below it. */
export interface TocItem extends Readonly<Heading> {
  /** Its title as HTML, with math and components rendered. */
  readonly titleHtml: string;
  readonly children: readonly TocItem[];
}

type SlotPrinter = (slot: SlotHtml) => string;

/** Some of a document's HTML, with each slot printed. */
export function withSlots(html: Buffer, slots: readonly SlotHtml[], print: SlotPrinter): Chunks {
  if (slots.length === 0) return [html];
  const chunks: (string | Buffer)[] = [];
  walkMarkers(
    html,
    (bytes) => chunks.push(bytes),
    (index, kind) => chunks.push(kind === '' ? print(slots[index] as SlotHtml) : (slots[index]?.end ?? '')),
  );
  return chunks;
}

/** A page's HTML with each slot printed, but without running a component. */
export function plainHtmlOf(entry: Entry, print: SlotPrinter, slots = entry.linking.slotHtml): Chunks {
  const { document, facts } = entry;
  const body = document.html.length === 0 ? [] : withSlots(document.html, slots, print);
  return facts.leadHtml === '' ? body : [...withSlots(Buffer.from(facts.leadHtml), slots, print), ...body];
}

/** A page's excerpt, printed in the same way. */
export function plainExcerptOf(entry: Entry, print: SlotPrinter, slots = entry.linking.slotHtml): string {
  const { html, excerpt } = entry.document;
  return textOfChunks(withSlots(html.subarray(excerpt.start, excerpt.end), slots, print)).trim() + excerpt.closing;
}

const ownHtml: SlotPrinter = ({ html }) => html;

function slotsWithoutCalls({ text, embeds }: TextPlan): readonly SlotHtml[] {
  const { slotHtml = text.page.linking.slotHtml, bindings } = text;
  return slotHtml.map((slot, index) => {
    const embed = embeds.get(index);
    if (embed) return { html: textOfChunks(withSlots(embed.html, slotsWithoutCalls(embed), ownHtml)) };
    return bindings?.has(index) ? { html: bindings.get(index)?.html ?? '' } : slot;
  });
}

function slotsBeforeRendering(entry: Entry): readonly SlotHtml[] {
  return entry.linking.needsTemplates ? slotsWithoutCalls(planOf(entry)) : entry.linking.slotHtml;
}

/** Node content for sorting while the tree is being built. A call prints only its body, and no file has a size. */
export const CONTENT_BEFORE_RENDERING: NodeContent = {
  htmlOf: (entry) => plainHtmlOf(entry, ownHtml, slotsBeforeRendering(entry)),
  excerptOf: (entry) => plainExcerptOf(entry, ownHtml, slotsBeforeRendering(entry)),
  headingHtmlOf: () => null,
  imageSizeOf: () => null,
  outputSizeOf: () => null,
  fileSizeOf: () => null,
  photoTimeOf: () => null,
  readTable: () => Buffer.alloc(0),
};

/** A page's excerpt. It appears on other pages, so it has no footnote references, and its anchors include its URL. */
export function excerptOf(entry: Entry, content: Pick<NodeContent, 'excerptOf'>): string {
  const html = content.excerptOf(entry);
  if (!html.includes('#')) return html;
  return html
    .replace(/<sup class="footnote-ref">.*?<\/sup>/g, '')
    .replace(/(<a\s(?:[^<>]*\s)?href=["'])#/g, (_, start: string) => `${start}${escapeHtml(entry.address.url)}#`);
}

/** The text of a page's excerpt. If that has only images or badges, the text of its first paragraph with words. */
export function firstWordsOf(entry: Entry, node: { excerpt: string; html: string }): string {
  const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);
  const text = textOfHtml(node.excerpt);
  if (hasWords(text) || entry.document.html.length === 0) return text;
  for (const [paragraph] of node.html.matchAll(/<p(?![^\s>]| class="markdown-alert-title")[\s\S]*?(?:<\/p>|$)/g)) {
    if (hasWords(textOfHtml(paragraph))) return textOfHtml(paragraph);
  }
  return text;
}

/** The size of an entry that is an image, in whole pixels. */
export function imageSizeOf(entry: Entry, content: NodeContent): ImageSize | null {
  const { file, outputName } = entry;
  if (outputName !== null) return IMAGE_FILE.test(outputName) ? content.outputSizeOf(entry) : null;
  const size = file && IMAGE_FILE.test(file.path) ? content.imageSizeOf(file) : null;
  return size && { width: Math.round(size.width), height: Math.round(size.height) };
}

/** When an entry that is a photo was taken. */
export function photoDateOf({ file, tree }: Entry, content: NodeContent): PageDate | null {
  const time = file && content.photoTimeOf(file);
  const date = time === null ? null : parseDate(time, tree.config.timezone);
  // A camera whose clock was never set writes zeros or spaces.
  return typeof date === 'string' ? null : date;
}

/** The math in a title from front matter, which is otherwise plain text. */
function mathInTitle({ title, tree }: Entry): string | undefined {
  if (!/\$.+\$/.test(title)) return undefined;
  const { lead, slots } = parseMarkdown({ text: `# ${title}` }, { ...tree.records.markdown, html: false, hooks: [] });
  return slots.length === 0 && lead.heading?.innerHtml?.includes('<math') ? lead.heading.innerHtml : undefined;
}

/** The content of the heading that is a page's title, if it has math or a call. */
export function richTitleOf({ document, facts }: Entry): string | undefined {
  return facts.showsHeading ? undefined : document.lead.heading?.innerHtml;
}

/** A page's title as HTML. */
export function titleHtmlOf(entry: Entry, content: NodeContent): string {
  const innerHtml = richTitleOf(entry);
  const rendered = innerHtml === undefined ? mathInTitle(entry) : content.headingHtmlOf(entry, innerHtml);
  return rendered ?? escapeHtml(entry.title);
}

const LINKS_AND_IDS = /<sup class="footnote-ref">.*?<\/sup>|<\/?a(?:\s[^<>]*)?>| id="[^"]*"(?=[^<>]*>)/g;

function tocItemOf(
  entry: Entry,
  { id, title, level, innerHtml }: Omit<ParsedHeading, 'line'>,
  content: NodeContent,
): TocItem & { children: TocItem[] } {
  // It is printed inside a link, and the heading itself has the ids.
  const get = (): string =>
    content.headingHtmlOf(entry, innerHtml ?? '')?.replace(LINKS_AND_IDS, '') ?? escapeHtml(title);
  const item = recordOf(TOC_ITEM, { id, title, level, children: [] as TocItem[] });
  // Not enumerable, so that `json toc` runs no component.
  Object.defineProperty(item, 'titleHtml', innerHtml === undefined ? { value: escapeHtml(title) } : { get });
  return Object.freeze(item as typeof item & TocItem);
}

/** A page's headings, nested by level. */
export function tocOf(entry: Entry, content: NodeContent): readonly TocItem[] {
  const { document, facts } = entry;
  const { heading } = document.lead;
  const leading = heading && facts.showsHeading ? [{ ...heading, title: heading.text, level: 1 }] : [];
  const top: TocItem[] = [];
  const lists = [top];
  const open: { level: number; children: TocItem[] }[] = [];
  for (const each of [...leading, ...headingsOf(entry).filter(({ isUnlisted }) => !isUnlisted)]) {
    const { level } = each;
    while ((open.at(-1)?.level ?? 0) >= level) open.pop();
    const item = tocItemOf(entry, each, content);
    (open.at(-1)?.children ?? top).push(item);
    open.push(item);
    lists.push(item.children);
  }
  for (const list of lists) Object.freeze(list);
  return top;
}

const NO_ORIGIN = 'http://site.invalid';

/** Makes the URLs in a page's HTML absolute, for feeds. `publicUrl` is called with each root-relative URL. */
export function withAbsoluteUrls(
  { address, tree }: Entry,
  html: string,
  publicUrl = (url: string): string => absoluteUrl(tree.config.origin, url),
): string {
  const base = NO_ORIGIN + address.url;
  return rewriteUrls(html, (url) =>
    isExternal(url) || !URL.canParse(url, base) ? url : publicUrl(new URL(url, base).href.replace(NO_ORIGIN, '')),
  );
}
