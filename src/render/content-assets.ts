import { posix } from 'node:path';
import { type Chunks, textOfChunks } from '../base/chunks.ts';
import { urlOf } from '../base/url-paths.ts';
import { withHeadTags } from '../markdown/html/head.ts';
import { LIBRARY_ASSETS } from '../theme/library-assets.ts';
import type { RenderState } from './render-state.ts';

/** A kind of content that needs a stylesheet or a script of its own. */
interface ContentKind {
  /** What its HTML contains. */
  marker: string;
  /** A closer look at a page that has the marker. */
  isIn?(html: string): boolean;
  styles?: readonly string[];
  script?: string;
  /** The files that the styles or the script load. The script gets the URL of the first as `data-file`. */
  files?: readonly string[];
}

/** Whether a link can lead into a tab. */
function hasAnchorInTab(html: string): boolean {
  let depth = 0;
  for (const [tag] of html.matchAll(/<div class="tab-panel">|<\/?div\b|\sid="/g)) {
    if (tag.endsWith('"') && depth > 0) return true;
    if (tag.endsWith('>') || (depth > 0 && tag === '<div')) depth++;
    else if (depth > 0 && tag === '</div') depth--;
  }
  return false;
}

const KINDS: readonly ContentKind[] = [
  {
    marker: '<math alttext="',
    styles: [LIBRARY_ASSETS.mathStyles, 'gen/math.css'],
    files: [LIBRARY_ASSETS.mathFont, LIBRARY_ASSETS.scriptFont],
  },
  { marker: '<pre class="diagram-source">', script: 'gen/diagrams.js', files: [LIBRARY_ASSETS.mermaid] },
  { marker: ' class="gen-', styles: ['gen/components.css'] },
  { marker: '<div class="tab-panel">', isIn: hasAnchorInTab, script: 'gen/tabs.js' },
];

/** Matches a part of each marker. Most pages have none, and V8 searches for this far faster than for the markers. */
const ANY_MARKER = / alttext| class="(?:gen|dia|tab)/;

/** Publishes an asset, and returns its path from `/assets/` with its version. */
function link(name: string, { site, effects }: RenderState): string {
  const asset = site.assets.get(name);
  if (asset) effects.files.linkedAssets.add(asset);
  return `${name}?v=${asset?.version() ?? ''}`;
}

/** Links the styles and scripts that a page's content needs. gen adds the tags itself, so that they work in any theme. */
export function withContentAssets(layout: string, page: Chunks, state: RenderState): string {
  if (!page.some((chunk) => ANY_MARKER.test(typeof chunk === 'string' ? chunk : chunk.toString('latin1'))))
    return layout;
  const folder = urlOf(state.entry.tree.config.basePath, '/assets/');
  let html = layout;
  for (const { marker, isIn, styles = [], script, files = [] } of KINDS) {
    if (!page.some((chunk) => chunk.includes(marker)) || isIn?.(textOfChunks(page)) === false) continue;
    const [file] = files.map((name) => link(name, state));
    // Relative to the script, so that it also works with the option `relative`.
    const data = file === undefined ? '' : ` data-file="${posix.basename(file)}"`;
    const links = styles.map((name) => `<link rel="stylesheet" href="${folder}${link(name, state)}">`);
    html = withHeadTags(html, links.join(''), true);
    if (script) html = withHeadTags(html, `<script src="${folder}${link(script, state)}"${data} defer></script>`);
  }
  return html;
}

/** Whether an asset is one of these styles or scripts. Even a site's copy of one is only published where it is needed. */
export function isContentAsset(name: string): boolean {
  return KINDS.some(({ styles, script }) => script === name || styles?.includes(name));
}
