import { didYouMean } from '../../base/suggest.ts';
import { decodePath, isExternal, splitUrl, urlOf } from '../../base/url-paths.ts';
import { escapeHtml } from '../../markdown/html-text.ts';
import { hasId } from '../../tree/links/anchors.ts';
import { publishedPathOf } from '../../tree/links/link-targets.ts';
import { referencesOf } from '../../tree/links/references.ts';
import { Node } from '../../tree/node.ts';
import { PageLinker } from '../../tree/texts/page-linker.ts';
import { headingsOf } from '../../tree/texts/plan.ts';
import { Escaped } from '../values.ts';
import { asText, type Call, type Helper, startingPageOf } from './helper.ts';

function asset({ state, options }: Call, value: unknown): Escaped {
  const { assets, entry } = state;
  const name = asText(value)
    .normalize('NFC')
    .replace(/^\/assets\/|^\//, '');
  const version = assets.versionOf(name);
  if (version === null) {
    state.warnOnce(
      options.templateLine,
      name,
      () => `there is no asset "${name}".${didYouMean(name, assets.files.keys(), 'Add it to assets/.')}`,
    );
  }
  // An encoded path holds nothing that HTML reads, and Handlebars would turn the `=` into an entity.
  return new Escaped(urlOf(entry.tree.config.basePath, `/assets/${name}`) + (version === null ? '' : `?v=${version}`));
}

function href({ state, options }: Call, value: unknown): Escaped {
  const { basePath, origin } = state.entry.tree.config;
  let url = value instanceof Node ? value.url : asText(value);
  if (!(value instanceof Node) && !isExternal(url) && !/^(?:#|\?|$)/.test(url)) {
    const { path, query, fragment } = splitUrl(url);
    const references = referencesOf(state.entry.tree);
    const wanted = `/${decodePath(path).replace(/^\//, '')}`;
    // A node's `url` has the base path already.
    const hasBase = basePath !== '/' && path.startsWith(basePath) && !references.atPath(wanted);
    url = (hasBase ? path : urlOf(basePath, publishedPathOf(state.entry.tree, wanted))) + query + fragment;
  }
  if (options.hash.absolute && url.startsWith('/') && !isExternal(url)) url = (origin ?? '') + url;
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
  { usage: 'asset "name"', run: asset },
  { usage: 'linkTo "path"', run: linkTo },
  { usage: 'uniqueId "name"', run: uniqueId },
  { usage: 'href "/path" [absolute=true]', run: href },
];
