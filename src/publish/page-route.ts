import { type Chunks, textOfChunks } from '../base/chunks.ts';
import type { Place } from '../base/problems.ts';
import { outputFileOf, pagedPath, withBasePath } from '../base/url-paths.ts';
import type { Route } from '../features/route.ts';
import { withHeadTags } from '../markdown/html/head.ts';
import { type Relativizer, rewritePageUrls } from '../render/relative.ts';
import type { RenderedPage } from '../render/renderer.ts';
import { expandMarkers } from '../render/values.ts';
import type { Entry } from '../tree/core/entry.ts';
import { minifyHtml } from './minify-html.ts';

/** What the pages of one snapshot are rendered with. */
export interface PageTools {
  /** It throws a `SiteError` if a template fails. */
  renderPage(entry: Entry, number: number): RenderedPage;
  relativize: Relativizer | null;
}

/** Asks search engines to skip a page. gen adds the tag itself, so that it works in any theme. */
export function withNoindex(html: string): string {
  if (/<meta\s(?=[^<>]*\brobots\b)[^<>]*\bnoindex\b/i.test(html)) return html;
  return withHeadTags(html, '<meta name="robots" content="noindex">');
}

/** A page, or a later page of its paginated lists. */
export class PageRoute implements Route {
  readonly file: string;
  readonly entry: Entry;
  readonly number: number;
  /** How many pages its lists have. Known once it has been rendered. */
  total = 1;
  readonly #tools: PageTools;

  constructor(entry: Entry, tools: PageTools, number = 1) {
    this.file = outputFileOf(pagedPath(entry.address.path, number));
    this.entry = entry;
    this.number = number;
    this.#tools = tools;
  }

  /** Content takes precedence over a generated page. */
  get isFallback(): boolean {
    return this.entry.stem === null;
  }

  place(): Place {
    const { facts, data } = this.entry;
    const key = facts.urlKey ?? (data.ownValues.slug === undefined ? null : 'slug');
    return key === null ? this.entry.place : this.entry.placeOfKey(key);
  }

  /** Another page of the same lists. */
  page(number: number): PageRoute {
    return new PageRoute(this.entry, this.#tools, number);
  }

  content(): Chunks | Promise<Chunks> {
    const { renderPage, relativize } = this.#tools;
    const { basePath, minify } = this.entry.tree.config;
    const { layout: rendered, pieces, total } = renderPage(this.entry, this.number);
    const layout = this.entry.facts.visibility.isNoindex ? withNoindex(rendered) : rendered;
    this.total = total;
    // Links that a theme typed as `/about/` get the base path, as those in Markdown have.
    const hosted = basePath === '/' ? layout : rewritePageUrls(layout, (url) => withBasePath(basePath, url));
    const finish = (minified: string | Buffer): Chunks => {
      const html = expandMarkers(minified, pieces);
      return relativize ? [rewritePageUrls(textOfChunks(html), (url) => relativize(url, this.file))] : html;
    };
    const minified = minify ? minifyHtml(hosted) : hosted;
    return minified instanceof Promise ? minified.then(finish) : finish(minified);
  }
}
