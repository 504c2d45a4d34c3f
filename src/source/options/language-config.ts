import type { Place, Problems } from '../../base/problems.ts';
import { type Data, deepFreeze, isData, mergeData, textsOf } from '../fields.ts';
import type { Language } from '../languages.ts';
import type { Config } from './config.ts';
import { readOptions } from './option-readers.ts';
import type { Options } from './options.ts';

/** The options that can differ between languages. The others decide how the one reading of the files goes. */
const LANGUAGE_OPTIONS = ['permalinks', 'taxonomies', 'order', 'pageSize', 'folderTags', 'timezone'];

/** The declared languages, the site's own `language` first. Empty without the option. */
export function readLanguageList(
  declared: Options['languages'],
  main: string | null,
  placeOf: (key: string) => Place,
  problems: Problems,
): Language[] {
  const codes = Object.keys(declared);
  return [...new Set(codes.length > 0 && main !== null ? [main, ...codes] : codes)].map((code) => {
    const { gen, url, language: _language, ...meta } = declared[code] ?? {};
    const options: Data = readOptions(isData(gen) ? gen : {}, placeOf, problems);
    for (const name of [
      ...Object.keys(options).filter((each) => !LANGUAGE_OPTIONS.includes(each)),
      ...(url === undefined ? [] : ['url']),
    ]) {
      problems.warn(
        'invalid-option',
        placeOf('languages'),
        `"${name}" is the same for all languages, so that of "${code}" is not used. Remove it.`,
      );
      delete options[name];
    }
    return { code, meta, options };
  });
}

/** A site's config as one of its languages sees it. */
export function configOfLanguage(config: Config, language: Language): Config {
  const { code, meta, options } = language;
  return {
    ...config,
    ...(options as Pick<Config, 'permalinks' | 'taxonomies' | 'order' | 'pageSize' | 'folderTags' | 'timezone'>),
    language: code,
    prefix: language === config.languages[0] ? '' : `/${code.toLowerCase()}`,
    meta: deepFreeze(mergeData(config.meta, { ...meta, language: code })),
    author: textsOf(meta.author).join(', ') || config.author,
  };
}
