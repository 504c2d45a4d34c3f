import type { Asset, Assets } from '../assets/assets.ts';
import type { ImageStore } from '../assets/image-store.ts';
import { RESIZED_FOLDER } from '../assets/images.ts';
import { isSource, languageOf } from '../assets/jobs.ts';
import { at } from '../base/problems.ts';
import { isExternal, withBasePath } from '../base/url-paths.ts';
import type { Content, Route } from '../features/route.ts';
import type { Sources } from '../load/sources.ts';
import { rewriteCssUrls } from '../markdown/html/css-urls.ts';
import { isContentAsset } from '../render/content-assets.ts';
import type { UsedFiles } from '../render/effects.ts';
import type { Relativizer } from '../render/relative.ts';
import { containsText } from '../theme/analysis.ts';
import type { Tree } from '../tree/core/tree.ts';

/** The routes under `/assets/`. Some are always published, and the others only if the output uses them. */
export class AssetRoutes {
  /** One for each file of the site's and the themes' `assets/`. */
  readonly known: Route[];
  readonly #tree: Tree;
  readonly #assets: Assets;
  readonly #images: ImageStore;
  readonly #used: UsedFiles;
  readonly #relativize: Relativizer | null;
  readonly #optional = new Map<Route, string>();
  /** The assets that the routes in `known` have returned so far. */
  readonly #served = new Set<Asset>();

  constructor(
    tree: Tree,
    assets: Assets,
    { theme, imageStore }: Sources,
    used: UsedFiles,
    relativize: Relativizer | null,
  ) {
    this.#tree = tree;
    this.#assets = assets;
    this.#images = imageStore;
    this.#used = used;
    this.#relativize = relativize;
    this.known = [...assets.files].map(([name, { file, isBuiltIn }]) => {
      const content = (): Content => {
        const all = [...used.linkedAssets].filter((asset) => asset.name === name);
        // Sass or TypeScript that a template asks for by a computed name replaces the plain file too.
        const linked = all.find(({ sources }) => sources.length > 0) ?? all[0];
        return isSource(name) ? file : this.#contentOf(linked ?? (assets.get(assets.sourceOf(name) ?? name) as Asset));
      };
      const route = { file: `assets/${name}`, isFallback: isBuiltIn, place: () => at(file.label), content };
      const isInTemplates = (): boolean =>
        theme.templates.some((each) => !each.isBuiltIn && containsText(each, route.file));
      const isOptional =
        ((isBuiltIn || isContentAsset(name)) && !isInTemplates()) || tree.withheldAssets.has(name) || isSource(name);
      if (isOptional) this.#optional.set(route, name);
      return route;
    });
  }

  #contentOf(asset: Asset): Content {
    const { name, content } = asset;
    this.#served.add(asset);
    if (typeof content !== 'string' || languageOf(name) !== 'css') return content;
    // A stylesheet cannot call `href`, so its root URLs get the base path here.
    return rewriteCssUrls(content, (url) => {
      if (!url.startsWith('/') || isExternal(url)) return url;
      const hosted = withBasePath(this.#tree.config.basePath, url);
      return this.#relativize?.(hosted, `assets/${name}`) ?? hosted;
    });
  }

  #routeOf(name: string, content: Route['content']): Route {
    return { file: `assets/${name}`, place: () => at(`/assets/${name}`), content };
  }

  /** The assets whose content is in the output, as a file or inside a page. */
  get #included(): Asset[] {
    return [...this.#served, ...this.#used.linkedAssets, ...this.#used.inlinedAssets];
  }

  /** Whether a route is only published if the rendered output uses it. */
  isOptional(route: Route): boolean {
    return this.#optional.has(route);
  }

  /** The optional routes that the output so far uses. Sass and TypeScript that was never compiled is copied. */
  wanted(): Route[] {
    const included = this.#included;
    const compiled = new Set([...included, ...this.#used.requestedAssets].flatMap(({ sources }) => sources));
    const linked = new Set(included.flatMap(({ referenced }) => referenced));
    for (const { name } of this.#used.linkedAssets) linked.add(name);
    const isUsed = (name: string): boolean =>
      linked.has(name) || (isSource(name) && !compiled.has(name) && !this.#tree.withheldAssets.has(name));
    return [...this.#optional].filter(([, name]) => isUsed(name)).map(([route]) => route);
  }

  /** Whether the preview must refuse a route. Built-in assets are served even before a page has linked them. */
  isRefused(route: Route): boolean {
    return this.isOptional(route) && !route.isFallback && !this.wanted().includes(route);
  }

  #resizedRoute(name: string): Route {
    const route = this.#routeOf(RESIZED_FOLDER.slice('/assets/'.length) + name, () => this.#images.make(name));
    return { ...route, isSlow: true };
  }

  #compiledRoutes(): Route[] {
    const compiled = [...this.#used.linkedAssets].filter(({ name }) => !this.#assets.files.has(name));
    const bundled = new Map(this.#included.flatMap((asset) => Object.entries(asset.bundled)));
    return [
      ...compiled.map((asset) => this.#routeOf(asset.name, () => this.#contentOf(asset))),
      ...[...bundled].map(([name, base64]) => this.#routeOf(name, () => Buffer.from(base64, 'base64'))),
    ];
  }

  /** The routes with no file in `assets/`: compiled assets, the files that they bundle, and resized images. */
  generated(): Route[] {
    return [...this.#compiledRoutes(), ...[...this.#used.resizedImages].map((name) => this.#resizedRoute(name))];
  }

  /** One generated route, for the preview. A browser may request a compiled asset before any page has linked it. */
  generatedAt(file: string): Route | undefined {
    if (!file.startsWith('assets/')) return undefined;
    const image = `/${file}`.slice(RESIZED_FOLDER.length);
    if (`/${file}`.startsWith(RESIZED_FOLDER) && this.#images.resized.has(image)) return this.#resizedRoute(image);
    const name = file.slice('assets/'.length);
    const source = this.#assets.sourceOf(name);
    const route = this.#compiledRoutes().find((each) => each.file === file);
    if (route || source === undefined || this.#tree.withheldAssets.has(source)) return route;
    return this.#routeOf(name, () => this.#contentOf(this.#assets.get(source) as Asset));
  }
}

/** Whether an output file's name contains the hash of its content, so that it never changes. */
export function isNamedByHash(file: string): boolean {
  return /^assets\/(?:embedded\/|resized\/[\da-f]{16}-|bundled\/.*-\w{8}\.\w+$)/.test(file);
}
