import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, type Problems } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';
import { draftKeysIn } from '../source/front-matter/draft-keys.ts';
import type { Config } from '../source/options/config.ts';
import { packageFolder } from '../source/options/site-folders.ts';
import { requestedRoleOf } from '../tree/building/roles.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { PageRecord, Records } from '../tree/core/records.ts';
import type { Feature } from './feature.ts';
import { emptyIndex, SEARCH_REMEDY, startIndex } from './search/make-index.ts';

const SEARCH_FOLDER = 'pagefind/';
const BROWSER_CODE = /^pagefind[\w-]*\.(?:js|css)$/;

function withSearch(config: Config, search: boolean): Config {
  const gen = Object.freeze({ ...(config.meta.gen as Data), search });
  return { ...config, search, meta: Object.freeze({ ...config.meta, gen }) };
}

/** The same config, with search on if a page is a search page, and off with a warning if Pagefind is not installed. */
export function withAvailableSearch(config: Config, { pages, ownLayouts }: Records, problems: Problems): Config {
  const isSearchPage = (page: PageRecord): boolean =>
    requestedRoleOf(page, ownLayouts) === 'search' && draftKeysIn(page.data).length === 0;
  if (!config.search && (config.givenOptions.has('search') || !pages.some(isSearchPage))) return config;
  if (packageFolder(PACKAGE_FOLDER, 'pagefind')) return config.search ? config : withSearch(config, true);
  const message = `search is left out because the optional package "pagefind" is not installed. ${SEARCH_REMEDY}`;
  problems.warn('missing-package', at(config.metaLabel ?? 'meta.yaml'), message);
  return withSearch(config, false);
}

/** Pagefind's own interface brings its styles, so the search page works in any theme. */
function searchPageHtml({ facts, tree: { config } }: Entry): string {
  if (facts.role !== 'search') return '';
  const folder = config.basePath + SEARCH_FOLDER;
  const baseUrl = "new URL('..', document.currentScript.previousElementSibling.src).pathname";
  return [
    `<link rel="stylesheet" href="${folder}pagefind-ui.css">`,
    '<div class="search-page"></div>',
    `<script src="${folder}pagefind-ui.js"></script>`,
    `<script>new PagefindUI({ element: '.search-page', showImages: false, showSubResults: true, baseUrl: ${baseUrl} });`,
    // Pagefind gives its input no label.
    "for (const input of document.querySelectorAll('.search-page input')) input.ariaLabel = input.title;</script>\n",
  ].join('\n');
}

export const search: Feature = {
  paths: () => [{ path: `/${SEARCH_FOLDER}*` }],
  htmlOfRole: searchPageHtml,
  folder: {
    name: SEARCH_FOLDER,
    start: startIndex,
    fixedFile: async (path) => (BROWSER_CODE.test(path) ? (await emptyIndex()).get(path) : undefined),
  },
};
