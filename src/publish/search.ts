import type { Config } from '../source/config.ts';
import type { Data } from '../source/fields.ts';
import { importEsm, PACKAGE_FOLDER } from '../source/package.ts';
import { at, messageOf, type Problems } from '../source/problems.ts';
import { packageFolder } from '../source/site-folders.ts';
import { encodePath } from '../source/url-paths.ts';
import type { Tree } from '../tree/tree.ts';

/** The folder of the output that holds the search index. */
export const SEARCH_FOLDER = 'pagefind/';

const RECORDS_AT_ONCE = 50;
const REMEDY = 'Run "npm install pagefind", or set "search: false".';

/** The same config, with search turned off and a warning if Pagefind is not installed. */
export function withAvailableSearch(config: Config, problems: Problems): Config {
  if (!config.search || packageFolder(PACKAGE_FOLDER, 'pagefind')) return config;
  problems.warn(
    at(config.metaLabel ?? 'meta.yaml'),
    `search is left out, as the optional package "pagefind" is not installed. ${REMEDY}`,
  );
  const gen = Object.freeze({ ...(config.meta.gen as Data), search: false });
  return { ...config, search: false, meta: Object.freeze({ ...config.meta, gen }) };
}

/** Pages go in as text, so that search works with any theme and finds no menu. */
async function index({ pages, config }: Tree): Promise<Map<string, Buffer>> {
  const pagefind = await importEsm<typeof import('pagefind')>('pagefind');
  try {
    const { index, errors } = await pagefind.createIndex();
    if (!index) throw new Error(errors.join(' '));
    const written = pages.filter(({ page }) => page);
    for (let start = 0; start < written.length; start += RECORDS_AT_ONCE) {
      const records = written.slice(start, start + RECORDS_AT_ONCE).map(({ path, title, node }) => ({
        url: encodePath(path),
        content: `${title}. ${node.text}`.toWellFormed(),
        language: config.language.toLowerCase(),
        meta: { title: title.toWellFormed() },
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

/** The files of a site's search index. Pagefind is one process for all callers, so they take turns. */
export function buildSearchIndex(tree: Tree): Promise<Map<string, Buffer>> {
  const files = queue
    .then(() => index(tree))
    .catch((thrown) => {
      tree.problems.warn(
        at(tree.config.metaLabel ?? 'meta.yaml'),
        `search is left out, as Pagefind failed: ${messageOf(thrown)} ${REMEDY}`,
      );
      return new Map<string, Buffer>();
    });
  queue = files;
  return files;
}
