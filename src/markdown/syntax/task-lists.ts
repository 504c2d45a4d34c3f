import type { StateCore, Token } from 'markdown-it';
import { type Construct, forEachBracketed, setHtml } from '../construct.ts';

const TASK = /^\[([ xX])\][ \t]+(?=\S)/;

function markTask(state: StateCore, index: number, inline: Token): void {
  const [marker, tick] = TASK.exec(inline.content) ?? [];
  if (marker === undefined) return;
  const status = tick === ' ' ? 'aria-label="To do"' : 'checked aria-label="Done"';
  state.tokens[index]?.attrJoin('class', 'task-list-item');
  inline.content = inline.content.slice(marker.length);
  inline.children = [setHtml(new state.Token('', '', 0), `<input type="checkbox" disabled ${status}> `)];
}

/** A list item that starts with `[ ]` or `[x]`. */
export const taskLists: Construct = {
  startsAt: {},
  use: (md) =>
    md.core.ruler.before('inline', 'task_lists', (state) =>
      forEachBracketed(state, 'list_item_open', (index, inline) => markTask(state, index, inline)),
    ),
};
