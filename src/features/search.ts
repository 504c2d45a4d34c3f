import { importEsm } from '../base/libraries.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, messageOf, type Problems } from '../base/problems.ts';
import { encodePath } from '../base/url-paths.ts';
import type { Data } from '../source/fields.ts';
import { draftKeysIn } from '../source/front-matter/draft-keys.ts';
import type { Config } from '../source/options/config.ts';
import { packageFolder } from '../source/options/site-folders.ts';
import { requestedRoleOf } from '../tree/building/roles.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { PageRecord, Records } from '../tree/core/records.ts';
import type { Feature, FeatureContext } from './feature.ts';
import { ProcessFailure, supervised } from './pagefind-process.ts';
import { searchDocumentOf } from './search-text.ts';

type Pagefind = typeof import('pagefind');

const SEARCH_FOLDER = 'pagefind/';
const SEARCH_REMEDY = 'Run "npm install pagefind", or set "search: false".';
const BATCH_SIZE = 50;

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
  const message = `search is left out, as the optional package "pagefind" is not installed. ${SEARCH_REMEDY}`;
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

/** Indexes content and not whole pages, so search works with any theme and skips menus. Each language gets its own index. */
async function indexPages(
  pagefind: Pagefind,
  { tree: { trees }, nodes }: FeatureContext,
  onText: (length: number) => void,
): Promise<Map<string, Buffer>> {
  const { index, errors } = await pagefind.createIndex();
  if (!index) throw new Error(errors.join(' '));
  const indexed = trees
    .flatMap(({ pages, extras }) => pages.concat(extras.filter(({ taxonomy }) => taxonomy)))
    .filter(({ page, facts }) => page && !facts.visibility.isOutOfSearch && facts.role !== 'search');
  for (let start = 0; start < indexed.length; start += BATCH_SIZE) {
    const records = indexed.slice(start, start + BATCH_SIZE).map((entry) => ({
      url: encodePath(entry.address.path),
      content: searchDocumentOf(nodes.of(entry), entry.tree.config.language.toLowerCase()),
    }));
    for (const { content } of records) onText(content.length);
    await Promise.all(records.map((record) => index.addHTMLFile(record)));
  }
  const { files } = await index.getFiles();
  const fileOf = (path: string): string => SEARCH_FOLDER + path.replaceAll('\\', '/');
  return new Map(files.map(({ path, content }) => [fileOf(path), Buffer.from(content)]));
}

async function buildIndex(site: FeatureContext): Promise<Map<string, Buffer>> {
  const pagefind = await importEsm<Pagefind>('pagefind');
  return supervised((onText) => indexPages(pagefind, site, onText)).finally(() => pagefind.close());
}

let queue: Promise<unknown> = Promise.resolve();

/** All callers share one Pagefind process, so indexing runs one site at a time. */
function queueIndexing(site: FeatureContext): Promise<Map<string, Buffer>> {
  const files = queue
    .then(() => buildIndex(site))
    .catch((thrown) => {
      const remedy = thrown instanceof ProcessFailure ? 'Run gen again, or set "search: false".' : SEARCH_REMEDY;
      const message = `search is left out, as Pagefind failed: ${messageOf(thrown)} ${remedy}`;
      site.problems.warn('search-failed', at(site.tree.config.metaLabel ?? 'meta.yaml'), message);
      return new Map<string, Buffer>();
    });
  queue = files;
  return files;
}

export const search: Feature = {
  paths: () => [{ path: `/${SEARCH_FOLDER}*` }],
  htmlOfRole: searchPageHtml,
  folder: { name: SEARCH_FOLDER, files: queueIndexing },
};
