import { getOrInsert } from '../base/collections.ts';
import { FIRST_RELEASE_PROPERTIES } from '../tree/core/public-names.ts';
import { NODE_PROPERTIES } from '../tree/node.ts';
import { analysisOf } from './analysis.ts';
import type { Vocabulary } from './rewrite.ts';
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

/** The later properties that each partial gets as arguments, from its caller or from one further out. */
function shadowedProperties({ templates, partials }: ThemeFiles): Map<TemplateFile, Set<string>> {
  const given = new Map<TemplateFile, Set<string>>();
  const give = (name: string | null, key: string): void => {
    const file = partials.get(name ?? '');
    if (!file || file.isBuiltIn || given.get(file)?.has(key)) return;
    getOrInsert(given, file, () => new Set()).add(key);
    for (const inner of analysisOf(file).partials) give(inner.name, key);
  };
  for (const { name, keys } of templates.flatMap((file) => (file.isBuiltIn ? [] : analysisOf(file).partials))) {
    for (const key of keys) if (NODE_PROPERTIES.has(key) && !FIRST_RELEASE_PROPERTIES.has(key)) give(name, key);
  }
  return given;
}

/** Returns the names that each template is compiled with. Without a file, those of the site's own templates. */
export function vocabularyFinder(theme: ThemeFiles, builtIn: readonly string[]): (file?: TemplateFile) => Vocabulary {
  // This is the same for every site, so the built-in templates can be compiled in advance.
  const ofBuiltIn = {
    helpers: new Set(builtIn),
    bareHelpers: new Set(['body']),
    reserved: new Set(builtIn.filter((name) => !FIRST_RELEASE_HELPERS.has(name))),
    argumentNames: NO_NAMES,
  };
  const custom = [...theme.helpers.keys()];
  const own = {
    helpers: new Set([...builtIn, ...custom]),
    bareHelpers: new Set(['body', ...custom]),
    reserved: NO_NAMES,
  };
  const given = shadowedProperties(theme);
  return (file) => (file?.isBuiltIn ? ofBuiltIn : { ...own, argumentNames: (file && given.get(file)) ?? NO_NAMES });
}
