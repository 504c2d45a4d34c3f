import { getOrInsert } from '../base/collections.ts';
import { FIRST_RELEASE_PROPERTIES } from '../tree/core/public-names.ts';
import { NODE_PROPERTIES } from '../tree/node.ts';
import { analysisOf } from './analysis.ts';
import { OPERATORS, type Vocabulary } from './rewrite.ts';
import type { TemplateFile, ThemeFiles } from './theme-files.ts';

/**
 * The helpers of the first release. A theme's helper with one of these names replaces gen's everywhere. With any
 * other name it may mean something else, so the built-in templates still call gen's. Never add to this.
 */
const FIRST_RELEASE_HELPERS: ReadonlySet<string> = new Set([
  ...['if', 'unless', 'each', 'with', 'lookup', 'log', 'eq', 'ne', 'lt', 'gt', 'and', 'or', 'not', 'inc', 'even'],
  ...['sort', 'reverse', 'limit', 'where', 'groupBy', 'around', 'union', 'first', 'last', 'length', 'join'],
  ...['query', 'queryOne', 'closest', 'matches', 'contains', 'find', 'paginate', 'cached', 'body', 'block'],
  ...['contentFor', 'formatDate', 'markdownify', 'slugify', 'truncate', 'json', 'scrollable', 'direction'],
  ...['asset', 'href'],
]);

const NO_NAMES: ReadonlySet<string> = new Set();

/** The newer node properties that each partial receives as arguments, from a direct or indirect caller. */
function shadowedProperties({ templates, partials }: ThemeFiles): Map<TemplateFile, Set<string>> {
  const byPartial = new Map<TemplateFile, Set<string>>();
  const pass = (name: string | null, key: string): void => {
    const file = partials.get(name ?? '');
    if (!file || file.isBuiltIn || byPartial.get(file)?.has(key)) return;
    getOrInsert(byPartial, file, () => new Set()).add(key);
    for (const inner of analysisOf(file).partials) pass(inner.name, key);
  };
  for (const { name, keys } of templates.flatMap((file) => (file.isBuiltIn ? [] : analysisOf(file).partials))) {
    for (const key of keys) if (NODE_PROPERTIES.has(key) && !FIRST_RELEASE_PROPERTIES.has(key)) pass(name, key);
  }
  return byPartial;
}

/** Returns a function that finds a template's vocabulary. Without a file, it returns that of a site's own theme. */
export function vocabularyFinder(theme: ThemeFiles, builtIn: readonly string[]): (file?: TemplateFile) => Vocabulary {
  const operators = Object.keys(OPERATORS).filter((name) => !theme.helpers.has(name));
  // This is the same for almost every site, so the built-in templates can be compiled in advance.
  const ofBuiltIn = {
    helpers: new Set(builtIn),
    bareHelpers: new Set(['body']),
    reserved: new Set(builtIn.filter((name) => !FIRST_RELEASE_HELPERS.has(name))),
    argumentNames: NO_NAMES,
    operators: new Set(operators),
  };
  const custom = [...theme.helpers.keys()];
  const helpers = new Set([...builtIn, ...custom]);
  const own = {
    helpers,
    bareHelpers: new Set(['body', ...custom]),
    reserved: NO_NAMES,
    // These two operators skip arguments, and so would hide a typo, or not call a helper that has an effect.
    operators: new Set(operators.filter((name) => name !== 'and' && name !== 'or')),
  };
  const shadowed = shadowedProperties(theme);
  return (file) => (file?.isBuiltIn ? ofBuiltIn : { ...own, argumentNames: (file && shadowed.get(file)) ?? NO_NAMES });
}
