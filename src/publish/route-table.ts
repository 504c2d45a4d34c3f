import { lazy } from '../base/collections.ts';
import { at } from '../base/problems.ts';
import type { Sources } from '../load/sources.ts';
import { placeInMeta } from '../source/config.ts';
import { rendererOf } from '../theme/components.ts';
import type { Renderer } from '../theme/renderer.ts';
import type { Tree } from '../tree/core/tree.ts';
import { publishedPathOf } from '../tree/links/link-targets.ts';
import { nodeOf } from '../tree/node.ts';
import { feedRoutes } from './feeds.ts';
import { assetRoute, copiedRoutes, linkedRoutes } from './file-routes.ts';
import { PageRoute } from './page-route.ts';
import { redirectRoutes } from './redirects.ts';
import { createRelativizer } from './relative.ts';
import type { Content, Route } from './route.ts';
import { RouteClaims } from './route-claims.ts';
import { buildSearchIndex, SEARCH_FOLDER } from './search.ts';
import { crawlerRoutes } from './sitemap.ts';

const LATER_PAGE = /^(.*\/|)page\/([2-9]|[1-9]\d{1,8})\/index\.html$/;

/** Is given each file of the site in turn. */
export type Receiver = (file: string, content: Content, route: Route) => void | Promise<void>;

/** Every URL of a snapshot, with the way to its bytes. `build`, `serve` and `host` all answer from this. */
export class RouteTable {
  readonly renderer: Renderer;
  readonly #tree: Tree;
  readonly #claims: RouteClaims;
  /** The assets that are only published when a template has used them: the built-in theme's, and those held back. */
  readonly #optionalAssets = new Map<Route, string>();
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
    const pages = [...tree.pages, ...tree.extras].map((entry) => new PageRoute(entry, tools));
    const assets = [...theme.assets].map(([name, asset]) => {
      const route = assetRoute(name, asset, config, relativize);
      const isNamed = (): boolean =>
        theme.templates.some(({ isBuiltIn, source }) => !isBuiltIn && source.includes(`assets/${name}`));
      if ((asset.isBuiltIn && !isNamed()) || tree.withheldAssets.has(name)) this.#optionalAssets.set(route, name);
      return route;
    });
    const redirects = tree.pages.flatMap((page) =>
      page.address.oldPaths.length > 0 ? redirectRoutes(page, relativize) : [],
    );
    const routes = [
      ...pages,
      ...copiedRoutes(tree, staticFiles),
      ...assets,
      ...feedRoutes(tree, relativize),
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
    claims.checkAgainstDisks();
    if (config.basePath !== '/' && claims.routes.get('robots.txt')?.isFallback) {
      const message = `crawlers only read /robots.txt at the top of a host, and not below ${config.basePath}. Name the sitemap in that one, and put a robots.txt into static/ to say that it is done.`;
      tree.problems.hint(placeInMeta(config, 'url'), message);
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
    const asset = route && this.#optionalAssets.get(route);
    if (asset !== undefined && this.#tree.withheldAssets.has(asset) && !this.renderer.assets.isUsed(asset)) return null;
    if (route) return route.content();
    if (file.startsWith(SEARCH_FOLDER)) return (await this.#searchFiles()).get(file) ?? null;
    return (
      linkedRoutes(this.#tree)
        .find((linked) => linked.file === file)
        ?.content() ?? this.#laterPage(file)
    );
  }

  /** The routes that only rendering brings to light. */
  async #lateRoutes(): Promise<Route[]> {
    const usedAssets = [...this.#optionalAssets].filter(
      ([route, name]) => this.renderer.assets.isUsed(name) && this.#claims.routes.get(route.file) === route,
    );
    const search = [...(await this.#searchFiles())].map(([file, bytes]) => ({
      file,
      place: () => at(`/${file}`),
      content: () => bytes,
    }));
    return [
      ...usedAssets.map(([route]) => route),
      ...[...linkedRoutes(this.#tree), ...search].filter((route) => this.#claims.claim(route)),
    ];
  }

  /** Gives every file of the site to a receiver, once. A route that fails is reported, and the rest go on. */
  async renderAll(receive: Receiver): Promise<void> {
    const render = async (routes: Route[]): Promise<void> => {
      for (const route of routes) {
        let content: Content | Promise<Content>;
        try {
          content = route.content();
          if (content instanceof Promise) content = await content;
        } catch (thrown) {
          this.#tree.problems.absorb(thrown);
          continue;
        }
        const received = receive(route.file, content, route);
        if (received) await received;
        if (!(route instanceof PageRoute) || route.number > 1) continue;
        for (let number = 2; number <= route.total; number++) {
          const later = route.page(number);
          if (this.#claims.claim(later)) routes.push(later);
        }
      }
    };
    await render([...this.#claims.routes.values()].filter((route) => !this.#optionalAssets.has(route)));
    await render(await this.#lateRoutes());
  }
}
