import type { Problems } from '../../base/problems.ts';
import { type Data, deepFreeze, isData, mergeData, textsOf } from '../fields.ts';
import type { SiteLanguage } from '../languages.ts';
import type { Config } from './config.ts';
import { readOptions } from './option-readers.ts';
import type { PlaceOfOption } from './option-values.ts';
import type { Options } from './options.ts';

/** The options that can differ by language. The others affect how files are read, which happens once per site. */
const LANGUAGE_OPTIONS = ['permalinks', 'taxonomies', 'order', 'nav', 'pageSize', 'folderTags', 'timezone'] as const;

/** The declared languages, the site's own `language` first. Empty without the option. */
export function readLanguageList(
  declared: Options['languages'],
  main: string | null,
  placeOf: PlaceOfOption,
  problems: Problems,
): SiteLanguage[] {
  const codes = Object.keys(declared);
  return [...new Set(codes.length > 0 && main !== null ? [main, ...codes] : codes)].map((code) => {
    const { gen, url, language: _language, ...meta } = declared[code] ?? {};
    const options: Data = readOptions(isData(gen) ? gen : {}, (key, value) => placeOf(key, value, code), problems);
    const shared = Object.keys(options).filter((name) => !LANGUAGE_OPTIONS.some((known) => known === name));
    for (const name of url === undefined ? shared : [...shared, 'url']) {
      const message = `"${name}" is the same for all languages, so the value for "${code}" is ignored. Remove that value.`;
      problems.warn('invalid-option', placeOf('languages'), message);
      delete options[name];
    }
    return { code, meta, options };
  });
}

/** A site's config with one language's overrides applied. */
export function configOfLanguage(config: Config, language: SiteLanguage): Config {
  const { code, meta, options } = language;
  return {
    ...config,
    ...(options as Pick<Config, (typeof LANGUAGE_OPTIONS)[number]>),
    language: code,
    prefix: language === config.languages[0] ? '' : `/${code.toLowerCase()}`,
    meta: deepFreeze(mergeData(config.meta, { ...meta, language: code })),
    author: textsOf(meta.author).join(', ') || config.author,
  };
}
