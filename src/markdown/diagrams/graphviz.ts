import type { Viz } from '@viz-js/viz';
import { importEsm } from '../../base/libraries.ts';
import { checkSize, withTimeLimit } from './limits.ts';

let loading: Promise<Viz> | null = null;
let loaded: Viz | null = null;

/** Loads Graphviz (WebAssembly), and returns a function that renders DOT as SVG, with no limits. */
export async function loadGraphviz(): Promise<(dot: string) => string> {
  loading ??= importEsm<typeof import('@viz-js/viz')>('@viz-js/viz').then(({ instance }) => instance());
  const graphviz = await loading;
  loaded = graphviz;
  return (dot) => graphviz.renderString(dot, { format: 'svg' });
}

/** Counts in Graphviz's own reading of a graph, where `{a b} -> {c d}` has become four edges. No layout runs. */
function checkGraph(graphviz: Viz, dot: string): void {
  const { output = '' } = graphviz.render(dot.replace(/\blayout(?="?\s*=)/g, 'unused'), {
    format: 'canon',
    engine: 'nop',
  });
  const edges = [...output.matchAll(/^\t+("(?:[^"\\]|\\.)*"|[^\s:]+)\S* -[->] ("(?:[^"\\]|\\.)*"|[^\s:;]+)/gm)];
  checkSize(new Set(edges.flatMap(([, from, to]) => [from, to])).size, edges.length);
}

/** Renders an author's DOT as SVG. Null if Graphviz is not loaded, since parsing cannot wait for it. */
export function renderDot(dot: string): string | null {
  const graphviz = loaded;
  if (!graphviz) return null;
  const layOut = (): string => {
    checkGraph(graphviz, dot);
    return graphviz.renderString(dot, { format: 'svg' });
  };
  // An instance that was stopped half way is not safe to use again.
  return withTimeLimit(dot, layOut, () => {
    [loading, loaded] = [null, null];
  });
}
