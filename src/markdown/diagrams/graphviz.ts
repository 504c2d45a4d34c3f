import { lazy } from '../../base/collections.ts';
import { importEsm } from '../../base/libraries.ts';

type DotRenderer = (dot: string) => string;

let loaded: DotRenderer | null = null;

/** Loads Graphviz (WebAssembly), and returns a function that renders DOT as SVG. */
export const loadGraphviz: () => Promise<DotRenderer> = lazy(async () => {
  const graphviz = await (await importEsm<typeof import('@viz-js/viz')>('@viz-js/viz')).instance();
  loaded = (dot) => graphviz.renderString(dot, { format: 'svg' });
  return loaded;
});

/** Graphviz, if it is already loaded. Parsing is synchronous and cannot wait for it. */
export function loadedGraphviz(): DotRenderer | null {
  return loaded;
}
