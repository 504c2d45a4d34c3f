import { escapeHtml } from '../../markdown/html-text.ts';
import { textOf } from '../../source/fields.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { overviewOf } from '../queries/diagram.ts';
import { toDot } from '../queries/diagram-formats.ts';
import { generateEntry, wordFor } from './taxonomy.ts';
import { setPath } from './urls.ts';

/** Where hosts look for the page to show when there is none. */
export const NOT_FOUND_PATH = '/404.html';

function isNotFoundPage({ type, stem, address }: Entry): boolean {
  return type === 'file' && (stem === '404' || address.path === NOT_FOUND_PATH);
}

/** Makes `/404.html`. A `404.md` gives it its text, and leaves the lists that it would stand in. */
export function growNotFound(tree: Tree): void {
  const title = wordFor(tree, 'notFound', 'Page not found');
  const written = tree.pages.find(isNotFoundPage);
  if (written?.parent) {
    written.parent.children = written.parent.children.filter((child) => child !== written);
    tree.pages = tree.pages.filter((page) => page !== written);
    const hasTitle = textOf(written.data.ownValues.title) !== null || written.document.lead.heading !== null;
    written.facts = { ...written.facts, title: hasTitle ? written.facts.title : title, isPost: false };
    setPath(written, NOT_FOUND_PATH);
    tree.extras.push(written);
    return;
  }
  const entry = generateEntry(tree.root, 'file', '404', title);
  setPath(entry, NOT_FOUND_PATH);
  const text = escapeHtml(wordFor(tree, 'notFoundText', 'There is no page at this address.'));
  const home = escapeHtml(wordFor(tree, 'notFoundLink', 'Go to the home page'));
  entry.makeHtml = () => `<p>${text}</p>\n<p><a href="${tree.root.address.url}">${home}</a></p>\n`;
}

/** Makes `/graph/`, a picture of the site whose every box is a link. */
export function growGraphPage(tree: Tree): void {
  const { drawSvg } = tree.records;
  if (!drawSvg) return;
  const entry = generateEntry(tree.root, 'file', 'graph', wordFor(tree, 'graph', 'Graph'));
  entry.makeHtml = () => {
    const svg = drawSvg(toDot(overviewOf(tree, wordFor(tree, 'morePages', 'more pages'))));
    // Graphviz gives each part its id as a tooltip, and comments that would only add weight.
    const bare = svg.slice(svg.indexOf('<svg')).replace(/<title>[^<]*<\/title>\n?|<!--[\s\S]*?-->\n?/g, '');
    return `<div class="site-graph" tabindex="0">${bare}</div>\n`;
  };
}
