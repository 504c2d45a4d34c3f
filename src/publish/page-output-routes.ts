import { posix } from 'node:path';
import { imageUrlsIn, mayHaveImages } from '../assets/svg/rasterize.ts';
import { sizeOfSvgText } from '../assets/svg/size.ts';
import { lazy } from '../base/collections.ts';
import { at, failure, type Note, type Problem, SiteError } from '../base/problems.ts';
import { decodePath, isExternal, splitUrl, withBasePath, withoutOrigin } from '../base/url-paths.ts';
import type { FeatureContext } from '../features/feature.ts';
import { bytesOf, type Content, type Route } from '../features/route.ts';
import { finishOutput, xmlError } from '../features/theme-outputs.ts';
import type { Sources } from '../load/sources.ts';
import { decodeEntities } from '../markdown/html/html-text.ts';
import { escapeXml } from '../markdown/html/xml.ts';
import type { Renderer } from '../render/renderer.ts';
import { formatOfOutput, rasterFormatOf } from '../theme/formats.ts';
import type { TemplateFile } from '../theme/theme-files.ts';
import { type Entry, labelOfEntry } from '../tree/core/entry.ts';
import { pageOutputAt } from '../tree/links/page-outputs.ts';
import type { EffectsCollector } from './effects-collector.ts';
import { withNoindex } from './page-route.ts';
import { type RouteClaims, urlOfFile } from './route-claims.ts';

/** Such as `&middot;`, which XML does not have. */
const HTML_ENTITY = /&(?!amp;|lt;|gt;|quot;|apos;)[a-z]\w+;/gi;
const NO_SIZE =
  'this template must output an SVG with a size. Start the template with <svg width="1200" height="630">.';

/** What the routes of page outputs need from the route table. */
export interface OutputTools {
  renderer: Renderer;
  effects: EffectsCollector;
  claims: RouteClaims;
  /** Renders every page once, for its effects. */
  renderPages(): Promise<void>;
  /** The content of an output file. */
  contentOf(file: string): Promise<Content | null>;
}

/** Makes the routes of the files that `templates/page-outputs/` puts beside pages. */
export class PageOutputRoutes {
  readonly #site: FeatureContext;
  readonly #sources: Sources;
  readonly #tools: OutputTools;
  #lastImage = Promise.resolve();
  readonly #fonts = lazy(() => this.#sources.theme.fonts.map((file) => this.#sources.imageStore.fontDataOf(file)));

  constructor(site: FeatureContext, sources: Sources, tools: OutputTools) {
    this.#site = site;
    this.#sources = sources;
    this.#tools = tools;
  }

  #templateOf({ outputName }: Entry): TemplateFile {
    return this.#sources.theme.pageOutputs.get(outputName as string) as TemplateFile;
  }

  /** What may depend on the page is reported at the first page that has it, and anything else at the template. */
  #problemOf(output: Entry, { code, severity, message }: Omit<Note, 'line'>): Problem {
    const dependsOnPage = code === 'missing-glyph' || code === 'missing-image' || severity === 'hint';
    if (!dependsOnPage) return { code, severity, ...at(this.#templateOf(output).label), message };
    const inOutput = `in ${output.outputName}, ${message}`;
    return { code, severity, ...(output.parent as Entry).place, message: inOutput, kind: inOutput };
  }

  /** Throws a `SiteError` if the template fails. */
  #render(output: Entry): string {
    const rendered = this.#tools.renderer.renderOutput(output);
    // An image contains the images that it shows.
    if (rasterFormatOf(output.address.path)) rendered.effects.files.resizedImages.clear();
    return this.#tools.effects.take(rendered);
  }

  async #imagesIn(svg: string, output: Entry): Promise<Map<string, Buffer>> {
    const { origin, basePath } = output.tree.config;
    const images = new Map<string, Buffer>();
    for (const url of imageUrlsIn(svg)) {
      const { path } = splitUrl(withoutOrigin(url, origin));
      const hosted = withBasePath(basePath, posix.resolve(posix.dirname(output.address.url), path));
      const file = decodePath(hosted.slice(basePath.length));
      // An image that showed a page output could show itself.
      const isRefused = isExternal(path) || this.#tools.claims.routes.get(file)?.isPageOutput;
      const content = isRefused ? null : await this.#tools.contentOf(file);
      if (content !== null) images.set(url, bytesOf(content));
      else {
        const cause = isExternal(path) ? 'is on another host' : 'matches no file';
        const message = `the image "${url}" ${cause}, so it is left out. Use the URL of an image in this site.`;
        this.#site.problems.add(this.#problemOf(output, { code: 'missing-image', severity: 'warning', message }));
      }
    }
    return images;
  }

  async #imageOf(output: Entry, format: 'png' | 'jpeg'): Promise<Buffer> {
    const svg = this.#render(output)
      .trim()
      .replace(HTML_ENTITY, (entity) => escapeXml(decodeEntities(entity)));
    const check = lazy(() => {
      const error = sizeOfSvgText(svg) ? xmlError(svg) : NO_SIZE;
      if (error !== null) throw failure('invalid-output', at(this.#templateOf(output).label), error);
    });
    if (mayHaveImages(svg)) check();
    const images = mayHaveImages(svg) ? await this.#imagesIn(svg, output) : new Map<string, Buffer>();
    // Images are made in parallel, but report in order, so that each build prints the same problems.
    const raster = this.#sources.imageStore.rasterize({ svg, format, fonts: this.#fonts(), images }, check);
    const earlier = this.#lastImage;
    this.#lastImage = Promise.allSettled([earlier, raster]).then(() => {});
    const [{ bytes, notes }] = await Promise.all([raster, earlier]);
    const problems = notes.map((note) => this.#problemOf(output, note));
    if (!bytes) throw new SiteError(problems);
    this.#site.problems.addAll(problems);
    return bytes;
  }

  #textOf(output: Entry, file: string): string {
    const text = finishOutput(this.#render(output), file, this.#templateOf(output), this.#site);
    return formatOfOutput(file) === 'html' && output.parent?.facts.visibility.isNoindex ? withNoindex(text) : text;
  }

  #routeOf(output: Entry): Route {
    const { origin, metaLabel } = this.#site.tree.config;
    if (origin === null && /\.(?:png|jpe?g|md)$/i.test(output.address.path)) {
      const message =
        'the site has no "url", but social cards and Markdown copies need absolute URLs. Set "url: https://example.com".';
      this.#site.problems.hint('missing-site-url', at(metaLabel ?? 'meta.yaml'), message);
    }
    const [file, format] = [output.address.path.slice(1), rasterFormatOf(output.address.path)];
    return {
      file,
      isPageOutput: true,
      isSlow: format !== null,
      place: () => at(this.#templateOf(output).label),
      content: () => (format ? this.#imageOf(output, format) : this.#textOf(output, file)),
    };
  }

  /** Reports an output whose URL is taken. A site's own `llms.txt` is meant to replace the built-in one. */
  #reportConflict(output: Entry, owner: Route): void {
    const page = output.parent as Entry;
    if (this.#templateOf(output).isBuiltIn && page.parent === null && output.outputName === 'llms.txt') return;
    const message = `this file has the URL ${urlOfFile(owner.file)}, so the ${output.outputName} of ${labelOfEntry(page)} is not published. Rename this file or the output template.`;
    this.#site.problems.warn('url-conflict', owner.place(), message);
  }

  /** The routes of the outputs whose URLs have been printed. Render each batch before the next, as it may print more. */
  *batches(): Generator<Route[]> {
    const { claims, effects } = this.#tools;
    for (let done = 0; done < effects.used.linkedOutputs.size; ) {
      const outputs = [...effects.used.linkedOutputs].slice(done);
      done += outputs.length;
      yield outputs.flatMap((output) => {
        const route = this.#routeOf(output);
        const owner = claims.obstacleTo(route.file);
        if (owner) this.#reportConflict(output, owner);
        return !owner && claims.claim(route) ? route : [];
      });
    }
  }

  /** One output, for the preview. Null unless something prints its URL. That is usually its page, which is tried first. */
  async find(file: string): Promise<Content | null> {
    const output = pageOutputAt(this.#site.tree, `/${file}`);
    if (!output) return null;
    const [{ renderer, renderPages }, { used }] = [this.#tools, this.#tools.effects];
    const isPrinted = (): boolean => used.linkedOutputs.has(output);
    if (!isPrinted()) used.add(renderer.renderPage(output.parent as Entry).effects.files);
    if (!isPrinted()) await renderPages();
    // The set grows during this loop, as one output may print the URL of another.
    for (const other of used.linkedOutputs) {
      if (isPrinted()) break;
      if (!rasterFormatOf(other.address.path)) used.add(renderer.renderOutput(other).effects.files);
    }
    return isPrinted() ? this.#routeOf(output).content() : null;
  }
}
