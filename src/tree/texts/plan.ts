import { getOrInsert } from '../../base/collections.ts';
import { type ParsedHeading, slotIndexesIn } from '../../markdown/document.ts';
import { MAX_EMBED_DEPTH, MAX_EMBEDDED_BYTES, MAX_EMBEDS } from '../../source/limits.ts';
import type { Entry } from '../core/entry.ts';
import { bindingsOf, dropsBody } from './bind.ts';
import { type DocumentSection, sectionOf } from './sections.ts';
import { type Binding, type EmbedTarget, hasCalls, type PageText, report, textOfPage } from './text.ts';

/** A document with everything that it embeds. It is computed before any component runs, as one may read `toc`. */
export interface TextPlan {
  text: PageText;
  /** What it embeds, by slot. */
  embeds: Map<number, Embed>;
  /** The slots whose embed or include would loop or exceed a limit. */
  refused: Set<number>;
  /** Its headings and the embedded ones, in order. */
  headings: ParsedHeading[];
}

/** One occurrence of an embedded document. */
export interface Embed extends TextPlan {
  html: Buffer;
  /** The replacement for each of its ids that the page already uses. */
  newIds: Map<string, string>;
}

function nameOf({ text, anchor }: EmbedTarget): string {
  return anchor === null ? text.label : `${text.label}#${anchor}`;
}

/** Plans one page. The limits apply to all of its embeds together. */
class Planner {
  readonly #ids: Set<string>;
  readonly #chain: EmbedTarget[];
  readonly #sections = new Map<EmbedTarget, Omit<DocumentSection, 'html'> & { html: Buffer }>();
  /** Embeds and includes of code together, and embeds alone. */
  #count = 0;
  #embedded = 0;
  #bytes = 0;

  constructor(text: PageText) {
    const { lead, headings, ids } = text.document;
    this.#ids = new Set([lead.heading?.id ?? '', ...headings.map(({ id }) => id), ...ids]);
    this.#chain = [{ text, anchor: null }];
  }

  #sectionOf(insert: EmbedTarget): Omit<DocumentSection, 'html'> & { html: Buffer } {
    return getOrInsert(this.#sections, insert, () => {
      const section = sectionOf(insert);
      return { ...section, html: Buffer.from(section.html) };
    });
  }

  /** Counts an embed or an include towards the limits. False if it may not be shown. */
  #admit({ insert, size = 0 }: Binding, from: PageText, line: number): boolean {
    const [top] = this.#chain as [EmbedTarget];
    const warn = (message: string, key: string): void =>
      report({ ...from, log: top.text.log }, line, { code: 'embed-limit', severity: 'warning', message }, key);
    const start = this.#chain.findIndex(({ text, anchor }) => text === insert?.text && anchor === insert.anchor);
    if (insert && start >= 0) {
      const chain = [...this.#chain.slice(start), insert].map(nameOf);
      const key = `loop ${[...new Set(chain)].sort()}`;
      warn(
        `these files embed each other in a loop, so the last embed is not shown: ${chain.join(' → ')}. Replace one of the embeds with a link.`,
        key,
      );
      return false;
    }
    if (this.#count < MAX_EMBEDS && this.#bytes <= MAX_EMBEDDED_BYTES && this.#chain.length <= MAX_EMBED_DEPTH) {
      this.#count++;
      this.#bytes += insert ? this.#sectionOf(insert).html.length : size;
      if (this.#bytes <= MAX_EMBEDDED_BYTES) return true;
    }
    const message = `the embeds and includes of ${top.text.label} exceed the limit of ${MAX_EMBEDS} embeds, ${MAX_EMBED_DEPTH} levels or ${MAX_EMBEDDED_BYTES / 2 ** 20} MB, so the rest are not shown. Replace some of them with links.`;
    warn(message, message);
    return false;
  }

  #embed(insert: EmbedTarget): Embed {
    const { html, headings } = this.#sectionOf(insert);
    const { text } = insert;
    const number = ++this.#embedded;
    const newIds = new Map<string, string>();
    for (const id of [...headings.map((heading) => heading.id), ...text.document.ids]) {
      let free = id;
      while (this.#ids.has(free)) free += `-${number}`;
      if (free !== id) newIds.set(id, free);
      this.#ids.add(free);
    }
    this.#chain.push(insert);
    const renamed = headings.map((heading) => ({ ...heading, id: newIds.get(heading.id) ?? heading.id }));
    const plan = this.plan(text, slotIndexesIn(html), renamed);
    this.#chain.pop();
    return { ...plan, html, newIds };
  }

  plan(text: PageText, slots: Iterable<number>, own: readonly ParsedHeading[]): TextPlan {
    const embeds = new Map<number, Embed>();
    const refused = new Set<number>();
    const embedded: ParsedHeading[] = [];
    const unprinted = new Set<number>();
    for (const index of slots) {
      const [slot, binding] = [text.document.slots[index], bindingsOf(text).get(index)];
      if (!slot || !binding) continue;
      if (slot.kind === 'call' && slot.end && dropsBody(text, binding)) {
        for (let line = slot.line + 1; line < slot.end.line; line++) unprinted.add(line);
      }
      if ((binding.insert || binding.size !== undefined) && !this.#admit(binding, text, slot.line)) refused.add(index);
      if (!binding.insert || refused.has(index)) continue;
      const embed = this.#embed(binding.insert);
      embeds.set(index, embed);
      for (const heading of embed.headings) {
        // Its slot markers mean nothing in the text that embeds it.
        const innerHtml = heading.innerHtml?.includes('\0') ? undefined : heading.innerHtml;
        embedded.push({ ...heading, innerHtml, line: slot.line });
      }
    }
    const headings = own.filter(({ line }) => !unprinted.has(line)).concat(embedded);
    return { text, embeds, refused, headings: headings.sort((left, right) => left.line - right.line) };
  }
}

export function planText(text: PageText): TextPlan {
  return new Planner(text).plan(text, bindingsOf(text).keys(), text.document.headings);
}

/** The plan of a page's own Markdown. */
export function planOf(entry: Entry): TextPlan {
  return entry.cached('plan', () => planText(textOfPage(entry)));
}

/** A page's headings, including embedded ones but not its leading heading. */
export function headingsOf(entry: Entry): readonly ParsedHeading[] {
  return hasCalls(entry.document) ? planOf(entry).headings : entry.document.headings;
}
