import { lazy } from '../base/collections.ts';
import { importEsm } from '../base/libraries.ts';

/** Loads Graphviz, as WebAssembly, and gives the function that turns DOT into SVG. */
export const loadSvgDrawer: () => Promise<(dot: string) => string> = lazy(async () => {
  const graphviz = await (await importEsm<typeof import('@viz-js/viz')>('@viz-js/viz')).instance();
  return (dot: string) => graphviz.renderString(dot, { format: 'svg' });
});
