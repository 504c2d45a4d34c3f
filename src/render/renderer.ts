import { Assets } from '../assets/assets.ts';
import { type Chunks, textOfChunks } from '../base/chunks.ts';
import { getOrInsert, lazy } from '../base/collections.ts';
import { at, messageOf, type Problem, SiteError } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { pagedPath, urlOf } from '../base/url-paths.ts';
import { type Data, textOf } from '../source/fields.ts';
import type { Format } from '../theme/formats.ts';
import { checkForLostContent } from '../theme/theme-checks.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';
import type { Entry } from '../tree/core/entry.ts';
import { RECORD_KIND } from '../tree/core/public-names.ts';
import type { CallValues } from '../tree/core/records.ts';
import type { Tree } from '../tree/core/tree.ts';
import { publishedInSite } from '../tree/links/resolver.ts';
import { nodeOf } from '../tree/node.ts';
import { LinkCheck } from './link-check.ts';
import { RenderState, TemplateFault, Trial } from './render-state.ts';
import { createRuntime, endlessInclude, type Runtime } from './runtime.ts';
import { expandMarks } from './values.ts';

/** A rendered page. Its Markdown is kept apart until the layout has been minified. */
export interface Rendered {
  layout: string;
  pieces: readonly Chunks[];
  /** How many pages its paged lists run to. */
  total: number;
}

const OUTPUTS_REMEDY =
  'For a file with no layout round it, write a template such as theme/templates/outputs/feed.json.hbs.';
const PRINTED_MAP = '[object Object]';

/** Renders the pages of one snapshot. */
export class Renderer {
  readonly assets: Assets;
  readonly #tree: Tree;
  readonly #theme: ThemeFiles;
  readonly #links: LinkCheck;
  readonly #runtime: () => Runtime;
  /** In a preview, the templates that the text of each page has called. */
  readonly #called = new WeakMap<Entry, Set<TemplateFile>>();
  #state: RenderState | null = null;

  constructor(tree: Tree, theme: ThemeFiles) {
    this.#tree = tree;
    this.#theme = theme;
    const { config, problems } = tree;
    const own = theme.templates.filter(({ isBuiltIn }) => !isBuiltIn);
    const mentions = (text: string): boolean => own.some(({ source }) => source.includes(text));
    this.assets = new Assets(theme.assets, {
      config,
      problems,
      leftOut: tree.leftOut,
      mentions,
      isPublished: (path) => publishedInSite(tree, path) !== undefined,
    });
    this.#links = new LinkCheck(tree, this.assets);
    this.#runtime = lazy(() => createRuntime(theme, () => this.#state as RenderState, this.#links, problems));
  }

  /** Reports each of the site's templates that cannot be read, whether or not a page uses it. */
  checkTemplates(): void {
    checkForLostContent(this.#theme, this.#tree.problems);
    for (const file of [
      ...this.#theme.layouts.values(),
      ...this.#theme.includes.values(),
      ...this.#theme.components.values(),
      ...this.#theme.outputs.values(),
    ]) {
      try {
        if (!file.isBuiltIn) this.#runtime().templateOf(file);
      } catch (thrown) {
        this.#tree.problems.absorb(thrown);
      }
    }
  }

  /** The layout that a page asks for, if it exists. One that does not is a warning, once for each name. */
  #chosenLayout(entry: Entry): string | null {
    const { layouts } = this.#theme;
    // What a folder hands down is meant for its pages, and would hide the list of a term.
    const values = entry.taxonomy === null ? entry.data.values : (entry.page?.data ?? {});
    const name = textOf(values.layout)?.replace(/\.(?:hbs|html)$/, '');
    if (name === undefined)
      return entry.page?.isToml ? (textOf(entry.data.ownValues.type)?.toLowerCase() ?? null) : null;
    if (layouts.has(name)) return name === 'base' ? null : name;
    const key = `layout ${name}`;
    if (!this.#tree.problems.knows(key)) {
      const remedy = /^(?:false|none|nil)$/i.test(name)
        ? ` ${OUTPUTS_REMEDY}`
        : didYouMean(name, layouts.keys(), `Create theme/templates/layouts/${name}.hbs, or remove the key.`);
      const message = `there is no layout "${name}", so pages that name it get the usual one.${remedy}`;
      this.#tree.problems.add(
        { code: 'unknown-layout', severity: 'warning', ...entry.placeOfKey('layout'), message },
        key,
      );
    }
    return null;
  }

  /** The whole chain is tried in the site's theme first, so that base, dir and file make a complete theme. */
  #layoutOf(entry: Entry): TemplateFile {
    const declared = entry.tree.config.taxonomies.includes(entry.taxonomy ?? '') ? entry.taxonomy : null;
    const chain = [this.#chosenLayout(entry), declared, entry.type, entry.type === 'file' ? 'file' : 'dir'];
    const files = chain.map((name) => (name === null ? undefined : this.#theme.layouts.get(name)));
    return (files.find((file) => file?.isBuiltIn === false) ?? files.find(Boolean)) as TemplateFile;
  }

  #run(file: TemplateFile, state: RenderState, options: object): string {
    try {
      const html = this.#runtime().templateOf(file, state.format)(nodeOf(state.entry), options);
      if (!file.isBuiltIn && html.includes(PRINTED_MAP) && !state.body?.includes(PRINTED_MAP)) {
        state.report(
          'warning',
          at(file.label),
          `a map of values, such as "data" or an item of "toc", is printed as ${PRINTED_MAP}. Print its keys, or use "json".`,
        );
      }
      return html;
    } catch (thrown) {
      if (thrown instanceof SiteError) throw thrown;
      const isOverflow = thrown instanceof RangeError && state.lastInclude !== '';
      const fault =
        thrown instanceof TemplateFault
          ? thrown
          : isOverflow
            ? endlessInclude(state)
            : new TemplateFault(at(file.label), `cannot be rendered: ${messageOf(thrown)}`);
      throw new SiteError([state.report('error', fault.place, fault.message)]);
    }
  }

  /** Starts the rendering of a page, and gives its state and the options of its templates. */
  #start(entry: Entry, number: number): { state: RenderState; options: { data: Data } } {
    const { basePath, origin, meta } = entry.tree.config;
    const url = number === 1 ? entry.address.url : urlOf(basePath, pagedPath(entry.address.path, number));
    const paging = { number, total: 1, url, permalink: (origin ?? '') + url, [RECORD_KIND]: '@paging' };
    const state = new RenderState(entry, this.assets, paging);
    // Every `each` copies these, which V8 only does quickly while no key is added.
    const data = {
      root: nodeOf(entry),
      page: nodeOf(entry),
      meta,
      paging,
      _parent: null,
      key: null,
      index: null,
      first: null,
      last: null,
    };
    const options = { ...this.#runtime().options } as { data: Data };
    options.data = data;
    this.#state = state;
    return { state, options };
  }

  /** Renders one template for a page, with no `base` round it. `url` is where the result is published, if it is. */
  renderText(file: TemplateFile, entry: Entry, format: Format, url = ''): string {
    const { state, options } = this.#start(entry, 1);
    Object.assign(state, { format, url });
    return textOfChunks(expandMarks(this.#run(file, state, options), state.pieces));
  }

  /** Renders a component. That may happen in the middle of another template, which then goes on with its own state. */
  renderCall(entry: Entry, name: string, values: CallValues, warn: (message: string) => void): string | null {
    const file = this.#theme.components.get(name) as TemplateFile;
    const outer = this.#state;
    const { state, options } = this.#start(entry, 1);
    state.warnAtCall = warn;
    if (this.#tree.config.isPreview) state.used = getOrInsert(this.#called, entry, () => new Set()).add(file);
    Object.assign(options.data, values, { body: state.html(values.body), title: state.html(values.title) });
    try {
      const html = file.isBuiltIn
        ? this.#runtime().templateOf(file)(nodeOf(entry), options)
        : this.#run(file, state, options);
      return textOfChunks(expandMarks(html, state.pieces));
    } catch (thrown) {
      if (!(thrown instanceof TemplateFault)) throw thrown;
      warn(
        `this call of "${values.name}" shows as typed, as its arguments do not fit: ${thrown.message.replace(/ Write it as .*/s, '')}`,
      );
      return null;
    } finally {
      this.#state = outer;
    }
  }

  /** Renders a page, or a later page of its paged lists. It throws a `SiteError` if a template fails. */
  render(entry: Entry, number = 1): Rendered {
    const { state, options } = this.#start(entry, number);
    state.body = this.#run(this.#layoutOf(entry), state, options);
    const layout = this.#run(this.#theme.layouts.get('base') as TemplateFile, state, options);
    this.#links.settle(
      entry,
      number,
      lazy(() => textOfChunks(expandMarks(layout, state.pieces))),
    );
    return { layout, pieces: state.pieces, total: state.paging.total };
  }

  /** What a piece of template gives for a node, and what is wrong with it. There is no text if that is an error. */
  evaluate(source: string, entry: Entry): { text: string | null; problems: Problem[] } {
    const { state, options } = this.#start(entry, 1);
    state.trial = new Trial();
    let text: string | null = null;
    try {
      text = textOfChunks(
        expandMarks(this.#run({ label: 'template', source, isBuiltIn: false }, state, options), state.pieces),
      );
    } catch (thrown) {
      state.trial.problems.absorb(thrown);
    }
    return { text, problems: state.trial.problems.list };
  }

  /** The templates that render a page, in the order that they first run, as far as they do without an error. */
  templatesOf(entry: Entry): TemplateFile[] {
    const { state, options } = this.#start(entry, 1);
    const [layout, base] = [this.#layoutOf(entry), this.#theme.layouts.get('base') as TemplateFile];
    state.trial = new Trial();
    state.used = new Set([layout, base]);
    try {
      state.body = this.#run(layout, state, options);
      this.#run(base, state, options);
    } catch (thrown) {
      state.trial.problems.absorb(thrown);
    }
    return [...new Set([...state.used, ...(this.#called.get(entry) ?? [])])];
  }

  /** Checks the anchors in pages that were rendered before a link to them was, or not at all. */
  checkAnchors(): void {
    for (const entry of this.#links.awaitedPages) {
      try {
        this.render(entry);
      } catch (thrown) {
        this.#tree.problems.absorb(thrown);
      }
    }
  }
}
