import { textOfChunks } from '../base/chunks.ts';
import { getOrInsert, lazy } from '../base/collections.ts';
import type { Problem } from '../base/problems.ts';
import { handlebars } from '../theme/library.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { DeferredLink } from '../tree/core/tree.ts';
import type { RenderedPage } from './renderer.ts';
import { expandMarkers } from './values.ts';

function containsId(html: string, id: string): boolean {
  const value = handlebars()
    .escapeExpression(id)
    .replace(/[^\w-]/g, '\\$&');
  return (
    html.includes(`id="${id}"`) || new RegExp(`\\s(?:id|name)=(?:"${value}"|'${value}'|${value}[\\s>])`).test(html)
  );
}

/** Holds the links to anchors in layouts and to later pages of lists, until their targets have been rendered. */
export class DeferredLinks {
  /** By target and key. One that has been checked is null. */
  readonly #links = new Map<Entry, Map<string, DeferredLink | null>>();

  add(links: readonly DeferredLink[]): void {
    for (const link of links) {
      const byKey = getOrInsert(this.#links, link.page, () => new Map());
      if (!byKey.has(link.key)) byKey.set(link.key, link);
    }
  }

  /** The pages whose first page must still be rendered. */
  get pendingPages(): Entry[] {
    const isPending = (link: DeferredLink | null): boolean => link !== null && (link.id === null || link.number === 1);
    return [...this.#links].filter(([, byKey]) => [...byKey.values()].some(isPending)).map(([page]) => page);
  }

  /** Returns the problems of the links that a rendered page proves broken. Its output is null if it failed. */
  check(page: Entry, number: number, output: RenderedPage | null): Problem[] {
    const byKey = this.#links.get(page);
    if (!byKey) return [];
    const html = lazy(() => (output ? textOfChunks(expandMarkers(output.layout, output.pieces)) : ''));
    const hasId = (id: string): boolean => output?.layout.includes(`id="${id}"`) || containsId(html(), id);
    const problems: Problem[] = [];
    for (const [key, link] of byKey) {
      if (!link || (link.id !== null && link.number !== number)) continue;
      byKey.set(key, null);
      if (output && !(link.id === null ? link.number <= output.total : hasId(link.id))) problems.push(link.problem());
    }
    return problems;
  }
}
