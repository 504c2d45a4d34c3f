import { getOrInsert } from '../base/collections.ts';
import { BUILT_IN_HELPERS } from '../render/helpers/built-in.ts';
import { ADDED_PROPERTIES } from '../tree/core/public-names.ts';
import type { Vocabulary } from './rewrite.ts';
import type { TemplateFile, ThemeFiles } from './theme-files.ts';

const NO_NAMES: ReadonlySet<string> = new Set();

/** What the built-in templates are compiled with. It is the same for every site, so they are compiled in advance. */
const BUILT_IN_VOCABULARY: Vocabulary = {
  helpers: new Set(BUILT_IN_HELPERS.keys()),
  bareHelpers: new Set(['body']),
  reserved: new Set([...BUILT_IN_HELPERS].filter(([, { isAdded }]) => isAdded).map(([name]) => name)),
  argumentNames: NO_NAMES,
};

function includeCallsIn({ source }: TemplateFile): { name: string; keys: string[] }[] {
  return [...source.matchAll(/\{\{~?#?>\s*["']?([^\s"'}]*)([^}]*)/g)].map(([, name = '', rest = '']) => ({
    name,
    keys: rest.match(/[\w-]+(?=\s*=)/g) ?? [],
  }));
}

/** The names that some include is given as `name=value`. An include may test for one that its caller left out. */
export function includeArguments(templates: readonly TemplateFile[]): Set<string> {
  return new Set(templates.flatMap(includeCallsIn).flatMap(({ keys }) => keys));
}

/** The added properties that each include is given as arguments, by its caller or by one further out. */
function addedArguments({ templates, includes }: ThemeFiles): Map<TemplateFile, Set<string>> {
  const given = new Map<TemplateFile, Set<string>>();
  const give = (file: TemplateFile | undefined, key: string): void => {
    if (!file || file.isBuiltIn || given.get(file)?.has(key)) return;
    getOrInsert(given, file, () => new Set()).add(key);
    for (const { name } of includeCallsIn(file)) give(includes.get(name), key);
  };
  for (const { name, keys } of templates.filter(({ isBuiltIn }) => !isBuiltIn).flatMap(includeCallsIn)) {
    for (const key of keys) if (ADDED_PROPERTIES.has(key)) give(includes.get(name), key);
  }
  return given;
}

/** Gives the names that each template is compiled with. `custom` are those of the theme's own helpers. */
export function vocabularyFinder(theme: ThemeFiles, custom: readonly string[]): (file?: TemplateFile) => Vocabulary {
  const own = {
    helpers: new Set([...BUILT_IN_HELPERS.keys(), ...custom]),
    bareHelpers: new Set(['body', ...custom]),
    reserved: NO_NAMES,
  };
  const given = addedArguments(theme);
  return (file) =>
    file?.isBuiltIn ? BUILT_IN_VOCABULARY : { ...own, argumentNames: (file && given.get(file)) ?? NO_NAMES };
}
