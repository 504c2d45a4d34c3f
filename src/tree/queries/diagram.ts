import { type Entry, navLineOf } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';

/** A box in the site graph. One of type `fold` represents collapsed pages. */
export interface DiagramNode {
  id: string;
  type: string;
  title: string;
  url: string;
  sourcePath: string | null;
  /** The line of `nav` that placed it. */
  nav?: string;
}

/** An arrow from a parent in the tree or a declared parent to its child, or from a page to one that it links to. */
export interface DiagramEdge {
  from: string;
  to: string;
  type: 'folder' | 'parent' | 'link';
}

/** The site graph, independent of its output format. */
export interface SiteDiagram {
  nodes: DiagramNode[];
  edges: DiagramEdge[];
}

const SHOW_ALL_BELOW = 40;
const MAX_BOXES = 120;
const MAX_DECLARED_EDGES = 250;
const MAX_TITLE_LENGTH = 40;

/** Several links may have one URL. */
function idOf({ type, address: { url }, rank }: Entry): string {
  return type === 'link' ? `link:${rank.position}` : url;
}

function nodeOf(entry: Entry): DiagramNode {
  const { address, type, sourcePath, treeLabel } = entry;
  return { id: idOf(entry), type, title: treeLabel, url: address.url, sourcePath };
}

function draw(pages: readonly Entry[], withLinks: boolean): SiteDiagram {
  const drawn = new Set(pages);
  const edgesTo = (page: Entry, sources: readonly (Entry | null)[], type: DiagramEdge['type']): DiagramEdge[] =>
    sources.flatMap((source) => (source && drawn.has(source) ? [{ from: idOf(source), to: idOf(page), type }] : []));
  return {
    nodes: pages.map(nodeOf),
    edges: pages.flatMap((page) => [
      ...edgesTo(page, [page.parent], 'folder'),
      ...edgesTo(page, page.edges.parents, 'parent'),
      ...edgesTo(page, withLinks ? page.linking.backlinks : [], 'link'),
    ]),
  };
}

/** Every node of the tree, with the edges of that tree and of declared parents, and of links if asked. */
export function diagramOf(tree: Tree, withLinks: boolean): SiteDiagram {
  const diagram = draw(tree.outline, withLinks);
  for (const [index, node] of diagram.nodes.entries()) node.nav = navLineOf(tree.outline[index] as Entry) ?? undefined;
  return diagram;
}

/** The pages to draw: those with the most declared edges, then the folders nearest the root. */
function chooseBoxes({ outline: pages, root }: Tree): Set<Entry> {
  if (pages.length < SHOW_ALL_BELOW) return new Set(pages);
  const degree = (page: Entry): number => page.edges.parents.length + page.edges.children.length;
  const connected = pages.filter((page) => degree(page) > 0).sort((left, right) => degree(right) - degree(left));
  const folders = pages.filter((page) => page.children.length > 0).sort((left, right) => left.depth - right.depth);
  const chosen = new Set([root]);
  for (const page of [...connected, ...folders.slice(0, SHOW_ALL_BELOW)]) {
    if (chosen.size >= MAX_BOXES) break;
    for (let entry: Entry | null = page; entry; entry = entry.parent) chosen.add(entry);
  }
  return chosen;
}

/** A diagram that stays readable for a large site: a folder's pages that have no edges collapse into one box. */
export function overviewOf(tree: Tree, morePages: string): SiteDiagram {
  const chosen = chooseBoxes(tree);
  const collapsed = new Map<Entry, number>();
  for (const dir of [...chosen]) {
    const rest = dir.children.filter((child) => !chosen.has(child));
    const count = rest.reduce((sum, child) => sum + child.rank.end - child.rank.position, 0);
    if (count > 2) collapsed.set(dir, count);
    else
      for (const child of rest)
        for (const page of tree.outline.slice(child.rank.position, child.rank.end)) chosen.add(page);
  }
  const drawn = tree.outline.filter((page) => chosen.has(page));
  const diagram = draw(drawn, false);
  let declared = 0;
  diagram.edges = diagram.edges.filter(({ type }) => type === 'folder' || ++declared <= MAX_DECLARED_EDGES);
  for (const node of diagram.nodes) {
    const characters = [...node.title];
    if (characters.length > MAX_TITLE_LENGTH) node.title = `${characters.slice(0, MAX_TITLE_LENGTH - 1).join('')}…`;
  }
  for (const [dir, count] of collapsed) {
    const { url } = dir.address;
    diagram.nodes.push({
      id: `${idOf(dir)}#fold`,
      type: 'fold',
      title: `${count} ${morePages}`,
      url,
      sourcePath: null,
    });
    diagram.edges.push({ from: idOf(dir), to: `${idOf(dir)}#fold`, type: 'folder' });
  }
  return diagram;
}
