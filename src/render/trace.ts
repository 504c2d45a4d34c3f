import { getOrInsert } from '../base/collections.ts';
import { at, formatPlace, type Place } from '../base/problems.ts';
import type { Document } from '../markdown/document.ts';
import { marksAsAttributes, markTags } from '../markdown/html/trace-marks.ts';
import { lineCounter } from '../source/files/decode.ts';
import type { PageText } from '../tree/texts/text.ts';

/** A page in which each element has the attribute `data-gen-origin`, an index into `origins`. */
export interface TracedPage {
  html: string;
  /** Where an element is written, followed by each place that passed it on: a partial call, `{{html}}`, `{{{body}}}`. */
  origins: Place[][];
  /** Whether a diagram is missing from it because Graphviz was not loaded. */
  needsGraphviz: boolean;
}

/** Records where each element of one rendering came from. Only the inspector renders with a trace. */
export class Trace {
  readonly #origins: Place[][] = [];
  /** The index of each origin, by the one that it extends and its last place. */
  readonly #indexes = new Map<string, number>();
  readonly #documents = new Map<PageText, Document>();

  #extend(inner: number | null, place: Place): number {
    const chain = this.#origins[inner ?? -1] ?? [];
    const [last, key] = [chain.at(-1), formatPlace(place)];
    if (last && formatPlace(last) === key) return inner as number;
    return getOrInsert(this.#indexes, `${inner} ${key}`, () => this.#origins.push([...chain, place]) - 1);
  }

  /** Adds a place to the origin of each element in some HTML. */
  add(html: string, place: Place): string {
    return markTags(html, (inner) => this.#extend(inner, place));
  }

  /** The same for highlighted code, whose lines follow those of its source. */
  addLines(html: string, { path, line }: Place): string {
    const lineOf = lineCounter(html, line ?? 1);
    return markTags(html, (inner, offset) => this.#extend(inner, { path, line: lineOf(offset) }));
  }

  /** A part of a text's HTML, in which each element has its line as its origin. */
  partOf(text: PageText, select: (document: Document) => string | Buffer): Buffer {
    const document = getOrInsert(this.#documents, text, () => {
      const marked = text.parseWithLines();
      // The slots of the first parse are the ones that get printed.
      return marked?.slots.length === text.document.slots.length ? marked : text.document;
    });
    const placeOf = (mark: number | null): Place => {
      const line = document.markedLines?.[mark ?? -1]?.line;
      if (line !== undefined) return text.placeOf(line);
      return text.isOwn ? text.page.place : at(text.label);
    };
    return Buffer.from(markTags(select(document).toString(), (mark) => this.#extend(null, placeOf(mark))));
  }

  finish(html: string): TracedPage {
    const needsGraphviz = [...this.#documents].some(
      ([text, marked]) => marked.needsGraphviz && !text.document.needsGraphviz,
    );
    return { html: marksAsAttributes(html, 'data-gen-origin'), origins: this.#origins, needsGraphviz };
  }
}
