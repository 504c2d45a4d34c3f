import { deserialize, serialize } from 'node:v8';
import { lazy } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { at } from '../../base/problems.ts';
import { ResultCache } from '../../source/files/result-cache.ts';
import { versionOfTools } from '../../source/modules/versions.ts';
import type { FeatureContext, FolderFiles, FolderSteps } from '../feature.ts';
import { documentOf, hashOfPage, type SearchDocument, searchedEntriesOf, searchedPageOf } from './documents.ts';
import { IndexThread } from './index-thread.ts';

export const SEARCH_REMEDY = 'Run "npm install pagefind", or set "search: false".';

/** The last index, with two hashes for each of its pages, in order. */
interface CachedIndex {
  tools: string;
  /** From `hashOfPage`. */
  pages: string[];
  /** From `hashOfDocument`. A page whose markup has changed, but not its text, still has the same one. */
  documents: string[];
  files: FolderFiles;
}

/** ICU splits Chinese and Japanese text into words, and Pagefind's browser code differs between systems. */
const toolVersions = lazy(() => `${versionOfTools(['pagefind'])} ${process.versions.icu} ${process.platform}`);

function hashOfDocument({ url, content }: SearchDocument): string {
  return hashOf(`${url} ${content}`);
}

function parseCached(bytes: Buffer | null): CachedIndex | null {
  try {
    const cached: CachedIndex | null = bytes && deserialize(bytes);
    return cached?.tools === toolVersions() ? cached : null;
  } catch {
    // A newer Node wrote it.
    return null;
  }
}

/** The hashes of the site's pages, if the cached index has the same text for each. Otherwise null. */
function* hashesIfCurrent({ tree, nodes }: FeatureContext, cached: CachedIndex): Generator<undefined, string[] | null> {
  const entries = searchedEntriesOf(tree);
  if (entries.length !== cached.pages.length) return null;
  const hashes: string[] = [];
  for (const [index, entry] of entries.entries()) {
    const page = searchedPageOf(entry, nodes);
    const hash = hashOfPage(page);
    if (hash !== cached.pages[index] && hashOfDocument(documentOf(page)) !== cached.documents[index]) return null;
    hashes.push(hash);
    yield;
  }
  return hashes;
}

/** Reuses the cached index, or sends the text of each page to Pagefind. Each language gets its own index. */
export function* startIndex(site: FeatureContext, signal: AbortSignal): FolderSteps {
  const { tree, nodes, problems } = site;
  // A preview has drafts, so it would replace the index that builds can reuse.
  const [cache, name] = [new ResultCache(tree.config, 'search-'), tree.config.isPreview ? 'preview' : 'build'];
  const save = (index: CachedIndex): void => cache.write(name, serialize(index));
  const cached = parseCached(cache.read(name));
  const current = cached && (yield* hashesIfCurrent(site, cached));
  if (cached && current) {
    if (current.some((hash, index) => hash !== cached.pages[index])) save({ ...cached, pages: current });
    return Promise.resolve(cached.files);
  }
  const thread = new IndexThread(signal);
  const [pages, documents]: [string[], string[]] = [[], []];
  for (const entry of searchedEntriesOf(tree)) {
    const page = searchedPageOf(entry, nodes);
    const document = documentOf(page);
    thread.add(document);
    pages.push(hashOfPage(page));
    documents.push(hashOfDocument(document));
    yield;
  }
  return thread.finish().then((files) => {
    if ('failure' in files) {
      const remedy = files.hasRun ? 'Run gen again, or set "search: false".' : SEARCH_REMEDY;
      const message = `search is left out because Pagefind failed: ${files.failure} ${remedy}`;
      problems.warn('search-failed', at(tree.config.metaLabel ?? 'meta.yaml'), message);
      return new Map();
    }
    save({ tools: toolVersions(), pages, documents, files });
    return files;
  });
}

/** The index of a site with no pages, which has Pagefind's scripts and stylesheets. */
export const emptyIndex = lazy(async (): Promise<FolderFiles> => {
  const files = await new IndexThread().finish();
  return 'failure' in files ? new Map() : files;
});
