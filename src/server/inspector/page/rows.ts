import type { ListAnswer, NodeAnswer, NodeLink } from '../answers.ts';
import { ask, linkToNode, make } from './dom.ts';

const ROWS = 100;

/** The open nodes, each with the first of its rows that is shown. Only a hundred are asked for at a time. */
const open = new Map<string, number>([['/', 0]]);

/** Opens the tree down to a node. */
export function reveal(trail: NodeAnswer['trail']): void {
  for (const [index, { row }] of trail.slice(1).entries()) open.set(trail[index]?.id ?? '', row - (row % ROWS));
}

/** A stretch of a long list, with buttons that turn to the rest. */
export function turnable(
  items: HTMLElement[],
  start: number,
  length: number,
  turnTo: (start: number) => void,
): HTMLElement {
  const after = length - start - items.length;
  const button = (text: string, to: number): HTMLElement =>
    make('li', {}, make('button', { className: 'more', onclick: () => turnTo(to) }, text));
  return make(
    'ul',
    {},
    start > 0 && button(`${start.toLocaleString('en')} before`, Math.max(0, start - ROWS)),
    ...items,
    after > 0 && button(`${after.toLocaleString('en')} more`, start + ROWS),
  );
}

/** A node's row in the tree, with all that is open below it. `redraw` is called when a reader opens or turns something. */
export async function rowOf(node: NodeLink, chosen: string, redraw: (focused: string) => void): Promise<HTMLElement> {
  const { id, title, rows } = node;
  const start = Math.min(open.get(id) ?? -1, rows - 1 - ((rows - 1) % ROWS));
  const isOpen = start >= 0 && rows > 0;
  const show = (from: number | null): void => {
    if (from === null) open.delete(id);
    else open.set(id, from);
    redraw(`toggle ${id}`);
  };
  const toggle =
    rows > 0 &&
    make('button', {
      id: `toggle ${id}`,
      className: 'toggle',
      ariaLabel: title,
      ariaExpanded: String(isOpen),
      onclick: () => show(isOpen ? null : 0),
    });
  const link = Object.assign(linkToNode(node), { id: `row ${id}`, ariaCurrent: id === chosen ? 'true' : null });
  const below = isOpen ? await ask<ListAnswer>('rows', { id, start: String(start) }) : null;
  const items = await Promise.all(below?.nodes.map((child) => rowOf(child, chosen, redraw)) ?? []);
  return make(
    'li',
    {},
    make('div', { className: 'row' }, toggle, link, rows > 0 && make('small', {}, rows.toLocaleString('en'))),
    below && turnable(items, start, below.length, show),
  );
}
