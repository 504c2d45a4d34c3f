import { join } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { loadLibrary } from '../../base/libraries.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { packageFolder } from '../../source/options/site-folders.ts';
import { normalizeFlowchart, unescapeLabels } from './flowchart.ts';
import { checkSize, withTimeLimit } from './limits.ts';

type Library = typeof import('beautiful-mermaid');

// The package only exports an `import` entry, and parsing is synchronous, so the file is required by path.
const library = lazy(() => {
  const folder = packageFolder(PACKAGE_FOLDER, 'beautiful-mermaid')?.location ?? '';
  const loaded = loadLibrary<Library>(join(folder, 'dist', 'index.js'));
  // The first layout replaces globals for a moment, so it must not be one that a timeout can stop.
  loaded.renderMermaidSVG('graph TD\na');
  return loaded;
});

/** A line of a class or entity diagram that joins two names. */
const RELATION = /^([^\s<|*.-]+)[^:]*(?:--|\.\.)[^:]*?([\p{L}\p{N}_]+) *(?::|$)/u;

function checkGraph(header: string, source: string): void {
  if (/^(?:graph|flowchart|state)/.test(header)) {
    const { nodes, edges } = library().parseMermaid(source);
    checkSize(nodes.size, edges.length);
  } else if (!header.startsWith('sequence')) {
    const relations = source
      .split('\n')
      .map((line) => RELATION.exec(line)?.slice(1))
      .filter((ends) => ends !== undefined);
    checkSize(new Set(relations.flat()).size, relations.length);
  }
}

/** The lines that the library supports in each type of diagram but flowcharts. It would silently skip the rest. */
const KINDS: [header: RegExp, line: RegExp][] = [
  [
    /^sequenceDiagram$/,
    /^(?:participant|actor|note|loop|alt|opt|par|critical|break|rect|else|and|end|(?:de)?activate|autonumber)\b|^\S+?\s*--?(?:>>?|[x)])\s*[+-]?\S+?\s*:/i,
  ],
  [/^classDiagram$/, /^(?!note\b)/],
  [/^stateDiagram(?:-v2)?$/, /^(?!note\b|--$|state .*<<)/],
  [/^erDiagram$/, /^/],
];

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

/** Renders a Mermaid diagram as SVG in the page's colours. Throws with the reason if it cannot. */
export function renderMermaid(source: string): string {
  const lines = source
    .replace(/^\s*---\n[\s\S]*?\n---\n/, '')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^(?:%%|acc(?:Title|Descr) *:)/.test(line));
  const [header = '', ...rest] = lines;
  const isFlowchart = /^(?:graph|flowchart)\b/.test(header);
  const known = KINDS.find(([pattern]) => pattern.test(header.replace(/;$/, '')))?.[1];
  const kind = header.split(' ', 1)[0]?.slice(0, 40);
  if (!isFlowchart && !known)
    throw new Error(`gen draws flow, sequence, class, state and entity diagrams, and not "${kind}"`);
  const unread = known && rest.find((line) => !known.test(line));
  if (unread) throw new Error(`gen does not draw "${unread.slice(0, 60)}"`);
  const firstDrawn = rest.find((line) => /^note\b|:/i.test(line));
  if (/^note\b/i.test(firstDrawn ?? '') && header.startsWith('sequence'))
    throw new Error('gen does not draw a note before the first message');
  const plain = isFlowchart
    ? normalizeFlowchart(lines.join('\n'))
    : lines.map((line) => line.replace(/(?<!&#?\w+);$/, '')).join('\n');
  const { renderMermaidSVG } = library();
  const svg = withTimeLimit(plain, () => {
    checkGraph(header, plain);
    return renderMermaidSVG(plain, {
      bg: 'var(--content-page, Canvas)',
      fg: 'currentColor',
      transparent: true,
      padding: 8,
    });
  });
  if (!svg.includes('<text')) throw new Error('it is empty');
  return withScopedStyles(unescapeLabels(svg));
}
