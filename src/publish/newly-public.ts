import { addTo } from '../base/collections.ts';
import type { Problem } from '../base/problems.ts';
import { NOT_FOUND_PATH } from '../tree/building/special-pages.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { barePathOf, type OldUrl, withoutBasePath } from './old-urls.ts';

/** Whether a page's absence from some old URLs shows nothing. A sitemap omits the 404 page, and pages that opt out. */
export function mayBeUnlisted({ address, facts, data }: Entry, isSitemap: boolean): boolean {
  const optsOut = Object.entries(data.values).some(
    ([key, value]) => /^(?:sitemap_?exclude|robotsNoIndex)$/i.test(key) && value === true,
  );
  return address.path.endsWith(NOT_FOUND_PATH) || (isSitemap && (optsOut || facts.visibility.isOutOfSitemap));
}

/** A hint for each page with a source that the old site had at none of its URLs. `label` names the old site. */
export function newlyPublicPages(tree: Tree, urls: readonly OldUrl[], label: string): Problem[] {
  const known = new Set(urls.flatMap(({ url }) => [url, withoutBasePath(url, tree.config.basePath)].map(barePathOf)));
  const isSitemap = urls.some(({ inSitemap }) => inSitemap);
  const redirects = new Map<Entry | null, string[]>();
  for (const [file, { entry }] of tree.redirects) addTo(redirects, entry, `/${file}`);
  const wasPublic = (entry: Entry): boolean =>
    [entry.address.path, ...entry.address.oldPaths.map(({ path }) => path), ...(redirects.get(entry) ?? [])].some(
      (path) => known.has(barePathOf(path)),
    );
  return tree.trees
    .flatMap(({ allPages, files }) => [...allPages, ...files])
    .filter(({ page, file }) => (page ? !page.isStub : /\.html?$/.test(file?.path ?? '')))
    .filter((entry) => !mayBeUnlisted(entry, isSitemap) && !wasPublic(entry))
    .map(({ place, address }) => ({
      code: 'newly-public',
      severity: 'hint',
      ...place,
      message: `this page would become public: ${label} does not have ${address.path}. To keep the page private, add it to the option "ignore".`,
    }));
}
