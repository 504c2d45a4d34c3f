import { join } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { loadLibrary } from '../../base/libraries.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { packageFolder } from '../../source/options/site-folders.ts';
import { plainFlowchart, unshielded } from './flowchart.ts';

type Library = typeof import('beautiful-mermaid');

// Its exports only allow `import`, which a parse cannot wait for.
const library = lazy(() =>
  loadLibrary<Library>(join(packageFolder(PACKAGE_FOLDER, 'beautiful-mermaid')?.location ?? '', 'dist', 'index.js')),
);

/** For each other kind that can be drawn, the lines that the library reads. It would pass over the rest without a word. */
const KINDS: [header: RegExp, line: RegExp][] = [
  [
    /^sequenceDiagram$/,
    /^(?:participant|actor|note|loop|alt|opt|par|critical|break|rect|else|and|end|(?:de)?activate|autonumber)\b|^\S+?\s*--?(?:>>?|[x)])\s*[+-]?\S+?\s*:/i,
  ],
  [/^classDiagram$/, /^(?!note\b)/],
  [/^stateDiagram(?:-v2)?$/, /^(?!note\b|--$|state .*<<)/],
  [/^erDiagram$/, /^/],
];

/** Draws a Mermaid diagram in the colours of the page. It throws with the reason if it cannot. */
export function drawMermaid(source: string): string {
  const lines = source
    .replace(/^\s*---\n[\s\S]*?\n---\n/, '')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^(?:%%|acc(?:Title|Descr) *:)/.test(line));
  const [header = '', ...rest] = lines;
  const isFlowchart = /^(?:graph|flowchart)\b/.test(header);
  const known = KINDS.find(([pattern]) => pattern.test(header.replace(/;$/, '')))?.[1];
  if (!isFlowchart && !known)
    throw new Error(
      `gen draws flow, sequence, class, state and entity diagrams, and not "${header.split(' ', 1)[0]?.slice(0, 40)}"`,
    );
  const unread = known && rest.find((line) => !known.test(line));
  if (unread) throw new Error(`gen does not draw "${unread.slice(0, 60)}"`);
  const firstDrawn = rest.find((line) => /^note\b|:/i.test(line));
  if (/^note\b/i.test(firstDrawn ?? '') && header.startsWith('sequence'))
    throw new Error('gen does not draw a note before the first message');
  const plain = isFlowchart
    ? plainFlowchart(lines.join('\n'))
    : lines.map((line) => line.replace(/(?<!&#?\w+);$/, '')).join('\n');
  const svg = library().renderMermaidSVG(plain, {
    bg: 'var(--content-page, Canvas)',
    fg: 'currentColor',
    transparent: true,
    padding: 8,
  });
  if (!svg.includes('<text')) throw new Error('it is empty');
  return (
    unshielded(svg)
      // A theme may have these names for other things.
      .replace(
        ' style="',
        ' style="--line:initial;--accent:initial;--muted:var(--fg);--surface:initial;--border:color-mix(in srgb,var(--fg) 45%,var(--bg));',
      )
      .replace(/<style>([\s\S]*?)<\/style>/, (_, css: string) => {
        const own = css
          .replace(/@import url\([^)]*\);|\/\*.*?\*\/|'(?:Inter|JetBrains Mono)', /g, '')
          .replace(/\s+/g, ' ');
        return `<style>${own.replace(/(?<=^|\}) *(?=[^\s{}][^{}]*\{)/g, '.diagram ')}</style>`;
      })
  );
}
