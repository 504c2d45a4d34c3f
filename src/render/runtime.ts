import { getOrInsert, lazy } from '../base/collections.ts';
import type { Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { compileTemplate, decorators, type Template } from '../theme/compile.ts';
import { escapeFor, type Format } from '../theme/formats.ts';
import { INTERNAL_HELPERS, runtimeName, type Vocabulary } from '../theme/rewrite.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';
import { vocabularyFinder } from '../theme/vocabulary.ts';
import { NODE_PROPERTIES } from '../tree/core/public-names.ts';
import { entryOf, Node } from '../tree/node.ts';
import { renderSection } from './helpers/blocks.ts';
import { BUILT_IN_HELPERS, bindBuiltIn, type RuntimeHelper } from './helpers/built-in.ts';
import { bindCustom, customHelpersOf } from './helpers/custom.ts';
import type { HandlebarsOptions } from './helpers/helper.ts';
import type { LinkCheck } from './link-check.ts';
import { createLookup, hasName } from './lookup.ts';
import { suggestName } from './misses.ts';
import { placeOfTemplateLine, type RenderState, TemplateFault, type TemplateLine } from './render-state.ts';
import { Escaped, isTruthy, Scope, unwrap } from './values.ts';

const MAX_INCLUDE_DEPTH = 200;

/** What the templates of one snapshot run on. */
export interface Runtime {
  templateOf(file: TemplateFile, format?: Format): Template;
  /** The second argument of a template, but for its `data`. */
  options: Record<string, unknown>;
}

/** Says that an include has called itself too often. */
export function endlessInclude({ lastInclude }: RenderState): TemplateFault {
  const message = `this include recurses without end, or over ${MAX_INCLUDE_DEPTH} deep. Call it on something smaller, such as each of "children".`;
  return new TemplateFault(placeOfTemplateLine(lastInclude), message);
}

function createIncludes(
  theme: ThemeFiles,
  templateOf: Runtime['templateOf'],
  stateOf: () => RenderState,
): Record<string, Template> {
  const includes: Record<string, Template> = Object.create(null);
  for (const [name, file] of theme.includes) {
    includes[name] = (context, options) => {
      const state = stateOf();
      if (++state.includeDepth > MAX_INCLUDE_DEPTH) throw endlessInclude(state);
      state.used?.add(file);
      const html = templateOf(file, state.format)(context, options);
      state.includeDepth--;
      return html;
    };
  }
  return includes;
}

function includeFinder(theme: ThemeFiles, stateOf: () => RenderState): RuntimeHelper {
  const inlineNames = lazy(() =>
    theme.templates.flatMap(({ source }) => source.match(/(?<=#\*inline\s{1,9}["'])[^"']+/g) ?? []),
  );
  return (typed, ...rest) => {
    const name = String(unwrap(typed) ?? '');
    const { templateLine } = rest.at(-1) as HandlebarsOptions;
    stateOf().lastInclude = templateLine;
    const hasFallback = rest.length > 1;
    if (theme.includes.has(name) || hasFallback || inlineNames().includes(name)) return name;
    const remedy = didYouMean(
      name,
      theme.includes.keys(),
      name ? `Create theme/templates/includes/${name}.hbs.` : 'Its name is empty.',
    );
    throw new TemplateFault(placeOfTemplateLine(templateLine), `there is no include "${name}".${remedy}`);
  };
}

function missingHelper({ helpers }: Vocabulary, stateOf: () => RenderState): RuntimeHelper {
  return (typed, options) => {
    const name = String(typed);
    const remedy = NODE_PROPERTIES.has(name)
      ? ' It is a property: write it without values or parentheses.'
      : suggestName(name, helpers, "Export it from the theme's helpers.js.") +
        (stateOf().entry.tree.config.scripts ? '' : ' Scripts and helpers.js are turned off.');
    throw new TemplateFault(
      placeOfTemplateLine((options as HandlebarsOptions).templateLine),
      `there is no helper "${name}".${remedy}`,
    );
  };
}

/** Gathers the helpers and includes of a theme. `stateOf` gives the state of the page that is being rendered. */
export function createRuntime(
  theme: ThemeFiles,
  stateOf: () => RenderState,
  links: LinkCheck,
  problems: Problems,
): Runtime {
  const custom = customHelpersOf(theme, problems);
  const vocabularyOf = vocabularyFinder(theme, [...custom.keys()]);
  const vocabulary = vocabularyOf();
  const lookup = createLookup(theme.templates, vocabulary, stateOf);
  const [forHtml, forOthers] = [new Map<TemplateFile, Template>(), new Map<TemplateFile, Template>()];
  const templateOf: Runtime['templateOf'] = (file, format = 'html') =>
    getOrInsert(format === 'html' ? forHtml : forOthers, file, () =>
      compileTemplate(file, vocabularyOf(file), format === 'html'),
    );

  const bound = new Map<string, RuntimeHelper>();
  for (const [name, helper] of BUILT_IN_HELPERS) bound.set(name, bindBuiltIn(name, helper, stateOf, lookup));
  const reserved = Object.fromEntries([...bound].map(([name, run]) => [runtimeName(name, true), run]));
  for (const [name, helper] of custom) bound.set(name, bindCustom(name, helper, stateOf));
  const helpers = {
    ...Object.fromEntries([...bound].map(([name, run]) => [runtimeName(name), run])),
    ...reserved,
    $$Node: Node,
    $$get: lookup,
    $$isTruthy: isTruthy,
    $$escape: (value: unknown) => escapeFor(stateOf().format, value),
    [INTERNAL_HELPERS.link](
      html: unknown,
      context: unknown,
      name: string,
      templateLine: TemplateLine,
      column: number,
    ): unknown {
      const isOwnUrl = context instanceof Node && entryOf(context).address.url === html;
      if (!isOwnUrl)
        links.check(
          typeof html === 'string' ? html : html instanceof Escaped ? html.toHTML() : '',
          name,
          templateLine,
          column,
          stateOf(),
        );
      return html;
    },
    [INTERNAL_HELPERS.missing]: missingHelper(vocabulary, stateOf),
    [INTERNAL_HELPERS.include]: includeFinder(theme, stateOf),
    [INTERNAL_HELPERS.scope]: (context: unknown, { hash }: HandlebarsOptions) => new Scope(context, hash),
    [INTERNAL_HELPERS.either](this: unknown, name: string, options: HandlebarsOptions): unknown {
      if (!hasName(this, name)) return bound.get(name)?.call(this, options);
      const value = lookup(this, name, options.templateLine);
      return options.fn ? renderSection(this, options, value) : value;
    },
  };
  function blockHelperMissing(this: unknown, value: unknown, options: HandlebarsOptions): string {
    return renderSection(this, options, value);
  }

  // As a `partial`, a template takes its helpers as they are, and does not wrap each one anew for every page.
  const options = {
    partial: true,
    helpers,
    partials: createIncludes(theme, templateOf, stateOf),
    hooks: { blockHelperMissing },
  };
  return {
    templateOf,
    options: { ...options, data: null, decorators: decorators(), protoAccessControl: { properties: {}, methods: {} } },
  };
}
