import { once } from '../source/collections.ts';

/** Loads Graphviz, as WebAssembly, and gives the function that turns DOT into SVG. */
export const loadSvgDrawer: () => Promise<(dot: string) => string> = once(async () => {
  const graphviz = await (await import('@viz-js/viz')).instance();
  return (dot: string) => graphviz.renderString(dot, { format: 'svg' });
});
