import { loadGraphviz } from '../markdown/diagrams/graphviz.ts';
import { uiString } from '../tree/building/special-pages.ts';
import type { Tree } from '../tree/core/tree.ts';
import { overviewOf } from '../tree/queries/diagram.ts';
import { toDot } from '../tree/queries/diagram-formats.ts';
import type { Feature } from './feature.ts';

/** `/graph/`: a diagram of the site, in which every box is a link. */
export async function loadGraphPage(): Promise<Feature> {
  const drawSvg = await loadGraphviz();
  const html = (tree: Tree): string => {
    const svg = drawSvg(toDot(overviewOf(tree, uiString(tree, 'morePages'))));
    // Graphviz adds comments, and a `<title>` with the id of each element, which would show as a tooltip.
    const bare = svg.slice(svg.indexOf('<svg')).replace(/<title>[^<]*<\/title>\n?|<!--[\s\S]*?-->\n?/g, '');
    return `<div class="site-graph" tabindex="0">${bare}</div>\n`;
  };
  return { page: { slug: 'graph', html } };
}
