import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';

/** A box in the site graph. One of type `fold` represents collapsed pages. */
export interface DiagramNode {
  id: string;
  type: string;
  title: string;
  url: string;
  sourcePath: string | null;
}

/** An arrow from a folder or a declared parent to its child, or from a page to one that it links to. */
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

function nodeOf({ address: { url }, type, facts, sourcePath }: Entry): DiagramNode {
  return { id: url, type, title: facts.title, url, sourcePath };
}

function draw(pages: readonly Entry[], withLinks: boolean): SiteDiagram {
  const drawn = new Set(pages);
  const edgesTo = (page: Entry, sources: readonly (Entry | null)[], type: DiagramEdge['type']): DiagramEdge[] =>
    sources.flatMap((source) =>
      source && drawn.has(source) ? [{ from: source.address.url, to: page.address.url, type }] : [],
    );
  return {
    nodes: pages.map(nodeOf),
    edges: pages.flatMap((page) => [
      ...edgesTo(page, [page.parent], 'folder'),
      ...edgesTo(page, page.edges.parents, 'parent'),
      ...edgesTo(page, withLinks ? page.linking.backlinks : [], 'link'),
    ]),
  };
}

/** Every page, with the edges of folders and declared parents, and of links if asked. */
export function diagramOf(tree: Tree, withLinks: boolean): SiteDiagram {
  return draw(tree.pages, withLinks);
}

/** The pages to draw: those with the most declared edges, then the folders nearest the root. */
function chooseBoxes({ pages, root }: Tree): Set<Entry> {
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
        for (const page of tree.pages.slice(child.rank.position, child.rank.end)) chosen.add(page);
  }
  const drawn = tree.pages.filter((page) => chosen.has(page));
  const diagram = draw(drawn, false);
  let declared = 0;
  diagram.edges = diagram.edges.filter(({ type }) => type === 'folder' || ++declared <= MAX_DECLARED_EDGES);
  for (const node of diagram.nodes) {
    const characters = [...node.title];
    if (characters.length > MAX_TITLE_LENGTH) node.title = `${characters.slice(0, MAX_TITLE_LENGTH - 1).join('')}…`;
  }
  for (const [dir, count] of collapsed) {
    const { url } = dir.address;
    diagram.nodes.push({ id: `${url}#fold`, type: 'fold', title: `${count} ${morePages}`, url, sourcePath: null });
    diagram.edges.push({ from: url, to: `${url}#fold`, type: 'folder' });
  }
  return diagram;
}
