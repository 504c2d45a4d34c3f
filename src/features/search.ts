import { importEsm } from '../base/libraries.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { at, messageOf, type Problems } from '../base/problems.ts';
import { encodePath } from '../base/url-paths.ts';
import type { Data } from '../source/fields.ts';
import type { Config } from '../source/options/config.ts';
import { packageFolder } from '../source/options/site-folders.ts';
import type { Feature, FeatureContext } from './feature.ts';

const SEARCH_FOLDER = 'pagefind/';

const SEARCH_REMEDY = 'Run "npm install pagefind", or set "search: false".';
const RECORDS_AT_ONCE = 50;

/** The same config, with search turned off and a warning if Pagefind is not installed. */
export function withAvailableSearch(config: Config, problems: Problems): Config {
  if (!config.search || packageFolder(PACKAGE_FOLDER, 'pagefind')) return config;
  const message = `search is left out, as the optional package "pagefind" is not installed. ${SEARCH_REMEDY}`;
  problems.warn('missing-package', at(config.metaLabel ?? 'meta.yaml'), message);
  const gen = Object.freeze({ ...(config.meta.gen as Data), search: false });
  return { ...config, search: false, meta: Object.freeze({ ...config.meta, gen }) };
}

/** Pages go in as text, so that search works with any theme and finds no menu. Pagefind keeps each language apart. */
async function index({ tree: { trees }, nodes }: FeatureContext): Promise<Map<string, Buffer>> {
  const pagefind = await importEsm<typeof import('pagefind')>('pagefind');
  try {
    const { index, errors } = await pagefind.createIndex();
    if (!index) throw new Error(errors.join(' '));
    const written = trees
      .flatMap(({ pages, extras }) => pages.concat(extras.filter(({ taxonomy }) => taxonomy)))
      .filter(({ page }) => page);
    for (let start = 0; start < written.length; start += RECORDS_AT_ONCE) {
      const records = written.slice(start, start + RECORDS_AT_ONCE).map((entry) => ({
        url: encodePath(entry.address.path),
        content: `${entry.facts.title}. ${nodes.of(entry).text}`.toWellFormed(),
        language: entry.tree.config.language.toLowerCase(),
        meta: { title: entry.facts.title.toWellFormed() },
      }));
      await Promise.all(records.map((record) => index.addCustomRecord(record)));
    }
    const { files } = await index.getFiles();
    return new Map(
      files.map(({ path, content }) => [SEARCH_FOLDER + path.replaceAll('\\', '/'), Buffer.from(content)]),
    );
  } finally {
    await pagefind.close();
  }
}

let queue: Promise<unknown> = Promise.resolve();

/** Pagefind is one process for all callers, so they take turns. */
function indexInTurn(site: FeatureContext): Promise<Map<string, Buffer>> {
  const files = queue
    .then(() => index(site))
    .catch((thrown) => {
      const message = `search is left out, as Pagefind failed: ${messageOf(thrown)} ${SEARCH_REMEDY}`;
      site.problems.warn('search-failed', at(site.tree.config.metaLabel ?? 'meta.yaml'), message);
      return new Map<string, Buffer>();
    });
  queue = files;
  return files;
}

/** The search index. */
export const search: Feature = {
  paths: () => [{ path: `/${SEARCH_FOLDER}*` }],
  folder: { name: SEARCH_FOLDER, files: indexInTurn },
};
