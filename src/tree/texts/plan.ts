import { getOrInsert } from '../../base/collections.ts';
import { type PlacedHeading, walkMarkers } from '../../markdown/document.ts';
import type { Entry } from '../core/entry.ts';
import { bindingsOf, dropsBody } from './bind.ts';
import { type Section, sectionOf } from './sections.ts';
import { hasCalls, type Insert, type Text, textOfPage } from './text.ts';

const MAX_EMBEDS = 1000;
const MAX_DEPTH = 20;
const MAX_BYTES = 10 * 2 ** 20;

/** A text on a page, with all that it embeds. It is worked out before any component runs, as one may read `toc`. */
export interface Plan {
  text: Text;
  /** What it embeds, by slot. An embed that would loop or pass a limit is missing. */
  embeds: Map<number, Embed>;
  /** Its headings and the embedded ones, in order. */
  headings: PlacedHeading[];
}

/** One place where a text is embedded. */
export interface Embed extends Plan {
  html: Buffer;
  /** Its ids that the page has already, with the ones that they get here. */
  newIds: Map<string, string>;
}

const plans = new WeakMap<Entry, Plan>();
const sections = new WeakMap<Insert, Omit<Section, 'html'> & { html: Buffer }>();

function nameOf({ text, anchor }: Insert): string {
  return anchor === null ? text.label : `${text.label}#${anchor}`;
}

/** Plans one page. It keeps count for all of its embeds together. */
class Planner {
  readonly #ids: Set<string>;
  readonly #chain: Insert[];
  #count = 0;
  #bytes = 0;

  constructor(text: Text) {
    const { lead, headings, ids } = text.document;
    this.#ids = new Set([lead.heading?.id ?? '', ...headings.map(({ id }) => id), ...ids]);
    this.#chain = [{ text, anchor: null }];
  }

  #isAllowed(insert: Insert, from: Text, line: number): boolean {
    const [top] = this.#chain as [Insert];
    const start = this.#chain.findIndex(({ text, anchor }) => text === insert.text && anchor === insert.anchor);
    if (start >= 0) {
      const chain = [...this.#chain.slice(start), insert].map(nameOf);
      const key = `loop ${[...new Set(chain)].sort()}`;
      from.report(
        'warning',
        line,
        `these embed each other, so the last is not shown: ${chain.join(' → ')}. Make one of them a link.`,
        key,
      );
      return false;
    }
    if (this.#count < MAX_EMBEDS && this.#bytes < MAX_BYTES && this.#chain.length <= MAX_DEPTH) return true;
    const message = `the embeds of ${top.text.label} pass the limit of ${MAX_EMBEDS}, ${MAX_DEPTH} deep or ${MAX_BYTES / 2 ** 20} MB, and the rest are not shown. Make some of them links.`;
    from.report('warning', line, message, message);
    return false;
  }

  #embed(insert: Insert): Embed {
    const { html, headings } = getOrInsert(sections, insert, () => {
      const section = sectionOf(insert);
      return { ...section, html: Buffer.from(section.html) };
    });
    const { text } = insert;
    const number = ++this.#count;
    this.#bytes += html.length;
    const newIds = new Map<string, string>();
    for (const id of [...headings.map((heading) => heading.id), ...text.document.ids]) {
      let free = id;
      while (this.#ids.has(free)) free += `-${number}`;
      if (free !== id) newIds.set(id, free);
      this.#ids.add(free);
    }
    const slots: number[] = [];
    walkMarkers(
      html,
      () => {},
      (index, kind) => void (kind === '' && slots.push(index)),
    );
    this.#chain.push(insert);
    const plan = this.plan(
      text,
      slots,
      headings.map((heading) => ({ ...heading, id: newIds.get(heading.id) ?? heading.id })),
    );
    this.#chain.pop();
    return { ...plan, html, newIds };
  }

  plan(text: Text, slots: Iterable<number>, own: readonly PlacedHeading[]): Plan {
    const embeds = new Map<number, Embed>();
    const embedded: PlacedHeading[] = [];
    const unprinted = new Set<number>();
    for (const index of slots) {
      const [slot, binding] = [text.document.slots[index], bindingsOf(text).get(index)];
      if (!slot || !binding) continue;
      if (slot.kind === 'call' && slot.end && dropsBody(text, binding)) {
        for (let line = slot.line + 1; line < slot.end.line; line++) unprinted.add(line);
      }
      if (!binding.insert || !this.#isAllowed(binding.insert, text, slot.line)) continue;
      const embed = this.#embed(binding.insert);
      embeds.set(index, embed);
      for (const heading of embed.headings) embedded.push({ ...heading, line: slot.line });
    }
    const headings = own.filter(({ line }) => !unprinted.has(line)).concat(embedded);
    return { text, embeds, headings: headings.sort((left, right) => left.line - right.line) };
  }
}

/** The plan of a whole text. */
export function planText(text: Text): Plan {
  return new Planner(text).plan(text, bindingsOf(text).keys(), text.document.headings);
}

/** The plan of a page's own text. */
export function planOf(entry: Entry): Plan {
  return getOrInsert(plans, entry, () => planText(textOfPage(entry)));
}

/** The headings that a page shows below its lead. */
export function headingsOf(entry: Entry): readonly PlacedHeading[] {
  return hasCalls(entry.document) ? planOf(entry).headings : entry.document.headings;
}
