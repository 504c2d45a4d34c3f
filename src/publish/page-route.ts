import { rewriteCssUrls, rewriteUrls } from '../markdown/html-urls.ts';
import type { Place } from '../source/problems.ts';
import { outputFileOf, pagedPath } from '../source/url-paths.ts';
import type { Renderer } from '../theme/renderer.ts';
import { expandMarks } from '../theme/values.ts';
import type { Entry } from '../tree/entry.ts';
import { minifyHtml } from './minify-html.ts';
import type { Relativizer } from './relative.ts';
import type { Route } from './route.ts';

/** What the pages of one snapshot are rendered with. */
export interface PageTools {
  renderer: Renderer;
  relativize: Relativizer | null;
}

function relativizePage(html: string, file: string, relativize: Relativizer): string {
  const change = (url: string): string => relativize(url, file);
  return rewriteUrls(html, change).replace(/<style\b[\s\S]*?<\/style>/gi, (style) => rewriteCssUrls(style, change));
}

/** A page, or a later page of its paged lists. */
export class PageRoute implements Route {
  readonly file: string;
  readonly entry: Entry;
  readonly number: number;
  /** How many pages its lists run to. Known once it has been rendered. */
  total = 1;
  readonly #tools: PageTools;

  constructor(entry: Entry, tools: PageTools, number = 1) {
    this.file = outputFileOf(pagedPath(entry.path, number));
    this.entry = entry;
    this.number = number;
    this.#tools = tools;
  }

  /** A page that gen made gives way to content. */
  get yields(): boolean {
    return this.entry.stem === null;
  }

  place(): Place {
    const { urlKey, ownValues } = this.entry;
    const key = urlKey ?? (ownValues.slug === undefined ? null : 'slug');
    return key === null ? this.entry.place : this.entry.placeOfKey(key);
  }

  /** Another page of the same lists. */
  page(number: number): PageRoute {
    return new PageRoute(this.entry, this.#tools, number);
  }

  content(): string | Promise<string> {
    const { renderer, relativize } = this.#tools;
    const { layout, pieces, total } = renderer.render(this.entry, this.number);
    this.total = total;
    const finish = (minified: string): string => {
      const html = expandMarks(minified, pieces);
      return relativize ? relativizePage(html, this.file, relativize) : html;
    };
    const minified = this.entry.tree.config.minify ? minifyHtml(layout) : layout;
    return typeof minified === 'string' ? finish(minified) : minified.then(finish);
  }
}
