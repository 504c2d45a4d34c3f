import { join } from 'node:path';
import { isWithin, realLocation } from '../../base/locations.ts';
import { at, type Place, type Problems } from '../../base/problems.ts';
import { type Data, isData, mergeData } from '../fields.ts';
import { statsOf } from '../files/read.ts';
import { readSettings } from '../formats/data-file.ts';
import { lineOfKey } from '../key-lines.ts';
import { readOptions } from './option-readers.ts';
import type { Options } from './options.ts';
import type { Folder } from './site-folders.ts';

/** The options that a theme may set. The others control a site's folders, its URLs, or what stays private. */
const THEME_OPTIONS = ['taxonomies', 'images', 'pageSize', 'markdown', 'macros', 'highlight', 'search', 'graph'];

/** Merges options over defaults. `markdown` and `macros` are merged key by key. */
export function withDefaults<Under extends Partial<Options>>(under: Under, over: Partial<Options>): Under {
  const markdown = { ...under.markdown, ...over.markdown };
  return { ...under, ...over, markdown, macros: { ...under.macros, ...over.macros } };
}

type ThemeDefaults = { meta: Data; options: Partial<Options> };

/** Merges the themes' `meta.yaml` files. The first theme wins. */
export function readThemeDefaults(themes: readonly Folder[], problems: Problems): ThemeDefaults {
  const defaults: ThemeDefaults = { meta: {}, options: {} };
  for (const theme of themes.toReversed()) {
    const path = ['meta.yaml', 'meta.yml'].find((name) => statsOf(join(theme.location, name))) ?? '';
    const location = realLocation(join(theme.location, path));
    if (path === '' || !isWithin(theme.location, location)) continue;
    const { data, label, text } = readSettings({ path, label: `${theme.label}/${path}`, location }, problems);
    const { gen, url: _url, ...meta } = data;
    const placeOf = (key: string, value?: string): Place => at(label, lineOfKey(text, ['gen', key], value));
    const options: Data = readOptions(isData(gen) ? gen : {}, placeOf, problems);
    for (const name of Object.keys(options).filter((each) => !THEME_OPTIONS.includes(each))) {
      const message = `a theme cannot set the option "${name}", so the value is ignored. Move the option to the site's meta.yaml.`;
      problems.hint('invalid-option', placeOf(name), message);
      delete options[name];
    }
    // Only a site can choose to publish its comments.
    if (isData(options.markdown)) delete options.markdown.comments;
    defaults.meta = mergeData(defaults.meta, meta);
    defaults.options = withDefaults(defaults.options, options);
  }
  return defaults;
}
