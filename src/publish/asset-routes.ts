import type { Asset, Assets } from '../assets/assets.ts';
import { isSource, languageOf } from '../assets/jobs.ts';
import { fileNameOf } from '../base/locations.ts';
import { at } from '../base/problems.ts';
import { isExternal, withBasePath } from '../base/url-paths.ts';
import type { Content, Route } from '../features/route.ts';
import { rewriteCssUrls } from '../markdown/html/css-urls.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { Relativizer } from './relative.ts';

/** The routes under `/assets/`. Some are always published, and the others once a template has asked for them. */
export class AssetRoutes {
  /** The site's own files, and a place for each that may be asked for. */
  readonly known: Route[];
  readonly #tree: Tree;
  readonly #assets: Assets;
  readonly #relativize: Relativizer | null;
  readonly #optional = new Map<Route, string>();

  constructor(tree: Tree, assets: Assets, { templates }: ThemeFiles, relativize: Relativizer | null) {
    this.#tree = tree;
    this.#assets = assets;
    this.#relativize = relativize;
    this.known = [...assets.files].map(([name, { file, isBuiltIn }]) => {
      const content = (): Content =>
        this.#contentOf(name, isSource(name) ? null : assets.get(assets.sourceOf(name) ?? name)) ?? file;
      const route = { file: `assets/${name}`, isFallback: isBuiltIn, place: () => at(file.label), content };
      const isNamed = (): boolean =>
        templates.some((template) => !template.isBuiltIn && template.source.includes(`assets/${name}`));
      if ((isBuiltIn && !isNamed()) || tree.withheldAssets.has(name) || isSource(name)) this.#optional.set(route, name);
      return route;
    });
  }

  #contentOf(name: string, asset: Asset | null): Content | undefined {
    if (typeof asset?.content !== 'string' || languageOf(name) !== 'css') return asset?.content;
    // A style sheet cannot call `href`, so its root URLs get the base path here.
    return rewriteCssUrls(asset.content, (url) => {
      if (!url.startsWith('/') || isExternal(url)) return url;
      const hosted = withBasePath(this.#tree.config.basePath, url);
      return this.#relativize?.(hosted, `assets/${name}`) ?? hosted;
    });
  }

  #routeOf(name: string, content: Route['content']): Route {
    return { file: `assets/${name}`, place: () => at(`/assets/${name}`), content };
  }

  /** Whether only rendering can tell if a route is published. */
  isOptional(route: Route): boolean {
    return this.#optional.has(route);
  }

  /** Whether such a route is published, by all that has been rendered. Sass and TypeScript are until they are compiled. */
  isWanted(route: Route): boolean {
    const name = this.#optional.get(route) ?? '';
    const isPlainSource = isSource(name) && !this.#assets.consumed.has(name) && !this.#tree.withheldAssets.has(name);
    return isPlainSource || this.#assets.used.has(name);
  }

  /** Whether a preview must refuse a route. It answers for a built-in asset before any page has asked. */
  isRefused(route: Route): boolean {
    return this.isOptional(route) && !route.isFallback && !this.isWanted(route);
  }

  /** The route of what some Sass or TypeScript compiles to, for a browser that asks before any page has. */
  compiledAt(file: string): Route | undefined {
    const name = file.slice('assets/'.length);
    const source = file.startsWith('assets/') ? this.#assets.sourceOf(name) : undefined;
    return source === undefined || this.#tree.withheldAssets.has(source)
      ? undefined
      : this.#routeOf(name, () => this.#contentOf(name, this.#assets.get(source)) ?? '');
  }

  /** What rendering has made: compiled assets, the files that they bring along, and resized pictures. */
  made(): Route[] {
    const { files, used, bundled } = this.#assets;
    const { resized, records } = this.#tree;
    return [
      ...[...used]
        .filter(([name]) => !files.has(name))
        .map(([name, asset]) => this.#routeOf(name, () => this.#contentOf(name, asset) ?? '')),
      ...[...bundled].map(([name, bytes]) => this.#routeOf(name, () => bytes)),
      ...[...resized].map(([path, picture]) => ({
        ...this.#routeOf(path.slice('/assets/'.length), () => records.pictures.make(fileNameOf(path), picture)),
        isSlow: true,
      })),
    ];
  }
}

/** Whether an output file's name holds the hash of its content, so that it never changes. */
export function isNamedByHash(file: string): boolean {
  return /^assets\/(?:embedded\/|resized\/[\da-f]{16}-|bundled\/.*-\w{8}\.\w+$)/.test(file);
}
