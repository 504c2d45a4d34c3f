import type { Images } from '../assets/images.ts';
import { type Chunks, textOfChunks } from '../base/chunks.ts';
import { getOrInsert } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { failure, type Place, type Problems, SiteError } from '../base/problems.ts';
import { type Document, type Lead, slotIndexesIn } from '../markdown/document.ts';
import { parseMarkdown } from '../markdown/parser.ts';
import { withUniqueFootnoteIds } from '../markdown/syntax/footnotes.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { TableReader } from '../source/files/table-reader.ts';
import type { ImageSize } from '../source/images/image-size.ts';
import { excerptOf, type NodeContent, plainExcerptOf, plainHtmlOf, richTitleOf, withSlots } from '../tree/content.ts';
import { type Entry, labelOfEntry, type SlotHtml } from '../tree/core/entry.ts';
import type { Declarations, LinkLog } from '../tree/core/tree.ts';
import { bindingsOf } from '../tree/texts/bind.ts';
import { type IncludeReader, textOnPage } from '../tree/texts/included-files.ts';
import { linkPlan } from '../tree/texts/link-pages.ts';
import { planOf, planText } from '../tree/texts/plan.ts';
import { sectionOf } from '../tree/texts/sections.ts';
import { Effects } from './effects.ts';
import { slotToHtml } from './image-tags.ts';
import { type PrintTools, printText } from './print.ts';

type Part = 'html' | 'excerpt';

/** What the content of pages is rendered with. */
export interface ContentSources {
  images: Images;
  tables: TableReader;
  features: readonly Declarations[];
  /** Receives the problems of a page's components, when its text is read. */
  problems: Problems;
  /** Returns the tools that add to some effects. */
  toolsFor(effects: Effects): PrintTools;
  /** The size of a page output that is an image. Null if its template fails. */
  outputSizeOf(output: Entry): ImageSize | null;
}

/** The HTML of a page's text or excerpt in one of its parses. The facts decide which lines at its top are shown. */
function partOf({ document: { lead }, facts }: Entry, part: Part, { html, excerpt, lead: parsed }: Document): Buffer {
  if (part === 'excerpt')
    return Buffer.concat([html.subarray(excerpt.start, excerpt.end), Buffer.from(excerpt.closing)]);
  if (parsed === lead) return Buffer.concat([Buffer.from(facts.leadHtml), html]);
  const isShown = (name: keyof Lead): boolean => facts.leadHtml.includes(lead[name]?.html ?? '');
  const shown = (['heading', 'date', 'tags'] as const).filter(isShown).map((name) => parsed[name]?.html ?? '');
  return Buffer.concat([Buffer.from(shown.join('')), html]);
}

function printPart(entry: Entry, part: Part, tools: PrintTools): string {
  const plan = planOf(entry);
  const select = (document: Document): Buffer => partOf(entry, part, document);
  const html = tools.trace?.partOf(plan.text, select) ?? select(entry.document);
  return printText(plan, html, `${part} ${entry.address.path}`, tools);
}

/** The rendered text of pages. One that needs templates is rendered once for each snapshot. */
export class PageContent implements NodeContent {
  readonly #sources: ContentSources;
  readonly #printed = { html: new Map(), excerpt: new Map() } as Record<Part, Map<Entry, PrintedText>>;
  /** What is being printed, outermost first. A component can read any page's text, and so come back to its own. */
  readonly #stack: { entry: Entry; part: Part }[] = [];
  /** The headings that are being printed. A component in one may read `toc`, and then gets the plain title. */
  readonly #openHeadings = new Set<string>();
  readonly #printSlot = (slot: SlotHtml): string => slotToHtml(slot, this.#sources.images);

  constructor(sources: ContentSources) {
    this.#sources = sources;
  }

  #assertNoLoop(entry: Entry, part: Part): void {
    const start = this.#stack.findIndex((each) => each.entry === entry && each.part === part);
    if (start < 0) return;
    const chain = [...this.#stack.slice(start).map((each) => each.entry), entry].map(labelOfEntry).join(' → ');
    const message = `a component on this page reads content that depends on the component's own output: ${chain}. Make the component read "title" or "data" instead.`;
    throw failure('content-loop', entry.place, message);
  }

  #print(entry: Entry, part: Part): PrintedText {
    return getOrInsert(this.#printed[part], entry, () => {
      this.#assertNoLoop(entry, part);
      const effects = new Effects();
      this.#stack.push({ entry, part });
      try {
        return { effects, output: printPart(entry, part, this.#sources.toolsFor(effects)) };
      } catch (thrown) {
        if (thrown instanceof SiteError) return { effects, output: thrown };
        throw thrown;
      } finally {
        this.#stack.pop();
      }
    });
  }

  #read(entry: Entry, part: Part): string {
    const { output, effects } = this.#print(entry, part);
    this.#sources.problems.addAll(effects.problems);
    if (output instanceof SiteError) throw output;
    return output;
  }

  /** The effects of a page's components. They belong to that page, no matter which template reads its text first. */
  effectsOf(entry: Entry): Effects | null {
    if (!entry.linking.needsTemplates) return null;
    const [{ effects }, title] = [this.#print(entry, 'html'), richTitleOf(entry)];
    if (title === undefined || !entry.tree.records.showsTitleHtml) return effects;
    const all = new Effects();
    this.headingHtmlOf(entry, title, all);
    this.#sources.problems.addAll(all.problems);
    all.add(effects);
    return all;
  }

  /** What the components in a page's text or excerpt have added to blocks with `contentFor`. */
  blocksOf(entry: Entry, part: Part): Effects['blocks'] {
    return this.#print(entry, part).effects.blocks;
  }

  headingHtmlOf(entry: Entry, innerHtml: string, effects = new Effects()): string | null {
    const html = Buffer.from(innerHtml);
    if (!entry.linking.needsTemplates) return textOfChunks(withSlots(html, entry.linking.slotHtml, this.#printSlot));
    const seed = `${entry.address.path} ${innerHtml}`;
    const plan = planOf(entry);
    // A call with no component shows as typed, which does not belong in a title or a table of contents.
    const hasUnboundCall = slotIndexesIn(html).some(
      (index) => entry.document.slots[index]?.kind === 'call' && !bindingsOf(plan.text).has(index),
    );
    if (hasUnboundCall || this.#openHeadings.has(seed)) return null;
    this.#openHeadings.add(seed);
    try {
      return printText(plan, html, seed, this.#sources.toolsFor(effects));
    } finally {
      this.#openHeadings.delete(seed);
    }
  }

  /** `printed` replaces the page's own text. */
  htmlOf(entry: Entry, printed?: Chunks): Chunks {
    if (entry.fixedHtml !== null) return [entry.fixedHtml];
    if (entry.isFeaturePage) {
      const page = this.#sources.features.find((feature) => feature.page?.slug === entry.facts.slug)?.page;
      return [entry.cached('feature', () => page?.html(entry.tree) ?? '')];
    }
    const { needsTemplates } = entry.linking;
    const text =
      printed ?? (needsTemplates ? [this.#read(entry, 'html')].filter(Boolean) : plainHtmlOf(entry, this.#printSlot));
    if (entry.facts.role === null) return text;
    return [...text, ...this.#sources.features.flatMap((feature) => feature.htmlOfRole?.(entry) || [])];
  }

  excerptOf(entry: Entry): string {
    return entry.linking.needsTemplates ? this.#read(entry, 'excerpt').trim() : plainExcerptOf(entry, this.#printSlot);
  }

  /** A page's text or excerpt, printed again with the trace in `tools`. */
  tracedTextOf(entry: Entry, part: Part, tools: PrintTools): string {
    const printed = printPart(entry, part, tools);
    return part === 'html'
      ? textOfChunks(this.htmlOf(entry, [printed]))
      : excerptOf(entry, { excerptOf: () => printed.trim() });
  }

  imageSizeOf(file: SourceFile): ImageSize | null {
    return this.#sources.images.sizeOf(file);
  }

  outputSizeOf(output: Entry): ImageSize | null {
    return this.#sources.outputSizeOf(output);
  }

  photoTimeOf(file: SourceFile): string | null {
    return this.#sources.images.photoTimeOf(file);
  }

  readTable(file: SourceFile): Buffer {
    return this.#sources.tables.read(file);
  }

  fileSizeOf(file: SourceFile): number | null {
    return this.#sources.images.fileSizeOf(file);
  }
}

interface PrintedText {
  output: string | SiteError;
  effects: Effects;
}

/** Renders Markdown from data as if it were on a page. A single paragraph comes without its `<p>`. */
export function renderMarkdown(
  markdown: string,
  { page, log, place }: { page: Entry; log: LinkLog; place: Place },
  readIncluded: IncludeReader,
  tools: PrintTools,
): string {
  const document = parseMarkdown({ text: markdown }, page.tree.records.markdown);
  const text = textOnPage(document, { page, log, placeOf: () => place }, readIncluded);
  const plan = planText(text);
  linkPlan(plan);
  const html = printText(plan, Buffer.from(sectionOf({ text, anchor: null }).html), markdown, tools);
  if (document.ids.includes('fnref1')) return withUniqueFootnoteIds(html, hashOf(markdown, 6));
  const opening = /^<p(?: dir="\w+")?>/.exec(html)?.[0];
  const isOneParagraph = opening !== undefined && html.indexOf('</p>') === html.length - '</p>\n'.length;
  return isOneParagraph ? html.slice(opening.length, -'</p>\n'.length) : html;
}
