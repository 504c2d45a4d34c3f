import { getOrInsert } from '../base/collections.ts';
import { messageFields, msg } from '../base/messages.ts';
import type { Problem } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { layoutNameIn, textOf } from '../source/fields.ts';
import type { TemplateFile, ThemeFiles } from '../theme/theme-files.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { RenderState } from './render-state.ts';

const OUTPUTS_REMEDY =
  ' To output a file without a layout, create a template such as theme/templates/outputs/feed.json.hbs.';

/** Other generators' names for the layout that a page has anyway. */
const USUAL_LAYOUT = /^(?:post|page|single|default)$/i;
/** The path of another generator's template, such as `../layouts/Post.njk`, around its name. */
const AROUND_NAME = /^.*\.\.\/(?:.*\/)?|^layouts\/|\.(?:njk|liquid|astro)$/g;

/** What a page lacks to become the search page, or the list of a taxonomy. */
function remedyOfRole(name: string, { children, tree: { config } }: Entry): string | null {
  if (/^(?:archives|posts)$/.test(name) && children.length > 0)
    return ' To list the posts of this folder by year, write "layout: archive".';
  if (name === 'search' && !config.search) return ' For a search page, set the option "search" to true.';
  const isUndeclared = /^(?:categories|authors)$/.test(name) && !config.taxonomies.includes(name);
  return isUndeclared ? ` For a list of the ${name}, add "${name}" to the option "taxonomies".` : null;
}

/** The layout that a page asks for, if it exists. One that does not is a warning, once for each name. */
function chosenLayout({ entry, site, effects }: RenderState, layouts: ThemeFiles['layouts']): string | null {
  // An inherited layout is meant for the folder's pages, and would hide the list of a term.
  const values = entry.taxonomy === null ? entry.data.values : (entry.page?.data ?? {});
  const name = layoutNameIn(values);
  if (name === null) return entry.page?.isToml ? (textOf(entry.data.ownValues.type)?.toLowerCase() ?? null) : null;
  if (entry.facts.role !== null || (name === entry.taxonomy && !layouts.has(name))) return null;
  if (layouts.has(name)) return name === 'base' ? null : name;
  const plain = name.replace(AROUND_NAME, '');
  // A home page that is made of front matter, such as `hero`, does lose something.
  if (USUAL_LAYOUT.test(plain) || (name === 'home' && !entry.parent && !values.hero)) return null;
  const problem = getOrInsert(site.cache.problems, `layout ${name}`, (): Problem => {
    const remedy = /^(?:false|none|nil)$/i.test(name)
      ? OUTPUTS_REMEDY
      : (remedyOfRole(name, entry) ??
        (plain === name
          ? didYouMean(name, layouts.keys(), `Create theme/templates/layouts/${name}.hbs, or remove the key.`)
          : ` Remove the key, or write "${plain}" and create theme/templates/layouts/${plain}.hbs.`));
    const message = msg`there is no layout "${name}", so pages that specify it use the default layout.${remedy}`;
    return { code: 'unknown-layout', severity: 'warning', ...entry.placeOfKey('layout'), ...messageFields(message) };
  });
  effects.problems.add(problem);
  return null;
}

/** A page's layout. Every name is tried in the site's theme first, so that base, dir and file make a complete theme. */
export function layoutOf(state: RenderState, { layouts }: ThemeFiles): TemplateFile {
  const { tree, taxonomy, type } = state.entry;
  const declared = tree.config.taxonomies.includes(taxonomy ?? '') ? taxonomy : null;
  let builtIn: TemplateFile | undefined;
  for (const name of [chosenLayout(state, layouts), declared, type, type === 'file' ? 'file' : 'dir']) {
    const file = name === null ? undefined : layouts.get(name);
    if (file?.isBuiltIn === false) return file;
    builtIn ??= file;
  }
  return builtIn as TemplateFile;
}

/** The layouts that a page can get. The built-in ones for tags and the archive give way to a theme's own `dir`. */
export function usableLayouts({ layouts }: ThemeFiles): [name: string, file: TemplateFile][] {
  const hasOwnDir = layouts.get('dir')?.isBuiltIn === false;
  return [...layouts].filter(([name, { isBuiltIn }]) => !isBuiltIn || !hasOwnDir || name === 'base' || name === 'file');
}
