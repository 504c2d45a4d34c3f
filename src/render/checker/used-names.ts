import { getOrInsert } from '../../base/collections.ts';
import { analysisOf, namesIn, withPartials } from '../../theme/analysis.ts';
import { isInHelpers, type TemplateFile, type ThemeFiles } from '../../theme/theme-files.ts';

/** Knows which names each template can read, itself or through the partials that it calls. */
export class UsedNames {
  readonly #theme: ThemeFiles;
  readonly #reachable = new Map<TemplateFile, ReadonlySet<string> | null>();

  constructor(theme: ThemeFiles) {
    this.#theme = theme;
  }

  /** Null if the template calls a block or an inline partial of its caller, or a partial by a computed name. */
  of(file: TemplateFile): ReadonlySet<string> | null {
    return getOrInsert(this.#reachable, file, () => {
      const { partials } = this.#theme;
      const names = new Set<string>();
      for (const each of withPartials(file, partials)) {
        const { partials: calls, inlinePartials } = analysisOf(each);
        if (calls.some(({ name }) => name === null || !(partials.has(name) || inlinePartials.includes(name))))
          return null;
        for (const name of namesIn(each)) names.add(name);
      }
      return names;
    });
  }

  /** Whether a template, or a custom helper through `this` or its options, may read an argument. */
  mayRead(file: TemplateFile, argument: string): boolean {
    return this.of(file)?.has(argument) !== false || isInHelpers(this.#theme, argument);
  }
}
