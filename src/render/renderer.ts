import { Assets } from '../assets/assets.ts';
import type { ImageStore } from '../assets/image-store.ts';
import { Images } from '../assets/images.ts';
import { sizeOfSvgText } from '../assets/svg/size.ts';
import { type Chunks, textOfChunks } from '../base/chunks.ts';
import { getOrInsert, lazy } from '../base/collections.ts';
import { fileNameOf } from '../base/locations.ts';
import { messageFields, msg } from '../base/messages.ts';
import { at, messageOf, type Place, type Problems, SiteError } from '../base/problems.ts';
import { encodePath, pagedPath, urlOf } from '../base/url-paths.ts';
import type { ResultCache } from '../source/files/result-cache.ts';
import type { TableReader } from '../source/files/table-reader.ts';
import type { ImageSize } from '../source/images/image-size.ts';
import { containsText } from '../theme/analysis.ts';
import { type Format, formatOfPageOutput } from '../theme/formats.ts';
import { checkForForeignTags, checkForLostContent } from '../theme/theme-checks.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';
import type { Entry } from '../tree/core/entry.ts';
import { RECORD_KIND } from '../tree/core/public-names.ts';
import type { Declarations, Tree } from '../tree/core/tree.ts';
import { publishedInSite } from '../tree/links/lookups.ts';
import { Nodes } from '../tree/nodes.ts';
import type { IncludeReader } from '../tree/texts/included-files.ts';
import { checkTheme, type ThemeReport } from './checker/check-theme.ts';
import { withContentAssets } from './content-assets.ts';
import { Effects, type Rendered } from './effects.ts';
import { layoutOf } from './layouts.ts';
import { PageContent, renderMarkdown } from './page-content.ts';
import type { CallValues, PrintTools } from './print.ts';
import { PrintedUrls } from './printed-urls.ts';
import {
  type LogListener,
  RenderCache,
  type RenderContext,
  RenderState,
  STATE,
  TemplateError,
} from './render-state.ts';
import { createRuntime, endlessPartial } from './runtime.ts';
import { classNamesOf } from './site-classes.ts';
import { Trace, type TracedPage } from './trace.ts';
import { expandMarkers } from './values.ts';

/** What rendering reads besides the tree. */
export interface RenderSources {
  theme: ThemeFiles;
  imageStore: ImageStore;
  /** The results of `toMarkdown`. */
  markdownCache: ResultCache;
  tables: TableReader;
  readIncluded: IncludeReader;
  onLog?: LogListener;
}

/** A rendered page. Its Markdown is kept apart until the layout has been minified. */
export interface RenderedPage {
  layout: string;
  pieces: readonly Chunks[];
  /** How many pages its paginated lists have. */
  total: number;
}

/** A page output whose size a template has read. `size` is unset while its own template runs. */
interface MeasuredOutput {
  size?: ImageSize | null;
  /** Kept until the output is published, so that it is rendered once. */
  rendered?: Rendered<string>;
}

const PRINTED_OBJECT = '[object Object]';
const PRINTED_OBJECT_MESSAGE = `a map of values, such as "data" or an item of "toc", is printed as ${PRINTED_OBJECT}. Print one of its keys, or use "json".`;

/** Renders the templates of one snapshot, in all its languages. Each method returns its effects with its output. */
export class Renderer {
  readonly nodes: Nodes;
  readonly assets: Assets;
  readonly printedUrls: PrintedUrls;
  readonly #tree: Tree;
  readonly #theme: ThemeFiles;
  readonly #content: PageContent;
  readonly #site: RenderContext;
  readonly #runtime = lazy(() => createRuntime(this.#theme));
  readonly #tracedRuntime = lazy(() => createRuntime(this.#theme, true));

  readonly #measured = new Map<Entry, MeasuredOutput>();
  /** How often a size was read while its template was still running. */
  #unknownSizes = 0;
  /** In a preview, the templates that the text of each page has called. */
  readonly #called = new Map<Entry, Set<TemplateFile>>();

  /** `problems` receives what is wrong with files that are read on first use: assets, images, data files and texts. */
  constructor(tree: Tree, sources: RenderSources, problems: Problems, features: readonly Declarations[] = []) {
    const { config, leftOut } = tree;
    const { theme, imageStore, markdownCache, tables, readIncluded, onLog } = sources;
    const images = new Images(imageStore, config, problems);
    const toolsFor = (effects: Effects, site = this.#site): PrintTools => this.#toolsFor(effects, site);
    this.#tree = tree;
    this.#theme = theme;
    const outputSizeOf = (output: Entry): ImageSize | null => this.#sizeOfOutput(output);
    this.#content = new PageContent({ images, tables, features, problems, toolsFor, outputSizeOf });
    this.nodes = new Nodes(this.#content, problems);
    this.printedUrls = new PrintedUrls(tree, imageStore);
    this.assets = new Assets(theme.assets, {
      config,
      problems,
      leftOut,
      isInTemplates: (name) => theme.templates.some((file) => !file.isBuiltIn && containsText(file, name)),
      isPublished: (path) => publishedInSite(tree, path) !== undefined,
      classNames: lazy(() => classNamesOf(tree, theme)),
    });
    this.#site = {
      nodes: this.nodes,
      assets: this.assets,
      images,
      printedUrls: this.printedUrls,
      cache: new RenderCache(),
      blocksOf: (page, part) => this.#content.blocksOf(page, part),
      markdownCache,
      onLog,
      renderMarkdown(page, markdown, state, line) {
        const where = { page, log: state.linkLog(), place: state.placeOf(line) };
        return renderMarkdown(markdown, where, readIncluded, toolsFor(state.effects, state.site));
      },
    };
  }

  /** Reports what is wrong with the site's templates, whether or not a page uses them. */
  checkTemplates(problems: Problems): ThemeReport {
    const { layouts, partials, components, outputs, pageOutputs } = this.#theme;
    checkForLostContent(this.#theme, problems);
    for (const file of [layouts, partials, components].flatMap((files) => [...files.values()]))
      if (!file.isBuiltIn) checkForForeignTags(file, problems);
    for (const file of [layouts, partials, components, outputs, pageOutputs].flatMap((files) => [...files.values()])) {
      try {
        if (!file.isBuiltIn) this.#runtime().templateOf(file);
      } catch (thrown) {
        problems.absorb(thrown);
      }
    }
    const site = { tree: this.#tree, nodes: this.nodes, assets: this.assets };
    const report = checkTheme(this.#theme, site, (file) => this.#runtime().vocabularyOf(file));
    for (const hint of report.hints) problems.predict(hint);
    return report;
  }

  #toolsFor(effects: Effects, site: RenderContext): PrintTools {
    return {
      images: site.images,
      trace: site.trace,
      renderCall: (page, name, values, place) =>
        this.#renderCall(this.#start(page, 1, effects, site), name, values, place),
    };
  }

  #start(entry: Entry, number = 1, effects = new Effects(), site = this.#site): RenderState {
    const { basePath, origin } = entry.tree.config;
    const url = number === 1 ? entry.address.url : urlOf(basePath, pagedPath(entry.address.path, number));
    const paging = { number, total: 1, url, permalink: (origin ?? '') + url, [RECORD_KIND]: '@paging' };
    return new RenderState(site, entry, paging, effects);
  }

  /** A state that shares no cached block or problem with the snapshot, for output that is only looked at. */
  #startDryRun(entry: Entry, number = 1): RenderState {
    return this.#start(entry, number, new Effects(), { ...this.#site, cache: new RenderCache() });
  }

  #call(file: TemplateFile, state: RenderState, values?: object): string {
    const { entry, paging } = state;
    const { templateOf, options } = state.site.trace ? this.#tracedRuntime() : this.#runtime();
    const node = this.nodes.of(entry);
    // Every `each` copies this object, which V8 only does quickly while no key is added.
    const { meta } = entry.tree.config;
    const data = {
      root: node,
      page: node,
      meta,
      paging,
      _parent: null,
      key: null,
      index: null,
      first: null,
      last: null,
      [STATE]: state,
    };
    const runtime = { ...options };
    runtime.data = values ? Object.assign(data, values) : data;
    return templateOf(file, state.format)(node, runtime);
  }

  /** Runs a template, and turns whatever goes wrong in it into a `SiteError`. */
  #run(file: TemplateFile, state: RenderState, values?: object): string {
    try {
      const html = this.#call(file, state, values);
      if (!file.isBuiltIn && html.includes(PRINTED_OBJECT) && !state.body?.includes(PRINTED_OBJECT))
        state.effects.problems.add(
          state.problemFor('printed-object', 'warning', at(file.label), '', () => PRINTED_OBJECT_MESSAGE),
        );
      return html;
    } catch (thrown) {
      if (thrown instanceof SiteError) throw thrown;
      const { place, key, original, usage } =
        thrown instanceof TemplateError
          ? thrown
          : thrown instanceof RangeError && state.lastPartial !== ''
            ? endlessPartial(state)
            : new TemplateError(at(file.label), `cannot be rendered: ${messageOf(thrown)}`);
      throw new SiteError([state.problemFor('template-error', 'error', place, key, () => msg`${original}${usage}`)]);
    }
  }

  /** Adds the files whose URLs a template has printed to its effects, and returns its output with the Markdown in it. */
  #finish(layout: string, state: RenderState): () => Chunks {
    const { files } = state.effects;
    const chunks = lazy(() => expandMarkers(layout, state.pieces));
    this.printedUrls.addDataFiles(layout, state.format, state.url, files);
    this.printedUrls.addResizedImages(chunks, files);
    this.printedUrls.addPageOutputs(chunks, files);
    for (const asset of files.requestedAssets) {
      // A helper may have changed the rest of the URL.
      const name = encodePath(fileNameOf(asset.name));
      if (layout.includes(name) || chunks().some((chunk) => chunk.includes(name))) files.linkedAssets.add(asset);
    }
    return chunks;
  }

  #attempt<Output>({ effects }: RenderState, render: () => Output): Rendered<Output> {
    try {
      return { output: render(), effects };
    } catch (thrown) {
      if (!(thrown instanceof SiteError)) throw thrown;
      for (const problem of thrown.problems) effects.problems.add(problem);
      return { output: null, effects };
    }
  }

  #renderCall(state: RenderState, name: string, call: CallValues, place: Place): string | null {
    const file = this.#theme.components.get(name) as TemplateFile;
    state.callPlace = place;
    if (state.entry.tree.config.isPreview)
      state.templates = getOrInsert(this.#called, state.entry, () => new Set()).add(file);
    const slots = Object.fromEntries(Object.entries(call.slots).map(([slot, html]) => [slot, state.html(html)]));
    const values = { ...call, body: state.html(call.body), title: state.html(call.title), slots };
    try {
      const html = file.isBuiltIn ? this.#call(file, state, values) : this.#run(file, state, values);
      for (const [block, added] of state.blocks ?? []) {
        const text = textOfChunks(this.#finish(added, state)());
        state.effects.blocks.set(`${block} ${text}`, { name: block, html: text });
      }
      return textOfChunks(this.#finish(html, state)());
    } catch (thrown) {
      if (!(thrown instanceof TemplateError)) throw thrown;
      const message = msg`this call of "${call.name}" is shown as plain text because its arguments are not valid: ${thrown.original}`;
      state.effects.problems.add({ code: 'invalid-call', severity: 'warning', ...place, ...messageFields(message) });
      return null;
    }
  }

  #renderPage(state: RenderState): Rendered<RenderedPage> {
    return this.#attempt(state, () => {
      const [own, base] = [layoutOf(state, this.#theme), this.#theme.layouts.get('base') as TemplateFile];
      state.templates?.add(own).add(base);
      state.body = this.#run(own, state);
      const ofText = state.paging.number === 1 ? this.#content.effectsOf(state.entry) : null;
      // The problems of its text only count if something reads the text.
      if (ofText) state.effects.add({ ...ofText, problems: new Set() });
      state.fillBlocks();
      const bare = this.#run(base, state);
      const layout = withContentAssets(bare, this.#finish(bare, state)(), state);
      return { layout, pieces: state.pieces, total: state.paging.total };
    });
  }

  #renderAlone(file: TemplateFile, state: RenderState): Rendered<string> {
    return this.#attempt(state, () => textOfChunks(this.#finish(this.#run(file, state), state)()));
  }

  #renderOutput({ outputName, address }: Entry, state: RenderState): Rendered<string> {
    const [name, format] = [outputName as string, formatOfPageOutput(outputName as string)];
    Object.assign(state, { format, url: address.url, isOnSite: format === 'html' });
    const render = (): Rendered<string> => this.#renderAlone(this.#theme.pageOutputs.get(name) as TemplateFile, state);
    const first = render();
    // A block in the head comes before the pages whose components fill it, so they need a second pass.
    const hasBlocks = state.isOnSite && first.effects.blocks.size > 0;
    if (hasBlocks) {
      state.blocks = null;
      state.fillBlocks();
    }
    const { output, effects } = hasBlocks ? render() : first;
    return { output: output && state.isOnSite ? withContentAssets(output, [output], state) : output, effects };
  }

  #sizeOfOutput(output: Entry): ImageSize | null {
    const known = this.#measured.get(output);
    if (known && known.size === undefined) this.#unknownSizes++;
    if (known) return known.size ?? null;
    const [measured, unknownSizes]: [MeasuredOutput, number] = [{}, this.#unknownSizes];
    this.#measured.set(output, measured);
    const rendered = this.renderOutput(output);
    // A template that asked for its own size got none, and must run again.
    if (this.#unknownSizes === unknownSizes) measured.rendered = rendered;
    measured.size = sizeOfSvgText(rendered.output ?? '');
    return measured.size;
  }

  /** Renders the template of a page output. For an image, the result is SVG. */
  renderOutput(output: Entry): Rendered<string> {
    const measured = this.#measured.get(output);
    const rendered = measured?.rendered ?? this.#renderOutput(output, this.#start(output.parent as Entry));
    delete measured?.rendered;
    return rendered;
  }

  /** Renders a page, or a later page of its paginated lists. */
  renderPage(entry: Entry, number = 1): Rendered<RenderedPage> {
    return this.#renderPage(this.#start(entry, number));
  }

  /** Renders one template for a page, without `base`. `url` is where the result is published, if it is. */
  renderText(file: TemplateFile, entry: Entry, format: Format, url = ''): Rendered<string> {
    return this.#renderAlone(file, Object.assign(this.#start(entry), { format, url }));
  }

  /** Renders a piece of template for a node. */
  evaluate(source: string, entry: Entry): Rendered<string> {
    return this.#renderAlone({ label: 'template', source, isBuiltIn: false }, this.#startDryRun(entry));
  }

  /** Renders a page only to look at it. `templates` are those that ran, in order, up to any error. */
  dryRun(entry: Entry, number = 1): { templates: TemplateFile[]; effects: Effects } {
    const templates = new Set<TemplateFile>();
    const { effects } = this.#renderPage(Object.assign(this.#startDryRun(entry, number), { templates }));
    for (const problem of this.#content.effectsOf(entry)?.problems ?? []) effects.problems.add(problem);
    return { templates: [...new Set([...templates, ...(this.#called.get(entry) ?? [])])], effects };
  }

  /** Renders a page again, or with `output` that template for it, and finds where each element came from. */
  trace(entry: Entry, number: number, output?: TemplateFile): TracedPage | null {
    const [trace, texts] = [new Trace(), new Map<string, string>()];
    const site: RenderContext = {
      ...this.#site,
      cache: new RenderCache(),
      trace,
      tracedTextOf: (page, part) =>
        getOrInsert(texts, `${part} ${page.address.path}`, () =>
          this.#content.tracedTextOf(page, part, this.#toolsFor(new Effects(), site)),
        ),
    };
    const state = this.#start(entry, number, new Effects(), site);
    const html = output ? this.#renderAlone(output, state).output : this.#renderPage(state).output?.layout;
    return typeof html === 'string' ? trace.finish(html) : null;
  }
}
