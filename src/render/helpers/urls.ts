import { absoluteUrl, decodePath, isExternal, splitUrl, urlOf } from '../../base/url-paths.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { hasId } from '../../tree/links/anchors.ts';
import { versionIn } from '../../tree/links/entry-index.ts';
import { indexOf, lookupsOf, publishedInSite, publishedPathOf } from '../../tree/links/lookups.ts';
import { IMAGE_FILE } from '../../tree/links/media.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { headingsOf } from '../../tree/texts/plan.ts';
import { SlotLinker } from '../../tree/texts/slot-linker.ts';
import { TEXT } from '../checker/value-types.ts';
import { isBuiltInLine } from '../render-state.ts';
import { Escaped, unwrap } from '../values.ts';
import { asText, asTextOrNode, type BuiltInHelper, type HelperCall, startingPageOf } from './helper.ts';

/** The link checker skips absolute URLs. This catches the usual mistake: a cover that is next to its page. */
function checkAbsoluteImage({ state, options: { templateLine } }: HelperCall, path: string): void {
  if (!IMAGE_FILE.test(path) || isBuiltInLine(templateLine) || publishedInSite(state.entry.tree, path)) return;
  if (state.effects.files.requestedOutputs.has(path)) return;
  const message = `"href" resolves paths from the site root, and ${path} does not exist. For a page's cover, write {{cover.permalink}}, which also finds an image next to the page.`;
  state.report('missing-image', 'hint', templateLine, 'absolute image', () => message);
}

/** Translates a path in the first language to the language of the context, if it exists there. */
function translatedUrlOf({ context, state }: HelperCall, path: string): string | undefined {
  const node = unwrap(context);
  const { tree } = node instanceof Node ? entryOf(node) : state.entry;
  if (tree.config.prefix === '') return undefined;
  const original = indexOf(tree.first).atPath(path);
  return (
    lookupsOf(tree).publishedIn(tree, tree.config.prefix + path)?.url ??
    (original && versionIn(tree, original).address.url)
  );
}

function href(call: HelperCall, value: unknown): Escaped {
  const { state, options } = call;
  const { basePath, origin } = state.entry.tree.config;
  let url = value instanceof Node ? value.url : asText(value);
  if (!(value instanceof Node) && !isExternal(url) && !/^(?:#|\?|$)/.test(url)) {
    const { path, query, fragment } = splitUrl(url);
    const wanted = `/${decodePath(path).replace(/^\//, '')}`;
    // A node's `url` has the base path already.
    const hasBase = basePath !== '/' && path.startsWith(basePath) && !indexOf(state.entry.tree).atPath(wanted);
    const known = hasBase ? path : translatedUrlOf(call, wanted);
    if (options.hash.absolute && known === undefined) checkAbsoluteImage(call, wanted);
    url = (known ?? urlOf(basePath, publishedPathOf(state.entry.tree, wanted))) + query + fragment;
  }
  if (options.hash.absolute) url = absoluteUrl(origin, url);
  return new Escaped(escapeHtml(url).replaceAll("'", '&#39;'), url);
}

function linkTo(call: HelperCall, value: unknown): string {
  const { state, options } = call;
  const typed = asText(value);
  if (typed === '') return '';
  const place = state.callPlace ?? state.placeOf(options.templateLine);
  const log = { ...state.linkLog(typed), linkedFiles: new Map() };
  const url = new SlotLinker({ page: startingPageOf(call), log, placeOf: () => place }).urlOf(typed);
  // A data file is only published if this URL is printed.
  for (const [path, file] of log.linkedFiles)
    if (!state.site.printedUrls.isDataFile(path)) state.effects.files.linkedFiles.set(path, file);
  return url;
}

function uniqueId({ state }: HelperCall, value: unknown): string {
  let id = asText(value);
  while (hasId(state.entry, headingsOf(state.entry), id)) id = `page-${id}`;
  return id;
}

/** Helpers that return URLs. */
export const URL_HELPERS: BuiltInHelper[] = [
  { usage: 'linkTo "path"', returns: TEXT, run: linkTo },
  { usage: 'uniqueId "name"', returns: TEXT, run: uniqueId },
  { usage: 'href "/path" [absolute=true]', takes: { path: asTextOrNode }, returns: TEXT, run: href },
];
