import { importEsm } from '../base/libraries.ts';
import { at, messageOf } from '../base/problems.ts';
import { encodePath } from '../base/url-paths.ts';
import { SEARCH_REMEDY } from '../load/search-option.ts';
import type { Tree } from '../tree/core/tree.ts';
import { nodeOf } from '../tree/node.ts';

/** The folder of the output that holds the search index. */
export const SEARCH_FOLDER = 'pagefind/';

const RECORDS_AT_ONCE = 50;

/** Pages go in as text, so that search works with any theme and finds no menu. Pagefind keeps each language apart. */
async function index({ trees }: Tree): Promise<Map<string, Buffer>> {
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
        content: `${entry.facts.title}. ${nodeOf(entry).text}`.toWellFormed(),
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

/** The files of a site's search index. Pagefind is one process for all callers, so they take turns. */
export function buildSearchIndex(tree: Tree): Promise<Map<string, Buffer>> {
  const files = queue
    .then(() => index(tree))
    .catch((thrown) => {
      tree.problems.warn(
        'search-failed',
        at(tree.config.metaLabel ?? 'meta.yaml'),
        `search is left out, as Pagefind failed: ${messageOf(thrown)} ${SEARCH_REMEDY}`,
      );
      return new Map<string, Buffer>();
    });
  queue = files;
  return files;
}
