import type { DiagramEdge, DiagramNode, SiteDiagram } from './diagram.ts';

const DOT_EDGE_STYLES = {
  folder: 'color="#9aa1ab", arrowhead=none',
  parent: 'color="#2563c9", penwidth=1.5',
  link: 'color="#b4690e", style=dashed, constraint=false',
};
const MERMAID_ARROWS = { folder: '---', parent: '==>', link: '-.->' };

function printable(text: string): string {
  return text.toWellFormed().replace(/[\0-\t\v-\x1f\x7f-\x9f\ufffe\uffff]/g, ' ');
}

/** Graphviz reads backslashes and entities even inside quotes. */
function dotString(text: string): string {
  const escaped = printable(text)
    .replace(/["\\]/g, '\\$&')
    .replace(/&(?=#?\w*;)/g, '&amp;');
  return `"${escaped.replaceAll('\n', '\\n')}"`;
}

function shortIds(nodes: readonly DiagramNode[]): (id: string) => string {
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  return (id) => ids.get(id) ?? id;
}

function labelOf({ title, nav }: DiagramNode): string {
  return nav === undefined ? title : `${title}\n(${nav})`;
}

/** A diagram in Graphviz's DOT language. */
export function toDot({ nodes, edges }: SiteDiagram): string {
  const idOf = shortIds(nodes);
  const box = (node: DiagramNode): string => {
    const { id, type, url } = node;
    const style = type === 'dir' ? ', fillcolor="#e8ecf2"' : type === 'fold' ? ', style="rounded,dashed,filled"' : '';
    return `  ${idOf(id)} [label=${dotString(labelOf(node))}, href=${dotString(url)}, tooltip=${dotString(url)}, class="${type}"${style}];`;
  };
  const arrow = ({ from, to, type }: DiagramEdge): string =>
    `  ${idOf(from)} -> ${idOf(to)} [class="${type}", ${DOT_EDGE_STYLES[type]}];`;
  return [
    'digraph site {',
    '  graph [rankdir=LR, nodesep=0.12, ranksep=0.5];',
    '  node [shape=box, style="rounded,filled", fillcolor="#ffffff", color="#9aa1ab", fontname="Helvetica", fontsize=11, height=0.32, margin="0.14,0.04"];',
    '  edge [arrowsize=0.7];',
    ...nodes.map(box),
    ...edges.map(arrow),
    '}\n',
  ].join('\n');
}

function mermaidString(text: string): string {
  const escaped = printable(text).replace(/["#&<>`[\]{}()|\\%;$*_]/g, (character) => `#${character.charCodeAt(0)};`);
  return `"${escaped.replaceAll('\n', ' ')}"`;
}

/** A diagram as a Mermaid flowchart. */
export function toMermaid({ nodes, edges }: SiteDiagram): string {
  const idOf = shortIds(nodes);
  const boxes = nodes.map((node) => `  ${idOf(node.id)}[${mermaidString(labelOf(node))}]\n`);
  const arrows = edges.map(({ from, to, type }) => `  ${idOf(from)} ${MERMAID_ARROWS[type]} ${idOf(to)}\n`);
  return `flowchart LR\n${boxes.join('')}${arrows.join('')}`;
}
