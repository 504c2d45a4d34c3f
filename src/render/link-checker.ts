import { posix } from 'node:path';
import { RESIZED_FOLDER } from '../assets/images.ts';
import { getOrInsert } from '../base/collections.ts';
import { fileNameOf } from '../base/locations.ts';
import { type Message, messageFields, msg } from '../base/messages.ts';
import type { WarningCode } from '../base/problem-codes.ts';
import { at, type Problem } from '../base/problems.ts';
import { decodePath, isExternal, splitUrl, withBasePath } from '../base/url-paths.ts';
import { decodeEntities } from '../markdown/html/html-text.ts';
import { containsUrls, mapUrls, rewriteAttributes } from '../markdown/html/html-urls.ts';
import { lineAt } from '../source/files/decode.ts';
import { MARKUP } from '../theme/link-markers.ts';
import type { Entry } from '../tree/core/entry.ts';
import { hasAnchor } from '../tree/links/anchors.ts';
import { publishedInSite } from '../tree/links/lookups.ts';
import { IMAGE_FILE } from '../tree/links/media.ts';
import { describeMissingPage, suggestionFor } from '../tree/links/messages.ts';
import { deferOutputLink, pageOutputAt } from '../tree/links/page-outputs.ts';
import { headingsOf } from '../tree/texts/plan.ts';
import { isBuiltInLine, placeOfLine, type RenderState, type TemplateLine } from './render-state.ts';
import { containsMarker } from './values.ts';

/** Where a template has printed a URL. */
interface Printed {
  /** The attribute that contains it, or `MARKUP` for whole tags. */
  name: string;
  templateLine: TemplateLine;
  column: number;
  state: RenderState;
}

/** Each place is reported once, and as a hint, because the first release printed these silently. */
function problemAt(
  { templateLine, column, state }: Printed,
  code: WarningCode,
  url: string,
  describe: () => Message,
): Problem {
  const key = `link ${column}`;
  if (!isBuiltInLine(templateLine)) return state.problemFor(code, 'hint', placeOfLine(templateLine), key, describe);
  // The only URLs that the built-in theme does not take from nodes are those of `meta.yaml`.
  return getOrInsert(state.site.cache.problems, `${templateLine} ${key}`, () => {
    const { metaText, metaLabel, origin, basePath } = state.entry.tree.first.config;
    const offset = metaText.indexOf(url.replace(origin ?? '', '').slice(basePath.length));
    const place = at(metaLabel ?? 'meta.yaml', offset < 0 ? null : lineAt(metaText, offset));
    return { code, severity: 'hint', ...place, ...messageFields(describe()) };
  });
}

function remedyFor({ site, entry }: RenderState, url: string, path: string): Message {
  const source = path.startsWith('/assets/') ? site.assets.sourceOf(path.slice('/assets/'.length)) : undefined;
  if (source !== undefined) return ` Write {{asset "${source}"}}, which compiles it.`;
  if (entry.tree.records.pageOutputs.includes(url))
    return ` For the page output, write {{#with (output "${url}")}}{{permalink}}{{/with}}.`;
  const name = fileNameOf(path);
  if (IMAGE_FILE.test(name) && entry.tree.first.files.some(({ facts }) => facts.title === name))
    return ' A path in front matter is relative to its own page. For a cover, write {{cover.url}} or {{cover.permalink}}. For other paths, write {{linkTo path}}.';
  const fallback = ' Correct the path, or write a full URL if the target is not part of this site.';
  return suggestionFor(decodePath(splitUrl(url).path), entry, fallback);
}

function defer(printed: Printed, url: string, page: Entry, number: number, id: string | null): void {
  const describe = (): string =>
    id === null
      ? `the link "${decodePath(url)}" ${describeMissingPage(page)}`
      : `the link "${decodePath(url)}" points to an anchor that ${page.address.url} does not have. Correct the link, or give an element that id.`;
  const problem = (): Problem => problemAt(printed, id === null ? 'broken-link' : 'broken-anchor', url, describe);
  const key = `${printed.templateLine} ${printed.column} ${number} ${id}`;
  printed.state.effects.deferredLinks.push({ page, number, id, key, problem });
}

/** An anchor that is not in a page's text may still be in its layout. */
function checkAnchor(printed: Printed, url: string, page: Entry, number: number): void {
  const id = decodePath(splitUrl(url).fragment.slice(1));
  // `#!` and `#/` are for a script to read.
  if (!/^(?:$|top$|[!/]|:~:)/.test(id) && !hasAnchor(page, headingsOf(page), id)) defer(printed, url, page, number, id);
}

/** Whether a path is that of a file which only exists because something asks for it. */
function isGenerated({ site, entry, effects }: RenderState, path: string): boolean {
  const name = path.slice('/assets/'.length);
  return (
    (path.startsWith(RESIZED_FOLDER) && site.images.hasResized(fileNameOf(path))) ||
    entry.tree.linkedFiles.has(path) ||
    effects.files.linkedFiles.has(path) ||
    [...effects.files.requestedAssets].some((asset) => asset.name === name) ||
    site.assets.isCompiledForTemplates(name)
  );
}

/** Returns false if it has reported the URL, or may do so later. */
function checkUrl(printed: Printed, whole: string): boolean {
  const { state, name } = printed;
  const { tree } = state.entry;
  const { origin, basePath } = tree.config;
  const report = (code: WarningCode, describe: () => Message): false => {
    state.effects.problems.add(problemAt(printed, code, whole, describe));
    return false;
  };
  // A full URL may lead to another site on the same host, so only that of a link preview counts as this site's.
  const isOwn = name === 'content' && origin !== null && whole.startsWith(origin + basePath);
  const url = isOwn ? whole.slice(origin.length) : whole;
  if (isExternal(url) || containsMarker(url)) return true;
  if (url === '' && name === 'src')
    return report('missing-image', () => 'this "src" is empty. Put the element inside an {{#if}}.');
  const typed = splitUrl(url).path;
  if (typed === '') {
    if (!state.isOutput && name !== 'style') checkAnchor(printed, url, state.entry, state.paging.number);
    return true;
  }
  const hosted = typed[0] === '/' ? withBasePath(basePath, typed) : posix.join(state.url.replace(/[^/]*$/, ''), typed);
  const path = decodePath(hosted.slice(basePath.length - 1) || '/');
  const target = `${hosted}/`.startsWith(basePath) ? publishedInSite(tree, path) : undefined;
  const { entry, paged } = target ?? {};
  if (entry?.trackedFile) state.effects.files.linkedFiles.set(entry.address.path, entry.trackedFile);
  else if (paged) defer(printed, url, paged.page, paged.number, null);
  else if (entry && !entry.file) checkAnchor(printed, url, entry, 1);
  if (target || isGenerated(state, path)) return true;
  if (typed[0] === '/' && state.effects.files.requestedOutputs.has(path)) return true;
  // `href` has already reported this one, with a better remedy.
  if (name === 'content' && state.site.cache.problems.has(`${printed.templateLine} absolute image`)) return false;
  const noun = IMAGE_FILE.test(path) ? 'image' : 'link';
  const describe = (): Message =>
    msg`the ${noun} "${decodePath(url)}" matches no page or file.${remedyFor(state, whole, path)}`;
  const code = noun === 'image' ? 'missing-image' : 'broken-link';
  const output = pageOutputAt(tree, path);
  if (!output) return report(code, describe);
  state.effects.deferredLinks.push(deferOutputLink(output, () => problemAt(printed, code, whole, describe)));
  return false;
}

/** Checks the links, images and anchors in the value of an attribute, or in all the tags of some HTML. */
export function checkPrintedLinks(html: string, printed: Printed): void {
  const { validUrls } = printed.state.site.cache;
  if (validUrls.has(html)) return;
  let isValid = true;
  const checkAll = (name: string, value: string): string =>
    mapUrls(name, value, (url) => {
      isValid = checkUrl({ ...printed, name }, url) && isValid;
      return url;
    });
  if (printed.name === MARKUP) {
    rewriteAttributes(html, (attribute) => void (containsUrls(attribute) && checkAll(attribute.name, attribute.value)));
    return;
  }
  checkAll(printed.name, decodeEntities(html));
  if (isValid && (isExternal(html) ? printed.name !== 'content' : html[0] === '/')) validUrls.add(html);
}
