import { addTo } from '../base/collections.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { navLineOf } from '../tree/core/entry.ts';
import { entryOf, type Node } from '../tree/node.ts';
import { SelectorError } from '../tree/queries/selectors.ts';
import { statusOf } from '../tree/summary.ts';
import { type Run, UsageError } from './flags.ts';
import { loadForPrinting } from './inspect.ts';
import { print, printJson } from './terminal.ts';

function describe(node: Node): string {
  const { type, title, url, isPost, date, tags, graph } = node;
  const entry = entryOf(node);
  const [label, line, status] = [entry.treeLabel, navLineOf(entry), statusOf(entry)];
  const name = label === title ? title : `${label} (${title})`;
  const parents = graph.parents.length > 0 && `parents: ${graph.parents.join(', ')}`;
  const facts = [isPost && date, tags.map((tag) => `#${tag}`).join(' '), parents];
  const columns = [name, type === 'link' ? `→ ${url}` : url, ...facts, status && `(${status})`, line && `[${line}]`];
  return columns.filter(Boolean).join('  ');
}

/** Unlisted pages are not among any node's children, so they are drawn after them. */
function draw(root: Node, unlisted: readonly Node[]): string[] {
  const byParent = new Map<Node | null, Node[]>();
  for (const node of unlisted) addTo(byParent, node.parent, node);
  const lines = [describe(root)];
  const drawChildren = (node: Node, indent: string): void => {
    // An unlisted archive or tag page has the same children as the listed one, which is their parent.
    const rows = [...node.children, ...(byParent.get(node) ?? [])].filter(({ parent }) => parent === node);
    for (const child of rows) {
      const isLast = child === rows.at(-1);
      lines.push(`${indent}${isLast ? '└── ' : '├── '}${describe(child)}`);
      drawChildren(child, indent + (isLast ? '    ' : '│   '));
    }
  };
  drawChildren(root, '');
  return lines;
}

function jsonOf(node: Node): object {
  const entry = entryOf(node);
  return { ...node.toJSON(), nav: navLineOf(entry) ?? undefined, inNav: entry.inNav ? undefined : false };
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
  const unlisted = nodes.listOf(tree.pages.filter(({ facts }) => facts.visibility.isUnlisted));
  if (flags.json) printJson((selected ?? [root, ...root.descendants]).map(jsonOf));
  else print(selected?.map(describe) ?? draw(root, unlisted));
  return 0;
};
