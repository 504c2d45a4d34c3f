import { absoluteUrl, decodePath, isExternal, splitUrl, urlOf } from '../../base/url-paths.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { hasId } from '../../tree/links/anchors.ts';
import { referencesOf, versionIn } from '../../tree/links/entry-index.ts';
import { IMAGE_FILE } from '../../tree/links/media.ts';
import { publishedAt, publishedInSite, publishedPathOf } from '../../tree/links/resolver.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { PageLinker } from '../../tree/texts/page-linker.ts';
import { headingsOf } from '../../tree/texts/plan.ts';
import { isBuiltInLine, placeOfTemplateLine } from '../render-state.ts';
import { Escaped, unwrap } from '../values.ts';
import { asText, type Call, type Helper, startingPageOf } from './helper.ts';

/** A full URL is not checked like other links, and a cover that lies beside its page is the usual way for it to be wrong. */
function checkPicture({ state, options: { templateLine } }: Call, path: string): void {
  if (!IMAGE_FILE.test(path) || isBuiltInLine(templateLine) || publishedInSite(state.entry.tree, path)) return;
  if (!state.isFirst(`picture ${templateLine}`)) return;
  const message = `"href" starts at the top of the site, where there is no ${path}. For a page's cover write {{cover.permalink}}, which also finds one beside the page.`;
  state.report('hint', placeOfTemplateLine(templateLine), message);
}

/** What a path of the first language is in that of the context, if it is there too. */
function translatedUrlOf({ context, state }: Call, path: string): string | undefined {
  const node = unwrap(context);
  const { tree } = node instanceof Node ? entryOf(node) : state.entry;
  if (tree.config.prefix === '') return undefined;
  const original = referencesOf(tree.first).atPath(path);
  return publishedAt(tree, tree.config.prefix + path)?.url ?? (original && versionIn(tree, original).address.url);
}

function href(call: Call, value: unknown): Escaped {
  const { state, options } = call;
  const { basePath, origin } = state.entry.tree.config;
  let url = value instanceof Node ? value.url : asText(value);
  if (!(value instanceof Node) && !isExternal(url) && !/^(?:#|\?|$)/.test(url)) {
    const { path, query, fragment } = splitUrl(url);
    const references = referencesOf(state.entry.tree);
    const wanted = `/${decodePath(path).replace(/^\//, '')}`;
    // A node's `url` has the base path already.
    const hasBase = basePath !== '/' && path.startsWith(basePath) && !references.atPath(wanted);
    if (options.hash.absolute && !hasBase) checkPicture(call, wanted);
    url =
      (hasBase ? path : (translatedUrlOf(call, wanted) ?? urlOf(basePath, publishedPathOf(state.entry.tree, wanted)))) +
      query +
      fragment;
  }
  if (options.hash.absolute) url = absoluteUrl(origin, url);
  return new Escaped(escapeHtml(url).replaceAll("'", '&#39;'), url);
}

function linkTo(call: Call, value: unknown): string {
  const { state, options } = call;
  const typed = asText(value);
  const warn = state.warnAtCall ?? ((message) => state.warnOnce(options.templateLine, typed, () => message));
  return typed && new PageLinker(startingPageOf(call), warn).urlOf(typed);
}

function uniqueId({ state }: Call, value: unknown): string {
  let id = asText(value);
  while (hasId(state.entry, headingsOf(state.entry), id)) id = `page-${id}`;
  return id;
}

/** Helpers that give URLs. */
export const URL_HELPERS: Helper[] = [
  { usage: 'linkTo "path"', run: linkTo },
  { usage: 'uniqueId "name"', run: uniqueId },
  { usage: 'href "/path" [absolute=true]', run: href },
];
