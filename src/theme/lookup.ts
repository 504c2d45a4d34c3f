import { lazy } from '../base/collections.ts';
import { chunksElsewhere, chunksOf } from '../tree/content.ts';
import { publicNamesOf } from '../tree/core/public-names.ts';
import { entryOf, type Node } from '../tree/node.ts';
import { propertyOf } from '../tree/queries/lists.ts';
import { HTML_PROPERTIES } from './compile.ts';
import { describeMiss, describerOfOtherMiss } from './misses.ts';
import type { RenderState, TemplateLine } from './render-state.ts';
import type { Vocabulary } from './rewrite.ts';
import type { TemplateFile } from './theme-files.ts';
import { Lazy, Scope, unwrap } from './values.ts';

/** Reads a name of any value for a template. */
export type Lookup = (owner: unknown, name: string, templateLine: TemplateLine) => unknown;

/** The names that some include is given as `name=value`. An include may test for one that its caller left out. */
function includeParameters(templates: readonly TemplateFile[]): Set<string> {
  const calls = templates.flatMap(({ source }) => source.match(/\{\{~?#?>[^}]*/g) ?? []);
  return new Set(calls.flatMap((call) => call.match(/[\w-]+(?=\s*=)/g) ?? []));
}

/** Whether a context has a name, which then beats a helper of that name. */
export function hasName(context: unknown, name: string): boolean {
  if (context instanceof Scope) return Object.hasOwn(context.values, name) || hasName(context.base, name);
  return propertyOf(context, name) !== undefined;
}

/** Makes the lookup of one snapshot. A name that one of gen's own objects lacks is a warning, once for each line. */
export function createLookup(
  templates: readonly TemplateFile[],
  vocabulary: Vocabulary,
  stateOf: () => RenderState,
): Lookup {
  const parameters = lazy(() => includeParameters(templates));
  return (context, name, templateLine) => {
    // Most of what a theme looks up in `meta` is not set, and needs none of the checks below.
    const { meta } = stateOf().entry.tree.config;
    if (context === meta) return Object.hasOwn(meta, name) ? meta[name] : undefined;
    const scope = context instanceof Scope ? context : null;
    if (scope && Object.hasOwn(scope.values, name)) {
      const value = scope.values[name];
      return value instanceof Lazy ? value.get() : value;
    }
    const owner = unwrap(scope ? scope.base : context);
    if (owner === null || owner === undefined) return undefined;
    const names = publicNamesOf(owner);
    if (!names) {
      const value = propertyOf(owner, name);
      const describe = value === undefined && typeof owner === 'object' ? describerOfOtherMiss(owner, name) : null;
      if (describe && !parameters().has(name)) stateOf().warnOnce(templateLine, name, describe);
      return value;
    }
    if (names.has(name)) {
      if (name === 'html') {
        const entry = entryOf(owner as Node);
        return stateOf().html(entry === stateOf().entry ? chunksOf(entry) : chunksElsewhere(entry));
      }
      const value = (owner as Record<string, unknown>)[name];
      return HTML_PROPERTIES.has(name) ? stateOf().html(value as string) : value;
    }
    if (!parameters().has(name)) {
      stateOf().warnOnce(templateLine, name, () =>
        describeMiss(owner, name, [...names, ...Object.keys(scope?.values ?? {})], vocabulary.helpers),
      );
    }
    return undefined;
  };
}
