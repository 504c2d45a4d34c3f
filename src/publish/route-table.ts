import { setImmediate as nextTurn } from 'node:timers/promises';
import { getOrInsert, lazy } from '../base/collections.ts';
import { fileNameOf } from '../base/locations.ts';
import { at } from '../base/problems.ts';
import { feedRoutes } from '../features/feeds.ts';
import { listedRedirectRoutes, redirectRoute, redirectRoutes } from '../features/redirects.ts';
import type { Content, Route } from '../features/route.ts';
import { buildSearchIndex, SEARCH_FOLDER } from '../features/search.ts';
import { crawlerRoutes } from '../features/sitemap.ts';
import { themeRoutes } from '../features/theme-files.ts';
import type { Sources } from '../load/sources.ts';
import { rendererOf } from '../render/components.ts';
import type { Renderer } from '../render/renderer.ts';
import { placeInMeta } from '../source/options/config.ts';
import { labelOfEntry, NONE } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { publishedPathOf } from '../tree/links/resolver.ts';
import { nodeOf } from '../tree/node.ts';
import { AssetRoutes, isNamedByHash } from './asset-routes.ts';
import { copiedRoutes, linkedRoutes } from './file-routes.ts';
import { PageRoute } from './page-route.ts';
import { createRelativizer } from './relative.ts';
import { RouteClaims } from './route-claims.ts';

const STARTED_AHEAD = 64;
const LATER_PAGE = /^(.*\/|)page\/([2-9]|[1-9]\d{1,8})\/index\.html$/;

/** Is given each file of the site in turn. */
export type Receiver = (file: string, content: Content, route: Route) => void | Promise<void>;

/** Every URL of a snapshot, with the way to its bytes. `build`, `serve` and `host` all answer from this. */
export class RouteTable {
  readonly renderer: Renderer;
  readonly #tree: Tree;
  readonly #claims: RouteClaims;
  readonly #assets: AssetRoutes;
  /** Renders every page once, and keeps only the problems that this finds. Other work goes on between the pages. */
  readonly renderPages = lazy(async () => {
    await this.#render(this.#earlyRoutes(), () => nextTurn());
    this.renderer.checkAnchors();
  });
  readonly #searchFiles = lazy(async () =>
    this.#tree.config.search ? buildSearchIndex(this.#tree) : new Map<string, Buffer>(),
  );

  constructor(tree: Tree, { theme, staticFiles }: Sources) {
    const { config } = tree;
    const claims = new RouteClaims(tree.problems);
    this.#tree = tree;
    this.#claims = claims;
    this.renderer = rendererOf(tree, theme);
    const relativize = config.relative ? createRelativizer(config.basePath, (file) => claims.routes.has(file)) : null;
    const tools = { renderer: this.renderer, relativize };
    const trees = tree.trees.filter(({ hasPages }) => hasPages || tree.trees.length === 1);
    const pages = trees.flatMap((each) => each.pages.concat(each.extras)).map((entry) => new PageRoute(entry, tools));
    this.#assets = new AssetRoutes(tree, this.renderer.assets, theme, relativize);
    const redirects = pages.flatMap(({ entry: page }) =>
      page.address.oldPaths.length > 0 ? redirectRoutes(page, relativize) : [],
    );
    const ofTheme = themeRoutes(trees, theme, tools);
    const routes = [
      ...ofTheme,
      ...pages,
      ...copiedRoutes(tree, staticFiles),
      ...this.#assets.known,
      ...trees.flatMap((each) => feedRoutes(each, relativize)),
      // Where the first language has no page, the top of the site leads to one that has.
      ...(trees[0] && trees[0] !== tree ? [redirectRoute('index.html', trees[0].root, relativize)] : []),
      ...redirects,
    ];
    for (const route of routes) if (!route.isFallback) claims.claim(route);
    for (const route of routes) if (route.isFallback) claims.claim(route);
    const published = pages.filter((route) => route.entry.stem !== null || claims.routes.get(route.file) === route);
    for (const route of crawlerRoutes(
      tree,
      published.map(({ entry }) => nodeOf(entry)),
    ))
      claims.claim(route);
    for (const route of listedRedirectRoutes(tree, relativize, (file) => claims.routes.get(file))) claims.claim(route);
    claims.checkAgainstDisks();
    for (const route of ofTheme) {
      const holder = claims.routes.get(route.file);
      if (holder instanceof PageRoute)
        tree.problems.hint(
          'url-conflict',
          route.place(),
          `this is not published, as ${labelOfEntry(holder.entry)} has its URL. Rename one.`,
        );
    }
    if (
      config.basePath !== '/' &&
      claims.routes.get('robots.txt')?.isFallback &&
      !ofTheme.some(({ file }) => file === 'robots.txt')
    ) {
      const message = `crawlers only read /robots.txt at the top of a host, and not below ${config.basePath}. Name the sitemap in that one, and put a robots.txt into static/ to say that it is done.`;
      tree.problems.hint('misplaced-robots', placeInMeta(config, 'url'), message);
    }
  }

  /** How many routes are known before any page is rendered. */
  get size(): number {
    return this.#claims.routes.size;
  }

  async #laterPage(file: string): Promise<Content | null> {
    const [, folder, number] = LATER_PAGE.exec(file) ?? [];
    if (folder === undefined) return null;
    const first = [`${folder}index.html`, `${folder.slice(0, -1)}.html`]
      .map((each) => this.#claims.routes.get(each))
      .find(Boolean);
    if (!(first instanceof PageRoute)) return null;
    const route = first.page(Number(number));
    const html = await route.content();
    return route.number <= route.total ? html : null;
  }

  /** The content of one output file, made without the rest of the site. Null if there is no such file. */
  async contentOf(file: string): Promise<Content | null> {
    const route = this.#claims.routes.get(publishedPathOf(this.#tree, `/${file}`).slice(1));
    if (route) return this.#assets.isRefused(route) ? null : route.content();
    if (file.startsWith(SEARCH_FOLDER)) return (await this.#searchFiles()).get(file) ?? null;
    const find = (): Route | undefined =>
      [...linkedRoutes(this.#tree), ...this.#assets.made()].find((late) => late.file === file) ??
      this.#assets.compiledAt(file);
    // A browser may ask for a made file before the page that names it, as after a style sheet was swapped.
    if (!find() && (isNamedByHash(file) || file.startsWith('assets/built-in/'))) await this.renderPages();
    return find()?.content() ?? this.#laterPage(file);
  }

  /** The routes that only rendering brings to light. */
  async #lateRoutes(): Promise<Route[]> {
    const usedAssets = this.#assets.known.filter(
      (route) =>
        this.#assets.isOptional(route) && this.#assets.isWanted(route) && this.#claims.routes.get(route.file) === route,
    );
    const search = [...(await this.#searchFiles())].map(([file, bytes]) => ({
      file,
      place: () => at(`/${file}`),
      content: () => bytes,
    }));
    return [
      ...usedAssets,
      ...[...linkedRoutes(this.#tree), ...search, ...this.#assets.made()].filter((route) => this.#claims.claim(route)),
    ];
  }

  #earlyRoutes(): Route[] {
    return [...this.#claims.routes.values()].filter((route) => !this.#assets.isOptional(route));
  }

  async #render(routes: Route[], receive: Receiver, claim = (_later: Route): boolean => true): Promise<void> {
    const started = new Map<Route, Promise<Content>>();
    for (const [index, route] of routes.entries()) {
      for (const next of route.isSlow ? routes.slice(index, index + STARTED_AHEAD) : NONE) {
        if (next.isSlow) getOrInsert(started, next, async () => next.content()).catch(() => {});
      }
      let content: Content | Promise<Content>;
      try {
        content = started.get(route) ?? route.content();
        if (content instanceof Promise) content = await content;
      } catch (thrown) {
        this.#tree.problems.absorb(thrown);
        continue;
      } finally {
        started.delete(route);
      }
      const received = receive(route.file, content, route);
      if (received) await received;
      if (!(route instanceof PageRoute) || route.number > 1) continue;
      for (let number = 2; number <= route.total; number++) {
        const later = route.page(number);
        if (claim(later)) routes.push(later);
      }
    }
  }

  /** Gives every file of the site to a receiver, once. A route that fails is reported, and the rest go on. */
  async renderAll(receive: Receiver): Promise<void> {
    await this.#render(this.#earlyRoutes(), receive, (later) => this.#claims.claim(later));
    this.renderer.checkAnchors();
    await this.#render(await this.#lateRoutes(), receive);
    this.#tree.records.pictures.finish([...this.#tree.resized.keys()].map(fileNameOf));
  }
}
