import { exceedsSize, LayoutTimeout, withTimeLimit } from '../limits.ts';
import { readFlowchart } from './flowchart.ts';
import { isLegible } from './layout-check.ts';
import { parseFailureOf, staticLibrary } from './libraries.ts';
import { readSequenceDiagram } from './sequence.ts';
import { readStateDiagram } from './state.ts';

/** Mermaid's own limit, above which it draws an error instead. */
const MAX_LENGTH = 50_000;
/** A comment, or a title for screen readers. A `%%{init}%%` directive is neither. */
const UNDRAWN_LINE = /^(?:$|%%(?!\{).|accTitle *:)/;
const INSTALL_REMEDY = 'For the full library, run "npm install mermaid" in the site folder';

/** Set on each diagram, because a theme may use the same variable names for other things. */
const VARIABLES =
  '--line:initial;--accent:initial;--muted:var(--fg);--surface:initial;' +
  '--border:color-mix(in srgb,var(--fg) 45%,var(--bg));';

function withScopedStyles(svg: string): string {
  return svg.replace(' style="', ` style="${VARIABLES}`).replace(/<style>([\s\S]*?)<\/style>/, (_, css: string) => {
    const own = css.replace(/@import url\([^)]*\);|\/\*.*?\*\/|'(?:Inter|JetBrains Mono)', /g, '').replace(/\s+/g, ' ');
    return `<style>${own.replace(/(?<=^|\}) *(?=[^\s{}][^{}]*\{)/g, '.diagram ')}</style>`;
  });
}

/**
 * Draws a diagram as SVG in the page's colours. Null unless one of the strict grammars accounts for all of it, and the
 * drawing is legible. Throws a `LayoutTimeout` if the layout takes too long.
 */
export function drawMermaid(source: string): string | null {
  const lines = source
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => !UNDRAWN_LINE.test(line));
  const rewritten = readFlowchart(lines) ?? readStateDiagram(lines) ?? readSequenceDiagram(lines);
  if (!rewritten) return null;
  const text = rewritten.join('\n');
  const { parseMermaid, renderMermaidSVG } = staticLibrary();
  const graph = rewritten[0] === 'sequenceDiagram' ? null : parseMermaid(text);
  if (graph && (graph.nodes.size === 0 || exceedsSize(graph.nodes.size, graph.edges.length))) return null;
  // Mermaid draws only one of the loops on a node.
  const looped = graph?.edges.flatMap((edge) => (edge.source === edge.target ? edge.target : [])) ?? [];
  if (new Set(looped).size < looped.length) return null;
  const colours = { bg: 'var(--content-page, Canvas)', fg: 'currentColor', transparent: true };
  try {
    const svg = withTimeLimit(text, () => renderMermaidSVG(text, { ...colours, padding: 8 }));
    return isLegible(svg) ? withScopedStyles(svg) : null;
  } catch (thrown) {
    if (thrown instanceof LayoutTimeout) throw thrown;
    return null;
  }
}

/** Throws with the reason if gen's own copy of Mermaid could not draw a diagram in the browser. */
export function checkMermaid(source: string): void {
  if (source.length > MAX_LENGTH) throw new Error(`it is longer than Mermaid's limit of ${MAX_LENGTH} characters`);
  const failure = parseFailureOf(source);
  if (failure?.name === 'UnknownDiagramError') {
    const type = /^[ \t]*([a-z][\w-]{0,40})/im.exec(
      source.replace(/^\s*---\n[\s\S]*?\n---|%%\{[\s\S]*?\}%%/g, ''),
    )?.[1];
    if (type === undefined) throw new Error('it does not specify a diagram type');
    throw new Error(`gen's copy of Mermaid does not support "${type}" diagrams. ${INSTALL_REMEDY}`);
  }
  // The parser quotes the source above a line of dashes, and then lists its tokens.
  const cause = failure?.message?.replace(/\n-*\^[\s\S]*/, '').replace(/\s+/g, ' ');
  if (cause !== undefined) throw new Error(`Mermaid cannot read it (${cause.trim().slice(0, 200)})`);
  if (/\$\$.+\$\$/.test(source)) throw new Error(`gen's copy of Mermaid cannot draw math. ${INSTALL_REMEDY}`);
}
