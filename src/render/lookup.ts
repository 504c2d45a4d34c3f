import { lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import type { Message } from '../base/messages.ts';
import { nearestNames } from '../base/suggest.ts';
import { withUniqueFootnoteIds } from '../markdown/syntax/footnotes.ts';
import { partialArgumentsIn } from '../theme/analysis.ts';
import { HTML_PROPERTIES } from '../theme/compile.ts';
import { ARGUMENT } from '../theme/rewrite.ts';
import type { TemplateFile } from '../theme/theme-files.ts';
import {
  BY_TAXONOMY,
  FIRST_RELEASE_PROPERTIES,
  isNode,
  publicNamesOf,
  RECORD_KIND,
  TOC_ITEM,
} from '../tree/core/public-names.ts';
import { entryOf, type Node } from '../tree/node.ts';
import { propertyOf } from '../tree/queries/lists.ts';
import { COMBINED_PAGE } from './combine.ts';
import { describeMiss, describerOfOtherMiss } from './misses.ts';
import { type Frame, type RenderState, stateOf, type TemplateLine } from './render-state.ts';
import { Escaped, type Html, Lazy, Scope, unwrap, YieldingLazy } from './values.ts';

/** Reads a name of any value for a template. */
export type Lookup = (owner: unknown, name: string, templateLine: TemplateLine, frame: Frame) => unknown;

/** Whether a context has a name, which then takes precedence over a helper of that name. */
export function hasName(context: unknown, name: string): boolean {
  if (context instanceof Scope)
    return (
      (Object.hasOwn(context.values, name) && !(context.values[name] instanceof YieldingLazy)) ||
      hasName(context.base, name)
    );
  return isNode(context) ? FIRST_RELEASE_PROPERTIES.has(name) : propertyOf(context, name) !== undefined;
}

/** A node's `html`, `excerpt` or `titleHtml`, fitted to where it is printed. */
function htmlOf(node: Node, name: 'html' | 'excerpt' | 'titleHtml', state: RenderState): Html | '' {
  const entry = entryOf(node);
  if (state.site.tracedTextOf && name !== 'titleHtml') return state.html(state.site.tracedTextOf(entry, name));
  if (name !== 'titleHtml') state.takeBlocksOf(entry, name);
  if (state.isOutput) return state.html(state.withFullUrls(entry, node[name]));
  if (name !== 'html') return state.html(node[name]);
  // On another page, its footnotes need ids that no other text has.
  const isMoved = entry !== state.entry && entry.document.ids.includes('fnref1');
  return state.html(
    isMoved ? withUniqueFootnoteIds(node.html, hashOf(entry.address.path, 6)) : state.site.nodes.content.htmlOf(entry),
  );
}

/** Creates the lookup of one theme. A name that one of gen's own objects lacks is a warning, once for each line. */
export function createLookup(templates: readonly TemplateFile[], helpers: ReadonlySet<string>): Lookup {
  const parameters = lazy(() => partialArgumentsIn(templates));
  const lookup: Lookup = (context, name, templateLine, frame) => {
    if (name[0] === ARGUMENT)
      return hasName(context, name.slice(1)) ? lookup(context, name.slice(1), templateLine, frame) : undefined;
    const state = stateOf(frame);
    // Most of what a theme looks up in `meta` is not set, and needs none of the checks below.
    const { meta } = state.entry.tree.config;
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
      if (name === 'html' && (owner as { [RECORD_KIND]?: string })[RECORD_KIND] === COMBINED_PAGE)
        return state.html(value as string);
      if (name === 'titleHtml' && (owner as { [RECORD_KIND]?: string })[RECORD_KIND] === TOC_ITEM)
        return (value as string).includes('<') ? state.html(value as string) : new Escaped(value as string);
      const describe = value === undefined && typeof owner === 'object' ? describerOfOtherMiss(owner, name) : null;
      if (!describe || parameters().has(name)) return value;
      if ((owner as { [RECORD_KIND]?: string })[RECORD_KIND] !== BY_TAXONOMY)
        state.warn('unknown-property', templateLine, name, describe);
      // A theme may support a taxonomy that this site does not use, so only a near miss is a typo.
      else if (state.entry.tree.cached(`taxonomy ${name}`, () => nearestNames(name, Object.keys(owner)).length > 0))
        state.report('unknown-property', 'hint', templateLine, name, describe);
      return value;
    }
    if (names.has(name))
      return HTML_PROPERTIES.has(name)
        ? htmlOf(owner as Node, name as 'html', state)
        : (owner as Record<string, unknown>)[name];
    if (!parameters().has(name)) {
      const describe = (): Message =>
        describeMiss(owner, name, [...names, ...Object.keys(scope?.values ?? {})], helpers, state.partialDepth > 0);
      state.warn('unknown-property', templateLine, name, describe);
    }
    return undefined;
  };
  return lookup;
}
