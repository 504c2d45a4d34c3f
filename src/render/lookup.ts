import { lazy } from '../base/collections.ts';
import { nearestNames } from '../base/suggest.ts';
import { HTML_PROPERTIES } from '../theme/compile.ts';
import { ARGUMENT, type Vocabulary } from '../theme/rewrite.ts';
import type { TemplateFile } from '../theme/theme-files.ts';
import { includeArguments } from '../theme/vocabulary.ts';
import { chunksElsewhere, chunksOf, withAbsoluteUrls } from '../tree/content.ts';
import { ADDED_PROPERTIES, BY_TAXONOMY, isNode, publicNamesOf, RECORD_KIND } from '../tree/core/public-names.ts';
import { entryOf, type Node } from '../tree/node.ts';
import { propertyOf } from '../tree/queries/lists.ts';
import { describeMiss, describerOfOtherMiss } from './misses.ts';
import { placeOfTemplateLine, type RenderState, type TemplateLine } from './render-state.ts';
import { Lazy, Scope, unwrap } from './values.ts';

/** Reads a name of any value for a template. */
export type Lookup = (owner: unknown, name: string, templateLine: TemplateLine) => unknown;

/** Whether a context has a name, which then beats a helper of that name. */
export function hasName(context: unknown, name: string): boolean {
  if (context instanceof Scope) return Object.hasOwn(context.values, name) || hasName(context.base, name);
  return !(ADDED_PROPERTIES.has(name) && isNode(context)) && propertyOf(context, name) !== undefined;
}

/** Makes the lookup of one snapshot. A name that one of gen's own objects lacks is a warning, once for each line. */
export function createLookup(
  templates: readonly TemplateFile[],
  vocabulary: Vocabulary,
  stateOf: () => RenderState,
): Lookup {
  const parameters = lazy(() => includeArguments(templates));
  const lookup: Lookup = (context, name, templateLine) => {
    if (name[0] === ARGUMENT)
      return hasName(context, name.slice(1)) ? lookup(context, name.slice(1), templateLine) : undefined;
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
      if (!describe || parameters().has(name)) return value;
      // A theme may offer a taxonomy that this site does without, so only a near miss is a slip.
      if ((owner as { [RECORD_KIND]?: string })[RECORD_KIND] !== BY_TAXONOMY)
        stateOf().warnOnce(templateLine, name, describe);
      else if (stateOf().isFirst(`${templateLine} ${name}`) && nearestNames(name, Object.keys(owner)).length > 0)
        stateOf().report('hint', placeOfTemplateLine(templateLine), describe());
      return value;
    }
    if (names.has(name)) {
      if (HTML_PROPERTIES.has(name) && stateOf().isOutput) {
        return stateOf().html(withAbsoluteUrls(entryOf(owner as Node), (owner as Node)[name as 'html' | 'excerpt']));
      }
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
  return lookup;
}
