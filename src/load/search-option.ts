import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, type Problems } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';
import type { Config } from '../source/options/config.ts';
import { packageFolder } from '../source/options/site-folders.ts';

/** What to do when Pagefind cannot run. */
export const SEARCH_REMEDY = 'Run "npm install pagefind", or set "search: false".';

/** The same config, with search turned off and a warning if Pagefind is not installed. */
export function withAvailableSearch(config: Config, problems: Problems): Config {
  if (!config.search || packageFolder(PACKAGE_FOLDER, 'pagefind')) return config;
  problems.warn(
    'missing-package',
    at(config.metaLabel ?? 'meta.yaml'),
    `search is left out, as the optional package "pagefind" is not installed. ${SEARCH_REMEDY}`,
  );
  const gen = Object.freeze({ ...(config.meta.gen as Data), search: false });
  return { ...config, search: false, meta: Object.freeze({ ...config.meta, gen }) };
}
