import type { ListAnswer, NodeAnswer, NodeLink } from '../answers.ts';
import { ask, linkToNode, make } from './dom.ts';

const PAGE_SIZE = 100;

/** The expanded nodes, each with the index of its first visible child row. Rows are fetched a page at a time. */
const expanded = new Map<string, number>([['/', 0]]);

/** Expands the tree down to a node. */
export function reveal(trail: NodeAnswer['trail']): void {
  for (const [index, { row }] of trail.slice(1).entries())
    expanded.set(trail[index]?.id ?? '', row - (row % PAGE_SIZE));
}

/** One page of a long list, with buttons for the previous and next page. */
export function pagedList(
  items: HTMLElement[],
  start: number,
  length: number,
  goTo: (start: number) => void,
): HTMLElement {
  const after = length - start - items.length;
  const button = (text: string, to: number): HTMLElement =>
    make('li', {}, make('button', { className: 'more', onclick: () => goTo(to) }, text));
  const previous = start > 0 && button(`${start.toLocaleString('en')} previous`, Math.max(0, start - PAGE_SIZE));
  const next = after > 0 && button(`${after.toLocaleString('en')} more`, start + PAGE_SIZE);
  return make('ul', {}, previous, ...items, next);
}

/** A node's row, with its expanded descendants. `redraw` is called when the user expands, collapses or pages. */
export async function rowOf(node: NodeLink, selected: string, redraw: (focused: string) => void): Promise<HTMLElement> {
  const { id, title, rows } = node;
  const start = Math.min(expanded.get(id) ?? -1, rows - 1 - ((rows - 1) % PAGE_SIZE));
  const isExpanded = start >= 0 && rows > 0;
  const show = (from: number | null): void => {
    if (from === null) expanded.delete(id);
    else expanded.set(id, from);
    redraw(`toggle ${id}`);
  };
  const toggle =
    rows > 0 &&
    make('button', {
      id: `toggle ${id}`,
      className: 'toggle',
      ariaLabel: title,
      ariaExpanded: String(isExpanded),
      onclick: () => show(isExpanded ? null : 0),
    });
  const link = Object.assign(linkToNode(node), { id: `row ${id}`, ariaCurrent: id === selected ? 'true' : null });
  const children = isExpanded ? await ask<ListAnswer>('rows', { id, start: String(start) }) : null;
  const items = await Promise.all(children?.nodes.map((child) => rowOf(child, selected, redraw)) ?? []);
  const row = make('div', { className: 'row' }, toggle, link, rows > 0 && make('small', {}, rows.toLocaleString('en')));
  return make('li', {}, row, children && pagedList(items, start, children.length, show));
}
