import { getOrInsert } from '../base/collections.ts';
import { errorsIn, type Problem, type Problems, SiteError } from '../base/problems.ts';
import { DeferredLinks } from '../render/deferred-links.ts';
import { type Rendered, UsedFiles } from '../render/effects.ts';
import type { RenderedPage, Renderer } from '../render/renderer.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { DeferredLink, Tree } from '../tree/core/tree.ts';

/** Sums up the effects of all that is rendered for publishing. Any other rendering leaves no trace in the output. */
export class EffectsCollector {
  readonly used = new UsedFiles();
  readonly #renderer: Renderer;
  readonly #problems: Problems;
  readonly #links = new DeferredLinks();
  readonly #outputLinks: DeferredLink[] = [];
  /** Most problems come back with every page, as the same object. */
  readonly #seen = new Set<Problem>();

  constructor({ linkedFiles, deferredLinks }: Tree, renderer: Renderer, problems: Problems) {
    this.#renderer = renderer;
    this.#problems = problems;
    for (const [path, file] of linkedFiles) this.used.linkedFiles.set(path, file);
    this.#defer(deferredLinks);
  }

  #defer(links: readonly DeferredLink[]): void {
    if (links.length === 0) return;
    this.#links.add(links.filter(({ output }) => !output));
    for (const link of links) if (link.output) this.#outputLinks.push(link);
  }

  /** Keeps the effects of a rendering, and returns its output. It throws a `SiteError` if there is none. */
  take<Output>({ output, effects }: Rendered<Output>): Output {
    for (const problem of effects.problems)
      if (this.#seen.size < this.#seen.add(problem).size) this.#problems.add(problem);
    if (output === null) throw new SiteError(errorsIn([...effects.problems]));
    this.used.add(effects.files);
    this.#defer(effects.deferredLinks);
    return output;
  }

  /** Renders a page, and checks the links that were waiting for it. */
  renderPage(entry: Entry, number: number): RenderedPage {
    const rendered = this.#renderer.renderPage(entry, number);
    try {
      return this.take(rendered);
    } finally {
      this.#problems.addAll(this.#links.check(entry, number, rendered.output));
    }
  }

  /** Checks the links to pages that were rendered before the link was, or not at all. */
  checkDeferredLinks(): void {
    for (const page of this.#links.pendingPages)
      this.#problems.addAll(this.#links.check(page, 1, this.#renderer.renderPage(page).output));
    const printedBy = new Map<Entry, ReadonlySet<Entry>>();
    const outputsOf = (page: Entry): ReadonlySet<Entry> =>
      getOrInsert(printedBy, page, () => this.#renderer.renderPage(page).effects.files.linkedOutputs);
    for (const { page, output, problem } of this.#outputLinks.splice(0)) {
      const isPublished = this.used.linkedOutputs.has(output as Entry) || outputsOf(page).has(output as Entry);
      if (!isPublished) this.#problems.add(problem());
    }
  }
}
