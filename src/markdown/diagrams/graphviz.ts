import { lazy } from '../../base/collections.ts';
import { importEsm } from '../../base/libraries.ts';

/** Turns DOT into SVG. */
export type DotDrawer = (dot: string) => string;

let loaded: DotDrawer | null = null;

/** Loads Graphviz, as WebAssembly. */
export const loadSvgDrawer: () => Promise<DotDrawer> = lazy(async () => {
  const graphviz = await (await importEsm<typeof import('@viz-js/viz')>('@viz-js/viz')).instance();
  loaded = (dot) => graphviz.renderString(dot, { format: 'svg' });
  return loaded;
});

/** Graphviz if it has been loaded. A parse cannot wait for that. */
export function loadedSvgDrawer(): DotDrawer | null {
  return loaded;
}
