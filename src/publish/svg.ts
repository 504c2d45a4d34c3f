import { once } from '../source/collections.ts';
import { importEsm } from '../source/package.ts';

/** Loads Graphviz, as WebAssembly, and gives the function that turns DOT into SVG. */
export const loadSvgDrawer: () => Promise<(dot: string) => string> = once(async () => {
  const graphviz = await (await importEsm<typeof import('@viz-js/viz')>('@viz-js/viz')).instance();
  return (dot: string) => graphviz.renderString(dot, { format: 'svg' });
});
