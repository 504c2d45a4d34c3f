import { textOfChunks } from '../base/chunks.ts';
import { getOrInsert, lazy } from '../base/collections.ts';
import { analysisOf } from '../theme/analysis.ts';
import { compileTemplate, decorators, type Template } from '../theme/compile.ts';
import type { Format } from '../theme/formats.ts';
import { INTERNAL_HELPERS, runtimeName, type Vocabulary } from '../theme/rewrite.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';
import { vocabularyFinder } from '../theme/vocabulary.ts';
import { entryOf, Node } from '../tree/node.ts';
import { renderSection } from './helpers/blocks.ts';
import { BUILT_IN_HELPERS, bindBuiltIn } from './helpers/built-in.ts';
import { bindCustom } from './helpers/custom.ts';
import type { HandlebarsOptions, RuntimeHelper } from './helpers/helper.ts';
import { COMPARISONS } from './helpers/logic.ts';
import { checkPrintedLinks } from './link-checker.ts';
import { createLookup, hasName } from './lookup.ts';
import { describeMissingHelper, describeMissingPartial } from './misses.ts';
import {
  type Frame,
  placeOfLine,
  type RenderState,
  stateOf,
  TemplateError,
  type TemplateLine,
} from './render-state.ts';
import { Escaped, escapeFor, expandMarkers, isTruthy, Scope, unwrap } from './values.ts';

const MAX_PARTIAL_DEPTH = 200;

/** A theme's helpers and partials. It holds no state: each rendering brings its own, in Handlebars's `data`. */
export interface Runtime {
  templateOf(file: TemplateFile, format?: Format): Template;
  vocabularyOf(file?: TemplateFile): Vocabulary;
  /** The second argument of a template, apart from its `data`. */
  options: Record<string, unknown>;
}

/** The error for a partial that has called itself too often. */
export function endlessPartial({ lastPartial }: RenderState): TemplateError {
  const message = `this partial calls itself endlessly, or more than ${MAX_PARTIAL_DEPTH} levels deep. Call it with a smaller context, such as each item of "children".`;
  return new TemplateError(placeOfLine(lastPartial), message);
}

function createPartials(theme: ThemeFiles, templateOf: Runtime['templateOf']): Record<string, Template> {
  const partials: Record<string, Template> = Object.create(null);
  for (const [name, file] of theme.partials) {
    partials[name] = (context, options) => {
      const state = stateOf((options as { data: Frame }).data);
      if (++state.partialDepth > MAX_PARTIAL_DEPTH) throw endlessPartial(state);
      state.templates?.add(file);
      const html = templateOf(file, state.format)(context, options);
      state.partialDepth--;
      return html;
    };
  }
  return partials;
}

function partialFinder(theme: ThemeFiles): RuntimeHelper {
  const inlineNames = lazy(() => theme.templates.flatMap((file) => analysisOf(file).inlinePartials));
  return (typed, ...rest) => {
    const name = String(unwrap(typed) ?? '');
    const { templateLine, data } = rest.at(-1) as HandlebarsOptions;
    stateOf(data).lastPartial = templateLine;
    const hasFallback = rest.length > 1;
    if (theme.partials.has(name) || hasFallback || inlineNames().includes(name)) return name;
    throw new TemplateError(placeOfLine(templateLine), describeMissingPartial(name, theme), { key: name });
  };
}

function printValue(value: unknown, frame: Frame): unknown {
  const { site, rewrittenUrls, effects } = stateOf(frame);
  site.printedUrls.addIfDataFile(value, rewrittenUrls, effects.files);
  return value;
}

function printLink(
  html: unknown,
  context: unknown,
  name: string,
  line: TemplateLine,
  column: number,
  frame: Frame,
): unknown {
  const isOwnUrl = context instanceof Node && entryOf(context).address.url === html;
  const printed = typeof html === 'string' ? html : html instanceof Escaped ? html.toHTML() : '';
  if (!isOwnUrl) checkPrintedLinks(printed, { name, templateLine: line, column, state: stateOf(frame) });
  return html;
}

function traceBlock(this: unknown, { fn, data, templateLine }: HandlebarsOptions): string {
  const { site, pieces } = stateOf(data);
  const html = textOfChunks(expandMarkers(String(fn?.(this)), pieces));
  return site.trace?.add(html, placeOfLine(templateLine)) ?? html;
}

/** The contexts that `../` leads to inside a block. As in Handlebars, a block that keeps the context adds none. */
function deeper(depths: unknown[] | undefined, context: unknown, { nullContext }: { nullContext: object }): unknown {
  // biome-ignore lint/suspicious/noDoubleEquals: Handlebars compares loosely.
  const isSame = !depths || context == depths[0] || (context === nullContext && depths[0] === null);
  return isSame ? depths : [context, ...depths];
}

function blockHelperMissing(this: unknown, value: unknown, options: HandlebarsOptions): string {
  return renderSection(this, options, value);
}

/** Gathers the helpers and partials of a theme. With `isTraced`, its templates need a state that has a trace. */
export function createRuntime(theme: ThemeFiles, isTraced = false): Runtime {
  const vocabularyOf = vocabularyFinder(theme, [...BUILT_IN_HELPERS.keys()]);
  const names = vocabularyOf().helpers;
  const lookup = createLookup(theme.templates, names);
  const compiled = { html: new Map(), xml: new Map(), json: new Map(), text: new Map() };
  const templateOf: Runtime['templateOf'] = (file, format = 'html') =>
    getOrInsert(compiled[format], file, () => compileTemplate(file, vocabularyOf(file), format, isTraced));

  const bound = new Map<string, RuntimeHelper>();
  for (const [name, helper] of BUILT_IN_HELPERS) bound.set(name, bindBuiltIn(name, helper, lookup));
  const reserved = Object.fromEntries([...bound].map(([name, run]) => [runtimeName(name, true), run]));
  for (const [name, helper] of theme.helpers) bound.set(name, bindCustom(name, helper));
  const escaper = (format: Format) => (value: unknown) => escapeFor(format, value);
  const helpers = {
    ...Object.fromEntries([...bound].map(([name, run]) => [runtimeName(name), run])),
    ...reserved,
    $$Node: Node,
    $$get: lookup,
    $$isTruthy: isTruthy,
    $$ifTruthy: (value: unknown) => (isTruthy(value) ? value : null),
    $$operators: COMPARISONS,
    $$deeper: deeper,
    $$print: printValue,
    $$escape: { xml: escaper('xml'), json: escaper('json'), text: escaper('text') },
    [INTERNAL_HELPERS.link]: printLink,
    [INTERNAL_HELPERS.trace]: traceBlock,
    [INTERNAL_HELPERS.missing](name: string, { templateLine, data }: HandlebarsOptions): never {
      const message = describeMissingHelper(name, names, theme, stateOf(data).entry.tree.config);
      throw new TemplateError(placeOfLine(templateLine), message, { key: name });
    },
    [INTERNAL_HELPERS.include]: partialFinder(theme),
    [INTERNAL_HELPERS.scope]: (context: unknown, { hash }: HandlebarsOptions) => new Scope(context, hash),
    [INTERNAL_HELPERS.either](this: unknown, name: string, options: HandlebarsOptions): unknown {
      if (!hasName(this, name)) return bound.get(name)?.call(this, options);
      const value = lookup(this, name, options.templateLine, options.data);
      return options.fn ? renderSection(this, options, value) : value;
    },
  };
  // As a `partial`, a template takes its helpers as they are, and does not wrap each one again for every page.
  const options = {
    partial: true,
    helpers,
    partials: createPartials(theme, templateOf),
    hooks: { blockHelperMissing },
  };
  return {
    templateOf,
    vocabularyOf,
    options: { ...options, data: null, decorators: decorators(), protoAccessControl: { properties: {}, methods: {} } },
  };
}
