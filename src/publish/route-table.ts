import { setImmediate as nextTurn } from 'node:timers/promises';
import { RESIZED_FOLDER } from '../assets/images.ts';
import { concatAll, getOrInsert, lazy } from '../base/collections.ts';
import type { Problems } from '../base/problems.ts';
import { outputFileOf, urlOf } from '../base/url-paths.ts';
import type { Feature, FeatureContext } from '../features/feature.ts';
import { bytesOf, type Content, copyRoute, type Route } from '../features/route.ts';
import type { Sources } from '../load/sources.ts';
import { createRelativizer } from '../render/relative.ts';
import { Renderer } from '../render/renderer.ts';
import type { SourceFile } from '../source/files/read.ts';
import { isPhoto, withoutLocation } from '../source/images/location.ts';
import { formatOfOutput } from '../theme/formats.ts';
import { isShared } from '../tree/building/attachments.ts';
import { NONE } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { publishedPathOf } from '../tree/links/lookups.ts';
import { AssetRoutes, isNamedByHash } from './asset-routes.ts';
import { EffectsCollector } from './effects-collector.ts';
import { FeatureFolders } from './feature-folders.ts';
import { PageOutputRoutes } from './page-output-routes.ts';
import { PageRoute } from './page-route.ts';
import { checkPublishedTables } from './published-tables.ts';
import { RouteClaims } from './route-claims.ts';
import { runSteps, type SliceRunner, type Steps } from './steps.ts';

const STARTED_AHEAD = 64;
const LATER_PAGE = /^(.*\/|)page\/([2-9]|[1-9]\d{1,8})\/index\.html$/;

/** Is called with each file of the site in turn. */
export type Receiver = (file: string, content: Content, route: Route) => void | Promise<void>;

/** Every URL of a snapshot, with a function for its content. `build`, `serve` and `host` all answer from this. */
export class RouteTable {
  readonly renderer: Renderer;
  readonly effects: EffectsCollector;
  readonly folders: FeatureFolders;
  readonly #tree: Tree;
  readonly #sources: Sources;
  readonly #problems: Problems;
  readonly #claims: RouteClaims;
  readonly #assets: AssetRoutes;
  readonly #outputs: PageOutputRoutes;
  /** Renders every page once, only for its effects. Other work goes on between the pages. */
  readonly renderPages = lazy(async () => {
    await runSteps(this.#render(this.#earlyRoutes(), () => nextTurn()));
    this.effects.checkDeferredLinks();
  });

  constructor(tree: Tree, sources: Sources, features: readonly Feature[], problems: Problems) {
    const { config } = tree;
    const claims = new RouteClaims(problems);
    const renderer = new Renderer(tree, sources, problems, features);
    const effects = new EffectsCollector(tree, renderer, problems);
    const relativize = config.relative ? createRelativizer(config.basePath, (file) => claims.routes.has(file)) : null;
    const site: FeatureContext = {
      tree,
      trees: tree.trees.filter(({ hasPages }) => hasPages || tree.trees.length === 1),
      nodes: renderer.nodes,
      problems,
      relativize,
      renderText: (...call) => effects.take(renderer.renderText(...call)),
      withImages: (html) => {
        renderer.printedUrls.addResizedImages(() => [html], effects.used);
        return html;
      },
      routeAt: (file) => claims.routes.get(file),
      isPublished: (entry) =>
        entry.stem !== null || claims.routes.get(outputFileOf(entry.address.path))?.entry === entry,
    };
    this.renderer = renderer;
    this.effects = effects;
    this.#tree = tree;
    this.#sources = sources;
    this.#problems = problems;
    this.#claims = claims;
    this.#assets = new AssetRoutes(tree, renderer.assets, sources, effects.used, relativize);
    this.#outputs = new PageOutputRoutes(site, sources, {
      renderer,
      effects,
      claims,
      renderPages: this.renderPages,
      contentOf: (file) => this.#find(file),
    });
    this.folders = new FeatureFolders(features, site);

    const tools = { renderPage: effects.renderPage.bind(effects), relativize };
    const pages = concatAll(site.trees.map(({ allPages }) => allPages)).map((entry) => new PageRoute(entry, tools));
    // The first feature has the themes' files, which take precedence over the pages and assets that gen supplies.
    const [ofThemes = [], ...others] = features.map((feature) => feature.routes?.(site) ?? []);
    const routes = concatAll<Route>([ofThemes, pages, this.#copiedRoutes(), this.#assets.known, ...others]);
    for (const route of routes) if (!route.isFallback) claims.claim(route);
    for (const route of routes) if (route.isFallback) claims.claim(route);
    for (const feature of features) for (const route of feature.laterRoutes?.(site) ?? []) claims.claim(route);
    claims.checkAgainstDisks();
  }

  /** The routes of what is published as it is: `static/`, attachments, and the files that scripts add. */
  #copiedRoutes(): Route[] {
    const { trees, config } = this.#tree;
    const { printedUrls } = this.renderer;
    const attachments = trees.flatMap((tree) =>
      tree.files.filter(({ type, file }) => type === 'asset' && !isShared(tree, file as SourceFile)),
    );
    const added = trees
      .flatMap(({ records }) => records.addedFiles)
      .map(({ path, content, place }): Route => {
        const withUsedFiles = (): Content => {
          const format = formatOfOutput(outputFileOf(path));
          printedUrls.addDataFiles(content.toString(), format, urlOf(config.basePath, path), this.effects.used);
          printedUrls.addResizedImages(() => [content], this.effects.used);
          return content;
        };
        return { file: outputFileOf(path), place: () => place, content: withUsedFiles };
      });
    return [
      ...this.#sources.staticFiles.map((file) => copyRoute(file.path, file)),
      ...attachments.map(({ address, file }) => copyRoute(outputFileOf(address.path), file as SourceFile)),
      ...added,
    ];
  }

  #linkedRoute(path: string, file: SourceFile): Route {
    return { ...copyRoute(outputFileOf(path), file), isFallback: file.location === '' };
  }

  /** How many routes are known before any page is rendered. */
  get size(): number {
    return this.#claims.routes.size;
  }

  /** The route of a later page of a list, which may be past its end. */
  #laterRoute(file: string): PageRoute | undefined {
    const [, folder, number] = LATER_PAGE.exec(file) ?? [];
    if (folder === undefined) return undefined;
    const first = [`${folder}index.html`, `${folder.slice(0, -1)}.html`]
      .map((each) => this.#claims.routes.get(each))
      .find(Boolean);
    return first instanceof PageRoute ? first.page(Number(number)) : undefined;
  }

  async #laterPage(file: string): Promise<Content | null> {
    const route = this.#laterRoute(file);
    if (!route) return null;
    const html = await route.content();
    return route.number <= route.total ? html : null;
  }

  #claimedRoute(file: string): Route | undefined {
    return this.#claims.routes.get(publishedPathOf(this.#tree, `/${file}`).slice(1));
  }

  /** The route of a page, or of any other file that is known before rendering. */
  routeAt(file: string): Route | undefined {
    return this.#claimedRoute(file) ?? this.#laterRoute(file);
  }

  /** The content of one output file, made without the rest of the site. Null if there is no such file. */
  async contentOf(file: string): Promise<Content | null> {
    const content = (await this.#find(file)) ?? (await this.#outputs.find(file));
    return content === null ? null : this.#asPublished(file, content);
  }

  async #find(file: string): Promise<Content | null> {
    const route = this.#claimedRoute(file);
    if (route) return this.#assets.isRefused(route) ? null : route.content();
    if (this.folders.has(file)) return this.folders.contentOf(file);
    const find = (): Route | undefined => {
      const linked = this.effects.used.linkedFiles.get(`/${file}`);
      return linked ? this.#linkedRoute(`/${file}`, linked) : this.#assets.generatedAt(file);
    };
    // A browser may ask for such a file before the page that uses it has been rendered, as after a stylesheet swap.
    const mayBeUsed =
      isNamedByHash(file) || file.startsWith('assets/built-in/') || this.renderer.printedUrls.isDataFile(`/${file}`);
    if (mayBeUsed && !find()) await this.renderPages();
    return find()?.content() ?? this.#laterPage(file);
  }

  /** The routes that are only known once the others have been rendered. */
  #lateRoutes(): Route[] {
    const attachments = new Set(this.#sources.records.attachments);
    const linked = [...this.effects.used.linkedFiles].filter(([, file]) => !attachments.has(file));
    const routes = linked.map(([path, file]) => this.#linkedRoute(path, file));
    return [
      ...this.#assets.wanted().filter((route) => this.#claims.routes.get(route.file) === route),
      ...[...routes, ...this.#assets.generated()].filter((route) => this.#claims.claim(route)),
    ];
  }

  #earlyRoutes(): Route[] {
    return [...this.#claims.routes.values()].filter((route) => !this.#assets.isOptional(route));
  }

  /** Every way to publish a photo passes through here. A resized one has no metadata. */
  #asPublished(file: string, content: Content): Content {
    const isOriginal = this.#tree.config.removesLocation && isPhoto(file) && !`/${file}`.startsWith(RESIZED_FOLDER);
    return (isOriginal && withoutLocation(bytesOf(content))) || content;
  }

  *#render(routes: Route[], receive: Receiver, claim = (_later: Route): boolean => true): Steps {
    const started = new Map<Route, Content | Promise<Content>>();
    const start = (route: Route): Promise<Content> => {
      const content = (async () => route.content())();
      // Waiting for a promise ends a slice, so one that has resolved is replaced by its value.
      content.then((value) => started.has(route) && started.set(route, value)).catch(() => {});
      return content;
    };
    for (const [index, route] of routes.entries()) {
      for (const next of route.isSlow ? routes.slice(index, index + STARTED_AHEAD) : NONE) {
        if (next.isSlow) getOrInsert(started, next, () => start(next));
      }
      let content: Content | Promise<Content>;
      try {
        content = started.get(route) ?? route.content();
        if (content instanceof Promise) content = (yield content) as Content;
        content = this.#asPublished(route.file, content);
      } catch (thrown) {
        this.#problems.absorb(thrown);
        continue;
      } finally {
        started.delete(route);
      }
      yield receive(route.file, content, route) ?? undefined;
      if (!(route instanceof PageRoute) || route.number > 1) continue;
      for (let number = 2; number <= route.total; number++) {
        const later = route.page(number);
        if (claim(later)) routes.push(later);
      }
    }
  }

  /** Passes every file of the site to a receiver, once, but for the features' folders. A route that fails is reported. */
  async renderWithoutFolders(receive: Receiver, runSlice?: SliceRunner): Promise<void> {
    const run = (steps: Steps): Promise<void> => runSteps(steps, { runSlice });
    await run(this.#render(this.#earlyRoutes(), receive, (later) => this.#claims.claim(later)));
    for (const routes of this.#outputs.batches()) await run(this.#render(routes, receive));
    this.effects.checkDeferredLinks();
    await run(this.#render(this.#lateRoutes(), receive));
    checkPublishedTables(this.#tree, this.#sources.tables.used, this.effects.used, this.#problems);
    this.#sources.imageStore.finish();
    this.#sources.markdownCache.prune();
  }

  /** Passes the files of the features' folders to a receiver. It is called after `renderWithoutFolders`. */
  async renderFolders(receive: Receiver, runSlice?: SliceRunner): Promise<void> {
    const routes = await this.folders.routes();
    const isFree = (route: Route): boolean => !this.#claims.routes.has(route.file) || this.#claims.claim(route);
    await runSteps(this.#render(routes.filter(isFree), receive), { runSlice });
  }
}
