import { posix } from 'node:path';
import type { Assets } from '../assets/assets.ts';
import { addTo } from '../base/collections.ts';
import { fileNameOf } from '../base/locations.ts';
import { at } from '../base/problems.ts';
import { decodePath, isExternal, splitUrl, withBasePath } from '../base/url-paths.ts';
import { decodeEntities } from '../markdown/html/html-text.ts';
import { holdsUrls, mapUrls, rewriteAttributes } from '../markdown/html/html-urls.ts';
import { lineAt } from '../source/files/decode.ts';
import { handlebars } from '../theme/library.ts';
import { MARKUP } from '../theme/link-marks.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { hasAnchor } from '../tree/links/anchors.ts';
import { IMAGE_FILE } from '../tree/links/media.ts';
import { suggestionFor } from '../tree/links/reference-messages.ts';
import { publishedInSite } from '../tree/links/resolver.ts';
import { headingsOf } from '../tree/texts/plan.ts';
import { isBuiltInLine, placeOfTemplateLine, type RenderState, type TemplateLine } from './render-state.ts';
import { holdsMark } from './values.ts';

/** A URL that a template has printed. */
interface Printed {
  url: string;
  /** The attribute that holds it. */
  name: string;
  templateLine: TemplateLine;
  column: number;
  state: RenderState;
}

/** An anchor that is not in its page's text, and so waits for that page's layout. */
interface Awaited extends Printed {
  id: string;
  number: number;
}

function holdsId(html: string, id: string): boolean {
  const value = handlebars()
    .escapeExpression(id)
    .replace(/[^\w-]/g, '\\$&');
  return (
    html.includes(`id="${id}"`) || new RegExp(`\\s(?:id|name)=(?:"${value}"|'${value}'|${value}[\\s>])`).test(html)
  );
}

/** Checks the links, pictures and anchors that the templates of one snapshot print. Each place is reported once. */
export class LinkCheck {
  readonly #tree: Tree;
  readonly #assets: Assets;
  /** The URLs that are right on any page. */
  readonly #good = new Set<string>();
  readonly #awaited = new Map<Entry, Awaited[]>();
  #misses = 0;

  constructor(tree: Tree, assets: Assets) {
    this.#tree = tree;
    this.#assets = assets;
  }

  /** The pages whose layouts must still be seen. */
  get awaitedPages(): Entry[] {
    return [...this.#awaited]
      .filter(([, anchors]) => anchors.some(({ number }) => number === 1))
      .map(([entry]) => entry);
  }

  /** The first release printed these without a word, so they are hints. */
  #report({ url, templateLine, column, state }: Printed, describe: () => string): void {
    this.#misses++;
    if (!state.isFirst(`link ${templateLine} ${column}`)) return;
    const isBuiltIn = isBuiltInLine(templateLine);
    const { config, problems } = this.#tree;
    if (!isBuiltIn) state.report('hint', placeOfTemplateLine(templateLine), describe());
    else {
      const offset = config.metaText.indexOf(url.replace(config.origin ?? '', '').slice(config.basePath.length));
      problems.hint(
        'broken-link',
        at(config.metaLabel ?? 'meta.yaml', offset < 0 ? null : lineAt(config.metaText, offset)),
        describe(),
      );
    }
  }

  #remedyFor({ state, url }: Printed, path: string): string {
    const source = path.startsWith('/assets/') ? this.#assets.sourceOf(path.slice('/assets/'.length)) : undefined;
    if (source !== undefined) return ` Write {{asset "${source}"}}, which compiles it.`;
    const name = fileNameOf(path);
    const isBeside = IMAGE_FILE.test(name) && this.#tree.files.some(({ facts }) => facts.title === name);
    if (isBeside)
      return ' A path from front matter starts at its own page: write {{cover.url}} or {{cover.permalink}} for a cover, and else {{linkTo path}}.';
    const suggestion = suggestionFor(decodePath(splitUrl(url).path), state.entry);
    return suggestion.startsWith(' Did')
      ? suggestion
      : ' Correct it, or write a full URL if it is not part of this site.';
  }

  #checkAnchor(printed: Printed, page: Entry, number: number, fragment: string): void {
    const id = decodePath(fragment.slice(1));
    // A script reads `#!` and `#/`.
    if (printed.state.trial || /^(?:$|top$|[!/]|:~:)/.test(id) || hasAnchor(page, headingsOf(page), id)) return;
    if (printed.state.isFirst(`anchor ${printed.templateLine} ${printed.column} ${page.address.path} ${number} ${id}`))
      addTo(this.#awaited, page, { ...printed, id, number });
  }

  #checkUrl(printed: Printed): void {
    const { state } = printed;
    const { origin, basePath, search } = this.#tree.config;
    // A full URL may lead to another site on the same host, so only that of a link preview counts as this site's.
    const isOwn = printed.name === 'content' && origin !== null && printed.url.startsWith(origin + basePath);
    const url = isOwn ? printed.url.slice(origin.length) : printed.url;
    if (isExternal(url) || holdsMark(url)) return;
    const { path: typed, fragment } = splitUrl(url);
    if (typed === '') {
      if (url === '' && printed.name === 'src')
        this.#report(printed, () => 'this "src" is empty. Put the element inside an {{#if}}.');
      else if (!state.isOutput && printed.name !== 'style')
        this.#checkAnchor(printed, state.entry, state.paging.number, fragment);
      return;
    }
    const hosted = typed.startsWith('/')
      ? withBasePath(basePath, typed)
      : posix.join(state.url.replace(/[^/]*$/, ''), typed);
    const path = decodePath(hosted.slice(basePath.length - 1) || '/');
    const target = `${hosted}/`.startsWith(basePath) ? publishedInSite(this.#tree, path) : undefined;
    const isUnpublished =
      target?.entry?.type === 'data' && ![...this.#tree.linkedFiles].some(({ file }) => file === target.file);
    const isMade =
      this.#tree.resized.has(path) ||
      this.#tree.embeddedImages.has(path) ||
      this.#assets.used.has(path.slice('/assets/'.length)) ||
      (search && path.startsWith('/pagefind/'));
    if (printed.name === 'content' && !target && state.hasSeen(`picture ${printed.templateLine}`)) return;
    if (isUnpublished)
      this.#report(
        printed,
        () =>
          `the link "${url}" names a data file, which is only published if a template asks for its "url". Get it with "find".`,
      );
    else if (!target && !isMade) {
      const noun = IMAGE_FILE.test(path) ? 'image' : 'link';
      this.#report(
        printed,
        () => `the ${noun} "${decodePath(url)}" matches no page or file.${this.#remedyFor(printed, path)}`,
      );
    } else if (target?.entry && !target.entry.file) this.#checkAnchor(printed, target.entry, 1, fragment);
  }

  /** Checks the value of an attribute as it was printed, or for `MARKUP` all that some HTML links. */
  check(html: string, name: string, templateLine: TemplateLine, column: number, state: RenderState): void {
    if (this.#good.has(html)) return;
    const checkAll = (attribute: string, value: string): string =>
      mapUrls(attribute, value, (url) => {
        this.#checkUrl({ url, name: attribute, templateLine, column, state });
        return url;
      });
    if (name === MARKUP)
      rewriteAttributes(html, (attribute) => void (holdsUrls(attribute) && checkAll(attribute.name, attribute.value)));
    else {
      const misses = this.#misses;
      checkAll(name, decodeEntities(html));
      if (misses === this.#misses && (isExternal(html) ? name !== 'content' : html[0] === '/')) this.#good.add(html);
    }
  }

  /** Looks for the anchors that wait for a page, in all that it has printed. */
  settle(page: Entry, number: number, html: () => string): void {
    const all = this.#awaited.get(page);
    if (!all) return;
    this.#awaited.set(
      page,
      all.filter((anchor) => anchor.number !== number),
    );
    for (const anchor of all) {
      if (anchor.number !== number || holdsId(html(), anchor.id)) continue;
      this.#report(
        anchor,
        () =>
          `the link "${decodePath(anchor.url)}" names an anchor that ${page.address.url} lacks. Correct it, or give an element that id.`,
      );
    }
  }
}
