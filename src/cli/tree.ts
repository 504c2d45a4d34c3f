import { findSiteRoot } from '../source/options/site-above.ts';
import type { Node } from '../tree/node.ts';
import { SelectorError } from '../tree/queries/selectors.ts';
import { type Run, UsageError } from './flags.ts';
import { loadForPrinting } from './inspect.ts';
import { print, printJson } from './terminal.ts';

function describe({ title, url, isPost, date, tags, graph, isDraft, isFuture }: Node): string {
  const parents = graph.parents.length > 0 && `parents: ${graph.parents.join(', ')}`;
  const status = (isDraft && '(draft)') || (isFuture && '(future)');
  const columns = [title, url, isPost && date, tags.map((tag) => `#${tag}`).join(' '), parents, status];
  return columns.filter(Boolean).join('  ');
}

function drawChildren(node: Node, indent: string, lines: string[]): string[] {
  for (const child of node.children) {
    const isLast = child === node.lastChild;
    lines.push(`${indent}${isLast ? '└── ' : '├── '}${describe(child)}`);
    drawChildren(child, indent + (isLast ? '    ' : '│   '), lines);
  }
  return lines;
}

function select(root: Node, selector: string): readonly Node[] {
  try {
    return root.query(selector);
  } catch (thrown) {
    throw thrown instanceof SelectorError ? new UsageError(thrown.message) : thrown;
  }
}

/** `gen tree` */
export const run: Run = async (site = findSiteRoot('.'), flags) => {
  const { tree, nodes } = await loadForPrinting(site, flags);
  const root = nodes.of(tree.root);
  const selected = flags.select === undefined ? null : select(root, flags.select);
  if (flags.json) printJson(selected ?? [root, ...root.descendants]);
  else print(selected?.map(describe) ?? drawChildren(root, '', [describe(root)]));
  return 0;
};
